"""The tables that hold a document's settings, neighbours, activities, barriers, limits and confirmations."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculator import __version__
from calculator.assessment import Result
from calculator.assessment.methods import Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field, Fields
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Row, input_cells

_MOST_EXCESSES = 5


def shown_specs(specs: Fields, method: Method, all_values: Sequence[Mapping[str, Any]]) -> list[Field]:
    """The inputs that get a column. One that few sheets use is left out, unless this sheet uses it."""
    shown = []
    for spec in specs.values():
        is_rare = spec.rare and method.key not in spec.featured_by
        if not is_rare or any(values[spec.path] != spec.default for values in all_values):
            shown.append(spec)
    return shown


def setting_rows(result: Result) -> list[Row]:
    document = result.document
    values = noise_specs.values_of(document, noise_specs.SETTINGS)
    # These have a table of their own.
    values["confirmations"] = None
    values["plan.north_deg"] = document.plan.north_deg or None
    excesses = [excess.judgement for excess in result.joint_excesses]
    excesses += [source.judgement for source in result.vibration_excesses]
    settings = {
        **input_cells(noise_specs.offered(result.method).settings.values(), values),
        "Software": f"WorksNoise {__version__}",
        "Document version": document.version,
        "Level predicted": f"L{result.method.level_name}",
        "Criteria": result.method.criteria_note(document),
        "Verdict, as exported": result.judgement.summary,
        "Also over, as exported": " ".join(excess.statement for excess in excesses[:_MOST_EXCESSES]),
    }
    rows: list[Row] = []
    for name, value in settings.items():
        if value not in (None, ""):
            rows.append({"Setting": name, "Value": value})
    return rows


def receiver_rows(result: Result) -> list[Row]:
    document = result.document
    method = result.method
    all_values = []
    for receiver in document.receivers:
        all_values.append(noise_specs.values_of(receiver, noise_specs.RECEIVER))
    specs = shown_specs(noise_specs.offered(method).receiver, method, all_values)
    rows: list[Row] = []
    for receiver_index, receiver in enumerate(document.receivers):
        values = all_values[receiver_index]
        values["name"] = document.receiver_name(receiver_index)
        values["facade"] = method.at_facade(receiver)
        rows.append({headings.RECEIVER_NO: receiver_index + 1, **input_cells(specs, values)})
    return rows


def activity_rows(result: Result) -> list[Row]:
    document = result.document
    all_values = [noise_specs.values_of(activity, noise_specs.ACTIVITY) for activity in document.activities]
    specs = shown_specs(noise_specs.ACTIVITY, result.method, all_values)
    rows: list[Row] = []
    for activity_index, activity in enumerate(document.activities):
        values = all_values[activity_index]
        values["name"] = document.activity_name(activity_index)
        values["never_with"] = [other_index + 1 for other_index in activity.never_with] or None
        rows.append({headings.ACTIVITY_NO: activity_index + 1, **input_cells(specs, values)})
    return rows


def barrier_rows(result: Result) -> list[Row]:
    plan = result.document.plan
    rows = []
    for barrier_index, barrier in enumerate(plan.barriers):
        values = noise_specs.values_of(barrier, noise_specs.BARRIER)
        values["name"] = plan.barrier_name(barrier_index)
        rows.append(input_cells(noise_specs.BARRIER.values(), values))
    return rows


def limit_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for period_key, limit in result.document.limits.periods.items():
        values = noise_specs.values_of(limit, noise_specs.PERIOD_LIMIT)
        rows.append({headings.PERIOD_KEY: period_key, **input_cells(noise_specs.PERIOD_LIMIT.values(), values)})
    return rows


def band_rows(result: Result) -> list[Row]:
    rows = []
    for band in result.document.limits.bands:
        rows.append(input_cells(noise_specs.BAND.values(), noise_specs.values_of(band, noise_specs.BAND)))
    return rows


def confirmation_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for confirmation in result.document.confirmations:
        rows.append({headings.DOUBT_KEY: confirmation.doubt, headings.REASON: confirmation.reason})
    return rows
