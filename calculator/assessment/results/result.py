"""What `assess` returns. Pages and exports display this, and calculate nothing.

Levels are worked out at once, as arrays. Verdicts, working and warnings are read off them on first use,
so a keystroke pays only for what the page shows.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools
from calculator.assessment.criteria.daily_noise import DailyNoise, Diary, Finding
from calculator.assessment.criteria.margins import least_margin_db
from calculator.assessment.document.model import Confirmation, Options
from calculator.assessment.document.problems import Problem
from calculator.assessment.results.calculation import Calculation
from calculator.assessment.results.doubt import Doubt
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.permit_steps import permit_steps
from calculator.assessment.results.runs import Run
from calculator.assessment.results.verdict import Reason, Status, Verdict, worst_status
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.timetable import Group


class JointExcess(NamedTuple):
    """A test of all the work together that is over, although no outcome need be."""

    receiver_index: int
    margin_db: float | None
    judgement: Verdict


class Weighing(NamedTuple):
    doubts: list[Doubt]
    cautious: "Result"


@dataclass(frozen=True)
class Result(Calculation):
    weigh: Callable[["Result"], Weighing] | None = None
    """Finds its doubts. None in a result that is itself a cautious alternative, which raises none."""
    _outcome_at: dict[tuple[Group, int], Outcome] = field(default_factory=dict)
    _findings_at: dict[int, list[Finding]] = field(default_factory=dict)

    # Outcomes

    @cached_property
    def runs(self) -> dict[Group, Run]:
        """Each activity, and then each group of activities that run at once."""
        groups = [(index,) for index in range(len(self.levels))]
        return {group: Run(self, group) for group in [*groups, *self.overlaps]}

    @cached_property
    def overlaps(self) -> list[Group]:
        return self.timetable.overlaps if self.timetable else []

    @cached_property
    def results(self) -> list[Outcome]:
        """Each activity at each receiver, activities outermost."""
        return self._outcomes([(index,) for index in range(len(self.levels))])

    @cached_property
    def combined(self) -> list[Outcome]:
        """Each group of activities that run at once, at each receiver."""
        return self._outcomes(self.overlaps)

    def outcome(self, activity_index: int, receiver_index: int) -> Outcome:
        return self.outcome_of((activity_index,), receiver_index)

    def outcome_of(self, activities: Group, receiver_index: int) -> Outcome:
        """Of one activity, or of an overlapping set."""
        place = (activities, receiver_index)
        if place not in self._outcome_at:
            self._outcome_at[place] = Outcome(self.runs[activities], receiver_index, self)
        return self._outcome_at[place]

    def at_each_receiver(self, activities: Group) -> list[Outcome]:
        return [self.outcome_of(activities, receiver_index) for receiver_index in range(len(self.document.receivers))]

    def involving(self, activity_index: int, receiver_index: int) -> list[Outcome]:
        """An activity's outcome at a receiver, then those of the overlaps that it is part of."""
        found = [self.outcome(activity_index, receiver_index)]
        for group in self.overlaps:
            if activity_index in group:
                found.append(self.outcome_of(group, receiver_index))
        return found

    def margin_with_overlaps_db(self, activity_index: int, receiver_index: int) -> float | None:
        return least_margin_db(outcome.margin_db for outcome in self.involving(activity_index, receiver_index))

    def status_at(self, activity_index: int, receiver_index: int) -> Status:
        """Of an activity's noise and vibration at a receiver, with whatever other work is judged along with it."""
        involved = self.involving(activity_index, receiver_index)
        statuses = []
        for outcome in involved:
            statuses += outcome.all_statuses
        if receiver_index in self.jointly_over:
            statuses.append(Status.OVER)
        status = worst_status(statuses)
        if status.passes and any(outcome.overall is Status.CHECK for outcome in involved):
            return Status.CHECK
        return status

    def is_over(self, activities: Group, receiver_index: int) -> bool:
        """Whether the noise of these activities together is over there. False if they never run together."""
        return activities in self.runs and bool(self.runs[activities].over[receiver_index])

    @cached_property
    def worst(self) -> Outcome:
        worst_of_each = [self.outcome_of(group, run.worst_receiver_index) for group, run in self.runs.items()]
        return min(worst_of_each, key=lambda outcome: outcome.severity)

    @cached_property
    def worst_vibration(self) -> VibrationResult | None:
        """None if there is no source of vibration."""
        worst_of_each = [vibration.worst for vibration in self.vibration if vibration.sources]
        return max(worst_of_each, key=lambda source: source.severity, default=None)

    @cached_property
    def all_vibration(self) -> list[VibrationResult]:
        """Each source at each receiver, the worst first."""
        found: list[VibrationResult] = []
        for activity_index, activity in enumerate(self.document.activities):
            if activity.vibration:
                for at_receiver in self.vibration[activity_index]:
                    found += at_receiver
        return sorted(found, key=lambda source: source.severity, reverse=True)

    def _outcomes(self, groups: Sequence[Group]) -> list[Outcome]:
        found = []
        for group in groups:
            found += self.at_each_receiver(group)
        return found

    def steps_of(self, outcome: Outcome) -> list[Finding]:
        if not self.method.has_permit_steps or len(outcome.activities) > 1:
            return []
        _, *overlaps = self.involving(outcome.activities[0], outcome.receiver_index)
        return permit_steps(outcome, overlaps, self.findings(outcome.receiver_index))

    # Doubts

    @cached_property
    def _weighing(self) -> Weighing:
        return self.weigh(self) if self.weigh else Weighing([], self)

    @property
    def doubts(self) -> list[Doubt]:
        """Every doubt, confirmed or not. Those that decide come first."""
        return self._weighing.doubts

    @cached_property
    def open_doubts(self) -> list[Doubt]:
        """Those that decide, and that nobody has confirmed."""
        return [doubt for doubt in self.doubts if doubt.decides and doubt.confirmation is None]

    @property
    def cautious(self) -> "Result":
        """The result with the cautious answer to every doubt that is not confirmed."""
        return self._weighing.cautious

    @property
    def live_confirmations(self) -> tuple[Confirmation, ...]:
        """The document's confirmations that have not lapsed."""
        keys = {doubt.key for doubt in self.doubts if doubt.confirmation is not None}
        return tuple(confirmation for confirmation in self.document.confirmations if confirmation.doubt in keys)

    @cached_property
    def _without_permit_verdict(self) -> set[int | None]:
        """The activities whose doubts no other figure can settle. None stands for all of them."""
        return {doubt.activity_index for doubt in self.open_doubts if not doubt.has_alternative}

    def noise_in_doubt(self, outcome: Outcome) -> bool:
        if not self.open_doubts:
            return False
        if outcome.status is Status.WITHIN and not self._without_permit_verdict.isdisjoint((None, *outcome.activities)):
            return True
        if outcome.receiver_index in self.cautious.jointly_over and outcome.receiver_index not in self.jointly_over:
            return True
        return self.cautious.is_over(outcome.activities, outcome.receiver_index)

    def vibration_passes(self, activity_index: int) -> Bools:
        """Where, as entered, no source is over or unjudged. With no source, the noise must have been judged."""
        vibration = self.vibration[activity_index]
        if not vibration.sources:
            return self.runs[(activity_index,)].judged
        return np.asarray(~((vibration.category > 0) | vibration.not_judged).any(axis=0))

    def vibration_in_doubt(self, outcome: Outcome) -> bool:
        if not self.open_doubts or len(outcome.activities) > 1:
            return False
        if not self.vibration_passes(outcome.activities[0])[outcome.receiver_index]:
            return False
        return bool(self.cautious.vibration[outcome.activities[0]].fails[:, outcome.receiver_index].any())

    # The verdict on all the work

    @cached_property
    def noise_statuses(self) -> set[Status]:
        """As entered."""
        statuses: set[Status] = set()
        for run in self.runs.values():
            if run.counted:
                statuses |= run.statuses
        if self.joint_excesses:
            statuses.add(Status.OVER)
        return statuses

    @cached_property
    def judgement(self) -> Verdict:
        """The verdict on noise and vibration, at every receiver."""
        status = self._status_as_entered
        worst = self.worst
        if status is Status.NOT_JUDGED:
            return Verdict(status)
        if status.passes and self.open_doubts:
            return Verdict(Status.CHECK, questions=tuple(doubt.question for doubt in self.open_doubts))
        if status is not Status.OVER:
            return Verdict(worst.status if worst.has_plant else status)

        causes = []
        if worst.exceeds:
            causes.append(worst.judgement)
        if self.joint_excesses:
            causes.append(self.joint_excesses[0].judgement)
        if self.worst_vibration and self.worst_vibration.over:
            causes.append(self.worst_vibration.judgement)
        if Status.OVER in self.noise_statuses:
            return Verdict(status, excess_db=worst.judgement.excess_db, causes=tuple(causes))
        return Verdict(status, "vibration", causes=tuple(causes))

    @property
    def exceeds(self) -> bool | None:
        """As entered: True if anything is over a limit, False only if all the work was judged and none is."""
        return self._status_as_entered.exceeds

    @cached_property
    def _status_as_entered(self) -> Status:
        statuses = set(self.noise_statuses)
        for vibration in self.vibration:
            if vibration.sources:
                statuses |= vibration.statuses
        return worst_status(statuses)

    @property
    def verdict(self) -> str:
        return self.judgement.label

    @property
    def excess_words(self) -> str:
        """What is over, and where. Empty if nothing is."""
        return self.judgement.summary if self.exceeds else ""

    @cached_property
    def joint_excesses(self) -> list[JointExcess]:
        """Where the noise of all the work together is over, the worst first."""
        if not self.method.findings_decide or len(self.levels) == 1:
            return []
        found = []
        for receiver_index in range(len(self.document.receivers)):
            name = self.document.receiver_name(receiver_index)
            for finding in self.findings(receiver_index):
                if finding.exceeds:
                    verdict = Verdict(Status.OVER, reason=Reason.ALL_WORK_TOGETHER, where=name, note=finding.note)
                    found.append(JointExcess(receiver_index, finding.margin_db, verdict))
        return sorted(found, key=lambda excess: excess.margin_db or 0)

    @cached_property
    def jointly_over(self) -> set[int]:
        return {excess.receiver_index for excess in self.joint_excesses}

    @cached_property
    def vibration_excesses(self) -> list[VibrationResult]:
        """The worst first."""
        found = []
        for vibration in self.vibration:
            for receiver_index, row in np.argwhere(vibration.category.T).tolist():
                found.append(vibration[receiver_index][row])
        return sorted(found, key=lambda source: source.severity, reverse=True)

    @cached_property
    def affected(self) -> list[int]:
        """The receivers at which anything is over a criterion."""
        over = np.logical_or.reduce([run.over for run in self.runs.values()])
        over[list(self.jointly_over)] = True
        for vibration in self.vibration:
            over |= vibration.category.any(axis=0)
        return np.flatnonzero(over).tolist()

    @property
    def surveys(self) -> list[str]:
        """The buildings that need a condition survey."""
        indexes = {source.receiver_index for source in self.all_vibration if source.needs_survey}
        return [self.document.receiver_name(index) for index in sorted(indexes)]

    @property
    def blocking(self) -> list[Problem]:
        """The problems, apart from those of rows that are switched off."""
        return [problem for problem in self.problems if not self._is_switched_off(problem)]

    def _is_switched_off(self, problem: Problem) -> bool:
        match problem.path:
            case ("activities", int(activity_index), "items", int(row), *_):
                return not self.document.activities[activity_index].items[row].included
        return False

    # A method's tests of all the work together

    def findings(self, receiver_index: int) -> list[Finding]:
        """What the method makes of all the work together. Nothing, while any of that work is unfinished."""
        if receiver_index not in self._findings_at:
            self._findings_at[receiver_index] = self._findings(receiver_index)
        return self._findings_at[receiver_index]

    def _findings(self, receiver_index: int) -> list[Finding]:
        if not (self.method.findings_title and self.timetable and self.timetable.by_group):
            return []
        if any(self.outcome(index, receiver_index).left_out for index in self.timetable.by_activity):
            return []

        def level_db(activity_index: int, options: Options) -> float:
            if options is self.document.options:
                options = self.levels[activity_index].options
            return float(self.totals_db(activity_index, options)[receiver_index])

        noise = DailyNoise(self.document, self.document.receivers[receiver_index], self._diary, level_db)
        return list(self.method.findings(noise))

    @cached_property
    def _diary(self) -> Diary:
        assert self.timetable
        return Diary.of_all(self.timetable)
