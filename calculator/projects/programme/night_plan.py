"""Where one night's jobs are, in the metres of the project's addresses."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from django.utils.safestring import SafeString

from calculator.acoustics.decibels import Floats
from calculator.assessment import Document, parse_document
from calculator.exchange.drawings.night_map import night_map
from calculator.exchange.drawings.small_map import work_shapes
from calculator.projects.addresses.book import AddressBook, book_of
from calculator.projects.models import State
from calculator.projects.programme.outlook import Job, Outlook
from calculator.projects.schedules.approval import approval_of
from calculator.projects.schedules.footprints import counted_revision
from calculator.projects.schedules.sheet_overrides import reading_of


class NightPlan(NamedTuple):
    svg: SafeString
    not_drawn: list[str]
    """The names of the jobs that have no place on it."""


def night_plan(outlook: Outlook, jobs: Sequence[Job], day: date) -> NightPlan:
    book = book_of(outlook.project)
    work = {}
    for job in jobs:
        lines = _lines(book, _on_day(_document(job, what_if=outlook.what_if), day))
        if lines:
            work[job.name] = lines

    row = outlook.rows_by_day[day]
    points_m = []
    excess_db = []
    for column, key in enumerate(outlook.sums.keys):
        receiver = book.receivers.get(key)
        if receiver and receiver.point:
            points_m.append(receiver.point)
            excess_db.append(outlook.sums.night_excess_db[row, column])
    length_unit = outlook.project.in_force.rules.length_unit
    svg = night_map(work, np.array(points_m).reshape(-1, 2), np.array(excess_db), length_unit)
    return NightPlan(SafeString(svg), [job.name for job in jobs if job.name not in work])


def _document(job: Job, *, what_if: bool) -> Document:
    """The version of the Schedule that the programme counts."""
    schedule = job.schedule
    _, _, earlier = job.name.partition(", revision ")
    if not earlier and what_if and schedule.is_open and schedule.state != State.DROPPED:
        return reading_of(schedule).result.document
    number = int(earlier) if earlier else counted_revision(schedule, approval_of(schedule))
    return parse_document(schedule.revisions.get(number=number or schedule.revision_count).content["document"])


def _on_day(document: Document, day: date) -> Document:
    """With only the activities planned for this night. All are kept for a night that was moved from its plan."""
    activities = []
    for activity in document.activities:
        hours = activity.hours
        if not hours:
            continue
        # A shift that starts in the small hours is part of the night before.
        start_day = day + timedelta(1) if hours.start < "06:00" else day
        if hours.first_day <= start_day <= hours.last_day or start_day in hours.reserve_days:
            activities.append(activity)
    return document.model_copy(update={"activities": tuple(activities)}) if activities else document


def _lines(book: AddressBook, document: Document) -> list[Floats]:
    """Empty if the Schedule's plan has axes of its own."""
    if not book.placed_on(document.plan):
        return []
    lines, areas = work_shapes(document)
    lines += [[*area, area[0]] for area in areas]
    origin = document.plan.origin
    moved = []
    for line in lines:
        if origin and book.origin:
            moved.append(np.array([book.origin.to_metres(*origin.to_degrees(point)) for point in line]))
        else:
            moved.append(np.array(line))
    return moved
