"""How far away each limit is met: for each item alone, and for the work with every row at one distance."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import Options
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.noise.item_arrays import Paths, typed_grid
from calculator.assessment.results.item_results import known
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result
from calculator.assessment.timetable import Group

_SEARCH_M = np.unique(np.geomspace(1, MAX_DISTANCE_M, 300).round())
_NO_BARRIERS = "The barriers on the plan are not counted, because their effect changes with distance."
_TRIES = 4


class Setback(NamedTuple):
    """Whole metres. Infinity means past the longest distance, and None that there is no level to judge."""

    measure: str
    limit_db: float
    periods: list[str]
    activity_m: float | None
    items_m: list[float | None]
    working_limit_db: float
    """The level while working that comes to the limit, once any time not worked is averaged in."""
    at_least: bool = False
    """It rests on the least that LAFmax can be, so the real distance may be greater."""
    note: str = ""


class _Limit(NamedTuple):
    limit_db: float
    averaging_db: float
    measure: str

    @property
    def first_over_db(self) -> float:
        """The level while working at which it is exceeded. A level passes until it rounds to more than the limit."""
        return math.floor(self.limit_db) + 0.5 - 1e-9 - self.averaging_db


def _open_paths(levels: Levels) -> Paths:
    """Without what holds only at the places on the plan: its barriers, and the shortness of a drawn road."""
    paths = levels.paths
    if paths.placed is None:
        return paths
    typed_db = typed_grid(levels.plant.items, "screening_db", len(paths.receivers))
    drawn_road = paths.placed & levels.plant.where(lambda item: bool(item.route))
    angle_deg = np.where(drawn_road, np.maximum(180, paths.angle_deg), paths.angle_deg)
    return replace(paths, screening_db=typed_db, maxima_screening_db=None, angle_deg=angle_deg)


class _Moved:
    """An outcome's work at other distances, with the typed screening and the ground of its receiver."""

    def __init__(self, outcome: Outcome, options: Options | None = None) -> None:
        self._outcome = outcome
        self._options = options
        self._paths = [_open_paths(levels) for levels in outcome.run.parts]

    def part_at(self, part_index: int, distance_m: Floats) -> Levels:
        outcome = self._outcome
        levels = outcome.run.parts[part_index]
        paths = self._paths[part_index].moved(outcome.receiver_index, np.atleast_2d(distance_m))
        faulty = np.isnan(levels.item_db[:, [outcome.receiver_index]])
        return Levels.calculate(outcome.method, self._options or levels.options, levels.plant, paths, faulty)

    def _parts_at(self, distance_m: Floats) -> list[Levels]:
        return [self.part_at(part_index, distance_m) for part_index in range(len(self._paths))]

    def total_db(self, distance_m: Floats) -> Floats:
        return self._outcome.run.summed([part.total_db for part in self._parts_at(distance_m)])[None, :]

    def at_least_db(self, distance_m: Floats) -> Floats:
        parts = self._parts_at(distance_m)
        total_db = self._outcome.run.summed([part.total_db for part in parts])
        return np.asarray(np.fmax.reduce([total_db, *[part.at_least_db for part in parts]]))[None, :]

    def items_m(self, levels_of: Callable[[Levels], Floats | None], first_over_db: Floats) -> Floats:
        def items_db(part_index: int, distance_m: Floats) -> Floats:
            return np.asarray(levels_of(self.part_at(part_index, distance_m)))

        found = [_nearest_within(partial(items_db, index), first_over_db) for index in range(len(self._paths))]
        return np.concatenate(found)


def levels_at(outcome: Outcome, distance_m: Floats) -> Levels:
    """Of an outcome that has one activity."""
    return _Moved(outcome).part_at(0, distance_m)


def _periods(outcome: Outcome) -> list[Period]:
    """Those worked, or the whole week if there are no hours."""
    periods = [worked.period for worked in outcome.periods]
    return periods or [period for period in outcome.week if not period.long_term]


def setbacks(outcome: Outcome) -> list[Setback]:
    """One for each limit of the periods worked, or of the whole week if there are no hours."""
    if outcome.laeq is None:
        return []
    periods = _periods(outcome)
    found = _of_average(outcome, periods)
    if outcome.lafmax_at_least is not None:
        found += _of_maximum(outcome, periods, found)
    column = outcome.receiver_index
    if any(part.paths.by_barrier is not None and part.paths.by_barrier[:, column].any() for part in outcome.run.parts):
        return [setback._replace(note=_NO_BARRIERS) for setback in found]
    return found


def _of_average(outcome: Outcome, periods: Sequence[Period]) -> list[Setback]:
    by_options: dict[Options | None, dict[_Limit, list[str]]] = defaultdict(lambda: defaultdict(list))
    by_hours_worked = any(item.duration_h for item in outcome.run.counted) and outcome.run.stretches
    for period in periods:
        if period.laeq_db is not None:
            options = outcome.run.options_during(period) if by_hours_worked else None
            limit = _Limit(period.laeq_db, outcome.run.averaging_db(period), period.measure)
            by_options[options][limit].append(period.name)
    found = []
    for options, period_names in by_options.items():
        moved = _Moved(outcome, options)
        found += _setbacks(period_names, moved, moved.total_db if outcome.whole else None, lambda part: part.item_db)
    return sorted(found, key=lambda setback: -setback.limit_db)


