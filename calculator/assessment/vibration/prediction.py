"""One source of vibration at one receiver: its figures, the criteria that they are over, and their working."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics import vibration
from calculator.acoustics.decibels import Bools, Floats, round_half_up
from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import significant
from calculator.assessment.vibration import criteria, formulas, kinds
from calculator.assessment.vibration.criteria import FOUNDATIONS, Criterion, Measure
from calculator.assessment.vibration.formulas import Formula
from calculator.assessment.vibration.kinds import KINDS

UNCERTAINTY = (
    "Vibration is much harder to predict than noise: the ground and the building can make it several times more or "
    "less. Where it matters, measure when the work starts."
)
ROUGH = "A distance marked rough is outside those at which the formula was measured."
_NEAREST_M = 0.1

Cause = Literal["vibration", "airblast", "ground-borne noise"]


class Check(NamedTuple):
    criterion: Criterion
    value: float
    certain: bool
    """False while there are no hours to say whether the work is done at the criterion's time of day."""

    @property
    def over(self) -> str:
        """The higher category that is exceeded, if any is."""
        return criteria.CATEGORIES[self.criterion.exceeded(self.value)]

    @property
    def share(self) -> float:
        """Of the lower limit. Decibels count as a ratio of pressures."""
        limit = self.criterion.category_a or self.criterion.category_b or 0
        if self.criterion.unit == "dB":
            return 10 ** ((self.value - limit) / 20)
        return self.value / limit

    @property
    def figure(self) -> str:
        if self.criterion.unit == "dB":
            return formatting.level(self.value)
        # A figure that is over a limit must not read as equal to it.
        limit = self.criterion.category_b if self.over == "B" else self.criterion.category_a
        if self.over and significant(self.value) == significant(limit or 0):
            return f"just over {significant(self.value)} mm/s"
        return f"{significant(self.value)} mm/s"


class WorkingLine(NamedTuple):
    figure: str
    label: str
    how: str


class Setback(NamedTuple):
    criterion: Criterion
    category: str
    limit: float
    distance_m: float
    """Where the prediction equals the limit. Infinity is past the longest distance, and 0 means met everywhere."""
    rough: bool
    """Whether that distance is outside the formula's stated range."""


