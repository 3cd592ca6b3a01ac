"""Each Schedule's footprint, kept with a code of all that it follows from, and the jobs of a project's programme."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from calculator import __version__
from calculator.assessment import Result, formatting, parse_document
from calculator.assessment.everyday import dates_words
from calculator.assessment.programme.footprint import Footprint, footprint, planned_days
from calculator.progress import tracked
from calculator.projects.addresses.book import book_of
from calculator.projects.addresses.coverage import coverage_of
from calculator.projects.models import Member, Project, Role, Schedule, State
from calculator.projects.night_models import Night, StoredFootprint
from calculator.projects.schedules.approval import Approval, approval_of, approvals
from calculator.projects.schedules.cautious import cautious_result
from calculator.projects.schedules.sheet_overrides import reading_of
from calculator.projects.schedules.shift_plan import days_by_activity, shifts_now, shifts_worked
from calculator.worksheet.overrides import TOO_MANY

_DRAFT = 0


class Jobs(NamedTuple):
    """A job is named "Schedule 4". Nights worked under an earlier revision are a job too: "Schedule 4, revision 1"."""

    footprints: dict[str, Footprint]
    schedules: dict[str, Schedule]
    left_out: list[tuple[Schedule, str]]
    """With a sentence that says why. One that is left out only in part is among the footprints too."""


class _Version(NamedTuple):
    """A revision or the draft, and what has been recorded of its Schedule."""

    schedule: Schedule
    number: int
    nights: Sequence[Night]
    only_worked: bool = False


def job_name(schedule: Schedule) -> str:
    return f"Schedule {schedule.number}"


def counted_revision(schedule: Schedule, approval: Approval | None) -> int | None:
    """The latest, unless it is back with its authors: then the last that was approved, if that still stands."""
    if not schedule.is_open:
        return schedule.revision_count
    return approval.number if approval and approval.stands else None


def project_jobs(
    project: Project, *, what_if: bool = False, visible_to: Member | None = None, only: Collection[UUID] | None = None
) -> Jobs:
    """With `what_if`, each draft takes the place of its Schedule's approved revision. The council sees no draft.

    `only` holds the ids of the Schedules that are wanted, if not all are.
    """
    with_drafts = what_if and not (visible_to and visible_to.role == Role.COUNCIL)
    approved = approvals(project.events.all())
    nights: dict[UUID, list[Night]] = defaultdict(list)
    for night in Night.objects.filter(schedule__project=project):
        nights[night.schedule_id].append(night)
    schedules = project.schedules.order_by("number")
    if only is not None:
        schedules = schedules.filter(pk__in=only)
    store = _Store(project, StoredFootprint.objects.filter(schedule__in=schedules))
    if with_drafts:
        schedules = schedules.select_related("sheet").defer("sheet__draft", "sheet__history")

    jobs = Jobs({}, {}, [])
    for schedule in tracked(schedules, len(schedules), "Assessing the Schedules"):
        own_nights = nights[schedule.pk]
        name = job_name(schedule)
        number = counted_revision(schedule, approved.get(schedule.pk))
        if with_drafts and schedule.is_open and schedule.state != State.DROPPED:
            draft = store.get(_Version(schedule, _DRAFT, own_nights))
            if draft.content or number is None:
                _add(jobs, name, schedule, draft)
                number = None
            elif draft.left_out:
                jobs.left_out.append((schedule, f"Revision {number} counts in place of the draft. {draft.left_out}"))
        if number is not None:
            _add(jobs, name, schedule, store.get(_Version(schedule, number, own_nights)))
        for earlier in sorted({night.revision_number for night in own_nights if night.worked} - {number}):
            stored = store.get(_Version(schedule, earlier, own_nights, only_worked=True))
            _add(jobs, f"{name}, revision {earlier}", schedule, stored)
    return jobs


def refresh(schedule: Schedule, number: int | None = None, result: Result | None = None) -> None:
    """Work out now what the programme would otherwise have to. `result` is revision `number`'s, if it is at hand."""
    number = number or counted_revision(schedule, approval_of(schedule))
    if number:
        store = _Store(schedule.project, schedule.footprints.filter(revision_number=number))
        store.get(_Version(schedule, number, list(schedule.nights.all())), result)


def _add(jobs: Jobs, name: str, schedule: Schedule, stored: StoredFootprint) -> None:
    if stored.content:
        jobs.footprints[name] = Footprint.from_bytes(bytes(stored.content))
        jobs.schedules[name] = schedule
    if stored.left_out and (schedule, stored.left_out) not in jobs.left_out:
        jobs.left_out.append((schedule, stored.left_out))


