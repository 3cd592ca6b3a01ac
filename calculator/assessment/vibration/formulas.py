"""Each kind of work's formula, with one finished source's figures put in."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from calculator.acoustics import vibration
from calculator.acoustics.decibels import Floats
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import significant

# Table 15: the low end of each class's range of coefficients, which predicts the most vibration.
SOILS_PER_M = {"I": 0.01, "II": 0.003, "III": 0.0003}


class Formula(NamedTuple):
    ppv_mm_s: Callable[[Floats], Floats]
    """At each distance in metres."""
    words: str
    """With this source's figures put in, and d for the distance."""


def _given(value: float | None) -> float:
    """A value that validation has already found to be there."""
    assert value is not None
    return value


def _power_law(factor: float, exponent: float) -> Formula:
    words = f"{factor} / d^{exponent}"
    return Formula(lambda distance_m: vibration.power_law_mm_s(distance_m, factor, exponent), words)


def roller(source: Source) -> Formula:
    drums = _given(source.drums)
    amplitude_mm = _given(source.amplitude_mm)
    width_m = _given(source.drum_width_m)
    if source.phase == "start_up":
        equation = vibration.starting_roller_mm_s
        factor = vibration.STARTING_ROLLER[int(source.probability_pct)]
        words = f"{factor} × √{drums:g} × {amplitude_mm:g}^1.5 / (d + {width_m:g})^1.3"
    else:
        equation = vibration.steady_roller_mm_s
        factor = vibration.STEADY_ROLLER[int(source.probability_pct)]
        words = f"{factor} × √{drums:g} × ({amplitude_mm:g} / (d + {width_m:g}))^1.5"
    return Formula(lambda distance_m: equation(distance_m, factor, drums, amplitude_mm, width_m), words)


def vibratory_piling(source: Source) -> Formula:
    factor = vibration.VIBRATORY_PILING[int(source.probability_pct)]
    return _power_law(factor, vibration.PILING_EXPONENTS[source.phase or "all"])


def driven_piling(source: Source) -> Formula:
    factor = _given(source.kp)
    energy_j = _given(source.source_energy_j)
    depth_m = _given(source.toe_depth_m)
    words = f"{factor:g} × √{energy_j:,.0f} J / (√(d² + {depth_m:g}²))^1.3"
    return Formula(lambda distance_m: vibration.percussive_piling_mm_s(distance_m, factor, energy_j, depth_m), words)


def dynamic_compaction(source: Source) -> Formula:
    energy_j = _given(source.source_energy_j)
    words = f"0.037 × (√{energy_j:,.0f} J / d)^1.7"
    return Formula(lambda distance_m: vibration.dynamic_compaction_mm_s(distance_m, energy_j), words)


def stone_columns(source: Source) -> Formula:
    return _power_law(vibration.STONE_COLUMNS[int(source.probability_pct)], 1.4)


def tunnelling(source: Source) -> Formula:
    return _power_law(180, 1.3)


def blasting(source: Source) -> Formula:
    charge_kg = _given(source.charge_kg)
    words = f"1140 × (d / √{charge_kg:g} kg)^−1.6"
    return Formula(lambda distance_m: vibration.blasting_mm_s(distance_m, charge_kg), words)


def attenuation_per_m(source: Source) -> float | None:
    """From the soil class, the Scala reading, the typed coefficient or the library entry, in that order."""
    if source.soil_class:
        return SOILS_PER_M[source.soil_class]
    if source.scala_blows is not None:
        if source.dominant_hz is None:
            return None
        return vibration.scala_attenuation_per_m(source.scala_blows, source.dominant_hz)
    if source.attenuation_per_m is None and source.entry:
        return source.entry.attenuation_per_m
    return source.attenuation_per_m


def reference_ppv(source: Source) -> float | None:
    """In mm/s at 10 m for measured plant, and in in/s at 25 ft for the FTA's. A typed figure wins."""
    name = "ppv_25ft_in_s" if source.model == "fta" else "ppv_10m_mm_s"
    return getattr(source, name) or getattr(source.entry, name, None)


def measured(source: Source) -> Formula:
    ppv_mm_s = _given(reference_ppv(source))
    loss_per_m = _given(attenuation_per_m(source))
    words = f"{ppv_mm_s:g} × √(10 / d) × e^(−{significant(loss_per_m)} × (d − 10))"
    return Formula(lambda distance_m: vibration.measured_mm_s(distance_m, ppv_mm_s, loss_per_m), words)


def fta(source: Source) -> Formula:
    ppv_in_s = _given(reference_ppv(source))
    words = f"25.4 × {ppv_in_s:g} in/s × (7.62 / d)^{source.exponent:g}"
    return Formula(lambda distance_m: vibration.fta_mm_s(distance_m, ppv_in_s, source.exponent), words)


def drop_energy_j(source: Source) -> float:
    """Of the deflectometer's own drop."""
    return _given(source.fwd_mass_kg) * vibration.GRAVITY_M_S2 * _given(source.fwd_drop_m)


def fitted(source: Source) -> vibration.Fit:
    distance_m, ppv_mm_s = np.array(source.readings).T
    return vibration.fit_readings(distance_m, ppv_mm_s, drop_energy_j(source))


def deflectometer(source: Source) -> Formula:
    fit = fitted(source)
    energy_j = _given(source.source_energy_j)
    constant = f"{significant(fit.b)} + 1.96 × {significant(fit.standard_error_mm_s)}"
    words = f"({constant}) × (d / √{energy_j:,.0f} J)^−{significant(-fit.m)}"
    return Formula(lambda distance_m: fit.upper_mm_s(distance_m, energy_j), words)
