"""Sums by the GW-TM's Table 4, pair by pair, on a sheet of their own."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result
from calculator.assessment.document.model import Item
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import (
    ENERGY,
    WORKING,
    Contents,
    Line,
    PlacedTable,
    equipment_rows,
    total_row,
)
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import formulas, headings
from calculator.exchange.tables.cells import Row, figure

TITLE = "Sums by Table 4"
_SHEET = "Sums"
_FIGURE = "Figure"
# Room for a checker to raise a quantity. Past it the total shows an error.
_SPARE_MACHINES = 10
_ADDITION = formulas.look_up("{difference}", hong_kong.TABLE_4)


class _Level(NamedTuple):
    formula: str
    value_db: float | None
    """What the formula comes to. None is a blank."""


def place_pair_sums(result: Result, placed: dict[str, PlacedTable]) -> None:
    """Add the sheet of sums, and make each total refer to it in place of its energy sum."""
    totals = placed[headings.TOTALS]
    summed = _summed_outcomes(result)
    if not summed:
        return
    steps: list[str] = []
    for run in dict.fromkeys(outcome.run for outcome in summed.values()):
        steps += [_count_step(item, fixed=False) for item in run.items]
    contents = {
        "Activity": Contents().with_cells(outcome.activity for outcome in summed.values()),
        "Neighbour": Contents().with_cells(outcome.receiver for outcome in summed.values()),
        "Step": Contents().with_cells(steps),
        _FIGURE: Contents(has_number=True),
    }
    sums = PlacedTable(TITLE, _SHEET, contents, row_count=0)
    for row, outcome in summed.items():
        sums.row_count += _step_count(result, outcome)
        totals.formulas[row][headings.TOTAL] = sums.cell(sums.row_count - 1, _FIGURE, totals)
    placed[TITLE] = sums


def pair_sum_lines(result: Result, placed: dict[str, PlacedTable]) -> Iterator[Line]:
    item_rows = equipment_rows(result)
    first_row = 0
    for row, outcome in _summed_outcomes(result).items():
        steps = _OutcomeSums(outcome, first_row, placed)
        if len(outcome.activities) == 1:
            steps.sum_equipment(item_rows[row])
        else:
            totals = _activity_totals(result, outcome, placed[headings.TOTALS], placed[TITLE])
            steps.sum_levels(totals, "The activities together")
        # The totals already point at the last step, so a miscount would give a wrong level.
        if len(steps.lines) != _step_count(result, outcome):
            raise AssertionError("The sums do not have the rows that were set aside for them.")
        first_row += len(steps.lines)
        yield from steps.lines


def _summed_outcomes(result: Result) -> dict[int, Outcome]:
    """Those that have a level, by their rows in the table of totals."""
    outcomes = (*result.results, *result.combined)
    return {row: outcome for row, outcome in enumerate(outcomes) if outcome.laeq is not None}


def _step_count(result: Result, outcome: Outcome) -> int:
    """How many rows `_OutcomeSums` gives an outcome. A sum takes two for each of its levels."""
    if len(outcome.activities) > 1:
        parts = [result.outcome(index, outcome.receiver_index) for index in outcome.activities]
        return 2 * sum(part.laeq is not None for part in parts)
    running_counts = 2 * len(outcome.run.items)
    machines = sum(len(levels_db) for levels_db in _machines_db(outcome))
    notional_totals = 1
    return running_counts + 2 * (machines + 2 * _SPARE_MACHINES + notional_totals)


def _machines_db(outcome: Outcome) -> list[list[float]]:
    """For each item, the level of each of its machines that is counted."""
    grid = outcome.item_grid(outcome.activities[0])
    found = []
    for item, is_counted, level_db in zip(outcome.run.items, grid.counted.flat, grid.laeq.flat, strict=True):
        found.append([float(level_db)] * int(item.quantity) if is_counted else [])
    return found


def _count_step(item: Item, *, fixed: bool) -> str:
    return f"{'Fixed' if fixed else 'Notional'} machines up to {item.label}"


def _activity_totals(result: Result, outcome: Outcome, totals: PlacedTable, seen_from: PlacedTable) -> list[_Level]:
    """The total of each of a combined outcome's activities that has one."""
    levels = []
    for activity_index in outcome.activities:
        row = total_row(result, activity_index, outcome.receiver_index)
        laeq = result.results[row].laeq
        if laeq is not None:
            levels.append(_Level(totals.cell(row, headings.TOTAL, seen_from), laeq))
    return levels


