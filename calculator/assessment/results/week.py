"""The week at a glance: when an outcome's level would be within the limits."""

from typing import NamedTuple

from calculator.assessment.criteria.periods import days_name
from calculator.assessment.document.model import Hours
from calculator.assessment.everyday import dates_words
from calculator.assessment.formatting import day
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.timetable import overnight


class Slot(NamedTuple):
    start_min: int
    end_min: int
    margin_db: float | None

    @property
    def within(self) -> bool:
        return (self.margin_db or 0) >= 0


def slots(outcome: Outcome, day_kind: int) -> list[Slot]:
    """A day from midnight to midnight, period by period."""
    found = []
    for period in outcome.week:
        if period.long_term:
            continue
        for window in period.windows:
            if day_kind in window.day_kinds:
                found.append(Slot(window.start_min, window.end_min, outcome.margins_in(period).margin_db))
    return sorted(found)


def spans_within(day_slots: list[Slot], least_margin_db: float = 0) -> list[tuple[int, int]]:
    """The unbroken spans of a day that keep at least this margin."""
    spans: list[tuple[int, int]] = []
    for slot in day_slots:
        if slot.margin_db is not None and slot.margin_db < least_margin_db:
            continue
        if spans and spans[-1][1] == slot.start_min:
            spans[-1] = (spans[-1][0], slot.end_min)
        else:
            spans.append((slot.start_min, slot.end_min))
    return spans


def hours_name(hours: Hours) -> str:
    times = f"{hours.start} to {hours.end}"
    if overnight(hours) and hours.end != "00:00":
        times += " next morning"
    if hours.reserve_days:
        times += f", with {dates_words(hours.reserve_days, 20)} in reserve"
    if hours.first_day == hours.last_day:
        return f"{hours.first_day:%a} {day(hours.first_day)}, {times}"
    holidays = ", not public holidays" if hours.skip_holidays else ""
    return f"{day(hours.first_day)} to {day(hours.last_day)}, {days_name(hours.days)}{holidays}, {times}"
