"""The council's answers to relaxed terms. The caller holds the project's lock."""

from collections.abc import Sequence

from calculator.projects.address_models import Address
from calculator.projects.agreement import Term
from calculator.projects.models import Event, Member, Project
from calculator.projects.project_terms import Terms, limit_facts
from calculator.projects.terms.editing import as_lines


def agree_terms(member: Member, chosen: Sequence[Term]) -> Event:
    project = member.project
    agreement = project.agreement
    changed = []
    for term in chosen:
        changed += agreement.changes(term)
        project.declined_data.pop(term.key, None)
    agreed = agreement.with_terms(chosen)
    project.agreed_data = agreed.model_copy(update={"receivers": ()}).model_dump(mode="json")
    _store_agreed_addresses(project, agreed)
    project.save()
    if project.agreement.waiting or project.agreement.declined:
        return member.record("agreed some of the project’s terms", as_lines(changed))
    return member.record("agreed the project’s terms", as_lines(changed))


def _store_agreed_addresses(project: Project, agreed: Terms) -> None:
    agreed_receivers = agreed.by_address_id()
    changed = []
    for address in project.addresses.filter(retired=False, classed=True):
        agreed_facts = limit_facts(agreed_receivers[str(address.id)].model_dump(mode="json"))
        if agreed_facts != address.agreed_facts:
            address.agreed_facts = agreed_facts
            address.derive()
            changed.append(address)
    Address.objects.bulk_update(changed, ["agreed_facts", "classed"], batch_size=200)
    project.addresses_changed()


def decline_term(member: Member, term: Term, reason: str) -> Event:
    project = member.project
    changed = project.agreement.changes(term)
    project.declined_data[term.key] = {"value": term.value_text, "who": str(member), "reason": reason}
    project.save()
    return member.record("declined a relaxed term", f"{as_lines(changed)}\nReason: {reason}")