class _OutcomeSums:
    """Makes one outcome's steps, which start at `first_row` of the table of sums."""

    def __init__(self, outcome: Outcome, first_row: int, placed: dict[str, PlacedTable]) -> None:
        self.lines: list[Line] = []
        self._outcome = outcome
        self._first_row = first_row
        self._sums = placed[TITLE]
        self._inputs = placed[headings.EQUIPMENT]
        self._working = placed[WORKING]

    def sum_equipment(self, item_rows: range) -> _Level:
        """Sum the machines at the notional position, then add the fixed ones."""
        notional = self.sum_levels(self._machine_levels(item_rows, fixed=False), "At the notional position")
        fixed = self._machine_levels(item_rows, fixed=True)
        return self.sum_levels([notional, *fixed], "With the fixed machines")

    def sum_levels(self, levels: list[_Level], name: str) -> _Level:
        """Add a row for each level and for each pair, then one for the total, which is returned."""
        cells = []
        for number, level in enumerate(levels, 1):
            cells.append(self._add_row(f"Level {number}", level.formula, level.value_db))
        given = f"{cells[0]}:{cells[-1]}"
        given_db = []
        for level in levels:
            if level.value_db is not None:
                given_db.append(level.value_db)
        sums_db = []
        for pair_sum in hong_kong.pair_sums(np.array(given_db).reshape(-1, 1)):
            sums_db.append(float(pair_sum[0]))

        for number in range(1, len(levels)):
            # A sum is never below its parts, so the two lowest left are the next two of all the figures so far.
            so_far = f"{cells[0]}:{cells[-1]}"
            lower = f"SMALL({so_far},{2 * number - 1})"
            higher = f"SMALL({so_far},{2 * number})"
            addition = _ADDITION.format(difference=f"ROUND({higher}-{lower},6)")
            formula = f'IF({number}<COUNT({given}),{higher}+{addition},"")'
            sum_db = sums_db[number - 1] if number <= len(sums_db) else None
            cells.append(self._add_row(f"Pair {number}", formula, sum_db))

        total_db = round_half_up(max(given_db + sums_db)) if given_db else None
        highest = formulas.whole(f"MAX({cells[0]}:{cells[-1]})")
        # COUNT would skip an error among the levels. Zero times their SUM passes it on.
        total_cell = self._add_row(name, f'IF(COUNT({given})=0*SUM({given}),"",{highest})', total_db)
        return _Level(total_cell, total_db)

    def _machine_levels(self, item_rows: range, *, fixed: bool) -> list[_Level]:
        """A level for each fixed machine, or for each other one. Adds a running count by which to find them."""
        levels_db: list[float] = []
        count_cells = []
        count_so_far = "0"
        for row, item, machines_db in zip(item_rows, self._outcome.run.items, _machines_db(self._outcome), strict=True):
            if item.stays_put == fixed:
                levels_db += machines_db
            formula = f"{count_so_far}+{self._machines_in_row(row, item, fixed=fixed)}"
            count_so_far = self._add_row(_count_step(item, fixed=fixed), formula, len(levels_db))
            count_cells.append(count_so_far)

        room = len(levels_db) + _SPARE_MACHINES
        row_levels = self._working.column_range(item_rows, headings.ITEM_LEVEL, self._sums)
        counts = f"{count_cells[0]}:{count_cells[-1]}"
        levels = []
        for number in range(1, room + 1):
            level_of_its_row = f'INDEX({row_levels},COUNTIF({counts},"<{number}")+1)'
            formula = f'IF({count_so_far}>{room},NA(),IF({number}>{count_so_far},"",{level_of_its_row}))'
            level_db = levels_db[number - 1] if number <= len(levels_db) else None
            levels.append(_Level(formula, level_db))
        return levels

    def _machines_in_row(self, row: int, item: Item, *, fixed: bool) -> str:
        """A formula for how many fixed machines a row has, or how many others."""
        if item.stays_put and not item.fixed_position:
            is_fixed = "TRUE"
        else:
            is_fixed = self._inputs.cell(row, noise_specs.ITEM["fixed_position"].heading, self._sums) + '="yes"'
        is_wanted = is_fixed if fixed else f"NOT({is_fixed})"
        machines = self._working.cell(row, headings.MACHINES, self._sums)
        # The energy is an error wherever the row's working is, and passes that on.
        energy = self._working.cell(row, ENERGY, self._sums)
        return f"IF({is_wanted},{machines}+0*{energy},0)"

    def _add_row(self, step: str, formula: str, value: float | None) -> str:
        """Add a row, and return the name of the cell that holds its figure."""
        outcome = self._outcome
        row = self._first_row + len(self.lines)
        cells: Row = {"Activity": outcome.activity, "Neighbour": outcome.receiver, "Step": step, _FIGURE: figure(value)}
        self.lines.append(Line(cells, {_FIGURE: formula}))
        return self._sums.cell(row, _FIGURE, self._sums)
