"""The figures that the engine works out at once. Outcomes and verdicts are read off these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import Document, Options
from calculator.assessment.document.neighbours import Neighbours, neighbours_of
from calculator.assessment.document.problems import Problem
from calculator.assessment.methods import Method
from calculator.assessment.results.item_warnings import ItemWarnings
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.vibration_results import ActivityVibration
from calculator.assessment.timetable import HOLIDAYS, Group, Stretch, Timetable, minutes
from equipment_library.catalogue import Catalogue


@dataclass(frozen=True)
class Calculation:
    document: Document
    method: Method
    catalogue: Catalogue
    levels: Sequence[Levels]
    """For each activity."""
    vibration_m: Sequence[Floats]
    """For each activity, from each source of vibration to each receiver."""
    timetable: Timetable | None
    """None when a fault in the dates or limits rules out every verdict."""
    holidays: Mapping[date, str]
    problems: Sequence[Problem]
    _other_totals_db: dict[tuple[int, Options], Floats] = field(default_factory=dict, kw_only=True)

    def totals_db(self, activity_index: int, options: Options) -> Floats:
        """An activity's level at each receiver, calculated with these options."""
        levels = self.levels[activity_index]
        if options == levels.options:
            return levels.total_db
        if (activity_index, options) not in self._other_totals_db:
            again = Levels.calculate(self.method, options, levels.plant, levels.paths, np.isnan(levels.item_db))
            self._other_totals_db[activity_index, options] = again.total_db
        return self._other_totals_db[activity_index, options]

    def stretches(self, group: Group) -> list[Stretch]:
        """When one activity runs at all, or when several run together."""
        if self.timetable is None:
            return []
        if len(group) == 1:
            return self.timetable.by_activity.get(group[0], [])
        return self.timetable.by_group[group]

    def start_day(self, activity_index: int, stretch: Stretch, day: date) -> date:
        """Of the shift that works a stretch on this date. The small hours belong to the evening before."""
        hours = self.document.activities[activity_index].hours
        assert hours
        return day - timedelta(1) if stretch.start_min < minutes(hours.start) else day

    @cached_property
    def neighbours(self) -> Neighbours:
        return neighbours_of(self.document.receivers)

    @cached_property
    def item_warnings(self) -> list[ItemWarnings]:
        """For each activity."""
        return [ItemWarnings(self.document, self.method, self.catalogue, levels.plant) for levels in self.levels]

    @cached_property
    def weeks(self) -> list[list[Period]]:
        """For each kind of receiver, every period of the week with the limits that apply to it."""
        return [self.method.week(self.document, kind) for kind in self.neighbours.kinds]

    @cached_property
    def vibration(self) -> list[ActivityVibration]:
        """For each activity."""
        found = []
        for activity_index, distance_m in enumerate(self.vibration_m):
            stretches = self.stretches((activity_index,))
            fta_too = self.method.fta_damage_limits
            found.append(
                ActivityVibration(self.document, activity_index, distance_m, stretches, self.problems, fta_too)
            )
        return found

    @cached_property
    def holidays_worked(self) -> list[list[date]]:
        """For each activity, the public holidays that its hours touch."""
        found = []
        for activity_index in range(len(self.levels)):
            days: set[date] = set()
            for stretch in self.stretches((activity_index,)):
                if stretch.day_kind in HOLIDAYS:
                    days.update(stretch.dates)
            found.append(sorted(days))
        return found
