"""Measured velocity against frequency, with the limits, after the guide's Figure 31."""

import math
from collections.abc import Sequence

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.measurements.vibration import Component
from calculator.exchange.drawings.line_chart import Axis, Line, line_chart

Curve = tuple[str, Sequence[tuple[float, float]]]
"""A limit's name, and its mm/s at rising frequencies."""
_MOST_LABELS = 6


def ppv_chart(components: Sequence[Component], curves: Sequence[Curve], *, for_phone: bool = False) -> str:
    """A component with no frequency, or no velocity, has no place on it."""
    frequencies_hz = []
    velocities_mm_s = []
    labels = []
    for component in components:
        if component.frequency_hz and component.ppv_mm_s > 0:
            frequencies_hz.append(component.frequency_hz)
            velocities_mm_s.append(component.ppv_mm_s)
            labels.append(component.name[:1])
    if len(labels) > _MOST_LABELS:
        labels = []
    x_axis = Axis("Frequency (Hz)", min([1, *frequencies_hz]), max([100, *frequencies_hz]))
    lines = [Line("Measured", np.array(frequencies_hz), np.array(velocities_mm_s), dots=True, labels=labels)]
    level_limits: dict[float, str] = {}
    heights_mm_s = list(velocities_mm_s)
    for name, points in curves:
        limits_mm_s = [limit_mm_s for _, limit_mm_s in points]
        heights_mm_s += limits_mm_s
        if min(limits_mm_s) == max(limits_mm_s):
            height = limits_mm_s[0]
            shared = f"{level_limits[height]}; " if height in level_limits else f"{formatting.significant(height)}: "
            level_limits[height] = shared + name
        else:
            along_hz = [x_axis.low, *(frequency_hz for frequency_hz, _ in points), x_axis.high]
            lines.append(Line(name, np.array(along_hz), np.array([limits_mm_s[0], *limits_mm_s, limits_mm_s[-1]])))
    low = 10.0 ** math.floor(math.log10(min(heights_mm_s, default=1) / 1.1))
    high = 10.0 ** math.ceil(math.log10(max(heights_mm_s, default=1) * 1.3))
    title = "Peak particle velocity against frequency, with the limits"
    return line_chart(title, x_axis, Axis("ppv (mm/s)", low, high), lines, level_limits, for_phone=for_phone)
