"""A Schedule copied for the next site: the same plant, times and words, and nothing that was true only of the last."""

from django.db import transaction

from calculator.projects.models import Member, Schedule
from calculator.projects.schedules import workflow
from calculator.projects.schedules.details import DETAILS
from calculator.worksheet.draft.from_document import add_receiver
from calculator.worksheet.draft.model import ACTIVITIES, Draft, is_list, part_of, receiver_of
from calculator.worksheet.editing.editor import editor_for

_KEPT_OF_SHEET = (ACTIVITIES, "doc#version", "doc#next", "doc.method", "doc.options.")
_DATES = ("hours.first_day", "hours.last_day", "hours.reserve_days")
_PLACES = ("place", "zone", "site_length_m", "covers_m", "angle_of_view_deg", "fixed_position")
_GROUND = ("kp", "site_constant", "attenuation_per_m", "soil_class", "scala_blows", "exponent", "readings")
_LEFT_BEHIND = (*_DATES, *_PLACES, *_GROUND, "reason")


@transaction.atomic
def copy_for_next_site(original: Schedule, member: Member) -> Schedule:
    draft = Draft({key: text for key, text in editor_for(original.sheet).draft.values.items() if _carries_over(key)})
    add_receiver(draft, member.project.terms.blank.receivers[0])
    draft["doc.title"] = f"Copy of {original.details.get('title') or original.title}"
    schedule = workflow.start_schedule(member, draft, f"started it as a copy of Schedule {original.number}")
    for key in DETAILS:
        if key not in ("title", "location") and key in original.details:
            schedule.details[key] = original.details[key]
    schedule.save(update_fields=["details"])
    return schedule


def _carries_over(key: str) -> bool:
    part = part_of(key)
    if part == "doc":
        return key.startswith(_KEPT_OF_SHEET)
    if part.startswith(("r", "b")) or receiver_of(key):
        return False
    path = key.partition(".")[2]
    return is_list(key) or not (path in _LEFT_BEHIND or path.partition(".")[0] in _LEFT_BEHIND)
