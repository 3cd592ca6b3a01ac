"""BS 5228-1 Annex E.4's days for noise insulation and temporary rehousing, counted over all the jobs."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats, to_db, to_energy, whole
from calculator.assessment.methods import bs5228_criteria
from calculator.assessment.programme.sums import Mix, Programme
from calculator.assessment.timetable import DAY_MIN, HOLIDAY_KIND, Stretch

_PARTS = ("day", "evening", "night")


class Eligibility(NamedTuple):
    key_index: int
    name: str
    in_15_days: int
    in_6_months: int
    eligible: bool


def _minutes_worked(programme: Programme) -> dict[tuple[int, int], dict[Mix, int]]:
    """For each day of working and each row of Table E.2, the minutes of each mix."""
    holidays: set[int] = set()
    for job in programme.jobs.values():
        holidays.update(job.holiday_ordinals.tolist())
    found: dict[tuple[int, int], dict[Mix, int]] = defaultdict(lambda: defaultdict(int))
    for moment in programme.moments:
        ordinal, start_min = divmod(moment.start_min, DAY_MIN)
        day_kind = date.fromordinal(ordinal).weekday() + (HOLIDAY_KIND if ordinal in holidays else 0)
        stretch = Stretch(day_kind, start_min, start_min + moment.end_min - moment.start_min, ())
        for trigger_index, trigger in enumerate(bs5228_criteria.TABLE_E2):
            for window in trigger.times:
                if window.minutes_in(stretch):
                    days_back = 1 if window.end_min <= bs5228_criteria.DAY_STARTS_MIN else 0
                    found[ordinal - days_back, trigger_index][moment.mix] += window.minutes_in(stretch)
    return found


def _loudest_average_db(programme: Programme, minutes_by_mix: dict[Mix, int], averaging_min: int) -> Floats:
    energies = np.nan_to_num(to_energy(np.array([programme.judged(mix).laeq_db for mix in minutes_by_mix])))
    order = np.argsort(-energies, axis=0)
    ranked_min = np.array(list(minutes_by_mix.values()))[order]
    counted_min = np.clip(averaging_min - (ranked_min.cumsum(axis=0) - ranked_min), 0, ranked_min)
    average = (np.take_along_axis(energies, order, axis=0) * counted_min).sum(axis=0) / averaging_min
    return whole(to_db(np.maximum(1, average)))


def _at_each_key(programme: Programme) -> Iterator[Floats]:
    """Whether any job takes it as a home, and then the lowest ambient level of each part of the day."""
    jobs = list(enumerate(programme.jobs.values()))
    yield np.fmax.reduce([programme.spread(index, job.is_home[job.kind_indexes].astype(float)) for index, job in jobs])
    for part_index in range(len(_PARTS)):
        given_db = []
        for index, job in jobs:
            given_db.append(
                programme.spread(index, np.nan_to_num(job.ambient_db[part_index, job.kind_indexes]), np.fmin)
            )
        yield np.nan_to_num(np.fmin.reduce(given_db))


def annex_e4(programme: Programme) -> list[Eligibility]:
    """For each home with a day over a trigger, the most days first. Empty under any other method."""
    if programme.method.key != "bs5228" or not programme.days:
        return []
    is_home, *ambient_db = _at_each_key(programme)
    first_ordinal = programme.days[0].toordinal()
    over = np.zeros((len(bs5228_criteria.SCHEMES), len(programme.days), len(programme.keys)), dtype=bool)
    for (ordinal, trigger_index), minutes_by_mix in _minutes_worked(programme).items():
        trigger = bs5228_criteria.TABLE_E2[trigger_index]
        level_db = _loudest_average_db(programme, minutes_by_mix, 60 * trigger.averaging_h)
        for scheme_index, scheme in enumerate(bs5228_criteria.SCHEMES):
            threshold_db = scheme.threshold_db(trigger, ambient_db[_PARTS.index(trigger.ambient_part)])
            over[scheme_index, ordinal - first_ordinal] |= (level_db > threshold_db) & (is_home == 1)
    found = []
    for scheme, days_over in zip(bs5228_criteria.SCHEMES, over, strict=True):
        in_15_days, in_6_months, eligible = bs5228_criteria.qualifying_days(days_over, programme.days[0])
        for index in np.flatnonzero(in_15_days).tolist():
            found.append(
                Eligibility(index, scheme.name, int(in_15_days[index]), int(in_6_months[index]), bool(eligible[index]))
            )
    return sorted(found, key=lambda one: (not one.eligible, -one.in_6_months))
