"""A list with a column of quantities for each stage, which becomes an activity for each stage."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from calculator.exchange.importing.columns import Column, WhyUnused, with_role
from calculator.exchange.importing.plant_list.headings import IGNORE, STAGE_QUANTITY
from calculator.exchange.importing.plant_list.item_row import BLANK, ItemRow
from calculator.exchange.importing.understanding import Understanding
from calculator.exchange.inputs.parsing import bare_number

_TICK = re.compile(r"[x×✓✔√●•y]|yes", re.IGNORECASE)
_CROSS = re.compile(r"no?", re.IGNORECASE)
_NUMBERED_STAGE = r"\b(stage|phase|scenario|activity|task|week|month) ?(\d+[a-z]?|[a-z]|i+|iv|one|two|three|four)\b"
_KIND_OF_WORK = (
    r"\b(demoli\w+|\w*works|excavation|piling|foundations?|\w*structures?|structural|fit ?out|paving|pavements?|"
    r"\w*surfacing|drainage|clearance|clearing|establishment|mobili[sz]ation|enabling|landscaping|concreting|"
    r"trenching|grading|finishing|reinstatement|utilities|tunnelling|milling|sealing|preparation|set ?up|erection)\b"
)
_COUNT_NAMED = re.compile(
    r"\b(qty|quantity|quantities|count|number|no)\b\.?( of)?( (plant|machines|items|units|equipment))*"
    r"( (in|for|per|by|during)( each)?( (stage|phase)\b(?! ?\w\b))?\b)?",
    re.IGNORECASE,
)
_NO_STAGE = (
    r"%|\b(total|sum|max\w*|hours|hrs|days|weeks|duration|db|dba|m|ft|time|usage|distance|screening|passes|speed)\b"
)
_MOST_MACHINES = 30


def holds_counts(cells: Sequence[str]) -> bool:
    """Whether the cells could say how many machines there are. A word among counts, such as "TBC", is a bad cell."""
    word_count = 0
    for cell in cells:
        if BLANK.fullmatch(cell) or _TICK.fullmatch(cell) or _CROSS.fullmatch(cell):
            continue
        number = bare_number(cell)
        if number is None:
            word_count += 1
        elif not (0 <= number <= _MOST_MACHINES and number.is_integer()):
            return False
    return word_count <= len(cells) / 2


def find_stage_columns(columns: Sequence[Column], cells: dict[int, list[str]]) -> None:
    """Give their role to columns of counts that stand together, if their headings name stages of work."""
    filled = [column for column in columns if cells[column.index]]
    for could_be, group in groupby(filled, lambda column: _could_be_stage(column, cells[column.index])):
        run = list(group)
        if could_be and len(run) > 1 and any(map(_names_a_stage, run)):
            for column in run:
                column.role = STAGE_QUANTITY
                column.why_unused = None
    # A stage between two others may have a heading that sounds like something else, such as "Noise wall".
    indexes = [column.index for column in with_role(columns, STAGE_QUANTITY)]
    for column in filled:
        if indexes and indexes[0] < column.index < indexes[-1] and is_stray_stage(column, cells[column.index]):
            column.role = STAGE_QUANTITY
            column.why_unused = None


def is_stray_stage(column: Column, cells: Sequence[str]) -> bool:
    """Whether a column among or beside the stages could be one more."""
    return bool(cells) and holds_counts(cells) and not column.says(_NO_STAGE)


def _names_a_stage(column: Column) -> bool:
    return column.says(f"{_NUMBERED_STAGE}|{_KIND_OF_WORK}")


def _could_be_stage(column: Column, cells: list[str]) -> bool:
    if not stage_name(column) or column.says(_NO_STAGE):
        return False
    if column.role == "quantity":
        # A bad cell under "Qty, stage 2" is then named as a bad cell.
        return not column.says(r"\b(off|req\w*|used|site)$") and (_names_a_stage(column) or holds_counts(cells))
    if column.why_unused is WhyUnused.NOT_RECOGNISED and _names_a_stage(column):
        return any(holds_counts([cell]) for cell in cells)
    if not holds_counts(cells):
        return False
    if column.why_unused is WhyUnused.NOT_RECOGNISED or column.role in ("activity", "neighbour"):
        return True
    return column.role == IGNORE and _names_a_stage(column)


def stage_name(column: Column) -> str:
    """The heading without its words for a quantity: "Earthworks", from "Number of machines Earthworks"."""
    words = _COUNT_NAMED.sub(" ", column.heading.replace("_", " "), count=1)
    name = " ".join(words.split()).strip(" -–:,.#")
    in_brackets = re.fullmatch(r"\((.*)\)", name)
    return in_brackets[1] if in_brackets else name


def holds_only_ticks(cells: Sequence[str]) -> bool:
    return not any(map(bare_number, cells))


def rows_by_stage(rows: list[ItemRow], found: Understanding) -> list[ItemRow]:
    """A row for each machine in each stage that uses it. A list with no stage columns is left as it is."""
    stage_columns = with_role(found.columns, STAGE_QUANTITY)
    if not stage_columns:
        return rows
    staged = []
    for column in stage_columns:
        for row in rows:
            count = _count(row, column)
            if not count:
                continue
            values = dict(row.values)
            has_passes = values["movement"] == "fast" and row.filled("passes")
            if not has_passes:
                each_count = values["quantity"] if row.filled("quantity") or _TICK.fullmatch(row.cell(column)) else 1
                values["quantity"] = count * (each_count or 1)
            origins = {**row.origins, "quantity": column}
            name = stage_name(column) or f"Column {column.letter}"
            staged.append(replace(row, values=values, origins=origins, activity=name))

    numbers_used = {row.line.number for row in staged}
    for row in rows:
        if row.line.number not in numbers_used:
            row.line.meaning = "in no stage"
            row.notice("no stage uses it, so it is left out.")
    if not staged:
        found.faults.append("No stage has any machines. Enter how many of each machine a stage uses.")
    return staged


def _count(row: ItemRow, column: Column) -> float | None:
    if _TICK.fullmatch(row.cell(column)):
        return 1
    if _CROSS.fullmatch(row.cell(column)):
        return None
    return row.number_in(column, "")
