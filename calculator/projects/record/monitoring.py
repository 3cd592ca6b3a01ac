"""The monitoring registers, and every file that was uploaded for them."""

from collections.abc import Mapping
from functools import partial
from uuid import UUID

from calculator.assessment.measurements.logs import MeterLog
from calculator.exchange.inputs.diff import Change
from calculator.exchange.tables.cells import Row, figure
from calculator.projects.log_models import ConditionSurvey, MeterFile
from calculator.projects.models import Project
from calculator.projects.monitoring import log_readings
from calculator.projects.monitoring.register_file import register_table
from calculator.projects.monitoring_models import Attachment, Certificate, Reading, ReadingChange
from calculator.projects.record.archive import Archive, when, yes_or_no
from calculator.projects.record.names import file_name


def add_monitoring(archive: Archive, project: Project) -> None:
    paths = _add_attachments(archive, project)
    tables = (
        ("Readings", "Every survey, log and vibration reading, with its verdict.", _readings),
        ("Changes to readings", "Each correction, with what it replaced.", _changes),
        ("Actions", "What a reading called for, and what was done.", _actions),
        ("Meter kits", "The meters and calibrators.", _kits),
        ("Calibrations", "Each calibration, and where its certificate is.", partial(_certificates, paths=paths)),
        ("Condition surveys", "Each building’s surveys, and their reports.", partial(_surveys, paths=paths)),
        ("Uploads", "Who sent each file, when, and under what name.", partial(_uploads, paths=paths)),
    )
    for name, what, rows in tables:
        archive.table(f"Monitoring/{name}.csv", what, partial(rows, project))
    for reading in project.readings.order_by("number"):
        with archive.attempt(_folder(reading.number)):
            _add_working(archive, reading)


def _folder(number: int) -> str:
    return f"Monitoring/Readings/{number:04}"


def _add_attachments(archive: Archive, project: Project) -> dict[UUID, str]:
    """Returns where each one went. Only one is in memory at a time."""
    places: dict[UUID | None, tuple[str, str]] = {}
    for number, attachment_id in project.readings.values_list("number", "attachments"):
        places[attachment_id] = (_folder(number), f"A photo or a meter’s file from reading {number}.")
    for certificate in Certificate.objects.filter(kit__project=project).select_related("kit"):
        places[certificate.attachment_id] = ("Monitoring/Certificates", f"{certificate}: {certificate.kit}.")
    for survey in ConditionSurvey.objects.filter(building__project=project).select_related("building"):
        places[survey.report_id] = ("Monitoring/Condition reports", f"{survey}.")

    paths = {}
    for attachment_id, name in list(project.attachments.values_list("id", "name")):
        folder, what = places.get(attachment_id, ("Monitoring/Other files", "Uploaded, but in no register."))
        path = f"{folder}/{file_name(name)}"
        with archive.attempt(path):
            paths[attachment_id] = archive.add(path, f"{what} As it was stored.", _content_of(attachment_id))
    return paths


def _content_of(attachment_id: UUID) -> bytes:
    return bytes(Attachment.objects.values_list("content", flat=True).get(pk=attachment_id))


def _add_working(archive: Archive, reading: Reading) -> None:
    folder = _folder(reading.number)
    data = {"recorded_at": when(reading.recorded_at), "kit": reading.kit, **reading.details}
    file = MeterFile.objects.filter(reading=reading).first()
    if file:
        data["exclusions"] = file.exclusions
        data["read_as"] = file.recognised
    archive.data(f"{folder}/Working.json", "All that was entered, the corrections and anything excluded.", data)
    if file and reading.kind == Reading.Kind.LOG:
        what = "The log as it is judged, after its corrections and exclusions."
        archive.table(f"{folder}/Quarter-hours.csv", what, partial(_quarter_hours, reading, file))


