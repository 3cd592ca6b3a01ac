"""Vibration against distance, and a deflectometer's readings with their fitted line."""

import math
from collections.abc import Sequence

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.assessment import formatting
from calculator.assessment.vibration import formulas
from calculator.assessment.vibration.prediction import Prediction, Setback
from calculator.exchange.drawings.line_chart import Axis, Line, line_chart


def distance_chart(prediction: Prediction, unit: str, *, for_phone: bool = False) -> str:
    """Peak particle velocity against distance, with the criteria that are in mm/s."""
    setbacks = []
    for setback in prediction.setbacks:
        if setback.criterion.unit == "mm/s":
            setbacks.append(setback)
    furthest_m = prediction.distance_m
    for setback in setbacks:
        furthest_m = max(furthest_m, setback.distance_m)
    distance_m = np.geomspace(min(2, prediction.distance_m / 2), min(10_000, max(100, 1.3 * furthest_m)), 120)
    units_per_metre = 1 / METRES_PER_FOOT if unit == "ft" else 1
    distance_in_unit = distance_m * units_per_metre

    lines = []
    judged_on_floor = any(setback.criterion.measure == "floor" for setback in setbacks)
    if judged_on_floor:
        lines.append(Line("On the floor", distance_in_unit, prediction.at("floor", distance_m)))
    lines.append(Line("At the foundation", distance_in_unit, prediction.at("foundation", distance_m)))
    neighbour_m = np.array([prediction.distance_m])
    neighbour_mm_s = prediction.at("floor" if judged_on_floor else "foundation", neighbour_m)
    lines.append(Line("This neighbour", neighbour_m * units_per_metre, neighbour_mm_s, dots=True))

    limit_labels = _limit_labels(setbacks)
    x_axis = Axis(f"Distance ({unit})", distance_in_unit[0], distance_in_unit[-1])
    y_axis = _ppv_axis([*limit_labels, neighbour_mm_s[0]])
    title = "Vibration against distance, with the criteria"
    return line_chart(title, x_axis, y_axis, lines, limit_labels, for_phone=for_phone)


def fit_chart(prediction: Prediction, *, for_phone: bool = False) -> str:
    """A deflectometer's readings, the line fitted to them, and that line with its margin."""
    source = prediction.source
    fit = formulas.fitted(source)
    energy_j = formulas.drop_energy_j(source)
    sensor_m, readings_mm_s = np.array(source.readings).T
    distance_m = np.geomspace(sensor_m.min() / 1.5, sensor_m.max() * 1.5, 40)
    upper_mm_s = fit.upper_mm_s(distance_m, energy_j)
    lines = [
        Line("With the 95 % margin, as used", distance_m, upper_mm_s),
        Line("Fitted line", distance_m, fit.mean_mm_s(distance_m, energy_j)),
        Line("Readings", sensor_m, readings_mm_s, dots=True),
    ]
    x_axis = Axis("Distance from the plate (m)", distance_m[0], distance_m[-1])
    y_axis = _ppv_axis([*readings_mm_s, upper_mm_s[0]])
    return line_chart(
        "The deflectometer's readings and the fitted line", x_axis, y_axis, lines, {}, for_phone=for_phone
    )


def _limit_labels(setbacks: Sequence[Setback]) -> dict[float, str]:
    """A label for each limit in mm/s, which names every criterion that has that limit."""
    names_by_limit: dict[float, list[str]] = {}
    for setback in setbacks:
        place = "foundation"
        if setback.criterion.measure == "floor":
            place = setback.criterion.part or "floor"
        names_by_limit.setdefault(setback.limit, []).append(f"{setback.category} {place}")
    labels = {}
    for limit_mm_s, names in names_by_limit.items():
        labels[limit_mm_s] = f"{formatting.significant(limit_mm_s)}: {', '.join(names)}"
    return labels


def _ppv_axis(values_mm_s: Sequence[float]) -> Axis:
    """An axis of whole decades that holds these values with a little to spare."""
    powers = [math.log10(max(1e-3, value_mm_s)) for value_mm_s in values_mm_s]
    return Axis("ppv (mm/s)", 10.0 ** math.floor(min(powers) - 0.1), 10.0 ** math.ceil(max(powers) + 0.1))
