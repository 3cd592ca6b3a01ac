"""The steps of a Schedule. Each is a conditional update and a line of history, in one transaction."""

from datetime import date, timedelta
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone

from calculator.assessment import Document, formatting, parse_document
from calculator.projects import details, freezing
from calculator.projects.access import AUTHORS, require
from calculator.projects.hosting import reading_of
from calculator.projects.models import Event, Member, Project, Revision, Role, Schedule, State, new_token
from calculator.projects.terms import Terms
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.models import Picture, Sheet

NOTICE_WORKING_DAYS = 5
_UNFINISHED = (State.DRAFT, State.RETURNED, State.CHANGES_ASKED)


class RefusedError(Exception):
    """The step cannot be taken, and the message says why."""


class OvertakenError(RefusedError):
    def __init__(self) -> None:
        super().__init__("Someone acted on this Schedule after you opened it, so your step was not taken.")


class Move(NamedTuple):
    button: str
    done: str
    roles: tuple[Role, ...]
    sources: tuple[State, ...]
    target: State
    ask: str = ""
    """What the comment must say, if there must be one."""


MOVES = {
    "approve": Move("Approve, with any conditions", "approved it", (Role.MANAGER,), (State.SUBMITTED,), State.APPROVED),
    "send": Move(
        "Send to the council", "sent it to the council", (Role.MANAGER,), (State.SUBMITTED,), State.WITH_COUNCIL
    ),
    "return": Move(
        "Return it", "returned it", (Role.MANAGER,), (State.SUBMITTED,), State.RETURNED, "Say what must change."
    ),
    "accept": Move("Accept", "accepted it", (Role.COUNCIL,), (State.WITH_COUNCIL,), State.ACCEPTED),
    "ask": Move(
        "Ask for changes",
        "asked for changes",
        (Role.COUNCIL,),
        (State.WITH_COUNCIL,),
        State.CHANGES_ASKED,
        "Say what must change.",
    ),
    "withdraw": Move(
        "Take it back to change it",
        "took it back to change it",
        AUTHORS,
        (State.SUBMITTED, State.WITH_COUNCIL),
        State.DRAFT,
    ),
    "revise": Move(
        "Start a new revision",
        "started a new revision",
        AUTHORS,
        (State.APPROVED, State.ACCEPTED),
        State.DRAFT,
        "Say why it must change.",
    ),
    "drop": Move("Not going ahead", "marked it as not going ahead", AUTHORS, _UNFINISHED, State.DROPPED),
}
WAITS_FOR = {
    State.SUBMITTED: Role.MANAGER,
    State.WITH_COUNCIL: Role.COUNCIL,
    State.RETURNED: Role.CONTRACTOR,
    State.CHANGES_ASKED: Role.CONTRACTOR,
}


@transaction.atomic
def start_project(user: Any, name: str, method: str = "nzs6803", **values: Any) -> Member:
    terms = Terms(method=method).model_dump(mode="json")
    project = Project.objects.create(name=name, terms_data=terms, agreed_data=terms, **values)
    member = Member.objects.create(project=project, user=user, role=Role.MANAGER)
    member.record("started the project")
    return member


@transaction.atomic
def start_schedule(member: Member, draft: Draft) -> Schedule:
    require(member, AUTHORS)
    project = Project.objects.select_for_update(no_key=True).get(pk=member.project_id)
    draft.forget_removed(())
    title = " ".join(draft["doc.title"].split())[:200]
    schedule = Schedule.objects.create(
        project=project,
        number=(project.schedules.aggregate(last=Max("number"))["last"] or 0) + 1,
        sheet=Sheet.objects.create(owner="", title=title, draft=draft.values, revision=1),
        author=member.user,
        title=title or "Untitled",
        details={"title": title, "phone": project.phone},
    )
    member.record("started it", schedule=schedule)
    return schedule


def locked(schedule: Schedule) -> Schedule:
    """The Schedule as it is now. Its sheet is locked first, as when it is typed in, so no keystroke can slip past."""
    sheet = Sheet.objects.select_for_update(no_key=True).get(pk=schedule.sheet_id)
    fresh = Schedule.objects.select_for_update(no_key=True).get(pk=schedule.pk)
    fresh.sheet = sheet
    return fresh


def unready(reading: Reading) -> str:
    """What stops a prediction from being submitted, if anything does."""
    if unfinished := reading.unfinished():
        return unfinished
    result = reading.result
    working = [each for each in result.results if each.has_plant or each.vibration]
    if not working:
        return "It has no equipment yet."
    unjudged = next((each for each in working if not each.run.stretches), None)
    return f"Enter the dates and times of {unjudged.activity}." if unjudged else ""


