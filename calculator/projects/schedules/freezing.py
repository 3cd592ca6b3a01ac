"""Everything that a revision holds. Its report is frozen with it, so a later release prints the same words."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils import timezone

from calculator import __version__
from calculator.assessment import Document, Result, formatting
from calculator.assessment.results.week import hours_name
from calculator.exchange.exporting.document_json import document_data
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import calculation, model
from calculator.exchange.report.doubts import other_doubt_blocks
from calculator.exchange.report.model import Block
from calculator.exchange.report.site_plan import plan_blocks
from calculator.projects.addresses.credit import LINZ_CREDIT, address_credits
from calculator.projects.models import Member, Project, Schedule
from calculator.projects.plan_models import PlanState
from calculator.projects.schedules import details
from calculator.projects.schedules.assumed import assumption_blocks
from calculator.projects.schedules.letters import letter_parts
from calculator.projects.schedules.project_overrides import NOT_AGREED
from calculator.projects.schedules.standing import Standing, remarks
from calculator.projects.screening import questions

FORMAT = 2
_MOST_NEAREST = 12
_MOST_LEFT_OUT = 200
_NONE_STATED = "None is stated."


def frozen_text(schedule: Schedule, member: Member, standing: Standing) -> str:
    """The JSON text of the Schedule's next revision."""
    project = schedule.project
    result = standing.result
    proposed = project.agreement.proposed.for_neighbours_of(result.document)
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
        "terms": project.in_force.for_neighbours_of(result.document).model_dump(mode="json"),
        "proposed_terms": proposed.model_dump(mode="json") if project.not_agreed else None,
        "terms_agreed": not project.not_agreed,
        "coverage": standing.coverage._asdict(),
        "document": document_data(result.document),
        "result": result_data(result),
        "verdict": standing.headline,
        "beside_verdict": remarks(result),
        "report": list(_report(schedule, standing)),
        "programme": {"warning": standing.adding.warning, "blocks": standing.adding.blocks},
        "assumptions": assumption_blocks(result, project.in_force),
        "working": list(_working(project, result)),
        **letter_parts(project.name, schedule.details, standing),
    }
    return json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)


def _report(schedule: Schedule, standing: Standing) -> Iterator[Block]:
    result = standing.result
    yield from _work(schedule.details, result.document)
    yield model.heading("Nearest neighbours")
    rows = list(_neighbour_rows(result))
    yield model.table({"Neighbour": 4, "Kind of building": 4, "Nearest work": 2}, rows[:_MOST_NEAREST])
    if len(rows) > _MOST_NEAREST:
        yield model.paragraph(f"These are the nearest {_MOST_NEAREST} of {len(rows):,}.", small=True)
    if standing.absent:
        names = formatting.listed(standing.absent, _MOST_LEFT_OUT)
        yield model.paragraph(f"Neighbours of the project that were not assessed: {names}.")
    yield from _location_plan(schedule, result)
    yield from calculation.predictions(result)
    yield from _mitigation(schedule.details)
    for key in ("communication", "monitoring"):
        yield model.heading(details.DETAILS[key].label)
        yield model.paragraph(schedule.details.get(key) or _NONE_STATED)
    yield from _conditions(schedule)


def _working(project: Project, result: Result) -> Iterator[Block]:
    yield from other_doubt_blocks(result)
    yield from calculation.working(result)
    yield from calculation.provenance(result)
    if LINZ_CREDIT in address_credits(project):
        yield model.paragraph(LINZ_CREDIT, small=True)


def _fact(given: Mapping[str, Any], key: str) -> tuple[str, str]:
    return details.DETAILS[key].label, given.get(key, "")


def _work(given: Mapping[str, Any], document: Document) -> Iterator[Block]:
    times = []
    for activity_index, activity in enumerate(document.activities):
        if not activity.hours:
            continue
        if len(document.activities) > 1:
            times.append(f"{document.activity_name(activity_index)}: {hours_name(activity.hours)}")
        else:
            times.append(hours_name(activity.hours))
    yield model.heading("The work")
    yield model.facts(
        [
            _fact(given, "activity"),
            _fact(given, "location"),
            ("Dates and times", "\n".join(times)),
            _fact(given, "why_night"),
        ]
    )


def _neighbour_rows(result: Result) -> Iterator[tuple[str, str, str]]:
    """Each neighbour's name, use and distance from the work, nearest first."""
    document = result.document
    by_distance = []
    for receiver_index in range(len(document.receivers)):
        by_distance.append((_nearest_work_m(result, receiver_index), receiver_index))
    for distance_m, receiver_index in sorted(by_distance):
        use = noise_specs.uses(result.method)[document.receivers[receiver_index].use]
        distance = formatting.length(distance_m, result.method.length_unit) if distance_m else "–"
        yield document.receiver_name(receiver_index), use, distance


def _nearest_work_m(result: Result, receiver_index: int) -> float:
    """0 if it is not known."""
    distances_m = []
    for activity_index in range(len(result.document.activities)):
        outcome = result.outcome(activity_index, receiver_index)
        for item_result in outcome.items:
            if item_result.item.included:
                distances_m.append(item_result.distance_m or 0)
        for prediction in outcome.vibration:
            distances_m.append(prediction.distance_m)
    return min(distances_m, default=0)


def _location_plan(schedule: Schedule, result: Result) -> Iterator[Block]:
    blocks = list(plan_blocks(result))
    if schedule.picture_id:
        blocks.append(model.image(schedule.picture_id, f"Location plan: {schedule.details.get('location', '')}"))
    if blocks:
        yield model.heading("Location plan")
        yield from blocks
    else:
        yield model.paragraph("No location plan was given.", small=True)


def _mitigation(given: Mapping[str, Any]) -> Iterator[Block]:
    yield model.heading("Mitigation")
    ticked = details.ticked(given)
    if ticked:
        yield model.bullets(ticked)
    if given.get("mitigation"):
        yield model.paragraph(given["mitigation"])
    elif not ticked:
        yield model.paragraph("None is stated, beyond the commitments.")


def _plan_in_force(project: Project) -> str:
    version = project.plan_versions.filter(state=PlanState.CERTIFIED).first()
    if version is None:
        return ""
    day = formatting.day(timezone.localdate(version.decided_at))
    cited = f"{version}, certified by the council on {day} (fingerprint {version.fingerprint[:12]})"
    return cited if version.intact else f"{cited}. Its record no longer matches that fingerprint."


def _conditions(schedule: Schedule) -> Iterator[Block]:
    project = schedule.project
    margin_db = project.in_force.margin_db
    margin = f"{formatting.plain(margin_db)} dB or more" if margin_db else "any amount"
    yield model.heading("The project’s conditions and contacts")
    yield model.facts(
        [
            ("Management plan", _plan_in_force(project)),
            ("Designation conditions", project.conditions),
            ("Goes to the council", f"When over the limits by {margin}"),
            (NOT_AGREED.capitalize(), formatting.listed([term.name for term in project.agreement.waiting], 30)),
            ("Declined by the council", "\n".join(answer.term.name for answer in project.agreement.declined)),
            ("Tier 2 screening", questions.outcome(project.screening)),
            _fact(schedule.details, "phone"),
            ("Contacts", project.contacts),
        ]
    )
