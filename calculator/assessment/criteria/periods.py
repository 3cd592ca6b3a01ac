"""A period of the week with its limits, and a project's right to replace them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

from calculator.acoustics.decibels import round_half_up
from calculator.assessment.document.model import PeriodLimit, ProjectLimits, Receiver
from calculator.assessment.formatting import listed
from calculator.assessment.timetable import ANY_DAY, DAY_MIN, WEEKDAYS, Stretch, Weekday, clock, minutes

DayPart = Literal["day", "evening", "night"]


class Window(NamedTuple):
    """Minutes of the day, start included and end not, on some kinds of day."""

    day_kinds: frozenset[int]
    start_min: int
    end_min: int

    def minutes_in(self, stretch: Stretch) -> int:
        """How many of a stretch's minutes on one date fall in this window."""
        if stretch.day_kind not in self.day_kinds:
            return 0
        return max(0, min(self.end_min, stretch.end_min) - max(self.start_min, stretch.start_min))


def any_worked(times: Sequence[Window], stretches: Sequence[Stretch]) -> bool:
    """Whether any of the stretches falls in any of the windows."""
    for stretch in stretches:
        for window in times:
            if window.minutes_in(stretch):
                return True
    return False


def common_windows(times: Sequence[Window], others: Sequence[Window]) -> list[Window]:
    """The minutes that are in both."""
    found = []
    for one, other in product(times, others):
        day_kinds = one.day_kinds & other.day_kinds
        start_min = max(one.start_min, other.start_min)
        end_min = min(one.end_min, other.end_min)
        if day_kinds and start_min < end_min:
            found.append(Window(day_kinds, start_min, end_min))
    return found


def windows(day_kinds: frozenset[int], start: str, end: str) -> tuple[Window, ...]:
    """A clock range. One that passes midnight is both ends of the same date."""
    start_min = minutes(start)
    end_min = minutes(end) or DAY_MIN
    if start_min < end_min:
        return (Window(day_kinds, start_min, end_min),)
    return Window(day_kinds, start_min, DAY_MIN), Window(day_kinds, 0, end_min)


ANY_TIME = windows(ANY_DAY, "00:00", "00:00")


@dataclass(frozen=True)
class Period:
    key: str
    name: str
    windows: tuple[Window, ...]
    part: DayPart
    laeq_db: float | None
    lafmax_db: float | None = None
    basis: str = ""
    """How the limit was arrived at, where it is not simply the table's."""
    standard_db: tuple[float | None, float | None] | None = None
    """The standard's own two limits, where the project has replaced them."""
    measure: str = "LAeq"
    """What `laeq_db` limits. Anything but LAeq is an average that takes in time not worked."""
    long_term: bool = False
    """It limits an average over many days, and lies on top of the periods of the week."""
    band_index: int | None = None
    """Which of the project's bands it is, if it is one."""


def span_name(start_min: int, end_min: int) -> str:
    return f"{clock(start_min)}–{clock(end_min)}"


def days_name(days: tuple[Weekday, ...]) -> str:
    """Such as "Mon to Fri", "Sat and Sun" or "every day"."""
    chosen = [index for index, name in enumerate(WEEKDAYS) if name in days]
    names = [WEEKDAYS[index].title() for index in chosen]
    if len(chosen) == len(WEEKDAYS):
        return "every day"
    if len(chosen) > 2 and chosen[-1] - chosen[0] == len(chosen) - 1:
        return f"{names[0]} to {names[-1]}"
    return listed(names, 7) or "no days"


def with_project_limits(period: Period, limits: ProjectLimits, receiver: Receiver) -> Period:
    own = limits.periods.get(period.key)
    if own is None or own == PeriodLimit():
        return period
    laeq_db = own.laeq_db
    basis = "project limit"
    if own.above_background_db is not None:
        background_db = getattr(receiver.background_db, period.part)
        if background_db is None:
            return period
        laeq_db = round_half_up(background_db + own.above_background_db)
        basis = f"project limit: background {background_db:g} + {own.above_background_db:g} dB"
    return replace(
        period,
        laeq_db=laeq_db or period.laeq_db,
        lafmax_db=own.lafmax_db or period.lafmax_db,
        basis=basis,
        standard_db=(period.laeq_db, period.lafmax_db),
    )
