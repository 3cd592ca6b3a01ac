"""Each kind of work: what it needs to know, its formula, and where that formula holds."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from calculator.acoustics import vibration
from calculator.acoustics.decibels import Floats
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import significant as sig

# Table 15: the low end of each class's range of coefficients, which predicts the most vibration.
SOILS_PER_M = {"I": 0.01, "II": 0.003, "III": 0.0003}
ENERGY = ("mass_t", "drop_m", "energy_j")
DRUM_ENERGY = ("drum_diameter_m", "blows_per_m", "peak_load_kn", "amplitude_mm")
SOIL = ("soil_class", "scala_blows", "attenuation_per_m")
DISTANCES = ("distance_m", "slope_m", "scaled_m")


class Formula(NamedTuple):
    ppv_mm_s: Callable[[Floats], Floats]
    """At each distance in metres."""
    words: str
    """With this source's figures put in, and d for the distance."""


class Range(NamedTuple):
    what: str
    low: float
    high: float
    unit: str


class Kind(NamedTuple):
    name: str
    citation: str
    formula: Callable[[Source], Formula]
    certainty: str
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    """What it reads beside `needs`."""
    ranges: Mapping[str, Range] = {}
    transient: bool = False

    @property
    def fields(self) -> tuple[str, ...]:
        return (*self.needs, *self.takes, "frequency_hz")


def _given(*values: float | None) -> list[float]:
    return [value for value in values if value is not None]


def _roller(source: Source) -> Formula:
    drums, amplitude_mm, width_m = own = _given(source.drums, source.amplitude_mm, source.drum_width_m)
    if source.phase == "start_up":
        factor = vibration.STARTING_ROLLER[int(source.probability_pct)]
        words = f"{factor} × √{drums:g} × {amplitude_mm:g}^1.5 / (d + {width_m:g})^1.3"
        return Formula(lambda d: vibration.starting_roller_mm_s(d, factor, *own), words)
    factor = vibration.STEADY_ROLLER[int(source.probability_pct)]
    words = f"{factor} × √{drums:g} × ({amplitude_mm:g} / (d + {width_m:g}))^1.5"
    return Formula(lambda d: vibration.steady_roller_mm_s(d, factor, *own), words)


def _power_law(factor: float, exponent: float) -> Formula:
    return Formula(lambda d: vibration.power_law_mm_s(d, factor, exponent), f"{factor} / d^{exponent}")


def _vibratory_piling(source: Source) -> Formula:
    factor = vibration.VIBRATORY_PILING[int(source.probability_pct)]
    return _power_law(factor, vibration.PILING_EXPONENTS[source.phase or "all"])


def _driven_piling(source: Source) -> Formula:
    factor, energy_j, depth_m = own = _given(source.kp, source.source_energy_j, source.toe_depth_m)
    words = f"{factor:g} × √{energy_j:,.0f} J / (√(d² + {depth_m:g}²))^1.3"
    return Formula(lambda d: vibration.percussive_piling_mm_s(d, *own), words)


def _dynamic_compaction(source: Source) -> Formula:
    [energy_j] = _given(source.source_energy_j)
    return Formula(lambda d: vibration.dynamic_compaction_mm_s(d, energy_j), f"0.037 × (√{energy_j:,.0f} J / d)^1.7")


def _blasting(source: Source) -> Formula:
    [charge_kg] = _given(source.charge_kg)
    return Formula(lambda d: vibration.blasting_mm_s(d, charge_kg), f"1140 × (d / √{charge_kg:g} kg)^−1.6")


def attenuation_per_m(source: Source) -> float | None:
    if source.soil_class:
        return SOILS_PER_M[source.soil_class]
    if source.scala_blows is not None:
        return source.dominant_hz and vibration.scala_attenuation_per_m(source.scala_blows, source.dominant_hz)
    if source.attenuation_per_m is None and source.entry:
        return source.entry.attenuation_per_m
    return source.attenuation_per_m


def reference_ppv(source: Source) -> float | None:
    """In mm/s at 10 m for measured plant, and in in/s at 25 ft for the FTA's. A typed figure wins."""
    name = "ppv_25ft_in_s" if source.model == "fta" else "ppv_10m_mm_s"
    return getattr(source, name) or getattr(source.entry, name, None)


def _measured(source: Source) -> Formula:
    ppv_mm_s, per_m = own = _given(reference_ppv(source), attenuation_per_m(source))
    words = f"{ppv_mm_s:g} × √(10 / d) × e^(−{sig(per_m)} × (d − 10))"
    return Formula(lambda d: vibration.measured_mm_s(d, *own), words)


def _fta(source: Source) -> Formula:
    ppv_in_s, exponent = own = _given(reference_ppv(source), source.exponent)
    return Formula(lambda d: vibration.fta_mm_s(d, *own), f"25.4 × {ppv_in_s:g} in/s × (7.62 / d)^{exponent:g}")


def drop_energy_j(source: Source) -> float:
    mass_kg, drop_m = _given(source.fwd_mass_kg, source.fwd_drop_m)
    return mass_kg * vibration.GRAVITY_M_S2 * drop_m


