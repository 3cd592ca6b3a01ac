"""Other hours for an activity that is over its limits, the smallest change first."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from calculator.assessment import formatting
from calculator.assessment.criteria.periods import days_name, span_name
from calculator.assessment.document.model import Document, Hours
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result
from calculator.assessment.results.week import slots, spans_within
from calculator.assessment.timetable import DAY_MIN, WEEKDAYS, clock, minutes, overnight

_SHORTEST_SHIFT_MIN = 120
_MONDAY = 0
_SATURDAY = 5

Span = tuple[int, int]
"""A start and an end, in minutes since midnight. A shift's end may be in the next day."""


def better_hours(
    result: Result, activity_index: int, receiver_index: int, now: datetime | None = None
) -> Iterator[tuple[str, Document]]:
    """Each change in words, with the document that has it."""
    hours = result.document.activities[activity_index].hours
    if hours is None:
        return
    best_spans = _best_spans(result.outcome(activity_index, receiver_index))
    holiday_choices = [hours.skip_holidays]
    if result.holidays_worked[activity_index]:
        holiday_choices.append(True)

    for shift in _shifts_to_try(hours, best_spans[_MONDAY] or best_spans[_SATURDAY]):
        fitting_days = tuple(day for day in hours.days if _fits(shift, WEEKDAYS.index(day), best_spans))
        day_choices = [hours.days]
        if fitting_days and fitting_days != hours.days:
            day_choices.append(fitting_days)
        for days in day_choices:
            for skip in holiday_choices:
                changes = {"start": clock(shift[0]), "end": clock(shift[1]), "days": days, "skip_holidays": skip}
                changed = hours.model_copy(update=changes)
                if changed != hours:
                    changed = _not_yet_past(changed, result, now)
                    yield _described(hours, changed), result.document.with_activity(activity_index, hours=changed)


def _not_yet_past(hours: Hours, result: Result, now: datetime | None) -> Hours:
    """Work that starts today, and is moved to a time that has gone by, starts on the next working day instead."""
    if now is None or hours.first_day != now.date() or hours.start >= f"{now:%H:%M}":
        return hours
    holidays = result.method.holidays(result.document.options, now.year, now.year + 1)
    working_days = set(WEEKDAYS[:_SATURDAY]).intersection(hours.days) or set(hours.days)
    first_day = hours.first_day + timedelta(1)
    while WEEKDAYS[first_day.weekday()] not in working_days or first_day in holidays:
        first_day += timedelta(1)
    return hours.model_copy(update={"first_day": first_day, "last_day": hours.last_day + (first_day - hours.first_day)})


def _best_spans(outcome: Outcome) -> list[list[Span]]:
    """For each weekday, the spans that comply. Where no hour of the week does, those that are least over."""
    week = [slots(outcome, weekday) for weekday in range(len(WEEKDAYS))]
    margins_db: list[float] = []
    for day_slots in week:
        margins_db += [slot.margin_db or 0 for slot in day_slots]
    aim_db = min(0, max(margins_db))
    return [spans_within(day_slots, aim_db) for day_slots in week]


def _fits(shift: Span, weekday: int, spans_by_weekday: Sequence[list[Span]]) -> bool:
    start_min, end_min = shift
    if not _inside((start_min, min(end_min, DAY_MIN)), spans_by_weekday[weekday]):
        return False
    return end_min <= DAY_MIN or _inside((0, end_min - DAY_MIN), spans_by_weekday[(weekday + 1) % 7])


def _inside(part: Span, spans: Sequence[Span]) -> bool:
    return any(start_min <= part[0] and part[1] <= end_min for start_min, end_min in spans)


def _shifts_to_try(hours: Hours, spans: Sequence[Span]) -> Iterator[Span]:
    """The shift as it is, then trimmed to the longest span if much of it is left, else moved into that span."""
    start_min = minutes(hours.start)
    end_min = minutes(hours.end)
    if overnight(hours):
        end_min += DAY_MIN
    yield start_min, end_min
    if not spans:
        return
    length_min = end_min - start_min
    opens_min, closes_min = max(spans, key=lambda span: span[1] - span[0])
    trimmed = (max(start_min, opens_min), min(end_min, closes_min))
    if trimmed[1] - trimmed[0] >= max(min(_SHORTEST_SHIFT_MIN, length_min), length_min / 2):
        yield trimmed
    else:
        yield opens_min, min(closes_min, opens_min + length_min)


def _described(old: Hours, new: Hours) -> str:
    when = []
    if (new.start, new.end) != (old.start, old.end):
        when.append(span_name(minutes(new.start), minutes(new.end)))
    if new.days != old.days:
        when.append(f"{days_name(new.days)} only")
    if new.first_day != old.first_day:
        word = "on" if new.first_day == new.last_day else "from"
        when.append(f"{word} {new.first_day:%A} {formatting.day(new.first_day)}")
    if not when:
        return "Skip public holidays"
    words = f"Work {', '.join(when)}"
    if new.skip_holidays and not old.skip_holidays:
        words += " and skip public holidays"
    return words
