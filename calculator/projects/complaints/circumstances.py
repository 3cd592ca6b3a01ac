"""What the project knows of the place and time of a complaint."""

import math
from datetime import datetime, time, timedelta
from statistics import fmean
from typing import NamedTuple
from urllib.parse import urlencode

from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.timetable import DAY_MIN
from calculator.projects.address_models import Address
from calculator.projects.complaint_models import Contact, ContactKind
from calculator.projects.models import Schedule
from calculator.projects.monitoring_models import Reading
from calculator.projects.schedules.approval import approval_of
from calculator.projects.schedules.footprints import Jobs, counted_revision, job_name, project_jobs
from calculator.projects.schedules.working import Working, working_at

_NEAR_IN_TIME = timedelta(hours=12)


class Work(NamedTuple):
    schedule: Schedule
    words: str


class Circumstances(NamedTuple):
    address: Address | None
    work: list[Work]
    reading: Reading | None
    reading_words: str
    survey_query: str
    letters: list[Contact]
    earlier: list[Contact]


def circumstances_of(contact: Contact) -> Circumstances:
    work = _work(contact)
    reading = _nearest_reading(contact)
    query = {}
    if contact.address:
        query["address"] = str(contact.address.pk)
    if work:
        query["schedule"] = str(work[0].schedule.number)

    letters = []
    earlier = []
    so_far = contact.project.register.filter(day__lte=contact.day, withdrawn="")
    for other in so_far:
        if _same_place(contact, other):
            if other.kind == ContactKind.LETTER:
                letters.append(other)
            elif other.is_complaint and _order(other) < _order(contact):
                earlier.append(other)
    if contact.address:
        letters += so_far.filter(delivered_to=contact.address)
    letters.sort(key=_order, reverse=True)
    return Circumstances(contact.address, work, reading, _reading_words(reading), urlencode(query), letters, earlier)


def _order(contact: Contact) -> tuple[datetime, int]:
    return datetime.combine(contact.day, contact.time or time()), contact.number


def _same_place(one: Contact, other: Contact) -> bool:
    if one.address_id and other.address_id:
        return one.address_id == other.address_id
    return formatting.address_key(one.place) == formatting.address_key(other.place)


def _work(contact: Contact) -> list[Work]:
    moment = contact.moment
    if moment is None:
        return []
    by_schedule: dict[Schedule, list[Working]] = {}
    for working in working_at(contact.project, moment):
        by_schedule.setdefault(working.schedule, []).append(working)
    jobs = project_jobs(contact.project) if by_schedule and contact.address else None
    found = []
    for schedule, running in by_schedule.items():
        names = formatting.listed([working.activity for working in running])
        state = "recorded as worked" if running[0].night else "planned, and not yet recorded as worked"
        words = f"{formatting.capitalised(state)}." if names == schedule.title else f"{names}: {state}."
        if jobs:
            level_db = _predicted_db(jobs, running[0], str(contact.address_id), moment)
            if level_db is None:
                words += " It has no prediction for this address at that time."
            else:
                words += f" Predicted here, from this Schedule alone: {formatting.level(level_db)}."
        found.append(Work(schedule, words))
    return found


def _predicted_db(jobs: Jobs, working: Working, key: str, moment: datetime) -> float | None:
    """Only from the revision that was being worked, never from a later one that waits for approval."""
    name = job_name(working.schedule)
    if counted_revision(working.schedule, approval_of(working.schedule)) != working.revision_number:
        name += f", revision {working.revision_number}"
    footprint = jobs.footprints.get(name)
    if footprint is None or key not in footprint.keys:
        return None
    minute = moment.toordinal() * DAY_MIN + moment.hour * 60 + moment.minute
    for start_min, end_min, level_row, _ in footprint.pieces.tolist():
        if start_min <= minute < end_min:
            level_db = float(footprint.levels_db[level_row, 0, footprint.keys.index(key)])
            return level_db if math.isfinite(level_db) else None
    return None


def _nearest_reading(contact: Contact) -> Reading | None:
    """The closest to the house within 12 hours, or else the house's own that is closest in time."""
    moment = contact.moment or datetime.combine(contact.day, time(12))
    readings = contact.project.readings.filter(withdrawn=False).select_related("address").defer("kit")

    def apart(reading: Reading) -> timedelta:
        end = reading.start + timedelta(minutes=reading.minutes)
        return max(reading.start - moment, moment - end, timedelta())

    soon = []
    for reading in readings.filter(started_at__lte=timezone.make_aware(moment + _NEAR_IN_TIME)):
        if apart(reading) <= _NEAR_IN_TIME:
            soon.append(reading)
    if soon:
        return min(soon, key=lambda reading: (_distance_m(contact.address, reading.address), apart(reading)))
    return min(readings.filter(address=contact.address), key=apart, default=None) if contact.address else None


def _distance_m(one: Address | None, other: Address) -> float:
    if one == other:
        return 0
    here, there = _middle(one) if one else None, _middle(other)
    return math.dist(here, there) if here and there else math.inf


def _middle(address: Address) -> tuple[float, ...] | None:
    receiver = address.receiver
    if receiver.outline:
        return tuple(map(fmean, zip(*receiver.outline, strict=True)))
    return receiver.position


def measured_words(reading: Reading) -> str:
    parts = []
    if reading.laeq_db is not None:
        bound = "At most " if reading.details.get("is_upper_bound") else ""
        parts.append(f"{bound}{formatting.measured(reading.laeq_db)} dB LAeq")
    if reading.lafmax_db is not None:
        parts.append(f"{formatting.measured(reading.lafmax_db)} dB LAFmax")
    if reading.ppv_mm_s is not None:
        parts.append(f"{formatting.significant(reading.ppv_mm_s)} mm/s")
    return ", ".join(parts) or "No level"


def _reading_words(reading: Reading | None) -> str:
    if reading is None:
        return ""
    when = f"{formatting.day(reading.judged_at)}, {reading.judged_at:%H:%M}"
    if reading.kind == Reading.Kind.LOG:
        when += ", the log’s worst quarter-hour"
    sentences = [f"{measured_words(reading)} at {reading.address}, {when}", reading.verdict_words, *reading.flags]
    return " ".join(f"{sentence.rstrip('.')}." for sentence in sentences if sentence)
