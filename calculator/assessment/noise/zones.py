"""Where in its work zone an activity's plant stands, for each neighbour: the nearest point, or else the loudest."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from calculator.acoustics import geometry, iso9613
from calculator.acoustics.decibels import Floats, to_db
from calculator.acoustics.geometry import Places
from calculator.assessment.document.model import Item
from calculator.assessment.document.neighbours import Neighbours, shape_of
from calculator.assessment.document.plan import Barrier, Zone
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.noise import barriers, trial_points
from calculator.assessment.noise.trial_points import Trials
from calculator.assessment.noise.walls import JoinedWall, joined_walls

SHORTEST_M = 0.5
_GRID_LINES = 12
_STEPS_M = (2.0, 1.0, 0.5, 0.25, 0.12, 0.06)
_AROUND = np.array([np.cos(np.arange(6) * np.pi / 3), np.sin(np.arange(6) * np.pi / 3)])[:, :, None]
_POINTS_AROUND = 100
_PLACES_AT_ONCE = 250
_LEVELS_AT_ONCE = 200_000

Loudness = Callable[[NDArray[np.intp], Floats, Floats], Floats]
"""The rows' energy together on some paths, from each path's place, and each row's distances and barrier losses."""


class Nearest(NamedTuple):
    """For each placed neighbour."""

    places: Places
    """The point of it that is nearest the zone."""
    x_m: Floats
    y_m: Floats
    """The point of the zone that is nearest it."""

    def distance_m(self, height_m: float) -> Floats:
        return np.asarray(np.sqrt(geometry.squared_m(self.x_m, self.y_m, height_m, self.places)))

    @property
    def along_ground_m(self) -> Floats:
        return np.asarray(np.hypot(self.x_m - self.places.x_m, self.y_m - self.places.y_m))


@lru_cache(maxsize=256)
def nearest(zone: Zone, neighbours: Neighbours) -> Nearest:
    places, x_m, y_m = neighbours.links_to(zone.points, zone.area)
    return Nearest(places, x_m, y_m)


class Standing(NamedTuple):
    """Where the rows stand, for each placed neighbour. The losses have a row for each item."""

    x_m: Floats
    y_m: Floats
    barrier_db: Floats
    maxima_barrier_db: Floats
    """Less, or even negative, where one row alone would be louder somewhere else in the zone."""


def _spread_over(area: shapely.Geometry) -> Floats:
    """Points all round an area and on a grid inside it, for its far parts, which may be the least hidden."""
    west_m, south_m, east_m, north_m = area.bounds
    x_m, y_m = np.meshgrid(np.linspace(west_m, east_m, _GRID_LINES), np.linspace(south_m, north_m, _GRID_LINES))
    inside = shapely.contains_xy(area, x_m, y_m)
    around = shapely.get_coordinates(shapely.segmentize(area, area.length / _POINTS_AROUND))
    return np.concatenate([around, np.column_stack([x_m[inside], y_m[inside]])])


