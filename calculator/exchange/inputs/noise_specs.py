"""Every input of the document, part by part, with its label and its explanation."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import LEVEL_FIELDS, WEEKDAYS, Item
from calculator.assessment.document.values import USUAL_HEIGHT_M
from calculator.assessment.methods import METHODS, USUAL_METHOD, Method, reads
from calculator.assessment.methods.nzs6803 import DURATIONS
from calculator.exchange.inputs.parsing import UNITS, UnreadableError
from calculator.exchange.inputs.spec import PLACE, Field, nested, value_at
from calculator.exchange.inputs.vibration_specs import BUILDING

Fields = Mapping[str, Field]


def by_path(*fields: Field) -> Fields:
    return {each.path: each for each in fields}


LEVEL_KINDS = {
    "lp_10m": "Level at 10 m",
    "lwa": "Sound power",
    "lp_measured": "Level at another distance",
    "lp_50ft": "Level at 50 ft",
}
MOVEMENTS = {"stationary": "Stationary", "slow": "Slow", "fast": "Fast"}
USES = {"residential": USUAL_METHOD.homes, "commercial": "Commercial", "industrial": "Industrial"}
SCREENS = {
    **{key: f"{preset.name} ({preset.reduction_db:g} dB)" for key, preset in screen_presets.PRESETS.items()},
    screen_presets.TYPED_ENCLOSURE: "Another enclosure",
}
BARRIERS = {"none": "None", "substantial": "A building or hill hides the site", "adjacent": "Adjoins the site, unseen"}
# Every method reads these, but a table has their columns only when they are in use.
RARE = ("height_m", "place", *(each.path for each in BUILDING))
_PARTS = ("day", "evening", "night")
_IN_OWN_UNITS = ("distance_m", "measured_at_m", "height_m")
# What a neighbour's own value is when it is left blank.
NEUTRAL = {"distance_m": None, "screening_db": 0.0, "screening_kind": ""}

SETTINGS = by_path(
    Field("title", "Title", "text"),
    Field("method", "Method", "choice", choices={key: method.name for key, method in METHODS.items()}),
    Field(
        "options.duration",
        "The whole works here last",
        "choice",
        choices={key: words.capitalize() for key, words in DURATIONS.items()},
        hint="Longer works have lower limits.",
    ),
    Field(
        "options.holiday_region",
        "Region",
        "choice",
        choices={code: name for method in METHODS.values() for code, name in method.regions.items()},
        hint="For its own public holidays.",
    ),
    Field(
        "options.assessment_period_h",
        "Assessment period",
        unit="h",
        hint="Only if rows give hours worked, such as 3 hours in 10.",
    ),
    Field(
        "options.fta_assessment",
        "Assessment",
        "choice",
        choices={"detailed": "Detailed: every machine", "general": "General: the two loudest"},
        default="detailed",
    ),
    Field(
        "options.hk_arithmetic",
        "Arithmetic",
        "choice",
        choices={"tables": "By the tables, for a permit", "exact": "Exact, for an impact assessment"},
        default="tables",
    ),
    Field("options.permit_days", "Permit length", unit="days", hint="With renewals, if longer than these dates."),
    Field("plan.origin.latitude", "Latitude", unit="degrees", hint="Such as −36.8485."),
    Field("plan.origin.longitude", "Longitude", unit="degrees", hint="Such as 174.7633."),
    Field("plan.north_deg", "North on the image", unit="degrees", hint="Clockwise from up.", default=0),
    Field("plan.image", "Plan image", "json"),
    Field(
        "limits.reason", "Where the project limits come from", "prose", hint="Such as “Designation condition CNV.4”."
    ),
)
RECEIVER = by_path(
    Field("name", "Neighbour", "text"),
    Field("use", "Kind of building", "choice", choices=USES),
    Field("facade", "At a façade", "flag", choices={"yes": "Yes (adds 3 dB)", "no": "No, in the open"}),
    *(Field(f"background_db.{part}", f"Background, {part}", unit="dB") for part in _PARTS),
    Field("soft_ground_pct", "Soft ground", unit="%", hint="Grass or soil on the way.", default=0),
    Field("height_m", "Height", unit="m", hint="Of the window.", default=USUAL_HEIGHT_M),
    *(Field(f"ambient_db.{part}", f"Ambient, {part}", unit="dB") for part in _PARTS),
    Field("near_main_road", "Urban, near a main road or heavy industry", "flag", default=False),
    Field("ground_factor", "Ground factor G", hint="0 hard to 0.66 soft.", default=0),
    Field("ambient_ldn_db", "Ambient Ldn", unit="dB", hint="Counts if over 65."),
    Field("area_rating", "Area sensitivity rating", "choice", choices={each: each for each in "ABC"}),
    Field(
        "area_type",
        "Kind of area",
        "choice",
        choices={"rural": "Rural", "low_density": "Low-density residential", "urban": "Urban", "other": "Other"},
    ),
    Field(
        "influence",
        "Major road, industry or airport",
        "choice",
        choices={"none": "Not noticeable", "indirect": "Noticeable", "direct": "Dominant"},
        default="none",
    ),
    Field("other_permits_db", "Other permits", hint="Comes off the limit.", unit="dB", default=0),
    Field("boundary_m", "To the site boundary", unit="m", hint="With the site’s size, sets the notional source."),
    Field("site_depth_m", "Site depth", unit="m", hint="Away from them."),
    Field("site_width_m", "Site width", unit="m"),
    Field("barrier", "Barrier", "choice", choices=BARRIERS, default="none"),
    Field("reverberation_db", "Reverberation", unit="dB", hint="Up to 3, if confined.", default=0),
    *BUILDING,
    PLACE,
)
ACTIVITY = by_path(
    Field("name", "Activity", "text"),
    Field("hours.first_day", "First day", "day"),
    Field("hours.last_day", "Last day", "day"),
    Field("hours.start", "Start time", "clock"),
    Field("hours.end", "Finish time", "clock"),
    Field("hours.days", "Days on which a shift starts", "several", choices={day: day.title() for day in WEEKDAYS}),
    Field("hours.skip_holidays", "No work on public holidays", "flag"),
    Field("never_with", "Never at the same moment as", "several"),
)
ITEM = by_path(
    Field("name", "Equipment", "text"),
    Field("ref", "Reference", "text"),
    Field("level", "Typed level", unit="dB"),
    Field("level_kind", "Typed level is a", "choice", choices=LEVEL_KINDS),
    Field("measured_at_m", "Measured at", unit="m"),
    Field("lmax_10m", "Maximum at 10 m", unit="dB", hint="LAFmax, the loudest instant, if you know it."),
    Field("movement", "Type", "choice", choices=MOVEMENTS),
    Field("distance_m", "Distance", unit="m", per_receiver=True),
    Field("quantity", "Quantity"),
    Field("time_pct", "Time", unit="%"),
    Field("site_length_m", "Site length", unit="m"),
    Field("speed_kmh", "Speed", unit="km/h"),
    Field("screening_kind", "Screened by", "choice", choices=SCREENS, per_receiver=True),
    Field("screening_db", "Screening", unit="dB", per_receiver=True),
    Field("duration_h", "Hours worked", unit="h", hint="In the assessment period."),
    Field("angle_of_view_deg", "Angle of view", unit="degrees", hint="Of a haul road.", default=180),
    Field("twin_engine", "Twin engines", "flag", default=False),
    Field("height_m", "Height", unit="m", hint="Of the noise source.", default=USUAL_HEIGHT_M),
    Field("fixed_position", "Fixed position", "flag", default=False),
    Field("in_view", "In view past the barrier", "flag", default=False),
    PLACE,
    Field("included", "Counted", "flag"),
    Field("entry", "Library entry", "json"),
)
BARRIER = by_path(
    Field("name", "Barrier", "text"),
    replace(PLACE, path="points"),
    Field("height_m", "Height", unit="m"),
)
PERIOD_LIMIT = by_path(
    Field("laeq_db", "LAeq limit", unit="dB"),
    Field("above_background_db", "Or background plus", unit="dB"),
    Field("lafmax_db", "LAFmax limit", unit="dB"),
)


@cache
def limit_field(period_key: str, name: str) -> Field:
    """One of a period's project limits, as a setting of the whole document."""
    own = PERIOD_LIMIT[name]
    return Field(f"limits.periods.{period_key}.{name}", own.label, unit=own.unit)


