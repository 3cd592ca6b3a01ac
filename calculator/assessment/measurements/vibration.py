"""A vibration reading, against the guide's categories and DIN 4150-3."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Literal, NamedTuple

import numpy as np

from calculator.assessment.criteria.periods import any_worked
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.results.verdict import Status, Verdict
from calculator.assessment.timetable import Stretch
from calculator.assessment.vibration import criteria

Where = Literal["foundation", "floor", "top_floor", "ground"]
Kind = Literal["continuous", "transient", "blasting"]
DinBuilding = Literal["commercial", "dwelling", "sensitive"]

# DIN 4150-3:1999, in mm/s. These are taken from a secondary copy, not from the standard itself.
DIN_HZ = (1, 10, 50, 100)
DIN_FOUNDATION = {"commercial": (20, 20, 40, 50), "dwelling": (5, 5, 15, 20), "sensitive": (3, 3, 8, 10)}
DIN_TOP_FLOOR = {"commercial": 40, "dwelling": 15, "sensitive": 8}
DIN_TOP_FLOOR_LONG_TERM = {"commercial": 10, "dwelling": 5, "sensitive": 2.5}


class Component(NamedTuple):
    name: str
    ppv_mm_s: float
    frequency_hz: float | None


class VibrationEvent(NamedTuple):
    moment: datetime
    components: Sequence[Component]

    @property
    def greatest(self) -> Component:
        return max(self.components, key=lambda component: component.ppv_mm_s)


class Line(NamedTuple):
    name: str
    value_mm_s: float
    limit_mm_s: float
    is_over: bool
    category: str = ""
    """The guide's, or empty for DIN 4150-3."""


class VibrationJudgement(NamedTuple):
    greatest: Component
    lines: list[Line]
    judgement: Verdict
    note: str


def din_foundation_mm_s(building: DinBuilding, frequency_hz: float | None) -> float:
    """For short-term vibration. With no frequency it is the lowest."""
    return float(np.interp(frequency_hz or 1, DIN_HZ, DIN_FOUNDATION[building]))


def _line(name: str, value_mm_s: float, limit_mm_s: float, category: str = "") -> Line:
    return Line(name, value_mm_s, limit_mm_s, value_mm_s > limit_mm_s + 1e-9, category)


def _factors(receiver: Receiver, where: Where) -> dict[str, float]:
    """From the reading to each place that it speaks for. Tables 9 and 10 only carry one from the ground upwards."""
    if where in ("floor", "top_floor"):
        return {"floor": 1.0}
    to_foundation = criteria.FOUNDATIONS[receiver.foundation][1]
    to_floor = criteria.floor_factors(receiver)[1]
    if where == "foundation":
        return {"foundation": 1.0, "floor": to_floor / to_foundation}
    return {"foundation": to_foundation, "floor": to_floor}


def _guide_lines(event: VibrationEvent, receiver: Receiver, where: Where, kind: Kind) -> Iterator[Line]:
    greatest = event.greatest
    source = Source.model_construct(
        model="blasting" if kind == "blasting" else "measured",
        transient=kind != "continuous",
        frequency_hz=greatest.frequency_hz,
    )
    factors = _factors(receiver, where)
    if kind == "blasting" and where == "ground":
        factors["floor"] = max(1, factors["floor"])
    minute = 60 * event.moment.hour + event.moment.minute
    for criterion in criteria.criteria(source, receiver, fta_too=False):
        if criterion.measure not in factors:
            continue
        if criterion.part and not any_worked(criteria.TIMES[criterion.part], [Stretch(0, minute, minute + 1, ())]):
            continue
        value_mm_s = greatest.ppv_mm_s * factors[criterion.measure]
        for category, limit_mm_s in criterion.limits:
            yield _line(f"Category {category}: {criterion.name}", value_mm_s, limit_mm_s, category)


def _din_lines(
    greatest: Component, receiver: Receiver, where: Where, kind: Kind, building: DinBuilding
) -> Iterator[Line]:
    factors = _factors(receiver, where)
    if kind == "continuous":
        value_mm_s = greatest.ppv_mm_s * factors["floor"]
        yield _line("DIN 4150-3: top floor, long-term", value_mm_s, DIN_TOP_FLOOR_LONG_TERM[building])
    elif "foundation" in factors:
        limit_mm_s = din_foundation_mm_s(building, greatest.frequency_hz)
        yield _line("DIN 4150-3: foundation, short-term", greatest.ppv_mm_s * factors["foundation"], limit_mm_s)
    else:
        yield _line("DIN 4150-3: top floor, short-term", greatest.ppv_mm_s, DIN_TOP_FLOOR[building])


def judged_vibration(
    event: VibrationEvent,
    receiver: Receiver,
    where: Where,
    *,
    kind: Kind = "continuous",
    din_building: DinBuilding = "dwelling",
) -> VibrationJudgement:
    """By its greatest component, at that component's frequency."""
    greatest = event.greatest
    lines = [*_guide_lines(event, receiver, where, kind), *_din_lines(greatest, receiver, where, kind, din_building)]
    over = [line for line in lines if line.is_over]
    verdict = Verdict(Status.WITHIN, "vibration")
    if over:
        category = max(line.category for line in over)
        verdict = Verdict(Status.OVER, "vibration", category=category, consequence=criteria.REQUIRED.get(category, ""))
    sentences = []
    if where == "ground":
        sentences.append("It was taken on the ground, so the guide's Tables 9 and 10 carry it to the building.")
    elif where == "foundation":
        sentences.append("The figure for inside is carried up from the foundation by the guide's Table 10.")
    else:
        sentences.append("A reading on a floor says nothing of the foundation's criteria.")
    if greatest.frequency_hz is None:
        sentences.append("It has no frequency, so the lowest limits apply.")
    return VibrationJudgement(greatest, lines, verdict, " ".join(sentences))
