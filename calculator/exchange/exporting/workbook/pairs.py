"""Sums by the GW-TM's Table 4, pair by pair, on a sheet of their own."""

from typing import NamedTuple

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, PlacedTable, equipment_rows, total_row
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import formulas, headings
from calculator.exchange.tables.cells import Table, figure

_TITLE = "Sums by Table 4"
_SHEET = "Sums"
_FIGURE = "Figure"
# Room for a checker to raise a quantity. Past it the total shows an error.
_SPARE_MACHINES = 10


class _Level(NamedTuple):
    formula: str
    value_db: float | None
    """What the formula comes to. None is a blank."""


def add_pair_sums(result: Result, placed: dict[str, PlacedTable]) -> None:
    """Add the sheet of sums, and make each total refer to it in place of its energy sum."""
    totals = placed[headings.TOTALS]
    sums = PlacedTable(Table(_TITLE, []), _SHEET, 0, ["Activity", "Neighbour", "Step", _FIGURE])
    item_rows = equipment_rows(result)
    for row, outcome in enumerate((*result.results, *result.combined)):
        if outcome.laeq is None:
            continue
        steps = _OutcomeSums(outcome, sums, placed)
        if len(outcome.activities) == 1:
            total = steps.sum_equipment(item_rows[row])
        else:
            total = steps.sum_levels(_activity_totals(result, outcome, totals, sums), "The activities together")
        totals.formulas[row, headings.TOTAL] = f"{_SHEET}!{total.formula}"
    if sums.table.rows:
        placed[_TITLE] = sums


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
    """Appends one outcome's steps to the table of sums."""

    def __init__(self, outcome: Outcome, sums: PlacedTable, placed: dict[str, PlacedTable]) -> None:
        self._outcome = outcome
        self._sums = sums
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
            # No names are filled in here, so `format` only undoes the doubling of the braces.
            addition = formulas.look_up(f"ROUND({higher}-{lower},6)", hong_kong.TABLE_4).format()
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
        kind = "Fixed" if fixed else "Notional"
        levels_db: list[float] = []
        count_cells = []
        count_so_far = "0"
        for row, item_result in zip(item_rows, self._outcome.items, strict=True):
            if item_result.share is not None and item_result.item.stays_put == fixed:
                for _ in range(int(item_result.item.quantity)):
                    levels_db.append(item_result.laeq or 0)
            formula = f"{count_so_far}+{self._machines_in_row(row, item_result, fixed=fixed)}"
            count_so_far = self._add_row(f"{kind} machines up to {item_result.name}", formula, len(levels_db))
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

    def _machines_in_row(self, row: int, item_result: ItemResult, *, fixed: bool) -> str:
        """A formula for how many fixed machines a row has, or how many others."""
        item = item_result.item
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
        row = len(self._sums.table.rows)
        self._sums.formulas[row, _FIGURE] = formula
        self._sums.table.rows.append(
            {"Activity": outcome.activity, "Neighbour": outcome.receiver, "Step": step, _FIGURE: figure(value)}
        )
        return self._sums.cell(row, _FIGURE, self._sums)
