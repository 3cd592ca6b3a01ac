"""Freezing the working copy as a numbered version, and the council's answer to it."""

import copy
import hashlib
import json
from functools import cached_property
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone

from calculator import __version__
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.access import locked_project, require
from calculator.projects.management_plan.content.building import build_outline
from calculator.projects.management_plan.outline import Gap, Section
from calculator.projects.management_plan.printing import plan_blocks
from calculator.projects.models import Event, Member, Project, Role
from calculator.projects.plan_models import ManagementPlan, PlanState, PlanVersion
from calculator.projects.schedules.workflow import RefusedError
from calculator.projects.screening.questions import needs_tier_3
from calculator.worksheet.models import Picture

FORMAT = 1
LOGO = "logo"
CONDITIONS_TITLE = "Where each designation condition is met"


class PeerReview(NamedTuple):
    reviewer: str = ""
    day: str = ""
    findings: str = ""


class AlreadyIssuedError(RefusedError):
    """The latest version holds exactly this, as after a double press."""


def _as_text(content: object) -> str:
    return json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)


def plan_of(project: Project) -> ManagementPlan:
    """Unsaved, until the manager first changes it."""
    return ManagementPlan.objects.filter(project=project).first() or ManagementPlan(project=project)


class WorkingCopy:
    """The plan as it would be issued now."""

    def __init__(self, project: Project, plan: ManagementPlan | None = None) -> None:
        self.project = project
        self.plan = plan or plan_of(project)
        self.outline = build_outline(project, self.plan)

    @property
    def unaccepted(self) -> list[Section]:
        return [section for section in self.outline.sections if section.own_text is None]

    @property
    def gaps(self) -> list[Gap]:
        found = []
        for section in self.outline.sections:
            for gap in section.gaps:
                if gap not in found:
                    found.append(gap)
        return found

    @property
    def high_risk(self) -> bool:
        return bool(self.project.screening) and needs_tier_3(self.project.screening)

    @cached_property
    def images(self) -> dict[str, bytes]:
        images = dict(self.outline.images)
        if self.plan.logo:
            images[LOGO] = bytes(self.plan.logo.content)
        return images

    @cached_property
    def content(self) -> dict[str, Any]:
        """As a version would hold it, so that the two can be compared."""
        sections = []
        for section in self.outline.sections:
            sections.append(
                {
                    "key": section.key,
                    "title": section.title,
                    "text": section.text,
                    "blocks": list(section.blocks),
                    "gaps": [gap.text for gap in section.gaps],
                }
            )
        content = {
            "project": self.project.name,
            "form": self.plan.form,
            "high_risk": self.high_risk,
            "sections": sections,
            "conditions": list(self.outline.conditions),
            "images": {name: hashlib.sha256(image).hexdigest() for name, image in self.images.items()},
            "blocks": plan_blocks(self.outline),
        }
        return dict(json.loads(_as_text(content)))

    @cached_property
    def code(self) -> str:
        """Changes with anything that would be issued, so that a manager issues only what they saw."""
        return hashlib.sha256(_as_text(self.content).encode()).hexdigest()


def in_force(project: Project) -> PlanVersion | None:
    return project.plan_versions.filter(state=PlanState.CERTIFIED).first()


def sections_behind(project: Project, working: WorkingCopy | None = None) -> list[str]:
    """The titles of the sections, in the version in force, whose facts or figures the project has since changed."""
    version = in_force(project)
    if version is None or not version.intact:
        return []
    frozen = version.content
    if working is None or working.plan.form != frozen["form"]:
        # Choosing the other form is the manager's edit, and no change in the project.
        plan = copy.copy(plan_of(project))
        plan.form = frozen["form"]
        working = WorkingCopy(project, plan)

    old_sections = {section["key"]: section for section in frozen["sections"]}
    behind = []
    for section in working.content["sections"]:
        old = old_sections.pop(section["key"], None)
        if old is None or old["blocks"] != section["blocks"]:
            behind.append(section["title"])
    behind += [section["title"] for section in old_sections.values()]
    if [text for text, _ in frozen["conditions"]] != [text for text, _ in working.content["conditions"]]:
        behind.append(CONDITIONS_TITLE)
    return behind


