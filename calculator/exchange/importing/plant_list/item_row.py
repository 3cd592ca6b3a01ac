"""One row of equipment: its cells as text and numbers, and the values read from them so far."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.exchange.importing.columns import Column, plain
from calculator.exchange.importing.plant_list.headings import DISTANCES, FEET
from calculator.exchange.importing.plant_list.worded_cells import figure_for_words, top_of_range
from calculator.exchange.importing.understanding import Line, Understanding
from calculator.exchange.inputs.parsing import NotANumberError, quoted, read_number, split_number

BLANK = re.compile(r"[-–—]*|n/?a|n\.a\.?|null|none|nil", re.IGNORECASE)
_ACCOUNTING_NEGATIVE = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
# For each unit, the other units that a heading may name, and what each multiplies the figures by.
_HEADING_UNITS: dict[str, dict[str, float]] = {
    "m": {r"\bkm$": 1000, r"\b(yds?|yards)$": 3 * METRES_PER_FOOT},
    "km/h": {r"\bmph\b": 1.609344, r"\bm s$": 3.6},
    "": {r"\b10 ?min": 6, r"\b15 ?min": 4, r"\b30 ?min": 2, r"\bper min": 60},
}


@dataclass
class ItemRow:
    line: Line
    columns: Sequence[Column]
    decimal_comma: bool
    found: Understanding
    """Where its faults, notices and questions go."""
    values: dict[str, Any] = field(default_factory=dict)
    """By the fields of an item."""
    origins: dict[str, Column] = field(default_factory=dict)
    """The column that each value came from, to name it in a message."""
    activity: str = ""

    def cell(self, column: Column) -> str:
        return self.line.cells[column.index]

    def figure(self, column: Column) -> str:
        """A cell, with words or a range replaced by the one figure that they are taken to mean."""
        cell = self.cell(column)
        figure = figure_for_words(cell, column.role) or top_of_range(cell, column.role, self.decimal_comma)
        if figure is None:
            return cell
        notice = f"Row {self.line.number}: {quoted(cell)} in {column} is taken as {figure}."
        if figure != "0" and notice not in self.found.notices[-1:]:
            self.found.notices.append(notice)
        return figure

    def filled(self, *roles: str) -> list[Column]:
        """The columns with these roles in which this row gives something."""
        columns = []
        for column in self.columns:
            if column.role in roles and not BLANK.fullmatch(self.cell(column)):
                columns.append(column)
        return columns

    def text(self, role: str) -> str:
        """The first filled cell with this role."""
        columns = self.filled(role)
        return self.cell(columns[0]) if columns else ""

    def number(self, role: str, unit: str) -> float | None:
        """The number in the first filled cell with this role, whose column is noted as its origin."""
        columns = self.filled(role)
        if not columns:
            return None
        self.origins[role] = columns[0]
        return self.number_in(columns[0], unit)

    def number_in(self, column: Column, unit: str) -> float | None:
        """A cell's number in `unit`. None if it is blank, or if it is unreadable, which is recorded as a fault."""
        cell = self.figure(column)
        if BLANK.fullmatch(cell):
            return None
        if column.role == "screening_db":
            if plain(cell) in ("no", "n"):
                return None
            negative = _ACCOUNTING_NEGATIVE.fullmatch(cell)
            if negative:
                cell = negative[1] or negative[2]
        try:
            number = read_number(cell, unit, self.decimal_comma)
        except NotANumberError as error:
            self.fault(column, f"That {error.complaint}")
            return None
        # The heading's unit holds only for a cell that has none of its own.
        _, own_unit = split_number(cell, self.decimal_comma) or (None, "")
        return number if own_unit else number * _heading_factor(column, unit)

    def fault(self, column: Column | None, message: str) -> None:
        place = f"Row {self.line.number}"
        if column:
            place += f", {column}"
            if self.cell(column):
                place += f", holds {quoted(self.cell(column))}"
        self.found.faults.append(f"{place}: {message}")

    def notice(self, words: str) -> None:
        self.found.notices.append(f"Row {self.line.number}: {words}")


def _heading_factor(column: Column, unit: str) -> float:
    """What converts a figure in the heading's unit to `unit`."""
    if column.role == "distance_ft":
        return METRES_PER_FOOT
    # A distance's role already says whether it is in feet, and the user may have overruled its heading.
    if unit == "m" and column.role not in DISTANCES and column.says(FEET):
        return METRES_PER_FOOT
    for pattern, factor in _HEADING_UNITS.get(unit, {}).items():
        if column.says(pattern):
            return factor
    return 1
