"""The inputs of a source of vibration, and of the building that it shakes."""

from calculator.assessment.document.declaration import PLACE, Input, Lowers

_PHASES = {"all": "All operation", "steady": "Running steadily", "start_up": "Starting and stopping"}
_GROUNDS = {"5": "Driven to refusal", "3": "Hard soil, or fill with large obstructions", "1": "Soft or firm soil"}
_SOILS = {"I": "I: soft, such as peat or loose sand", "II": "II: can be dug with a shovel", "III": "III: needs a pick"}
_CHANCES = {"5": "5 %, cautious", "33": "33 %", "50": "50 %"}
_BELOW_LIBRARY = Lowers("has a typed ppv below its library entry's", None)

SOURCE_INPUTS = (
    Input("name", "Source", "text"),
    Input("model", "Kind of work", "choice"),
    Input("distance_m", "Distance", unit="m", per_receiver=True),
    Input("ref", "Machine", "text"),
    Input("ppv_10m_mm_s", "Or ppv at 10 m", unit="mm/s", lowers_vibration=_BELOW_LIBRARY),
    Input("ppv_25ft_in_s", "Or ppv at 25 ft", unit="in/s", lowers_vibration=_BELOW_LIBRARY),
    Input(
        "exponent",
        "Exponent",
        default=1.5,
        lowers_vibration=Lowers("is taken to fade faster than the FTA's usual rate", 1.5),
    ),
    Input(
        "soil_class",
        "Soil",
        "choice",
        choices=_SOILS,
        hint="A Scala reading goes under “more inputs”.",
        lowers_vibration=Lowers(
            "is taken to be on ground that damps more than ordinary firm soil",
            "II",
            clears=("scala_blows", "attenuation_per_m"),
        ),
    ),
    Input("scala_blows", "Soil’s Scala reading", hint="Blows per 100 mm."),
    Input("attenuation_per_m", "Or its coefficient", unit="1/m"),
    Input(
        "readings",
        "Readings",
        "points",
        hint="Paste two columns: each sensor’s distance in m, and its ppv in mm/s.",
        ask="Paste the readings: a distance and a ppv on each line.",
    ),
    Input("fwd_mass_kg", "Test mass", unit="kg", ask="Enter the mass that the deflectometer drops."),
    Input("fwd_drop_m", "Test drop", unit="m", ask="Enter how far the deflectometer's mass drops."),
    Input("mass_t", "Falling mass", unit="t"),
    Input("drop_m", "Drop height", unit="m"),
    Input("energy_j", "Or energy", unit="kJ", scale=1000),
    Input("drum_diameter_m", "Or drum diameter", unit="m", hint="For a roller, with the next three."),
    Input("blows_per_m", "Blows per metre"),
    Input("peak_load_kn", "Peak load", unit="kN"),
    Input("drums", "Vibrating drums", ask="Enter how many drums vibrate."),
    Input("amplitude_mm", "Amplitude", unit="mm", ask="Enter the drum's amplitude, from the roller's data sheet."),
    Input("drum_width_m", "Drum width", unit="m", ask="Enter the drum's width."),
    Input(
        "toe_depth_m", "Toe depth", unit="m", ask="Enter the depth of the pile's toe. A shallow toe is the worst case."
    ),
    Input(
        "kp",
        "Ground",
        choices=_GROUNDS,
        ask="Choose the ground that the pile is driven through.",
        lowers_vibration=Lowers("is taken not to be driven to refusal", 5.0),
    ),
    Input(
        "charge_kg",
        "Charge",
        unit="kg",
        hint="Fired at one instant.",
        ask="Enter the largest charge that is fired at one instant.",
    ),
    Input(
        "site_constant",
        "Site constant",
        hint="10 to 100 in a borehole; 516 in the open.",
        default=100,
        lowers_vibration=Lowers("has a low site constant for airblast", 100.0),
    ),
    Input(
        "phase",
        "Operation",
        "choice",
        choices=_PHASES,
        lowers_vibration=Lowers("leaves out the worst of starting and stopping", "start_up"),
    ),
    Input(
        "probability_pct",
        "Chance it is higher",
        choices=_CHANCES,
        default=5,
        lowers_vibration=Lowers("is predicted with more than a 5 % chance of being exceeded", 5.0),
    ),
    Input("frequency_hz", "Frequency", unit="Hz", hint="If known. It raises the limit for damage."),
    Input("transient", "Single blows, not continuous", "flag", default=False),
    PLACE,
    Input("entry", "Library entry", "json"),
)

BUILDING_INPUTS = (
    Input(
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
        rare=True,
        varies_with_site=True,
        shapes_vibration=True,
        lowers_vibration=Lowers("it is taken to bear more vibration than a house", "light"),
    ),
    Input(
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
        rare=True,
        varies_with_site=True,
        shapes_vibration=True,
        lowers_vibration=Lowers("its foundation is taken to damp vibration", "slab"),
    ),
    Input(
        "storeys",
        "Storeys up",
        hint="To the lowest floor in use.",
        default=0,
        rare=True,
        varies_with_site=True,
        shapes_vibration=True,
        lowers_vibration=Lowers("nobody is taken to use the ground floor", 0.0),
    ),
    Input(
        "floor_resonance",
        "Timber or slab floor, which can resonate",
        "flag",
        default=True,
        rare=True,
        varies_with_site=True,
        lowers_vibration=Lowers("its floors are taken not to resonate", True),
    ),
    Input(
        "occupied",
        "Occupied",
        "flag",
        default=True,
        rare=True,
        varies_with_site=True,
        lowers_vibration=Lowers("it is taken to be empty", True),
    ),
)
