"""The tables of vibration sources and of the criteria that they are judged by."""

import math

from calculator.assessment import Result, formatting
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.vibration.prediction import Check, Prediction, Setback
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Row, drop_empty_columns, input_cells
from calculator.exchange.tables.doubt_lines import source_verdict

_CHECK_HEADINGS = ("Criterion", "Predicted", "Verdict", "Category A", "Category B")


def category_setbacks(prediction: Prediction, check: Check) -> tuple[Setback | None, Setback | None]:
    """A criterion's setbacks for Category A and for Category B."""
    by_category = {}
    for setback in prediction.setbacks:
        if setback.criterion == check.criterion:
            by_category[setback.category] = setback
    return by_category.get("A"), by_category.get("B")


def check_words(prediction: Prediction, check: Check, unit: str) -> list[str]:
    """A check's name, figure and verdict, then each category's limit with the distance from which that is met."""
    verdict = f"over {check.over}" if check.over else "within"
    if not check.certain:
        verdict += ", if worked then"
    setback_a, setback_b = category_setbacks(prediction, check)
    return [check.criterion.name, check.figure, verdict, _limit_words(setback_a, unit), _limit_words(setback_b, unit)]


def _limit_words(setback: Setback | None, unit: str) -> str:
    if setback is None:
        return "–"
    if not setback.distance_m:
        where = "everywhere"
    elif math.isinf(setback.distance_m):
        where = formatting.setback(setback.distance_m, unit)
    else:
        where = f"from {formatting.setback(setback.distance_m, unit)}"
    words = f"{formatting.significant(setback.limit)} {setback.criterion.unit}, met {where}"
    if setback.rough:
        words += " (rough)"
    return words


def source_rows(result: Result) -> list[Row]:
    """A row for each source at each receiver."""
    rows = []
    for outcome in result.results:
        for source_index, prediction in enumerate(outcome.vibration):
            rows.append(_source_row(result, outcome, source_index, prediction))
    drop_empty_columns(rows, [spec.heading for spec in SOURCE.values()])
    return rows


def _source_row(result: Result, outcome: Outcome, source_index: int, prediction: VibrationResult) -> Row:
    values = noise_specs.values_of(prediction.source, SOURCE)
    values["name"] = prediction.name
    for path, spec in SOURCE.items():
        if values[path] == spec.default:
            values[path] = None
    inputs = input_cells(SOURCE.values(), values, outcome.receiver_index)
    entry_heading = SOURCE["entry"].heading
    entry_copy = inputs.pop(entry_heading)

    working = []
    for figure, label, source in prediction.working:
        working.append(f"{figure} {label}: {source}")
    warnings = [*prediction.cautions, prediction.certainty, prediction.setback_note]
    return {
        "Activity": outcome.activity,
        "Neighbour": outcome.receiver,
        **inputs,
        "Free-field ppv (mm/s)": None if prediction.ppv_mm_s is None else round(prediction.ppv_mm_s, 4),
        "Verdict": source_verdict(result, prediction),
        "Condition survey": "needed" if prediction.needs_survey else "not needed",
        "Working": ". ".join(working),
        headings.WARNINGS: " ".join(warnings).strip(),
        headings.ACTIVITY_NO: outcome.activities[0] + 1,
        headings.RECEIVER_NO: outcome.receiver_index + 1,
        headings.ROW_NO: source_index + 1,
        entry_heading: entry_copy if outcome.receiver_index == 0 else None,
    }


def check_rows(result: Result) -> list[Row]:
    """A row for each criterion of each source at each receiver."""
    rows = []
    for outcome in result.results:
        for prediction in outcome.vibration:
            for check in prediction.checks:
                row: Row = {"Activity": outcome.activity, "Neighbour": outcome.receiver, "Source": prediction.name}
                row.update(zip(_CHECK_HEADINGS, check_words(prediction, check, result.method.length_unit), strict=True))
                rows.append(row)
    return rows
