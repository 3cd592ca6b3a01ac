"""One source of vibration at one receiver: its figures, their verdicts and their working."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculator.acoustics import vibration
from calculator.acoustics.decibels import Floats, round_half_up
from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import significant as sig
from calculator.assessment.vibration import criteria, kinds
from calculator.assessment.vibration.criteria import FOUNDATIONS, Criterion, Measure
from calculator.assessment.vibration.kinds import KINDS, Formula

UNCERTAINTY = (
    "Vibration is much harder to predict than noise: the ground and the building can make it several times more or "
    "less. Where it matters, measure when the work starts."
)
ROUGH = "A distance marked rough is outside those at which the formula was measured."
_NEAREST_M = 0.1


class Check(NamedTuple):
    criterion: Criterion
    value: float
    certain: bool
    """False while there are no hours to say whether the work is done at the criterion's time of day."""

    @property
    def over(self) -> str:
        """The higher category that is exceeded, if any is."""
        value = round_half_up(self.value) if self.criterion.unit == "dB" else self.value
        limits = {"B": self.criterion.category_b, "A": self.criterion.category_a}
        return next((name for name, limit in limits.items() if limit is not None and value > limit + 1e-9), "")

    @property
    def share(self) -> float:
        """Of the lower limit. Decibels count as a ratio of pressures."""
        limit = self.criterion.category_a or self.criterion.category_b or 0
        return 10 ** ((self.value - limit) / 20) if self.criterion.unit == "dB" else self.value / limit

    @property
    def figure(self) -> str:
        if self.criterion.unit == "dB":
            return formatting.level(self.value)
        # A figure that is over a limit must not read as equal to it.
        limit = self.criterion.category_b if self.over == "B" else self.criterion.category_a
        return f"{'just over ' * bool(self.over and sig(self.value) == sig(limit or 0))}{sig(self.value)} mm/s"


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
    fta_too: bool = False

    def __post_init__(self) -> None:
        self.name, self.kind = kinds.label(self.source), KINDS[self.source.model]

    def at(self, measure: Measure | None, distance_m: Floats) -> Floats:
        """A measure at other distances, at the top of its range. None is the free-field ppv."""
        assert self.formula
        if measure == "airblast":
            return vibration.airblast_db(distance_m, self.source.charge_kg or 0, self.source.site_constant)
        if measure == "ground_borne":
            return vibration.ground_borne_db(distance_m)
        factors = {"floor": criteria.floor_factors(self.receiver), "foundation": FOUNDATIONS[self.receiver.foundation]}
        return self.formula.ppv_mm_s(distance_m) * (factors[measure][1] if measure else 1)

    def _here(self, measure: Measure | None, model: str | None = None) -> float | None:
        applies = self.formula and model in (None, self.source.model)
        return float(self.at(measure, np.array(self.distance_m))) if applies else None

    @cached_property
    def ppv_mm_s(self) -> float | None:
        return self._here(None)

    @property
    def airblast_db(self) -> float | None:
        return self._here("airblast", "blasting")

    @property
    def ground_borne_db(self) -> float | None:
        return self._here("ground_borne", "tunnelling")

    @property
    def vdb(self) -> float | None:
        source = self.source
        if source.model != "fta" or self.formula is None:
            return None
        printed_vdb = source.entry.lv_25ft_vdb if source.entry and source.ppv_25ft_in_s is None else None
        lv_25ft_vdb = printed_vdb or vibration.vdb_from_ppv(kinds.reference_ppv(source) or 0)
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
        worked = self.parts_worked
        return [
            Check(each, value, worked is not None or each.part is None)
            for each in criteria.criteria(self.source, self.receiver, fta_too=self.fta_too)
            if (worked is None or each.part in (None, *worked)) and (value := self._here(each.measure)) is not None
        ]

    @cached_property
    def over(self) -> str:
        """The higher category that is exceeded whatever the hours turn out to be."""
        return self._over(self.checks)

    def _over(self, checks: Collection[Check]) -> str:
        at = [max((c.over for c in checks if c.criterion.part in (None, part)), default="") for part in criteria.TIMES]
        return min(at) if self.parts_worked is None else max(at)

    @property
    def cause(self) -> str:
        """What earns the verdict, which for blasting and tunnelling may be the sound and not the shaking."""
        if self._over([each for each in self.checks if each.criterion.unit == "mm/s"]) == self.over:
            return "vibration"
        return "airblast" if self.source.model == "blasting" else "ground-borne noise"

    @property
    def exceeds(self) -> bool | None:
        if self.over:
            return True
        return None if self.formula is None or any(each.over for each in self.checks) else False

    @property
    def verdict(self) -> str:
        if self.exceeds is None:
            return "Depends on the hours" if self.formula else "Not judged"
        if not self.over:
            return "Within Category A"
        return f"Over Category {self.over}" + f" for {self.cause}" * (self.cause != "vibration")

    @property
    def excess_words(self) -> str:
        return f"{self.cause.capitalize()} is over Category {self.over}"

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
        return (
            any(each.over for each in self.checks if each.criterion.measure == "foundation") if self.formula else None
        )

    @property
    def certainty(self) -> str:
        return self.kind.certainty.format(probability=formatting.plain(self.source.probability_pct))

    @cached_property
    def setbacks(self) -> list[Setback]:
        return [
            self._setback(each.criterion, category, limit)
            for each in self.checks
            for category, limit in (("A", each.criterion.category_a), ("B", each.criterion.category_b))
            if limit is not None
        ]

    def _setback(self, criterion: Criterion, category: str, limit: float) -> Setback:
        distance_m = self._distance_to(criterion.measure, limit)
        rough = any(name in kinds.DISTANCES for name, *_ in kinds.outside(self.source, distance_m))
        return Setback(criterion, category, limit, distance_m, rough)

    @property
    def setback_note(self) -> str:
        return ROUGH * any(each.rough for each in self.setbacks)

    def _distance_to(self, measure: Measure, limit: float) -> float:
        near_m, far_m = _NEAREST_M, float(MAX_DISTANCE_M)
        # Every formula falls with distance, so each pass narrows the search a thousandfold.
        for _ in range(3):
            distance_m = np.geomspace(near_m, far_m, 1000)
            within = np.flatnonzero(self.at(measure, distance_m) <= limit)
            if not len(within) or not within[0]:
                return 0.0 if len(within) else math.inf
            near_m, far_m = distance_m[within[0] - 1 : within[0] + 1]
        return float(far_m)

    @property
    def working(self) -> Iterator[tuple[str, str, str]]:
        """Each figure, what it is, and how it was found."""
        if not (self.formula and self.foundation_mm_s and self.floor_mm_s):
            return
        source, receiver, ppv_mm_s = self.source, self.receiver, self.ppv_mm_s or 0
        how = f"{self.formula.words}, with d = {formatting.plain(self.distance_m)} m; {self.kind.citation}"
        yield f"{sig(ppv_mm_s)} mm/s", "on open ground", how
        if self.vdb is not None:
            yield f"{sig(ppv_mm_s / vibration.MM_PER_INCH)} in/s", f"or {round_half_up(self.vdb)} VdB", "FTA units"
        yield (
            ppv_range(self.foundation_mm_s),
            "at the foundation",
            f"× {_span(FOUNDATIONS[receiver.foundation])}; Table 9",
        )
        storeys, resonance = receiver.storeys, criteria.RESONANCE if receiver.floor_resonance else 1
        steps = [f"× ({_span(criteria.PER_STOREY)})^{storeys:g}"] * bool(storeys) + ["× 2 for resonance"] * (
            resonance > 1
        )
        how = f"{' '.join(steps) or 'the same'}; Table 10"
        if storeys > 1:
            low, high = (
                a * b * storeys * resonance for a, b in zip(self.foundation_mm_s, criteria.PER_STOREY, strict=True)
            )
            how += f". Multiplying by the storeys, as Table 11 does, would give {ppv_range((low, high))}"
        yield ppv_range(self.floor_mm_s), "on the floor", how
        if self.airblast_db is not None:
            how = f"20 log({source.site_constant:g} × (d / ∛{source.charge_kg:g} kg)^−1.45 kPa / 20 µPa)"
            yield f"{formatting.fixed(self.airblast_db)} dB", "airblast", how
        if self.ground_borne_db is not None:
            yield f"{formatting.fixed(self.ground_borne_db)} dB", "ground-borne noise", "127 − 54 log d; equation 11"

    @property
    def cautions(self) -> Iterator[str]:
        if self.formula is None:
            return
        source = self.source
        for name, (what, low, high, unit), value in kinds.outside(source, self.distance_m):
            if name == "scaled_m":
                yield f"At this energy the readings stand for {sig(low, 2)} to {sig(high, 2)} m. The line is extended."
            else:
                span, own = f"{low:,g} to {high:,g} {unit}".strip(), f"{sig(value)} {unit}".strip()
                yield f"The formula is for {what} of {span}. At {own}, this figure is outside what was measured."
        if source.readings and source.readings[0][0] > source.readings[-1][0]:
            # Swapped columns still fall with distance, so their order is the only sign.
            yield "The readings start with the furthest sensor. Check that the distance comes first, then the ppv."
        if source.model == "measured" and source.entry and all(getattr(source, name) is None for name in kinds.SOIL):
            yield f"This takes your ground to be {source.entry.soil.lower()}, as measured. Firmer ground carries more."
        if source.entry and (source.ppv_10m_mm_s or source.ppv_25ft_in_s):
            yield "The typed ppv is used in place of this machine's. Clear it to use the machine's."
        if 100 < source.site_constant < 516:
            yield "The site constant is 10 to 100 for a confined charge, and 516 for one in the open."
        workplace = self.receiver.occupied and self.receiver.use != "residential"
        if workplace and set(self.parts_worked or ()) == {"night"} and (self._here("floor") or 0) > 2:
            yield "The guide sets no limit inside a workplace at night. By day this would be over Category A."
        if self.receiver.structure == "fragile":
            yield "A historic or fragile building needs criteria of its own, from a specialist."


def _span(pair: tuple[float, float]) -> str:
    return " to ".join(dict.fromkeys(sig(each) for each in pair))


def ppv_range(pair: tuple[float, float]) -> str:
    return f"{_span(pair)} mm/s"
