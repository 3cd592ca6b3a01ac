"""How far away each limit is met: for each item alone, and for an activity with every row at one distance."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.results.item_results import known
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.outcomes import Outcome

_SEARCH_M = np.unique(np.geomspace(1, MAX_DISTANCE_M, 300).round())


class Setback(NamedTuple):
    """Whole metres. Infinity means past the longest distance, and None that there is no level to judge."""

    measure: str
    limit_db: float
    periods: list[str]
    activity_m: float | None
    items_m: list[float | None]
    working_limit_db: float
    """The level while working that comes to the limit, once any time not worked is averaged in."""


class _Limit(NamedTuple):
    limit_db: float
    averaging_db: float
    measure: str

    @property
    def first_over_db(self) -> float:
        """The level while working at which it is exceeded. A level passes until it rounds to more than the limit."""
        return math.floor(self.limit_db) + 0.5 - 1e-9 - self.averaging_db


def levels_at(outcome: Outcome, distance_m: Floats) -> Levels:
    """The outcome's activity at other distances, with the screening and ground of its receiver."""
    levels = outcome.run.parts[0]
    paths = levels.paths.moved(outcome.receiver_index, np.atleast_2d(distance_m))
    faulty = np.isnan(levels.item_db[:, [outcome.receiver_index]])
    return Levels.calculate(outcome.method, levels.options, levels.plant, paths, faulty)


def setbacks(outcome: Outcome) -> list[Setback]:
    """One for each limit of the periods worked, or of the whole week if there are no hours."""
    if outcome.laeq is None:
        return []
    periods = [worked.period for worked in outcome.periods]
    if not periods:
        periods = [period for period in outcome.week if not period.long_term]
    found = _of_average(outcome, periods)
    if outcome.lafmax is not None:
        found += _of_maximum(outcome, periods)
    return found


def _of_average(outcome: Outcome, periods: Sequence[Period]) -> list[Setback]:
    period_names: dict[_Limit, list[str]] = defaultdict(list)
    for period in periods:
        if period.laeq_db is not None:
            period_names[_Limit(period.laeq_db, outcome.run.averaging_db(period), period.measure)].append(period.name)
    return _setbacks(
        period_names,
        total_db=lambda distance_m: levels_at(outcome, distance_m).total_db[None, :],
        items_db=lambda distance_m: levels_at(outcome, distance_m).item_db,
        total_is_known=outcome.whole,
    )


def _of_maximum(outcome: Outcome, periods: Sequence[Period]) -> list[Setback]:
    period_names: dict[_Limit, list[str]] = defaultdict(list)
    for period in periods:
        if period.lafmax_db is not None:
            period_names[_Limit(period.lafmax_db, 0.0, "LAFmax")].append(period.name)
    return _setbacks(
        period_names,
        total_db=lambda distance_m: levels_at(outcome, distance_m).max_db[None, :],
        items_db=lambda distance_m: np.asarray(levels_at(outcome, distance_m).item_max_db),
        # An item with no maximum could be the loudest, so then only single items have an LAFmax setback.
        total_is_known=outcome.whole and not outcome.run.without_maximum,
    )


def _setbacks(
    period_names: dict[_Limit, list[str]],
    total_db: Callable[[Floats], Floats],
    items_db: Callable[[Floats], Floats],
    total_is_known: bool,
) -> list[Setback]:
    if not period_names:
        return []
    limits = sorted(period_names, reverse=True)
    first_over_db = np.array([limit.first_over_db for limit in limits])
    [total_m] = _nearest_within(total_db, first_over_db)
    items_m = _nearest_within(items_db, first_over_db)
    found = []
    for column, limit in enumerate(limits):
        setback = Setback(
            measure=limit.measure,
            limit_db=limit.limit_db,
            periods=period_names[limit],
            activity_m=float(total_m[column]) if total_is_known else None,
            items_m=[known(metres) for metres in items_m[:, column]],
            working_limit_db=limit.limit_db - limit.averaging_db,
        )
        found.append(setback)
    return found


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
