"""The work shift by shift: its level in each, and the shifts in which each neighbour is over the limits."""

from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment import timetable
from calculator.assessment.criteria.margins import margins_db
from calculator.assessment.criteria.periods import any_worked
from calculator.assessment.document.plan import Zone
from calculator.assessment.noise import zones
from calculator.assessment.results.calculation import Calculation
from calculator.assessment.results.levels import Levels, paths_of
from calculator.assessment.results.runs import Run
from calculator.assessment.timetable import Stretch

# Past this many shifts, those that follow one another share a longer stretch, which errs high.
MOST_STRETCHES = 120


class ShiftLevels(NamedTuple):
    """One activity in one shift. Each has a value for each receiver."""

    laeq_db: Floats
    at_least_db: Floats


class ShiftsOver(NamedTuple):
    days: list[date]
    """On which each shift starts. For activities together, those of the one that shares the most shifts."""
    over: Bools
    """A row for each shift, and a column for each receiver."""


class Shifts:
    """Works each figure out on first use. A line that advances takes a calculation for each of its stretches."""

    WHOLE = -1
    """In place of a stretch: the whole zone. A reserve date could work any part of it."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._stretch_indexes = cache(self._stretch_by_day)
        self._levels = cache(self._levels_by_stretch)
        self.over = cache(self._over)

    def _stretch_by_day(self, activity_index: int) -> dict[date, int]:
        """Empty unless the activity advances."""
        activity = self._calculation.document.activities[activity_index]
        if not (activity.zone and activity.zone.advances and activity.hours):
            return {}
        days = timetable.planned_days(activity.hours, frozenset(self._calculation.holidays))
        shifts_each = -(-len(days) // MOST_STRETCHES)
        return {day: shift_index // shifts_each for shift_index, day in enumerate(days)}

    def stretch_index(self, activity_index: int, day: date) -> int:
        """Which stretch of its line the shift that starts on this day works. `WHOLE` unless it advances."""
        return self._stretch_indexes(activity_index).get(day, self.WHOLE)

    def stretches(self, activity_index: int) -> list[Zone]:
        """Empty unless the activity advances."""
        zone = self._calculation.document.activities[activity_index].zone
        by_day = self._stretch_indexes(activity_index)
        if not (zone and by_day):
            return []
        return zones.stretches(zone, np.bincount(list(by_day.values())).tolist())

    def _levels_by_stretch(self, activity_index: int) -> list[ShiftLevels]:
        calculation = self._calculation
        whole = calculation.levels[activity_index]
        found = []
        for zone in self.stretches(activity_index):
            paths = paths_of(calculation.method, whole.plant, zone, calculation.document)
            levels = Levels.calculate(calculation.method, whole.options, whole.plant, paths, np.isnan(whole.item_db))
            found.append(ShiftLevels(levels.total_db, levels.at_least_db))
        return [*found, ShiftLevels(whole.total_db, whole.at_least_db)]

    def of_stretch(self, activity_index: int, stretch_index: int) -> ShiftLevels:
        return self._levels(activity_index)[stretch_index]

    def levels(self, activity_index: int, day: date) -> ShiftLevels:
        """In the shift that starts on this day."""
        return self.of_stretch(activity_index, self.stretch_index(activity_index, day))

    def _over(self, run: Run) -> ShiftsOver:
        lead, days = run.shift_days
        rows = {day: row for row, day in enumerate(days)}
        over = np.zeros((len(days), len(run.laeq)), dtype=bool)
        if not run.over.any():
            return ShiftsOver(days, over)
        for stretch in run.stretches:
            by_stretches: dict[tuple[int, ...], Bools] = {}
            for day in stretch.dates:
                starts = {index: self._calculation.start_day(index, stretch, day) for index in run.activities}
                key = tuple(self.stretch_index(index, start) for index, start in starts.items())
                if key not in by_stretches:
                    parts = [self.levels(index, start) for index, start in starts.items()]
                    by_stretches[key] = _over_in(run, stretch, parts)
                over[rows[starts[lead]]] |= by_stretches[key]
        return ShiftsOver(days, over)


def _over_in(run: Run, stretch: Stretch, parts: list[ShiftLevels]) -> Bools:
    laeq_db = run.summed([part.laeq_db for part in parts])
    at_least_db = np.maximum(laeq_db, np.fmax.reduce([part.at_least_db for part in parts]))
    over = np.zeros(len(laeq_db), dtype=bool)
    for periods, columns in zip(run.periods_by_kind, run.calculation.neighbours.columns_by_kind, strict=True):
        for period in periods:
            if any_worked(period.windows, [stretch]):
                level_db = laeq_db + run.laeq_during(period) - run.laeq + run.averaging_db(period)
                over[columns] |= margins_db(period, level_db[columns], at_least_db[columns], False) < 0
    return over & run.over
