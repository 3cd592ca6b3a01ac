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
from calculator.assessment.document.model import Document, Item, Receiver
from calculator.assessment.document.plan import Plan
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.size_limits import MAX_DISTANCE_M, MAX_ITEMS, MAX_SOURCE_BARRIER_PAIRS
from calculator.assessment.noise import barriers
from calculator.assessment.noise.item_arrays import Paths, typed_grid

NEAREST_M = 0.5
# The plan has one scale, true at its point 0, 0. This far north or south of it, New Zealand's is out by 0.3 %.
_ON_MAP_M = 20_000
NO_SCALE = "The plan's image has no scale yet. On the site plan, mark a known length or remove the image."


def _placed(receivers: Sequence[Receiver]) -> tuple[list[int], Places]:
    columns = [r for r, each in enumerate(receivers) if each.position]
    table = np.array([(*each.position, each.height_m) for each in receivers if each.position]).reshape(-1, 3)
    return columns, Places(*table.T)


def road_angle_deg(item: Item, places: Places, nearest_m: Floats) -> Floats:
    """The angle of a straight road at the nearest distance that would be as loud as the drawn one."""
    return np.asarray(np.degrees(geometry.road_angle_per_m(item.outline, item.height_m, places) * nearest_m))


def _source_barrier_pairs(document: Document) -> int:
    points = sum(len(each.points or ()) for each in document.plan.barriers)
    return points and points * sum(barriers.source_count(item) for a in document.activities for item in a.items)


def counts_barriers(document: Document) -> bool:
    return 0 < _source_barrier_pairs(document) <= MAX_SOURCE_BARRIER_PAIRS


@lru_cache(maxsize=4)
def _screener(receivers: tuple[Receiver, ...], plan: Plan) -> Callable[[Item], Floats]:
    """An edit or a suggestion changes few rows, and barriers are the slowest thing to work out for the rest."""
    _, places = _placed(receivers)
    return lru_cache(maxsize=2 * MAX_ITEMS)(lambda item: barriers.barrier_db(item, places, plan))


def measured(items: Sequence[Item], typed: Paths, document: Document) -> Paths:
    rows = [i for i, item in enumerate(items) if item.outline]
    if not rows or not any(each.position for each in document.receivers):
        return typed
    (columns, places), plan = _placed(document.receivers), document.plan
    distance_m, angle_deg = typed.distance_m.copy(), typed.angle_deg.copy()
    placed, drawn_db = np.zeros(distance_m.shape, dtype=bool), np.zeros((2, *distance_m.shape))
    screened = _screener(document.receivers, plan) if counts_barriers(document) else None
    for i in rows:
        item, placed[i, columns] = items[i], True
        distance_m[i, columns] = np.maximum(1e-6, geometry.nearest_m(item.outline, item.height_m, places))
        if item.movement == "fast" and item.route:
            angle_deg[i, columns] = np.maximum(1e-9, road_angle_deg(item, places, distance_m[i, columns]))
        if screened:
            drawn_db[:, i][:, columns] = screened(item)
    working = cache(lambda row: barriers.working(items[row], places, plan))
    # A typed screen may well be the drawn one, so they are not added.
    screening_db, of_maxima_db = np.maximum(typed.screening_db, drawn_db)
    return replace(
        typed,
        distance_m=distance_m,
        angle_deg=angle_deg,
        screening_db=screening_db,
        maxima_screening_db=of_maxima_db,
        placed=placed,
        by_barrier=drawn_db[0] > typed.screening_db,
        barrier_working=lambda row, receiver: working(row)(columns.index(receiver)),
    )


def vibration_distances_m(document: Document, activity: int) -> Floats:
    """Along the ground, so heights play no part."""
    sources = document.activities[activity].vibration
    distance_m = typed_grid(sources, "distance_m", len(document.receivers))
    for v, source in enumerate(sources):
        if source.position:
            columns, places = _placed(document.receivers)
            distance_m[v, columns] = geometry.nearest_m([source.position], 0, places._replace(height_m=0.0))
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
    for r in np.flatnonzero((distance_m < NEAREST_M) | (distance_m > MAX_DISTANCE_M)).tolist():
        if document.receivers[r].position:
            name, far = document.receiver_name(r), f"{formatting.plain(distance_m[r] / 1000, 1)} km"
            message = f"On the plan, {name} is on top of this. Move one of them."
            if distance_m[r] > MAX_DISTANCE_M:
                message = f"On the plan, {name} is {far} away, past the limit of 10 km. Check their coordinates."
            yield Problem((*at, "distance_m", r), message)


def route_problems(item: Item, at: Path) -> Iterator[Problem]:
    if item.route and item.position:
        yield Problem((*at, "route"), "Give a position or a route, not both.")
    elif item.route and not NEAREST_M <= geometry.length_m(item.route) <= MAX_DISTANCE_M:
        yield Problem((*at, "route"), f"Draw a line from {NEAREST_M} to {MAX_DISTANCE_M:,} m long, or place one point.")


def barrier_problems(document: Document) -> Iterator[Problem]:
    if (pairs := _source_barrier_pairs(document)) > MAX_SOURCE_BARRIER_PAIRS:
        message = (
            f"The barriers are not counted. Placed machines times the points of barriers come to {pairs:,}, past "
            f"the limit of {MAX_SOURCE_BARRIER_PAIRS:,}; a route counts as {barriers.ROUTE_PIECES} machines. Draw the "
            "barriers with fewer points, or split the assessment in two."
        )
        yield Problem(("plan", "barriers"), message)
    for b, barrier in enumerate(document.plan.barriers):
        if barrier.points is None:
            yield Problem(("plan", "barriers", b, "points"), "Draw it, with two points or more.", missing=True)
        elif not geometry.is_line(barrier.points):
            yield Problem(("plan", "barriers", b, "points"), "Its ends are in one place. Move one of them.")
        if barrier.height_m is None:
            yield Problem(("plan", "barriers", b, "height_m"), "Enter its height.", missing=True)
