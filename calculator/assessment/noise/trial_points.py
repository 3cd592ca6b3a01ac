"""The points of a line that are worth trying, to find where a machine on it is least screened or loudest."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Bools, Floats
from calculator.acoustics.geometry import Places, Point
from calculator.acoustics.iso9613 import Wall
from calculator.acoustics.shadow_edges import Segments, shadow_edges, shadow_ends
from calculator.assessment.noise.walls import JoinedWall

ROUTE_PIECES = 40
_EVEN_POINTS = 21
_CLOSE_ENDS_M = 15
_POSTS = 7
_FURTHER_OFF = (1.03, 1.07, 1.12, 1.2, 1.3, 1.45, 1.7, 2.1, 2.8, 4)
_BESIDE_AN_EDGE_M = 0.001


class Trials(NamedTuple):
    """Paths in flat arrays: each from a point to the place that it is tried for."""

    x_m: Floats
    y_m: Floats
    place: NDArray[np.intp]

    def ends(self, places: Places) -> Places:
        return Places(*(np.broadcast_to(coordinate, places.x_m.shape)[self.place] for coordinate in places))

    def only(self, kept: Bools | NDArray[np.intp]) -> "Trials":
        return Trials(self.x_m[kept], self.y_m[kept], self.place[kept])

    def best(self, score: Floats) -> NDArray[np.intp]:
        """For each place in turn, the path with the highest score."""
        highest = np.full(self.place.max() + 1, -np.inf)
        np.maximum.at(highest, self.place, score)
        winners = np.flatnonzero(score == highest[self.place])
        found = np.zeros(len(highest), dtype=np.intp)
        found[self.place[winners]] = winners
        return found


def from_grid(x_m: Floats, y_m: Floats) -> Trials:
    """From a row for each point and a column for each place."""
    return Trials(x_m.ravel(), y_m.ravel(), np.tile(np.arange(x_m.shape[1]), len(x_m)))


def for_every_place(points: Floats, places: Places) -> Trials:
    """The same points, an x and a y in each row, for every place."""
    shape = (len(points), len(places.x_m))
    return from_grid(np.broadcast_to(points[:, :1], shape), np.broadcast_to(points[:, 1:], shape))


def together(parts: Sequence[Trials]) -> Trials:
    x_m, y_m, place = zip(*parts, strict=True)
    return Trials(np.concatenate(x_m), np.concatenate(y_m), np.concatenate(place))


def _between_ends(walls: Sequence[JoinedWall]) -> Iterator[Wall]:
    """Rows of posts between the close ends of two walls. Where their shadows overlap, sound peaks between the two."""
    for one, other in combinations(walls, 2):
        pairs = product((one.wall.points[0], one.wall.points[-1]), (other.wall.points[0], other.wall.points[-1]))
        start, end = min(pairs, key=lambda pair: math.dist(*pair))
        if math.dist(start, end) < _CLOSE_ENDS_M:
            posts = np.linspace(start, end, _POSTS + 2)[1:-1]
            yield Wall(tuple(map(tuple, posts.tolist())), ())


def _beside_edges(segments: Segments, height_m: float, places: Places, walls: Sequence[JoinedWall]) -> list[Trials]:
    shape = (len(segments.x_m), len(places.x_m))
    found = []
    for wall in [*(joined.wall for joined in walls), *_between_ends(walls)]:
        segment, place, share = shadow_edges(segments, height_m, places, wall)
        x_m, y_m, run_x_m, run_y_m = (np.broadcast_to(part, shape)[segment, place] for part in segments)
        step = _BESIDE_AN_EDGE_M / np.hypot(run_x_m, run_y_m)
        for beside in (np.maximum(0, share - step), np.minimum(1, share + step)):
            found.append(Trials(x_m + beside * run_x_m, y_m + beside * run_y_m, place))
    return found


def across(centre: Point, length_m: float, height_m: float, places: Places, walls: Sequence[JoinedWall]) -> Trials:
    """Along a line of this length through the centre, square to each place."""
    bearing = np.arctan2(places.y_m - centre[1], places.x_m - centre[0])[None, :]
    run_x_m = -length_m * np.sin(bearing)
    run_y_m = length_m * np.cos(bearing)
    line = Segments(centre[0] - run_x_m / 2, centre[1] - run_y_m / 2, run_x_m, run_y_m)
    shares = np.linspace(0, 1, _EVEN_POINTS)[:, None]
    even = from_grid(line.x_m + shares * run_x_m, line.y_m + shares * run_y_m)
    return together([even, *_beside_edges(line, height_m, places, walls)])


def along(line: Sequence[Point], height_m: float, places: Places, walls: Sequence[JoinedWall]) -> Trials:
    """Along a drawn line: spread over it, nearest to each place on each segment, and beside every shadow's edge."""
    corners = np.array(geometry.without_repeats(line))
    runs_m = np.diff(corners, axis=0)
    segments = Segments(corners[:-1, :1], corners[:-1, 1:], runs_m[:, :1], runs_m[:, 1:])
    towards_m2 = (places.x_m - segments.x_m) * segments.run_x_m + (places.y_m - segments.y_m) * segments.run_y_m
    shares = np.clip(towards_m2 / (segments.run_x_m**2 + segments.run_y_m**2), 0, 1)
    nearest = from_grid(segments.x_m + shares * segments.run_x_m, segments.y_m + shares * segments.run_y_m)
    x_m, y_m, _ = geometry.pieces(line, height_m, places, ROUTE_PIECES)
    return together([from_grid(x_m, y_m), nearest, *_beside_edges(segments, height_m, places, walls)])


def behind(boundary: Sequence[Point], height_m: float, places: Places, walls: Sequence[JoinedWall]) -> Trials:
    """Points beyond an area's boundary, some of which fall inside it. Further from a wall, a machine is less hidden."""
    x_m, y_m, _ = geometry.pieces(boundary, height_m, places, ROUTE_PIECES)
    parts = []
    for scale in _FURTHER_OFF:
        parts.append(from_grid(places.x_m + scale * (x_m - places.x_m), places.y_m + scale * (y_m - places.y_m)))
    for joined in walls:
        for far_edge in shadow_ends(height_m, places, joined.wall):
            towards_m2 = (places.x_m - far_edge.x_m) * far_edge.run_x_m + (places.y_m - far_edge.y_m) * far_edge.run_y_m
            share = np.clip(towards_m2 / (far_edge.run_x_m**2 + far_edge.run_y_m**2), 0, 1)
            east_m = far_edge.x_m + share * far_edge.run_x_m - places.x_m
            north_m = far_edge.y_m + share * far_edge.run_y_m - places.y_m
            just_past = 1 + _BESIDE_AN_EDGE_M / np.hypot(east_m, north_m)
            trials = Trials(places.x_m + just_past * east_m, places.y_m + just_past * north_m, np.arange(len(share)))
            parts.append(trials.only(np.isfinite(trials.x_m)))
    return together(parts)
