"""A sample project, with an account for each role and Schedules in several states. Nothing in it is real."""

import secrets
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calculator.assessment import parse_document
from calculator.assessment.document.model import Options, Receiver
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.noise.library_entries import attach_entries
from calculator.assessment.programme.respite import RespiteRule
from calculator.projects.address_models import facts_of
from calculator.projects.complaints import records
from calculator.projects.management_plan.sample import add_sample_plan
from calculator.projects.models import Member, Project, Role, Schedule
from calculator.projects.monitoring import surveys
from calculator.projects.monitoring.survey_form import SurveyForm
from calculator.projects.project_terms import limit_facts
from calculator.projects.schedules import workflow
from calculator.projects.schedules.moves import MOVES
from calculator.projects.screening.questions import QUESTIONS
from calculator.projects.team.new_project import start_project
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.draft.model import ACTIVITIES, RECEIVERS, Draft, key_of
from equipment_library.stored import stored_catalogue

# Open sea, so that the sample street lies on nobody's home.
_ORIGIN = {"latitude": -36.5, "longitude": 175.1}
_HOUSES_IN_A_ROW = 12
_NIGHT = ("21:00", "05:00")
_DAY = ("08:00", "17:00")


class _Job(NamedTuple):
    starter: str
    times: tuple[str, str]
    distance_m: float
    """From the front of Sample Street."""
    steps: tuple[str, ...]
    length_m: float = 30
    early_days: int = 0
    """How long before its own week it is first planned to start, which makes it clash with the job before."""


_JOBS = (
    _Job("mill_and_pave", _NIGHT, 60, ("submit", "send", "accept"), length_m=220),
    _Job("earthworks", _DAY, 90, ("submit", "approve")),
    _Job("cut_and_break", _NIGHT, 45, ("submit", "return", "submit", "send")),
    _Job("concrete_pour", _NIGHT, 70, ("submit", "return", "submit"), early_days=5),
    _Job("sheet_piling", _DAY, 30, ("submit", "return")),
    _Job("tree_removal", _DAY, 50, ()),
    # It is left for the contractor to move: it follows straight on from the four nights of the first job.
    _Job("line_marking", _NIGHT, 60, (), length_m=220, early_days=38),
)
_COMMENTS = {
    "return": "Screen the loudest machine, then submit it again.",
    "approve": "Keep to the hours stated.",
    "accept": "Accepted. Send us the first night’s readings.",
}

_CLASH_COMMENT = "With the saw cutting, this gives Sample Street six nights in a row. Start on the next Monday."


@transaction.atomic
def make_demo() -> list[dict[str, str]]:
    """Each run makes a project and accounts of its own, so it never changes anyone's password."""
    tag = secrets.token_hex(3)
    accounts = []
    users = {}
    for role in Role:
        email = f"{role.value}-{tag}@example.com"
        password = secrets.token_urlsafe(12)
        accounts.append({"role": role.value, "email": email, "password": password})
        users[role] = User.objects.create_user(email, email, password, first_name=f"Sample {role.label.lower()}")

    project = _sample_project(users[Role.MANAGER])
    members = {}
    for role in Role:
        members[role], _ = Member.objects.get_or_create(project=project, user=users[role], role=role)

    # One job a week.
    monday = _first_monday()
    for job in _JOBS:
        schedule = _draft(members[Role.CONTRACTOR], job, monday - timedelta(job.early_days))
        for name in job.steps:
            _take_step(schedule, members, job, name)
        monday += timedelta(weeks=1)
    _complaint_and_reading(members[Role.MANAGER])
    add_sample_plan(members[Role.MANAGER])
    return accounts


def _complaint_and_reading(manager: Member) -> None:
    """Yesterday's, while the site was being set up and before any Schedule's work."""
    yesterday = timezone.localdate() - timedelta(1)
    complaint = {
        "day": yesterday,
        "time": time(22),
        "place": "12 Sample Street",
        "description": "Made-up complaint: a generator hums all night in the new compound.",
        "name": "Fictional Complainant",
        "phone": "000 000 0004",
        "action": "Rang back, and took a reading.",
    }
    records.log(manager, complaint)
    survey = {
        "address": "12 Sample Street",
        "day": f"{yesterday:%d/%m/%Y}",
        "time": "22:30",
        "minutes": "15",
        "laeq_db": "52",
        "lafmax_db": "58",
        "position": "facade",
        "activity": "The compound’s generator",
        "surveyor": "nobody (sample data)",
    }
    form = SurveyForm(manager.project, survey)
    if not form.is_valid():
        raise ValueError(form.errors.as_text())
    surveys.record(manager, surveys.worked_out(form))


def _first_monday() -> date:
    today = timezone.localdate()
    return today + timedelta(weeks=5, days=-today.weekday())


