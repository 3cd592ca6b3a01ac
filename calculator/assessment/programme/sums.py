"""Every job that runs at the same moment, summed at each neighbour and judged, for each day and each night."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats, whole
from calculator.assessment.document.model import Options
from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.assessment.programme.footprint import Footprint
from calculator.assessment.timetable import DAY_MIN, minutes

Mix = tuple[tuple[int, int, int], ...]
"""For each job that is running: its position, and the rows of its levels and its limits."""


class Moment(NamedTuple):
    """A stretch of time in which nothing changes."""

    start_min: int
    end_min: int
    mix: Mix


class Judged(NamedTuple):
    """A value for each key. NaN where no job has that neighbour, or no limit applies."""

    laeq_db: Floats
    excess_db: Floats


class Programme:
    """The jobs are all of one method. Each grid has a row for each day, and a column for each key."""

    def __init__(self, jobs: Mapping[str, Footprint], keys: Sequence[str]) -> None:
        self.keys = list(keys)
        self.jobs = {name: job for name, job in jobs.items() if len(job.pieces)}
        self._footprints = list(self.jobs.values())
        self.method = METHODS[self._footprints[0].method_key] if self.jobs else USUAL_METHOD
        self._night_starts_min, self._night_ends_min = map(minutes, self.method.night)
        key_indexes = {key: index for index, key in enumerate(self.keys) if key}
        self.columns = [np.array([key_indexes.get(key, -1) for key in job.keys]) for job in self._footprints]
        """For each job, each of its receivers' column, or −1."""
        self.judged = lru_cache(maxsize=256)(self._judged)
        self.moments = list(self._moments())

        ordinals = [self._ordinal_and_part(moment.start_min)[0] for moment in self.moments]
        self._first_ordinal = min(ordinals, default=0)
        self.days = [date.fromordinal(n) for n in range(self._first_ordinal, max(ordinals, default=-1) + 1)]
        grids = np.full((4, len(self.days), len(self.keys)), np.nan)
        self.day_db, self.day_excess_db, self.night_db, self.night_excess_db = grids
        self._job_indexes: dict[int, set[int]] = defaultdict(set)
        for moment in self.moments:
            ordinal, is_night = self._ordinal_and_part(moment.start_min)
            cells = grids[2 * is_night : 2 * is_night + 2, ordinal - self._first_ordinal]
            np.fmax(cells, self.judged(moment.mix), out=cells)
            self._job_indexes[ordinal].update(job_index for job_index, _, _ in moment.mix)

    def _ordinal_and_part(self, minute: int) -> tuple[int, bool]:
        """The date that a minute belongs to, and whether it is night. A night belongs to the date that it starts on."""
        ordinal, clock_min = divmod(minute, DAY_MIN)
        if clock_min < self._night_ends_min:
            return ordinal - 1, True
        return ordinal, clock_min >= self._night_starts_min

    def _moments(self) -> Iterator[Moment]:
        starting: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        ending: dict[int, list[int]] = defaultdict(list)
        for job_index, job in enumerate(self._footprints):
            for start_min, end_min, level_row, limit_row in job.pieces.tolist():
                starting[start_min].append((job_index, level_row, limit_row))
                ending[end_min].append(job_index)
        running: dict[int, tuple[int, int, int]] = {}
        for start_min, end_min in pairwise(sorted(starting.keys() | ending.keys())):
            for job_index in ending.get(start_min, ()):
                del running[job_index]
            running.update((part[0], part) for part in starting.get(start_min, ()))
            if running:
                yield Moment(start_min, end_min, tuple(sorted(running.values())))

    def spread(self, job_index: int, values: Floats, keep: np.ufunc = np.fmax) -> Floats:
        """A job's values for its own receivers, as a value for each key. Of namesakes, `keep` chooses."""
        found = np.full(len(self.keys) + 1, np.nan)
        keep.at(found, self.columns[job_index], values)
        return found[:-1]

    def _judged(self, mix: Mix) -> Judged:
        """Where the jobs' limits differ, the lowest holds."""
        levels_db = []
        maximum_db, laeq_limit_db, lafmax_limit_db, averaging_db = np.full((4, len(self.keys)), np.nan)
        for job_index, level_row, limit_row in mix:
            job = self._footprints[job_index]
            own_laeq_db, own_maximum_db = job.levels_db[level_row]
            own_limit_db, own_maximum_limit_db, own_averaging_db = job.limits_db[limit_row][:, job.kind_indexes]
            levels_db.append(self.spread(job_index, own_laeq_db))
            maximum_db = np.fmax(maximum_db, self.spread(job_index, own_maximum_db))
            averaging_db = np.fmax(averaging_db, self.spread(job_index, own_averaging_db))
            laeq_limit_db = np.fmin(laeq_limit_db, self.spread(job_index, own_limit_db, np.fmin))
            lafmax_limit_db = np.fmin(lafmax_limit_db, self.spread(job_index, own_maximum_limit_db, np.fmin))
        laeq_db = levels_db[0] if len(mix) == 1 else self.method.together(np.array(levels_db), Options())
        # The least that LAFmax can be may fail a limit, but passes none.
        of_maximum_db = whole(np.fmax(maximum_db, laeq_db)) - lafmax_limit_db
        of_maximum_db = np.where(of_maximum_db > 0, of_maximum_db, np.nan)
        return Judged(laeq_db, np.fmax(whole(laeq_db + averaging_db) - laeq_limit_db, of_maximum_db))

    @cached_property
    def over(self) -> Bools:
        """The nights that are over the limits."""
        return np.asarray(self.night_excess_db > 0)

    @cached_property
    def run_lengths(self) -> NDArray[np.int32]:
        """How many nights over, with no gap, end on each day."""
        counted = np.cumsum(self.over, axis=0, dtype=np.int32)
        return counted - np.maximum.accumulate(np.where(self.over, 0, counted), axis=0)

    @cached_property
    def nights_over(self) -> NDArray[np.intp]:
        return np.asarray(self.over.sum(axis=0))

    @cached_property
    def longest_run(self) -> NDArray[np.int32]:
        return np.asarray(self.run_lengths.max(axis=0, initial=0))

    @cached_property
    def loudest_db(self) -> Floats:
        """At any hour. NaN where there is no work."""
        return np.asarray(np.fmax.reduce(np.fmax(self.day_db, self.night_db), axis=0, initial=np.nan))

    def jobs_on(self, day: date) -> list[str]:
        """Those that work by day on this date, or in the night that starts on it."""
        names = list(self.jobs)
        return [names[job_index] for job_index in sorted(self._job_indexes.get(day.toordinal(), ()))]

    def jobs_at(self, key_index: int, day: date) -> list[str]:
        """Of those, the ones that have this neighbour."""
        columns = dict(zip(self.jobs, self.columns, strict=True))
        return [name for name in self.jobs_on(day) if key_index in columns[name]]

    def aligned(self, grid: Floats, days: Sequence[date]) -> Floats:
        """One of its grids, with a row for each of these days."""
        rows = np.array([day.toordinal() for day in days], dtype=np.intp) - self._first_ordinal
        known = (rows >= 0) & (rows < len(self.days))
        found = np.full((len(days), len(self.keys)), np.nan)
        found[known] = grid[rows[known]]
        return found