class _Search:
    """The paths worth trying for the neighbours that cannot see the nearest point. It depends on no level."""

    def __init__(self, zone: Zone, closest: Nearest, walls: Sequence[JoinedWall], heights_m: Sequence[float]) -> None:
        self._walls = walls
        self._heights_m = heights_m
        at_nearest = Trials(closest.x_m, closest.y_m, np.arange(len(closest.x_m)))
        self.hidden = np.flatnonzero(self._is_hidden(at_nearest, closest.places))
        """Their positions among the placed neighbours. A trial's `place` is a position in this."""
        places = Places(*(np.asarray(coordinate)[self.hidden] for coordinate in closest.places))
        parts = [Trials(closest.x_m[self.hidden], closest.y_m[self.hidden], np.arange(len(self.hidden)))]
        for start in range(0, len(self.hidden), _PLACES_AT_ONCE):
            batch = Places(*(np.asarray(coordinate)[start : start + _PLACES_AT_ONCE] for coordinate in places))
            trials = self._worth_trying(zone, batch)
            parts.append(trials._replace(place=trials.place + start))
        self.trials = trial_points.together(parts)
        self.ends = self.trials.ends(places)
        self._shadows = lru_cache(maxsize=4)(self._shadows_at)
        self._loss_db = lru_cache(maxsize=24)(self._loss_of)

    def _is_hidden(self, trials: Trials, places: Places) -> NDArray[np.bool_]:
        hidden = np.zeros(len(trials.place), dtype=bool)
        ends = trials.ends(places)
        for height_m in self._heights_m:
            for shadow in barriers.shadows(Places(trials.x_m, trials.y_m, height_m), ends, self._walls):
                hidden[shadow.hidden] = True
        return hidden

    def _worth_trying(self, zone: Zone, places: Places) -> Trials:
        parts = [trial_points.along(zone.boundary, height_m, places, self._walls) for height_m in self._heights_m]
        if zone.area:
            shape = shape_of(zone.points, True)
            parts.append(trial_points.for_every_place(_spread_over(shape), places))
            for height_m in self._heights_m:
                inner = trial_points.behind(zone.boundary, height_m, places, self._walls)
                parts.append(inner.only(shapely.contains_xy(shape, inner.x_m, inner.y_m)))
        trials = trial_points.together(parts)
        # Nothing that is further off than a point in plain view can be louder than that point.
        ends = trials.ends(places)
        away_m = np.hypot(trials.x_m - ends.x_m, trials.y_m - ends.y_m)
        in_view_m = np.full(len(places.x_m), np.inf)
        np.minimum.at(in_view_m, trials.place, np.where(self._is_hidden(trials, places), np.inf, away_m))
        trials = trials.only(away_m <= in_view_m[trials.place])
        return trial_points.together([trials, *[self._climbed(zone, trials, places, h_m) for h_m in self._heights_m]])

    def _climbed(self, zone: Zone, trials: Trials, places: Places, height_m: float) -> Trials:
        """From the loudest trial for a plain machine, in ever smaller steps towards the peak beside it."""
        shape = shape_of(zone.points, zone.area)
        best = self._loudest(trials, places, height_m)
        for step_m in _STEPS_M:
            near = trial_points.from_grid(best.x_m + step_m * _AROUND[0], best.y_m + step_m * _AROUND[1])
            links = shapely.shortest_line(shape, shapely.points(near.x_m, near.y_m))
            x_m, y_m = shapely.get_coordinates(links)[::2].T
            best = self._loudest(trial_points.together([best, Trials(x_m, y_m, near.place)]), places, height_m)
        return best

    def _loudest(self, trials: Trials, places: Places, height_m: float) -> Trials:
        sources = Places(trials.x_m, trials.y_m, height_m)
        ends = trials.ends(places)
        loss_db = barriers.best_loss_db(barriers.shadows(sources, ends, self._walls), None, len(trials.place))
        return trials.only(trials.best(-loss_db - to_db(1e-12 + geometry.squared_m(*sources, ends))))

    def _shadows_at(self, height_m: float) -> list[iso9613.Shadow]:
        return barriers.shadows(Places(self.trials.x_m, self.trials.y_m, height_m), self.ends, self._walls)

    def _loss_of(self, height_m: float, spectrum_db: tuple[float, ...] | None) -> Floats:
        return barriers.best_loss_db(self._shadows(height_m), spectrum_db, len(self.trials.place))

    def loss_db(self, item: Item, paths: slice | NDArray[np.intp]) -> Floats:
        if item.above_barriers:
            return np.zeros(len(self.trials.place))[paths]
        return self._loss_db(item.height_m, item.entry.spectrum_db if item.entry else None)[paths]

    def squared_m2(self, item: Item, paths: slice | NDArray[np.intp]) -> Floats:
        ends = Places(*(np.asarray(coordinate)[paths] for coordinate in self.ends))
        return np.maximum(
            1e-12, geometry.squared_m(self.trials.x_m[paths], self.trials.y_m[paths], item.height_m, ends)
        )


@lru_cache(maxsize=4)
def _search(zone: Zone, neighbours: Neighbours, drawn: tuple[Barrier, ...], heights_m: tuple[float, ...]) -> _Search:
    return _Search(zone, nearest(zone, neighbours), joined_walls(drawn), heights_m)


