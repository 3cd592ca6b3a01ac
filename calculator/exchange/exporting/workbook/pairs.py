"""Sums by the GW-TM's Table 4, pair by pair, on a sheet of their own."""

import numpy as np

from calculator.acoustics import hong_kong
from calculator.acoustics.decibels import round_half_up
from calculator.assessment import Result
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, Placed
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import formulas, result_tables
from calculator.exchange.tables.cells import Figure, Table

_TITLE, _FIGURE = "Sums by Table 4", "Figure"
# Room for a checker to raise a quantity. Past it the total shows an error.
_SPARE_MACHINES = 10
Cell = tuple[str, float | None]
"""A formula, and what it comes to."""


class PairSums:
    def __init__(self, result: Result, placed: dict[str, Placed]) -> None:
        self.result, self.placed, self.totals = result, placed, placed["Totals"]
        self.sheet = Placed(Table(_TITLE, [dict.fromkeys(("Activity", "Neighbour", "Step", _FIGURE))]), "Sums", 0)
        self.sheet.table.rows.clear()

    def link(self) -> None:
        """Puts these sums in place of each total's energy sum."""
        first, count = 0, len(self.result.document.receivers)
        for n, outcome in enumerate((*self.result.results, *self.result.combined)):
            self.outcome = outcome
            if outcome.laeq is not None and len(outcome.activities) == 1:
                notional = self._sum(self._machines(outcome, first, fixed=False), "At the notional position")
                total, _ = self._sum([notional, *self._machines(outcome, first, fixed=True)], "With the fixed machines")
                self.totals.formulas[n, result_tables.TOTAL] = f"Sums!{total}"
            elif outcome.laeq is not None:
                rows = [a * count + outcome.receiver_index for a in outcome.activities]
                levels = [
                    (self.totals.cell(row, result_tables.TOTAL, self.sheet), self.result.results[row].laeq)
                    for row in rows
                ]
                total, _ = self._sum([each for each in levels if each[1] is not None], "The activities together")
                self.totals.formulas[n, result_tables.TOTAL] = f"Sums!{total}"
            first += len(outcome.items) * (len(outcome.activities) == 1)
        if self.sheet.table.rows:
            self.placed[_TITLE] = self.sheet

    def _line(self, step: str, formula: str, value: float | None) -> str:
        rows = self.sheet.table.rows
        self.sheet.formulas[len(rows), _FIGURE] = formula
        place = {"Activity": self.outcome.activity, "Neighbour": self.outcome.receiver}
        rows.append({**place, "Step": step, _FIGURE: None if value is None else Figure(value)})
        return self.sheet.cell(len(rows) - 1, _FIGURE, self.sheet)

    def _machines(self, outcome: Outcome, first: int, *, fixed: bool) -> list[Cell]:
        """A level for each machine, found through a running count of the rows."""
        inputs, working, sheet = self.placed["Equipment"], self.placed[WORKING], self.sheet
        levels_db: list[float] = []
        counts = ["0"]
        for row, each in enumerate(outcome.items, first):
            here = each.share is not None and each.item.stays_put == fixed
            levels_db += [each.laeq or 0] * int(each.item.quantity) * here
            ticked = inputs.cell(row, noise_specs.ITEM["fixed_position"].heading, sheet) + '="yes"'
            stays_put = "TRUE" if each.item.stays_put and not each.item.fixed_position else ticked
            # The energy is an error wherever the row's working is, and passes that on.
            machines = f"{working.cell(row, result_tables.MACHINES, sheet)}+0*{working.cell(row, ENERGY, sheet)}"
            formula = f"{counts[-1]}+IF({stays_put if fixed else f'NOT({stays_put})'},{machines},0)"
            counts.append(
                self._line(f"{'Fixed' if fixed else 'Notional'} machines up to {each.name}", formula, len(levels_db))
            )
        room = len(levels_db) + _SPARE_MACHINES
        levels = working.span(
            (first, result_tables.ITEM_LEVEL), (first + len(outcome.items) - 1, result_tables.ITEM_LEVEL), sheet
        )
        return [
            (
                f'IF({counts[-1]}>{room},NA(),IF({k}>{counts[-1]},"",'
                f'INDEX({levels},COUNTIF({counts[1]}:{counts[-1]},"<{k}")+1)))',
                levels_db[k - 1] if k <= len(levels_db) else None,
            )
            for k in range(1, room + 1)
        ]

    def _sum(self, levels: list[Cell], name: str) -> Cell:
        cells = [self._line(f"Level {k}", *each) for k, each in enumerate(levels, 1)]
        given, known = f"{cells[0]}:{cells[-1]}", [value for _, value in levels if value is not None]
        sums = [float(each[0]) for each in hong_kong.pair_sums(np.array(known).reshape(-1, 1))]
        for k in range(1, len(levels)):
            # A sum is never below its parts, so the two lowest left are the next two of all the figures so far.
            low, high = (f"SMALL({cells[0]}:{cells[-1]},{rank})" for rank in (2 * k - 1, 2 * k))
            added = formulas.look_up(f"ROUND({high}-{low},6)", hong_kong.TABLE_4).format()
            formula = f'IF({k}<COUNT({given}),{high}+{added},"")'
            cells.append(self._line(f"Pair {k}", formula, sums[k - 1] if k <= len(sums) else None))
        total_db = round_half_up(max([*known, *sums])) if known else None
        formula = f'IF(COUNT({given})=0*SUM({given}),"",{formulas.whole(f"MAX({cells[0]}:{cells[-1]})")})'
        return self._line(name, formula, total_db), total_db
