"""How issued versions are described and printed."""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from calculator.assessment import formatting
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.projects.management_plan.issuing import WorkingCopy, images_of
from calculator.projects.management_plan.printing import plan_report
from calculator.projects.plan_models import PlanState, PlanVersion

ALTERED = "This version no longer matches its fingerprint. It has been altered in the database, so it is not shown."
_SHOWN_ROWS = 10
_LONG_ROWS = 20


def _day(moment: datetime | None) -> str:
    return formatting.day(timezone.localdate(moment))


def status_of(version: PlanVersion, versions: Sequence[PlanVersion]) -> str:
    """`versions` are all the project's, the latest first."""
    status = f"{version}: {version.get_state_display().lower()}"
    later = [other for other in versions if other.number > version.number]
    if version.state == PlanState.CERTIFIED:
        certified = [other for other in later if other.state == PlanState.CERTIFIED]
        return f"{status}, since replaced by version {certified[0].number}" if certified else status
    if later:
        return f"{version}: not certified, and replaced by version {later[-1].number}"
    return status


def history_rows(versions: Sequence[PlanVersion]) -> list[list[str]]:
    """Oldest first: version, date, issued by, peer review and the council's decision."""
    rows = []
    for version in reversed(versions):
        review = "Not known: the record has been altered"
        if version.intact:
            frozen = version.content["peer_review"]
            review = f"{frozen['reviewer']}, {frozen['day']}" if frozen["reviewer"] else "None recorded"
        decision = "None"
        if version.state != PlanState.ISSUED:
            decision = f"{version.get_state_display()}: {version.decided_by}, {_day(version.decided_at)}."
            decision = f"{decision} {version.comment}".strip()
        rows.append([str(version.number), _day(version.issued_at), version.issued_by, review, decision])
    return rows


def version_report(version: PlanVersion) -> Report:
    images = images_of(version)
    if images is None:
        title = f"Management plan, version {version.number}"
        return Report(title, title, [model.heading(title, 1), model.callout(ALTERED, "over")])
    versions = list(version.project.plan_versions.all())
    content = version.content
    return plan_report(
        content["project"],
        content["form"],
        status_of(version, versions),
        history_rows([other for other in versions if other.number <= version.number]),
        [*content["blocks"], *content["review_blocks"]],
        images,
        version.fingerprint,
    )


def draft_report(working: WorkingCopy) -> Report:
    project = working.project
    history = history_rows(list(project.plan_versions.all()))
    return plan_report(project.name, working.plan.form, "Draft", history, working.content["blocks"], working.images)


def folded(blocks: Sequence[Block]) -> list[Block]:
    """For a page, on which a long table shows its top and folds the rest away."""
    shown = []
    for block in blocks:
        if block["kind"] == "table" and len(block["rows"]) > _LONG_ROWS:
            shown.append({**block, "rows": block["rows"][:_SHOWN_ROWS], "more_rows": block["rows"][_SHOWN_ROWS:]})
        else:
            shown.append(block)
    return shown
