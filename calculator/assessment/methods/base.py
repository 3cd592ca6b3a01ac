"""What a prediction method must provide, and the terms that several share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import holidays
import numpy as np

from calculator.acoustics import decibels
from calculator.acoustics.decibels import Floats, to_db
from calculator.assessment.criteria.bands import with_bands
from calculator.assessment.criteria.daily_noise import DailyNoise, Diary, Finding
from calculator.assessment.criteria.periods import Period, Window, with_project_limits
from calculator.assessment.document.input_lists import method_reads
from calculator.assessment.document.model import Document, Item, Options, Receiver
from calculator.assessment.document.problems import Problem
from calculator.assessment.formatting import plain
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import Stretch

# From a level at 10 m to sound power is 28 dB, and BS 5228-1 equation F.6 takes off 33.
HAUL_ROAD_DB = -5.0


class SourceLevel(NamedTuple):
    level_db: float
    kind: str

    def __str__(self) -> str:
        return f"{plain(self.level_db, 1)} dB {self.kind}"


class Method(ABC):
    key: str
    name: str
    citation: str
    level_name: str
    """The quantity predicted, as it follows the L: "Aeq(15 min)"."""
    within_period = "within the period"
    """The time that a level is averaged over, as it ends a question."""
    night = ("23:00", "07:00")
    """When its night starts and ends."""
    range_m: float
    """The distance beyond which its source warns."""
    length_unit = "m"
    facade_by_default = True
    own_sources: tuple[str, ...] = ()
    """The library sources that rank first in a search."""
    homes: str
    """What it calls the buildings that take its residential limits."""
    search_hint = "20t digger"
    time_label = "Time"
    time_hint: str
    quantity_hint = "How many machines run together. For a fast row, the passes in an hour."
    when_over: str
    when_within = ""
    regions: Mapping[str, str] = {}
    closure = ""
    """Which days `council_closed` leaves out, in words."""
    fta_damage_limits = False
    """Whether every source of vibration is also set against the FTA's limits."""
    rows_interact = False
    """Whether one row can change another's level, or make it a fault."""
    has_permit_steps = False
    """Whether a result is also laid out as the GW-TM's 13 steps."""
    findings_title = ""
    findings_decide = False
    """Whether a finding that exceeds puts the works over the limits."""

    # Levels

    @abstractmethod
    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        """The corrections that take each item from its level at 10 m to its level at each receiver."""

    def paths(self, plant: Plant, typed: Paths) -> Paths:
        """The paths, with whatever the method itself says about them."""
        return typed

    def machines(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        """Where a row's level is that of one machine, how many of them the total counts at each receiver."""
        return None

    def total(self, plant: Plant, levels_db: Floats, options: Options) -> Floats | None:
        """The level of all the items together, where that is not their energy sum. NaN levels are left out."""
        return None

    def together(self, totals_db: Floats, options: Options) -> Floats:
        """The level of several activities at once."""
        return decibels.energy_sum(totals_db)

    def maxima_correction_db(self, paths: Paths) -> Floats | None:
        """From each item's LAFmax at 10 m to that at each receiver, if the method judges maxima."""
        return None

    def options_during(self, options: Options, times: Sequence[Window], stretches: Sequence[Stretch]) -> Options:
        """The options that hold for work in these stretches, as far as they fall within these times."""
        return options

    def at_facade(self, receiver: Receiver) -> bool:
        return self.facade_by_default if receiver.facade is None else receiver.facade

    def facade_db(self, paths: Paths) -> Floats:
        return decibels.FACADE_DB * paths.across(self.at_facade)

    # Criteria

    @abstractmethod
    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        """Every period of the week, with this receiver's limits."""

    @abstractmethod
    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]: ...

    @abstractmethod
    def criteria_note(self, document: Document) -> str:
        """One sentence on which criteria apply, and why."""

    def assumption(self, document: Document) -> str:
        """What its limits take for granted, where the truth could make them lower."""
        return ""

    def all_periods(self, document: Document) -> dict[str, Period]:
        """The periods of every kind of building, by key: those that a project can set limits for."""
        by_key = {}
        for receiver in (Receiver(), Receiver(use="commercial"), Receiver(use="industrial")):
            for period in self.periods(document, receiver):
                by_key[period.key] = period
        return by_key

    def week(self, document: Document, receiver: Receiver) -> list[Period]:
        """Every period of the week, with the limits that apply once the project's own are counted."""
        week = [with_project_limits(period, document.limits, receiver) for period in self.periods(document, receiver)]
        if document.limits.bands:
            return list(with_bands(tuple(week), document.limits.bands, receiver.use))
        return week

    def averaging_db(self, period: Period, diary: Diary) -> float:
        """From the level while working to the period's own measure. Asked only where that is not LAeq."""
        return 0.0

    def findings(self, noise: DailyNoise) -> Iterator[Finding]:
        """What the method makes of all the work together, at one receiver."""
        yield from ()

    def calendar_note(self, last_day: date) -> str:
        """What the calendar of holidays lacks, for works that run until this day."""
        return ""

    def council_closed(self, day: date) -> bool:
        """Whether a weekday that is no public holiday still does not count as a working day."""
        return False

    # Inputs

    def reads(self, path: str) -> bool:
        """Whether the input at a path means anything under this method."""
        return method_reads(self.key, path)

    def source_level(self, lp_10m_db: float) -> SourceLevel:
        """A machine's level in the form that the method's own library gives."""
        return SourceLevel(lp_10m_db, "at 10 m")

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        yield from ()

    def problems(self, document: Document) -> Iterator[Problem]:
        """Inputs that this method cannot use."""
        yield from ()

    def row_problems(self, plant: Plant, paths: Paths, options: Options) -> Iterator[Problem]:
        """The same for an activity's rows. Each path starts with the row's position."""
        yield from ()

    def needs(self, item: Item) -> tuple[str, ...]:
        """The fields that the item's kind of movement must have."""
        if item.movement == "fast":
            return ("speed_kmh",)
        if item.movement == "slow" and self.reads("site_length_m") and not item.route:
            return ("site_length_m",)
        return ()


