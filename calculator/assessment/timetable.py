"""When work happens: hours and holidays turned into stretches of time, and which activities share them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, Protocol, get_args

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
DAY_MIN = 24 * 60
MAX_OVERLAPS = 2_000

# A day's kind is its weekday, from 0 for Monday, plus this on a public holiday.
HOLIDAY_KIND = 7
MON_TO_FRI = frozenset(range(5))
SATURDAY = frozenset({5})
SUNDAY = frozenset({6})
HOLIDAYS = frozenset(range(7, 14))
ANY_DAY = frozenset(range(14))

Group = tuple[int, ...]
"""The positions of activities that run at the same moment."""
Pairs = frozenset[frozenset[int]]


class TooManyOverlapsError(Exception):
    """The activities form more than `MAX_OVERLAPS` different groups."""


class Shifts(Hashable, Protocol):
    """What a timetable reads of an activity's hours."""

    @property
    def first_day(self) -> date: ...
    @property
    def last_day(self) -> date: ...
    @property
    def start(self) -> str: ...
    @property
    def end(self) -> str: ...
    @property
    def days(self) -> tuple[Weekday, ...]: ...
    @property
    def skip_holidays(self) -> bool: ...
    @property
    def reserve_days(self) -> tuple[date, ...]: ...


class Stretch(NamedTuple):
    """The same minutes, start included and end not, on some dates of one kind."""

    day_kind: int
    start_min: int
    end_min: int
    dates: tuple[date, ...]


class _ShiftPart(NamedTuple):
    """The part of an activity's shift that falls on one date."""

    activity: int
    start_min: int
    end_min: int


@dataclass(frozen=True)
class Timetable:
    by_activity: Mapping[int, list[Stretch]]
    by_group: Mapping[Group, list[Stretch]]
    """The times at which exactly these activities run, for each group that ever does."""

    @property
    def overlaps(self) -> list[Group]:
        return sorted(group for group in self.by_group if len(group) > 1)


def minutes(clock: str) -> int:
    """Minutes since midnight, from "hh:mm"."""
    return int(clock[:2]) * 60 + int(clock[3:])


def clock(minute: int) -> str:
    """The "hh:mm" of a minute since midnight, which may be in a later day."""
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def overnight(hours: Shifts) -> bool:
    return hours.end <= hours.start


def shift_days(hours: Shifts, holidays: frozenset[date]) -> tuple[date, ...]:
    """The days on which a shift may start: those planned, and those in reserve."""
    planned = planned_days(hours, holidays)
    return tuple(sorted({*planned, *hours.reserve_days})) if hours.reserve_days else planned


@lru_cache(maxsize=256)
def planned_days(hours: Shifts, holidays: frozenset[date]) -> tuple[date, ...]:
    found = []
    for offset in range((hours.last_day - hours.first_day).days + 1):
        day = hours.first_day + timedelta(offset)
        skipped = hours.skip_holidays and day in holidays
        if WEEKDAYS[day.weekday()] in hours.days and not skipped:
            found.append(day)
    return tuple(found)


@lru_cache(maxsize=32)
def timetable(hours: tuple[Shifts | None, ...], apart: Pairs, holidays: frozenset[date]) -> Timetable:
    """When each activity runs, and with which others. `apart` holds the pairs that never run at once.

    Cached, because typing a distance asks for the same calendar again. Raises `TooManyOverlapsError`.
    """
    alike_dates: dict[tuple[int, tuple[_ShiftPart, ...]], list[date]] = defaultdict(list)
    for day, parts in sorted(_parts_by_date(hours, holidays).items()):
        day_kind = day.weekday()
        if day in holidays:
            day_kind += HOLIDAY_KIND
        alike_dates[day_kind, tuple(parts)].append(day)

    by_activity: dict[int, list[Stretch]] = defaultdict(list)
    by_group: dict[Group, list[Stretch]] = defaultdict(list)
    for (day_kind, pattern), days in alike_dates.items():
        dates = tuple(days)
        for part in pattern:
            by_activity[part.activity].append(Stretch(day_kind, part.start_min, part.end_min, dates))
        for start_min, end_min in pairwise(_edges_min(pattern)):
            active = frozenset(part.activity for part in pattern if part.start_min <= start_min < part.end_min)
            for group in largest_groups(active, apart):
                by_group[group].append(Stretch(day_kind, start_min, end_min, dates))
        if len(by_group) > MAX_OVERLAPS:
            raise TooManyOverlapsError
    return Timetable(dict(by_activity), dict(by_group))


def _parts_by_date(all_hours: Sequence[Shifts | None], holidays: frozenset[date]) -> dict[date, list[_ShiftPart]]:
    parts: dict[date, list[_ShiftPart]] = defaultdict(list)
    for activity, hours in enumerate(all_hours):
        if hours is None:
            continue
        start_min = minutes(hours.start)
        end_min = minutes(hours.end)
        for day in shift_days(hours, holidays):
            if not overnight(hours):
                parts[day].append(_ShiftPart(activity, start_min, end_min))
                continue
            parts[day].append(_ShiftPart(activity, start_min, DAY_MIN))
            if end_min:
                parts[day + timedelta(1)].append(_ShiftPart(activity, 0, end_min))
    return parts


def _edges_min(parts: Sequence[_ShiftPart]) -> list[int]:
    """The minutes at which any activity starts or stops, in order."""
    edges_min: set[int] = set()
    for part in parts:
        edges_min.update((part.start_min, part.end_min))
    return sorted(edges_min)


@lru_cache(maxsize=1024)
def largest_groups(active: frozenset[int], apart: Pairs) -> tuple[Group, ...]:
    """The largest groups among `active` that hold no pair recorded as never running at once."""
    if not active:
        return ()
    may_join = {}
    for activity in active:
        may_join[activity] = {other for other in active - {activity} if frozenset({activity, other}) not in apart}
    groups = []
    for group in _cliques(may_join, set(), set(active), set()):
        groups.append(group)
        if len(groups) > MAX_OVERLAPS:
            raise TooManyOverlapsError
    return tuple(groups)


def _cliques(may_join: Mapping[int, set[int]], chosen: set[int], untried: set[int], tried: set[int]) -> Iterator[Group]:
    """Bron and Kerbosch's search for maximal cliques, with a pivot."""
    if not untried and not tried:
        yield tuple(sorted(chosen))
        return
    pivot = max(untried | tried, key=lambda activity: len(may_join[activity] & untried))
    for activity in untried - may_join[pivot]:
        yield from _cliques(may_join, chosen | {activity}, untried & may_join[activity], tried & may_join[activity])
        untried = untried - {activity}
        tried = tried | {activity}
