"""Gives each total, margin and verdict its formula."""

from calculator.assessment import Result
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.formatting import capitalised
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.verdict import OVER_BY_UP_TO, Status, Verdict
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, PlacedTable, equipment_rows, total_row
from calculator.exchange.tables import headings
from calculator.exchange.tables.formulas import Formulas


def add_total_formulas(result: Result, formulas: Formulas, placed: dict[str, PlacedTable]) -> None:
    writer = _TotalFormulas(result, placed, has_maximum=bool(formulas.maximum))
    first_period_row = 0
    for row, outcome in enumerate((*result.results, *result.combined)):
        if len(outcome.activities) > 1:
            writer.add_combined_total(row, outcome)
        elif outcome.laeq is not None:
            writer.add_activity_total(row)
        period_rows = range(first_period_row, first_period_row + len(outcome.periods))
        if outcome.exceeds is not None:
            writer.add_judgement(row, outcome, period_rows)
        first_period_row = period_rows.stop


class _TotalFormulas:
    """In each method, `row` is an outcome's row in the table of totals."""

    def __init__(self, result: Result, placed: dict[str, PlacedTable], *, has_maximum: bool) -> None:
        self._result = result
        self._placed = placed
        self._totals = placed[headings.TOTALS]
        self._has_maximum = has_maximum
        self._equipment_rows = equipment_rows(result)

    def add_activity_total(self, row: int) -> None:
        totals = self._totals
        working = self._placed[WORKING]
        item_rows = self._equipment_rows[row]
        totals.formulas[row, headings.TOTAL] = f"10*LOG10(SUM({working.column_range(item_rows, ENERGY, totals)}))"
        if self._has_maximum:
            totals.formulas[row, headings.MAXIMUM] = _highest(working.column_range(item_rows, headings.MAXIMUM, totals))

    def add_combined_total(self, row: int, outcome: Outcome) -> None:
        """The total of overlapping activities, from the total of each."""
        totals = self._totals
        energies = []
        maxima = []
        for activity_index in outcome.activities:
            part_row = total_row(self._result, activity_index, outcome.receiver_index)
            if self._result.results[part_row].laeq is None:
                continue
            energies.append(f"10^({totals.cell(part_row, headings.TOTAL, totals)}/10)")
            if self._has_maximum:
                maxima.append(totals.cell(part_row, headings.MAXIMUM, totals))
        if energies:
            totals.formulas[row, headings.TOTAL] = f"10*LOG10({'+'.join(energies)})"
        if maxima:
            totals.formulas[row, headings.MAXIMUM] = _highest(",".join(maxima))

    def add_judgement(self, row: int, outcome: Outcome, period_rows: range) -> None:
        """The level and margins of each period worked, and the verdict that follows from them."""
        for period_row, judged in zip(period_rows, outcome.periods, strict=True):
            self._add_laeq_margin(row, period_row, judged)
            if self._has_maximum and judged.period.lafmax_db is not None:
                self._add_lafmax_margin(row, period_row, outcome)
        if outcome.margin_db is not None:
            self._add_verdict(row, period_rows)

    def _add_laeq_margin(self, row: int, period_row: int, judged: PeriodMargins) -> None:
        periods = self._placed[headings.PERIODS]
        level = self._totals.cell(row, headings.TOTAL, periods)
        if judged.period.measure != "LAeq":
            level += f"+{periods.cell(period_row, headings.AVERAGING, periods)}"
        periods.formulas[period_row, headings.ITEM_LEVEL] = level
        if judged.laeq_margin_db is not None:
            limit_cell = periods.cell(period_row, headings.LIMIT, periods)
            level_cell = periods.cell(period_row, headings.ITEM_LEVEL, periods)
            periods.formulas[period_row, headings.MARGIN] = f"{limit_cell}-ROUND({level_cell},0)"

    def _add_lafmax_margin(self, row: int, period_row: int, outcome: Outcome) -> None:
        periods = self._placed[headings.PERIODS]
        highest = self._totals.cell(row, headings.MAXIMUM, periods)
        margin = f"{periods.cell(period_row, headings.MAX_LIMIT, periods)}-ROUND({highest},0)"
        # A machine with no maximum could be the loudest, so the others can fail but cannot pass.
        judged = f'IF(OR({margin}<0,{self._every_maximum_known(outcome)}),{margin},"not predicted")'
        periods.formulas[period_row, headings.MAX_MARGIN] = f'IF({highest}="","not predicted",{judged})'

    def _every_maximum_known(self, outcome: Outcome) -> str:
        """A formula that is true when every row that is counted has an LAFmax."""
        working = self._placed[WORKING]
        periods = self._placed[headings.PERIODS]
        maxima = []
        rows_counted = []
        for activity_index in outcome.activities:
            item_rows = self._equipment_rows[total_row(self._result, activity_index, outcome.receiver_index)]
            if item_rows:
                maxima.append(working.column_range(item_rows, headings.MAXIMUM, periods))
                rows_counted.append(f'COUNTIF({working.column_range(item_rows, ENERGY, periods)},">0")')
        return f"COUNT({','.join(maxima)})={'+'.join(rows_counted)}"

    def _add_verdict(self, row: int, period_rows: range) -> None:
        periods = self._placed[headings.PERIODS]
        margins = []
        for heading in (headings.MARGIN, headings.MAX_MARGIN):
            if heading in periods.columns:
                margins.append(periods.column_range(period_rows, heading, self._totals))
        least = f"MIN({','.join(margins)})"
        before, after = OVER_BY_UP_TO
        within = Verdict(Status.WITHIN).label
        self._totals.formulas[row, "Verdict"] = (
            f'IF({least}<0,"{capitalised(before)}"&ROUND(-{least},2)&"{after}","{within}")'
        )


def _highest(cells: str) -> str:
    return f'IF(COUNT({cells})=0,"",MAX({cells}))'