def haul_road_terms(plant: Plant, paths: Paths, source: str, constant_db: Floats | float = HAUL_ROAD_DB) -> list[Term]:
    if not plant.fast.any():
        return []
    constant_label = "passing-vehicle constant"
    if isinstance(constant_db, np.ndarray):
        constant_label += ", {facade}"
    return [
        Term("passes", to_db(plant.quantity), "{quantity} passes an hour", source, plant.fast),
        Term("speed", -to_db(plant.speed_kmh), "speed {speed}", source, plant.fast),
        Term("road_distance", -to_db(paths.distance_m), "distance {distance}", source, plant.fast),
        Term("angle", to_db(paths.angle_deg / 180), "angle of view {angle}", "BS 5228-1 equation F.7", plant.fast),
        Term("road_constant", constant_db, constant_label, source, plant.fast),
    ]


def borrowed_movement_cautions(item: Item, source: str) -> Iterator[Caution]:
    """For a method that has only machines that stay put."""
    if item.movement == "slow":
        yield Caution(f"{source} has no slow-moving plant, so this counts as stationary at its nearest.")
    if item.movement == "fast":
        yield Caution(f"{source} has no passing vehicles, so this uses BS 5228's haul-road formula.")


def drive_by_cautions(item: Item) -> Iterator[Caution]:
    entry = item.entry
    if entry and item.movement == "fast" and not entry.drive_by and entry.movement != "fast":
        yield Caution(f"{entry.ref} is not a drive-by level, which the fast formula expects. The result may be low.")


def screening_term(paths: Paths, source: str) -> Term:
    return Term("screening", np.negative(paths.screening_db), "screening ({screening})", source)


@lru_cache(maxsize=64)
def public_holidays(
    country: str, subdivision: str | None, first_year: int, last_year: int, categories: tuple[str, ...] | None = None
) -> Mapping[date, str]:
    years = range(first_year, last_year + 1)
    found = holidays.country_holidays(country, subdiv=subdivision, years=years, categories=categories, language="en_US")
    if country == "US":
        return dict(found)
    return {day: name.replace("Labor", "Labour") for day, name in found.items()}
