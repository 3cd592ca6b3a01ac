"""Every input of the document but those for vibration, part by part, in the order of a table's columns."""

from dataclasses import replace

from calculator.assessment.document import screen_presets
from calculator.assessment.document.declaration import PLACE, Input, Lowers
from calculator.assessment.document.model import DayParts, Duration
from calculator.assessment.document.regions import BRITISH_REGIONS, NEW_ZEALAND_REGIONS
from calculator.assessment.document.values import USUAL_HEIGHT_M
from calculator.assessment.document.vibration_inputs import BUILDING_INPUTS
from calculator.assessment.timetable import WEEKDAYS

DURATIONS: dict[Duration, str] = {
    "short": "less than 14 days",
    "typical": "less than 20 weeks",
    "long": "20 weeks or more",
}
LEVEL_KINDS = {
    "lp_10m": "Level at 10 m",
    "lwa": "Sound power",
    "lp_measured": "Level at another distance",
    "lp_50ft": "Level at 50 ft",
}
MOVEMENTS = {"stationary": "Stationary", "slow": "Slow", "fast": "Fast"}
USES = {"residential": "Home, school, marae or hospital", "commercial": "Commercial", "industrial": "Industrial"}
SCREENS = {key: f"{preset.name} ({preset.reduction_db:g} dB)" for key, preset in screen_presets.PRESETS.items()}
SCREENS[screen_presets.TYPED_ENCLOSURE] = "Another enclosure"
BARRIERS = {
    "none": "None",
    "substantial": "A building or hill hides the site",
    "adjacent": "Adjoins the site but cannot see it",
}

_SHORT_WORKS = "The works are taken to be short, which raises the limits."
_SOFT_GROUND = Lowers("The ground is taken to be soft", 0)


def _for_each_part_of_the_day(whole: Input) -> list[Input]:
    found = []
    for part in DayParts.model_fields:
        found.append(replace(whole, path=f"{whole.path}.{part}", label=f"{whole.label}, {part}"))
    return found


def _site_size(path: str, label: str, hint: str = "") -> Input:
    return Input(
        path,
        label,
        unit="m",
        hint=hint,
        methods=("hk",),
        called="the site's size",
        shapes_level=True,
        varies_with_site=True,
    )


SETTING_INPUTS = (
    Input("title", "Title", "text"),
    Input("method", "Method", "choice"),
    Input(
        "options.duration",
        "The whole works here last",
        "choice",
        choices={key: words.capitalize() for key, words in DURATIONS.items()},
        hint="Longer works have lower limits.",
        methods=("nzs6803",),
        called="the duration of the works",
        has_own_place=True,
        lowers=Lowers(_SHORT_WORKS, "long"),
    ),
    Input(
        "options.holiday_region",
        "Region",
        "choice",
        choices=NEW_ZEALAND_REGIONS | BRITISH_REGIONS,
        hint="For its own public holidays.",
        methods=("nzs6803", "bs5228"),
        called="the region",
        has_own_place=True,
    ),
    Input(
        "options.assessment_period_h",
        "Assessment period",
        unit="h",
        hint="Only if rows give hours worked, such as 3 hours in 10.",
        methods=("bs5228",),
        called="the assessment period",
    ),
    Input(
        "options.fta_assessment",
        "Assessment",
        "choice",
        choices={"detailed": "Detailed: every machine", "general": "General: the two loudest"},
        default="detailed",
        methods=("fta",),
        called="the general assessment",
        lowers=Lowers("The general assessment counts two machines, against higher limits.", "detailed"),
    ),
    Input(
        "options.hk_arithmetic",
        "Arithmetic",
        "choice",
        choices={"tables": "By the tables, for a permit", "exact": "Exact, for an impact assessment"},
        default="tables",
        methods=("hk",),
        called="exact arithmetic",
    ),
    Input(
        "options.permit_days",
        "Permit length",
        unit="days",
        hint="With renewals, if longer than these dates.",
        methods=("hk",),
        called="the permit's length",
        lowers=Lowers(_SHORT_WORKS, 365),
    ),
    Input("plan.origin.latitude", "Latitude", unit="degrees", hint="Such as −36.8485."),
    Input("plan.origin.longitude", "Longitude", unit="degrees", hint="Such as 174.7633."),
    Input("plan.north_deg", "North on the image", unit="degrees", hint="Clockwise from up.", default=0),
    Input("plan.image", "Plan image", "json"),
    Input(
        "limits.reason", "Where the project limits come from", "prose", hint="Such as “Designation condition CNV.4”."
    ),
    Input("confirmations", "Confirmations", "json"),
)

