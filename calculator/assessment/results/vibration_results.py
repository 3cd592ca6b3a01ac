"""Every source of vibration in an activity, at every receiver, each with its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.criteria.periods import any_worked
from calculator.assessment.document.input_lists import SHAPE_THE_VIBRATION
from calculator.assessment.document.model import Document
from calculator.assessment.document.problems import Problem
from calculator.assessment.results.verdict import Reason, Status, Verdict
from calculator.assessment.timetable import Stretch
from calculator.assessment.vibration.criteria import TIMES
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


def vibration_results(
    document: Document,
    activity_index: int,
    distance_m: Floats,
    stretches: Sequence[Stretch],
    problems: Sequence[Problem],
    fta_too: bool,
) -> list[list[VibrationResult]]:
    """For each receiver, each source."""
    sources = document.activities[activity_index].vibration
    if not sources:
        return [[] for _ in document.receivers]
    faulty = _faulty(activity_index, distance_m.shape, problems)
    parts_worked = {part for part, times in TIMES.items() if any_worked(times, stretches)}
    found: list[list[VibrationResult]] = [[] for _ in document.receivers]
    for row, source in enumerate(sources):
        formula = None if faulty[row].all() else KINDS[source.model].formula(source)
        for receiver_index, receiver in enumerate(document.receivers):
            result = VibrationResult(
                source,
                receiver,
                formula=None if faulty[row, receiver_index] else formula,
                distance_m=float(distance_m[row, receiver_index]),
                parts_worked=parts_worked or None,
                fta_too=fta_too,
                activity_index=activity_index,
                receiver_index=receiver_index,
                receiver_name=document.receiver_name(receiver_index),
            )
            found[receiver_index].append(result)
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
