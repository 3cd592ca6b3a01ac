"""Saving a change to the project, and describing it for the history and the council."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse

from calculator.exchange.inputs.diff import Change, Described, changes
from calculator.projects import mail
from calculator.projects.models import Event, Member, Project, Role
from calculator.projects.project_terms import Terms


def save_terms(request: HttpRequest, member: Member, terms: Terms, **words: str) -> None:
    """Store the terms and any of the project's texts, record the change, and tell the council if it must agree."""
    project = member.project
    old_terms = project.terms
    old_description = _described(project)

    for name, text in words.items():
        setattr(project, name, text)
    project.terms_data = terms.model_dump(mode="json")
    project.save()

    changed = changes(old_description, _described(project))
    if changed:
        event = member.record("changed the project", as_lines(changed))
        if project.not_agreed and terms.relaxes(old_terms):
            tell_of_terms(request, Role.COUNCIL, event)
    messages.success(request, "Saved.")


def unagreed_changes(project: Project) -> list[Change]:
    """How the terms differ from those that the council agreed, if they allow more."""
    if not project.not_agreed:
        return []
    # Neighbours bear on the limits only through their background levels.
    neighbours = bool(project.terms.limits.by_background)
    return changes(project.agreed.described(neighbours=neighbours), project.terms.described(neighbours=neighbours))


def as_lines(changed: list[Change]) -> str:
    return "\n".join(str(change) for change in changed)


def tell_of_terms(request: HttpRequest, role: Role, event: Event) -> None:
    """Mail every member in this role, once the change is committed."""
    members = event.project.members.filter(role=role).select_related("user")
    path = reverse("terms", args=[event.project_id])
    transaction.on_commit(lambda: mail.tell(request, members, event, path))


def _described(project: Project) -> Described:
    words = {
        "Name": project.name,
        "Designation conditions": project.conditions,
        "Whom neighbours can ring": project.phone,
        "Contacts": project.contacts,
    }
    return {"Project": words, **project.terms.described()}
