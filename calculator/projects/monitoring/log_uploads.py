"""Uploading a meter's file: a preview first, and then a reading. No file is parsed inside a transaction."""

import hashlib
from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.assessment.document.size_limits import MAX_LOG_BYTES
from calculator.exchange.importing.meters import read_log
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects import access
from calculator.projects.log_models import MeterFile
from calculator.projects.models import Member
from calculator.projects.monitoring import log_readings, vibration_readings
from calculator.projects.monitoring.log_forms import LogForm, VibrationFileForm
from calculator.projects.monitoring_models import Attachment, Reading
from calculator.storable import storable_data
from calculator.worksheet.large_jobs.marking import large_job

_ROLE_WORDS = {"laeq": "LAeq", "lafmax": "LAFmax"}


@large_job
@login_required
def upload(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    context = {"member": member, "most_mb": MAX_LOG_BYTES >> 20}
    if request.method == "POST":
        try:
            return redirect("log_preview", project_id, _kept(request, member).pk)
        except UnreadableError as error:
            context["refusal"] = str(error)
    return render(request, "projects/monitoring/log_upload.html", context)


def _kept(request: HttpRequest, member: Member) -> MeterFile:
    file = request.FILES.get("file")
    if file is None:
        raise UnreadableError("Choose a file first.")
    if (file.size or 0) > MAX_LOG_BYTES:
        raise UnreadableError(
            f"The file is over the limit of {MAX_LOG_BYTES >> 20} MB. Export fewer days or columns, or longer rows."
        )
    content = file.read()
    digest = hashlib.sha256(content).hexdigest()
    recognised, levels = _read(file.name or "", content, {})
    with transaction.atomic():
        # One file waits for each person, so those that are never added cannot pile up.
        waiting = MeterFile.objects.filter(waits_for=member, reading=None)
        Attachment.objects.filter(pk__in=list(waiting.values_list("original", flat=True))).delete()
        return member.project.meter_files.create(
            original=Attachment.keep(member, file, personal=True),
            digest=digest,
            waits_for=member,
            recognised=recognised,
            levels=levels,
        )


def _read(name: str, content: bytes, answers: Mapping[str, str]) -> tuple[dict[str, Any], bytes]:
    """What was recognised, as JSON can hold it, and the levels."""
    found = read_log(name, content, answers)
    questions = []
    for question in found.questions:
        questions.append({"key": question.key, "text": question.text, "options": list(question.options.items())})
    recognised = {
        "meter": found.meter,
        "columns": [(_ROLE_WORDS.get(role, role), heading) for role, heading in found.columns.items()],
        "notes": list(found.notes),
        "rows": found.sample_rows,
        "questions": questions,
        "answers": dict(answers),
        "events": [vibration_readings.event_data(event) for event in found.events],
    }
    recognised = storable_data(recognised)
    if found.log is None:
        return recognised, b""
    recognised["first"] = found.log.first.isoformat()
    recognised["last"] = found.log.last.isoformat()
    return recognised, found.log.to_bytes()


def _answer(request: HttpRequest, file: MeterFile) -> None:
    answers = {}
    if "answer" in request.POST:
        answers.update(file.recognised["answers"])
        for question in file.recognised["questions"]:
            value = request.POST.get(f"answer-{question['key']}")
            if value not in dict(question["options"]):
                raise UnreadableError("Answer each question first.")
            answers[question["key"]] = value
    recognised, levels = _read(file.original.name, bytes(file.original.content), answers)
    MeterFile.objects.filter(pk=file.pk, reading=None).update(recognised=recognised, levels=levels)


def _to_chart(reading: Reading) -> HttpResponse:
    return redirect(
        "log" if reading.kind == Reading.Kind.LOG else "vibration_reading", reading.project_id, reading.number
    )


@large_job
@login_required
def preview(request: HttpRequest, project_id: UUID, file_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    file = get_object_or_404(member.project.meter_files.all(), pk=file_id)
    if file.reading:
        return _to_chart(file.reading)
    context: dict[str, Any] = {"member": member, "file": file, "found": file.recognised}
    if "answer" in request.POST or "ask_again" in request.POST:
        try:
            _answer(request, file)
            return redirect(request.path)
        except UnreadableError as error:
            context["refusal"] = str(error)

    if not file.recognised["questions"]:
        posted = request.POST if "add" in request.POST else None
        events = [vibration_readings.event_of(data) for data in file.recognised["events"]]
        form = VibrationFileForm(member, posted) if events else LogForm(member, posted)
        if form.is_valid() and events:
            return _to_chart(vibration_readings.add(member, events, form.cleaned_data, file))
        if form.is_valid():
            return _to_chart(log_readings.add(member, file, form.cleaned_data))
        context["form"] = form
        if events:
            context["first"] = min(event.moment for event in events)
            context["last"] = max(event.moment for event in events)
        else:
            context["first"] = datetime.fromisoformat(file.recognised["first"])
            context["last"] = datetime.fromisoformat(file.recognised["last"])
    same_file = member.project.readings.filter(meter_file__digest=file.digest, withdrawn=False)
    context["twin"] = same_file.first()
    return render(request, "projects/monitoring/log_preview.html", context)
