"""Other hours for an activity that is over its limits, the smallest change first."""

from collections.abc import Iterator

from calculator.assessment.criteria.periods import span_name
from calculator.assessment.document.model import WEEKDAYS, Document, Hours
from calculator.assessment.document.values import clock, minutes
from calculator.assessment.results.result import Result
from calculator.assessment.results.week import days_name, slots, spans_within
from calculator.assessment.timetable import DAY_MIN, overnight

_SHORTEST_SHIFT_MIN = 120


def better_hours(result: Result, activity: int, receiver: int) -> Iterator[tuple[str, Document]]:
    hours, outcome = result.document.activities[activity].hours, result.outcome(activity, receiver)
    if hours is None:
        return
    week = [slots(outcome, kind) for kind in range(len(WEEKDAYS))]
    # Where no hour of the week complies, the best on offer is the hours that are least over.
    aim_db = min(0, max(slot.margin_db or 0 for day_slots in week for slot in day_slots))
    spans = [spans_within(day_slots, aim_db) for day_slots in week]

    for start_min, end_min in _shifts(hours, spans[0] or spans[5]):

        def fits(weekday: int, start_min: int = start_min, end_min: int = end_min) -> bool:
            parts = [(weekday, start_min, min(end_min, DAY_MIN))]
            if end_min > DAY_MIN:
                parts.append(((weekday + 1) % 7, 0, end_min - DAY_MIN))
            return all(any(low <= start and end <= high for low, high in spans[day]) for day, start, end in parts)

        fitting = tuple(name for name in hours.days if fits(WEEKDAYS.index(name)))
        for days in dict.fromkeys((hours.days, fitting)):
            for skip in (hours.skip_holidays, True) if result.holidays_worked[activity] else (hours.skip_holidays,):
                changed = hours.model_copy(
                    update={"start": clock(start_min), "end": clock(end_min), "days": days, "skip_holidays": skip}
                )
                if days and changed != hours:
                    yield _described(hours, changed), result.document.with_activity(activity, hours=changed)


def _shifts(hours: Hours, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The shift as it is, then trimmed to a span if much of it is left, else moved into one."""
    start_min, end_min = minutes(hours.start), minutes(hours.end) + DAY_MIN * overnight(hours)
    length_min = end_min - start_min
    yield start_min, end_min
    for low, high in sorted(spans, key=lambda span: span[0] - span[1])[:1]:
        trimmed = max(start_min, low), min(end_min, high)
        if trimmed[1] - trimmed[0] >= max(min(_SHORTEST_SHIFT_MIN, length_min), length_min / 2):
            yield trimmed
        else:
            yield low, min(high, low + length_min)


def _described(old: Hours, new: Hours) -> str:
    when = []
    if (new.start, new.end) != (old.start, old.end):
        when.append(span_name(minutes(new.start), minutes(new.end)))
    if new.days != old.days:
        when.append(f"{days_name(new.days)} only")
    skip = new.skip_holidays and not old.skip_holidays
    if not when:
        return "Skip public holidays"
    return f"Work {', '.join(when)}{' and skip public holidays' if skip else ''}"
