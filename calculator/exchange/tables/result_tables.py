"""A result as titled tables: the content of the CSV file and of the workbook."""

from collections.abc import Callable, Iterator

from calculator.assessment import Result, formatting
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.tables import advice, equipment_table, headings, input_tables, vibration_tables
from calculator.exchange.tables.cells import Cell, Figure, Row, Table, drop_empty_columns, figure
from calculator.exchange.tables.doubt_lines import doubt_line, vibration_caveat
from calculator.exchange.tables.grid_table import GridTable
from calculator.exchange.tables.period_lines import other_period_h
from equipment_library.catalogue.vibration import CREDITS


def all_tables(result: Result) -> Iterator[Table | GridTable]:
    """Each table that has any rows, in the order of `TITLES`."""
    for title, make in TITLES.items():
        made = make(result)
        if isinstance(made, GridTable):
            if made.row_count:
                yield made
        elif made:
            yield Table(title, made)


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
    for outcome, rise_db in zip((*result.results, *result.combined), doubt_rises_db(result), strict=True):
        rows.append(
            {
                "Activity": outcome.activity,
                "Neighbour": outcome.receiver,
                headings.TOTAL: figure(outcome.laeq),
                headings.MAXIMUM: figure(None if outcome.lafmax_is_bound else outcome.lafmax),
                headings.LEAST_MAXIMUM: figure(outcome.lafmax_at_least),
                "Lowest LAeq limit (dB)": outcome.limit,
                "Verdict": outcome.verdict,
                "Notes": " ".join([vibration_caveat(result, outcome), *outcome.notes]).strip(),
                "Shifts": outcome.run.shift_count,
                headings.DOUBTS_RISE: figure(rise_db),
            }
        )
    optional = ["Shifts", headings.DOUBTS_RISE]
    if not result.method.reads("lmax_10m"):
        optional += [headings.MAXIMUM, headings.LEAST_MAXIMUM]
    drop_empty_columns(rows, optional)
    return rows


def doubt_rises_db(result: Result) -> list[float | None]:
    """For each outcome, how much its margin would shrink if every open doubt went the wrong way."""
    cautious_margins_db = {}
    for outcome in (*result.cautious.results, *result.cautious.combined):
        cautious_margins_db[outcome.activities, outcome.receiver_index] = outcome.margin_db
    rises_db: list[float | None] = []
    for outcome in (*result.results, *result.combined):
        cautious_db = cautious_margins_db.get((outcome.activities, outcome.receiver_index))
        if outcome.margin_db is None or cautious_db is None or cautious_db >= outcome.margin_db:
            rises_db.append(None)
        else:
            rises_db.append(outcome.margin_db - cautious_db)
    return rises_db


def _doubt_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for doubt in result.doubts:
        line = doubt_line(result, doubt)
        rows.append(
            {
                "About": line.subject,
                "Question": line.question,
                "As entered": line.as_entered,
                "Cautious answer": line.cautious,
                "Effect": line.effect,
                "State": line.state,
                "Reason given": line.reason or None,
            }
        )
    drop_empty_columns(rows, ["Reason given"])
    return rows


def _period_rows(result: Result) -> list[Row]:
    rows = []
    for outcome in (*result.results, *result.combined):
        for judged in outcome.periods:
            rows.append(_period_row(outcome, judged))
    optional = [headings.PERIOD_LENGTH, headings.AVERAGING]
    if not result.method.reads("lmax_10m"):
        optional += [headings.MAX_LIMIT, headings.MAX_MARGIN]
    drop_empty_columns(rows, optional)
    return rows


def _period_row(outcome: Outcome, judged: PeriodMargins) -> Row:
    period = judged.period
    name = period.name
    period_h = other_period_h(outcome, period)
    averaging_db = None
    if period.measure != "LAeq":
        name += f", {period.measure}"
    if period.measure != "LAeq" or period_h:
        averaging_db = outcome.averaging_db(period)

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
        headings.PERIOD_LENGTH: period_h,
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
    left_out = advice.combined_setbacks_note(result)
    for outcome, setback in (*advice.all_setbacks(result), *advice.combined_setbacks(result)):
        named_distances_m = [("All together", setback.activity_m)]
        note = setback.note
        if len(outcome.activities) > 1:
            note = f"{note} {left_out}".strip()
        else:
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
                    "Met from": advice.distance_words(setback, distance_m, result.method.length_unit),
                    "Periods": formatting.listed(setback.periods),
                    "Note": note or None,
                }
            )
    drop_empty_columns(rows, ["Note"])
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
                "The whole job is then": suggestion.judgement.label,
                "Details": " ".join(advice.suggestion_details(suggestion)) or None,
            }
        )
    drop_empty_columns(rows, ["Details"])
    return rows


def _credit_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for name, credit in credits_of(result).items():
        rows.append({"Source": name, "Credit": credit})
    return rows


TITLES: dict[str, Callable[[Result], list[Row] | GridTable]] = {
    headings.MARK: input_tables.setting_rows,
    headings.TOTALS: _total_rows,
    headings.DOUBTS: _doubt_rows,
    headings.EQUIPMENT: equipment_table.equipment_table,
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
