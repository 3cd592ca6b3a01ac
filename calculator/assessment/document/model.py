"""The assessment document: everything that a user decides, and nothing that is calculated.

These models check each value alone. A document that passes may still be unfinished:
`assessment/validation.py` finds what is missing or at odds.
"""

from datetime import date
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, StrictBool, StrictInt, model_validator

from calculator.acoustics import decibels, geometry
from calculator.assessment.document import values
from calculator.assessment.document.plan import Plan, Zone
from calculator.assessment.document.regions import region_code
from calculator.assessment.document.size_limits import MAX_BANDS, MAX_CONFIRMATIONS, MAX_DISTANCE_M, MAX_RESERVE_DAYS
from calculator.assessment.document.values import Part, PerReceiver, between
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.timetable import WEEKDAYS, Pairs, Weekday
from equipment_library.catalogue import Entry

Movement = Literal["stationary", "slow", "fast"]
Use = Literal["residential", "commercial", "industrial"]
Duration = Literal["short", "typical", "long"]
ScreeningKind = Literal[
    "", "partial", "hidden", "shed_open", "shed_side", "shed_rear", "shed_screened", "shed", "boxed", "enclosure"
]
MethodKey = Literal["nzs6803", "bs5228", "fta", "hk"]
LEVEL_FIELDS = ("lp_10m", "lwa", "lp_50ft", "lp_measured")


class Item(Part):
    """A row of equipment."""

    name: values.Name = ""
    ref: values.Name | None = None
    entry: Entry | None = None
    lp_10m: values.Level | None = None
    lwa: values.SoundPower | None = None
    lp_50ft: values.Level | None = None
    lp_measured: values.Level | None = None
    measured_at_m: values.Distance | None = None
    lmax_10m: values.Level | None = None
    movement: Movement = "stationary"
    distance_m: PerReceiver[values.Distance | None] = None
    quantity: values.Quantity = 1.0
    time_pct: values.TimeShare = 100.0
    site_length_m: values.Length | None = None
    speed_kmh: values.Speed | None = None
    screening_db: PerReceiver[values.Screening] = 0.0
    screening_kind: PerReceiver[ScreeningKind] = ""
    included: StrictBool = True
    position: values.Point | None = None
    route: values.Line | None = None
    """A slow machine's traverse, or a haul road. Like `position`, it replaces what it lets be measured."""
    duration_h: values.Period | None = None
    """How long it works in the assessment period."""
    angle_of_view_deg: Annotated[float, between(values.OVER_ZERO, 180, "an angle", "degrees")] = 180.0
    twin_engine: StrictBool = False
    height_m: values.Height = values.USUAL_HEIGHT_M
    fixed_position: StrictBool = False
    in_view: StrictBool = False
    """It can be seen past the receiver's `barrier`."""
    covers_m: values.Length | None = None
    """How much of its drawn route a slow machine covers within one period, if not all of it."""
    above_barriers: StrictBool = False
    """It is too high for the barriers on the plan to screen it."""

    @property
    def label(self) -> str:
        if self.name.strip():
            return self.name.strip()
        if self.entry:
            return self.entry.title
        return self.ref or "Unnamed equipment"

    @property
    def full_label(self) -> str:
        """Its name, followed by the library's where that differs, so that no name can hide what was measured."""
        if self.entry is None or self.label.casefold() == self.entry.title.casefold():
            return self.label
        return f"{self.label} (library: {self.entry.title}, {self.entry.ref})"

    @property
    def stays_put(self) -> bool:
        """Whether it has a position of its own, under a method that would otherwise assume one."""
        return self.fixed_position or bool(self.outline)

    @property
    def outline(self) -> tuple[geometry.Point, ...]:
        """Its points on the plan."""
        if self.route:
            return self.route
        if self.position:
            return (self.position,)
        return ()

    @property
    def traverse_m(self) -> float | None:
        """A drawn one is as long as its two farthest points are apart, so that lanes side by side do not add up."""
        if not self.route:
            return self.site_length_m
        span_m = geometry.span_m(self.route)
        return min(span_m, self.covers_m or span_m)

    @property
    def typed_10m_db(self) -> float | None:
        """The level that the user typed, as a level at 10 m."""
        if self.lwa is not None:
            return decibels.lp_10m_from_power(self.lwa)
        if self.lp_50ft is not None:
            return decibels.lp_10m_from_50ft(self.lp_50ft)
        if self.lp_measured is not None and self.measured_at_m is not None:
            return decibels.lp_10m_from_measurement(self.lp_measured, self.measured_at_m)
        return self.lp_10m

    @property
    def level_10m_db(self) -> float | None:
        typed_db = self.typed_10m_db
        if typed_db is None and self.entry:
            return self.entry.level_10m_db
        return typed_db

    @property
    def maximum_10m_db(self) -> float | None:
        """The LAFmax at 10 m, which only a typed maximum or a drive-by entry gives."""
        if self.lmax_10m is None and self.entry and self.entry.drive_by:
            return self.level_10m_db
        return self.lmax_10m


