"""One activity's level all over the site, from the table's own engine."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.acoustics.geometry import Places
from calculator.assessment.document.model import Item
from calculator.assessment.document.neighbours import shape_of
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.noise import barriers, plan_distances, zones
from calculator.assessment.noise.item_arrays import Paths, Plant, add_terms
from calculator.assessment.noise.plan_distances import NEAREST_M
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.outcomes import Outcome

# Levels are worked out for about this many paths at a time, which keeps the arrays in the processor's cache.
_PATHS_AT_ONCE = 100_000
_ALL_ROUND = ("shed", "boxed", "enclosure")
_PROBES_M = np.geomspace(NEAREST_M, MAX_DISTANCE_M, 24)[None, :]
# Of a squared distance's 52 bits, this keeps 6. No distance is then over 0.4 % from the middle of its step.
_BITS_DROPPED = 46
_FIRST_STEP = int(np.float64(NEAREST_M**2).view(np.int64)) >> _BITS_DROPPED


class Grid(NamedTuple):
    """A row for each y, and a column for each x."""

    total_db: Floats
    nearest_m: Floats
    """To the nearest machine."""


def enclosure_db(item: Item) -> float:
    """Typed screening belongs to one neighbour, unless it is an enclosure that every neighbour has."""
    if all(kind in _ALL_ROUND for kind in for_each_receiver(item.screening_kind, 1)):
        return float(min(for_each_receiver(item.screening_db, 1)))
    return 0.0


def levels_at(outcome: Outcome, plant: Plant, distance_m: Floats) -> Levels:
    """With no barrier, and any road long and straight."""
    paths = Paths([outcome.neighbour], distance_m, plant.column(enclosure_db), plant.column(lambda _: 180))
    return Levels.calculate(outcome.method, outcome.run.parts[0].options, plant, paths, maxima=False)


def grid_levels(outcome: Outcome, plant: Plant, x_m: Floats, y_m: Floats, *, screen_zone: bool = True) -> Grid:
    """The total at every crossing of the grid, for a neighbour like the outcome's. Both axes must rise.

    Without `screen_zone`, barriers do not count for the rows that follow the zone, which is far quicker.
    """
    places = Places(x_m[None, :], y_m[:, None], outcome.neighbour.height_m)
    strengths = _strengths(outcome, plant, places)
    if not strengths:
        return _path_by_path(outcome, plant, x_m, y_m, screen_zone)
    energy = np.zeros((len(y_m), len(x_m)))
    nearest_m2 = np.full((len(y_m), len(x_m)), np.inf)
    for row, strength in strengths.items():
        item = plant.items[row]
        if item.route:
            squared_m2 = geometry.nearest_m(item.route, item.height_m, places) ** 2
        else:
            squared_m2 = geometry.squared_m(*item.outline[0], item.height_m, places)
        np.minimum(nearest_m2, squared_m2, out=nearest_m2)
        np.maximum(squared_m2, NEAREST_M**2, out=squared_m2)
        at_each_place = strength if isinstance(strength, float) else strength.take(_step_of(squared_m2))
        energy += np.divide(at_each_place, squared_m2, out=squared_m2)
    nearest_m = np.sqrt(nearest_m2)
    other_items = [item for row, item in enumerate(plant.items) if row not in strengths]
    if other_items:
        others = _path_by_path(outcome, Plant(other_items, plant.zone), x_m, y_m, screen_zone)
        energy = energy + to_energy(others.total_db)
        nearest_m = np.minimum(nearest_m, others.nearest_m)
    return Grid(to_db(energy), nearest_m)


def _strengths(outcome: Outcome, plant: Plant, places: Places) -> dict[int, float | Floats]:
    """Energy times distance squared, for each row whose level turns on its distance alone.

    Logarithms are most of the time taken, and such a row needs none at each point. Where the engine gives the same
    strength at every distance, that one figure serves. Slow plant and soft ground get a figure for each step.
    """
    levels = levels_at(outcome, plant, _PROBES_M)
    if levels.machines is not None or plan_distances.counts_barriers(outcome.document):
        return {}
    strength = to_energy(levels.item_db) * _PROBES_M**2
    constant = np.ptp(strength, axis=1) < 1e-9 * strength[:, 0]
    found: dict[int, float | Floats] = {}
    varying_rows = []
    for row, item in enumerate(plant.items):
        # A drawn road's level also turns on how much of it is in view.
        if not item.outline or (item.route and item.movement == "fast"):
            continue
        if constant[row]:
            found[row] = float(strength[row, 0])
        else:
            varying_rows.append(row)
    if outcome.method.rows_interact:
        return found if len(found) == len(plant.items) else {}
    if varying_rows:
        varying = Plant([plant.items[row] for row in varying_rows], plant.zone)
        steps_m = _steps_m(varying, places)
        if steps_m.size < np.size(places.x_m) * np.size(places.y_m):
            by_step = to_energy(levels_at(outcome, varying, steps_m).item_db) * steps_m**2
            found.update(zip(varying_rows, by_step, strict=True))
    return found


def _step_of(squared_m2: Floats) -> NDArray[np.int64]:
    """A float's leading bits rise with its logarithm, so they number the steps without taking one."""
    steps = squared_m2.view(np.int64) >> _BITS_DROPPED
    steps -= _FIRST_STEP
    return steps


