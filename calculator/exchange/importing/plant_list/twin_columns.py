"""Columns that give one thing twice: a repeated heading, one neighbour's distance, or the two ends of a range."""

import re
from collections.abc import Sequence

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.exchange.importing.columns import Column, WhyUnused, heading_words, with_role
from calculator.exchange.importing.plant_list.headings import DISTANCES, IGNORE, LEVELS, SOME_LEVEL
from calculator.exchange.importing.understanding import Question, Understanding
from calculator.exchange.inputs.parsing import bare_number

# Not the "min" of "LAeq 15 min".
_LOW_END = r"(?<!\d )\b(min|minimum|low|lower|lowest)\b|\bfrom$"
_HIGH_END = r"(?<!\bl )\b(max|maximum|high|higher|highest|upper)\b|\bto$"
# Words in a distance's heading that do not say whose it is.
_NAMES_NOBODY = re.compile(
    r"\b(distances?|dist|setback|separation|to|from|at|for|in|of|the|m|metres|meters|ft|feet|receiver|receptor|nsr|"
    r"neighbou?r|source|plant|own|used|adopted|assumed|applied|actual|effective|final|sum|calc\w*|model\w*|assess\w*|"
    r"entered|input|override|default|nearest|closest|furthest|farthest|min|minimum|max|maximum|average|mean|typical|"
    r"worst|case|slant|horizontal|plan|direct|notional|sensitive|noise|rounded)\b"
)


def is_low_end(column: Column) -> bool:
    return column.says(_LOW_END) and not column.says(_HIGH_END)


def is_high_end(column: Column) -> bool:
    return column.says(_HIGH_END) and not column.says(_LOW_END)


def has_low_end(columns: Sequence[Column]) -> bool:
    return any(map(is_low_end, with_role(columns, *LEVELS, SOME_LEVEL)))


def pair_range_ends(columns: Sequence[Column]) -> None:
    """Beside its "min" and no other level, "Level at 10 m, max" is the top of a range, and no LAFmax."""
    levels = with_role(columns, *LEVELS, SOME_LEVEL)
    if levels and all(map(is_low_end, levels)):
        for column in with_role(columns, "lmax_10m"):
            if is_high_end(column):
                column.role = "lp_10m"


def settle_repeats(
    unchosen: Sequence[Column], cells: dict[int, list[str]], rows: Sequence[list[str]], found: Understanding
) -> None:
    """Set aside a column that repeats another, and ask about a distance that may be no other neighbour's."""
    distances = [column for column in with_role(unchosen, *DISTANCES) if cells[column.index]]
    whose = {column.index: _NAMES_NOBODY.sub("", heading_words(column.heading)).split() for column in distances}
    kept: list[Column] = []
    # Named ones first, so that a repeat never takes a neighbour's name with it.
    for column in sorted(distances, key=lambda column: not whose[column.index]):
        name = whose[column.index]
        twins = [other for other in kept if not name or whose[other.index] == name]
        if any(_same_distances(column, twin, rows) for twin in twins):
            _set_aside(column)
        elif twins and whose[twins[0].index] == name:
            _ask_whose(column, twins[0], found)
            if not found.is_asking(twins[0].key):
                _ask_whose(twins[0], column, found)
        else:
            kept.append(column)

    # Each neighbour has a screening of its own, under what may well be one heading.
    roles = ["quantity", "passes", "time_pct"]
    if len(distances) < 2 or len(with_role(unchosen, *DISTANCES)) < 2:
        roles.append("screening_db")
    seen = set()
    for column in with_role(unchosen, *roles):
        content = (heading_words(column.heading), tuple(_cell(row, column) for row in rows))
        if content in seen:
            _set_aside(column)
        seen.add(content)


def _set_aside(column: Column) -> None:
    column.role = IGNORE
    column.why_unused = WhyUnused.REPEATED


def _ask_whose(column: Column, twin: Column, found: Understanding) -> None:
    text = f"Column {column.label} and {twin} differ, but do not name different neighbours."
    options = {column.role: "Use this one, as a neighbour", IGNORE: "Leave this one out"}
    found.questions.append(Question(column.key, text, options))


def _cell(row: list[str], column: Column) -> str:
    return row[column.index] if column.index < len(row) else ""


def _same_distances(first: Column, second: Column, rows: Sequence[list[str]]) -> bool:
    for row in rows:
        if first.role == second.role:
            if _cell(row, first) != _cell(row, second):
                return False
        elif _cell(row, first) or _cell(row, second):
            first_m = _metres(row, first)
            second_m = _metres(row, second)
            # A distance converted from the other unit has been rounded.
            if not first_m or not second_m or abs(first_m - second_m) > 0.03 * first_m:
                return False
    return True


def _metres(row: list[str], column: Column) -> float | None:
    number = bare_number(_cell(row, column))
    if number and column.role == "distance_ft":
        return number * METRES_PER_FOOT
    return number