def _quarter_hours(reading: Reading, file: MeterFile) -> list[Row]:
    summary = log_readings.summary_of(reading, MeterLog.from_bytes(bytes(file.levels)), file.exclusions)
    rows: list[Row] = []
    for interval in summary.intervals:
        rows.append(
            {
                "Start": f"{interval.start:%Y-%m-%d %H:%M:%S}",
                "Minutes": figure(interval.minutes),
                "Measured LAeq (dB)": figure(interval.raw_laeq_db),
                "Corrected LAeq (dB)": figure(interval.laeq_db),
                "Corrected LAFmax (dB)": figure(interval.lafmax_db),
                "LAeq limit (dB)": interval.limit.laeq_db,
                "LAFmax limit (dB)": interval.limit.lafmax_db,
                "Verdict": interval.judgement.label,
                "Overloaded": yes_or_no(interval.overloaded),
                "Repeated hour": yes_or_no(interval.repeated),
                "Note": interval.note,
            }
        )
    return rows


def _readings(project: Project) -> list[Row]:
    readings = project.readings.select_related("address", "schedule").prefetch_related("actions")
    return register_table(readings.order_by("number"), None).rows


def _changes(project: Project) -> list[Row]:
    rows: list[Row] = []
    for change in ReadingChange.objects.filter(reading__project=project).select_related("reading"):
        lines = [str(Change(**line)) for line in change.lines]
        rows.append(
            {
                "Reading": change.reading.number,
                "When": when(change.at),
                "Who": change.who,
                "Why": change.reason,
                "Changes": "\n".join(lines),
            }
        )
    return rows


def _actions(project: Project) -> list[Row]:
    rows: list[Row] = []
    for action in project.actions.select_related("reading"):
        rows.append(
            {
                "Reading": action.reading.number if action.reading else None,
                "What": action.what,
                "Opened": when(action.opened_at),
                "Closed": when(action.closed_at),
                "Closed by": action.closed_by,
                "Outcome": action.outcome,
            }
        )
    return rows


def _kits(project: Project) -> list[Row]:
    rows: list[Row] = []
    for kit in project.kits.all():
        rows.append(
            {
                "Meter": kit.meter,
                "Serial number": kit.serial,
                "Microphone": kit.microphone,
                "Calibrator": kit.calibrator,
                "Accessories": kit.accessories,
                "Retired": yes_or_no(kit.retired),
            }
        )
    return rows


def _certificates(project: Project, paths: Mapping[UUID, str]) -> list[Row]:
    rows: list[Row] = []
    for certificate in Certificate.objects.filter(kit__project=project).select_related("kit").reverse():
        rows.append(
            {
                "Kit": str(certificate.kit),
                "Part": certificate.get_part_display(),
                "Certificate number": certificate.reference,
                "Calibrated on": when(certificate.calibrated_on),
                "Due again on": when(certificate.due_on),
                "File": paths.get(certificate.attachment_id) if certificate.attachment_id else "",
            }
        )
    return rows


def _surveys(project: Project, paths: Mapping[UUID, str]) -> list[Row]:
    rows: list[Row] = []
    for building in project.surveyed_buildings.order_by("id").prefetch_related("surveys"):
        # A building that has had no survey still gets a line.
        for survey in list(building.surveys.all()) or [ConditionSurvey()]:
            rows.append(
                {
                    "Building": building.name,
                    "Why it was added": building.why,
                    "Stage": survey.get_stage_display() or "Not surveyed",
                    "Date": when(survey.day),
                    "Surveyor": survey.surveyor,
                    "Findings": survey.findings,
                    "Verified": yes_or_no(survey.verified),
                    "Withdrawn because": survey.withdrawn_because,
                    "File": paths.get(survey.report_id) if survey.report_id else "",
                }
            )
    return rows


def _uploads(project: Project, paths: Mapping[UUID, str]) -> list[Row]:
    rows: list[Row] = []
    for attachment in project.attachments.all():
        rows.append(
            {
                "File": paths.get(attachment.id),
                "Sent as": attachment.name,
                "Sent by": attachment.uploaded_by,
                "When": when(attachment.at),
                "Kept from the council": yes_or_no(attachment.personal),
            }
        )
    return rows
