"""The FTA's limits (section 12.1.2), and the averages that they are set against."""

from collections.abc import Iterator, Sequence
from functools import cache

from calculator.acoustics.decibels import Floats, to_db
from calculator.assessment import formatting
from calculator.assessment.criteria.daily_noise import DailyNoise, Diary, Finding, loudest_average, most_in_a_row
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.criteria.periods import Period, windows
from calculator.assessment.document.model import Use
from calculator.assessment.timetable import ANY_DAY, DAY_MIN

_DAY = windows(ANY_DAY, "07:00", "22:00")
_NIGHT = windows(ANY_DAY, "22:00", "07:00")
# By day, and by night.
_ONE_HOUR_DB = {"residential": (90, 80), "commercial": (100, 100), "industrial": (100, 100)}
_EIGHT_HOURS_DB = {"residential": (80, 70), "commercial": (85, 85), "industrial": (90, 90)}
_THIRTY_DAYS_DB = {"residential": 75, "commercial": 80, "industrial": 85}
_LDN = "30-day Ldn"


@cache
def periods(general: bool, use: Use, ambient_ldn_db: float | None) -> tuple[Period, ...]:
    # Each kind of building has its own keys, so that a project can set limits for each.
    where = "" if use == "residential" else f", {use}"
    day_db, night_db = _ONE_HOUR_DB[use] if general else _EIGHT_HOURS_DB[use]
    measure = "LAeq" if general else "8-hour Leq"
    day = Period(f"{use}_day", f"Day 07:00–22:00{where}", _DAY, "day", day_db, measure=measure)
    night = Period(f"{use}_night", f"Night 22:00–07:00{where}", _NIGHT, "night", night_db, measure=measure)
    if general:
        return day, night

    limit_db: float = _THIRTY_DAYS_DB[use]
    basis = ""
    if use == "residential" and ambient_ldn_db and ambient_ldn_db > 65:
        limit_db = ambient_ldn_db + 10
        basis = f"ambient {formatting.plain(ambient_ldn_db)} + 10 dB"
    month = Period(
        f"{use}_month",
        f"Loudest 30 days{where}",
        (*_DAY, *_NIGHT),
        "day",
        limit_db,
        basis=basis,
        measure=_LDN if use == "residential" else "30-day Leq",
        long_term=True,
    )
    return day, night, month


def averaged_energy(period: Period, diary: Diary, energies: Floats) -> float:
    """The energy of a period's own measure, at its worst."""
    if period.long_term:
        night_weight = 10 if period.measure == _LDN else 1
        weighted_min = diary.minutes(_DAY) + night_weight * diary.minutes(_NIGHT)
        return most_in_a_row(energies @ weighted_min, 30) / (30 * DAY_MIN)
    worked_min = diary.minutes(period.windows, day_starts_min=7 * 60)
    return float(loudest_average(energies, worked_min, 8 * 60).max())


def findings(noise: DailyNoise, week: Sequence[Period]) -> Iterator[Finding]:
    """All the activities against each limit. Those that never overlap still share an eight-hour day and a month."""
    energies = noise.energies()
    for period in week:
        energy = averaged_energy(period, noise.diary, energies)
        level_db = float(to_db(energy)) if energy else None
        margin = margin_db(level_db, period.laeq_db)
        if margin is not None:
            note = f"{period.measure} {formatting.level(level_db)} against {formatting.plain(period.laeq_db or 0)}"
            yield Finding(period.name, formatting.margin(margin), note, margin < 0, margin)
