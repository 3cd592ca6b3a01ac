"""Logging and correcting. Whoever changes the register holds the project's lock."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Max
from django.utils import timezone

from calculator.assessment import formatting
from calculator.projects.addresses.book import book_of
from calculator.projects.complaint_models import ComplaintDeadline, Contact, ContactChange, ContactKind
from calculator.projects.complaints.forms import LABELS, STAGES, texts_of
from calculator.projects.models import Member, Project, Revision


def code_of(contact: Contact) -> str:
    """What makes two records the same one. It leaves the name out, so that it outlasts an erasure."""
    parts = [
        str(contact.kind),
        str(contact.day),
        str(contact.time),
        formatting.address_key(contact.place),
        formatting.folded(contact.description),
    ]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def next_number(project: Project) -> int:
    return int(project.register.aggregate(last=Max("number"))["last"] or 0) + 1


def add(member: Member, contacts: Sequence[Contact], how: str) -> None:
    project = member.project
    book = book_of(project)
    changes = []
    for number, contact in enumerate(contacts, next_number(project)):
        contact.project = project
        contact.number = number
        contact.address_id = book.id_for(contact.place) or None
        contact.first_code = code_of(contact)
        changes.append(ContactChange(contact=contact, who=str(member), what=how))
    Contact.objects.bulk_create(contacts, batch_size=500)
    ContactChange.objects.bulk_create(changes, batch_size=500)


def log(member: Member, values: Mapping[str, Any]) -> Contact:
    """A form that is sent twice, as on a poor signal, is logged once."""
    contact = Contact(**values, staff=member.user.get_full_name()[:200])
    if contact.action:
        contact.action_on = timezone.localdate()
    same = member.project.register.filter(
        first_code=code_of(contact), name=contact.name, phone=contact.phone, action=contact.action, withdrawn=""
    ).first()
    if same:
        return same
    add(member, [contact], "logged it")
    return contact


def correct(member: Member, contact: Contact, values: Mapping[str, Any]) -> None:
    before = texts_of(contact)
    for name in LABELS:
        setattr(contact, name, values[name])
    for stage in STAGES:
        if values[stage] and not before[stage] and not values[f"{stage}_on"]:
            setattr(contact, f"{stage}_on", timezone.localdate())
    if contact.place != before["place"] or not contact.address_id:
        contact.address_id = book_of(member.project).id_for(contact.place) or None
    contact.save()
    for name, after in texts_of(contact).items():
        if after != before[name]:
            what = f"{'changed' if before[name] else 'filled in'} “{LABELS[name]}”"
            contact.changes.create(who=str(member), what=what, field=name, before=before[name], after=after)


def log_letter_drop(member: Member, revision: Revision) -> Contact:
    """Today, to every address on the revision's list. A second press on one day adds nothing."""
    names = [dict(cells)["Address"] for cells in revision.content["letter_addresses"]]
    contact = Contact(
        kind=ContactKind.LETTER,
        day=timezone.localdate(),
        place=formatting.counted(len(names), "address", "addresses"),
        description=f"Letters for Schedule {revision.schedule.number}, revision {revision.number}.",
        staff=member.user.get_full_name()[:200],
        schedule=revision.schedule,
    )
    same = member.project.register.filter(first_code=code_of(contact), day=contact.day, withdrawn="").first()
    if same:
        return same
    add(member, [contact], "logged it")
    # By the ids that the revision froze, since an address may have been renamed.
    frozen_ids = {}
    for receiver in revision.content["document"]["receivers"]:
        frozen_ids[receiver.get("name")] = receiver.get("address_id")
    book = book_of(member.project)
    ids = {frozen_ids.get(name) or book.id_for(name) for name in names}
    contact.delivered_to.set(address for address in member.project.addresses.only("id") if str(address.pk) in ids)
    return contact


def deadline_days(project: Project) -> int | None:
    return ComplaintDeadline.objects.filter(project=project).values_list("days", flat=True).first()


def lateness(contact: Contact, days: int | None, today: date) -> str:
    """Why a complaint is overdue, or nothing if it is not."""
    if not contact.is_open:
        return ""
    if days is not None and contact.day + timedelta(days) < today:
        return f"It was to be closed by {formatting.day(contact.day + timedelta(days))}."
    followed_up = contact.follow_up or contact.follow_up_on
    if contact.follow_up_due and contact.follow_up_due < today and not followed_up:
        return f"Its follow-up was due on {formatting.day(contact.follow_up_due)}."
    return ""


def status_of(contact: Contact, days: int | None) -> str:
    if contact.withdrawn:
        return "Logged in error"
    if not contact.is_complaint:
        return ""
    if not contact.is_open:
        return "Closed"
    return "Overdue" if lateness(contact, days, timezone.localdate()) else "Open"


def overdue(project: Project) -> list[tuple[Contact, str]]:
    """The oldest first, each with why."""
    days = deadline_days(project)
    found = []
    for contact in project.register.filter(kind=ContactKind.COMPLAINT, closure="").reverse():
        why = lateness(contact, days, timezone.localdate())
        if why:
            found.append((contact, why))
    return found