RECEIVER_INPUTS = (
    Input("name", "Neighbour", "text"),
    Input(
        "use",
        "Kind of building",
        "choice",
        choices=USES,
        lowers=Lowers("Classed as commercial or industrial, not as a home", "residential"),
        lowers_vibration=Lowers("it takes the vibration criteria of a workplace", "residential"),
    ),
    Input(
        "facade",
        "At a façade",
        "flag",
        choices={"yes": "Yes (adds 3 dB)", "no": "No, in the open"},
        lowers=Lowers("No façade reflection is added", True),
        varies_with_site=True,
    ),
    *_for_each_part_of_the_day(Input("background_db", "Background", unit="dB", raises_limit=True)),
    Input(
        "soft_ground_pct",
        "Soft ground",
        unit="%",
        hint="Grass or soil on the way.",
        default=0,
        methods=("bs5228",),
        lowers=_SOFT_GROUND,
        shapes_level=True,
        varies_with_site=True,
    ),
    Input(
        "height_m",
        "Height",
        unit="m",
        hint="Of the window.",
        default=USUAL_HEIGHT_M,
        rare=True,
        featured_by=("bs5228",),
        shapes_level=True,
        varies_with_site=True,
    ),
    *_for_each_part_of_the_day(
        Input(
            "ambient_db",
            "Ambient",
            unit="dB",
            methods=("bs5228",),
            called="ambient levels",
            lowers=Lowers("Ambient levels raise the limits", DayParts()),
            raises_limit=True,
        )
    ),
    Input(
        "near_main_road",
        "Urban, near a main road or heavy industry",
        "flag",
        default=False,
        methods=("bs5228",),
        called="a main road nearby",
        lowers=Lowers("Taken to be near a main road, which raises the limit", False),
        raises_limit=True,
    ),
    Input(
        "ground_factor",
        "Ground factor G",
        hint="0 hard to 0.66 soft.",
        default=0,
        methods=("fta",),
        called="the ground factor",
        lowers=_SOFT_GROUND,
        shapes_level=True,
        varies_with_site=True,
    ),
    Input(
        "ambient_ldn_db",
        "Ambient Ldn",
        unit="dB",
        hint="Counts if over 65.",
        methods=("fta",),
        called="the ambient Ldn",
        lowers=Lowers("The ambient level raises the limit", None),
        raises_limit=True,
    ),
    Input(
        "area_rating",
        "Area sensitivity rating",
        "choice",
        choices={"A": "A", "B": "B", "C": "C"},
        methods=("hk",),
        called="the area rating",
        lowers=Lowers("The area rating raises the limits", None),
        raises_limit=True,
    ),
    Input(
        "area_type",
        "Kind of area",
        "choice",
        choices={"rural": "Rural", "low_density": "Low-density residential", "urban": "Urban", "other": "Other"},
        methods=("hk",),
        called="the area rating",
        lowers=Lowers("The kind of area raises the limits", None),
        raises_limit=True,
    ),
    Input(
        "influence",
        "Major road, industry or airport",
        "choice",
        choices={"none": "Not noticeable", "indirect": "Noticeable", "direct": "Dominant"},
        default="none",
        methods=("hk",),
        called="the area rating",
        raises_limit=True,
    ),
    Input(
        "other_permits_db",
        "Other permits",
        hint="Comes off the limit.",
        unit="dB",
        default=0,
        methods=("hk",),
        varies_with_site=True,
    ),
    _site_size("boundary_m", "To the site boundary", "With the site’s size, sets the notional source."),
    _site_size("site_depth_m", "Site depth", "Away from them."),
    _site_size("site_width_m", "Site width"),
    Input(
        "barrier",
        "Barrier",
        "choice",
        choices=BARRIERS,
        former_choices={"adjacent": "Adjoins the site, unseen"},
        default="none",
        methods=("hk",),
        called="a substantial barrier",
        lowers=Lowers("A barrier is taken to hide the site", "none"),
        varies_with_site=True,
    ),
    Input(
        "reverberation_db",
        "Reverberation",
        unit="dB",
        hint="Up to 3, if confined.",
        default=0,
        methods=("hk",),
        shapes_level=True,
    ),
    *BUILDING_INPUTS,
    PLACE,
    Input(
        "outline",
        "Outline",
        "points",
        unit="m",
        rare=True,
        shapes_level=True,
        shapes_vibration=True,
        varies_with_site=True,
    ),
    Input("address_id", "Address id", "text", default="", rare=True),
)

