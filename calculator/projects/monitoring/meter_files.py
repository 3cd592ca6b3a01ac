"""What logs and vibration readings share on their way into the register."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from calculator.projects.access import locked_project
from calculator.projects.log_models import MeterFile
from calculator.projects.models import Member
from calculator.projects.monitoring.kits import kit_on
from calculator.projects.monitoring_models import Attachment, Reading


def new_reading(member: Member, kind: str, start: datetime, values: dict[str, Any]) -> Reading:
    """Not yet saved. `values` are a `PlaceForm`'s."""
    reading = Reading(
        project=member.project,
        kind=kind,
        address=values["address"],
        schedule=values["schedule"],
        started_at=timezone.make_aware(start),
        recorded_by=str(member),
        details={"notes": values["notes"]},
    )
    reading.kit, reading.flags = kit_on(values["kit"], start.date())
    return reading


def claim(member: Member, reading: Reading, file: MeterFile | None) -> Reading | None:
    """Number and save the reading, inside a transaction. If it was sent twice, give the first and save nothing."""
    project = locked_project(member)
    if file:
        reading.key = str(file.pk)
    earlier = project.readings.filter(key=reading.key, withdrawn=False).first()
    if earlier:
        return earlier
    reading.number = Reading.next_number(project.pk)
    reading.save()
    if file:
        MeterFile.objects.filter(pk=file.pk).update(reading=reading, waits_for=None)
        Attachment.objects.filter(pk=file.original_id).update(personal=False)
        reading.attachments.add(Attachment.objects.get(pk=file.original_id))
    member.record(f"recorded reading {reading.number} at {reading.address}")
    return None
