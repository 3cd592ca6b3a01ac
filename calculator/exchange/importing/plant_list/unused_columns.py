"""Accounts for each column that is not used: a question if it could raise a level, and otherwise a note."""

from collections.abc import Sequence

from calculator.exchange.importing.columns import Column, WhyUnused, with_role
from calculator.exchange.importing.plant_list.headings import (
    ADDITION,
    IGNORE,
    LINE_OF_SIGHT,
    ROLES,
    SCREEN,
    STAGE_QUANTITY,
)
from calculator.exchange.importing.plant_list.stages import holds_counts
from calculator.exchange.importing.understanding import Question, Understanding
from calculator.exchange.inputs.parsing import split_number

_MOST_LISTED = 30
_WHY_UNUSED_WORDS = {
    WhyUnused.NOT_RECOGNISED: "not recognised",
    WhyUnused.WORKED_OUT: "worked out from other columns",
    WhyUnused.REPEATED: "the same as another column",
}
_LOWERS = rf"{SCREEN}|{LINE_OF_SIGHT}|\b(ground|air|absorption|duration|hours?|hrs|minutes|mins|usage|silenc\w+)\b"
_CORRECTION = r"\b(cor|corr|corrections?|adj|adjustments?)\b"
_CORRECTED_ELSEWHERE = r"\b(dist\w*|time|duty|facade|traverse|angle|speed)\b"
_COUNT = r"\b(qty|quantity|number|no|count)\b"
_NO_COUNT = r"\b(age|years?|tier|class|category|rank|priority|zone|area|floor|lane|rev|page|power|t|sn|s n)\b"
# A larger figure is a level, and no correction.
_MOST_CORRECTION_DB = 25
_FACADE_DB = 3


def ask_about_unused(
    unchosen: Sequence[Column], columns: Sequence[Column], cells: dict[int, list[str]], found: Understanding
) -> None:
    has_quantities = bool(with_role(columns, "quantity", "passes", STAGE_QUANTITY))
    for column in with_role(unchosen, IGNORE):
        if column.why_unused is WhyUnused.REPEATED or found.is_asking(column.key):
            continue
        if _could_add_decibels(column, _numbers(cells[column.index]), has_quantities):
            text = f"Column {column.label} could raise the levels, and cannot be used. If it applies, add it to them."
            found.questions.append(Question(column.key, text, {IGNORE: "Leave it out"}))
        elif not with_role(columns, "quantity") and _could_count_machines(column, cells[column.index], has_quantities):
            options = {"quantity": "How many machines", STAGE_QUANTITY: ROLES[STAGE_QUANTITY], IGNORE: "Something else"}
            text = f"Column {column.label} could count the machines, which would raise the levels."
            found.questions.append(Question(column.key, text, options))


def _numbers(cells: Sequence[str]) -> list[float]:
    numbers = []
    for cell in cells:
        parts = split_number(cell)
        if parts:
            numbers.append(parts[0])
    return numbers


def _could_add_decibels(column: Column, numbers: list[float], has_quantities: bool) -> bool:
    if not 0 < max(numbers, default=0) <= _MOST_CORRECTION_DB:
        return False
    # The calculation adds a façade's reflection itself.
    if column.says(r"\bfacade\b") and column.says(f"{ADDITION}|{_CORRECTION}"):
        return max(numbers) > _FACADE_DB
    if column.says(ADDITION):
        return True
    if not column.says(_CORRECTION) or column.says(f"{_LOWERS}|{_CORRECTED_ELSEWHERE}"):
        return False
    return not (has_quantities and column.says(_COUNT))


def _could_count_machines(column: Column, cells: list[str], has_quantities: bool) -> bool:
    numbers = _numbers(cells)
    if not column.heading or max(numbers, default=0) <= 1 or not holds_counts(cells):
        return False
    if column.says(r"\b(qty|quantity)\b") and not has_quantities:
        return True
    is_numbering = column.index == 0 and numbers == list(range(1, len(numbers) + 1))
    is_unknown = column.why_unused is WhyUnused.NOT_RECOGNISED
    return is_unknown and not is_numbering and not column.says(f"{_LOWERS}|{_NO_COUNT}")


def report_unused(columns: Sequence[Column], cells: dict[int, list[str]], found: Understanding) -> None:
    descriptions = []
    for column in with_role(columns, IGNORE):
        if cells[column.index]:
            descriptions.append(_described(column, cells[column.index]))
    if descriptions:
        more = f"; and {len(descriptions) - _MOST_LISTED} more" if len(descriptions) > _MOST_LISTED else ""
        found.unused_columns = f"Not used: {'; '.join(descriptions[:_MOST_LISTED])}{more}."
        found.notices.append(found.unused_columns)


def _described(column: Column, cells: list[str]) -> str:
    numbers = _numbers(cells)
    parts = [str(column)]
    if column.why_unused:
        parts.append(_WHY_UNUSED_WORDS[column.why_unused])
    is_negative_correction = column.says(f"{_CORRECTION}|{ADDITION}") and max(numbers, default=1) <= 0
    if len(numbers) == len(cells) and not any(numbers):
        parts.append("holds only zeros")
    elif column.why_unused is not WhyUnused.REPEATED and (column.says(_LOWERS) or is_negative_correction):
        parts.append("could only lower the level")
    return ", ".join(parts)
