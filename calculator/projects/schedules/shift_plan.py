"""The shifts of one revision as they now stand: what was planned, changed by what has been recorded."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from calculator.projects.night_models import Night


def shifts_now(
    planned: Mapping[int, Sequence[date]], nights: Iterable[Night], number: int, completed_on: date | None
) -> dict[date, set[int]]:
    """The activities that ran or will run under revision `number`, by the day on which their shift starts."""
    shifts: dict[date, set[int]] = {}
    for activity_index, days in planned.items():
        for day in days:
            shifts.setdefault(day, set()).add(activity_index)
    own = []
    for night in nights:
        if night.revision_number == number:
            own.append(night)
        elif night.worked:
            # It is counted with the revision that it was worked under.
            shifts.pop(night.day, None)
    for night in own:
        if night.moved_to:
            shifts.setdefault(night.moved_to, set()).update(night.activities)
    if completed_on:
        shifts = {day: activities for day, activities in shifts.items() if day <= completed_on}
    for night in own:
        if night.worked:
            shifts[night.day] = set(night.activities)
        else:
            shifts.pop(night.day, None)
    return shifts


def shifts_worked(nights: Iterable[Night], number: int) -> dict[date, set[int]]:
    """Only those recorded as worked, which is all that is left of a revision that no longer counts."""
    return {night.day: set(night.activities) for night in nights if night.worked and night.revision_number == number}


def days_by_activity(shifts: Mapping[date, set[int]], activity_count: int) -> dict[int, list[date]]:
    days: dict[int, list[date]] = {activity_index: [] for activity_index in range(activity_count)}
    for day in sorted(shifts):
        for activity_index in shifts[day]:
            days[activity_index].append(day)
    return days
