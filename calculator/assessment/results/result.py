"""What `assess` returns. Pages and exports display this, and calculate nothing.

Levels are worked out at once, as arrays. Verdicts, working and warnings are read off them on first use,
so a keystroke pays only for what the page shows.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats, energy_sum
from calculator.assessment.criteria.daily_noise import Diary, Exposure, Finding
from calculator.assessment.criteria.margins import any_exceeds
from calculator.assessment.criteria.periods import Period, with_project_limits
from calculator.assessment.document.model import Document, Options
from calculator.assessment.document.problems import Problem
from calculator.assessment.methods import Method
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.outcomes import Outcome, Run
from calculator.assessment.timetable import Group, Timetable
from calculator.assessment.vibration.assessing import predictions
from calculator.assessment.vibration.prediction import Prediction
from equipment_library.catalogue import Catalogue


class Excess(NamedTuple):
    """Something over a criterion that no outcome's own verdict shows."""

    receiver: int
    words: str
    margin_db: float | None = None


@dataclass(frozen=True)
class Result:
    document: Document
    method: Method
    catalogue: Catalogue
    levels: Sequence[Levels]
    vibration_m: Sequence[Floats]
    """For each activity, from each source of vibration to each receiver."""
    timetable: Timetable | None
    """None when a fault in the dates or limits rules out every verdict."""
    holidays: Mapping[date, str]
    problems: Sequence[Problem]
    _findings_at: dict[int, list[Finding]] = field(default_factory=dict)
    _other_totals_db: dict[tuple[int, Options], Floats] = field(default_factory=dict)

    @cached_property
    def results(self) -> list[Outcome]:
        """Each activity at each receiver, activities outermost."""
        return self._outcomes([(index,) for index in range(len(self.levels))])

    @cached_property
    def combined(self) -> list[Outcome]:
        """Each group of activities that run at once, at each receiver."""
        return self._outcomes(self.timetable.overlaps if self.timetable else [])

    @property
    def blocking(self) -> list[Problem]:
        """The problems, apart from those of rows that are switched off."""

        def switched_off(problem: Problem) -> bool:
            match problem.path:
                case ("activities", int(a), "items", int(i), *_):
                    return not self.document.activities[a].items[i].included
            return False

        return [problem for problem in self.problems if not switched_off(problem)]

    def outcome(self, activity: int, receiver: int) -> Outcome:
        return self.results[activity * len(self.document.receivers) + receiver]

    def involving(self, activity: int, receiver: int) -> list[Outcome]:
        """An activity's outcome at a receiver, then those of the overlaps that it is part of."""
        overlaps = self.combined[receiver :: len(self.document.receivers)]
        return [self.outcome(activity, receiver), *(each for each in overlaps if activity in each.activities)]

    @cached_property
    def worst(self) -> Outcome:
        return min([*self.results, *self.combined], key=lambda outcome: outcome.severity)

    @cached_property
    def vibration(self) -> list[list[list[Prediction]]]:
        """For each activity and receiver, each source."""
        by_activity = self.timetable.by_activity if self.timetable else {}
        return [
            predictions(self.document, a, metres, by_activity.get(a, ()), self.problems, self.method.fta_damage_limits)
            for a, metres in enumerate(self.vibration_m)
        ]

    @cached_property
    def all_vibration(self) -> list[tuple[int, int, Prediction]]:
        """Each activity, receiver and prediction, the worst first."""
        if not any(activity.vibration for activity in self.document.activities):
            return []
        found = [(a, r, each) for a, own in enumerate(self.vibration) for r, here in enumerate(own) for each in here]
        return sorted(
            found, key=lambda each: (each[2].over, each[2].exceeds is None, each[2].ppv_mm_s or 0), reverse=True
        )

    @property
    def surveys(self) -> list[str]:
        """The buildings that need a condition survey."""
        return [
            self.document.receiver_name(r)
            for r in sorted({r for _, r, each in self.all_vibration if each.needs_survey})
        ]

    @cached_property
    def noise_verdicts(self) -> set[bool | None]:
        judged = {each.exceeds for each in (*self.results, *self.combined) if each.has_plant}
        return judged | {True for _ in self.joint_excesses}

    @cached_property
    def exceeds(self) -> bool | None:
        """True if anything is over a limit, False only if all the work was judged and none is."""
        judged = self.noise_verdicts | {each.exceeds for *_, each in self.all_vibration}
        return any_exceeds(judged)

    @property
    def verdict(self) -> str:
        if self.worst.exceeds:
            return self.worst.verdict
        if self.exceeds:
            return "Over the limits" if True in self.noise_verdicts else "Over the vibration criteria"
        if self.exceeds is None:
            return "Not judged"
        return self.worst.verdict if self.worst.has_plant else "Within the limits"

    @property
    def excess_words(self) -> str:
        """What is over, and where: the worst outcome, then the worst of all the work together and of the vibration."""
        worst = self.worst
        own = [f"{worst.verdict}: {worst.activity} at {worst.receiver}."] if worst.exceeds else []
        return " ".join([*own, *(each.words for each in (*self.joint_excesses[:1], *self.vibration_excesses[:1]))])

    @cached_property
    def joint_excesses(self) -> list[Excess]:
        """Where the noise of all the work together is over, the worst first."""
        receivers = range(len(self.document.receivers)) if self.method.findings_decide else ()
        found = [
            Excess(
                r, f"All the work together is over at {self.document.receiver_name(r)}: {each.note}.", each.margin_db
            )
            for r in receivers
            for each in self.findings(r)
            if each.exceeds
        ]
        return sorted(found, key=lambda each: each.margin_db or 0)

    @cached_property
    def vibration_excesses(self) -> list[Excess]:
        return [
            Excess(r, f"{each.excess_words}: {each.name} at {self.document.receiver_name(r)}.")
            for _, r, each in self.all_vibration
            if each.over
        ]

    @cached_property
    def affected(self) -> list[int]:
        """The receivers at which anything is over a criterion."""
        over = {each.receiver_index for each in (*self.results, *self.combined) if each.exceeds}
        return sorted(over | {each.receiver for each in (*self.joint_excesses, *self.vibration_excesses)})

    def findings(self, receiver: int) -> list[Finding]:
        """What the method makes of all the work together. Nothing, while any of that work is unfinished."""
        if receiver not in self._findings_at:
            self._findings_at[receiver] = self._findings(receiver)
        return self._findings_at[receiver]

    def _findings(self, receiver: int) -> list[Finding]:
        if not (self.method.findings_title and self.timetable and self.timetable.by_group):
            return []
        if any(self.outcome(a, receiver).left_out for a in self.timetable.by_activity):
            return []

        def level_db(group: Group, options: Options) -> float:
            return float(energy_sum(np.array([self._totals_db(a, options)[receiver] for a in group])))

        return list(
            self.method.findings(Exposure(self.document, self.document.receivers[receiver], self._diary, level_db))
        )

    @cached_property
    def _diary(self) -> Diary:
        assert self.timetable
        return Diary.of_all(self.timetable)

    def _totals_db(self, activity: int, options: Options) -> Floats:
        own = self.levels[activity]
        if options is self.document.options:
            return own.total_db
        if (activity, options) not in self._other_totals_db:
            again = Levels.calculate(self.method, options, own.plant, own.paths, np.isnan(own.item_db))
            self._other_totals_db[activity, options] = again.total_db
        return self._other_totals_db[activity, options]

    @cached_property
    def week(self) -> list[list[Period]]:
        """For each receiver, every period of the week with the limits that apply to it."""
        document = self.document
        return [
            [
                with_project_limits(period, document.limits, receiver)
                for period in self.method.periods(document, receiver)
            ]
            for receiver in document.receivers
        ]

    @cached_property
    def holidays_worked(self) -> list[list[date]]:
        """For each activity, the public holidays that its hours touch."""
        by_activity = self.timetable.by_activity if self.timetable else {}
        return [
            sorted({day for stretch in by_activity.get(index, ()) if stretch.day_kind >= 7 for day in stretch.dates})
            for index in range(len(self.levels))
        ]

    def _outcomes(self, groups: Sequence[Group]) -> list[Outcome]:
        runs = [Run(self, group) for group in groups]
        return [Outcome(run, receiver) for run in runs for receiver in range(len(self.document.receivers))]
