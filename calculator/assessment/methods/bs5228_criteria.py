"""BS 5228-1 Annex E: the ABC thresholds, and the other tests of significance."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats, Numbers, round_half_up, to_db, to_energy, whole
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import DailyNoise, Diary, Finding, loudest_average, sums_of_last
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.criteria.periods import DayPart, Period, Window, any_worked, common_windows, windows
from calculator.assessment.document.model import Options, Receiver
from calculator.assessment.formatting import counted, plain
from calculator.assessment.timetable import ANY_DAY, HOLIDAY_KIND, HOLIDAYS, MON_TO_FRI, SATURDAY, SUNDAY, Stretch


class _Threshold(NamedTuple):
    """A row of Table E.1."""

    name: str
    category_a_db: int
    times: tuple[Window, ...]


class Trigger(NamedTuple):
    """A row of Table E.2."""

    times: tuple[Window, ...]
    averaging_h: int
    level_db: int
    ambient_part: DayPart


class Scheme(NamedTuple):
    """What Annex E.4 offers, and how far over Table E.2 and the ambient level a day must be to count."""

    name: str
    over_trigger_db: int
    over_ambient_db: int

    def threshold_db(self, trigger: Trigger, ambient_db: Numbers) -> Floats:
        return np.asarray(np.maximum(trigger.level_db + self.over_trigger_db, ambient_db + self.over_ambient_db))


def _holiday_or_not(weekdays: frozenset[int]) -> frozenset[int]:
    """Only Table E.2 names public holidays, so elsewhere a holiday is its own day of the week."""
    return weekdays | {weekday + HOLIDAY_KIND for weekday in weekdays}


_WEEKDAYS = _holiday_or_not(MON_TO_FRI)
_SATURDAYS = _holiday_or_not(SATURDAY)
_SUNDAYS = _holiday_or_not(SUNDAY)
_TABLE_E1: dict[DayPart, _Threshold] = {
    "day": _Threshold(
        "Weekdays 07:00–19:00, Saturdays 07:00–13:00",
        65,
        (*windows(_WEEKDAYS, "07:00", "19:00"), *windows(_SATURDAYS, "07:00", "13:00")),
    ),
    "evening": _Threshold(
        "Evenings and weekends, to 23:00",
        55,
        (
            *windows(_WEEKDAYS, "19:00", "23:00"),
            *windows(_SATURDAYS, "13:00", "23:00"),
            *windows(_SUNDAYS, "07:00", "23:00"),
        ),
    ),
    "night": _Threshold("Nights 23:00–07:00", 45, windows(ANY_DAY, "23:00", "07:00")),
}
# Each unbroken period of Table E.1, with its length in hours.
_E1_LENGTHS_H = (
    (windows(_WEEKDAYS, "07:00", "19:00"), 12.0),
    (windows(_WEEKDAYS, "19:00", "23:00"), 4.0),
    (windows(_SATURDAYS, "07:00", "13:00"), 6.0),
    (windows(_SATURDAYS, "13:00", "23:00"), 10.0),
    (windows(_SUNDAYS, "07:00", "23:00"), 16.0),
    (windows(ANY_DAY, "23:00", "07:00"), 8.0),
)
# The nights are one row, so that an hour across Sunday's midnight is still a whole hour.
_E2_NIGHTS = windows(MON_TO_FRI | SATURDAY, "22:00", "07:00") + windows(SUNDAY | HOLIDAYS, "21:00", "07:00")
TABLE_E2 = (
    Trigger(windows(MON_TO_FRI | SATURDAY, "07:00", "08:00"), 1, 70, "day"),
    Trigger(windows(MON_TO_FRI, "08:00", "18:00"), 10, 75, "day"),
    Trigger(windows(MON_TO_FRI, "18:00", "19:00"), 1, 70, "day"),
    Trigger(windows(MON_TO_FRI, "19:00", "22:00"), 3, 65, "evening"),
    Trigger(windows(SATURDAY, "08:00", "13:00"), 5, 75, "day"),
    Trigger(windows(SATURDAY, "13:00", "14:00"), 1, 70, "evening"),
    Trigger(windows(SATURDAY, "14:00", "22:00"), 3, 65, "evening"),
    Trigger(windows(SUNDAY | HOLIDAYS, "07:00", "21:00"), 1, 65, "evening"),
    Trigger(_E2_NIGHTS, 1, 55, "night"),
)
INSULATION = "Noise insulation (E.4)"
SCHEMES = (Scheme(INSULATION, 0, 5), Scheme("Temporary rehousing (E.4)", 10, 10))
# A night's work is one day of working, though it touches two dates.
DAY_STARTS_MIN = 7 * 60
_DAY = windows(ANY_DAY, "07:00", "19:00")
_EVENING = windows(ANY_DAY, "19:00", "22:00")
_NIGHT = windows(ANY_DAY, "22:00", "07:00")


def abc_threshold(part: DayPart, ambient_db: float | None) -> tuple[float, str]:
    """Table E.1's threshold, and the reason for it."""
    category_a_db = _TABLE_E1[part].category_a_db
    if ambient_db is None:
        return category_a_db, "category A: no ambient level is given"
    if ambient_db > category_a_db + 10:
        # Site noise equal to the ambient raises the total by 3 dB.
        return ambient_db, "note 2: the ambient level, which is above category C"
    ambient = f"ambient {plain(ambient_db)} dB"
    rounded_db = round_half_up(ambient_db, 5)
    if rounded_db < category_a_db:
        return category_a_db, f"category A: {ambient}"
    if rounded_db == category_a_db:
        return category_a_db + 5, f"category B: {ambient}"
    return category_a_db + 10, f"category C: {ambient}"