def _sample_project(user: User) -> Project:
    answers = dict.fromkeys(QUESTIONS, False)
    answers.update(nights=True, near=True, tracked=True)
    manager = start_project(
        user,
        "Sample Road widening (sample data)",
        sample=True,
        conditions="Sample condition 1: construction noise is to meet the long-term limits of NZS 6803 where "
        "practicable. Where it cannot, a Schedule goes to the council first.\n"
        "Sample condition 2: neighbours are to be told before any night work.\n"
        "Sample condition 3: every complaint is to be recorded and answered.",
        phone="The sample site supervisor, 000 000 0000",
        contacts="The sample environment manager, 000 000 0001\nThe sample council officer, 000 000 0002\n"
        "The sample road authority’s project manager, 000 000 0005",
        screening=answers,
    )
    project = manager.project
    options = Options(duration="long", holiday_region="AUK")
    terms = project.terms.model_copy(update={"options": options, "respite": RespiteRule(most_in_a_row=4)})
    project.terms_data = terms.model_dump(mode="json")
    project.agreed_data = project.terms_data
    project.origin_data = _ORIGIN
    project.save()
    for receiver in _neighbours():
        facts = facts_of(receiver)
        # As if the council had agreed that the timber yard is industrial.
        project.addresses.create(name=receiver.name, facts=facts, agreed_facts=limit_facts(facts))
    project.addresses_changed()
    # In the week of the sheet piling.
    exams = _first_monday() + timedelta(weeks=4)
    school = project.addresses.get(name="Sample School")
    school.notes = "Sample note: ring the office, 000 000 0003, the day before."
    school.save()
    school.sensitive_times.create(what="Sample exams", first_day=exams, last_day=exams + timedelta(4))
    project.measurements.create(
        number=1,
        equipment="Sample silenced generator",
        level_db=68,
        distance_m=7,
        measured_by="nobody (sample data)",
        measured_on=timezone.localdate(),
    )
    return project


def _neighbours() -> list[Receiver]:
    """Three rows of houses north of the road, with a school and a yard at their ends."""
    receivers = [
        Receiver(name="Sample School", outline=_walls(-70, 60, 40)),
        Receiver(name="Sample Timber Yard", use="industrial", outline=_walls(290, -10, 30)),
    ]
    rows = (("Sample Street", 2, 0), ("Sample Street", 1, 45), ("Example Lane", 2, 110))
    for street, first_number, y_m in rows:
        for index in range(_HOUSES_IN_A_ROW):
            receivers.append(Receiver(name=f"{first_number + 2 * index} {street}", outline=_walls(22 * index, y_m, 12)))
    return receivers


def _walls(x_m: float, y_m: float, side_m: float) -> tuple[tuple[float, float], ...]:
    return (x_m, y_m), (x_m + side_m, y_m), (x_m + side_m, y_m + side_m), (x_m, y_m + side_m)


def _draft(contractor: Member, job: _Job, first_day: date) -> Schedule:
    starter = STARTERS[job.starter]
    start, end = job.times
    hours: dict[str, Any] = {"first_day": first_day, "last_day": first_day + timedelta(3), "start": start, "end": end}
    # A night off for a holiday would undo the clashes in some weeks of the year.
    hours["skip_holidays"] = job.times == _DAY
    zone = {"points": [(20, -job.distance_m), (20 + job.length_m, -job.distance_m)]}
    data: dict[str, Any] = {
        "title": starter.name,
        "plan": {"origin": _ORIGIN},
        "receivers": [{}],
        "activities": [{"name": starter.name, "hours": hours, "zone": zone, "items": starter.items}],
    }
    document = attach_entries(parse_document(data), stored_catalogue())
    schedule = workflow.start_schedule(contractor, draft_of(document))
    schedule.details |= {
        "location": "Sample Road, northbound",
        "activity": f"{starter.name} for the new northbound lane.",
        "why_night": "The lane can be closed only when traffic is light." if job.times == _NIGHT else "",
        "checklist": ["timing", "alarms", "briefing"],
        "communication": "A letter five days before, and a text on the day.",
        "monitoring": "Fifteen minutes at 12 Sample Street during the first shift.",
    }
    schedule.location = schedule.details["location"]
    schedule.save()
    return schedule


def _take_step(schedule: Schedule, members: dict[Role, Member], job: _Job, name: str) -> None:
    schedule.refresh_from_db()
    schedule.sheet.refresh_from_db()
    if name == "submit":
        if schedule.revision_count and job.early_days:
            _postpone(schedule, job.early_days)
        elif schedule.revision_count:
            _screen_first_machine(schedule)
        workflow.submit(schedule, members[Role.CONTRACTOR])
    else:
        member = members[MOVES[name].roles[0]]
        comment = _CLASH_COMMENT if job.early_days else _COMMENTS.get(name, "")
        workflow.make_move(schedule, member, name, schedule.step, comment)


def _postpone(schedule: Schedule, days: int) -> None:
    """The remedy for a clash."""
    draft = Draft(schedule.sheet.draft)
    [activity_id] = draft.ids(ACTIVITIES)
    for path in ("hours.first_day", "hours.last_day"):
        key = key_of(activity_id, path)
        draft[key] = str(date.fromisoformat(draft[key]) + timedelta(days))
    schedule.sheet.draft = draft.values
    schedule.sheet.save()


def _screen_first_machine(schedule: Schedule) -> None:
    """The change that the manager asked for, so that a second revision differs from the first."""
    draft = Draft(schedule.sheet.draft)
    first_item_id = draft.all_items()[0]
    for receiver_id in draft.ids(RECEIVERS):
        draft[key_of(first_item_id, "screening_kind", receiver_id)] = "hidden"
    schedule.sheet.draft = draft.values
    schedule.sheet.save()