def _of_maximum(outcome: Outcome, periods: Sequence[Period], of_average: Sequence[Setback]) -> list[Setback]:
    period_names: dict[_Limit, list[str]] = defaultdict(list)
    for period in periods:
        if period.lafmax_db is not None:
            period_names[_Limit(period.lafmax_db, 0.0, "LAFmax")].append(period.name)
    moved = _Moved(outcome)
    bounds = _setbacks(
        period_names, moved, moved.at_least_db if outcome.whole else None, lambda part: part.item_at_least_db
    )
    if not outcome.run.without_maximum:
        return bounds
    # An item with no maximum could be the loudest. The bound is worth giving only where the average would mislead.
    found = []
    for bound, of_known in zip(
        bounds, _setbacks(period_names, moved, None, lambda part: part.item_max_db), strict=True
    ):
        if _reaches_further(bound, of_average):
            found.append(bound._replace(at_least=True))
        elif outcome.lafmax is not None:
            found.append(of_known)
    return found


def _reaches_further(bound: Setback, of_average: Sequence[Setback]) -> bool:
    average_m = dict.fromkeys(bound.periods, 0.0)
    for setback in of_average:
        for name in average_m.keys() & setback.periods:
            average_m[name] = setback.activity_m or 0
    return (bound.activity_m or 0) > min(average_m.values())


def _setbacks(
    period_names: dict[_Limit, list[str]],
    moved: _Moved,
    total_db: Callable[[Floats], Floats] | None,
    items_db: Callable[[Levels], Floats | None],
) -> list[Setback]:
    """`total_db` is None where the total is not known."""
    if not period_names:
        return []
    limits = sorted(period_names, reverse=True)
    first_over_db = np.array([limit.first_over_db for limit in limits])
    total_m = _nearest_within(total_db, first_over_db)[0] if total_db else np.full(len(limits), np.nan)
    items_m = moved.items_m(items_db, first_over_db)
    found = []
    for column, limit in enumerate(limits):
        setback = Setback(
            measure=limit.measure,
            limit_db=limit.limit_db,
            periods=period_names[limit],
            activity_m=known(total_m[column]),
            items_m=[known(metres) for metres in items_m[:, column]],
            working_limit_db=limit.limit_db - limit.averaging_db,
        )
        found.append(setback)
    return found


def governing_outcome(result: Result, activities: Group) -> Outcome:
    """Of one activity or an overlapping set, at the neighbour that needs the greatest distance."""
    outcomes = result.at_each_receiver(activities)
    worst = min(outcomes, key=lambda outcome: outcome.severity)
    if len(outcomes) == 1:
        return worst
    allowed_db = np.array([_allowed_db(outcome) for outcome in outcomes])
    distance_m = 100.0
    # Soft ground makes the order of the neighbours depend on the distance, so ask again at the answer.
    for _ in range(_TRIES):
        excess_db = np.nan_to_num(_all_at(worst, distance_m) - allowed_db, nan=-np.inf, neginf=-np.inf)
        if excess_db.max() > excess_db[worst.receiver_index] + 1e-9:
            worst = outcomes[excess_db.argmax()]
        first_over_db = allowed_db[[worst.receiver_index]]
        needed_m = min(MAX_DISTANCE_M, float(_nearest_within(_Moved(worst).total_db, first_over_db)[0, 0]))
        if not any(receiver.soft_ground_pct or receiver.ground_factor for receiver in result.document.receivers):
            break
        distance_m = needed_m
    return worst


def _allowed_db(outcome: Outcome) -> float:
    allowed_db = math.inf
    for period in _periods(outcome):
        for limit_db in (period.laeq_db, period.lafmax_db):
            if limit_db is not None:
                allowed_db = min(allowed_db, _Limit(limit_db, outcome.averaging_db(period), "").first_over_db)
    return allowed_db


def _all_at(outcome: Outcome, distance_m: float) -> Floats:
    """The level at every receiver, with every row this far from it."""
    totals_db = []
    for levels in outcome.run.parts:
        paths = replace(_open_paths(levels), distance_m=np.full_like(levels.paths.distance_m, distance_m))
        moved = Levels.calculate(outcome.method, levels.options, levels.plant, paths, np.isnan(levels.item_db))
        totals_db.append(moved.total_db)
    return outcome.run.summed(totals_db)


def _nearest_within(levels_db: Callable[[Floats], Floats], first_over_db: Floats) -> Floats:
    """The whole distance from which it passes all the way out: a row for each level, a column for each limit."""
    # A coarse sweep first, because a table's steps can make a level rise a little with distance.
    sweep_db = levels_db(_SEARCH_M)
    positions = np.arange(1, len(_SEARCH_M) + 1)[:, None]
    last_over = np.where(sweep_db[:, :, None] >= first_over_db, positions, 0).max(axis=1)
    edges_m = np.concatenate([[0], _SEARCH_M, [MAX_DISTANCE_M + 1]])
    near_m = edges_m[last_over]
    far_m = edges_m[last_over + 1]
    while (far_m - near_m > 1).any():
        middle_m = np.ceil((near_m + far_m) / 2)
        is_over = (levels_db(middle_m) >= first_over_db) & (middle_m < far_m)
        near_m = np.where(is_over, middle_m, near_m)
        far_m = np.where(is_over, far_m, middle_m)
    far_m = np.where(far_m > MAX_DISTANCE_M, np.inf, far_m)
    return np.where(np.isnan(sweep_db[:, :1]), np.nan, far_m)
