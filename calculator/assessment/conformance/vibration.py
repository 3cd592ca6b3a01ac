"""The two worked vibration examples of the NZTA guide."""

from collections.abc import Iterator

import numpy as np

from calculator.acoustics.vibration import fit_readings
from calculator.assessment import Result
from calculator.assessment.conformance.case import Case, Data, Reader, Section
from calculator.assessment.vibration.formulas import drop_energy_j


def _shaking(source: Data, **building: object) -> Data:
    return {"receivers": [building], "activities": [{"vibration": [source]}]}


def _upstairs(*, resonance: bool) -> Data:
    source = {"model": "measured", "ppv_10m_mm_s": 1.5, "distance_m": 10, "attenuation_per_m": 0}
    return _shaking(source, foundation="low_rise", storeys=2, floor_resonance=resonance)


def _piling(distance_m: float, mass_t: float = 5, drop_m: float = 3) -> Data:
    readings = zip((0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1.2, 1.5), (10.4, 9.8, 8.4, 7.2, 6.2, 5.4, 4.2, 3.4), strict=True)
    test = {"readings": list(readings), "fwd_mass_kg": 4000, "fwd_drop_m": 0.5}
    return _shaking({"model": "fwd", **test, "mass_t": mass_t, "drop_m": drop_m, "distance_m": distance_m})


def _ppv(result: Result) -> float | None:
    return result.results[0].vibration[0].ppv_mm_s


def _end_of(figures: str, end: int) -> Reader:
    return lambda result: getattr(result.results[0].vibration[0], figures)[end]


def _fitted(name: str) -> Reader:
    def read(result: Result) -> float:
        source = result.results[0].vibration[0].source
        distance_m, ppv_mm_s = np.array(source.readings).T
        return float(getattr(fit_readings(distance_m, ppv_mm_s, drop_energy_j(source)), name))

    return read


_STOREYS = (
    "The guide multiplies each storey's factor by the number of storeys, which turns a loss into a gain. "
    "We apply the factor once for each storey."
)
_FIT = (
    "The guide does not say exactly how it fitted its curve or found the standard error. We fit a straight line to "
    "the logarithms and take the error on n − 2 degrees of freedom, which predicts up to 1.5 % more."
)
_TABLE_11 = (
    ("Foundation", "foundation_mm_s", False, ("0.5", "1.2"), ""),
    ("Second storey", "floor_mm_s", False, ("0.8", "2.1"), _STOREYS),
    ("Wooden floor", "floor_mm_s", True, ("1.6", "4.2"), _STOREYS),
)
_TABLE_12 = {2: "37.6", 5: "22.5", 10: "15.2", 15: "12.1", 20: "10.3"}


def _building_cases() -> Iterator[Case]:
    for place, figures, resonance, printed, why in _TABLE_11:
        for end, name in enumerate(("least", "most")):
            yield Case(f"{place}, {name}", printed[end], _upstairs(resonance=resonance), _end_of(figures, end), why)


SECTIONS = (
    Section(
        "NZTA guide Table 11: vibration in a building",
        "The ppv in mm/s in a two-storey home, from 1.5 mm/s on open ground.",
        list(_building_cases()),
    ),
    Section(
        "NZTA guide Table 12: piling from deflectometer readings",
        "The fitted line, then the ppv in mm/s with 95 % confidence.",
        [
            Case(
                "Piling energy, J",
                "147150",
                _piling(2),
                lambda result: result.results[0].vibration[0].source.source_energy_j,
            ),
            Case("Slope m", "-0.56", _piling(2), _fitted("m")),
            Case("Constant b", "0.3", _piling(2), _fitted("b")),
            Case("Standard error", "0.84", _piling(2), _fitted("standard_error_mm_s"), _FIT),
            Case("At the first sensor", "77.8", _piling(0.2, mass_t=4, drop_m=0.5), _ppv, _FIT),
            Case("At the second sensor", "62.0", _piling(0.3, mass_t=4, drop_m=0.5), _ppv, _FIT),
            *(Case(f"At {metres} m", printed, _piling(metres), _ppv, _FIT) for metres, printed in _TABLE_12.items()),
        ],
    ),
)
