"""A source of vibration, as the document holds it."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StrictBool

from calculator.acoustics.vibration import GRAVITY_M_S2
from calculator.assessment.document import values
from calculator.assessment.document.values import Part, PerReceiver, between
from equipment_library.catalogue.vibration import VibrationEntry

Model = Literal[
    "vibratory_compaction",
    "vibratory_piling",
    "percussive_piling",
    "dynamic_compaction",
    "stone_columns",
    "tunnelling",
    "blasting",
    "measured",
    "fwd",
    "fta",
]


def _probability(percent: float) -> float:
    if percent not in (50, 33, 33.3, 5):
        raise ValueError("Choose 50, 33 or 5 %.")
    return float(int(percent))


_Drop = Annotated[float, between(0.001, 100, "a drop", "m")]
_Reading = tuple[
    Annotated[float, between(0.01, 1000, "a distance", "m")], Annotated[float, between(0.001, 1000, "a ppv", "mm/s")]
]


class Source(Part):
    name: values.Name = ""
    model: Model
    distance_m: PerReceiver[values.Distance | None] = None
    position: values.Point | None = None
    ref: values.Name | None = None
    entry: VibrationEntry | None = None
    probability_pct: Annotated[float, between(5, 50, "a chance", "%"), AfterValidator(_probability)] = 5.0
    phase: Literal["all", "start_up", "steady"] | None = None
    drums: Annotated[float, between(1, 4, "a number of drums")] | None = None
    amplitude_mm: Annotated[float, between(values.OVER_ZERO, 10, "an amplitude", "mm")] | None = None
    drum_width_m: Annotated[float, between(values.OVER_ZERO, 5, "a drum width", "m")] | None = None
    mass_t: Annotated[float, between(0.001, 300, "a mass", "tonnes")] | None = None
    drop_m: _Drop | None = None
    energy_j: Annotated[float, between(1, 1e8, "an energy", "J")] | None = None
    toe_depth_m: Annotated[float, between(0, 200, "a depth", "m")] | None = None
    kp: Annotated[float, between(1, 5, "a ground factor")] | None = None
    charge_kg: Annotated[float, between(values.OVER_ZERO, 10_000, "a charge", "kg")] | None = None
    site_constant: Annotated[float, between(10, 516, "a site constant")] = 100.0
    ppv_10m_mm_s: Annotated[float, between(values.OVER_ZERO, 1000, "a ppv", "mm/s")] | None = None
    attenuation_per_m: Annotated[float, between(0, 1, "a coefficient", "per metre")] | None = None
    soil_class: Literal["I", "II", "III"] | None = None
    scala_blows: Annotated[float, between(0, 50, "a Scala reading", "blows per 100 mm")] | None = None
    ppv_25ft_in_s: Annotated[float, between(values.OVER_ZERO, 40, "a ppv", "in/s")] | None = None
    exponent: Annotated[float, between(0.5, 2, "an exponent")] = 1.5
    readings: Annotated[tuple[_Reading, ...], Field(min_length=3, max_length=200)] | None = None
    """The deflectometer's sensors: each one's distance in metres, and its ppv in mm/s."""
    fwd_mass_kg: Annotated[float, between(1, 50_000, "a mass", "kg")] | None = None
    fwd_drop_m: _Drop | None = None
    drum_diameter_m: Annotated[float, between(0.01, 5, "a diameter", "m")] | None = None
    blows_per_m: Annotated[float, between(0.01, 1000, "a number of blows")] | None = None
    peak_load_kn: Annotated[float, between(0.01, 5000, "a load", "kN")] | None = None
    frequency_hz: Annotated[float, between(4, 500, "a frequency", "Hz")] | None = None
    transient: StrictBool = False
    """Single blows, for a kind of work that could be either. Buildings bear twice as much of those."""

    @property
    def source_energy_j(self) -> float | None:
        """As typed, or from a dropped mass (equation 14) or a roller's drum (equation 17)."""
        if self.mass_t and self.drop_m:
            return 1000 * self.mass_t * GRAVITY_M_S2 * self.drop_m
        if self.drum_diameter_m and self.blows_per_m and self.peak_load_kn and self.amplitude_mm:
            # Kilonewtons times millimetres are joules.
            return self.drum_diameter_m * self.blows_per_m * self.peak_load_kn * self.amplitude_mm
        return self.energy_j

    @property
    def dominant_hz(self) -> float | None:
        return self.frequency_hz or (self.entry.dominant_hz if self.entry else None)
