"""A street's houses, marked by band. Bands differ in shape and darkness, so colour alone tells nothing."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from calculator.assessment import Result
from calculator.assessment.results.street import BANDS, Street

MOST_NAMED = 12
"""With more neighbours than this, the plan marks them by band and names only a few."""

# A mark is about this many pixels across at full size. It shrinks, to a point, where houses are closer than that.
_FULL_SIZE = 13
_LEAST_SCALE = 0.42


class Mark(NamedTuple):
    name: str
    path: str
    """SVG path data round 0, 0, which a canvas can draw too."""
    fill: str
    stroke: str


_DISC = "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z"
_LOOKS_BY_TONE = {
    "within": (_DISC, "#fff", "#14633a"),
    "check": ("M-5 -4h10l-5 9z", "#fff", "#17232f"),
    "open": ("M-4 -1.3h8v2.6h-8z", "#52606d", "#fff"),
}
# From the furthest over to the least.
_LOOKS_WHEN_OVER = (
    ("M0 -7.5l2.2 4.6l5 0.6l-3.7 3.5l1 5l-4.5 -2.5l-4.5 2.5l1 -5l-3.7 -3.5l5 -0.6z", "#000", "#fff"),
    ("M0 -6l6 6l-6 6l-6 -6z", "#5a1070", "#fff"),
    ("M-4 -4h8v8h-8z", "#c42d1c", "#fff"),
    ("M0 -5.5l5.2 9h-10.4z", "#f59a4a", "#17232f"),
    (_DISC, "#ffd98a", "#17232f"),
)
_VIBRATION = Mark("Vibration over", "M-2 -6h4v4h4v4h-4v4h-4v-4h-4v-4h4z", "#123f8c", "#fff")


def _marks() -> tuple[Mark, ...]:
    over_looks = iter(_LOOKS_WHEN_OVER)
    marks = []
    for band in BANDS:
        look = next(over_looks) if band.tone == "over" else _LOOKS_BY_TONE[band.tone]
        marks.append(Mark(band.name, *look))
    return (*marks, _VIBRATION)


MARKS = _marks()


class Houses:
    def __init__(self, result: Result) -> None:
        self._receivers = result.document.receivers
        self._street = Street(result)

    @cached_property
    def mark_indexes(self) -> list[int]:
        """Into `MARKS`, for each receiver. A house where only vibration is over must not look clear."""
        band_indexes = np.asarray(self._street.band_indexes)
        noise_over = np.array([band.tone == "over" for band in BANDS])[band_indexes]
        only_vibration = np.asarray(self._street.vibration_over, dtype=bool) & ~noise_over
        return list(np.where(only_vibration, len(MARKS) - 1, band_indexes).tolist())

    @property
    def legend(self) -> list[tuple[Mark, int]]:
        """Each mark that is on the plan, and how many houses have it."""
        counts = [0] * len(MARKS)
        for receiver, mark_index in zip(self._receivers, self.mark_indexes, strict=True):
            if receiver.position or receiver.outline:
                counts[mark_index] += 1
        return [(mark, count) for mark, count in zip(MARKS, counts, strict=True) if count]

    def worst(self, count: int) -> list[int]:
        """The indexes of the worst of those that are on the plan."""
        indexes: list[int] = []
        for receiver_index in self._street.worst_first:
            if self._receivers[receiver_index].point:
                indexes.append(int(receiver_index))
            if len(indexes) == count:
                break
        return indexes


def spacing_m(points_m: list[tuple[float, float]]) -> float:
    """The usual distance from a house to the next."""
    points = shapely.points(list(set(points_m))) if points_m else []
    if len(points) < 2:
        return 1000.0
    _, distances_m = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    return float(np.median(distances_m))


def mark_scale(spacing_pixels: float) -> float:
    """static/worksheet/plan_houses.js does the same."""
    return float(np.clip(spacing_pixels / _FULL_SIZE, _LEAST_SCALE, 1))