ACTIVITY_INPUTS = (
    Input("name", "Activity", "text"),
    Input("hours.first_day", "First day", "day"),
    Input("hours.last_day", "Last day", "day"),
    Input("hours.start", "Start time", "clock"),
    Input("hours.end", "Finish time", "clock"),
    Input("hours.days", "Days on which a shift starts", "several", choices={day: day.title() for day in WEEKDAYS}),
    Input("hours.skip_holidays", "No work on public holidays", "flag"),
    Input(
        "hours.reserve_days",
        "Reserve dates",
        "days",
        hint="In case of rain, such as “10/5/2027; 11/5/2027”. They are judged with the rest.",
        rare=True,
    ),
    Input("never_with", "Never at the same moment as", "several"),
    Input("zone.points", "Work zone", "points", unit="m", rare=True),
    Input("zone.area", "The zone is an area", "flag", rare=True),
    Input("zone.advances", "The work advances along it, shift by shift", "flag", rare=True),
)

ITEM_INPUTS = (
    Input("name", "Equipment", "text"),
    Input("ref", "Reference", "text"),
    Input("level", "Typed level", unit="dB"),
    Input("level_kind", "Typed level is a", "choice", choices=LEVEL_KINDS),
    Input("measured_at_m", "Measured at", unit="m"),
    Input(
        "lmax_10m",
        "Maximum at 10 m",
        unit="dB",
        hint="LAFmax, the loudest instant, if you know it.",
        methods=("nzs6803",),
        called="maximum levels",
    ),
    Input("movement", "Type", "choice", choices=MOVEMENTS),
    Input("distance_m", "Distance", unit="m", per_receiver=True),
    Input("quantity", "Quantity"),
    Input("time_pct", "Time", unit="%", lowers=Lowers("runs only {value} % of the time", 100.0)),
    Input(
        "site_length_m",
        "Site length",
        unit="m",
        ask="Enter the site length: how far this machine moves back and forth.",
        methods=("nzs6803", "bs5228"),
        called="site lengths",
        has_own_place=True,
    ),
    Input("speed_kmh", "Speed", unit="km/h", ask="Enter the speed at which it passes."),
    Input("screening_kind", "Screened by", "choice", choices=SCREENS, per_receiver=True),
    Input(
        "screening_db", "Screening", unit="dB", per_receiver=True, lowers=Lowers("is screened by up to {value} dB", 0.0)
    ),
    Input(
        "duration_h",
        "Hours worked",
        unit="h",
        hint="In the assessment period.",
        methods=("bs5228",),
        lowers=Lowers("works only {value} hours", None),
    ),
    Input(
        "angle_of_view_deg",
        "Angle of view",
        unit="degrees",
        hint="Of a haul road.",
        default=180,
        methods=("bs5228",),
        called="angles of view",
        lowers=Lowers("only {value}° of its road is in view", 180.0),
    ),
    Input("twin_engine", "Twin engines", "flag", default=False, methods=("bs5228",)),
    Input(
        "height_m",
        "Height",
        unit="m",
        hint="Of the noise source.",
        default=USUAL_HEIGHT_M,
        rare=True,
        featured_by=("bs5228",),
    ),
    Input("fixed_position", "Fixed position", "flag", default=False, methods=("hk",), called="fixed positions"),
    Input("in_view", "In view past the barrier", "flag", default=False, methods=("hk",), called="machines in view"),
    Input(
        "covers_m",
        "Length covered in a period",
        unit="m",
        hint="Of a slow machine’s line on the plan, if less than all of it.",
        rare=True,
    ),
    Input("above_barriers", "Too high for the plan’s barriers", "flag", default=False, rare=True),
    PLACE,
    Input("included", "Counted", "flag"),
    Input("entry", "Library entry", "json"),
)

BARRIER_INPUTS = (
    Input("name", "Barrier", "text"),
    Input("points", "Coordinates", "points", unit="m"),
    Input("height_m", "Height", unit="m"),
)

PERIOD_LIMIT_INPUTS = (
    Input("laeq_db", "LAeq limit", unit="dB"),
    Input("above_background_db", "Or background plus", unit="dB"),
    Input("lafmax_db", "LAFmax limit", unit="dB"),
)

BAND_INPUTS = (
    Input("name", "Name", "text"),
    Input("days", "Days", "several", choices={day: day.title() for day in WEEKDAYS}),
    Input("start", "From", "clock"),
    Input("end", "To", "clock"),
    Input("uses", "Buildings", "several", choices=USES),
    Input("laeq_db", "LAeq limit", unit="dB"),
    Input("lafmax_db", "LAFmax limit", unit="dB"),
)
