"""A result as titled tables: the content of the CSV file and of the workbook."""

from collections.abc import Callable

from calculator.assessment import Result, formatting
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.tables import advice, equipment_table, headings, input_tables, vibration_tables
from calculator.exchange.tables.cells import Cell, Figure, Row, Table, drop_empty_columns, figure
from equipment_library.catalogue.vibration import CREDITS


def all_tables(result: Result) -> list[Table]:
    """Each table that has any rows, in the order of `TITLES`."""
    tables = []
    for title, make_rows in TITLES.items():
        rows = make_rows(result)
        if rows:
            tables.append(Table(title, rows))
    return tables


def credits_of(result: Result) -> dict[str, str]:
    """The credit that is owed to each source of library data that the document uses, by the source's name."""
    credits = {}
    vibration_models = set()
    for activity in result.document.activities:
        for item in activity.items:
            if item.entry:
                credits[item.entry.origin.name] = item.entry.origin.credit
        for source in activity.vibration:
            if source.entry:
                vibration_models.add(source.entry.model)
    for model in sorted(vibration_models):
        name, credit = CREDITS[model]
        credits[name] = credit
    return credits


def _total_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for outcome in (*result.results, *result.combined):
        rows.append(
            {
                "Activity": outcome.activity,
                "Neighbour": outcome.receiver,
                headings.TOTAL: figure(outcome.laeq),
                headings.MAXIMUM: figure(outcome.lafmax),
                "Lowest LAeq limit (dB)": outcome.limit,
                "Verdict": outcome.verdict,
                "Notes": " ".join(outcome.notes),
            }
        )
    if not result.method.reads("lmax_10m"):
        drop_empty_columns(rows, [headings.MAXIMUM])
    return rows


def _period_rows(result: Result) -> list[Row]:
    rows = []
    for outcome in (*result.results, *result.combined):
        for judged in outcome.periods:
            rows.append(_period_row(outcome, judged))
    optional = [headings.AVERAGING]
    if not result.method.reads("lmax_10m"):
        optional += [headings.MAX_LIMIT, headings.MAX_MARGIN]
    drop_empty_columns(rows, optional)
    return rows


def _period_row(outcome: Outcome, judged: PeriodMargins) -> Row:
    period = judged.period
    name = period.name
    averaging_db = None
    if period.measure != "LAeq":
        name += f", {period.measure}"
        averaging_db = outcome.run.averaging_db(period)

    lafmax_margin: Cell = judged.lafmax_margin_db
    if lafmax_margin is None and period.lafmax_db:
        lafmax_margin = "not predicted"

    basis = period.basis
    if period.standard_db:
        basis += f" ({outcome.document.limits.reason})"
    return {
        "Activity": outcome.activity,
        "Neighbour": outcome.receiver,
        "Period": name,
        headings.AVERAGING: figure(averaging_db),
        headings.ITEM_LEVEL: figure(judged.laeq_db),
        headings.LIMIT: period.laeq_db,
        headings.MARGIN: judged.laeq_margin_db,
        headings.MAX_LIMIT: period.lafmax_db,
        headings.MAX_MARGIN: lafmax_margin,
        "Basis": basis,
    }


def _finding_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for title, receiver_name, findings in advice.all_findings(result):
        for finding in findings:
            rows.append(
                {
                    "Neighbour": receiver_name,
                    "Of": title,
                    "Step or test": finding.name,
                    "Finding": finding.value,
                    "Note": finding.note,
                }
            )
    return rows


def _setback_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for outcome, setback in advice.all_setbacks(result):
        named_distances_m = [("All together", setback.activity_m)]
        for item_result, distance_m in zip(outcome.items, setback.items_m, strict=True):
            named_distances_m.append((item_result.item.full_label, distance_m))
        for name, distance_m in named_distances_m:
            if distance_m is None:
                continue
            rows.append(
                {
                    "Activity": outcome.activity,
                    "Screened as for": outcome.receiver,
                    "Equipment": name,
                    "Measure": setback.measure,
                    "Limit (dB)": setback.limit_db,
                    "Met from": formatting.setback(distance_m, result.method.length_unit),
                    "Periods": formatting.listed(setback.periods),
                }
            )
    return rows


def _suggestion_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for outcome, suggestion in advice.worst_suggestions(result):
        rows.append(
            {
                "Activity": outcome.activity,
                "Neighbour": outcome.receiver,
                "Change": suggestion.text,
                headings.ITEM_LEVEL: Figure(suggestion.laeq),
                "Effect": suggestion.effect,
            }
        )
    return rows


def _credit_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for name, credit in credits_of(result).items():
        rows.append({"Source": name, "Credit": credit})
    return rows


TITLES: dict[str, Callable[[Result], list[Row]]] = {
    headings.MARK: input_tables.setting_rows,
    headings.TOTALS: _total_rows,
    headings.EQUIPMENT: equipment_table.equipment_rows,
    headings.PERIODS: _period_rows,
    "Steps and other tests": _finding_rows,
    "Setback distances": _setback_rows,
    "What would help": _suggestion_rows,
    headings.VIBRATION: vibration_tables.source_rows,
    "Vibration criteria": vibration_tables.check_rows,
    headings.NEIGHBOURS: input_tables.receiver_rows,
    headings.ACTIVITIES: input_tables.activity_rows,
    headings.BARRIERS: input_tables.barrier_rows,
    headings.PROJECT_LIMITS: input_tables.limit_rows,
    headings.BANDS: input_tables.band_rows,
    headings.CONFIRMATIONS: input_tables.confirmation_rows,
    "Data credits": _credit_rows,
}