@dataclass
class Prediction:
    source: Source
    receiver: Receiver
    formula: Formula | None
    """None if the source is unfinished for this receiver. It then has no figures."""
    distance_m: float
    parts_worked: Collection[str] | None
    """Of "day" and "night". None while there are no hours."""
    fta_too: bool = False

    def __post_init__(self) -> None:
        self.name = kinds.label(self.source)
        self.kind = KINDS[self.source.model]

    def at(self, measure: Measure | None, distance_m: Floats) -> Floats:
        """A measure at other distances, at the top of its range. None is the free-field ppv."""
        assert self.formula
        if measure == "airblast":
            return vibration.airblast_db(distance_m, self.source.charge_kg or 0, self.source.site_constant)
        if measure == "ground_borne":
            return vibration.ground_borne_db(distance_m)
        ppv_mm_s = self.formula.ppv_mm_s(distance_m)
        if measure == "floor":
            return ppv_mm_s * (1.0 if self._judged_on_the_ground else criteria.floor_factors(self.receiver)[1])
        if measure == "foundation":
            return ppv_mm_s * FOUNDATIONS[self.receiver.foundation][1]
        return ppv_mm_s

    @property
    def _judged_on_the_ground(self) -> bool:
        """The guide's prose puts blasting's limits on the ground outside, and its Table 3 inside. The higher counts."""
        return self.source.model == "blasting" and criteria.floor_factors(self.receiver)[1] < 1

    def _here(self, measure: Measure | None) -> float | None:
        if self.formula is None:
            return None
        return float(self.at(measure, np.array(self.distance_m)))

    @cached_property
    def ppv_mm_s(self) -> float | None:
        return self._here(None)

    @property
    def airblast_db(self) -> float | None:
        return self._here("airblast") if self.source.model == "blasting" else None

    @property
    def ground_borne_db(self) -> float | None:
        return self._here("ground_borne") if self.source.model == "tunnelling" else None

    @property
    def vdb(self) -> float | None:
        source = self.source
        if source.model != "fta" or self.formula is None:
            return None
        printed_vdb = source.entry.lv_25ft_vdb if source.entry and source.ppv_25ft_in_s is None else None
        lv_25ft_vdb = printed_vdb or vibration.vdb_from_ppv(formulas.reference_ppv(source) or 0)
        return float(vibration.fta_vdb(self.distance_m, lv_25ft_vdb, source.exponent))

    def _scaled(self, factors: tuple[float, float]) -> tuple[float, float] | None:
        return None if self.ppv_mm_s is None else (self.ppv_mm_s * factors[0], self.ppv_mm_s * factors[1])

    @property
    def foundation_mm_s(self) -> tuple[float, float] | None:
        return self._scaled(FOUNDATIONS[self.receiver.foundation])

    @property
    def floor_mm_s(self) -> tuple[float, float] | None:
        return self._scaled(criteria.floor_factors(self.receiver))

    @cached_property
    def checks(self) -> list[Check]:
        """The criteria that apply in the hours worked, or at any time of day while there are no hours."""
        worked = self.parts_worked
        found = []
        for criterion in self._criteria():
            value = self._here(criterion.measure)
            if value is not None:
                found.append(Check(criterion, value, certain=worked is not None or criterion.part is None))
        return found

    def _criteria(self) -> Iterator[Criterion]:
        for criterion in criteria.criteria(self.source, self.receiver, fta_too=self.fta_too):
            if self.parts_worked is None or criterion.part in (None, *self.parts_worked):
                yield criterion

    def categories_at(self, distance_m: Floats) -> tuple[NDArray[np.intp], Bools]:
        """At each distance: `over`, as a position in `CATEGORIES`, and whether the verdict waits on the hours."""
        by_part = {part: np.zeros(len(distance_m), dtype=np.intp) for part in criteria.TIMES}
        for criterion in self._criteria():
            exceeded = criterion.exceeded(self.at(criterion.measure, distance_m))
            for part, highest in by_part.items():
                if criterion.part in (None, part):
                    np.maximum(highest, exceeded, out=highest)
        at_worst = np.maximum(*by_part.values())
        certain = np.minimum(*by_part.values()) if self.parts_worked is None else at_worst
        return certain, (certain == 0) & (at_worst > 0)

    @cached_property
    def over(self) -> str:
        """The higher category that is exceeded whatever the hours turn out to be."""
        return self._category_over(self.checks)

    def _category_over(self, checks: Collection[Check]) -> str:
        by_time_of_day = []
        for part in criteria.TIMES:
            categories = [check.over for check in checks if check.criterion.part in (None, part)]
            by_time_of_day.append(max(categories, default=""))
        if self.parts_worked is None:
            return min(by_time_of_day)
        return max(by_time_of_day)

    @property
    def cause(self) -> Cause:
        """What decides `over`, which for blasting and tunnelling may be the sound and not the shaking."""
        of_shaking = [check for check in self.checks if check.criterion.unit == "mm/s"]
        if self._category_over(of_shaking) == self.over:
            return "vibration"
        return "airblast" if self.source.model == "blasting" else "ground-borne noise"

    @property
    def exceeds(self) -> bool | None:
        """None if the source is unfinished, or is over at only one time of day and has no hours."""
        if self.over:
            return True
        if self.formula is None or any(check.over for check in self.checks):
            return None
        return False

    @property
    def required(self) -> str:
        return criteria.REQUIRED.get(self.over, "")

    @property
    def feeling(self) -> str:
        if not (self.floor_mm_s and self.receiver.occupied):
            return ""
        return criteria.feeling(self.floor_mm_s[1], at_home=self.receiver.use == "residential")

    @property
    def needs_survey(self) -> bool | None:
        """The guide asks for a condition survey wherever a criterion for damage to the building is exceeded."""
        if self.formula is None:
            return None
        return any(check.over for check in self.checks if check.criterion.measure == "foundation")

    @property
    def certainty(self) -> str:
        return self.kind.certainty.format(probability=formatting.plain(self.source.probability_pct))

    @cached_property
    def setbacks(self) -> list[Setback]:
        found = []
        for check in self.checks:
            for category, limit in check.criterion.limits:
                distance_m = self._distance_to(check.criterion.measure, limit)
                rough = any(miss.name in kinds.DISTANCES for miss in kinds.outside(self.source, distance_m))
                found.append(Setback(check.criterion, category, limit, distance_m, rough))
        return found

    @property
    def setback_note(self) -> str:
        if any(setback.rough for setback in self.setbacks):
            return ROUGH
        return ""

    def _distance_to(self, measure: Measure, limit: float) -> float:
        near_m, far_m = _NEAREST_M, float(MAX_DISTANCE_M)
        # Every formula falls with distance, so each pass narrows the search a thousandfold.
        for _ in range(3):
            distance_m = np.geomspace(near_m, far_m, 1000)
            within = np.flatnonzero(self.at(measure, distance_m) <= limit)
            if not len(within):
                return math.inf
            if within[0] == 0:
                return 0.0
            near_m, far_m = distance_m[within[0] - 1 : within[0] + 1]
        return float(far_m)

    @property
    def working(self) -> Iterator[WorkingLine]:
        """Each figure, what it is, and how it was found."""
        if not (self.formula and self.foundation_mm_s and self.floor_mm_s):
            return
        ppv_mm_s = self.ppv_mm_s or 0
        how = f"{self.formula.words}, with d = {formatting.plain(self.distance_m)} m; {self.kind.citation}"
        yield WorkingLine(f"{significant(ppv_mm_s)} mm/s", "on open ground", how)
        if self.vdb is not None:
            figure = f"{significant(ppv_mm_s / vibration.MM_PER_INCH)} in/s"
            yield WorkingLine(figure, f"or {round_half_up(self.vdb)} VdB", "FTA units")
        how = f"× {_span(FOUNDATIONS[self.receiver.foundation])}; Table 9"
        yield WorkingLine(ppv_range(self.foundation_mm_s), "at the foundation", how)
        how = _floor_working(self.receiver, self.foundation_mm_s)
        yield WorkingLine(ppv_range(self.floor_mm_s), "on the floor", how)
        if self.airblast_db is not None:
            how = f"20 log({self.source.site_constant:g} × (d / ∛{self.source.charge_kg:g} kg)^−1.45 kPa / 20 µPa)"
            yield WorkingLine(f"{formatting.fixed(self.airblast_db)} dB", "airblast", how)
        if self.ground_borne_db is not None:
            figure = f"{formatting.fixed(self.ground_borne_db)} dB"
            yield WorkingLine(figure, "ground-borne noise", "127 − 54 log d; equation 11")

    @property
    def cautions(self) -> Iterator[str]:
        if self.formula is None:
            return
        source = self.source
        yield from map(_range_caution, kinds.outside(source, self.distance_m))
        if source.readings and source.readings[0][0] > source.readings[-1][0]:
            # Swapped columns still fall with distance, so their order is the only sign.
            yield "The readings start with the furthest sensor. Check that the distance comes first, then the ppv."
        if source.model == "measured" and source.entry and all(getattr(source, name) is None for name in kinds.SOIL):
            yield f"This takes your ground to be {source.entry.soil.lower()}, as measured. Firmer ground carries more."
        if source.entry and (source.ppv_10m_mm_s or source.ppv_25ft_in_s):
            yield "The typed ppv is used in place of this machine's. Clear it to use the machine's."
        if self._judged_on_the_ground and self.receiver.occupied:
            yield "The ground outside shakes more than the floor, so the limits for inside are set against the ground."
        if 100 < source.site_constant < 516:
            yield "The site constant is 10 to 100 for a confined charge, and 516 for one in the open."
        workplace = self.receiver.occupied and self.receiver.use != "residential"
        if workplace and set(self.parts_worked or ()) == {"night"} and (self._here("floor") or 0) > 2:
            yield "The guide sets no limit inside a workplace at night. By day this would be over Category A."
        if self.receiver.structure == "fragile":
            yield "A historic or fragile building needs criteria of its own, from a specialist."