class Hours(Part):
    """When an activity runs. An `end` not after `start` is the next morning."""

    first_day: values.Day
    last_day: values.Day
    start: values.Clock
    end: values.Clock
    days: tuple[Weekday, ...] = WEEKDAYS
    skip_holidays: StrictBool = False
    reserve_days: Annotated[tuple[values.Day, ...], Field(max_length=MAX_RESERVE_DAYS)] = ()
    """On which a shift may start in place of one that is put off. They are judged with the rest."""

    @property
    def latest_day(self) -> date:
        return max((self.last_day, *self.reserve_days))


class Activity(Part):
    """Equipment that runs together."""

    name: values.Name = ""
    hours: Hours | None = None
    items: tuple[Item, ...] = ()
    vibration: tuple[Source, ...] = ()
    never_with: tuple[StrictInt, ...] = ()
    """Positions, from 0, of the activities that never run at the same moment as this one."""
    zone: Zone | None = None

    def follows_zone(self, row: Item | Source) -> bool:
        """Whether an item or a source is placed by the zone, for want of a place of its own."""
        return self.zone is not None and row.position is None and getattr(row, "route", None) is None


class DayParts(Part):
    day: values.Level | None = None
    evening: values.Level | None = None
    night: values.Level | None = None


class Receiver(Part):
    """A neighbour."""

    name: values.Name = ""
    use: Use = "residential"
    facade: StrictBool | None = None
    background_db: DayParts = DayParts()
    position: values.Point | None = None
    height_m: values.Height = values.USUAL_HEIGHT_M
    soft_ground_pct: Annotated[float, between(0, 100, "a share of soft ground", "%")] = 0.0
    ambient_db: DayParts = DayParts()
    near_main_road: StrictBool = False
    ground_factor: Annotated[float, between(0, 0.66, "a ground factor")] = 0.0
    ambient_ldn_db: values.Level | None = None
    area_rating: Literal["A", "B", "C"] | None = None
    area_type: Literal["rural", "low_density", "urban", "other"] | None = None
    influence: Literal["none", "indirect", "direct"] = "none"
    other_permits_db: Annotated[float, between(0, 15, "a correction", "dB")] = 0.0
    boundary_m: Annotated[float, between(0, MAX_DISTANCE_M, "a distance", "m")] | None = None
    site_depth_m: values.Length | None = None
    site_width_m: values.Length | None = None
    barrier: Literal["none", "substantial", "adjacent"] = "none"
    reverberation_db: Annotated[float, between(0, 3, "a correction", "dB")] = 0.0
    occupied: StrictBool = True
    structure: Literal["light", "engineered", "reinforced", "fragile"] = "light"
    foundation: Literal["slab", "house", "low_rise", "spread_footings", "piles"] = "slab"
    storeys: Annotated[float, between(0, 100, "a number of storeys")] = 0.0
    """From the foundation up to the lowest floor that people use."""
    floor_resonance: StrictBool = True
    outline: values.Ring | None = None
    """The building's walls. It is assessed at the one nearest the work, and `position` is then only its marker."""
    address_id: values.Name = ""
    """The lasting identity of a project's address."""

    @property
    def point(self) -> geometry.Point | None:
        """Where it is marked on the plan."""
        if self.position or not self.outline:
            return self.position
        all_x_m, all_y_m = zip(*self.outline, strict=True)
        return (min(all_x_m) + max(all_x_m)) / 2, (min(all_y_m) + max(all_y_m)) / 2


