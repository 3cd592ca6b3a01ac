"""Everything that a revision holds. Its report is frozen with it, so a later release prints the same words."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from calculator import __version__
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.assumptions import assumptions
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.week import hours_name
from calculator.exchange.exporting.document_json import document_data
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import calculation, model
from calculator.exchange.report.model import Block
from calculator.exchange.report.site_plan import plan_blocks
from calculator.projects import details, screening
from calculator.projects.hosting import NOT_AGREED
from calculator.projects.letters import letters
from calculator.projects.models import Member, Project, Schedule

FORMAT = 1


def frozen_text(schedule: Schedule, member: Member, result: Result) -> str:
    project = schedule.project
    content: dict[str, Any] = {
        "format": FORMAT,
        "software": f"WorksNoise {__version__}",
        "project": project.name,
        "schedule": schedule.number,
        "revision": schedule.revision_count + 1,
        "submitted_by": str(member),
        "submitted_at": timezone.now().isoformat(timespec="seconds"),
        "details": {key: schedule.details[key] for key in details.DETAILS if key in schedule.details},
        "picture": schedule.picture_id,
        "terms": project.terms_data,
        "terms_agreed": not project.not_agreed,
        "document": document_data(result.document),
        "result": result_data(result),
        "verdict": verdict(project, result),
        "report": list(_report(schedule, result)),
        "assumptions": list(calculation.assumed(assumptions(result))),
        "working": [*calculation.working(result), *calculation.provenance(result)],
        "letters": letters(project.name, schedule.details, result, project.affected(result)),
    }
    return json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)


def verdict(project: Project, result: Result) -> Block:
    """A pass that rests on limits not yet agreed must not look like a pass."""
    own = calculation.verdict(result)
    agreed = project.as_agreed(result)
    if agreed.verdict == result.verdict or not agreed.exceeds:
        return own
    relaxed = f"By the project’s relaxed limits, {NOT_AGREED} on {formatting.day(timezone.localdate())}"
    return model.callout(f"{calculation.verdict_words(agreed)} {relaxed}: {_continued(result.verdict)}.", "over")


def _continued(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def _report(schedule: Schedule, result: Result) -> Iterator[Block]:
    project, document, said = schedule.project, result.document, schedule.details
    label = {key: detail.label for key, detail in details.DETAILS.items()}
    times = (
        f"{document.activity_name(a)}: " * (len(document.activities) > 1) + hours_name(each.hours)
        for a, each in enumerate(document.activities)
        if each.hours
    )
    yield model.heading("The work")
    yield model.facts(
        [
            (label["activity"], said.get("activity", "")),
            (label["location"], said.get("location", "")),
            ("Dates and times", "\n".join(times)),
            (label["why_night"], said.get("why_night", "")),
        ]
    )
    yield model.heading("Nearest neighbours")
    yield model.table({"Neighbour": 4, "Kind of building": 4, "Nearest work": 2}, _neighbours(result))
    yield from _location_plan(schedule, result)
    yield from calculation.predictions(result)
    yield model.heading("Mitigation")
    if ticked := details.ticked(said):
        yield model.bullets(ticked)
    if said.get("mitigation") or not ticked:
        yield model.paragraph(said.get("mitigation") or "None is stated.")
    for key in ("communication", "monitoring"):
        yield model.heading(label[key])
        yield model.paragraph(said.get(key) or "None is stated.")
    yield model.heading("The project’s conditions and contacts")
    by = f"{formatting.plain(margin_db)} dB or more" if (margin_db := project.terms.margin_db) else "any amount"
    yield model.facts(
        [
            ("Designation conditions", project.conditions),
            ("Goes to the council", f"When over the limits by {by}"),
            ("The limits and margin", NOT_AGREED.capitalize() * project.not_agreed),
            ("Tier 2 screening", screening.outcome(project.screening)),
            (label["phone"], said.get("phone", "")),
            ("Contacts", project.contacts),
        ]
    )


def _location_plan(schedule: Schedule, result: Result) -> Iterator[Block]:
    blocks = list(plan_blocks(result))
    if schedule.picture_id:
        blocks.append(model.image(schedule.picture_id, f"Location plan: {schedule.details.get('location', '')}"))
    yield model.heading("Location plan") if blocks else model.paragraph("No location plan was given.", small=True)
    yield from blocks


def _distances_m(outcome: Outcome) -> Iterator[float]:
    yield from (each.distance_m or 0 for each in outcome.items if each.item.included)
    yield from (each.distance_m for each in outcome.vibration)


def _neighbours(result: Result) -> Iterator[tuple[str, str, str]]:
    document, count = result.document, len(result.document.receivers)
    nearest_m = [
        min(
            (metres for outcome in result.results[r::count] for metres in _distances_m(outcome)),
            default=0,
        )
        for r in range(count)
    ]
    for r in sorted(range(count), key=nearest_m.__getitem__):
        yield (
            document.receiver_name(r),
            noise_specs.uses(result.method)[document.receivers[r].use],
            formatting.length(nearest_m[r], result.method.length_unit) if nearest_m[r] else "–",
        )