def _range_caution(miss: kinds.OutOfRange) -> str:
    what, low, high, unit = miss.valid
    if miss.name == "scaled_m":
        sensors = f"{significant(low, 2)} to {significant(high, 2)} m"
        return f"At this energy the readings stand for {sensors}. The line is extended."
    valid = f"{low:,g} to {high:,g} {unit}".strip()
    given = f"{significant(miss.value)} {unit}".strip()
    return f"The formula is for {what} of {valid}. At {given}, this figure is outside what was measured."


def _floor_working(receiver: Receiver, foundation_mm_s: tuple[float, float]) -> str:
    steps = []
    if receiver.storeys:
        steps.append(f"× ({_span(criteria.PER_STOREY)})^{receiver.storeys:g}")
    if receiver.floor_resonance:
        steps.append("× 2 for resonance")
    how = f"{' '.join(steps) or 'the same'}; Table 10"
    if receiver.storeys > 1:
        resonance = criteria.RESONANCE if receiver.floor_resonance else 1
        low_mm_s = foundation_mm_s[0] * criteria.PER_STOREY[0] * receiver.storeys * resonance
        high_mm_s = foundation_mm_s[1] * criteria.PER_STOREY[1] * receiver.storeys * resonance
        how += f". Multiplying by the storeys, as Table 11 does, would give {ppv_range((low_mm_s, high_mm_s))}"
    return how


def _span(pair: tuple[float, float]) -> str:
    low, high = map(significant, pair)
    return low if low == high else f"{low} to {high}"


def ppv_range(pair: tuple[float, float]) -> str:
    return f"{_span(pair)} mm/s"
