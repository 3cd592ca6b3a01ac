"""Which correction to the engine explains a figure that differs from the one that version 1.0.0 froze."""

import math
from collections.abc import Iterator, Mapping
from enum import Enum
from itertools import combinations
from typing import Any

from calculator.assessment import Document, Result
from calculator.assessment.document.model import Item
from calculator.assessment.results.verdict import Status

CORRECTED_SOFTWARE = "WorksNoise 1.0.0"
TOLERANCE = 0.005
_JOINED_WITHIN_M = 0.5

Data = Mapping[str, Any]


class Correction(Enum):
    """Each is a name, and what is now done."""

    LAFMAX_BOUND = (
        "LAFmax bound",
        "The loudest instant is at least the average, and at least any one machine at its nearest.",
    )
    BARRIER_JOINS = ("Barrier joins", "Barriers that meet are one barrier, so no sound leaks through the joint.")
    BARRIER_BENDS = ("Bent barrier", "Sound that goes round one of its ends must clear its bends too.")
    SLOW_POINT = (
        "Slow machine behind a barrier",
        "One that is placed as a point takes the least screening along its site length.",
    )
    UNDRAWN_ROAD = ("Passing traffic behind a barrier", "It gets no credit from a barrier unless its road is drawn.")
    STATIONARY_LINE = ("Stationary machine drawn as a line", "It stands at the line’s loudest point.")
    SHADOW_EDGES = (
        "Route behind a barrier",
        "It is also tried at the edges of the barrier’s shadow, where it is least hidden.",
    )
    TRAVERSE_LENGTH = (
        "Traverse length",
        "It is the distance between the two farthest points, so lanes side by side do not add up.",
    )
    FTA_SCREENING = ("FTA general assessment", "It takes no screening.")
    FTA_PASSES = ("FTA passing traffic", "In the general assessment, one vehicle’s passes are one source.")
    AVERAGING_PERIOD = (
        "BS 5228 averaging period",
        "Hours worked are never averaged over longer than the period that they fall in.",
    )
    HONG_KONG_HOLIDAYS = ("Hong Kong holidays", "A day that is no general holiday is no longer taken as one.")
    HONG_KONG_PERMIT = (
        "Hong Kong permit",
        "Percussive piling, a level from outside Table 3 and exact arithmetic give no permit verdict.",
    )
    BLASTING = ("Blasting on the ground", "It is judged by the higher of the ground outside and the floor inside.")
    DOUBTS = ("Doubts", "An entry that often does not describe the real job is questioned, if it decides the verdict.")

    def __init__(self, title: str, rule: str) -> None:
        self.title = title
        self.rule = rule


def differ(frozen: float | None, fresh: float | None) -> bool:
    if frozen is None or fresh is None:
        return frozen != fresh
    return abs(frozen - fresh) >= TOLERANCE


def of_row(document: Document, item: Item, frozen: Data, fresh: Data) -> set[Correction]:
    """For one row at one neighbour, from the terms of its working that moved."""
    frozen_db = {step["key"]: step["db"] for step in frozen["steps"]}
    fresh_db = {step["key"]: step["db"] for step in fresh["steps"]}
    moved = {key for key in frozen_db | fresh_db if differ(frozen_db.get(key, 0), fresh_db.get(key, 0))}

    found = set()
    if "slow" in moved and item.route:
        found.add(Correction.TRAVERSE_LENGTH)
    if "duration" in moved and document.method == "bs5228":
        found.add(Correction.AVERAGING_PERIOD)
    counted_otherwise = differ(frozen["machines_counted"], fresh["machines_counted"])
    if counted_otherwise and document.method == "fta" and item.movement == "fast" and not moved:
        found.add(Correction.FTA_PASSES)
    if "screening" in moved or differ(frozen["lafmax"], fresh["lafmax"]):
        found.update(_of_screening(document, item))
    return found


def _of_screening(document: Document, item: Item) -> Iterator[Correction]:
    if document.method == "fta" and document.options.fta_assessment == "general":
        yield Correction.FTA_SCREENING
        return
    if not (document.plan.barriers and item.outline):
        return
    if item.movement == "fast" and not item.route:
        yield Correction.UNDRAWN_ROAD
        return
    if item.movement == "slow" and not item.route:
        yield Correction.SLOW_POINT
    if item.movement == "stationary" and item.route:
        yield Correction.STATIONARY_LINE
    if item.movement != "stationary" and item.route:
        yield Correction.SHADOW_EDGES
    if any(len(barrier.points or ()) > 2 for barrier in document.plan.barriers):
        yield Correction.BARRIER_BENDS
    if _any_barriers_meet(document):
        yield Correction.BARRIER_JOINS


def _any_barriers_meet(document: Document) -> bool:
    ends = []
    for barrier in document.plan.barriers:
        if barrier.points:
            ends += [barrier.points[0], barrier.points[-1]]
    return any(math.dist(first, second) <= _JOINED_WITHIN_M for first, second in combinations(ends, 2))


def of_periods(document: Document, frozen: Data, fresh: Data) -> set[Correction]:
    """For one outcome: what moved its limits or its periods' levels, apart from its rows."""
    frozen_periods = {period["key"]: period for period in frozen["periods"]}
    fresh_periods = {period["key"]: period for period in fresh["periods"]}
    if document.method == "hk" and frozen_periods.keys() != fresh_periods.keys():
        return {Correction.HONG_KONG_HOLIDAYS}
    if document.method == "bs5228":
        for key in frozen_periods.keys() & fresh_periods.keys():
            if differ(_averaging_db(frozen, frozen_periods[key]), _averaging_db(fresh, fresh_periods[key])):
                return {Correction.AVERAGING_PERIOD}
    return set()


def _averaging_db(outcome: Data, period: Data) -> float:
    return float((period["laeq"] or 0) - (outcome["laeq"] or 0))


def of_doubts(result: Result) -> set[Correction]:
    """What turned the verdict to amber, though no figure need have moved."""
    if result.judgement.status is not Status.CHECK:
        return set()
    found = set()
    for doubt in result.open_doubts:
        found.add(Correction.DOUBTS if doubt.has_alternative else Correction.HONG_KONG_PERMIT)
    return found


def of_vibration(frozen: Data, fresh: Data) -> set[Correction]:
    """For one source at one neighbour. Its ppv on the ground is unchanged, but not what is judged."""
    if frozen["model"] == "blasting" and frozen["category_exceeded"] != fresh["category_exceeded"]:
        return {Correction.BLASTING}
    return set()
