"""A project's own hours, laid over the standard's periods."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from calculator.assessment.criteria.periods import Period, Window, days_name, span_name, windows
from calculator.assessment.document.model import Band, Use
from calculator.assessment.formatting import capitalised
from calculator.assessment.timetable import HOLIDAYS, WEEKDAYS, minutes


def band_name(band: Band) -> str:
    """Its days and times, after its own name if it has one."""
    when = capitalised(days_name(band.days))
    if band.start != band.end:
        when += f" {span_name(minutes(band.start), minutes(band.end))}"
    if band.name.strip():
        return f"{band.name.strip()} ({when})"
    return when


def band_windows(band: Band) -> tuple[Window, ...]:
    day_kinds = frozenset(WEEKDAYS.index(day) for day in band.days)
    if "sun" in band.days:
        day_kinds |= HOLIDAYS
    return windows(day_kinds, band.start, band.end)


@lru_cache(maxsize=256)
def with_bands(week: tuple[Period, ...], bands: tuple[Band, ...], use: Use) -> tuple[Period, ...]:
    """The week in which each minute belongs to the first band that covers it, and else to its own period."""
    of_the_week = [period for period in week if not period.long_term]
    found: list[Period] = []
    taken: tuple[Window, ...] = ()
    for band_index, band in enumerate(bands):
        if use not in band.uses:
            continue
        times = _without(band_windows(band), taken)
        taken += times
        if times:
            found += _periods_of(band, band_index, times, of_the_week)
    for period in of_the_week:
        left = _without(period.windows, taken)
        if left == period.windows:
            found.append(period)
        elif left:
            found.append(replace(period, name=f"{period.name}, outside the project’s own hours", windows=left))
    return (*found, *[period for period in week if period.long_term])


def _periods_of(band: Band, band_index: int, times: tuple[Window, ...], week: Sequence[Period]) -> list[Period]:
    key = f"band_{band_index + 1}"
    # Each of the standard's periods that it replaces, cut down to the band's minutes.
    replaced = []
    for period in week:
        shared = _without(period.windows, _without(period.windows, times))
        if shared:
            replaced.append(replace(period, windows=shared))

    def own(period: Period, period_key: str) -> Period:
        return replace(
            period,
            key=period_key,
            name=band_name(band),
            lafmax_db=band.lafmax_db,
            basis="project limit",
            standard_db=period.standard_db or (period.laeq_db, period.lafmax_db),
            band_index=band_index,
        )

    if band.laeq_db is None:
        return [own(period, f"{key}_{period.key}") for period in replaced]
    strictest = min(replaced, key=lambda period: period.laeq_db or float("inf"))
    return [replace(own(strictest, key), windows=times, laeq_db=band.laeq_db, measure="LAeq")]


def _without(times: tuple[Window, ...], others: tuple[Window, ...]) -> tuple[Window, ...]:
    """The minutes of `times` that are in none of `others`."""
    left = list(times)
    for other in others:
        pieces: list[Window] = []
        for window in left:
            pieces += _window_without(window, other)
        left = pieces
    return tuple(left)


def _window_without(window: Window, other: Window) -> list[Window]:
    shared_days = window.day_kinds & other.day_kinds
    if not shared_days or other.end_min <= window.start_min or window.end_min <= other.start_min:
        return [window]
    pieces = [
        Window(window.day_kinds - shared_days, window.start_min, window.end_min),
        Window(shared_days, window.start_min, other.start_min),
        Window(shared_days, other.end_min, window.end_min),
    ]
    return [piece for piece in pieces if piece.day_kinds and piece.start_min < piece.end_min]
