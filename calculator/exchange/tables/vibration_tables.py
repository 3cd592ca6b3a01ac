"""Vibration in the result format and in tables."""

import math
from typing import Any

from calculator.assessment import Result, formatting
from calculator.assessment.vibration.prediction import Check, Prediction, Setback
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.exchange.tables.cells import ACTIVITY_NO, RECEIVER_NO, ROW_NO, Row, input_cells, without_empty

SOURCES = "Vibration"


def _setbacks(prediction: Prediction, check: Check) -> list[Setback | None]:
    """For Category A and Category B."""
    found = {each.category: each for each in prediction.setbacks if each.criterion == check.criterion}
    return [found.get("A"), found.get("B")]


def check_words(prediction: Prediction, check: Check, unit: str) -> list[str]:
    """Its name, figure and verdict, then each category's limit with the distance from which that is met."""
    limits = [_limit_words(each, unit) if each else "–" for each in _setbacks(prediction, check)]
    verdict = f"over {check.over}" if check.over else "within"
    return [check.criterion.name, check.figure, verdict + ", if worked then" * (not check.certain), *limits]


def _limit_words(setback: Setback, unit: str) -> str:
    metres = setback.distance_m
    where = f"{'' if math.isinf(metres) else 'from '}{formatting.setback(metres, unit)}" if metres else "everywhere"
    return f"{formatting.significant(setback.limit)} {setback.criterion.unit}, met {where}" + " (rough)" * setback.rough


def prediction_data(each: Prediction) -> dict[str, Any]:
    return {
        "name": each.name,
        "model": each.source.model,
        "distance_m": each.distance_m,
        "ppv_mm_s": each.ppv_mm_s,
        "foundation_mm_s": each.foundation_mm_s and list(each.foundation_mm_s),
        "floor_mm_s": each.floor_mm_s and list(each.floor_mm_s),
        "airblast_db": each.airblast_db,
        "ground_borne_db": each.ground_borne_db,
        "vdb": each.vdb,
        "exceeds": each.exceeds,
        "category_exceeded": each.over or None,
        "condition_survey": each.needs_survey,
        "criteria": [_check_data(each, check) for check in each.checks],
        "working": [{"figure": figure, "label": label, "source": how} for figure, label, how in each.working],
        "warnings": list(each.cautions),
    }


def _check_data(prediction: Prediction, check: Check) -> dict[str, Any]:
    a, b = _setbacks(prediction, check)
    a_m, b_m = (each.distance_m if each and math.isfinite(each.distance_m) else None for each in (a, b))
    return {
        "name": check.criterion.name,
        "value": check.value,
        "unit": check.criterion.unit,
        "category_a": check.criterion.category_a,
        "category_b": check.criterion.category_b,
        "category_exceeded": check.over or None,
        "applies": check.certain or None,
        "setback_a_m": a_m,
        "setback_b_m": b_m,
        "setback_a_rough": a.rough if a else None,
        "setback_b_rough": b.rough if b else None,
    }


def source_rows(result: Result) -> list[Row]:
    rows: list[Row] = []
    for outcome in result.results:
        for v, each in enumerate(outcome.vibration):
            values = {**noise_specs.values_of(each.source, SOURCE), "name": each.name}
            own = {path: None if value == SOURCE[path].default else value for path, value in values.items()}
            inputs = input_cells(SOURCE.values(), own, outcome.receiver_index)
            entry_copy = inputs.pop(SOURCE["entry"].heading)
            rows.append(
                {
                    "Activity": outcome.activity,
                    "Neighbour": outcome.receiver,
                    **inputs,
                    "Free-field ppv (mm/s)": None if each.ppv_mm_s is None else round(each.ppv_mm_s, 4),
                    "Verdict": each.verdict,
                    "Condition survey": "needed" if each.needs_survey else "not needed",
                    "Working": ". ".join(f"{figure} {label}: {how}" for figure, label, how in each.working),
                    "Warnings": " ".join([*each.cautions, each.certainty, each.setback_note]).strip(),
                    ACTIVITY_NO: outcome.activities[0] + 1,
                    RECEIVER_NO: outcome.receiver_index + 1,
                    ROW_NO: v + 1,
                    SOURCE["entry"].heading: None if outcome.receiver_index else entry_copy,
                }
            )
    return without_empty(rows, (spec.heading for spec in SOURCE.values()))


def check_rows(result: Result) -> list[Row]:
    headings = ("Criterion", "Predicted", "Verdict", "Category A", "Category B")
    return [
        {
            "Activity": outcome.activity,
            "Neighbour": outcome.receiver,
            "Source": each.name,
            **dict(zip(headings, check_words(each, check, result.method.length_unit), strict=True)),
        }
        for outcome in result.results
        for each in outcome.vibration
        for check in each.checks
    ]