class PeriodLimit(Part):
    """A project's own limits for one period. What it leaves out stays as the standard has it."""

    laeq_db: values.Level | None = None
    lafmax_db: values.Level | None = None
    above_background_db: Annotated[float, between(0, 30, "a margin over background", "dB")] | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.laeq_db is not None and self.above_background_db is not None:
            raise ValueError("Give either a limit or a margin over background, not both.")
        return self


class Band(Part):
    """Hours of a plan's or a consent's own, with their limits.

    One that passes midnight is both ends of the same date, and a public holiday counts as "sun".
    """

    name: values.Name = ""
    days: Annotated[tuple[Weekday, ...], Field(min_length=1)] = WEEKDAYS
    start: values.Clock = "00:00"
    end: values.Clock = "00:00"
    uses: Annotated[tuple[Use, ...], Field(min_length=1)] = get_args(Use)
    laeq_db: values.Level | None = None
    """If None, the standard's LAeq limits stay."""
    lafmax_db: values.Level | None = None
    """If None, these hours have no LAFmax limit."""


class ProjectLimits(Part):
    """Limits from designation conditions, which replace the standard's."""

    reason: values.Prose = ""
    periods: dict[values.Name, PeriodLimit] = {}
    bands: Annotated[tuple[Band, ...], Field(max_length=MAX_BANDS)] = ()
    """Each minute takes the first that covers it, and else its period."""

    @property
    def given(self) -> bool:
        return bool(self.periods or self.bands)

    @property
    def by_background(self) -> set[str]:
        """The periods whose limit follows each neighbour's background level."""
        return {key for key, limit in self.periods.items() if limit.above_background_db is not None}


def _has_words(reason: str) -> str:
    if not any(character.isalnum() for character in reason):
        raise ValueError("Say in a few words why the entry is right.")
    return reason.strip()


class Options(Part):
    duration: Duration | None = None
    holiday_region: Annotated[str, AfterValidator(region_code)] | None = None
    assessment_period_h: values.Period | None = None
    fta_assessment: Literal["detailed", "general"] = "detailed"
    hk_arithmetic: Literal["tables", "exact"] = "tables"
    permit_days: Annotated[float, between(1, 3660, "a number of days")] | None = None


class Confirmation(Part):
    """The user's word that a doubted entry is right."""

    doubt: values.Name
    """The doubt's key, which changes with whatever the doubt is about."""
    reason: Annotated[values.Name, AfterValidator(_has_words)]


class Document(Part):
    version: Literal[1] = 1
    method: MethodKey = "nzs6803"
    title: values.Name = ""
    receivers: Annotated[tuple[Receiver, ...], Field(min_length=1)] = (Receiver(),)
    activities: Annotated[tuple[Activity, ...], Field(min_length=1)]
    options: Options = Options()
    limits: ProjectLimits = ProjectLimits()
    plan: Plan = Plan()
    confirmations: Annotated[tuple[Confirmation, ...], Field(max_length=MAX_CONFIRMATIONS)] = ()

    def activity_name(self, index: int) -> str:
        return self.activities[index].name.strip() or f"Activity {index + 1}"

    def receiver_name(self, index: int) -> str:
        return self.receivers[index].name.strip() or f"Neighbour {index + 1}"

    @property
    def span(self) -> tuple[date, date] | None:
        """The first and last day of all activities."""
        first_days: list[date] = []
        last_days = []
        for activity in self.activities:
            if activity.hours:
                first_days += (activity.hours.first_day, *activity.hours.reserve_days)
                last_days.append(activity.hours.latest_day)
        if not first_days:
            return None
        return min(first_days), max(last_days)

    @property
    def span_days(self) -> int | None:
        span = self.span
        if span is None:
            return None
        first_day, last_day = span
        return (last_day - first_day).days + 1

    @property
    def kept_apart(self) -> Pairs:
        """The pairs of activities that never run at once."""
        pairs: set[frozenset[int]] = set()
        for activity_index, activity in enumerate(self.activities):
            pairs.update(frozenset({activity_index, other_index}) for other_index in activity.never_with)
        return frozenset(pairs)

    def with_options(self, **changes: object) -> Self:
        return self.model_copy(update={"options": self.options.model_copy(update=changes)})

    def with_activity(self, index: int, **changes: object) -> Self:
        activities = list(self.activities)
        activities[index] = activities[index].model_copy(update=changes)
        return self.model_copy(update={"activities": tuple(activities)})
