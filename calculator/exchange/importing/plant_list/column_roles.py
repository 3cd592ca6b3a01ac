"""Assigns a role to each column from its heading, its cells and the user's choices."""

import re
from collections.abc import Callable

from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.exchange.importing.columns import Column, WhyUnused, plain, with_role
from calculator.exchange.importing.grids import pad
from calculator.exchange.importing.plant_list import bands, stages, twin_columns, unused_columns
from calculator.exchange.importing.plant_list.column_questions import ColumnQuestions
from calculator.exchange.importing.plant_list.headings import (
    COUNT_OR_NUMBERING,
    DERIVED,
    IGNORE,
    LEVELS,
    MOVEMENTS,
    ROLES,
    SOME_LEVEL,
    UNKNOWN,
    role_of,
)
from calculator.exchange.importing.plant_list.layout import Layout
from calculator.exchange.importing.plant_list.numerals import takes_usage_factors
from calculator.exchange.importing.plant_list.worded_cells import figure_for_words
from calculator.exchange.importing.understanding import Choices, Understanding
from calculator.exchange.inputs.parsing import is_bare_number, split_number
from equipment_library.catalogue import canonical_ref

_CELLS_SAMPLED = 200


def columns_of(layout: Layout, choices: Choices, found: Understanding) -> list[Column]:
    """The list's columns with their roles. Questions, faults and notices about them are added to `found`."""
    headings = list(layout.headings)
    pad(headings, max(map(len, layout.body.values()), default=0))
    columns = []
    cells = {}
    for index, heading in enumerate(headings):
        column = Column(index, heading, role_of(heading))
        cells[index] = layout.cells(column)
        column.role = _role_given_cells(column, cells[index])
        _set_aside_if_unusable(column)
        columns.append(column)
    bands.find_band_columns(columns)
    stages.find_stage_columns(columns, cells)
    twin_columns.pair_range_ends(columns)
    _find_unheaded_names(columns, cells)

    unchosen = []
    for column in columns:
        if choices.get(column.key) in ROLES:
            column.role = choices[column.key]
            column.why_unused = None
        else:
            unchosen.append(column)

    method = METHODS.get(choices.get("method") or choices.get("list_method", ""), USUAL_METHOD)
    feet_in_use = layout.mentions_feet or method.length_unit == "ft"
    twin_columns.settle_repeats(unchosen, cells, layout.data_rows, found)
    if takes_usage_factors(choices) and with_role(columns, "time_pct"):
        unchosen = _take_maximum_as_level(columns, unchosen)
    ColumnQuestions(columns, cells, feet_in_use, found).ask_about(unchosen)
    unused_columns.ask_about_unused(unchosen, columns, cells, found)
    unused_columns.report_unused(columns, cells, found)
    return columns


def _take_maximum_as_level(columns: list[Column], unchosen: list[Column]) -> list[Column]:
    """Settle a maximum that is the list's only level. Returns the columns that are still open to question."""
    levels = with_role(columns, *LEVELS, SOME_LEVEL, "lmax_10m")
    if len(levels) != 1 or levels[0] not in unchosen or with_role(columns, "ref"):
        return unchosen
    level = levels[0]
    if level.role not in ("lmax_10m", "lp_measured") or not level.says("max"):
        return unchosen
    if level.role == "lmax_10m":
        level.role = "lp_10m"
    return [column for column in unchosen if column is not level]


def _set_aside_if_unusable(column: Column) -> None:
    if column.role == UNKNOWN:
        column.role = IGNORE
        column.why_unused = WhyUnused.NOT_RECOGNISED
    elif column.role == DERIVED:
        column.role = IGNORE
        column.why_unused = WhyUnused.WORKED_OUT


def _find_unheaded_names(columns: list[Column], cells: dict[int, list[str]]) -> None:
    """If no heading names the equipment, take the first unrecognised column that holds only words."""
    if with_role(columns, "name"):
        return
    for column in columns:
        holds_only_words = cells[column.index] and not any(map(is_bare_number, cells[column.index]))
        if column.why_unused is WhyUnused.NOT_RECOGNISED and holds_only_words:
            column.role = "name"
            return


def _role_given_cells(column: Column, cells: list[str]) -> str:
    """The role that the heading gave, corrected by what the cells hold."""
    if not cells:
        return IGNORE if column.role in (SOME_LEVEL, UNKNOWN, DERIVED) else column.role
    for rule in _CELL_RULES:
        role = rule(column, cells)
        if role is not None:
            return role
    return column.role


def _mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    sample = cells[:_CELLS_SAMPLED]
    return len(list(filter(test, sample))) > len(sample) / 2


def _is_movement(cell: str) -> bool:
    return plain(cell) in MOVEMENTS


# Each rule gives a column's true role, or None if it does not apply.


def _library_references(column: Column, cells: list[str]) -> str | None:
    if column.role in (UNKNOWN, "name", "quantity") and _mostly(cells, canonical_ref):
        return "ref"
    return None


def _movements(column: Column, cells: list[str]) -> str | None:
    if column.role in (UNKNOWN, "name") and _mostly(cells, _is_movement):
        return "movement"
    return None


def _type_of_something_else(column: Column, cells: list[str]) -> str | None:
    if column.role == "movement" and column.says("^type$") and not any(map(_is_movement, cells)):
        return UNKNOWN
    return None


def _yes_or_no_about_neighbours(column: Column, cells: list[str]) -> str | None:
    if column.role == "neighbour" and all(map(_is_yes_or_no, cells)):
        return UNKNOWN
    return None


def _is_yes_or_no(cell: str) -> bool:
    return bool(re.match(r"(yes|no|y|n|true|false)\b(?! ?\d)", plain(cell)))


def _words_in_place_of_figures(column: Column, cells: list[str]) -> str | None:
    """A column such as "Usage" or "Noise controls" that only describes. Leaving it out lowers no level."""
    if column.role not in ("time_pct", SOME_LEVEL):
        return None
    for cell in cells:
        is_broken_formula = cell.startswith(("#", "("))
        if re.match(r"\W*\d", cell) or is_broken_formula or figure_for_words(cell, column.role):
            return None
    if column.role == SOME_LEVEL and any(re.search(r"\d\d", cell) for cell in cells):
        return None
    return UNKNOWN


def _numbers_in_place_of_names(column: Column, cells: list[str]) -> str | None:
    if column.role == "name" and all(map(is_bare_number, cells)):
        return "quantity" if column.says(r"\bitems\b") else IGNORE
    return None


def _numbering_in_place_of_quantity(column: Column, cells: list[str]) -> str | None:
    if column.role != "quantity":
        return None
    if column.says("^(stage|activity|phase)"):
        return "activity"
    if column.says(r"\b(item|plant|row|line|fleet|asset) (no|number)$"):
        return IGNORE if column.says("^(item|row|line)") else COUNT_OR_NUMBERING
    return None


def _mitigation_in_words(column: Column, cells: list[str]) -> str | None:
    if column.role == "screening_db" and column.says(r"\bmitigation$") and not any(map(split_number, cells)):
        return None if all(figure_for_words(cell, column.role) for cell in cells) else IGNORE
    return None


# The first rule that applies decides.
_CELL_RULES = (
    _library_references,
    _movements,
    _type_of_something_else,
    _yes_or_no_about_neighbours,
    _numbers_in_place_of_names,
    _numbering_in_place_of_quantity,
    _mitigation_in_words,
    _words_in_place_of_figures,
)
