"""Gives each total, margin and verdict its formula."""

from calculator.assessment import Result
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.formatting import capitalised
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.verdict import OVER_BY_UP_TO, Status, Verdict
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, PlacedTable, equipment_rows, total_row
from calculator.exchange.inputs import noise_specs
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
        if formulas.maximum and outcome.laeq is not None:
            writer.add_maxima(row, outcome)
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
        totals.formulas[row][headings.TOTAL] = f"10*LOG10(SUM({working.column_range(item_rows, ENERGY, totals)}))"

    def add_combined_total(self, row: int, outcome: Outcome) -> None:
        """The total of overlapping activities, from the total of each."""
        totals = self._totals
        energies = []
        for activity_index in outcome.activities:
            part_row = total_row(self._result, activity_index, outcome.receiver_index)
            if self._result.results[part_row].laeq is None:
                continue
            energies.append(f"10^({totals.cell(part_row, headings.TOTAL, totals)}/10)")
        if energies:
            totals.formulas[row][headings.TOTAL] = f"10*LOG10({'+'.join(energies)})"

    def add_maxima(self, row: int, outcome: Outcome) -> None:
        """The least that LAFmax can be, and LAFmax itself where the rows' own maxima reach that."""
        totals = self._totals
        total = totals.cell(row, headings.TOTAL, totals)
        bounds = ",".join(self._working_ranges(outcome, headings.LEAST_MAXIMUM, totals))
        totals.formulas[row][headings.LEAST_MAXIMUM] = f"MAX({total},{bounds})"

        highest = f"MAX({','.join(self._working_ranges(outcome, headings.MAXIMUM, totals))})"
        at_least = totals.cell(row, headings.LEAST_MAXIMUM, totals)
        is_predicted = f"AND({self._every_maximum_known(outcome, totals)},{highest}>={at_least}-0.000000001)"
        totals.formulas[row][headings.MAXIMUM] = f'IF({is_predicted},{highest},"")'

    def add_judgement(self, row: int, outcome: Outcome, period_rows: range) -> None:
        """The level and margins of each period worked, and the verdict that follows from them."""
        for period_row, judged in zip(period_rows, outcome.periods, strict=True):
            self._add_laeq_margin(row, period_row, outcome, judged)
            if self._has_maximum and judged.period.lafmax_db is not None:
                self._add_lafmax_margin(row, period_row, outcome)
        if outcome.margin_db is not None:
            self._add_verdict(row, outcome, period_rows)

    def _add_laeq_margin(self, row: int, period_row: int, outcome: Outcome, judged: PeriodMargins) -> None:
        periods = self._placed[headings.PERIODS]
        level = self._totals.cell(row, headings.TOTAL, periods)
        cells = periods.rows[period_row]
        if cells.get(headings.PERIOD_LENGTH):
            periods.formulas[period_row][headings.AVERAGING] = f"{self._level_over_period(period_row, outcome)}-{level}"
        if cells.get(headings.AVERAGING) is not None:
            level += f"+{periods.cell(period_row, headings.AVERAGING, periods)}"
        periods.formulas[period_row][headings.ITEM_LEVEL] = level
        if judged.laeq_margin_db is not None:
            limit_cell = periods.cell(period_row, headings.LIMIT, periods)
            level_cell = periods.cell(period_row, headings.ITEM_LEVEL, periods)
            periods.formulas[period_row][headings.MARGIN] = f"{limit_cell}-ROUND({level_cell},0)"

    def _level_over_period(self, period_row: int, outcome: Outcome) -> str:
        """A formula for the total, with each row's hours worked averaged over this period's own length."""
        periods = self._placed[headings.PERIODS]
        working = self._placed[WORKING]
        period_h = periods.cell(period_row, headings.PERIOD_LENGTH, periods)
        energies = []
        for item_rows in self._item_rows(outcome):
            energy = working.column_range(item_rows, ENERGY, periods)
            correction = working.column_range(item_rows, headings.correction_heading("duration"), periods)
            hours_heading = noise_specs.ITEM["duration_h"].heading
            hours = self._placed[headings.EQUIPMENT].column_range(item_rows, hours_heading, periods)
            while_working = f"{energy}*10^(-{correction}/10)"
            is_shorter = f"ISNUMBER({hours})*({hours}<{period_h})"
            energies.append(f"SUMPRODUCT({while_working}*(1-{is_shorter}))")
            # As an argument of its own, the column of hours may hold blanks.
            energies.append(f"SUMPRODUCT({while_working}*{is_shorter},{hours})/{period_h}")
        return f"10*LOG10({'+'.join(energies)})"

    def _add_lafmax_margin(self, row: int, period_row: int, outcome: Outcome) -> None:
        periods = self._placed[headings.PERIODS]
        highest = self._totals.cell(row, headings.LEAST_MAXIMUM, periods)
        margin = f"{periods.cell(period_row, headings.MAX_LIMIT, periods)}-ROUND({highest},0)"
        # A machine with no maximum could be the loudest, so the others can fail but cannot pass.
        can_judge = f"OR({margin}<0,{self._every_maximum_known(outcome, periods)})"
        periods.formulas[period_row][headings.MAX_MARGIN] = f'IF({can_judge},{margin},"not predicted")'

    def _every_maximum_known(self, outcome: Outcome, seen_from: PlacedTable) -> str:
        """A formula that is true when every row that is counted has an LAFmax."""
        maxima = self._working_ranges(outcome, headings.MAXIMUM, seen_from)
        rows_counted = [f'COUNTIF({energies},">0")' for energies in self._working_ranges(outcome, ENERGY, seen_from)]
        return f"COUNT({','.join(maxima)})={'+'.join(rows_counted)}"

    def _item_rows(self, outcome: Outcome) -> list[range]:
        """The rows of equipment of each of its activities that has any."""
        found = []
        for activity_index in outcome.activities:
            item_rows = self._equipment_rows[total_row(self._result, activity_index, outcome.receiver_index)]
            if item_rows:
                found.append(item_rows)
        return found

    def _working_ranges(self, outcome: Outcome, heading: str, seen_from: PlacedTable) -> list[str]:
        working = self._placed[WORKING]
        return [working.column_range(item_rows, heading, seen_from) for item_rows in self._item_rows(outcome)]

    def _add_verdict(self, row: int, outcome: Outcome, period_rows: range) -> None:
        periods = self._placed[headings.PERIODS]
        margins = []
        for heading in (headings.MARGIN, headings.MAX_MARGIN):
            if heading in periods.columns:
                margins.append(periods.column_range(period_rows, heading, self._totals))
        least = f"MIN({','.join(margins)})"
        before, after = OVER_BY_UP_TO
        over = f'"{capitalised(before)}"&ROUND(-{least},2)&"{after}"'
        self._totals.formulas[row]["Verdict"] = f"IF({least}<0,{over},{self._not_over(row, outcome, least)})"

    def _not_over(self, row: int, outcome: Outcome, margin: str) -> str:
        """A formula for the verdict within the limits. A spreadsheet cannot settle a doubt, so amber stays amber."""
        check = f'"{Verdict(Status.CHECK).label}"'
        within = f'"{Verdict(Status.WITHIN).label}"'
        if outcome.judgement.status is Status.CHECK:
            return check
        if not self._totals.rows[row].get(headings.DOUBTS_RISE):
            return within
        return f"IF({margin}<{self._totals.cell(row, headings.DOUBTS_RISE, self._totals)},{check},{within})"
