"""Distances on a flat site. A point is x and y in metres; many points are an array of x and an array of y."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from calculator.acoustics.decibels import Floats, Numbers

Point: TypeAlias = tuple[float, float]
_EQUATOR_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014
_SAME_POINT_M = 1e-9


class Places(NamedTuple):
    x_m: Floats
    y_m: Floats
    height_m: Numbers


class _Offsets(NamedTuple):
    """Where places lie against a line's segments: a row for each segment, a column for each place."""

    along_m: Floats
    aside_squared_m2: Floats
    """The square of the slant distance from the segment's line, extended both ways."""
    segment_m: Floats


def length_m(line: Sequence[Point]) -> float:
    return sum(math.dist(start, end) for start, end in pairwise(line))


def span_m(points: Sequence[Point]) -> float:
    """The distance between the two that are farthest apart."""
    return max((math.dist(one, other) for one, other in combinations(points, 2)), default=0.0)


def area_m2(corners: Sequence[Point]) -> float:
    """By the shoelace formula, which holds for a shape whose sides do not cross."""
    origin_x, origin_y = corners[0]
    twice_m2 = 0.0
    for (x, y), (next_x, next_y) in pairwise(corners):
        twice_m2 += (x - origin_x) * (next_y - origin_y) - (next_x - origin_x) * (y - origin_y)
    return abs(twice_m2) / 2


def is_line(line: Sequence[Point]) -> bool:
    """Whether the points are not all in one place."""
    return any(math.dist(start, end) > _SAME_POINT_M for start, end in pairwise(line))


def without_repeats(line: Sequence[Point]) -> list[Point]:
    """The line without any point that is in the same place as the one before."""
    kept = [line[0]]
    for point in line[1:]:
        if math.dist(kept[-1], point) > _SAME_POINT_M:
            kept.append(point)
    return kept


def _offsets(line: Sequence[Point], height_m: float, places: Places) -> _Offsets:
    segments = []
    for start, end in pairwise(line):
        if math.dist(start, end) > _SAME_POINT_M:
            segments.append((*start, *end))
    one_axis_for_each_of_the_places = (1,) * places.x_m.ndim
    start_x, start_y, end_x, end_y = np.array(segments).T.reshape(4, -1, *one_axis_for_each_of_the_places)
    segment_m = np.hypot(end_x - start_x, end_y - start_y)
    east = (end_x - start_x) / segment_m
    north = (end_y - start_y) / segment_m
    x_m = places.x_m - start_x
    y_m = places.y_m - start_y
    along_m = x_m * east + y_m * north
    aside_squared_m2 = (x_m * north - y_m * east) ** 2 + (places.height_m - height_m) ** 2
    return _Offsets(along_m, aside_squared_m2, segment_m)


def squared_m(x_m: Numbers, y_m: Numbers, height_m: Numbers, places: Places) -> Floats:
    """The square of the slant distance from a point to each place."""
    return np.asarray(((places.x_m - x_m) ** 2 + (places.height_m - height_m) ** 2) + (places.y_m - y_m) ** 2)


def nearest_m(line: Sequence[Point], height_m: float, places: Places) -> Floats:
    """From each place to the nearest part of a line, or to a single point."""
    if not is_line(line):
        return np.asarray(np.sqrt(squared_m(*line[0], height_m, places)))
    along_m, aside_squared_m2, segment_m = _offsets(line, height_m, places)
    past_the_end_m = along_m - np.clip(along_m, 0, segment_m)
    return np.asarray(np.sqrt((aside_squared_m2 + past_the_end_m**2).min(axis=0)))


def road_angle_per_m(line: Sequence[Point], height_m: float, places: Places) -> Floats:
    """The sum, over the segments, of the angle that each fills, in radians, over the distance to its line.

    A long straight road at distance d gives π / d. Seen end on, a segment gives 1 / r1 − 1 / r2.
    """
    if not is_line(line):
        return np.zeros(1)
    along_m, aside_squared_m2, segment_m = _offsets(line, height_m, places)
    aside_m = np.maximum(np.sqrt(aside_squared_m2), 1e-9)
    angle = np.arctan2(aside_m * segment_m, aside_squared_m2 + along_m * (along_m - segment_m))
    return np.asarray((angle / aside_m).sum(axis=0))


def distances_along_m(line: Sequence[Point]) -> Floats:
    """From a line's start to each of its points."""
    return np.cumsum([0, *(math.dist(start, end) for start, end in pairwise(line))], dtype=float)


def points_along(line: Sequence[Point], along_m: Floats) -> tuple[Floats, Floats]:
    """The x and y of the points that lie these distances from a line's start."""
    reached_m = distances_along_m(line)
    corners_x, corners_y = zip(*line, strict=True)
    x_m = np.asarray(np.interp(along_m, reached_m, corners_x))
    y_m = np.asarray(np.interp(along_m, reached_m, corners_y))
    return x_m, y_m


def pieces(line: Sequence[Point], height_m: float, places: Places, count: int) -> tuple[Floats, Floats, Floats]:
    """The x and y of each piece's middle, and its length: a row for each piece, a column for each place.

    Half of the cuts are evenly spaced. The rest are at equal angles about the place's nearest point, because a few
    metres there can matter more than all the rest of a long road.
    """
    along_m, aside_squared_m2, segment_m = _offsets(line, height_m, places)
    total_m = segment_m.sum()
    foot_m = np.clip(along_m, 0, segment_m)
    squares_m2 = aside_squared_m2 + (along_m - foot_m) ** 2
    nearest = (squares_m2.argmin(axis=0), np.arange(len(places.x_m)))
    nearest_along_m = (np.cumsum(segment_m, axis=0) - segment_m + foot_m)[nearest]
    away_m = np.sqrt(np.maximum(1, squares_m2[nearest]))

    half = count // 2
    first_angle = np.arctan(-nearest_along_m / away_m)
    last_angle = np.arctan((total_m - nearest_along_m) / away_m)
    angles = first_angle + (last_angle - first_angle) * (np.arange(half)[:, None] + 0.5) / half
    cuts_m = np.empty((len(nearest_along_m), count + 1))
    cuts_m[:, :half] = (nearest_along_m + away_m * np.tan(angles)).T
    cuts_m[:, half:] = np.linspace(0, total_m, count + 1 - half)
    cuts_m.sort()
    cuts_m = np.ascontiguousarray(cuts_m.T)

    x_m, y_m = points_along(line, (cuts_m[1:] + cuts_m[:-1]) / 2)
    return x_m, y_m, np.diff(cuts_m, axis=0)


def degrees_per_m(latitude_deg: float) -> Point:
    """Of longitude and of latitude, on the ground (WGS 84). A web map's own metres are longer by 1 / cos(latitude)."""
    latitude = math.radians(latitude_deg)
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    across_m = _EQUATOR_M / math.sqrt(flattening)
    along_m = across_m * (1 - _ECCENTRICITY_SQUARED) / flattening
    return math.degrees(1 / (across_m * math.cos(latitude))), math.degrees(1 / along_m)
