"""The chart of noise against distance, for the page and the reports."""

import math
from collections.abc import Sequence

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats
from calculator.assessment import formatting
from calculator.assessment.analysis.setbacks import Setback, levels_at
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings.line_chart import Axis, Line, line_chart

_MOST_ITEM_LINES = 3


def setback_chart(outcome: Outcome, setbacks: Sequence[Setback]) -> str:
    """The level with every row at one distance, and that of the loudest rows alone, against the LAeq limits."""
    furthest_m = 0.0
    limit_labels = {}
    for setback in setbacks:
        if setback.measure != "LAFmax":
            furthest_m = max(furthest_m, setback.activity_m or 0)
            limit_labels[setback.working_limit_db] = _limit_label(setback)

    unit = outcome.method.length_unit
    distance_m = np.geomspace(5, min(10_000, max(200, 1.3 * furthest_m)), 120)
    distance_in_unit = distance_m / METRES_PER_FOOT if unit == "ft" else distance_m
    levels = levels_at(outcome, distance_m)
    lines = [Line("All together", distance_in_unit, levels.total_db)]
    for row in _loudest_rows(outcome, levels.item_db[:, len(distance_m) // 2]):
        lines.append(Line(outcome.items[row].name, distance_in_unit, levels.item_db[row]))

    shown_db = [levels.total_db[0], levels.total_db[-1], *limit_labels]
    lowest_db = 10 * math.floor(min(shown_db) / 10)
    highest_db = 10 * math.floor(max(shown_db) / 10 + 1)
    x_axis = Axis(f"Distance ({unit})", distance_in_unit[0], distance_in_unit[-1])
    y_axis = Axis("LAeq (dB)", lowest_db, highest_db, logarithmic=False)
    return line_chart("Level against distance, with the limits", x_axis, y_axis, lines, limit_labels)


def _limit_label(setback: Setback) -> str:
    label = f"limit {formatting.plain(setback.limit_db)} dB"
    if setback.measure != "LAeq":
        label += f" {setback.measure}"
    return label


def _loudest_rows(outcome: Outcome, item_db: Floats) -> list[int]:
    """The rows that get lines of their own. A lone row gets none, because it is the total."""
    counted = []
    for row, item_result in enumerate(outcome.items):
        if item_result.share is not None:
            counted.append(row)
    if len(counted) <= 1:
        return []
    return sorted(counted, key=lambda row: -item_db[row])[:_MOST_ITEM_LINES]
