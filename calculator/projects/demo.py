"""A sample project, with an account for each role and Schedules in several states. Nothing in it is real."""

import secrets
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calculator.assessment import parse_document
from calculator.assessment.document.model import Options, Receiver
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.noise.library_entries import attach_entries
from calculator.projects import screening, workflow
from calculator.projects.models import Member, Role, Schedule
from calculator.worksheet.draft.from_document import draft_of
from equipment_library.stored import stored_catalogue

_NEIGHBOURS = (
    Receiver(name="12 Sample Street"),
    Receiver(name="Sample Kōhanga Reo"),
    Receiver(name="Sample Timber Yard", use="industrial"),
)
_NIGHT, _DAY = ("21:00", "05:00"), ("08:00", "17:00")
# A starter, its hours, how far it is from the nearest home, and the steps that it has been through.
_JOBS = (
    ("mill_and_pave", _NIGHT, 60, ("submit", "send", "accept")),
    ("earthworks", _DAY, 90, ("submit", "approve")),
    ("cut_and_break", _NIGHT, 45, ("submit", "return", "submit", "send")),
    ("concrete_pour", _NIGHT, 70, ("submit",)),
    ("sheet_piling", _DAY, 30, ("submit", "return")),
    ("tree_removal", _DAY, 50, ()),
)
_COMMENTS = {
    "return": "Screen the loudest machine, then submit it again.",
    "approve": "Keep to the hours stated.",
    "accept": "Accepted. Send us the first night’s readings.",
}


@transaction.atomic
def make_demo() -> list[dict[str, str]]:
    """Each run makes a project and accounts of its own, so it never changes anyone's password."""
    tag = secrets.token_hex(3)
    accounts = [
        {"role": role.value, "email": f"{role.value}-{tag}@example.com", "password": secrets.token_urlsafe(12)}
        for role in Role
    ]
    users = {
        each["role"]: User.objects.create_user(
            each["email"], each["email"], each["password"], first_name=f"Sample {Role(each['role']).label.lower()}"
        )
        for each in accounts
    }
    manager = workflow.start_project(
        users[Role.MANAGER],
        "Sample Road widening (sample data)",
        sample=True,
        conditions="Sample condition 1: construction noise is to meet the long-term limits of NZS 6803 where "
        "practicable. Where it cannot, a Schedule goes to the council first.",
        phone="The sample site supervisor, 000 000 0000",
        contacts="The sample environment manager, 000 000 0001\nThe sample council officer, 000 000 0002",
        screening={key: key in ("nights", "near", "tracked") for key in screening.QUESTIONS},
    )
    project = manager.project
    terms = project.terms.model_copy(
        update={"receivers": _NEIGHBOURS, "options": Options(duration="long", holiday_region="AUK")}
    )
    project.terms_data = terms.model_dump(mode="json")
    project.save()
    members = {role: Member.objects.get_or_create(project=project, user=users[role], role=role)[0] for role in Role}
    today = timezone.localdate()
    project.measurements.create(
        number=1,
        equipment="Sample silenced generator",
        level_db=68,
        distance_m=7,
        measured_by="nobody (sample data)",
        measured_on=today,
    )
    for week, (starter, times, distance_m, steps) in enumerate(_JOBS, 5):
        schedule = _drafted(
            members[Role.CONTRACTOR], starter, times, distance_m, today + timedelta(7 * week - today.weekday())
        )
        for name in steps:
            _take(schedule, members, name)
    return accounts


def _drafted(contractor: Member, starter: str, times: tuple[str, str], distance_m: float, monday: date) -> Schedule:
    job = STARTERS[starter]
    hours = {
        "first_day": monday,
        "last_day": monday + timedelta(3),
        "start": times[0],
        "end": times[1],
        "skip_holidays": True,
    }
    items = [
        item.model_copy(update={"distance_m": (distance_m, distance_m + 85.0, distance_m - 10.0)}) for item in job.items
    ]
    data: dict[str, Any] = {
        "title": job.name,
        "receivers": _NEIGHBOURS,
        "activities": [{"name": job.name, "hours": hours, "items": items}],
    }
    schedule = workflow.start_schedule(contractor, draft_of(attach_entries(parse_document(data), stored_catalogue())))
    schedule.details |= {
        "location": "Sample Road, northbound",
        "activity": f"{job.name} for the new northbound lane.",
        "why_night": "The lane can be closed only when traffic is light." if times == _NIGHT else "",
        "checklist": ["timing", "alarms", "briefing"],
        "communication": "A letter five days before, and a text on the day.",
        "monitoring": "Fifteen minutes at 12 Sample Street during the first shift.",
    }
    schedule.location = schedule.details["location"]
    schedule.save()
    return schedule


def _take(schedule: Schedule, members: dict[Role, Member], name: str) -> None:
    schedule.refresh_from_db()
    if name != "submit":
        workflow.make_move(
            schedule, members[workflow.MOVES[name].roles[0]], name, schedule.step, _COMMENTS.get(name, "")
        )
        return
    if schedule.revision_count:
        loudest = next(key for key in sorted(schedule.sheet.draft) if key.endswith(".distance_m@r1"))
        schedule.sheet.draft[loudest.replace("distance_m", "screening_kind")] = "hidden"
        schedule.sheet.save()
    workflow.submit(schedule, members[Role.CONTRACTOR])