class _Store:
    def __init__(self, project: Project, rows: Iterable[StoredFootprint]) -> None:
        self._project = project
        self._project_code = _project_code(project, project.terms_code)
        self._rows = {(row.schedule_id, row.revision_number): row for row in rows}

    def get(self, version: _Version, result: Result | None = None) -> StoredFootprint:
        row = self._rows.get((version.schedule.pk, version.number))
        if row and row.code == self._code(version):
            return row
        content, left_out = _worked_out(self._project, version, result)
        # The code is taken afterwards, because reading a draft can bring its neighbours up to date.
        row = StoredFootprint(
            schedule=version.schedule,
            revision_number=version.number,
            code=self._code(version),
            content=content,
            left_out=left_out,
        )
        # One statement, so that two people can open the programme at once.
        StoredFootprint.objects.bulk_create(
            [row],
            update_conflicts=True,
            unique_fields=["schedule", "revision_number"],
            update_fields=["code", "content", "left_out"],
        )
        return row

    def _code(self, version: _Version) -> str:
        parts: list[object] = [self._project_code, version.only_worked, version.schedule.completed_on]
        if version.number == _DRAFT:
            parts.append(version.schedule.sheet.revision)
        for night in version.nights:
            parts.append((night.pk, night.day, night.worked, night.activities, night.moved_to, night.start, night.end))
        return hashlib.sha256(repr(parts).encode()).hexdigest()


@lru_cache(maxsize=32)
def _project_code(project: Project, terms_code: str) -> str:
    """Changes with the limits and the addresses, but not with a contact note, the margin or the respite rule."""
    terms = project.in_force.model_dump(mode="json", exclude={"margin_db", "respite"})
    addresses = list(project.addresses.filter(retired=False).order_by("id").values_list("id", "key", "facts"))
    text = json.dumps([__version__, terms, addresses], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()


def _worked_out(project: Project, version: _Version, result: Result | None) -> tuple[bytes, str]:
    """The footprint, and why any of the work is not in it."""
    if result is None:
        result, cause = _assessed(project, version)
        if result is None:
            return b"", cause
    result = cautious_result(result)
    document = result.document
    planned = planned_days(result)
    if not any(planned.values()):
        return b"", "It has no dates."
    if not any(outcome.has_plant for outcome in result.results):
        return b"", "It has no plant that makes noise, and the programme does not sum vibration."

    book = book_of(project)
    keys = []
    strangers = []
    for receiver_index, receiver in enumerate(document.receivers):
        key = receiver.address_id if receiver.address_id in book.receivers else book.id_for(receiver.name)
        keys.append(key)
        if not key:
            strangers.append(document.receiver_name(receiver_index))
    if len(strangers) == len(keys):
        return b"", "None of its neighbours is one of the project’s addresses."

    if version.only_worked:
        shifts = shifts_worked(version.nights, version.number)
    else:
        completed_on = None if version.number == _DRAFT else version.schedule.completed_on
        shifts = shifts_now(planned, version.nights, version.number, completed_on)
    if not shifts:
        return b"", ""
    worked = days_by_activity(shifts, len(document.activities))
    absent = coverage_of(book, book.identified(document), result.catalogue).absent
    return footprint(result, keys, worked).to_bytes(), _gaps(version, strangers, absent)


def _assessed(project: Project, version: _Version) -> tuple[Result | None, str]:
    """On the terms in force, so that all the jobs have the same limits at an address. Or why it cannot be."""
    schedule = version.schedule
    if version.number == _DRAFT:
        schedule.sheet.refresh_from_db()
        reading = reading_of(schedule)
        unfinished = reading.draft[TOO_MANY] or reading.unfinished()
        if unfinished:
            return None, f"It is not finished. {unfinished}"
        for activity in reading.result.document.activities:
            if activity.items and activity.hours is None:
                return None, "It has work with no dates."
        return reading.result, ""
    document = parse_document(schedule.revisions.get(number=version.number).content["document"])
    if document.method != project.in_force.method:
        return None, "It was assessed by another method than the project’s."
    result = project.in_force.judge(book_of(project).identified(document))
    return result, "" if result else "It cannot be judged by the project’s terms as they now are."


def _gaps(version: _Version, strangers: Sequence[str], absent: Sequence[str]) -> str:
    sentences = []
    if strangers:
        sentences.append(f"It is not counted at {formatting.listed(strangers)}, which the project does not list.")
    if absent:
        sentences.append(f"It is not counted at {formatting.listed(absent)}, where it was not assessed.")
    other_hours = [night.day for night in version.nights if night.revision_number == version.number and night.start]
    if other_hours:
        sentences.append(f"On {dates_words(other_hours)} it is counted at its planned hours, not those recorded.")
    return " ".join(sentences)
