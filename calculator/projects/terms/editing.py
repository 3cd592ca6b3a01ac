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
    waited = waiting_values(project)
    old_description = _described(project)
    # No standard gives a respite rule, so the one in force is what the next is held to.
    project.agreed_data = {**project.agreed_data, "respite": project.in_force.respite.model_dump(mode="json")}

    for name, text in words.items():
        setattr(project, name, text)
    project.terms_data = terms.model_dump(mode="json")
    changed = changes(old_description, _described(project))
    announce(request, member, waited, "changed the project" if changed else "", as_lines(changed))
    messages.success(request, "Saved.")


def waiting_values(project: Project) -> set[tuple[str, str]]:
    return {(term.key, term.value_text) for term in project.agreement.waiting}


def announce(request: HttpRequest, member: Member, waited: set[tuple[str, str]], what: str, comment: str) -> None:
    """Save the changed project, record `what` was done if anything, and tell the council if more waits for it."""
    project = member.project
    # A refusal is of one value. Once the manager changes that, asking for it again is a new request.
    still_declined = {declined.term.key for declined in project.agreement.declined}
    for key in project.declined_data.keys() - still_declined:
        del project.declined_data[key]
    project.save()
    if what:
        event = member.record(what, comment)
        if waiting_values(project) - waited:
            tell_of_terms(request, Role.COUNCIL, event)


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
