"""The steps of a Schedule. Each is a conditional update and a line of history, in one transaction."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from calculator.assessment import formatting
from calculator.projects.access import AUTHORS, locked_project, require
from calculator.projects.models import Event, Member, Revision, Schedule, State, new_token
from calculator.projects.project_terms import Terms
from calculator.projects.schedules import details, footprints, freezing
from calculator.projects.schedules.moves import MOVES
from calculator.projects.schedules.referral import why_council
from calculator.projects.schedules.reports import picture_keys
from calculator.projects.schedules.sheet_overrides import reading_of
from calculator.projects.schedules.standing import Standing
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.models import Picture, Sheet
from calculator.worksheet.overrides import TOO_MANY

NOTICE_WORKING_DAYS = 5


class RefusedError(Exception):
    """The step cannot be taken, and the message says why."""


class OvertakenError(RefusedError):
    def __init__(self) -> None:
        super().__init__("Someone acted on this Schedule after you opened it, so your step was not taken.")


@transaction.atomic
def start_schedule(member: Member, draft: Draft, history: str = "started it") -> Schedule:
    require(member, AUTHORS)
    project = locked_project(member)
    draft.forget_removed(())
    title = " ".join(draft["doc.title"].split())[:200]
    last_number = project.schedules.aggregate(last=Max("number"))["last"] or 0
    schedule = Schedule.objects.create(
        project=project,
        number=last_number + 1,
        sheet=Sheet.objects.create(owner="", title=title, draft=draft.values, revision=1),
        author=member.user,
        title=title or "Untitled",
        details={"title": title, "phone": project.phone},
    )
    member.record(history, schedule=schedule)
    return schedule


def locked(schedule: Schedule) -> Schedule:
    """The Schedule as it is now. Its sheet is locked first, as when it is typed in, so no keystroke can slip past."""
    sheet = Sheet.objects.select_for_update(no_key=True).get(pk=schedule.sheet_id)
    fresh = Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
    fresh.sheet = sheet
    return fresh


def why_not_ready(reading: Reading) -> str:
    """What stops a prediction from being submitted, if anything does."""
    unfinished = reading.draft[TOO_MANY] or reading.unfinished()
    if unfinished:
        return unfinished
    has_equipment = False
    for outcome in reading.result.results:
        if outcome.has_plant or outcome.vibration:
            has_equipment = True
            if not outcome.run.stretches:
                return f"Enter the dates and times of {outcome.activity}."
    return "" if has_equipment else "It has no equipment yet."


@transaction.atomic
def submit(schedule: Schedule, member: Member, comment: str = "") -> Event:
    require(member, AUTHORS)
    schedule = locked(schedule)
    if not schedule.is_open:
        raise OvertakenError
    reading = reading_of(schedule)
    cause = why_not_ready(reading)
    if cause:
        raise RefusedError(f"Finish the prediction first. {cause}")
    standing = Standing(reading.result, schedule)
    missing = details.missing(schedule.details, standing.result, standing.affected)
    if missing:
        key, message = missing[0]
        raise RefusedError(f"{details.DETAILS[key].label}: {message}")

    schedule.details.pop("comment", None)
    revision = _add_revision(schedule, member, standing)
    _copy_for_register(schedule, standing)
    schedule.state = State.SUBMITTED
    schedule.step += 1
    schedule.completed_on = None
    schedule.changed_at = timezone.now()
    schedule.save()
    footprints.refresh(schedule, revision.number, standing.result)
    return member.record(f"submitted revision {revision.number}", comment, schedule, schedule.state)


def _add_revision(schedule: Schedule, member: Member, standing: Standing) -> Revision:
    text = freezing.frozen_text(schedule, member, standing)
    if schedule.revision_count == 0:
        schedule.link_token = new_token()
    schedule.revision_count += 1
    revision = Revision.objects.create(schedule=schedule, number=schedule.revision_count, text=text)
    # A document from elsewhere can name a picture that this server never had.
    keys = picture_keys(revision.content["report"])
    revision.pictures.set(Picture.objects.filter(key__in=keys).only("key"))
    return revision


def _copy_for_register(schedule: Schedule, standing: Standing) -> None:
    schedule.title = schedule.details["title"]
    schedule.location = schedule.details["location"]
    schedule.first_day, schedule.last_day = standing.result.document.span or (None, None)
    schedule.verdict = standing.label
    schedule.verdict_status = standing.status
    result = standing.result
    schedule.open_doubts = len(result.open_doubts)
    schedule.confirmed_doubts = len(result.live_confirmations)
    maxima_db = []
    for outcome in (*result.results, *result.combined):
        if outcome.lafmax_at_least is not None:
            maxima_db.append(outcome.lafmax_at_least)
    schedule.lafmax_at_least_db = max(maxima_db, default=None)


@transaction.atomic
def make_move(schedule: Schedule, member: Member, name: str, step: int, comment: str = "") -> Event:
    """Move the Schedule to its next state. `step` is the Schedule's when the person looked at it."""
    move = MOVES[name]
    require(member, move.roles)
    unchanged = Schedule.objects.filter(pk=schedule.pk, step=step, state__in=move.sources)
    called_in = F("called_in") if move.called_in is None else move.called_in
    if not unchanged.update(state=move.target, step=F("step") + 1, changed_at=timezone.now(), called_in=called_in):
        raise OvertakenError
    schedule.refresh_from_db()

    # A refusal from here on undoes the update with the transaction.
    if move.comment_prompt and not comment:
        raise RefusedError(move.comment_prompt)
    if name == "approve":
        cause = why_council(schedule)
        if cause:
            raise RefusedError(f"{cause} Send it to the council, or return it.")

    what = move.history
    if name == "send":
        lateness = short_notice(schedule.project.terms, schedule.first_day)
        if lateness:
            what += f", {lateness}"
    return member.record(what, comment, schedule, move.target)


def working_days(terms: Terms, today: date, start: date) -> int:
    """From today, up to but not including the start."""
    holidays = terms.rules.holidays(terms.options, today.year, max(today, start).year)
    count = 0
    day = today
    while day < start:
        if day.weekday() < 5 and day not in holidays and not terms.rules.council_closed(day):
            count += 1
        day += timedelta(days=1)
    return count


def short_notice(terms: Terms, first_day: date | None) -> str:
    """When a Schedule sent today would reach the council, if that is too late."""
    today = timezone.localdate()
    if first_day is None:
        return ""
    if first_day < today:
        return "after the work was due to start"
    days = working_days(terms, today, first_day)
    if days < NOTICE_WORKING_DAYS:
        return f"{formatting.counted(days, 'working day')} before the start"
    return ""
