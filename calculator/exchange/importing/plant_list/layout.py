"""Where a list's headings are, and what each column holds, once its cells have had their say."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list import headings
from calculator.exchange.importing.plant_list.headings import (
    DERIVED,
    DISTANCES,
    IGNORE,
    LEVELS,
    ROLES,
    SOME_LEVEL,
    Column,
    heading_score,
    plain,
    role_of,
)
from calculator.exchange.importing.plant_list.unsure_headings import is_doubtful
from calculator.exchange.importing.understanding import Choices, Question, Understanding
from calculator.exchange.inputs.parsing import split_number
from equipment_library.catalogue import canonical_ref

MOVEMENTS = {
    **dict.fromkeys(("stationary", "static", "fixed", "point", "point source"), "stationary"),
    **dict.fromkeys(("slow", "slow moving", "mobile", "mobile plant", "mobile slow"), "slow"),
    **dict.fromkeys(
        ("fast", "fast moving", "haul", "haul road", "haul route", "drive by", "passing", "mobile fast"), "fast"
    ),
}
_ONE_ONLY = ("quantity", "passes", "time_pct", "site_length_m", "speed_kmh", "movement", "measured_at_m", "lmax_10m")
_WITH_UNIT = {
    "time_pct": "Time running, in %",
    "screening_db": "Screening, in dB",
    **{role: f"{ROLES[role]}, as an A-weighted average" for role in LEVELS},
}
_FEET = re.compile(r"^(ft|feet)\.?$|\bin (ft|feet)\b", re.IGNORECASE)
_LEVEL_OPTIONS = {role: ROLES[role] for role in ("lp_10m", "lwa", "lp_50ft", IGNORE)}


@dataclass
class Layout:
    heading_rows: list[int]
    headings: list[str]
    body: dict[int, list[str]]
    mentions_feet: bool = False
    """In a title, a note or a column of units."""

    @cached_property
    def _data_rows(self) -> list[list[str]]:
        rows = list(self.body.values())
        return [row for row in rows if sum(map(bool, row)) > 1 and heading_score(row) < 2] or rows

    def cells(self, column: Column) -> list[str]:
        """A column's filled cells, apart from rows that are a title or repeat the headings."""
        return [row[column.index] for row in self._data_rows if column.index < len(row) and row[column.index]]


def layout_of(grid: Grid) -> Layout:
    early = dict(islice(grid.rows.items(), 60))
    best = max(early, key=lambda number: heading_score(early[number]), default=0)
    alone = len(early.get(best, ())) == 1 and all(len(row) == 1 for row in early.values())
    if not best or heading_score(early[best]) < 2 - alone:
        return Layout([], [], grid.rows)
    numbers = [best]
    # A list often starts in column B or C.
    left = next(index for index, cell in enumerate(early[best]) if cell)
    while _continues_below(early[best][left:], early.get(numbers[-1] + 1, [])[left:]) and len(numbers) < 3:
        numbers.append(numbers[-1] + 1)
    if _continues_above(early.get(best - 1, [])):
        numbers.insert(0, best - 1)
    body = {number: row for number, row in grid.rows.items() if number > numbers[-1]}
    feet = any(_FEET.search(cell) for row in grid.rows.values() for cell in row)
    return Layout(numbers, _joined([early[number] for number in numbers]), body, feet)


