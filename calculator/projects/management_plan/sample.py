"""The sample project's management plan, with nothing missing. Nothing in it is real."""

from datetime import timedelta

from django.utils import timezone

from calculator.projects.complaint_models import ComplaintDeadline
from calculator.projects.management_plan.content import wording
from calculator.projects.management_plan.content.terms import split_conditions
from calculator.projects.management_plan.typical import add_typical
from calculator.projects.models import Member
from calculator.projects.plan_models import ManagementPlan
from calculator.worksheet.draft.model import ACTIVITIES, Draft, key_of, vibration_of

_STAGES = {
    "Tree removal": "Site clearance",
    "Earthworks": "Widening",
    "Sheet piling": "Retaining wall",
    "Mill and pave": "Surfacing",
}
_ROLLER = {"model": "vibratory_compaction", "phase": "start_up"}
_VIBRATION = {
    "Earthworks": {**_ROLLER, "drums": "1", "amplitude_mm": "1.7", "drum_width_m": "2.1"},
    "Sheet piling": {"model": "vibratory_piling"},
    "Mill and pave": {**_ROLLER, "drums": "2", "amplitude_mm": "0.5", "drum_width_m": "1.7"},
}
_SECTIONS_THAT_MEET_THE_CONDITIONS = ("schedules", "engagement", "complaints")


def add_sample_plan(manager: Member) -> None:
    project = manager.project
    for title, stage in _STAGES.items():
        draft = Draft(dict(project.schedules.get(title=title).sheet.draft))
        if title in _VIBRATION:
            _add_vibration(draft, _VIBRATION[title])
        add_typical(manager, stage, draft)
    kit = project.kits.create(meter="Sample meter", serial="0000", calibrator="Sample calibrator")
    today = timezone.localdate()
    for part in ("meter", "calibrator"):
        kit.certificates.create(part=part, calibrated_on=today - timedelta(60), due_on=today + timedelta(305))
    ComplaintDeadline.objects.create(project=project, days=10)
    words = {key: wording.starting_text(key, in_full=True, has_night_work=True) for key in wording.TITLES}
    del words["blasting"]
    conditions_met = dict(zip(split_conditions(project.conditions), _SECTIONS_THAT_MEET_THE_CONDITIONS, strict=True))
    ManagementPlan.objects.create(project=project, words=words, conditions_met=conditions_met)


def _add_vibration(draft: Draft, inputs: dict[str, str]) -> None:
    [activity_id] = draft.ids(ACTIVITIES)
    source_id = draft.new_id("v")
    draft.set_ids(vibration_of(activity_id), [source_id])
    for name, text in inputs.items():
        draft[key_of(source_id, name)] = text