def shortest_period_h(times: Sequence[Window], stretches: Sequence[Stretch]) -> float | None:
    """Of Table E.1's periods that are worked within these times or, if none is, of those that the times touch."""
    worked_h = []
    touched_h = []
    for period_times, length_h in _E1_LENGTHS_H:
        shared = common_windows(period_times, times)
        if shared:
            touched_h.append(length_h)
        if any_worked(shared, stretches):
            worked_h.append(length_h)
    return min(worked_h or touched_h, default=None)


def _fixed_limit_db(receiver: Receiver) -> int:
    return 75 if receiver.near_main_road else 70


@lru_cache(maxsize=512)
def periods(receiver: Receiver) -> Sequence[Period]:
    if receiver.use != "residential":
        return (
            Period("fixed_day", "Any day 07:00–19:00", _DAY, "day", _fixed_limit_db(receiver), basis="E.2"),
            Period("fixed_night", "Any day 19:00–07:00", windows(ANY_DAY, "19:00", "07:00"), "night", None),
        )
    found = []
    for part, (name, _, times) in _TABLE_E1.items():
        limit_db, basis = abc_threshold(part, getattr(receiver.ambient_db, part))
        found.append(Period(f"abc_{part}", name, times, part, limit_db, basis=basis))
    return tuple(found)


def findings(noise: DailyNoise) -> Iterator[Finding]:
    if noise.receiver.use == "residential":
        energies = noise.energies()
        yield from _fixed_limits(noise, energies)
        yield from _five_db_changes(noise, energies)
        yield from _eligibility(noise)


def _loudest_db(diary: Diary, energies: Floats, times: tuple[Window, ...]) -> float | None:
    loudest = energies[diary.minutes(times).any(axis=1)].max(initial=0)
    return float(to_db(loudest)) if loudest else None


def _fixed_limits(noise: DailyNoise, energies: Floats) -> Iterator[Finding]:
    day_db = _fixed_limit_db(noise.receiver)
    for name, times, limit_db in (("07:00–19:00", _DAY, day_db), ("19:00–22:00", _EVENING, day_db - 10)):
        level_db = _loudest_db(noise.diary, energies, times)
        margin = margin_db(level_db, limit_db)
        if margin is not None:
            note = f"{formatting.level(level_db)} against {limit_db}"
            yield Finding(f"Fixed limit, {name} (E.2)", formatting.margin(margin), note, margin < 0, margin)
    level_db = _loudest_db(noise.diary, energies, _NIGHT)
    if level_db:
        note = f"{formatting.level(level_db)}; work that is likely to annoy should not be allowed"
        yield Finding("Fixed limit, 22:00–07:00 (E.2)", "no figure is set", note)


