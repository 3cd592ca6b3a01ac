"""What was working at a moment, as a reading or a complaint needs to know."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from django.utils import timezone

from calculator.assessment.timetable import DAY_MIN
from calculator.projects.models import Project, Schedule
from calculator.projects.night_models import Night
from calculator.projects.schedules.approval import Approval, approvals
from calculator.projects.schedules.night_log import Log, dates_of, recorded_span_min, span_min


class Working(NamedTuple):
    schedule: Schedule
    revision_number: int
    activity_index: int
    activity: str
    shift_day: date
    night: Night | None
    """The record that it was worked. With none, it was only planned."""


def working_at(project: Project, moment: datetime) -> list[Working]:
    """Work that was recorded, or approved and not put off. A moment with no time zone is on the site's clock."""
    if timezone.is_aware(moment):
        moment = timezone.localtime(moment)
    approved = approvals(project.events.all())
    found: list[Working] = []
    for schedule in project.schedules.order_by("number").prefetch_related("nights"):
        if schedule.pk in approved:
            found += _of_schedule(schedule, approved[schedule.pk], moment)
    return found


def hours_worked(project: Project, day: date, only: Schedule | None = None) -> list[tuple[datetime, datetime]]:
    """The start and end, on the site's clock, of each activity's shift that starts on that day or the day before."""
    approved = approvals(project.events.all())
    spans = []
    for schedule in [only] if only else project.schedules.prefetch_related("nights"):
        if schedule.pk not in approved:
            continue
        for working, start_min, end_min in _shifts_around(schedule, approved[schedule.pk], day):
            midnight = datetime.combine(working.shift_day, time())
            spans.append((midnight + timedelta(minutes=start_min), midnight + timedelta(minutes=end_min)))
    return spans


def _of_schedule(schedule: Schedule, approval: Approval, moment: datetime) -> Iterator[Working]:
    for working, start_min, end_min in _shifts_around(schedule, approval, moment.date()):
        minute = (moment.date() - working.shift_day).days * DAY_MIN + moment.hour * 60 + moment.minute
        if start_min <= minute < end_min:
            yield working


def _shifts_around(schedule: Schedule, approval: Approval, last_day: date) -> Iterator[tuple[Working, int, int]]:
    """Each with its start and end, in minutes from the midnight before it starts."""
    log = Log(schedule, approval)
    for day in (last_day - timedelta(1), last_day):
        night = log.record_of(day)
        activities: Sequence[int] = ()
        if night and night.worked:
            activities = night.activities
        elif approval.withdrawn_on is None or day < approval.withdrawn_on:
            activities = sorted(log.shifts.get(day, ()))
        number = night.revision_number if night else approval.number
        dates = dates_of(schedule, number)
        for activity_index in activities:
            hours = dates.hours[activity_index]
            start_min, end_min = span_min(hours.start, hours.end)
            if night and night.start:
                start_min, end_min = recorded_span_min([hours], night.start, night.end)
            working = Working(schedule, number, activity_index, dates.names[activity_index], day, night)
            yield working, start_min, end_min