def fitted(source: Source) -> vibration.Fit:
    distance_m, ppv_mm_s = np.array(source.readings).T
    return vibration.fit_readings(distance_m, ppv_mm_s, drop_energy_j(source))


def _deflectometer(source: Source) -> Formula:
    fit, [energy_j] = fitted(source), _given(source.source_energy_j)
    words = f"({sig(fit.b)} + 1.96 × {sig(fit.standard_error_mm_s)}) × (d / √{energy_j:,.0f} J)^−{sig(-fit.m)}"
    return Formula(lambda d: fit.upper_mm_s(d, energy_j), words)


def _from(low_m: float, high_m: float) -> dict[str, Range]:
    return {"distance_m": Range("distances", low_m, high_m, "m")}


_TABLE_13 = "BS 5228-2, as in the guide's Table 13"
_CHANCE = "There is a {probability} % chance that the real figure is higher."
_UPPER = "This is an upper bound to measurements on British sites."
KINDS = {
    "vibratory_compaction": Kind(
        "Vibrating roller",
        _TABLE_13,
        _roller,
        _CHANCE,
        ("drums", "amplitude_mm", "drum_width_m"),
        ("phase", "probability_pct"),
        {
            **_from(2, 110),
            "drums": Range("drums", 1, 2, ""),
            "amplitude_mm": Range("amplitudes", 0.4, 1.72, "mm"),
            "drum_width_m": Range("drum widths", 0.75, 2.2, "m"),
        },
    ),
    "vibratory_piling": Kind(
        "Vibratory piling",
        _TABLE_13,
        _vibratory_piling,
        f"{_CHANCE} It holds for hammers of 1.2 to 10.7 kJ a cycle.",
        takes=("phase", "probability_pct"),
        ranges=_from(1, 100),
    ),
    "percussive_piling": Kind(
        "Driven piling",
        f"{_TABLE_13} and Table 14",
        _driven_piling,
        _UPPER,
        ("toe_depth_m", "kp"),
        ENERGY,
        {
            "slope_m": Range("distances from the pile's toe", 1, 111, "m"),
            "toe_depth_m": Range("toe depths", 0.75, 27, "m"),
            "energy_kj": Range("hammer energies", 1.5, 85, "kJ"),
        },
        transient=True,
    ),
    "dynamic_compaction": Kind(
        "Dynamic compaction",
        _TABLE_13,
        _dynamic_compaction,
        _UPPER,
        takes=ENERGY,
        ranges={**_from(5, 100), "energy_kj": Range("energies", 1000, 12_000, "kJ")},
        transient=True,
    ),
    "stone_columns": Kind(
        "Stone columns",
        _TABLE_13,
        lambda source: _power_law(vibration.STONE_COLUMNS[int(source.probability_pct)], 1.4),
        _CHANCE,
        takes=("probability_pct",),
        ranges=_from(8, 100),
    ),
    "tunnelling": Kind("Tunnelling", _TABLE_13, lambda _: _power_law(180, 1.3), _UPPER, ranges=_from(10, 100)),
    "blasting": Kind(
        "Blasting",
        "AS 2187-2, as in the guide's equations 9, 10 and 12",
        _blasting,
        "This is for average ground, with no margin. A trial blast is far more reliable.",
        ("charge_kg",),
        ("site_constant",),
        transient=True,
    ),
    "measured": Kind(
        "Measured plant",
        "the guide's method D, equations 18 to 20",
        _measured,
        "This carries one measurement over to your site, with no margin. Like machines have differed tenfold.",
        takes=("ref", "ppv_10m_mm_s", *SOIL, "transient"),
    ),
    "fwd": Kind(
        "Deflectometer estimate",
        "the guide's method B, equations 13 to 17",
        _deflectometer,
        "This is the fitted line with the guide's 95 % margin added.",
        ("readings", "fwd_mass_kg", "fwd_drop_m"),
        (*ENERGY, *DRUM_ENERGY, "transient"),
    ),
    "fta": Kind(
        "FTA source level",
        "FTA section 12.2.2",
        _fta,
        "This is an average over many soils, with no margin.",
        takes=("ref", "ppv_25ft_in_s", "exponent", "transient"),
    ),
}


def outside(source: Source, distance_m: float) -> Iterator[tuple[str, Range, float]]:
    """The name of each range that a finished source is outside at this distance, the range, and its own value."""
    energy_j, ranges = source.source_energy_j or 0, dict(KINDS[source.model].ranges)
    if source.readings:
        scale, sensors_m = math.sqrt(energy_j / drop_energy_j(source)), [metres for metres, _ in source.readings]
        ranges["scaled_m"] = Range("distances", scale * min(sensors_m), scale * max(sensors_m), "m")
    derived = {
        "distance_m": distance_m,
        "scaled_m": distance_m,
        "slope_m": math.hypot(distance_m, source.toe_depth_m or 0),
        "energy_kj": energy_j / 1000,
    }
    for name, span in ranges.items():
        if not span.low <= (value := derived[name] if name in derived else getattr(source, name)) <= span.high:
            yield name, span, value


def label(source: Source) -> str:
    return source.name.strip() or (source.entry.title if source.entry else KINDS[source.model].name)
