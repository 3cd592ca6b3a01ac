"""What needs one person's attention on a project this week. It names no neighbour, so every role may read it."""

from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse

from calculator.assessment import formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.programme.respite import RespiteRule
from calculator.projects.complaints.records import overdue
from calculator.projects.models import Member, Project, Role
from calculator.projects.monitoring.kits import due_on, settings_of
from calculator.projects.night_models import Night
from calculator.projects.offer_models import OfferKind
from calculator.projects.plan_models import PlanState
from calculator.projects.programme.outlook import Outlook
from calculator.projects.schedules.approval import APPROVED_STATES, approvals
from calculator.projects.schedules.moves import waiting_for
from calculator.projects.schedules.night_log import Log

_WEEK = timedelta(6)
# A laboratory needs a few weeks, so a week's warning would come too late.
_CALIBRATION_WARNING = timedelta(30)
_MOST_OF_A_KIND = 3


class Item(NamedTuple):
    area: str
    text: str
    url: str
    detail: str = ""


def attention_for(member: Member, today: date, *, with_offers: bool = False) -> list[Item]:
    """What is late comes first, then what waits, then what is coming."""
    project = member.project
    items = [*_complaints(project), *_actions(project), *_waiting(member), *_plan(member)]
    if with_offers and watches_offers(member):
        items += _offers_due(member)
    if member.role != Role.COUNCIL:
        items += _calibrations(project, today)
    return items + _work(project, today)


def watches_offers(member: Member) -> bool:
    """Finding who is due an offer means summing the programme, so the page asks for that once it has loaded."""
    return member.role == Role.MANAGER and member.project.in_force.respite != RespiteRule()


def _url(name: str, project: Project) -> str:
    return reverse(name, args=[project.id])


def _first_few(items: list[Item], rest: str, url: str) -> list[Item]:
    if len(items) <= _MOST_OF_A_KIND + 1:
        return items
    return [*items[:_MOST_OF_A_KIND], Item(items[0].area, f"{len(items) - _MOST_OF_A_KIND} more {rest}", url)]


def _complaints(project: Project) -> list[Item]:
    items = []
    for complaint, why in overdue(project):
        items.append(Item("Complaints", f"{complaint} is overdue", complaint.get_absolute_url(), why))
    return _first_few(items, "complaints are overdue", _url("complaints", project))


def _actions(project: Project) -> list[Item]:
    count = project.actions.filter(closed_at=None).exclude(reading__withdrawn=True).count()
    if not count:
        return []
    return [Item("Monitoring", formatting.counted(count, "open action"), _url("monitoring", project))]


def _waiting(member: Member) -> list[Item]:
    count = waiting_for([member]).count()
    if not count:
        return []
    return [Item("Schedules", f"{formatting.counted(count, 'Schedule')} waiting for you", reverse("projects"))]


def _plan(member: Member) -> list[Item]:
    version = member.project.plan_versions.defer("text").first()
    if version is None or member.role == Role.CONTRACTOR:
        return []
    if version.state == PlanState.ISSUED:
        text = f"{version} waits for {'your decision' if member.role == Role.COUNCIL else 'the council'}"
    elif version.state == PlanState.CHANGES_ASKED and member.role == Role.MANAGER:
        text = f"The council asked for changes to version {version.number}"
    else:
        return []
    return [Item("Management plan", text, _url("management_plan", member.project))]


def _offers_due(member: Member) -> list[Item]:
    outlook = Outlook(member)
    items = []
    for kind, triggers in ((OfferKind.RELOCATION, outlook.relocation), (OfferKind.RESPITE, outlook.respite)):
        count = 0
        for trigger in triggers:
            if not any(offer.kind == kind for offer in outlook.offers.get(trigger.place.id, [])):
                count += 1
        if count:
            text = f"{kind.label} is due at {formatting.counted(count, 'address', 'addresses')}"
            items.append(Item("Programme", text, _url("programme_respite", member.project), "No offer is recorded."))
    return items


def _calibrations(project: Project, today: date) -> list[Item]:
    months = settings_of(project).calibration_months
    url = _url("kits", project)
    items = []
    for kit in project.kits.filter(retired=False).prefetch_related("certificates"):
        parts_seen = set()
        for certificate in kit.certificates.all():
            if certificate.part in parts_seen or certificate.calibrated_on > today:
                continue
            parts_seen.add(certificate.part)
            due = due_on(certificate, months)
            if due and due <= today + _CALIBRATION_WARNING:
                lapse = "lapsed on" if due < today else "is due on"
                text = f"The {certificate.part}’s calibration {lapse} {formatting.day(due)}"
                items.append(Item("Monitoring", text, url, str(kit)))
    return _first_few(items, "calibrations have lapsed or are due", url)


def _work(project: Project, today: date) -> list[Item]:
    """Approved shifts in the next seven days."""
    last = today + _WEEK
    approved = approvals(project.events.all())
    moved = Night.objects.filter(schedule__project=project, moved_to__range=(today, last)).values("schedule")
    revised = Q(revision_count__gt=1) & ~Q(state__in=APPROVED_STATES)
    # A Schedule's own dates are its latest revision's, which may not be the approved one.
    near = Q(first_day__lte=last, last_day__gte=today) | Q(pk__in=moved) | revised
    items = []
    for schedule in project.schedules.filter(near, completed_on=None).order_by("number").prefetch_related("nights"):
        approval = approved.get(schedule.pk)
        if approval is None or not approval.stands:
            continue
        log = Log(schedule, approval)
        days = sorted(day for day in log.shifts if today <= day <= last and not log.record_of(day))
        if days:
            detail = f"Approved to work on {dates_words(days)}."
            items.append(Item("Programme", str(schedule), schedule.get_absolute_url(), detail))
    return _first_few(items, "Schedules have work this week", _url("programme", project))