def _five_db_changes(noise: DailyNoise, energies: Floats) -> Iterator[Finding]:
    for part, (_, cut_off_db, times) in _TABLE_E1.items():
        name = f"5 dB change, {part} (E.3.3)"
        ambient_db = getattr(noise.receiver.ambient_db, part)
        level_db = _loudest_db(noise.diary, energies, times)
        if level_db is None:
            continue
        if ambient_db is None:
            yield Finding(name, "not judged", f"needs the {part} ambient level")
            continue
        rises_db = to_db(1 + energies / to_energy(ambient_db))
        loud = (whole(rises_db) >= 5) & (whole(to_db(np.maximum(energies, 1))) >= cut_off_db)
        days = np.flatnonzero(noise.diary.minutes(times, DAY_STARTS_MIN)[loud].any(axis=0))
        most_rise_db = float(to_db(1 + to_energy(level_db - ambient_db)))
        note = f"the total rises by {formatting.fixed(most_rise_db, 1)} dB"
        if not len(days):
            yield Finding(name, "not significant", f"{note}; the cut-off is {cut_off_db} dB", False)
            continue
        lasting = noise.diary.day(int(days[-1]) + 1) >= _months_after(noise.diary.day(int(days[0])), 1)
        value = "significant" if lasting else "under a month"
        note += f", on {counted(len(days), 'day')} in a span of {days[-1] - days[0] + 1}"
        yield Finding(name, value, note, lasting or None)


def _daily_levels_db(noise: DailyNoise, times: tuple[Window, ...], averaging_h: int) -> Floats:
    """For each day, the whole decibels that one row of Table E.2 is set against."""
    diary = noise.diary
    options = noise.document.options
    minutes = diary.minutes(times, DAY_STARTS_MIN)

    def concentrated(activity: int) -> Options:
        # A row's hours worked may all fall in this period. The average below already allows for a short shift.
        shift_h = float(minutes[diary.rows_of(activity)].sum(axis=0).max()) / 60
        if options.assessment_period_h is None or not shift_h:
            return options
        period_h = min(options.assessment_period_h, averaging_h, shift_h)
        return options.model_copy(update={"assessment_period_h": period_h})

    energies = noise.energies(concentrated) if minutes.any() else np.zeros(len(minutes))
    return whole(to_db(np.maximum(1, loudest_average(energies, minutes, 60 * averaging_h))))


def _eligibility(noise: DailyNoise) -> Iterator[Finding]:
    diary = noise.diary
    daily_db = [_daily_levels_db(noise, trigger.times, trigger.averaging_h) for trigger in TABLE_E2]
    for scheme in SCHEMES:
        over = np.zeros(diary.day_count, dtype=bool)
        for levels_db, trigger in zip(daily_db, TABLE_E2, strict=True):
            ambient_db = getattr(noise.receiver.ambient_db, trigger.ambient_part) or 0
            over |= levels_db > scheme.threshold_db(trigger, ambient_db)
        in_15_days, in_6_months, eligible = (part.item() for part in qualifying_days(over[:, None], diary.first_day))
        note = (
            f"over the trigger on {counted(in_15_days, 'day')} in any 15 (10 qualify), "
            f"and {in_6_months} in 6 months (41 qualify)"
        )
        yield Finding(scheme.name, "eligible" if eligible else "not eligible", note, bool(eligible))


def qualifying_days(over: Bools, first_day: date) -> tuple[NDArray[np.int32], NDArray[np.int32], Bools]:
    """For each column of days: the most over in any 15, the most in any six months, and whether either qualifies."""
    in_15_days = sums_of_last(over, 15).max(axis=0)
    ends = [(_months_after(first_day + timedelta(row), 6) - first_day).days for row in range(len(over))]
    counted = np.cumsum(over, axis=0, dtype=np.int32)
    in_6_months = (counted[np.minimum(ends, len(over)) - 1] - counted + over).max(axis=0)
    return in_15_days, in_6_months, (in_15_days >= 10) | (in_6_months > 40)


def _months_after(day: date, months: int) -> date:
    """The same day of a later month, or the first of the next where that month is too short."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    try:
        return day.replace(year=year, month=month + 1)
    except ValueError:
        return date(year, month + 2, 1)
