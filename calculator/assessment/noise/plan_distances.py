"""The paths that follow from the plan, wherever both a source and a receiver are on it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Floats
from calculator.acoustics.geometry import Places, Point
from calculator.assessment import formatting
from calculator.assessment.document.model import Document, Item
from calculator.assessment.document.neighbours import Neighbours, neighbours_of
from calculator.assessment.document.plan import Plan, Zone
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.size_limits import MAX_DISTANCE_M, MAX_ITEMS, MAX_SOURCE_BARRIER_PAIRS
from calculator.assessment.noise import barriers, zones
from calculator.assessment.noise.item_arrays import Paths, Plant, typed_grid
from calculator.assessment.noise.trial_points import ROUTE_PIECES

NEAREST_M = 0.5
# The plan has one scale, true at its point 0, 0. This far north or south of it, New Zealand's is out by 0.3 %.
_ON_MAP_M = 20_000
NO_SCALE = "The plan's image has no scale yet. On the site plan, mark a known length or remove the image."

EnergyOf = Callable[[Plant, Paths], Floats]
"""The sound energy of some plant on each of its paths' columns."""


def road_angle_deg(item: Item, places: Places, nearest_m: Floats) -> Floats:
    """The angle of a straight road at the nearest distance that would be as loud as the drawn one."""
    return np.asarray(np.degrees(geometry.road_angle_per_m(item.outline, item.height_m, places) * nearest_m))


def _source_barrier_pairs(document: Document) -> int:
    points = sum(len(barrier.points or ()) for barrier in document.plan.barriers)
    if not points:
        return 0
    sources = 0
    for activity in document.activities:
        sources += sum(map(barriers.source_count, activity.items))
        sources += ROUTE_PIECES * len({item.height_m for item in activity.items if activity.follows_zone(item)})
    return points * sources


def counts_barriers(document: Document) -> bool:
    return 0 < _source_barrier_pairs(document) <= MAX_SOURCE_BARRIER_PAIRS


@lru_cache(maxsize=4)
def _screener(neighbours: Neighbours, plan: Plan, method_key: str) -> Callable[[Item], Floats]:
    """An edit or a suggestion changes few rows, and barriers are the slowest thing to work out for the rest."""

    @lru_cache(maxsize=2 * MAX_ITEMS)
    def barrier_db(item: Item) -> Floats:
        return barriers.barrier_db(item, neighbours.facing(item.outline), plan, method_key)

    return barrier_db


class _Measuring:
    """Fills in the plan's figures for the receivers that are on it."""

    def __init__(self, plant: Plant, typed: Paths, document: Document) -> None:
        self._items = plant.items
        self._whole_zone = plant.zone
        self._typed = typed
        self._document = document
        self._neighbours = neighbours_of(document.receivers)
        self._columns, _ = self._neighbours.placed
        self._counts_barriers = counts_barriers(document)
        self._distance_m = typed.distance_m.copy()
        self._angle_deg = typed.angle_deg.copy()
        self._placed = np.zeros(typed.distance_m.shape, dtype=bool)
        self._moved = np.zeros(typed.distance_m.shape, dtype=bool)
        self._barrier_db = np.zeros(typed.distance_m.shape)
        self._for_maxima_db = np.zeros(typed.distance_m.shape)
        self._in_zone: dict[int, tuple[Places, Places]] = {}

    def _place(self, row: int, distance_m: Floats) -> None:
        self._placed[row, self._columns] = True
        self._distance_m[row, self._columns] = np.maximum(1e-6, distance_m)

    def with_own_place(self, row: int) -> None:
        item = self._items[row]
        columns = self._columns
        places = self._neighbours.facing(item.outline)
        self._place(row, geometry.nearest_m(item.outline, item.height_m, places))
        if item.movement == "fast" and item.route:
            self._angle_deg[row, columns] = np.maximum(
                1e-9, road_angle_deg(item, places, self._distance_m[row, columns])
            )
        if self._counts_barriers:
            screener = _screener(self._neighbours, self._document.plan, self._document.method)
            self._barrier_db[row, columns], self._for_maxima_db[row, columns] = screener(item)

    def in_zone(self, rows: Sequence[int], zone: Zone, energy_of: EnergyOf) -> None:
        nearest = zones.nearest(zone, self._neighbours)
        nearest_m = cache(nearest.distance_m)
        for row in rows:
            self._place(row, nearest_m(self._items[row].height_m))
        rows = [row for row in rows if self._items[row].movement != "fast"]
        if not (rows and self._counts_barriers):
            return

        def loudness(place: NDArray[np.intp], distance_m: Floats, loss_db: Floats) -> Floats:
            receiver_indexes = self._columns[place]
            screening_db = np.maximum(loss_db, self._typed.screening_db[np.ix_(np.array(rows), receiver_indexes)])
            angle_deg = np.full((1, 1), 180.0)
            paths = Paths(self._typed.receivers, distance_m, screening_db, angle_deg, receiver_indexes=receiver_indexes)
            return energy_of(plant, paths)

        items = [self._items[row] for row in rows]
        plant = Plant(items, self._whole_zone)
        standing = zones.standing(zone, items, self._neighbours, self._document.plan.barriers, loudness)
        cells = np.ix_(np.array(rows), self._columns)
        self._barrier_db[cells] = standing.barrier_db
        self._for_maxima_db[cells] = standing.maxima_barrier_db
        self._moved[cells] = (standing.x_m != nearest.x_m) | (standing.y_m != nearest.y_m)
        for row, item in zip(rows, items, strict=True):
            sources = Places(standing.x_m, standing.y_m, item.height_m)
            self._place(row, np.sqrt(geometry.squared_m(*sources, nearest.places)))
            self._in_zone[row] = (nearest.places, sources)

    def paths(self) -> Paths:
        @cache
        def working_of(row: int) -> barriers.BarrierWorking:
            item = self._items[row]
            places, sources = self._in_zone.get(row) or (self._neighbours.facing(item.outline), None)
            return barriers.BarrierWorking(item, places, self._document.plan, self._document.method, sources)

        def words(row: int, receiver_index: int) -> str:
            return working_of(row).words(int(self._columns.searchsorted(receiver_index)))

        # A typed screen may well be the drawn one, so they are not added.
        typed_db = self._typed.screening_db
        for_maxima_db = np.where(typed_db > 0, np.maximum(typed_db, self._for_maxima_db), self._for_maxima_db)
        return replace(
            self._typed,
            distance_m=self._distance_m,
            angle_deg=self._angle_deg,
            screening_db=np.maximum(typed_db, self._barrier_db),
            maxima_screening_db=for_maxima_db,
            placed=self._placed,
            by_barrier=self._moved | (self._barrier_db > typed_db + 1e-9),
            barrier_working=words,
        )


