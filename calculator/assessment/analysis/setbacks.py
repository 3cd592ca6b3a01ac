"""How far away each limit is met: for each item alone, and for an activity with every row at one distance."""

import math
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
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


def levels_at(outcome: Outcome, distance_m: Floats) -> Levels:
    """The outcome's activity at other distances, with the screening and ground of its receiver."""
    result, own = outcome.run.result, outcome.run.parts[0]
    paths = own.paths.moved(outcome.receiver_index, np.atleast_2d(distance_m))
    faulty = np.isnan(own.item_db[:, [outcome.receiver_index]])
    return Levels.calculate(result.method, result.document.options, own.plant, paths, faulty)


def setbacks(outcome: Outcome) -> list[Setback]:
    """One for each limit of the periods worked, or of the whole week if there are no hours."""
    if outcome.laeq is None:
        return []
    week = [period for period in outcome.run.result.week[outcome.receiver_index] if not period.long_term]
    periods = [each.period for each in outcome.periods] or week
    found = []
    for maximum in (False, True) if outcome.lafmax is not None else (False,):
        names: dict[tuple[float, float, str], list[str]] = {}
        for period in periods:
            if maximum and period.lafmax_db is not None:
                names.setdefault((period.lafmax_db, 0.0, "LAFmax"), []).append(period.name)
            elif not maximum and period.laeq_db is not None:
                key = period.laeq_db, outcome.run.averaging_db(period), period.measure
                names.setdefault(key, []).append(period.name)
        if names:
            keys = sorted(names, reverse=True)
            # A level passes until it rounds to more than the limit.
            tops_db = np.array([math.floor(limit_db) + 0.5 - 1e-9 - averaging_db for limit_db, averaging_db, _ in keys])
            total_m = _nearest_within(outcome, tops_db, maximum=maximum, each_item=False)[0]
            items_m = _nearest_within(outcome, tops_db, maximum=maximum, each_item=True)
            # An item with no maximum could be the loudest, so then only single items have an LAFmax setback.
            complete = outcome.whole and not (maximum and outcome.run.without_maximum)
            for k, (limit_db, averaging_db, measure) in enumerate(keys):
                each = [None if np.isnan(metres) else float(metres) for metres in items_m[:, k]]
                activity_m = float(total_m[k]) if complete else None
                found.append(Setback(measure, limit_db, names[keys[k]], activity_m, each, limit_db - averaging_db))
    return found


def _nearest_within(outcome: Outcome, limits_db: Floats, *, maximum: bool, each_item: bool) -> Floats:
    """The whole distance from which it passes all the way out: a row for each item, a column for each limit."""

    def level_db(distance_m: Floats) -> Floats:
        levels = levels_at(outcome, distance_m)
        if each_item:
            return levels.item_max_db if maximum and levels.item_max_db is not None else levels.item_db
        return (levels.max_db if maximum else levels.total_db)[None, :]

    def over(levels_db: Floats, limit_db: Floats) -> Bools:
        return levels_db >= limit_db

    # A coarse sweep first, because a table's steps can make a level rise a little with distance.
    sweep_db = level_db(_SEARCH_M)
    last_over = np.where(over(sweep_db[:, :, None], limits_db), np.arange(1, len(_SEARCH_M) + 1)[:, None], 0).max(
        axis=1
    )
    edges_m = np.concatenate([[0], _SEARCH_M, [MAX_DISTANCE_M + 1]])
    near_m, far_m = edges_m[last_over], edges_m[last_over + 1]
    while (far_m - near_m > 1).any():
        middle_m = np.ceil((near_m + far_m) / 2)
        is_over = over(level_db(middle_m), limits_db) & (middle_m < far_m)
        near_m, far_m = np.where(is_over, middle_m, near_m), np.where(is_over, far_m, middle_m)
    return np.where(np.isnan(sweep_db[:, :1]), np.nan, np.where(far_m > MAX_DISTANCE_M, np.inf, far_m))
