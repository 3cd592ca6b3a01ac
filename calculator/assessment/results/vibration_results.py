"""Every source of vibration in an activity, at every receiver, each with its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.criteria.periods import any_worked
from calculator.assessment.document.input_lists import SHAPE_THE_VIBRATION
from calculator.assessment.document.model import Document
from calculator.assessment.document.neighbours import neighbours_of
from calculator.assessment.document.problems import Problem
from calculator.assessment.results.verdict import Reason, Status, Verdict
from calculator.assessment.timetable import Stretch
from calculator.assessment.vibration.criteria import TIMES
from calculator.assessment.vibration.formulas import Formula
from calculator.assessment.vibration.kinds import KINDS
from calculator.assessment.vibration.prediction import Prediction


@dataclass
class VibrationResult(Prediction):
    """One source at one receiver."""

    activity_index: int = 0
    receiver_index: int = 0
    receiver_name: str = ""

    @property
    def judgement(self) -> Verdict:
        if self.formula is None:
            return Verdict(Status.NOT_JUDGED, "vibration", Reason.ROW_UNFINISHED, where=self.name)
        if self.exceeds is None:
            return Verdict(Status.NOT_JUDGED, "vibration", Reason.NEEDS_HOURS)
        if not self.exceeds:
            return Verdict(Status.WITHIN, "vibration")
        where = f"{self.name} at {self.receiver_name}"
        return Verdict(Status.OVER, self.cause, category=self.over, where=where, consequence=self.required)

    @property
    def verdict(self) -> str:
        return self.judgement.label

    @property
    def severity(self) -> tuple[str, bool, float]:
        """Greatest for the worst: the higher category exceeded, then not judged, then the highest ppv."""
        return self.over, self.exceeds is None, self.ppv_mm_s or 0


class ActivityVibration:
    """An activity's sources at every receiver. Indexing it by a receiver gives a result for each source.

    Its arrays have a row for each source and a column for each receiver.
    """

    def __init__(
        self,
        document: Document,
        activity_index: int,
        distance_m: Floats,
        stretches: Sequence[Stretch],
        problems: Sequence[Problem],
        fta_too: bool,
    ) -> None:
        self._document = document
        self._activity_index = activity_index
        self._distance_m = distance_m
        self._fta_too = fta_too
        self._at_receiver: dict[int, list[VibrationResult]] = {}
        self.sources = document.activities[activity_index].vibration
        self.unfinished = _faulty(activity_index, distance_m.shape, problems)
        self.ppv_mm_s = np.full(distance_m.shape, np.nan)
        self.category = np.zeros(distance_m.shape, dtype=int)
        """The position in `CATEGORIES` of the higher one that is exceeded."""
        self.not_judged = self.unfinished.copy()
        self._formulas: list[Formula | None] = []
        self._parts_worked = None
        if self.sources:
            self._parts_worked = {part for part, times in TIMES.items() if any_worked(times, stretches)} or None
        for row, source in enumerate(self.sources):
            self._formulas.append(None if self.unfinished[row].all() else KINDS[source.model].formula(source))
            self._judge(row)

    def _judge(self, row: int) -> None:
        neighbours = neighbours_of(self._document.receivers)
        for kind, of_kind in zip(neighbours.kinds, neighbours.columns_by_kind, strict=True):
            columns = of_kind[~self.unfinished[row, of_kind]]
            if not len(columns):
                continue
            distance_m = self._distance_m[row, columns]
            any_of_them = Prediction(self.sources[row], kind, self._formulas[row], 0, self._parts_worked, self._fta_too)
            self.ppv_mm_s[row, columns] = any_of_them.at(None, distance_m)
            self.category[row, columns], self.not_judged[row, columns] = any_of_them.categories_at(distance_m)

    def __len__(self) -> int:
        return len(self._document.receivers)

    def __iter__(self) -> Iterator[list[VibrationResult]]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, receiver_index: int) -> list[VibrationResult]:
        if not self.sources:
            return []
        if receiver_index not in self._at_receiver:
            self._at_receiver[receiver_index] = [self._result(row, receiver_index) for row in range(len(self.sources))]
        return self._at_receiver[receiver_index]

    def _result(self, row: int, receiver_index: int) -> VibrationResult:
        return VibrationResult(
            self.sources[row],
            self._document.receivers[receiver_index],
            formula=None if self.unfinished[row, receiver_index] else self._formulas[row],
            distance_m=float(self._distance_m[row, receiver_index]),
            parts_worked=self._parts_worked,
            fta_too=self._fta_too,
            activity_index=self._activity_index,
            receiver_index=receiver_index,
            receiver_name=self._document.receiver_name(receiver_index),
        )

    @cached_property
    def severity(self) -> Floats:
        """One number that sorts as `VibrationResult.severity` does."""
        ppv_mm_s = np.nan_to_num(self.ppv_mm_s)
        return np.asarray(2 * self.category + self.not_judged + ppv_mm_s / (1 + ppv_mm_s))

    @property
    def worst(self) -> VibrationResult:
        row, receiver_index = np.unravel_index(self.severity.argmax(), self.severity.shape)
        return self[int(receiver_index)][int(row)]

    @cached_property
    def fails(self) -> Bools:
        """Whether it is over, or would be at some time of day."""
        return np.asarray((self.category > 0) | (self.not_judged & ~self.unfinished))

    @property
    def statuses(self) -> set[Status]:
        found = set()
        over = self.category > 0
        if over.any():
            found.add(Status.OVER)
        if self.not_judged.any():
            found.add(Status.NOT_JUDGED)
        if (~over & ~self.not_judged).any():
            found.add(Status.WITHIN)
        return found


def _faulty(activity_index: int, shape: tuple[int, ...], problems: Sequence[Problem]) -> Bools:
    """The sources and receivers that must get no figure."""
    faulty = np.zeros(shape, dtype=bool)
    for problem in problems:
        match problem.path:
            case ("activities", owner, "vibration", int(row), "distance_m", int(column)) if owner == activity_index:
                faulty[row, column] = True
            case ("activities", owner, "vibration", int(row), *_) if owner == activity_index:
                faulty[row] = True
            case ("receivers", int(column), str(name), *_) if name in SHAPE_THE_VIBRATION:
                faulty[:, column] = True
    return faulty
