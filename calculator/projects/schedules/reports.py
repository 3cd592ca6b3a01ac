"""A revision's frozen report, with what can only be known when it is printed: its fingerprint, decisions and link."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils import timezone

from calculator.assessment import formatting, parse_document
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.projects.addresses.coverage import Coverage
from calculator.projects.models import Revision
from calculator.projects.project_terms import Terms
from calculator.projects.schedules.letters import printed_letters
from calculator.worksheet.models import Picture

_ALTERED = "This record no longer matches its fingerprint. It has been altered in the database. Do not rely on it."


def schedule_report(content: dict[str, Any], revision: Revision | None = None, link: str = "") -> Report:
    """The report of a Schedule's frozen content. With no revision, it is a draft and says so."""
    name = f"Schedule {content['schedule']}"
    title = f"{name}: {content['details'].get('title') or 'Untitled'}"
    facts = [("Project", content["project"])]
    if revision:
        facts += _revision_facts(revision, content["submitted_by"], link)
        footer = f"{name} · revision {revision.number} · {revision.fingerprint[:12]}"
    else:
        facts.append(("Status", "Draft: not yet submitted"))
        footer = f"{name} · DRAFT"

    blocks = [model.heading(title, 1)]
    if revision and not revision.intact:
        blocks.append(model.callout(_ALTERED, "over"))
    blocks.append(content["verdict"])
    blocks.append(model.facts(facts))
    blocks += beside_verdict(content)
    blocks += content["report"]
    if "programme" in content:
        blocks.append(model.heading("What else was on when this was submitted" if revision else "What else is on"))
        blocks += content["programme"]["blocks"]
    if revision:
        blocks += _history(revision)
    blocks += content["assumptions"]
    blocks += content["working"]
    return Report(title, f"{footer}{_assessed(content)} · {content['software']}", blocks, _images(blocks))


def beside_verdict(content: dict[str, Any]) -> list[Block]:
    """What a reader needs with the verdict. Format 1 froze none, and its verdict is silent on who was left out."""
    if content["format"] > 1:
        return list(content["beside_verdict"])
    coverage = _coverage(content)
    return [model.callout(coverage.in_words, "check")] if coverage.absent else []


def _coverage(content: dict[str, Any]) -> Coverage:
    if "coverage" in content:
        return Coverage(**content["coverage"])
    terms = Terms.model_validate(content["terms"])
    return Coverage(len(terms.receivers), terms.absent_from(parse_document(content["document"])))


def _assessed(content: dict[str, Any]) -> str:
    """For a footer: how many of the project's neighbours were assessed, unless all were."""
    coverage = _coverage(content)
    return f" · neighbours: {coverage.tally}" if coverage.absent else ""


def letters_report(revision: Revision) -> Report:
    content = revision.content
    footer = (
        f"{content['project']} · Schedule {content['schedule']}, revision {content['revision']}{_assessed(content)}"
    )
    return Report(f"Letters for Schedule {content['schedule']}", footer, printed_letters(revision), letters=True)


def picture_keys(blocks: Iterable[Block]) -> list[str]:
    return [block["key"] for block in blocks if block.get("key")]


def _revision_facts(revision: Revision, submitted_by: str, link: str) -> list[tuple[str, str]]:
    decision = revision.decision
    conditions = ""
    if decision and decision.comment:
        conditions = f"{decision.comment}\n– {decision.who}"
    return [
        ("Revision", f"{revision.number}, submitted by {submitted_by}"),
        ("Status", f"{revision.status}, as at {formatting.day(timezone.localdate())}"),
        ("Comment or conditions", conditions),
        ("Check it at", link),
        ("Fingerprint (SHA-256)", revision.fingerprint),
    ]


def _history(revision: Revision) -> list[Block]:
    rows = []
    for event in revision.schedule.events.filter(revision_number=revision.number).reverse():
        rows.append((formatting.day(timezone.localdate(event.at)), f"{event}.", event.comment))
    return [
        model.heading("Decisions and comments on this revision"),
        model.table({"Date": 1.9, "Step": 5, "Comment or conditions": 5}, rows),
    ]


def _images(blocks: Sequence[Block]) -> dict[str, bytes]:
    images = {}
    for picture in Picture.objects.filter(key__in=picture_keys(blocks)):
        images[picture.key] = bytes(picture.content)
    return images
