"""NZS 6803 as the HIP calculator applies it: NZTA guide section 4, judged by the guide's Table 1."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache, lru_cache

import numpy as np

from calculator.acoustics import nzs6803
from calculator.acoustics.decibels import Floats, spreading_db, to_db
from calculator.assessment.criteria.periods import DayPart, Period, windows
from calculator.assessment.document.model import Document, Duration, Item, Options, Receiver
from calculator.assessment.document.noise_inputs import DURATIONS, USES
from calculator.assessment.document.problems import Problem
from calculator.assessment.document.regions import ANY_REGION, NEW_ZEALAND_REGIONS, REGIONS
from calculator.assessment.formatting import counted, plain
from calculator.assessment.methods.base import (
    HAUL_ROAD_DB,
    Method,
    drive_by_cautions,
    haul_road_terms,
    public_holidays,
    screening_term,
)
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Paths, Plant, Term
from calculator.assessment.timetable import ANY_DAY, HOLIDAYS, MON_TO_FRI, SATURDAY, SUNDAY

_DAYS = {
    "weekday": ("Weekdays", MON_TO_FRI),
    "saturday": ("Saturdays", SATURDAY),
    "sunday": ("Sundays and holidays", SUNDAY | HOLIDAYS),
}
_TIMES: dict[str, tuple[str, str, DayPart]] = {
    "morning": ("06:30", "07:30", "night"),
    "day": ("07:30", "18:00", "day"),
    "evening": ("18:00", "20:00", "evening"),
    "night": ("20:00", "06:30", "night"),
}
# Table 1, residential: (LAeq, LAFmax) for short, typical and long works. Every other period is 45 and 75.
_RESIDENTIAL = {
    "weekday_morning": ((65, 75), (60, 75), (55, 75)),
    "weekday_day": ((80, 95), (75, 90), (70, 85)),
    "weekday_evening": ((75, 90), (70, 85), (65, 80)),
    "saturday_day": ((80, 95), (75, 90), (70, 85)),
    "sunday_day": ((55, 85),) * 3,
}
_QUIET_HOURS = ((45, 75),) * 3
# Table 1, commercial and industrial: LAeq for short, typical and long works.
_BUSINESS_DAY_DB = (80, 75, 70)
_BUSINESS_NIGHT_DB = (85, 80, 75)
_LAST_MATARIKI_YEAR = 2052


def duration_of(document: Document) -> Duration:
    if document.options.duration:
        return document.options.duration
    days = document.span_days
    if days is None:
        return "typical"
    if days < 14:
        return "short"
    if days < 140:
        return "typical"
    return "long"


@cache
def _table_1(residential: bool, duration: Duration) -> tuple[Period, ...]:
    column = list(DURATIONS).index(duration)
    if not residential:
        day_times = windows(ANY_DAY, "07:30", "18:00")
        night_times = windows(ANY_DAY, "18:00", "07:30")
        return (
            Period("business_day", "Any day 07:30–18:00", day_times, "day", _BUSINESS_DAY_DB[column]),
            Period("business_night", "Any day 18:00–07:30", night_times, "night", _BUSINESS_NIGHT_DB[column]),
        )
    periods = []
    for day_key, (day_name, day_kinds) in _DAYS.items():
        for time_key, (start, end, part) in _TIMES.items():
            key = f"{day_key}_{time_key}"
            laeq_db, lafmax_db = _RESIDENTIAL.get(key, _QUIET_HOURS)[column]
            times = windows(day_kinds, start, end)
            periods.append(Period(key, f"{day_name} {start}–{end}", times, part, laeq_db, lafmax_db))
    return tuple(periods)


@lru_cache(maxsize=16)
def _holidays_anywhere(first_year: int, last_year: int) -> Mapping[date, str]:
    found: dict[date, str] = {}
    for subdivision in sorted({subdivision for _, subdivision in REGIONS.values()}):
        found.update(public_holidays("NZ", subdivision, first_year, last_year))
    return found


class Nzs6803(Method):
    key = "nzs6803"
    name = "NZS 6803 (HIP method)"
    citation = (
        "NZ Transport Agency, State highway construction and maintenance noise and vibration guide (2019), section 4 "
        "and Table 1."
    )
    level_name = "Aeq(15 min)"
    within_period = "every 15 minutes"
    night = ("20:00", "06:30")
    range_m = 200
    time_hint = "The share of the loudest 15 minutes that it runs, not of the whole shift. Normally 100 %."
    quantity_hint = (
        "How many machines run together. For a fast row, passes per hour at the rate of the busiest 15 minutes: "
        "one pass in that time is 4 an hour."
    )
    homes = USES["residential"]
    when_over = "A Schedule is needed for these hours."
    closure = "Under the Resource Management Act, 20 December to 10 January are not working days."
    regions = NEW_ZEALAND_REGIONS

    def terms(self, plant: Plant, paths: Paths, options: Options) -> list[Term]:
        point = ~plant.fast
        facade_db = self.facade_db(paths)
        terms = [
            Term("distance", spreading_db(paths.distance_m), "distance {distance}", "guide equation 2", point),
            Term("quantity", to_db(plant.quantity), "{quantity} machines", "guide equation 3", point),
            # Equation 6 ends in -2 dB, which holds the façade's 3.
            *haul_road_terms(plant, paths, "guide equation 6", HAUL_ROAD_DB + facade_db),
            Term("time", to_db(plant.time_pct / 100), "running {time} of the time", "guide equation 5"),
        ]
        if plant.slow.any():
            factor = nzs6803.slow_moving_factor(plant.site_length_m, paths.distance_m)
            terms.append(
                Term("slow", to_db(factor), "moving along {site_length}", "guide equations 7 and 8", plant.slow)
            )
        return [
            *terms,
            screening_term(paths, "an addition to the HIP method"),
            Term("facade", facade_db, "façade reflection", "guide equation 2", point),
        ]

    def maxima_correction_db(self, paths: Paths) -> Floats:
        return np.asarray(spreading_db(paths.distance_m) - paths.of_maxima_db + self.facade_db(paths))

    def cautions(self, item: Item, distance_m: float, options: Options) -> Iterator[Caution]:
        if distance_m > self.range_m:
            yield Caution("The guide limits this method to 200 m. Further off, the real level is usually lower.")
        if distance_m < 10:
            yield Caution("Closer than 10 m a machine is no longer a point, so this level is rough.")
        if item.movement == "fast" and item.quantity < 4:
            yield Caution("Use the rate in the busiest 15 minutes: a single pass in that time is 4 an hour.")
        yield from drive_by_cautions(item)
        entry = item.entry
        if entry and entry.on_time_pct and entry.whole_cycle and item.typed_10m_db is None:
            rise_db = 10 * math.log10(100 / entry.on_time_pct)
            yield Caution(
                f"This is an average over a whole piling cycle, with the rig on for {plain(entry.on_time_pct)} % "
                f"of it. The loudest 15 minutes can be {plain(rise_db, 1)} dB higher.",
                round(entry.level_10m_db + rise_db, 2),
            )

    def problems(self, document: Document) -> Iterator[Problem]:
        if document.options.holiday_region not in (None, *self.regions):
            yield Problem(("options", "holiday_region"), "Choose a New Zealand region, or none.")

    def periods(self, document: Document, receiver: Receiver) -> Sequence[Period]:
        return _table_1(receiver.use == "residential", duration_of(document))

    def holidays(self, options: Options, first_year: int, last_year: int) -> Mapping[date, str]:
        if options.holiday_region == ANY_REGION:
            return _holidays_anywhere(first_year, last_year)
        region = REGIONS.get(options.holiday_region or "")
        return public_holidays("NZ", region[1] if region else None, first_year, last_year)

    def calendar_note(self, last_day: date) -> str:
        if last_day.year <= _LAST_MATARIKI_YEAR:
            return ""
        return (
            f"The calendar does not reach past {_LAST_MATARIKI_YEAR}, the last year in which the law gives Matariki "
            "a date. After that it counts as an ordinary day."
        )

    def council_closed(self, day: date) -> bool:
        return not (1, 10) < (day.month, day.day) < (12, 20)

    def assumption(self, document: Document) -> str:
        duration = duration_of(document)
        if document.options.duration or duration == "long":
            return ""
        return f"This assumes that the whole works here last {DURATIONS[duration]}. Longer works have lower limits."

    def criteria_note(self, document: Document) -> str:
        band = DURATIONS[duration_of(document)]
        days = document.span_days
        if document.options.duration:
            return f"NZS 6803 limits for works lasting {band}, as chosen."
        if days is None:
            return f"NZS 6803 limits for works lasting {band}, until dates are entered."
        return (
            f"NZS 6803 limits for works lasting {band}, because these dates span {counted(days, 'day')}. "
            "If the whole works at this location run longer, lower limits may apply."
        )