def images_of(version: PlanVersion) -> dict[str, bytes] | None:
    """Its pictures by name, or None if the version or any of them is not as it was issued."""
    if not version.intact:
        return None
    stored = {picture.key: bytes(picture.content) for picture in version.pictures.all()}
    images = {}
    for name, key in version.content["images"].items():
        if hashlib.sha256(stored.get(key, b"")).hexdigest() != key:
            return None
        images[name] = stored[key]
    return images


def _review_blocks(review: PeerReview, *, high_risk: bool) -> list[Block]:
    blocks = [model.heading("Peer review")]
    if review.reviewer:
        pairs = [("Reviewed by", review.reviewer), ("Date", review.day), ("Findings", review.findings)]
        blocks.append(model.facts(pairs))
    elif high_risk:
        words = "No peer review is recorded for this version. The Tier 2 screening points to one."
        blocks.append(model.callout(words, "check"))
    else:
        blocks.append(model.paragraph("No peer review is recorded for this version."))
    return blocks


def issue(member: Member, seen: str, review: PeerReview, note: str = "") -> tuple[PlanVersion, Event]:
    """`seen` is the working copy's code when the manager looked at it."""
    require(member, (Role.MANAGER,))
    # Building takes seconds, and needs no lock: its code shows that it is the plan that the manager read.
    working = WorkingCopy(Project.objects.get(pk=member.project_id))
    if working.code != seen:
        raise RefusedError(
            "The plan changed after you opened this page, so it was not issued. Read it again, then issue it."
        )
    return _freeze(member, working, review, note)


@transaction.atomic
def _freeze(member: Member, working: WorkingCopy, review: PeerReview, note: str) -> tuple[PlanVersion, Event]:
    project = locked_project(member)
    latest = project.plan_versions.first()
    chosen = {"code": working.code, "peer_review": review._asdict(), "note": note}
    if latest and images_of(latest) is not None and all(latest.content[key] == chosen[key] for key in chosen):
        raise AlreadyIssuedError(f"This is already issued, as version {latest.number}.")
    if working.unaccepted:
        titles = "; ".join(section.title for section in working.unaccepted)
        raise RefusedError(f"Accept or rewrite the starting text first, in: {titles}.")

    number = latest.number + 1 if latest else 1
    now = timezone.now()
    content = {
        **working.content,
        **chosen,
        "format": FORMAT,
        "software": f"WorksNoise {__version__}",
        "version": number,
        "issued_by": str(member),
        "issued_at": now.isoformat(timespec="seconds"),
        "review_blocks": _review_blocks(review, high_risk=working.high_risk),
    }
    version = project.plan_versions.create(number=number, text=_as_text(content), issued_by=str(member), issued_at=now)
    for name, image in working.images.items():
        values = {"content": image, "media_type": model.media_type_of(image)}
        picture, _ = Picture.objects.get_or_create(values, key=content["images"][name])
        version.pictures.add(picture)
    return version, member.record(f"issued version {number} of the management plan", note)


@transaction.atomic
def decide(member: Member, version: PlanVersion, state: PlanState, comment: str) -> Event:
    require(member, (Role.COUNCIL,))
    project = locked_project(member)
    if project.plan_versions.filter(number__gt=version.number).exists():
        raise RefusedError("A later version has been issued, so your decision on this one was not recorded.")
    if state == PlanState.CHANGES_ASKED and not comment:
        raise RefusedError("Say what must change.")
    if state == PlanState.CERTIFIED and images_of(version) is None:
        raise RefusedError("This version has been altered, so it cannot be certified.")
    waiting = project.plan_versions.filter(pk=version.pk, state=PlanState.ISSUED)
    if not waiting.update(state=state, comment=comment, decided_by=str(member), decided_at=timezone.now()):
        raise RefusedError("This version already has a decision, so yours was not recorded.")
    verb = "certified" if state == PlanState.CERTIFIED else "asked for changes to"
    return member.record(f"{verb} version {version.number} of the management plan", comment)
