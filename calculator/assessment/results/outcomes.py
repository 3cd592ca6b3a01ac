"""One activity, or several at once, at one receiver: its level and its verdict."""

from functools import cached_property
from typing import Protocol

from calculator.assessment import formatting
from calculator.assessment.criteria import margins
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.criteria.margins import PeriodMargins
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.input_lists import unused_inputs
from calculator.assessment.document.model import Receiver
from calculator.assessment.results.item_grid import ItemGrid
from calculator.assessment.results.item_results import ItemResult, known
from calculator.assessment.results.runs import Run
from calculator.assessment.results.verdict import Status, Verdict, worst_status
from calculator.assessment.results.vibration_results import VibrationResult


class WholeJob(Protocol):
    """What an outcome cannot know without the rest of the result."""

    def steps_of(self, outcome: "Outcome") -> list[Finding]: ...
    def noise_in_doubt(self, outcome: "Outcome") -> bool: ...
    def vibration_in_doubt(self, outcome: "Outcome") -> bool: ...


class Outcome:
    """A run at one receiver."""

    def __init__(self, run: Run, receiver_index: int, whole_job: WholeJob) -> None:
        self.run = run
        self.receiver_index = receiver_index
        self.document = run.calculation.document
        self.method = run.calculation.method
        self.activities = run.activities
        self.activity = run.name
        self.receiver = self.document.receiver_name(receiver_index)
        self.laeq = known(run.laeq[receiver_index])
        self.lafmax = known(run.lafmax[receiver_index])
        self.lafmax_at_least = known(run.lafmax_at_least[receiver_index])
        """It is never below the average, or below any one machine at its nearest."""
        self.left_out = int(run.left_out[receiver_index])
        self.has_plant = bool(run.counted)
        self._whole_job = whole_job

    @property
    def neighbour(self) -> Receiver:
        """The receiver that `receiver` names."""
        return self.document.receivers[self.receiver_index]

    @property
    def lafmax_is_bound(self) -> bool:
        """Whether `lafmax_at_least` must be shown as "at least", because the real maximum is not known."""
        if self.lafmax_at_least is None:
            return False
        return bool(self.run.without_maximum) or self.lafmax_at_least > (self.lafmax or 0) + 1e-9

    @property
    def whole(self) -> bool:
        """Whether the level holds every row that is switched on."""
        return self.laeq is not None and not self.left_out

    @property
    def week(self) -> list[Period]:
        """Every period of the week, with this receiver's limits."""
        return self.run.calculation.weeks[self._kind_index]

    @property
    def _kind_index(self) -> int:
        return int(self.run.calculation.neighbours.kind_indexes[self.receiver_index])

    def averaging_db(self, period: Period) -> float:
        """From `laeq` to the level that a period's limit is set against."""
        if self.laeq is None:
            return 0.0
        return float(self.run.laeq_during(period)[self.receiver_index]) - self.laeq + self.run.averaging_db(period)

    def margins_in(self, period: Period) -> PeriodMargins:
        if self.laeq is None or self.left_out:
            return PeriodMargins(period, None, None, None)
        level_db = self.laeq + self.averaging_db(period)
        return margins.margins_in(period, level_db, self.lafmax_at_least, not self.run.without_maximum)

    @cached_property
    def periods(self) -> list[PeriodMargins]:
        """The periods worked."""
        return [self.margins_in(period) for period in self.run.periods_by_kind[self._kind_index]]

    @property
    def limit(self) -> float | None:
        """The lowest LAeq limit of the periods worked."""
        limits_db = []
        for worked in self.periods:
            if worked.period.laeq_db is not None and not worked.period.long_term:
                limits_db.append(worked.period.laeq_db)
        return min(limits_db, default=None)

    @cached_property
    def margin_db(self) -> float | None:
        margin_db = known(self.run.margins_db[self.receiver_index])
        # The result format gives a whole margin as an integer.
        return int(margin_db) if margin_db is not None and margin_db.is_integer() else margin_db

    @cached_property
    def status(self) -> Status:
        """Of its noise, with the inputs as they are entered."""
        if not self.run.judged[self.receiver_index]:
            return Status.NOT_JUDGED
        if self.margin_db is None:
            return Status.NO_LIMIT
        return Status.OVER if self.margin_db < 0 else Status.WITHIN

    @property
    def exceeds(self) -> bool | None:
        return self.status.exceeds

    @property
    def judgement(self) -> Verdict:
        """The verdict on its noise."""
        excess_db = -(self.margin_db or 0) if self.status is Status.OVER else None
        return Verdict(self.noise_status, excess_db=excess_db, where=f"{self.activity} at {self.receiver}")

    @property
    def noise_status(self) -> Status:
        """As `status`, with open doubts counted."""
        if self.status.passes and self._whole_job.noise_in_doubt(self):
            return Status.CHECK
        return self.status

    @property
    def overall(self) -> Status:
        """Of its noise and vibration, with open doubts counted."""
        status = worst_status(self.all_statuses)
        if status.passes and (self.noise_status is Status.CHECK or self._whole_job.vibration_in_doubt(self)):
            return Status.CHECK
        return status

    @property
    def verdict(self) -> str:
        return self.judgement.label

    @property
    def all_statuses(self) -> list[Status]:
        """As entered: of its noise, if it has equipment, and of each source of vibration."""
        statuses = [source.judgement.status for source in self.vibration]
        if self.has_plant:
            statuses.append(self.status)
        return statuses

    @property
    def severity(self) -> tuple[int, float, float]:
        """Sorts the worst first."""
        rank, margin_db, quietness_db = self.run.severity[:, self.receiver_index].tolist()
        return int(rank), margin_db, quietness_db

    def item_grid(self, activity_index: int) -> ItemGrid:
        """One of its activities' items, at this receiver alone."""
        return ItemGrid(self.run.calculation, activity_index, range(self.receiver_index, self.receiver_index + 1))

    @cached_property
    def items(self) -> list[ItemResult]:
        found = []
        for activity_index in self.activities:
            grid = self.item_grid(activity_index)
            for row in range(len(grid.laeq)):
                found.append(ItemResult(grid, row))
        return found

    @property
    def vibration(self) -> list[VibrationResult]:
        """Empty for activities together, because vibration is never summed."""
        if len(self.activities) > 1:
            return []
        return self.run.calculation.vibration[self.activities[0]][self.receiver_index]

    @cached_property
    def procedure(self) -> list[Finding]:
        """The method's own printed steps, if it has any."""
        return self._whole_job.steps_of(self)

    @property
    def warnings(self) -> list[str]:
        """About each row that is counted, and then about the whole."""
        found = []
        for row in self.items:
            if row.item.included:
                found += [f"{row.name}: {caution.text}" for caution in row.cautions]
        return found + self.notes

    @property
    def notes(self) -> list[str]:
        """Warnings about the outcome as a whole."""
        notes = []
        if self.left_out:
            notes.append(f"The total leaves out {formatting.counted(self.left_out, 'unfinished row')}.")
        switched_off = [item.label for item in self.run.items if not item.included]
        if switched_off:
            notes.append(f"Switched off, and not in the total: {formatting.listed(switched_off)}.")
        unused = unused_inputs(self.document, self.activities, self.receiver_index)
        if unused:
            notes.append(
                f"Given, but not used by {self.method.name}: {formatting.listed(unused, 20)}. "
                "Remove them, or choose the method that they belong to."
            )
        if self.run.without_maximum and any(worked.period.lafmax_db for worked in self.periods):
            names = formatting.listed(self.run.without_maximum)
            notes.append(f"LAFmax is not predicted for {names}: no maximum level is known, so only its least is given.")
        if self.neighbour.outline:
            notes.append("Buildings screen nothing here, so the level at a house behind another errs high.")
        hours = self.document.activities[self.activities[0]].hours
        if hours and self.method.calendar_note(hours.last_day):
            notes.append(self.method.calendar_note(hours.last_day))
        timetable = self.run.calculation.timetable
        others_have_hours = timetable is not None and bool(timetable.by_activity)
        if self.has_plant and others_have_hours and hours is None:
            notes.append("This activity has no hours, so it is not judged or added to the others.")
        return notes