def measured(plant: Plant, zone: Zone | None, typed: Paths, document: Document, energy_of: EnergyOf) -> Paths:
    """The paths, with the plan's distances, angles and screening wherever both ends are on the plan."""
    own_rows = [row for row, item in enumerate(plant.items) if item.outline]
    zone_rows = np.flatnonzero(plant.in_zone).tolist()
    if not (own_rows or zone_rows) or not len(neighbours_of(document.receivers).placed[0]):
        return typed
    measuring = _Measuring(plant, typed, document)
    for row in own_rows:
        measuring.with_own_place(row)
    if zone and zone_rows:
        measuring.in_zone(zone_rows, zone, energy_of)
    return measuring.paths()


def vibration_distances_m(document: Document, activity_index: int) -> Floats:
    """From each source to each receiver. They are along the ground, so heights play no part."""
    activity = document.activities[activity_index]
    distance_m = typed_grid(activity.vibration, "distance_m", len(document.receivers))
    for row, source in enumerate(activity.vibration):
        neighbours = neighbours_of(document.receivers)
        columns, _ = neighbours.placed
        if source.position:
            places = neighbours.facing((source.position,))
            distance_m[row, columns] = geometry.nearest_m([source.position], 0, places._replace(height_m=0.0))
        elif activity.zone and len(columns):
            distance_m[row, columns] = zones.nearest(activity.zone, neighbours).along_ground_m
    return distance_m


def placing_problems(
    point: Point, distance_m: Floats, at: Path, document: Document, in_zone: bool
) -> Iterator[Problem]:
    """For a row that is on the plan, with its distance to each receiver."""
    if document.plan.unscaled:
        yield Problem((*at, "position"), NO_SCALE)
    if document.plan.on_map and math.hypot(*point) > _ON_MAP_M:
        message = (
            f"This is over {_ON_MAP_M // 1000} km from the plan's point 0, 0, where distances would be wrong. "
            "Under Background, give a latitude and longitude on the site, then place it again."
        )
        yield Problem((*at, "position"), message)
    out_of_range = (distance_m < NEAREST_M) | (distance_m > MAX_DISTANCE_M)
    for receiver_index in np.flatnonzero(out_of_range).tolist():
        if not document.receivers[receiver_index].point:
            continue
        name = document.receiver_name(receiver_index)
        if distance_m[receiver_index] > MAX_DISTANCE_M:
            kilometres = formatting.plain(distance_m[receiver_index] / 1000, 1)
            message = f"On the plan, {name} is {kilometres} km away, past the limit of 10 km. Check their coordinates."
        elif in_zone:
            message = f"On the plan, {name} is in the work zone. Redraw the zone, or remove that neighbour."
        else:
            message = f"On the plan, {name} is on top of this. Move one of them."
        yield Problem((*at, "distance_m", receiver_index), message)


def route_problems(item: Item, at: Path) -> Iterator[Problem]:
    if item.route and item.position:
        yield Problem((*at, "route"), "Give a position or a route, not both.")
    # Rounded, so that a line of just the least length is accepted whichever way it points.
    elif item.route and not NEAREST_M <= round(geometry.length_m(item.route), 6) <= MAX_DISTANCE_M:
        yield Problem((*at, "route"), f"Draw a line from {NEAREST_M} to {MAX_DISTANCE_M:,} m long, or place one point.")


def barrier_problems(document: Document) -> Iterator[Problem]:
    pairs = _source_barrier_pairs(document)
    if pairs > MAX_SOURCE_BARRIER_PAIRS:
        message = (
            f"The barriers are not counted. Placed machines times the points of barriers come to {pairs:,}, past "
            f"the limit of {MAX_SOURCE_BARRIER_PAIRS:,}; a route counts as {ROUTE_PIECES} machines. Draw the "
            "barriers with fewer points, or split the assessment in two."
        )
        yield Problem(("plan", "barriers"), message)
    for barrier_index, barrier in enumerate(document.plan.barriers):
        at = ("plan", "barriers", barrier_index)
        if barrier.points is None:
            yield Problem((*at, "points"), "Draw it, with two points or more.", missing=True)
        elif not geometry.is_line(barrier.points):
            yield Problem((*at, "points"), "Its ends are in one place. Move one of them.")
        if barrier.height_m is None:
            yield Problem((*at, "height_m"), "Enter its height.", missing=True)
