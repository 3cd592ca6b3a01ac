"""A result as titled tables: the content of the CSV file and of the workbook."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from calculator import __version__
from calculator.assessment import Result, formatting
from calculator.assessment.methods import Method, reads
from calculator.assessment.results.item_results import ItemResult, level_origin
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.tables import advice, vibration_tables
from calculator.exchange.tables.cells import (
    ACTIVITY_NO,
    RECEIVER_NO,
    ROW_NO,
    Figure,
    Row,
    Table,
    figure,
    input_cells,
    without_empty,
)
from calculator.exchange.tables.formulas import formulas_for
from equipment_library.catalogue.vibration import CREDITS

MARK = "WorksNoise calculation"
PERIOD_KEY = "Period code"
START_LEVEL, ITEM_LEVEL, SHARE = "Level used, at 10 m (dB)", "LAeq (dB)", "Share of total (%)"
LIBRARY_LEVEL, TOTAL, MAXIMUM = "Library level at 10 m (dB)", "Total LAeq (dB)", "LAFmax (dB)"
LIMIT, MARGIN = "LAeq limit (dB)", "LAeq margin (dB under)"
MAX_LIMIT, MAX_MARGIN = "LAFmax limit (dB)", "LAFmax margin (dB under)"
MACHINES, AVERAGING = "Machines counted", "For time not worked (dB)"
# Figures that stand in for an input, where they were worked out and not typed.
WORKED_OUT = {
    "distance_m": "Distance worked out (m)",
    "site_length_m": "Site length on the plan (m)",
    "angle_of_view_deg": "Angle on the plan (degrees)",
    "screening_db": "Barrier on the plan (dB)",
    "maximum_screening_db": "Barrier, for LAFmax (dB)",
}
# A column for each kind of correction, by the keys of the terms that it holds.
CORRECTIONS = {
    "distance": "For distance (dB)",
    "road_distance": "For distance (dB)",
    "quantity": "For quantity (dB)",
    "passes": "For quantity (dB)",
    "speed": "For speed (dB)",
    "time": "For time (dB)",
    "duration": "For hours worked (dB)",
    "slow": "For movement (dB)",
    "angle": "For angle of view (dB)",
    "engines": "For twin engines (dB)",
    "rounding": "For rounding (dB)",
    "ground": "For ground (dB)",
    "barrier": "For barrier (dB)",
    "screening": "For screening (dB)",
    "facade": "For façade (dB)",
    "reverberation": "For reverberation (dB)",
    "road_constant": "Passing-vehicle constant (dB)",
}


def all_tables(result: Result) -> list[Table]:
    return [Table(title, rows) for title, rows_of in TITLES.items() if (rows := rows_of(result))]


def credits_of(result: Result) -> dict[str, str]:
    entries = (item.entry for activity in result.document.activities for item in activity.items if item.entry)
    models = {each.entry.model for activity in result.document.activities for each in activity.vibration if each.entry}
    return {entry.origin.name: entry.origin.credit for entry in entries} | dict(CREDITS[key] for key in sorted(models))


def columns(specs: noise_specs.Fields, method: Method, values: Iterable[Mapping[str, Any]]) -> list[Field]:
    """Without the fields that few sheets use, unless this one does."""
    rare = [spec for spec in specs.values() if spec.path in noise_specs.RARE and spec.path not in method.own_fields]
    unused = {spec.path for spec in rare}
    for each in values:
        unused -= {spec.path for spec in rare if each[spec.path] != spec.default}
    return [spec for spec in specs.values() if spec.path not in unused]


def _settings(result: Result) -> list[Row]:
    document = result.document
    values = {
        **noise_specs.values_of(document, noise_specs.SETTINGS),
        "plan.north_deg": document.plan.north_deg or None,
    }
    settings = {
        **input_cells(noise_specs.offered(result.method).settings.values(), values),
        "Software": f"WorksNoise {__version__}",
        "Document version": document.version,
        "Level predicted": f"L{result.method.level_name}",
        "Criteria": result.method.criteria_note(document),
        "Also over, as exported": " ".join(
            each.words for each in [*result.joint_excesses, *result.vibration_excesses][:5]
        ),
    }
    return [{"Setting": name, "Value": value} for name, value in settings.items() if value not in (None, "")]


def _total(outcome: Outcome) -> Row:
    return {
        "Activity": outcome.activity,
        "Neighbour": outcome.receiver,
        TOTAL: figure(outcome.laeq),
        MAXIMUM: figure(outcome.lafmax),
        "Lowest LAeq limit (dB)": outcome.limit,
        "Verdict": outcome.verdict,
        "Notes": " ".join(outcome.notes),
    }


def _equipment(result: Result) -> list[Row]:
    used = formulas_for(result.document).corrections
    corrections = list(dict.fromkeys(heading for key, heading in CORRECTIONS.items() if key in used))
    items = (noise_specs.item_values(item) for activity in result.document.activities for item in activity.items)
    specs = columns(noise_specs.offered(result.method).item, result.method, items)
    rows = [
        _item(outcome, row, each, specs, corrections)
        for outcome in result.results
        for row, each in enumerate(outcome.items)
    ]
    return without_empty(rows, [*WORKED_OUT.values(), MACHINES, *[MAXIMUM] * (not reads(result.method, "lmax_10m"))])


def _item(outcome: Outcome, row: int, each: ItemResult, specs: list[Field], corrections: list[str]) -> Row:
    item, measured = each.item, each.measured
    inputs = input_cells(specs, {**noise_specs.item_values(item), "name": each.name}, outcome.receiver_index)
    entry_copy = inputs.pop(noise_specs.ITEM["entry"].heading)
    return {
        "Activity": outcome.activity,
        "Neighbour": outcome.receiver,
        **inputs,
        **{heading: figure(measured.get(name)) for name, heading in WORKED_OUT.items()},
        LIBRARY_LEVEL: figure(item.entry.level_10m_db if item.entry else None),
        "Level from": level_origin(item),
        START_LEVEL: figure(item.level_10m_db),
        **dict.fromkeys(corrections, None if each.laeq is None else Figure(0)),
        **{CORRECTIONS[step.key]: Figure(step.db) for step in each.steps[1:]},
        ITEM_LEVEL: figure(each.laeq),
        MACHINES: None if each.machines is None else each.machines * (each.share is not None),
        SHARE: figure(each.share and 100 * each.share),
        MAXIMUM: figure(each.lafmax if item.included else None),
        "Warnings": " ".join(
            [*(caution.text for caution in each.cautions), item.entry.note if item.entry else ""]
        ).strip(),
        ACTIVITY_NO: outcome.activities[0] + 1,
        RECEIVER_NO: outcome.receiver_index + 1,
        ROW_NO: row + 1,
        noise_specs.ITEM["entry"].heading: None if outcome.receiver_index else entry_copy,
    }


def _totals(result: Result) -> list[Row]:
    rows = [_total(each) for each in (*result.results, *result.combined)]
    return rows if reads(result.method, "lmax_10m") else without_empty(rows, [MAXIMUM])


def _periods(result: Result) -> list[Row]:
    rows: list[Row] = [
        {
            "Activity": outcome.activity,
            "Neighbour": outcome.receiver,
            "Period": each.period.name + f", {each.period.measure}" * (each.period.measure != "LAeq"),
            AVERAGING: None if each.period.measure == "LAeq" else Figure(outcome.run.averaging_db(each.period)),
            ITEM_LEVEL: figure(each.laeq_db),
            LIMIT: each.period.laeq_db,
            MARGIN: each.laeq_margin_db,
            MAX_LIMIT: each.period.lafmax_db,
            MAX_MARGIN: "not predicted"
            if each.lafmax_margin_db is None and each.period.lafmax_db
            else each.lafmax_margin_db,
            "Basis": f"{each.period.basis} ({result.document.limits.reason})"
            if each.period.standard_db
            else each.period.basis,
        }
        for outcome in (*result.results, *result.combined)
        for each in outcome.periods
    ]
    return without_empty(rows, [AVERAGING, *[MAX_LIMIT, MAX_MARGIN] * (not reads(result.method, "lmax_10m"))])


def _findings(result: Result) -> list[Row]:
    return [
        {"Neighbour": receiver, "Of": title, "Step or test": each.name, "Finding": each.value, "Note": each.note}
        for title, receiver, found in advice.all_findings(result)
        for each in found
    ]


def _setbacks(result: Result) -> list[Row]:
    return [
        {
            "Activity": outcome.activity,
            "Screened as for": outcome.receiver,
            "Equipment": name,
            "Measure": setback.measure,
            "Limit (dB)": setback.limit_db,
            "Met from": formatting.setback(metres, result.method.length_unit),
            "Periods": formatting.listed(setback.periods),
        }
        for outcome, setback in advice.all_setbacks(result)
        for name, metres in (
            ("All together", setback.activity_m),
            *zip((each.name for each in outcome.items), setback.items_m, strict=True),
        )
        if metres is not None
    ]


def _suggestions(result: Result) -> list[Row]:
    return [
        {
            "Activity": outcome.activity,
            "Neighbour": outcome.receiver,
            "Change": each.text,
            ITEM_LEVEL: Figure(each.laeq),
            "Effect": each.effect,
        }
        for outcome, each in advice.worst_suggestions(result)
    ]


def _receivers(result: Result) -> list[Row]:
    document, method = result.document, result.method
    values = (noise_specs.values_of(each, noise_specs.RECEIVER) for each in document.receivers)
    specs = columns(noise_specs.offered(method).receiver, method, values)
    return [
        {
            RECEIVER_NO: r + 1,
            **input_cells(
                specs,
                {
                    **noise_specs.values_of(each, noise_specs.RECEIVER),
                    "name": document.receiver_name(r),
                    "facade": result.method.at_facade(each),
                },
            ),
        }
        for r, each in enumerate(document.receivers)
    ]


def _activities(result: Result) -> list[Row]:
    document = result.document
    rows: list[Row] = []
    for a, each in enumerate(document.activities):
        own = {"name": document.activity_name(a), "never_with": [other + 1 for other in each.never_with] or None}
        rows.append(
            {
                ACTIVITY_NO: a + 1,
                **input_cells(
                    noise_specs.ACTIVITY.values(), {**noise_specs.values_of(each, noise_specs.ACTIVITY), **own}
                ),
            }
        )
    return rows


def _barriers(result: Result) -> list[Row]:
    plan = result.document.plan
    return [
        input_cells(
            noise_specs.BARRIER.values(),
            {**noise_specs.values_of(each, noise_specs.BARRIER), "name": plan.barrier_name(b)},
        )
        for b, each in enumerate(plan.barriers)
    ]


def _limits(result: Result) -> list[Row]:
    return [
        {
            PERIOD_KEY: key,
            **input_cells(noise_specs.PERIOD_LIMIT.values(), noise_specs.values_of(limit, noise_specs.PERIOD_LIMIT)),
        }
        for key, limit in result.document.limits.periods.items()
    ]


TITLES: dict[str, Callable[[Result], list[Row]]] = {
    MARK: _settings,
    "Totals": _totals,
    "Equipment": _equipment,
    "Periods worked": _periods,
    "Steps and other tests": _findings,
    "Setback distances": _setbacks,
    "What would help": _suggestions,
    vibration_tables.SOURCES: vibration_tables.source_rows,
    "Vibration criteria": vibration_tables.check_rows,
    "Neighbours": _receivers,
    "Activities": _activities,
    "Barriers": _barriers,
    "Project limits": _limits,
    "Data credits": lambda result: [{"Source": name, "Credit": credit} for name, credit in credits_of(result).items()],
}
