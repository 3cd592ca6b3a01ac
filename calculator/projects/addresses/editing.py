"""Changing a project's addresses. The caller holds the project's lock."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.http import HttpRequest

from calculator.assessment.document.model import Receiver
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.diff import Described, changes, in_words
from calculator.projects.address_models import Address
from calculator.projects.models import Member, Project
from calculator.projects.project_terms import STATED_FACTS, Terms
from calculator.projects.terms.editing import announce, as_lines, waiting_values

# Farther than a better survey would move a building.
ANOTHER_BUILDING_M = 50


def set_facts(address: Address, facts: dict[str, Any]) -> None:
    """What the council agreed of one building does not follow its address to another."""
    if address.agreed_facts:
        before = address.receiver.point
        after = Receiver.model_validate(facts).point
        if before and (after is None or math.dist(before, after) > ANOTHER_BUILDING_M):
            address.agreed_facts = {}
    address.facts = facts


def facts_in_words(terms: Terms, receiver: Receiver) -> dict[str, str]:
    specs = [noise_specs.RECEIVER[path] for path in STATED_FACTS if path in receiver.model_fields_set]
    words = terms.receiver_in_words(receiver)
    words.update(in_words(specs, noise_specs.values_of(receiver, STATED_FACTS)))
    return words


def _described(project: Project, address: Address | None) -> Described:
    """For the history, which the council reads, so without notes."""
    if address is None or address.retired:
        return {}
    receiver = address.receiver
    words = facts_in_words(project.terms, receiver)
    if receiver.point:
        words["Coordinates (m)"] = noise_specs.RECEIVER["place"].show([receiver.point])
    return {f"Neighbour “{address.name}”": words}


def save_address(request: HttpRequest, member: Member, address: Address) -> None:
    project = member.project
    stored = Address.objects.filter(pk=address.pk).first()
    changed = changes(_described(project, stored), _described(project, address))
    if stored and not changed and stored.facts == address.facts:
        address.save()
        return
    with changing_addresses(request, member, "changed the project", as_lines(changed)):
        address.save()


@contextmanager
def changing_addresses(request: HttpRequest, member: Member, what: str, comment: str) -> Iterator[None]:
    """Records the change, and tells the council if it must agree."""
    project = member.project
    waited = waiting_values(project)
    yield
    project.addresses_changed()
    announce(request, member, waited, what, comment)