@transaction.atomic
def submit(schedule: Schedule, member: Member, comment: str = "") -> Event:
    require(member, AUTHORS)
    schedule = locked(schedule)
    if not schedule.is_open:
        raise OvertakenError
    reading = reading_of(schedule)
    if cause := unready(reading):
        raise RefusedError(f"Finish the prediction first. {cause}")
    result = reading.result
    for key, message in details.lacking(schedule.details, result, schedule.project.affected(result)):
        raise RefusedError(f"{details.DETAILS[key].label}: {message}")
    schedule.details.pop("comment", None)
    text = freezing.frozen_text(schedule, member, result)
    schedule.link_token = schedule.link_token if schedule.revision_count else new_token()
    schedule.revision_count += 1
    revision = Revision.objects.create(schedule=schedule, number=schedule.revision_count, text=text)
    # A document from elsewhere can name a picture that this server never had.
    keys = [block["key"] for block in revision.content["report"] if block.get("key")]
    revision.pictures.set(Picture.objects.filter(key__in=keys).only("key"))
    schedule.state, schedule.step, schedule.changed_at = State.SUBMITTED, schedule.step + 1, timezone.now()
    schedule.title, schedule.location = schedule.details["title"], schedule.details["location"]
    schedule.first_day, schedule.last_day = result.document.span or (None, None)
    schedule.verdict = result.verdict + " (terms not agreed when submitted)" * schedule.project.not_agreed
    schedule.save()
    return member.record(f"submitted revision {revision.number}", comment, schedule, schedule.state)


def moves_for(schedule: Schedule, member: Member) -> dict[str, Move]:
    return {name: move for name, move in MOVES.items() if member.role in move.roles and schedule.state in move.sources}


@transaction.atomic
def make_move(schedule: Schedule, member: Member, name: str, step: int, comment: str = "") -> Event:
    """`step` is the Schedule's when the person looked at it."""
    move, done = MOVES[name], MOVES[name].done
    require(member, move.roles)
    unchanged = Schedule.objects.filter(pk=schedule.pk, step=step, state__in=move.sources)
    if not unchanged.update(state=move.target, step=F("step") + 1, changed_at=timezone.now()):
        raise OvertakenError
    schedule.refresh_from_db()
    if move.ask and not comment:
        raise RefusedError(move.ask)
    if name == "approve" and (cause := why_council(schedule)):
        raise RefusedError(f"{cause} Send it to the council, or return it.")
    if name == "send" and (late := short_notice(schedule.project.terms, schedule.first_day)):
        done += f", {late}"
    return member.record(done, comment, schedule, move.target)


def why_council(schedule: Schedule) -> str:
    """Why the manager alone cannot approve the latest revision. Terms not yet agreed excuse nothing."""
    project = schedule.project
    document = parse_document(schedule.revisions.get(number=schedule.revision_count).content["document"])
    if _past_margin(project.terms, document):
        margin_db = project.terms.margin_db
        return (
            "The council must see this work, because it is over the limits"
            + f" by {formatting.plain(margin_db)} dB or more" * bool(margin_db)
            + "."
        )
    if project.not_agreed and _past_margin(project.agreed, document):
        return (
            "The council must see this work, because it has not yet agreed the limits or margin that would excuse it."
        )
    return ""


def _past_margin(terms: Terms, document: Document) -> bool:
    if (result := terms.judge(document)) is None:
        return True
    # A margin in decibels does not excuse vibration.
    if result.vibration_excesses:
        return True
    margins_db = [each.margin_db for each in result.joint_excesses]
    margins_db += [result.worst.margin_db] if result.worst.exceeds else []
    return any(margin_db is None or -margin_db >= terms.margin_db for margin_db in margins_db)


def working_days(terms: Terms, today: date, start: date) -> int:
    """From today, up to but not including the start."""
    holidays = terms.rules.holidays(terms.options, today.year, max(today, start).year)
    days = (today + timedelta(n) for n in range((start - today).days))
    return sum(day.weekday() < 5 and day not in holidays and not terms.rules.council_closed(day) for day in days)


def short_notice(terms: Terms, first_day: date | None) -> str:
    """When a Schedule sent today would reach the council, if that is too late."""
    today = timezone.localdate()
    if first_day is None:
        return ""
    if first_day < today:
        return "after the work was due to start"
    days = working_days(terms, today, first_day)
    return f"{formatting.counted(days, 'working day')} before the start" if days < NOTICE_WORKING_DAYS else ""


def waiting_for(members: list[Member]) -> QuerySet[Schedule]:
    """What waits for one person, who has these memberships."""
    wanted = Q(pk__in=[])
    for member in members:
        own = Q(state__in=[state for state, role in WAITS_FOR.items() if role == member.role])
        if member.role in AUTHORS:
            own |= Q(author=member.user, state__in=_UNFINISHED)
        wanted |= Q(project=member.project_id) & own
    return (
        Schedule.objects.filter(wanted)
        .select_related("project")
        .order_by(F("first_day").asc(nulls_last=True), "number")
    )


def concerned(schedule: Schedule) -> QuerySet[Member]:
    """Who is told of a step: its author, the managers, whoever it waits for, and officers who were sent it."""
    roles = {Role.MANAGER, WAITS_FOR.get(State(schedule.state), Role.MANAGER)}
    if schedule.events.filter(revision_number=schedule.revision_count, state=State.WITH_COUNCIL).exists():
        roles.add(Role.COUNCIL)
    return schedule.project.members.filter(Q(role__in=roles) | Q(user__pk=schedule.author_id or 0)).select_related(
        "user"
    )
