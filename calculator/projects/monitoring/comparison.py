"""Predicted against measured: the mean difference, and the places of a plot's marks."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from calculator.projects.monitoring_models import Reading

# The plot's square, in the units of its drawing.
_LEFT, _BOTTOM, _SIDE = 50, 290, 280


class Pair(NamedTuple):
    reading: Reading
    predicted_db: float
    measured_db: float


class Mean(NamedTuple):
    name: str
    readings: int
    difference_db: float
    """Measured less predicted."""


def pairs_of(readings: Iterable[Reading]) -> list[Pair]:
    """Attended surveys that are beyond doubt. Nobody heard what made a log's loudest quarter-hour."""
    pairs = []
    for reading in readings:
        in_doubt = reading.withdrawn or reading.flags or reading.details.get("is_upper_bound")
        if reading.kind != Reading.Kind.SURVEY or in_doubt:
            continue
        if reading.predicted_db is not None and reading.laeq_db is not None:
            pairs.append(Pair(reading, reading.predicted_db, reading.laeq_db))
    return pairs


def means(pairs: Sequence[Pair]) -> list[Mean]:
    """For each Schedule, after one for them all if they are of more than one."""
    differences_db = defaultdict(list)
    for pair in pairs:
        differences_db[str(pair.reading.schedule or "No Schedule named")].append(pair.measured_db - pair.predicted_db)
    found = [Mean(name, len(own_db), fmean(own_db)) for name, own_db in differences_db.items()]
    if len(found) > 1:
        found.insert(0, Mean("Whole project", len(pairs), fmean(p.measured_db - p.predicted_db for p in pairs)))
    return found


def plot(pairs: Sequence[Pair]) -> dict[str, Any]:
    """Both axes have one scale, so the diagonal is where the prediction was right."""
    levels_db = [pair.predicted_db for pair in pairs] + [pair.measured_db for pair in pairs]
    low_db = math.floor((min(levels_db) - 2) / 10) * 10
    high_db = math.ceil((max(levels_db) + 2) / 10) * 10

    def along(level_db: float) -> int:
        return round((level_db - low_db) / (high_db - low_db) * _SIDE)

    ticks = []
    for level_db in range(low_db, high_db + 1, 5 if high_db - low_db <= 30 else 10):
        ticks.append({"db": level_db, "x": _LEFT + along(level_db), "y": _BOTTOM - along(level_db)})
    marks = []
    for pair in pairs:
        marks.append({"pair": pair, "x": _LEFT + along(pair.predicted_db), "y": _BOTTOM - along(pair.measured_db)})
    return {"ticks": ticks, "marks": marks}