def _continues_above(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    if not filled or (len(filled) == 1 and row[0]):
        return False
    return not any(cell.endswith(":") for cell in filled) and heading_score(row) >= (2 if row[0] else 1)


def _continues_below(top: list[str], row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    if not filled or (len(filled) == 1 and row[0]):
        return False
    spanning = ""
    for above, cell in zip_longest(top, row, fillvalue=""):
        spanning = above or spanning
        if not cell or cell == above or cell.startswith("("):
            continue
        a_name = role_of(above) == "name" and (len(filled) == 1 or not role_of(cell))
        a_figure = re.match(r"[-+<>~]?\d", cell) and not re.search(r"[a-z]{3}", cell, re.I) and role_of(cell) != IGNORE
        # "10 m" under "Sound level" says where the level is.
        a_place = (
            role_of(spanning) in (SOME_LEVEL, DERIVED) and headings.measured_at_m(cell) and "db" not in plain(cell)
        )
        if a_name or canonical_ref(cell) or (a_figure and not a_place):
            return False
    return not row[0] or row[0].startswith("(") or all(role_of(cell) or len(cell) < 6 for cell in filled)


def _joined(rows: list[list[str]]) -> list[str]:
    """Stacked headings as one each. A merged heading is blank above all but its first column."""
    joined, spanning = [], ""
    for top, *rest in zip_longest(*rows, fillvalue=""):
        below = " ".join(dict.fromkeys(cell for cell in rest if cell and cell != top))
        shared = role_of(spanning) in (*DISTANCES, "screening_db", DERIVED, SOME_LEVEL, IGNORE)
        own = role_of(below) not in ("", *DISTANCES, "neighbour", *LEVELS, SOME_LEVEL)
        inherited = spanning if below and not top and shared and (not own or role_of(spanning) == DERIVED) else ""
        spanning = top if top and below else inherited
        joined.append(" ".join(f"{top or inherited} {below}".split()))
    return joined


def columns_of(layout: Layout, choices: Choices, found: Understanding) -> list[Column]:
    width = max(map(len, (layout.headings, *layout.body.values())))
    named = [*layout.headings, *[""] * (width - len(layout.headings))]
    columns = [Column(index, heading, role_of(heading)) for index, heading in enumerate(named)]
    cells = {column.index: layout.cells(column) for column in columns}
    for column in columns:
        _heed_cells(column, cells[column.index])
        if column.role in ("", DERIVED, IGNORE):
            column.why_unused = (
                "worked out from other columns" if column.role == DERIVED else "not recognised" * (not column.role)
            )
            column.role = IGNORE
    if not any(column.role == "name" for column in columns):
        wordy = (
            c
            for c in columns
            if c.why_unused == "not recognised" and cells[c.index] and not any(map(_is_number, cells[c.index]))
        )
        if first := next(wordy, None):
            first.role = "name"
    settled = {column.index for column in columns if choices.get(column.key) in ROLES}
    for column in columns:
        column.role = choices[column.key] if column.index in settled else column.role
    method = METHODS.get(choices.get("method") or choices.get("list_method", ""), USUAL_METHOD)
    feet = layout.mentions_feet or method.length_unit == "ft"
    _ask_about(columns, [c for c in columns if c.index not in settled], cells, feet, found)
    if unused := [c for c in columns if c.role == IGNORE and cells[c.index]]:
        listed = "; ".join(
            f"{c}{', ' + c.why_unused if c.why_unused and c.index not in settled else ''}" for c in unused[:30]
        )
        found.notices.append(f"Not used: {listed}.")
    return columns


def _is_number(cell: str) -> bool:
    parts = split_number(cell)
    return parts is not None and not parts[1]


def _most(cells: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells[:200]) > len(cells[:200])


def _heed_cells(column: Column, cells: list[str]) -> None:
    if not cells:
        column.role = IGNORE if column.role in (SOME_LEVEL, "", DERIVED) else column.role
    elif column.role in ("", "name", "quantity") and _most(cells, canonical_ref):
        column.role = "ref"
    elif column.role in ("", "name") and _most(cells, lambda cell: plain(cell) in MOVEMENTS):
        column.role = "movement"
    elif column.role == "movement" and not any(plain(cell) in MOVEMENTS for cell in cells):
        column.role = "" if column.says("^type$") else "movement"
    elif column.role == "neighbour" and all(plain(cell) in ("yes", "no", "y", "n") for cell in cells):
        column.role = ""
    elif column.role == "name" and all(map(_is_number, cells)):
        column.role = "quantity" if column.says(r"\bitems\b") else IGNORE
    elif column.role == "quantity" and column.says(
        r"\b(item|plant|row|line|fleet|asset) (no|number)$|^(stage|activity|phase)"
    ):
        column.role = (
            "activity"
            if column.says("^(stage|activity|phase)")
            else IGNORE
            if column.says("^(item|row|line)")
            else "quantity?"
        )
    elif (
        column.role == "screening_db"
        and column.says(r"\bmitigation$")
        and not any(split_number(cell) for cell in cells)
    ):
        column.role = IGNORE


def _ask_about(
    columns: list[Column], open_: list[Column], cells: dict[int, list[str]], mentions_feet: bool, found: Understanding
) -> None:
    """Questions for the columns where a wrong guess would change the level."""

    def others(column: Column, *roles: str) -> list[Column]:
        return [other for other in columns if other is not column and other.role in roles]

    def ask(column: Column, doubt: str, options: dict[str, str]) -> None:
        found.questions.append(Question(column.key, f"C{str(column)[1:]} {doubt}", options))

    for column in open_:
        own = cells[column.index]
        counts_up = (
            own == [str(n + 1) for n in range(len(own))] and len(own) > 1 and column.says(r"^(no|nr|number|num|#|n)$")
        )
        if column.role == "quantity?" or (column.role == "quantity" and counts_up):
            before_name = any(other.index > column.index for other in others(column, "name"))
            column.role = IGNORE if others(column, "quantity") else "quantity"
            if column.role == "quantity" and (before_name or len(own) > 2 or not counts_up):
                ask(
                    column,
                    "could count the machines or only number them.",
                    {"quantity": "How many machines", IGNORE: "Only a numbering"},
                )
        elif is_doubtful(column, own):
            ask(
                column,
                f"may not be “{_WITH_UNIT.get(column.role, ROLES[column.role])}”.",
                {column.role: "It is: use it", IGNORE: "It is something else: leave it out"},
            )
        elif column.role == SOME_LEVEL and others(column, "measured_at_m"):
            column.role = "lp_measured"
        elif column.role == SOME_LEVEL and not all(headings.level_kind(cell) != SOME_LEVEL for cell in own):
            ask(column, "could be a sound power or a level at 10 m, which are 28 dB apart.", _LEVEL_OPTIONS)
        elif column.role == "lmax_10m" and not others(column, *LEVELS, SOME_LEVEL, "ref"):
            ask(
                column,
                "is a maximum, and there is no average level.",
                {"lp_10m": "Use it as the level at 10 m, which errs high"},
            )
        elif column.role == "lp_measured" and column.says("max") and own:
            ask(
                column,
                "is a maximum, not an average level.",
                {"lp_measured": "Use it as the average, which errs high", IGNORE: "Leave it out"},
            )
        elif (
            column.role == "distance_m"
            and (mentions_feet or others(column, "lp_50ft"))
            and not column.says(r"\b(m|metres|meters)\b")
            and any(map(_is_number, own))
        ):
            ask(
                column,
                "gives no unit, and feet are in use here.",
                {role: ROLES[role] for role in DISTANCES},
            )
    for column in open_:
        asked = any(question.key == column.key for question in found.questions)
        if column.role in _ONE_ONLY and not asked and (twins := others(column, column.role)):
            ask(
                column,
                f"and {twins[0]} both seem to give “{ROLES[column.role]}”.",
                {IGNORE: "Leave this one out", column.role: "Use this one"},
            )
    for role in _ONE_ONLY:
        twins = [column for column in columns if column.role == role]
        if len(twins) > 1 and not any(column in open_ for column in twins):
            found.faults.append(f"Only one column can be “{ROLES[role]}”, not both {twins[0]} and {twins[1]}.")
