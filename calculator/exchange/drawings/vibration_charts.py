"""Vibration against distance, and a deflectometer's readings with their fitted line."""

import math
from collections.abc import Iterable

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.assessment import formatting
from calculator.assessment.vibration import kinds
from calculator.assessment.vibration.prediction import Prediction
from calculator.exchange.drawings.charts import Axis, Line, line_chart


def _ppv_axis(values_mm_s: Iterable[float]) -> Axis:
    powers = [math.log10(max(1e-3, each)) for each in values_mm_s]
    return Axis("ppv (mm/s)", 10.0 ** math.floor(min(powers) - 0.1), 10.0 ** math.ceil(max(powers) + 0.1))


def distance_chart(prediction: Prediction, unit: str) -> str:
    met = [each for each in prediction.setbacks if each.criterion.unit == "mm/s"]
    furthest_m = min(10_000, max(100, 1.3 * prediction.distance_m, *(1.3 * each.distance_m for each in met)))
    distance_m = np.geomspace(min(2, prediction.distance_m / 2), furthest_m, 120)
    per_metre = 1 / METRES_PER_FOOT if unit == "ft" else 1
    shown, here = distance_m * per_metre, np.array([prediction.distance_m])
    inside = any(each.criterion.measure == "floor" for each in met)
    lines = [
        *[Line("On the floor", shown, prediction.at("floor", distance_m))] * inside,
        Line("At the foundation", shown, prediction.at("foundation", distance_m)),
        Line("This neighbour", here * per_metre, prediction.at("floor" if inside else "foundation", here), dots=True),
    ]
    names: dict[float, list[str]] = {}
    for each in met:
        where = f"{each.criterion.part or 'floor'}" if each.criterion.measure == "floor" else "foundation"
        names.setdefault(each.limit, []).append(f"{each.category} {where}")
    labels = {limit: f"{formatting.significant(limit)}: {', '.join(own)}" for limit, own in names.items()}
    x, y = Axis(f"Distance ({unit})", shown[0], shown[-1]), _ppv_axis([*labels, lines[-1].y[0]])
    return line_chart("Vibration against distance, with the criteria", x, y, lines, labels)


def fit_chart(prediction: Prediction) -> str:
    source = prediction.source
    fit, energy_j = kinds.fitted(source), kinds.drop_energy_j(source)
    sensor_m, ppv_mm_s = np.array(source.readings).T
    distance_m = np.geomspace(sensor_m.min() / 1.5, sensor_m.max() * 1.5, 40)
    lines = [
        Line("With the 95 % margin, as used", distance_m, fit.upper_mm_s(distance_m, energy_j)),
        Line("Fitted line", distance_m, fit.mean_mm_s(distance_m, energy_j)),
        Line("Readings", sensor_m, ppv_mm_s, dots=True),
    ]
    x, y = Axis("Distance from the plate (m)", distance_m[0], distance_m[-1]), _ppv_axis([*ppv_mm_s, lines[0].y[0]])
    return line_chart("The deflectometer's readings and the fitted line", x, y, lines, {})
