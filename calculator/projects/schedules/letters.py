"""A Schedule's letter drop: what a revision freezes of it, and what is added when it is printed."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from calculator.assessment import parse_document
from calculator.assessment.analysis.commitments import promises_to_neighbours
from calculator.assessment.engine import assess_unfinished
from calculator.exchange.report import letters
from calculator.exchange.report.model import Block
from calculator.exchange.tables import letter_drop
from calculator.exchange.tables.cells import Table
from calculator.projects.models import Revision, State
from calculator.projects.schedules.details import ticked
from calculator.projects.schedules.standing import Standing
from equipment_library.catalogue import Catalogue


def letter_parts(project: str, details: Mapping[str, Any], standing: Standing) -> dict[str, Any]:
    found = letter_drop.recipients(standing.result, standing.cautious, standing.adding.clashes_by_receiver)
    promises = [*promises_to_neighbours(standing.result), *ticked(details)]
    if details.get("mitigation"):
        promises.append(details["mitigation"])
    wording = letters.Wording(
        sender=project,
        phone=details.get("phone", ""),
        what=details.get("activity", ""),
        where=details.get("location", ""),
        why=details.get("why_night", ""),
        promises=promises,
    )
    # As lists, because the frozen text sorts a dictionary's keys.
    addresses = [list(row.items()) for row in letter_drop.address_rows(standing.result, found)]
    return {"letters": letters.letters(standing.cautious, found, wording), "letter_addresses": addresses}


def address_table(revision: Revision) -> Table:
    return Table("Letter drop", [dict(cells) for cells in revision.content["letter_addresses"]])


def printed_letters(revision: Revision) -> list[Block]:
    decision = revision.decision
    is_approved = decision is not None and revision.schedule.state in (State.APPROVED, State.ACCEPTED)
    conditions = decision.comment if decision and is_approved else ""
    draft_mark = "" if is_approved else f"Draft: do not deliver. This work is not approved ({revision.status.lower()})."
    # A frozen document holds its own library entries.
    result = assess_unfinished(parse_document(revision.content["document"]), Catalogue(()))
    return letters.printed(revision.content["letters"], result, timezone.localdate(), conditions, draft_mark)
