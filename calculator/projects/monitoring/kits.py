"""A meter kit as it was on a day, and what that says of a reading."""

from calendar import monthrange
from datetime import date
from typing import Any

from calculator.assessment import formatting
from calculator.projects.models import Project
from calculator.projects.monitoring_models import Certificate, Kit, MonitoringSettings


def settings_of(project: Project) -> MonitoringSettings:
    return MonitoringSettings.objects.filter(project=project).first() or MonitoringSettings(project=project)


def due_on(certificate: Certificate, months: int | None) -> date | None:
    """The earlier of the certificate's own date and the project's interval."""
    days = []
    if certificate.due_on:
        days.append(certificate.due_on)
    if months:
        start = certificate.calibrated_on
        year, month_index = divmod(start.year * 12 + start.month - 1 + months, 12)
        days.append(date(year, month_index + 1, min(start.day, monthrange(year, month_index + 1)[1])))
    return min(days, default=None)


def kit_on(kit: Kit | None, day: date) -> tuple[dict[str, Any], list[str]]:
    """The copy that a reading keeps, and its flags."""
    if kit is None:
        return {}, []
    months = settings_of(kit.project).calibration_months
    lines = []
    flags = []
    for label, words in (("Microphone", kit.microphone), ("Calibrator", kit.calibrator), ("Also", kit.accessories)):
        if words:
            lines.append(f"{label}: {words}")
    for part in Certificate.Part.values:
        certificate = kit.certificates.filter(part=part, calibrated_on__lte=day).first()
        if certificate is None:
            # A microphone is often covered by its meter's certificate.
            if part == Certificate.Part.METER or (part == Certificate.Part.CALIBRATOR and kit.calibrator):
                flags.append(f"The {part} had no calibration on record.")
            continue
        line = f"The {part} was calibrated on {formatting.day(certificate.calibrated_on)}"
        if certificate.reference:
            line += f" (certificate {certificate.reference})"
        due = due_on(certificate, months)
        lines.append(f"{line}, due again on {formatting.day(due)}." if due else f"{line}. No due date is set.")
        if due and due < day:
            flags.append(f"The {part}’s calibration lapsed on {formatting.day(due)}.")
    return {"id": kit.pk, "name": str(kit), "lines": lines}, flags
