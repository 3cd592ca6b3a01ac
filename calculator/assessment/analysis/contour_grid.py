"""One activity's level all over the site, from the table's own engine."""

import numpy as np

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.acoustics.geometry import Places
from calculator.assessment.document.model import Item, Receiver
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.noise import barriers, plan_distances
from calculator.assessment.noise.item_arrays import Paths, Plant
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.result import Result

# Levels are worked out for about this many paths at a time, which keeps the arrays in the processor's cache.
_PATHS_AT_ONCE = 100_000
_ALL_ROUND = ("shed", "boxed", "enclosure")
_PROBES_M = np.geomspace(plan_distances.NEAREST_M, MAX_DISTANCE_M, 24)[None, :]


def enclosure_db(item: Item) -> float:
    """Typed screening belongs to one neighbour, unless it is an enclosure that every neighbour has."""
    kinds, reductions = (
        each if isinstance(each, tuple) else (each,) for each in (item.screening_kind, item.screening_db)
    )
    return float(min(reductions)) if all(kind in _ALL_ROUND for kind in kinds) else 0.0


def levels_at(result: Result, plant: Plant, receiver: Receiver, distance_m: Floats) -> Levels:
    """With no barrier, and any road long and straight."""
    paths = Paths([receiver], distance_m, plant.column(enclosure_db), plant.column(lambda _: 180))
    return Levels.calculate(result.method, result.document.options, plant, paths, maxima=False)


def grid_levels(result: Result, plant: Plant, receiver: Receiver, x_m: Floats, y_m: Floats) -> tuple[Floats, Floats]:
    """The total at every crossing of the grid, for a neighbour like this one, and how near the nearest machine is."""
    strengths = _strengths(result, plant, receiver)
    if not strengths:
        return _path_by_path(result, plant, receiver, x_m, y_m)
    places = Places(x_m[None, :], y_m[:, None], receiver.height_m)
    energy, nearest = np.zeros((len(y_m), len(x_m))), np.full((len(y_m), len(x_m)), np.inf)
    for row, strength in strengths.items():
        squared = geometry.squared_m(*plant.items[row].outline[0], plant.items[row].height_m, places)
        np.minimum(nearest, squared, out=nearest)
        energy += strength / np.maximum(squared, plan_distances.NEAREST_M**2, out=squared)
    nearest_m = np.sqrt(nearest)
    if rest := [item for row, item in enumerate(plant.items) if row not in strengths]:
        rest_db, rest_m = _path_by_path(result, Plant(rest), receiver, x_m, y_m)
        energy, nearest_m = energy + to_energy(rest_db), np.minimum(nearest_m, rest_m)
    return to_db(energy), nearest_m


def _strengths(result: Result, plant: Plant, receiver: Receiver) -> dict[int, float]:
    """Energy times distance squared, for each row where the engine gives the same figure at every distance.

    Such a row needs no logarithm at each point, and logarithms are most of the time taken. Asking the engine, and not
    assuming, leaves slow plant, soft ground and tables to their own formulas.
    """
    levels = levels_at(result, plant, receiver, _PROBES_M)
    if levels.machines is not None or plan_distances.counts_barriers(result.document):
        return {}
    strength = to_energy(levels.item_db) * _PROBES_M**2
    steady = np.ptp(strength, axis=1) < 1e-9 * strength[:, 0]
    found = {row: float(strength[row, 0]) for row, item in enumerate(plant.items) if steady[row] and not item.route}
    return {} if result.method.rows_interact and len(found) < len(plant.items) else found


def _path_by_path(result: Result, plant: Plant, receiver: Receiver, x_m: Floats, y_m: Floats) -> tuple[Floats, Floats]:
    plan, items = result.document.plan, plant.items
    roads = [i for i, item in enumerate(items) if item.movement == "fast" and item.route]
    enclosures_db, straight_deg = plant.column(enclosure_db), plant.column(lambda _: 180)
    totals_db, nearest_m = np.empty((2, len(y_m), len(x_m)))
    drawn_db = None
    if plan_distances.counts_barriers(result.document):
        every = Places(np.tile(x_m, len(y_m)), np.repeat(y_m, len(x_m)), receiver.height_m)
        drawn_db = np.array([barriers.barrier_db(item, every, plan)[0] for item in items]).reshape(-1, *totals_db.shape)
    step = max(1, _PATHS_AT_ONCE // (len(items) * len(x_m)))
    for rows in (slice(start, start + step) for start in range(0, len(y_m), step)):
        places = Places(x_m[None, :], y_m[rows, None], receiver.height_m)
        distance_m = np.array([geometry.nearest_m(item.outline, item.height_m, places) for item in items])
        nearest_m[rows] = distance_m.min(axis=0)
        np.maximum(plan_distances.NEAREST_M, distance_m, out=distance_m)
        angle_deg, screening_db = straight_deg, enclosures_db
        if roads:
            angle_deg = np.repeat(angle_deg, distance_m[0].size, axis=1)
            for i in roads:
                angle_deg[i] = np.clip(
                    plan_distances.road_angle_deg(items[i], places, distance_m[i]), 1e-9, 1e4
                ).ravel()
        if drawn_db is not None:
            screening_db = np.maximum(screening_db, drawn_db[:, rows].reshape(len(items), -1))
        paths = Paths([receiver], distance_m.reshape(len(items), -1), screening_db, angle_deg)
        levels = Levels.calculate(result.method, result.document.options, plant, paths, maxima=False)
        totals_db[rows] = levels.total_db.reshape(-1, len(x_m))
    return totals_db, nearest_m
