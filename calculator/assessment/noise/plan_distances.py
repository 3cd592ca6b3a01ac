"""The paths that follow from the plan, wherever both a source and a receiver are on it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Floats
from calculator.acoustics.geometry import Places, Point
from calculator.assessment import formatting
from calculator.assessment.document.model import Document, Item
from calculator.assessment.document.neighbours import Neighbours, neighbours_of
from calculator.assessment.document.plan import Plan
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.size_limits import MAX_DISTANCE_M, MAX_ITEMS, MAX_SOURCE_BARRIER_PAIRS
from calculator.assessment.noise import barriers
from calculator.assessment.noise.item_arrays import Paths, typed_grid
from calculator.assessment.noise.trial_points import ROUTE_PIECES

NEAREST_M = 0.5
# The plan has one scale, true at its point 0, 0. This far north or south of it, New Zealand's is out by 0.3 %.
_ON_MAP_M = 20_000
NO_SCALE = "The plan's image has no scale yet. On the site plan, mark a known length or remove the image."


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
    return points * sources


def counts_barriers(document: Document) -> bool:
    return 0 < _source_barrier_pairs(document) <= MAX_SOURCE_BARRIER_PAIRS


@lru_cache(maxsize=4)
def _screener(neighbours: Neighbours, plan: Plan, method_key: str) -> Callable[[Item], Floats]:
    """An edit or a suggestion changes few rows, and barriers are the slowest thing to work out for the rest."""
    _, places = neighbours.placed
    return lru_cache(maxsize=2 * MAX_ITEMS)(lambda item: barriers.barrier_db(item, places, plan, method_key))


def measured(items: Sequence[Item], typed: Paths, document: Document) -> Paths:
    """The paths, with the plan's distances, angles and screening wherever both ends are on the plan."""
    rows = [row for row, item in enumerate(items) if item.outline]
    if not rows:
        return typed
    neighbours = neighbours_of(document.receivers)
    columns, places = neighbours.placed
    if not len(columns):
        return typed
    distance_m = typed.distance_m.copy()
    angle_deg = typed.angle_deg.copy()
    placed = np.zeros(distance_m.shape, dtype=bool)
    barrier_db = np.zeros(distance_m.shape)
    barrier_for_maxima_db = np.zeros(distance_m.shape)
    screener = _screener(neighbours, document.plan, document.method) if counts_barriers(document) else None
    for row in rows:
        item = items[row]
        placed[row, columns] = True
        distance_m[row, columns] = np.maximum(1e-6, geometry.nearest_m(item.outline, item.height_m, places))
        if item.movement == "fast" and item.route:
            angle_deg[row, columns] = np.maximum(1e-9, road_angle_deg(item, places, distance_m[row, columns]))
        if screener:
            barrier_db[row, columns], barrier_for_maxima_db[row, columns] = screener(item)

    @cache
    def working_of(row: int) -> barriers.BarrierWorking:
        return barriers.BarrierWorking(items[row], places, document.plan, document.method)

    return replace(
        typed,
        distance_m=distance_m,
        angle_deg=angle_deg,
        # A typed screen may well be the drawn one, so they are not added.
        screening_db=np.maximum(typed.screening_db, barrier_db),
        maxima_screening_db=np.maximum(typed.screening_db, barrier_for_maxima_db),
        placed=placed,
        by_barrier=barrier_db > typed.screening_db + 1e-9,
        barrier_working=lambda row, receiver_index: working_of(row).words(int(columns.searchsorted(receiver_index))),
    )


def vibration_distances_m(document: Document, activity_index: int) -> Floats:
    """From each source to each receiver. They are along the ground, so heights play no part."""
    sources = document.activities[activity_index].vibration
    distance_m = typed_grid(sources, "distance_m", len(document.receivers))
    for row, source in enumerate(sources):
        if source.position:
            columns, places = neighbours_of(document.receivers).placed
            distance_m[row, columns] = geometry.nearest_m([source.position], 0, places._replace(height_m=0.0))
    return distance_m


def placing_problems(point: Point, distance_m: Floats, at: Path, document: Document) -> Iterator[Problem]:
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
        if not document.receivers[receiver_index].position:
            continue
        name = document.receiver_name(receiver_index)
        if distance_m[receiver_index] > MAX_DISTANCE_M:
            kilometres = formatting.plain(distance_m[receiver_index] / 1000, 1)
            message = f"On the plan, {name} is {kilometres} km away, past the limit of 10 km. Check their coordinates."
        else:
            message = f"On the plan, {name} is on top of this. Move one of them."
        yield Problem((*at, "distance_m", receiver_index), message)


def route_problems(item: Item, at: Path) -> Iterator[Problem]:
    if item.route and item.position:
        yield Problem((*at, "route"), "Give a position or a route, not both.")
    elif item.route and not NEAREST_M <= geometry.length_m(item.route) <= MAX_DISTANCE_M:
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
