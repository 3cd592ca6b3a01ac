"""Other dates for a draft: which would suit the programme and the neighbours, and moving its sheet to one."""

from datetime import date

from django.http import HttpRequest
from django.utils import timezone

from calculator.assessment import InvalidDocumentError, formatting, parse_document
from calculator.assessment.programme import additions
from calculator.exchange.exporting.document_json import document_data
from calculator.exchange.inputs import noise_specs
from calculator.projects.address_models import SensitiveTime
from calculator.projects.form_fields import texts_of
from calculator.projects.models import Project, Schedule
from calculator.projects.schedules import workflow
from calculator.projects.schedules.adding import Adding
from calculator.projects.schedules.sheet_overrides import reading_of
from calculator.worksheet import storage
from calculator.worksheet.draft.model import ACTIVITIES, key_of
from calculator.worksheet.editing.editor import editor_for

_MOVED = "Moved the dates to start on "
_DATE_PATHS = ("hours.first_day", "hours.last_day", "hours.reserve_days")


def _sensitive_times(project: Project) -> dict[str, list[additions.SensitiveTime]]:
    times: dict[str, list[additions.SensitiveTime]] = {}
    for stored in SensitiveTime.objects.filter(address__project=project, address__retired=False):
        time = additions.SensitiveTime(stored.first_day, stored.last_day)
        if stored.start and stored.end:
            time = time._replace(start=f"{stored.start:%H:%M}", end=f"{stored.end:%H:%M}")
        times.setdefault(str(stored.address_id), []).append(time)
    return times


def sensitive_warning(project: Project, adding: Adding) -> str:
    """For contractors and managers alone, so it is never frozen."""
    keys = additions.sensitive_clashes(adding.own, _sensitive_times(project)) if adding.is_placed else []
    return f"The work falls in a sensitive time at {adding.names_of(keys)}." if keys else ""


def better_starts(project: Project, adding: Adding) -> list[date]:
    sensitive = _sensitive_times(project)
    return additions.better_starts(
        adding.result, adding.keys, adding.others, adding.rule, sensitive, timezone.localdate()
    )


def move(request: HttpRequest, schedule: Schedule, day_text: str) -> None:
    """Call this with the Schedule locked. The move is a step of its sheet's Undo."""
    reading = reading_of(schedule)
    cause = workflow.why_not_ready(reading)
    if cause:
        raise workflow.RefusedError(f"Finish the prediction first. {cause}")
    try:
        first_day = date.fromisoformat(day_text)
        document = additions.moved(reading.result.document, first_day)
        parse_document(document_data(document))
    except (ValueError, OverflowError, InvalidDocumentError) as error:
        raise workflow.RefusedError("The work cannot start on that date. Find other start dates again.") from error
    if document.span == reading.result.document.span:
        return

    editor = editor_for(schedule.sheet)
    before = dict(editor.draft.values)
    specs = [noise_specs.ACTIVITY[path] for path in _DATE_PATHS]
    for activity_id, activity in zip(editor.draft.ids(ACTIVITIES), document.activities, strict=True):
        if activity.hours:
            for path, text in texts_of(activity, specs).items():
                editor.draft[key_of(activity_id, path)] = text
    editor.history.record(f"{_MOVED}{formatting.day(first_day)}.", before, editor.draft)
    storage.save(request, schedule.sheet, editor.draft)


def last_move(schedule: Schedule) -> str:
    """The move of dates that Undo would take back, if that is the sheet's last step."""
    label = editor_for(schedule.sheet).history.undo_label
    return label if label.startswith(_MOVED) else ""


def undo_move(request: HttpRequest, schedule: Schedule) -> None:
    reading_of(schedule)
    if last_move(schedule):
        editor = editor_for(schedule.sheet)
        editor.history.undo(editor.draft)
        storage.save(request, schedule.sheet, editor.draft)
