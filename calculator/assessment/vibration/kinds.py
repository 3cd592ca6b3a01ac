"""Each kind of work: what it needs to know, its formula, and where that formula holds."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from calculator.assessment.document.vibration_source import Source
from calculator.assessment.vibration import formulas
from calculator.assessment.vibration.formulas import Formula

ENERGY = ("mass_t", "drop_m", "energy_j")
DRUM_ENERGY = ("drum_diameter_m", "blows_per_m", "peak_load_kn", "amplitude_mm")
SOIL = ("soil_class", "scala_blows", "attenuation_per_m")
DISTANCES = ("distance_m", "slope_m", "scaled_m")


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


class OutOfRange(NamedTuple):
    name: str
    valid: Range
    value: float


def _distances(low_m: float, high_m: float) -> dict[str, Range]:
    return {"distance_m": Range("distances", low_m, high_m, "m")}


_TABLE_13 = "BS 5228-2, as in the guide's Table 13"
_CHANCE = "There is a {probability} % chance that the real figure is higher."
_UPPER = "This is an upper bound to measurements on British sites."
KINDS = {
    "vibratory_compaction": Kind(
        "Vibrating roller",
        _TABLE_13,
        formulas.roller,
        _CHANCE,
        needs=("drums", "amplitude_mm", "drum_width_m"),
        takes=("phase", "probability_pct"),
        ranges={
            **_distances(2, 110),
            "drums": Range("drums", 1, 2, ""),
            "amplitude_mm": Range("amplitudes", 0.4, 1.72, "mm"),
            "drum_width_m": Range("drum widths", 0.75, 2.2, "m"),
        },
    ),
    "vibratory_piling": Kind(
        "Vibratory piling",
        _TABLE_13,
        formulas.vibratory_piling,
        f"{_CHANCE} It holds for hammers of 1.2 to 10.7 kJ a cycle.",
        takes=("phase", "probability_pct"),
        ranges=_distances(1, 100),
    ),
    "percussive_piling": Kind(
        "Driven piling",
        f"{_TABLE_13} and Table 14",
        formulas.driven_piling,
        _UPPER,
        needs=("toe_depth_m", "kp"),
        takes=ENERGY,
        ranges={
            "slope_m": Range("distances from the pile's toe", 1, 111, "m"),
            "toe_depth_m": Range("toe depths", 0.75, 27, "m"),
            "energy_kj": Range("hammer energies", 1.5, 85, "kJ"),
        },
        transient=True,
    ),
    "dynamic_compaction": Kind(
        "Dynamic compaction",
        _TABLE_13,
        formulas.dynamic_compaction,
        _UPPER,
        takes=ENERGY,
        ranges={**_distances(5, 100), "energy_kj": Range("energies", 1000, 12_000, "kJ")},
        transient=True,
    ),
    "stone_columns": Kind(
        "Stone columns",
        _TABLE_13,
        formulas.stone_columns,
        _CHANCE,
        takes=("probability_pct",),
        ranges=_distances(8, 100),
    ),
    "tunnelling": Kind("Tunnelling", _TABLE_13, formulas.tunnelling, _UPPER, ranges=_distances(10, 100)),
    "blasting": Kind(
        "Blasting",
        "AS 2187-2, as in the guide's equations 9, 10 and 12",
        formulas.blasting,
        "This is for average ground, with no margin. A trial blast is far more reliable.",
        needs=("charge_kg",),
        takes=("site_constant",),
        transient=True,
    ),
    "measured": Kind(
        "Measured plant",
        "the guide's method D, equations 18 to 20",
        formulas.measured,
        "This carries one measurement over to your site, with no margin. Like machines have differed tenfold.",
        takes=("ref", "ppv_10m_mm_s", *SOIL, "transient"),
    ),
    "fwd": Kind(
        "Deflectometer estimate",
        "the guide's method B, equations 13 to 17",
        formulas.deflectometer,
        "This is the fitted line with the guide's 95 % margin added.",
        needs=("readings", "fwd_mass_kg", "fwd_drop_m"),
        takes=(*ENERGY, *DRUM_ENERGY, "transient"),
    ),
    "fta": Kind(
        "FTA source level",
        "FTA section 12.2.2",
        formulas.fta,
        "This is an average over many soils, with no margin.",
        takes=("ref", "ppv_25ft_in_s", "exponent", "transient"),
    ),
}


def outside(source: Source, distance_m: float) -> Iterator[OutOfRange]:
    """Each of its formula's ranges that a finished source is outside at this distance."""
    energy_j = source.source_energy_j or 0
    ranges = dict(KINDS[source.model].ranges)
    if source.readings:
        scale = math.sqrt(energy_j / formulas.drop_energy_j(source))
        sensors_m = [sensor_m for sensor_m, _ in source.readings]
        ranges["scaled_m"] = Range("distances", scale * min(sensors_m), scale * max(sensors_m), "m")
    derived = {
        "distance_m": distance_m,
        "scaled_m": distance_m,
        "slope_m": math.hypot(distance_m, source.toe_depth_m or 0),
        "energy_kj": energy_j / 1000,
    }
    for name, valid in ranges.items():
        value = derived[name] if name in derived else getattr(source, name)
        if not valid.low <= value <= valid.high:
            yield OutOfRange(name, valid, value)


def label(source: Source) -> str:
    if source.name.strip():
        return source.name.strip()
    if source.entry:
        return source.entry.title
    return KINDS[source.model].name
