"""A revision's frozen report, with what can only be known when it is printed: its fingerprint, decisions and link."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils import timezone

from calculator.assessment import formatting
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.projects.models import Event, Revision
from calculator.worksheet.models import Picture

_ALTERED = "This record no longer matches its fingerprint. It has been altered in the database. Do not rely on it."


def schedule_report(content: dict[str, Any], revision: Revision | None = None, link: str = "") -> Report:
    """With no revision, it is a draft and says so."""
    title = f"Schedule {content['schedule']}: {content['details'].get('title') or 'Untitled'}"
    facts = [("Project", content["project"]), ("Status", "Draft: not yet submitted")]
    footer, history = f"Schedule {content['schedule']} · DRAFT", []
    if revision:
        schedule, decision = revision.schedule, revision.decision
        facts[1:] = [
            ("Revision", f"{revision.number}, submitted by {content['submitted_by']}"),
            ("Status", f"{revision.status}, as at {formatting.day(timezone.localdate())}"),
            ("Comment or conditions", f"{decision.comment}\n– {decision.who}" if decision and decision.comment else ""),
            ("Check it at", link),
            ("Fingerprint (SHA-256)", revision.fingerprint),
        ]
        footer = f"Schedule {content['schedule']} · revision {revision.number} · {revision.fingerprint[:12]}"
        history = _history(schedule.events.filter(revision_number=revision.number).reverse())
    blocks = [
        model.heading(title, 1),
        *([model.callout(_ALTERED, "over")] if revision and not revision.intact else []),
        content["verdict"],
        model.facts(facts),
        *content["report"],
        *history,
        *content["assumptions"],
        *content["working"],
    ]
    return Report(title, f"{footer} · {content['software']}", blocks, _images(blocks))


def letters_report(content: dict[str, Any]) -> Report:
    footer = f"{content['project']} · Schedule {content['schedule']}, revision {content['revision']}"
    return Report(f"Letters for Schedule {content['schedule']}", footer, content["letters"], letters=True)


def _history(events: Iterable[Event]) -> list[Block]:
    rows = [(formatting.day(timezone.localdate(each.at)), f"{each}.", each.comment) for each in events]
    return [
        model.heading("Decisions and comments on this revision"),
        model.table({"Date": 1.9, "Step": 5, "Comment or conditions": 5}, rows),
    ]


def _images(blocks: Sequence[Block]) -> dict[str, bytes]:
    pictures = Picture.objects.filter(key__in=[block["key"] for block in blocks if block.get("key")])
    return {each.key: bytes(each.content) for each in pictures}
