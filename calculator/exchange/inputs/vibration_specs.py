"""The inputs of a source of vibration, and of the building that it shakes."""

from dataclasses import replace
from functools import cache

from calculator.assessment.vibration.kinds import KINDS
from calculator.exchange.inputs.spec import PLACE, Field
from equipment_library.catalogue.vibration import vibration_entries

_PHASES = {"all": "All operation", "steady": "Running steadily", "start_up": "Starting and stopping"}
_GROUNDS = {"5": "Driven to refusal", "3": "Hard soil, or fill with large obstructions", "1": "Soft or firm soil"}
_SOILS = {"I": "I: soft, such as peat or loose sand", "II": "II: can be dug with a shovel", "III": "III: needs a pick"}
_CHANCES = {"5": "5 %, cautious", "33": "33 %", "50": "50 %"}
_SOURCE = (
    Field("name", "Source", "text"),
    Field("model", "Kind of work", "choice", choices={key: kind.name for key, kind in KINDS.items()}),
    Field("distance_m", "Distance", unit="m", per_receiver=True),
    Field("ref", "Machine", "text"),
    Field("ppv_10m_mm_s", "Or ppv at 10 m", unit="mm/s"),
    Field("ppv_25ft_in_s", "Or ppv at 25 ft", unit="in/s"),
    Field("exponent", "Exponent", default=1.5),
    Field("soil_class", "Soil", "choice", choices=_SOILS, hint="A Scala reading goes under “more inputs”."),
    Field("scala_blows", "Soil’s Scala reading", hint="Blows per 100 mm."),
    Field("attenuation_per_m", "Or its coefficient", unit="1/m"),
    Field(
        "readings", "Readings", "points", hint="Paste two columns: each sensor’s distance in m, and its ppv in mm/s."
    ),
    Field("fwd_mass_kg", "Test mass", unit="kg"),
    Field("fwd_drop_m", "Test drop", unit="m"),
    Field("mass_t", "Falling mass", unit="t"),
    Field("drop_m", "Drop height", unit="m"),
    Field("energy_j", "Or energy", unit="kJ", scale=1000),
    Field("drum_diameter_m", "Or drum diameter", unit="m", hint="For a roller, with the next three."),
    Field("blows_per_m", "Blows per metre"),
    Field("peak_load_kn", "Peak load", unit="kN"),
    Field("drums", "Vibrating drums"),
    Field("amplitude_mm", "Amplitude", unit="mm"),
    Field("drum_width_m", "Drum width", unit="m"),
    Field("toe_depth_m", "Toe depth", unit="m"),
    Field("kp", "Ground", choices=_GROUNDS),
    Field("charge_kg", "Charge", unit="kg", hint="Fired at one instant."),
    Field("site_constant", "Site constant", hint="10 to 100 in a borehole; 516 in the open.", default=100),
    Field("phase", "Operation", "choice", choices=_PHASES),
    Field("probability_pct", "Chance it is higher", choices=_CHANCES, default=5),
    Field("frequency_hz", "Frequency", unit="Hz", hint="If known. It raises the limit for damage."),
    Field("transient", "Single blows, not continuous", "flag", default=False),
    PLACE,
    Field("entry", "Library entry", "json"),
)
SOURCE = {each.path: each for each in _SOURCE}
BUILDING = (
    Field(
        "structure",
        "Structure",
        "choice",
        choices={
            "light": "House, or light frame",
            "engineered": "Engineered concrete or masonry",
            "reinforced": "Reinforced, or heavy frame",
            "fragile": "Historic or fragile",
        },
        default="light",
    ),
    Field(
        "foundation",
        "Foundation",
        "choice",
        choices={
            "slab": "Slab on the ground, or not known",
            "house": "Single-family house",
            "low_rise": "1 or 2 storey residential",
            "spread_footings": "2 to 4 storey masonry, on footings",
            "piles": "Large masonry, on piles",
        },
        default="slab",
    ),
    Field("storeys", "Storeys up", hint="To the lowest floor in use.", default=0),
    Field("floor_resonance", "Timber or slab floor, which can resonate", "flag", default=True),
    Field("occupied", "Occupied", "flag", default=True),
)


@cache
def for_model(model: str) -> dict[str, Field]:
    """The fields that one kind of work reads, each with the choices that it has there."""
    specs = {
        path: spec
        for path, spec in SOURCE.items()
        if path in ("name", "model", "distance_m", "place", *KINDS[model].fields)
    }
    if "ref" in specs:
        entries = {ref: each.title for ref, each in vibration_entries().items() if each.model == model}
        specs["ref"] = replace(specs["ref"], choices=entries)
    if model == "vibratory_compaction":
        specs["phase"] = replace(specs["phase"], choices={key: _PHASES[key] for key in ("steady", "start_up")})
    if model == "fwd":
        specs["fwd_mass_kg"] = replace(specs["fwd_mass_kg"], hint="The deflectometer’s.")
        specs["mass_t"] = replace(specs["mass_t"], hint="Your own hammer’s.")
    return specs
