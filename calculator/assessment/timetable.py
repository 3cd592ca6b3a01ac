"""When work happens: hours and holidays turned into stretches of time, and which activities share them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calculator.assessment.document.model import WEEKDAYS, Hours
from calculator.assessment.document.problems import InvalidDocumentError, Problem
from calculator.assessment.document.size_limits import MAX_OVERLAPS
from calculator.assessment.document.values import minutes

DAY_MIN = 24 * 60
# A day's kind is its weekday, from 0 for Monday, plus 7 on a public holiday.
MON_TO_FRI, SATURDAY, SUNDAY = frozenset(range(5)), frozenset({5}), frozenset({6})
HOLIDAYS, ANY_DAY = frozenset(range(7, 14)), frozenset(range(14))

Group = tuple[int, ...]


class Stretch(NamedTuple):
    """The same minutes, start included and end not, on some dates of one kind."""

    day_kind: int
    start_min: int
    end_min: int
    dates: tuple[date, ...]


@dataclass(frozen=True)
class Timetable:
    by_activity: Mapping[int, list[Stretch]]
    by_group: Mapping[Group, list[Stretch]]
    """The times at which exactly these activities run, for each group that ever does."""

    @property
    def overlaps(self) -> list[Group]:
        return sorted(group for group in self.by_group if len(group) > 1)


@lru_cache(maxsize=256)
def shift_days(hours: Hours, holidays: frozenset[date]) -> tuple[date, ...]:
    """The days on which a shift starts."""
    wanted = {WEEKDAYS.index(name) for name in hours.days}
    days = (hours.first_day + timedelta(n) for n in range((hours.last_day - hours.first_day).days + 1))
    return tuple(day for day in days if day.weekday() in wanted and not (hours.skip_holidays and day in holidays))


def overnight(hours: Hours) -> bool:
    return hours.end <= hours.start


@lru_cache(maxsize=32)
def timetable(
    hours: tuple[Hours | None, ...], apart: frozenset[frozenset[int]], holidays: frozenset[date]
) -> Timetable:
    """Cached, because typing a distance asks for the same calendar again."""
    on_date: dict[date, list[tuple[int, int, int]]] = defaultdict(list)
    for index, each in enumerate(hours):
        if each is None:
            continue
        start, end = minutes(each.start), minutes(each.end)
        for day in shift_days(each, holidays):
            on_date[day].append((index, start, DAY_MIN if overnight(each) else end))
            if overnight(each) and end:
                on_date[day + timedelta(1)].append((index, 0, end))

    alike: dict[tuple[int, tuple[tuple[int, int, int], ...]], list[date]] = defaultdict(list)
    for day, shifts in sorted(on_date.items()):
        alike[day.weekday() + 7 * (day in holidays), tuple(shifts)].append(day)

    by_activity: dict[int, list[Stretch]] = defaultdict(list)
    by_group: dict[Group, list[Stretch]] = defaultdict(list)
    for (kind, pattern), days in alike.items():
        dates = tuple(days)
        for index, start, end in pattern:
            by_activity[index].append(Stretch(kind, start, end, dates))
        for start, end in pairwise(sorted({edge for _, *edges in pattern for edge in edges})):
            active = frozenset(index for index, begins, ends in pattern if begins <= start < ends)
            for group in _together(active, apart):
                by_group[group].append(Stretch(kind, start, end, dates))
        if len(by_group) > MAX_OVERLAPS:
            raise _too_many_overlaps()
    return Timetable(dict(by_activity), dict(by_group))


@lru_cache(maxsize=1024)
def _together(active: frozenset[int], apart: frozenset[frozenset[int]]) -> tuple[Group, ...]:
    """The largest groups among `active` that hold no pair recorded as never running at once."""
    friends = {one: {other for other in active - {one} if frozenset({one, other}) not in apart} for one in active}

    def cliques(chosen: set[int], open_: set[int], closed: set[int]) -> Iterator[Group]:
        # Bron and Kerbosch's search, with a pivot.
        if not open_ and not closed:
            yield tuple(sorted(chosen))
            return
        pivot = max(open_ | closed, key=lambda one: len(friends[one] & open_))
        for one in open_ - friends[pivot]:
            yield from cliques(chosen | {one}, open_ & friends[one], closed & friends[one])
            open_, closed = open_ - {one}, closed | {one}

    groups = []
    for group in cliques(set(), set(active), set()) if active else ():
        groups.append(group)
        if len(groups) > MAX_OVERLAPS:
            raise _too_many_overlaps()
    return tuple(groups)


def _too_many_overlaps() -> InvalidDocumentError:
    message = (
        f"The activities overlap in more than {MAX_OVERLAPS:,} ways, which is the limit. Split the assessment in two."
    )
    return InvalidDocumentError([Problem((), message)])
