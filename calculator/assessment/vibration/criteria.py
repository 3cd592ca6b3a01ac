"""The guide's criteria (Tables 2 to 5), its factors for buildings (Tables 9 and 10), and the FTA's damage limits."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Numbers, whole
from calculator.acoustics.vibration import MM_PER_INCH
from calculator.assessment.criteria.periods import DayPart, windows
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.timetable import ANY_DAY
from calculator.assessment.vibration.kinds import KINDS

Measure = Literal["floor", "foundation", "airblast", "ground_borne"]
TIMES = {"day": windows(ANY_DAY, "06:30", "20:00"), "night": windows(ANY_DAY, "20:00", "06:30")}
CATEGORIES = ("", "A", "B")
FOUNDATIONS = {
    "slab": (1.0, 1.0),
    "house": (0.56, 1.0),
    "low_rise": (0.35, 0.79),
    "spread_footings": (0.22, 0.56),
    "piles": (0.2, 0.56),
}
PER_STOREY = (0.79, 0.89)
RESONANCE = 2
_FTA_DAMAGE_IN_S = {"reinforced": 0.5, "engineered": 0.3, "light": 0.2, "fragile": 0.12}
_FEELINGS = (
    (10, "People are unlikely to put up with it for more than a moment."),
    (1, "People at home are likely to complain, but can bear it if they are warned and told why."),
    (0.3, "People at home may just feel it."),
    (0.14, "It may just be felt, in the stillest places."),
    (0, "People are unlikely to feel it."),
)
# Table 2's middle rows are about homes, and say nothing of complaints from a workplace.
_AT_WORK = {1: "People are likely to feel it.", 0.3: "People may just feel it where it is quiet."}
REQUIRED = {
    "A": "Engage a vibration specialist to assess it, and to bring it within Category A as far as practicable.",
    "B": "The work may go ahead only with a specialist monitoring the vibration and its effects on the building.",
}


class Criterion(NamedTuple):
    name: str
    measure: Measure
    category_a: float | None
    category_b: float | None
    part: DayPart | None = None
    """The time of day that it holds for, if not all of it."""

    @property
    def unit(self) -> str:
        return "mm/s" if self.measure in ("floor", "foundation") else "dB"

    @property
    def limits(self) -> list[tuple[str, float]]:
        """Each category that it has, with its limit, the lower first."""
        found = []
        if self.category_a is not None:
            found.append(("A", self.category_a))
        if self.category_b is not None:
            found.append(("B", self.category_b))
        return found

    def exceeded(self, value: Numbers) -> NDArray[np.intp]:
        """The position in `CATEGORIES` of the higher one that each value is over."""
        judged = whole(value) if self.unit == "dB" else value
        over_a = judged > (self.category_a or np.inf) + 1e-9
        over_b = judged > (self.category_b or np.inf) + 1e-9
        return np.where(over_b, 2, over_a)


def feeling(floor_mm_s: float, *, at_home: bool) -> str:
    least_mm_s, words = next(band for band in _FEELINGS if floor_mm_s >= band[0])
    return words if at_home else _AT_WORK.get(least_mm_s, words)


def table_4_mm_s(structure: str, frequency_hz: float | None) -> float:
    """The limit for transient vibration. With no frequency it is that at 4 Hz, the lowest."""
    if structure == "reinforced":
        return 50.0
    return float(np.interp(frequency_hz or 4, (4, 15, 40), (15, 20, 50)))


def criteria(source: Source, receiver: Receiver, *, fta_too: bool) -> Iterator[Criterion]:
    sensitive = receiver.occupied and receiver.use == "residential"
    blasting = source.model == "blasting"
    if sensitive and blasting:
        yield Criterion("Inside, blasting", "floor", 5, 10)
    elif sensitive:
        yield Criterion("Inside, 06:30–20:00", "floor", 1, 5, "day")
        yield Criterion("Inside, 20:00–06:30", "floor", 0.3, 1, "night")
    elif receiver.occupied:
        yield Criterion("Inside, 06:30–20:00", "floor", 2, 5, "day")
    damage_mm_s = table_4_mm_s(receiver.structure, source.dominant_hz)
    if KINDS[source.model].transient or source.transient:
        yield Criterion("Foundation, transient", "foundation", 5, damage_mm_s)
    else:
        yield Criterion("Foundation, continuous", "foundation", 5, damage_mm_s / 2)
    if fta_too or source.model == "fta":
        limit_in_s = _FTA_DAMAGE_IN_S[receiver.structure]
        yield Criterion(f"Foundation, FTA's {limit_in_s} in/s", "foundation", None, round(MM_PER_INCH * limit_in_s, 3))
    if blasting:
        yield Criterion("Airblast, LZpeak", "airblast", 120 if receiver.occupied else None, 133)
    if sensitive and source.model == "tunnelling":
        yield Criterion("Ground-borne noise, living rooms, 06:30–20:00", "ground_borne", 35, 40, "day")
        yield Criterion("Ground-borne noise, bedrooms, 20:00–06:30", "ground_borne", 30, 35, "night")


def floor_factors(receiver: Receiver) -> tuple[float, float]:
    """From free field to the floor. The guide multiplies by the storeys, which would make a loss a gain."""
    low, high = FOUNDATIONS[receiver.foundation]
    resonance = RESONANCE if receiver.floor_resonance else 1
    return low * PER_STOREY[0] ** receiver.storeys * resonance, high * PER_STOREY[1] ** receiver.storeys * resonance
