"""One activity, or several at once, at one receiver: its level and its verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.criteria import margins
from calculator.assessment.criteria.daily_noise import Diary, Finding
from calculator.assessment.criteria.margins import PeriodVerdict
from calculator.assessment.criteria.periods import Period
from calculator.assessment.methods import unused_inputs
from calculator.assessment.results.item_results import ItemResult, known
from calculator.assessment.timetable import Group, Stretch
from calculator.assessment.vibration.prediction import Prediction

if TYPE_CHECKING:
    from calculator.assessment.results.result import Result


@dataclass
class Run:
    """One activity, or several at once: what its outcomes at all the receivers have in common."""

    result: "Result"
    activities: Group
    _touched: dict[str, bool] = field(default_factory=dict)
    _averaging_db: dict[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        result = self.result
        self.parts = parts = [result.levels[index] for index in self.activities]
        self.name = " + ".join(result.document.activity_name(index) for index in self.activities)
        total_db = parts[0].total_db
        if len(parts) > 1:
            total_db = result.method.together(np.array([part.total_db for part in parts]), result.document.options)
        self.laeq: list[float] = total_db.tolist()
        self.lafmax: list[float] = np.fmax.reduce([part.max_db for part in parts]).tolist()
        self.left_out: list[int] = np.sum([part.left_out.sum(axis=0) for part in parts], axis=0).tolist()
        self.counted = [item for part in parts for item in part.plant.items if item.included]
        self.without_maximum = [item.label for item in self.counted if item.maximum_10m_db is None]
        self.stretches: list[Stretch] = []
        if timetable := result.timetable:
            alone = timetable.by_activity.get(self.activities[0], [])
            self.stretches = alone if len(parts) == 1 else timetable.by_group[self.activities]

    def touches(self, period: Period) -> bool:
        if period.long_term and len(self.activities) > 1:
            # The hours that activities share are only a part of their month. The findings judge the whole.
            return False
        if period.key not in self._touched:
            self._touched[period.key] = any(period.minutes_in(stretch) for stretch in self.stretches)
        return self._touched[period.key]

    def averaging_db(self, period: Period) -> float:
        """From the level while working to the period's own measure."""
        if period.measure == "LAeq" or not self.touches(period):
            return 0.0
        if period.key not in self._averaging_db:
            diary = Diary({(self.activities,): self.stretches})
            self._averaging_db[period.key] = self.result.method.averaging_db(period, diary)
        return self._averaging_db[period.key]


class Outcome:
    """A run at one receiver."""

    def __init__(self, run: Run, receiver_index: int) -> None:
        self.run, self.receiver_index = run, receiver_index
        self.document, self.method = run.result.document, run.result.method
        self.activities, self.activity = run.activities, run.name
        self.receiver = run.result.document.receiver_name(receiver_index)
        self.laeq = known(run.laeq[receiver_index])
        self.lafmax = known(run.lafmax[receiver_index])
        self.left_out = run.left_out[receiver_index]
        self.has_plant = bool(run.counted)

    @property
    def whole(self) -> bool:
        """Whether the level holds every row that is switched on."""
        return self.laeq is not None and not self.left_out

    def judge(self, period: Period) -> PeriodVerdict:
        if self.laeq is None or self.left_out:
            return PeriodVerdict(period, None, None, None)
        level_db = self.laeq + self.run.averaging_db(period)
        return margins.judge(period, level_db, self.lafmax, not self.run.without_maximum)

    @cached_property
    def periods(self) -> list[PeriodVerdict]:
        if not self.run.stretches:
            return []
        return [self.judge(period) for period in self.run.result.week[self.receiver_index] if self.run.touches(period)]

    @property
    def limit(self) -> float | None:
        limits_db = (each.period.laeq_db for each in self.periods if not each.period.long_term)
        return min((limit_db for limit_db in limits_db if limit_db is not None), default=None)

    @cached_property
    def margin_db(self) -> float | None:
        return margins.worst_margin_db(self.periods)

    @property
    def exceeds(self) -> bool | None:
        return (self.margin_db or 0) < 0 if self.periods and self.whole else None

    @property
    def verdict(self) -> str:
        if self.exceeds is None:
            return "Not judged"
        if self.margin_db is None:
            return "No limit applies"
        return (
            f"Over the limits by up to {formatting.plain(-self.margin_db)} dB" if self.exceeds else "Within the limits"
        )

    @property
    def severity(self) -> tuple[int, float, float]:
        """Sorts the worst first: those over a limit, those not judged, those within, those with no equipment."""
        rank = {True: 0, None: 1, False: 2}[self.exceeds] if self.has_plant else 3
        return rank, 1000 if self.margin_db is None else self.margin_db, -(self.laeq or 0)

    @cached_property
    def items(self) -> list[ItemResult]:
        result = self.run.result
        return [
            ItemResult(result, part, row, self.receiver_index)
            for part in self.run.parts
            for row in range(len(part.plant.items))
        ]

    @property
    def vibration(self) -> list[Prediction]:
        """Empty for activities together, because vibration is never summed."""
        return self.run.result.vibration[self.activities[0]][self.receiver_index] if len(self.activities) == 1 else []

    @cached_property
    def procedure(self) -> list[Finding]:
        return list(self.run.result.method.procedure(self))

    @property
    def warnings(self) -> list[str]:
        own = [f"{each.name}: {caution.text}" for each in self.items if each.item.included for caution in each.cautions]
        return [*own, *self.notes]

    @property
    def notes(self) -> list[str]:
        """Warnings about the outcome as a whole."""
        return list(self._notes())

    def _notes(self) -> Iterator[str]:
        run, document = self.run, self.run.result.document
        if self.left_out:
            yield f"The total leaves out {formatting.counted(self.left_out, 'unfinished row')}."
        if off := [item.label for part in run.parts for item in part.plant.items if not item.included]:
            yield f"Switched off, and not in the total: {formatting.listed(off)}."
        unused = (words for a in self.activities for words in unused_inputs(document, a, self.receiver_index))
        if names := list(dict.fromkeys(unused)):
            yield (
                f"Given, but not used by {run.result.method.name}: {formatting.listed(names, 20)}. "
                "Remove them, or choose the method that they belong to."
            )
        if run.without_maximum and any(each.period.lafmax_db for each in self.periods):
            yield f"LAFmax is not predicted for {formatting.listed(run.without_maximum)}: no maximum level is known."
        if (
            self.has_plant
            and document.activities[self.activities[0]].hours is None
            and run.result.timetable
            and run.result.timetable.by_activity
        ):
            yield "This activity has no hours, so it is not judged or added to the others."
