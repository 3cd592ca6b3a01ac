"""One activity, or several at once, at every receiver: its levels and margins as arrays."""

from datetime import date
from functools import cached_property
from itertools import product

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.criteria import margins
from calculator.assessment.criteria.daily_noise import Diary
from calculator.assessment.criteria.periods import Period, Window, any_worked
from calculator.assessment.document.model import Item, Options
from calculator.assessment.results.calculation import Calculation
from calculator.assessment.results.verdict import Status
from calculator.assessment.timetable import Group

_RANK_WITHOUT_PLANT = 3
_NO_MARGIN_DB = 1000


class Run:
    """One activity, or several at once: what its outcomes at all the receivers have in common."""

    def __init__(self, calculation: Calculation, activities: Group) -> None:
        self.calculation = calculation
        self.activities = activities
        self.name = " + ".join(map(calculation.document.activity_name, activities))
        self.stretches = calculation.stretches(activities)
        self.parts = [calculation.levels[index] for index in activities]

        total_db = self.summed([part.total_db for part in self.parts])
        at_least_db = np.fmax.reduce([part.at_least_db for part in self.parts])
        # These four have a value for each receiver.
        self.laeq = total_db
        self.lafmax: Floats = np.fmax.reduce([part.max_db for part in self.parts])
        self.lafmax_at_least: Floats = np.maximum(at_least_db, total_db)
        self.left_out = np.sum([part.left_out.sum(axis=0) for part in self.parts], axis=0)

        self.items: list[Item] = []
        for part in self.parts:
            self.items += part.plant.items
        self.counted = [item for item in self.items if item.included]
        self.without_maximum = [item.label for item in self.counted if item.maximum_10m_db is None]
        self._touched: dict[tuple[Window, ...], bool] = {}
        self._averaging_db: dict[Period, float] = {}
        self._laeq_during: dict[tuple[Window, ...], Floats] = {}

    def summed(self, totals_db: list[Floats]) -> Floats:
        if len(totals_db) == 1:
            return totals_db[0]
        return self.calculation.method.together(np.array(totals_db), self.calculation.document.options)

    def options_during(self, period: Period) -> Options:
        options = self.calculation.document.options
        return self.calculation.method.options_during(options, period.windows, self.stretches)

    def laeq_during(self, period: Period) -> Floats:
        """As `laeq`, but with a row's hours worked averaged over this period, and not over the shortest worked."""
        if self.calculation.document.options.assessment_period_h is None or not self.stretches:
            return self.laeq
        if period.windows not in self._laeq_during:
            options = self.options_during(period)
            totals_db = [self.calculation.totals_db(index, options) for index in self.activities]
            self._laeq_during[period.windows] = self.summed(totals_db)
        return self._laeq_during[period.windows]

    def touches(self, period: Period) -> bool:
        """Whether any of its hours fall in the period."""
        if period.long_term and len(self.activities) > 1:
            # The hours that activities share are only a part of their month. The findings judge the whole.
            return False
        if period.windows not in self._touched:
            self._touched[period.windows] = any_worked(period.windows, self.stretches)
        return self._touched[period.windows]

    def averaging_db(self, period: Period) -> float:
        """From the level while working to the period's own measure."""
        if period.measure == "LAeq" or not self.touches(period):
            return 0.0
        if period not in self._averaging_db:
            diary = Diary({(self.activities,): self.stretches})
            self._averaging_db[period] = self.calculation.method.averaging_db(period, diary)
        return self._averaging_db[period]

    @cached_property
    def shift_days(self) -> tuple[int, list[date]]:
        """Whichever of its activities has the most shifts in its hours, and the days on which those start."""
        days: dict[int, set[date]] = {activity_index: set() for activity_index in self.activities}
        for activity_index, stretch in product(self.activities, self.stretches):
            days[activity_index].update(
                self.calculation.start_day(activity_index, stretch, day) for day in stretch.dates
            )
        lead = max(days, key=lambda activity_index: len(days[activity_index]))
        return lead, sorted(days[lead])

    @property
    def shift_count(self) -> int | None:
        return len(self.shift_days[1]) or None

    @cached_property
    def periods_by_kind(self) -> list[list[Period]]:
        """For each kind of receiver, the periods worked."""
        if not self.stretches:
            return [[] for _ in self.calculation.neighbours.kinds]
        return [list(filter(self.touches, week)) for week in self.calculation.weeks]

    @cached_property
    def judged(self) -> Bools:
        has_periods = np.array(list(map(bool, self.periods_by_kind)))[self.calculation.neighbours.kind_indexes]
        return np.asarray(has_periods & ~np.isnan(self.laeq) & (self.left_out == 0))

    @cached_property
    def margins_db(self) -> Floats:
        """The least margin of the periods worked. NaN where it is not judged, or no limit applies."""
        found_db = np.full(len(self.laeq), np.nan)
        for periods, columns in zip(self.periods_by_kind, self.calculation.neighbours.columns_by_kind, strict=True):
            for period in periods:
                level_db = self.laeq_during(period)[columns] + self.averaging_db(period)
                of_period_db = margins.margins_db(
                    period, level_db, self.lafmax_at_least[columns], not self.without_maximum
                )
                found_db[columns] = np.fmin(found_db[columns], of_period_db)
        return np.where(self.judged, found_db, np.nan)

    @cached_property
    def over(self) -> Bools:
        return self.margins_db < 0

    @cached_property
    def within(self) -> Bools:
        return self.margins_db >= 0

    @property
    def statuses(self) -> set[Status]:
        """Those that it has at any receiver, as entered."""
        where = {
            Status.OVER: self.over,
            Status.WITHIN: self.within,
            Status.NOT_JUDGED: ~self.judged,
            Status.NO_LIMIT: self.judged & np.isnan(self.margins_db),
        }
        return {status for status, found in where.items() if found.any()}

    @cached_property
    def severity(self) -> Floats:
        """Three rows that sort the worst first: those over a limit, not judged, within, and with no equipment."""
        rank = np.where(self.over, 0, np.where(self.judged, 2, 1))
        if not self.counted:
            rank[:] = _RANK_WITHOUT_PLANT
        margin_db = np.where(np.isnan(self.margins_db), _NO_MARGIN_DB, self.margins_db)
        return np.array([rank, margin_db, np.where(np.isnan(self.laeq), 0, -self.laeq)])

    @property
    def worst_receiver_index(self) -> int:
        return int(np.lexsort(self.severity[::-1])[0])
