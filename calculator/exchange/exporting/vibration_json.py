"""Vibration in the result format."""

import math
from typing import Any

from calculator.assessment.vibration.prediction import Check, Prediction, Setback
from calculator.exchange.tables.vibration_tables import category_setbacks


def prediction_data(prediction: Prediction) -> dict[str, Any]:
    working = []
    for figure, label, source in prediction.working:
        working.append({"figure": figure, "label": label, "source": source})
    return {
        "name": prediction.name,
        "model": prediction.source.model,
        "distance_m": prediction.distance_m,
        "ppv_mm_s": prediction.ppv_mm_s,
        "foundation_mm_s": list(prediction.foundation_mm_s) if prediction.foundation_mm_s else None,
        "floor_mm_s": list(prediction.floor_mm_s) if prediction.floor_mm_s else None,
        "airblast_db": prediction.airblast_db,
        "ground_borne_db": prediction.ground_borne_db,
        "vdb": prediction.vdb,
        "exceeds": prediction.exceeds,
        "category_exceeded": prediction.over or None,
        "condition_survey": prediction.needs_survey,
        "criteria": [_check_data(prediction, check) for check in prediction.checks],
        "working": working,
        "warnings": list(prediction.cautions),
    }


def _check_data(prediction: Prediction, check: Check) -> dict[str, Any]:
    setback_a, setback_b = category_setbacks(prediction, check)
    return {
        "name": check.criterion.name,
        "value": check.value,
        "unit": check.criterion.unit,
        "category_a": check.criterion.category_a,
        "category_b": check.criterion.category_b,
        "category_exceeded": check.over or None,
        "applies": check.certain or None,
        "setback_a_m": _finite_distance_m(setback_a),
        "setback_b_m": _finite_distance_m(setback_b),
        "setback_a_rough": setback_a.rough if setback_a else None,
        "setback_b_rough": setback_b.rough if setback_b else None,
    }


def _finite_distance_m(setback: Setback | None) -> float | None:
    if setback and math.isfinite(setback.distance_m):
        return setback.distance_m
    return None