def uses(method: Method) -> dict[str, str]:
    return {**USES, "residential": method.homes}


def for_method(spec: Field, method: Method) -> Field:
    """A field as one method offers it."""
    if spec.path == "options.holiday_region":
        return replace(spec, choices=method.regions)
    if spec.path == "use":
        return replace(spec, choices=uses(method))
    if spec.path == "time_pct":
        return replace(spec, label=method.time_label)
    if spec.path in _IN_OWN_UNITS and method.length_unit != spec.unit:
        return replace(spec, unit=method.length_unit, scale=1 / UNITS[method.length_unit]["m"])
    return spec


class Offered(NamedTuple):
    settings: Fields
    receiver: Fields
    activity: Fields
    item: Fields


@cache
def offered(method: Method) -> Offered:
    """The fields that a method reads, in its own words and units."""
    return Offered(
        *(
            {path: for_method(spec, method) for path, spec in specs.items() if reads(method, path)}
            for specs in (SETTINGS, RECEIVER, ACTIVITY, ITEM)
        )
    )


def values_of(part: object, fields: Iterable[str]) -> dict[str, Any]:
    return {path: value_at(part, path) for path in fields}


def item_values(item: Item) -> dict[str, Any]:
    """An item by its fields, where the four ways to type a level are one number and its kind."""
    kind = next((name for name in LEVEL_FIELDS if getattr(item, name) is not None), None)
    return {**values_of(item, ITEM), "level": kind and getattr(item, kind), "level_kind": kind}


def item_data(values: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `item_values`, ready for validation."""
    data = nested(values)
    level, kind = data.pop("level", None), data.pop("level_kind", None)
    if level is not None:
        if kind is None:
            raise UnreadableError(f"Say what the typed level is: {'; '.join(LEVEL_KINDS.values())}.")
        data[kind] = level
    return data
