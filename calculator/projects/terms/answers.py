"""The council's answers to relaxed terms. The caller holds the project's lock."""

from collections.abc import Sequence

from calculator.projects.agreement import Term
from calculator.projects.models import Event, Member
from calculator.projects.terms.editing import as_lines


def agree_terms(member: Member, chosen: Sequence[Term]) -> Event:
    project = member.project
    agreement = project.agreement
    changed = []
    for term in chosen:
        changed += agreement.changes(term)
        project.declined_data.pop(term.key, None)
    project.agreed_data = agreement.with_terms(chosen).model_dump(mode="json")
    project.save()
    if project.agreement.waiting or project.agreement.declined:
        return member.record("agreed some of the project’s terms", as_lines(changed))
    return member.record("agreed the project’s terms", as_lines(changed))


def decline_term(member: Member, term: Term, reason: str) -> Event:
    project = member.project
    changed = project.agreement.changes(term)
    project.declined_data[term.key] = {"value": term.value_text, "who": str(member), "reason": reason}
    project.save()
    return member.record("declined a relaxed term", f"{as_lines(changed)}\nReason: {reason}")