def standing(
    zone: Zone, items: Sequence[Item], neighbours: Neighbours, drawn: tuple[Barrier, ...], loudness: Loudness
) -> Standing:
    """The items stand together at the point that is loudest for each neighbour, barriers included."""
    return _standing(zone, items, nearest(zone, neighbours), drawn, loudness, partial(_search, zone, neighbours, drawn))


def standing_at(
    zone: Zone, items: Sequence[Item], closest: Nearest, drawn: tuple[Barrier, ...], loudness: Loudness
) -> Standing:
    """The same for a contour's grid, whose search is not kept, so that it does not push the neighbours' out."""
    return _standing(zone, items, closest, drawn, loudness, partial(_Search, zone, closest, joined_walls(drawn)))


def _standing(
    zone: Zone,
    items: Sequence[Item],
    closest: Nearest,
    drawn: tuple[Barrier, ...],
    loudness: Loudness,
    search_from: Callable[[tuple[float, ...]], _Search],
) -> Standing:
    no_loss_db = np.zeros((len(items), len(closest.x_m)))
    found = Standing(closest.x_m.copy(), closest.y_m.copy(), no_loss_db, no_loss_db.copy())
    if not (items and joined_walls(drawn) and geometry.is_line(zone.points)):
        return found
    search = search_from(tuple(sorted({item.height_m for item in items})))
    if not len(search.hidden):
        return found

    trials = search.trials
    energy = np.empty(len(trials.place))
    step = max(1, _LEVELS_AT_ONCE // len(items))
    for start in range(0, len(energy), step):
        paths = slice(start, start + step)
        distance_m = np.sqrt([search.squared_m2(item, paths) for item in items])
        loss_db = np.array([search.loss_db(item, paths) for item in items])
        # Where the level is the same, as it is with no finished row, the nearer point wins.
        energy[paths] = loudness(search.hidden[trials.place[paths]], distance_m, loss_db) + 1e-9 / distance_m[0]
    loudest = trials.best(energy)
    found.x_m[search.hidden] = trials.x_m[loudest]
    found.y_m[search.hidden] = trials.y_m[loudest]
    for row, item in enumerate(items):
        found.barrier_db[row, search.hidden] = search.loss_db(item, loudest)
        spreading_db = to_db(search.squared_m2(item, slice(None)))
        lost_db = spreading_db + search.loss_db(item, slice(None))
        found.maxima_barrier_db[row, search.hidden] = lost_db[trials.best(-lost_db)] - spreading_db[loudest]
    return found


def stretches(zone: Zone, shares: Sequence[int]) -> list[Zone]:
    """A line cut up, in order, into lengths that are in proportion to the shares."""
    corners_m = geometry.distances_along_m(zone.points)
    cuts_m = corners_m[-1] * np.cumsum([0, *shares]) / sum(shares)
    found = []
    for start_m, end_m in pairwise(cuts_m):
        between_m = corners_m[(corners_m > start_m) & (corners_m < end_m)]
        x_m, y_m = geometry.points_along(zone.points, np.array([start_m, *between_m, end_m]))
        found.append(Zone.model_construct(points=tuple(zip(x_m.tolist(), y_m.tolist(), strict=True))))
    return found


def zone_problems(zone: Zone, at: Path) -> Iterator[Problem]:
    if not SHORTEST_M <= geometry.span_m(zone.points) <= MAX_DISTANCE_M:
        yield Problem((*at, "points"), f"Draw a zone from {SHORTEST_M} to {MAX_DISTANCE_M:,} m from end to end.")
    elif zone.area and len(set(zone.points)) < 3:
        yield Problem((*at, "points"), "An area needs three corners or more. Add one, or make it a line.")
    elif zone.area and not shape_of(zone.points, True).is_valid:
        yield Problem((*at, "points"), "The sides of this area cross or overlap. Draw its corners in order.")
    if zone.area and zone.advances:
        yield Problem((*at, "advances"), "Only a line can advance. Draw the zone as a line, or clear this.")