def _steps_m(plant: Plant, places: Places) -> Floats:
    """The distance at the middle of each step, as far as any place is from any item."""
    corners = Places(np.asarray(places.x_m)[:, [0, -1]], np.asarray(places.y_m)[[0, -1], :], places.height_m)
    furthest_m2 = NEAREST_M**2
    for item in plant.items:
        furthest_m2 = max(furthest_m2, geometry.squared_m(*item.outline[0], item.height_m, corners).max())
    step_count = _step_of(np.array([furthest_m2]))[0] + 2
    middles = ((_FIRST_STEP + np.arange(step_count, dtype=np.int64)) << _BITS_DROPPED) + (1 << (_BITS_DROPPED - 1))
    return np.asarray(np.sqrt(middles.view(np.float64)))[None, :]


def _path_by_path(outcome: Outcome, plant: Plant, x_m: Floats, y_m: Floats, screen_zone: bool) -> Grid:
    document = outcome.document
    items = plant.items
    grid = Grid(np.empty((len(y_m), len(x_m))), np.empty((len(y_m), len(x_m))))
    enclosures_db = plant.column(enclosure_db)
    barriers_db = None
    if plan_distances.counts_barriers(document):
        every_place = Places(np.tile(x_m, len(y_m)), np.repeat(y_m, len(x_m)), outcome.neighbour.height_m)
        barriers_db = np.zeros((len(items), *grid.total_db.shape))
        for row, item in enumerate(items):
            if not item.outline:
                continue
            average_db, _ = barriers.barrier_db(item, every_place, document.plan, document.method, maxima=False)
            barriers_db[row] = average_db.reshape(grid.total_db.shape)

    strip_height = max(1, _PATHS_AT_ONCE // (len(items) * len(x_m)))
    for start in range(0, len(y_m), strip_height):
        strip = slice(start, start + strip_height)
        places = Places(x_m[None, :], y_m[strip, None], outcome.neighbour.height_m)
        distance_m = _distances_m(plant, places)
        grid.nearest_m[strip] = distance_m.min(axis=0)
        screening_db = enclosures_db
        if barriers_db is not None:
            if screen_zone:
                _stand_at_loudest(outcome, plant, places, distance_m, barriers_db[:, strip])
            screening_db = np.maximum(screening_db, barriers_db[:, strip].reshape(len(items), -1))
        np.maximum(NEAREST_M, distance_m, out=distance_m)
        angle_deg = _road_angles_deg(plant, places, distance_m)
        paths = Paths([outcome.neighbour], distance_m.reshape(len(items), -1), screening_db, angle_deg)
        levels = Levels.calculate(outcome.method, outcome.run.parts[0].options, plant, paths, maxima=False)
        grid.total_db[strip] = levels.total_db.reshape(-1, len(x_m))
    return grid


def _stand_at_loudest(outcome: Outcome, plant: Plant, places: Places, distance_m: Floats, barriers_db: Floats) -> None:
    """Put into the two arrays the distances and losses of the zone's rows, standing where they are loudest."""
    rows = np.flatnonzero(plant.in_zone & ~plant.fast).tolist()
    if not (plant.zone and rows):
        return
    crew = Plant([plant.items[row] for row in rows], plant.zone)
    enclosures_db = crew.column(enclosure_db)
    options = outcome.run.parts[0].options

    def loudness(_: NDArray[np.intp], trial_m: Floats, loss_db: Floats) -> Floats:
        paths = Paths([outcome.neighbour], trial_m, np.maximum(loss_db, enclosures_db), np.full((1, 1), 180.0))
        levels_db = add_terms(crew, outcome.method.terms(crew, paths, options))
        return np.asarray(np.nansum(to_energy(levels_db), axis=0))

    x_m, y_m, height_m = (coordinate.ravel() for coordinate in np.broadcast_arrays(*places))
    links = shapely.shortest_line(shape_of(plant.zone.points, plant.zone.area), shapely.points(x_m, y_m))
    work_x_m, work_y_m = shapely.get_coordinates(links)[::2].T
    closest = zones.Nearest(Places(x_m, y_m, height_m), work_x_m, work_y_m)
    standing = zones.standing_at(plant.zone, crew.items, closest, outcome.document.plan.barriers, loudness)
    for row, item, loss_db in zip(rows, crew.items, standing.barrier_db, strict=True):
        squared_m2 = geometry.squared_m(standing.x_m, standing.y_m, item.height_m, closest.places)
        distance_m[row] = np.sqrt(squared_m2).reshape(distance_m[row].shape)
        barriers_db[row] = loss_db.reshape(distance_m[row].shape)


def _distances_m(plant: Plant, places: Places) -> Floats:
    """From each item's own nearest point, or else its zone's."""
    to_zone_m = np.zeros(0)
    if plant.zone and plant.in_zone.any():
        to_zone_m = geometry.nearest_m(plant.zone.boundary, 0, places._replace(height_m=0.0))
        if plant.zone.area:
            to_zone_m[shapely.contains_xy(shape_of(plant.zone.points, True), places.x_m, places.y_m)] = 0
    distances_m = []
    for item in plant.items:
        if item.outline:
            distances_m.append(geometry.nearest_m(item.outline, item.height_m, places))
        else:
            distances_m.append(np.sqrt(to_zone_m**2 + (item.height_m - places.height_m) ** 2))
    return np.array(distances_m)


def _road_angles_deg(plant: Plant, places: Places, distance_m: Floats) -> Floats:
    """A row for each item. With no drawn road, one column stands for every place."""
    roads = [row for row, item in enumerate(plant.items) if item.movement == "fast" and item.route]
    angle_deg = np.full((len(plant.items), distance_m[0].size if roads else 1), 180.0)
    for row in roads:
        drawn_deg = plan_distances.road_angle_deg(plant.items[row], places, distance_m[row])
        angle_deg[row] = np.clip(drawn_deg, 1e-9, 1e4).ravel()
    return angle_deg
