"""A street's houses, marked by band. Bands differ in shape and darkness, so colour alone tells nothing."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from calculator.assessment import Result
from calculator.assessment.results.street import BANDS, Street

MOST_NAMED = 12
"""With more neighbours than this, the plan marks them by band and names only a few."""

# Marks shrink, up to a point, where houses are fewer pixels apart than this.
_FULL_SIZE = 18
_LEAST_SCALE = 0.42


class Mark(NamedTuple):
    name: str
    path: str
    """SVG path data round 0, 0, which a canvas can draw too."""
    fill: str
    stroke: str


# A path, a fill and a stroke for each band's key. The further over, the darker.
_LOOKS = {
    "over_20": ("M0 -7.5l2.2 4.6l5 0.6l-3.7 3.5l1 5l-4.5 -2.5l-4.5 2.5l1 -5l-3.7 -3.5l5 -0.6z", "#000", "transparent"),
    "over_10": ("M-4 -4h8v8h-8z", "#b3261a", "#fff"),
    "over": ("M0 -5.5l5.2 9h-10.4z", "#f59a4a", "#17232f"),
    "vibration": ("M-2 -6h4v4h4v4h-4v4h-4v-4h-4v-4h4z", "#123f8c", "#fff"),
    "check": ("M0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z", "#ffe27a", "#17232f"),
    "open": ("M-4 -1.5h8v3h-8z", "#52606d", "#fff"),
    "within": ("M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z", "#fff", "#14633a"),
}
MARKS = tuple(Mark(band.name, *_LOOKS[band.key]) for band in BANDS)


class Houses:
    def __init__(self, result: Result) -> None:
        self._receivers = result.document.receivers
        self._street = Street(result)

    @cached_property
    def mark_indexes(self) -> list[int]:
        """Into `MARKS`, for each receiver."""
        return list(self._street.band_indexes.tolist())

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
