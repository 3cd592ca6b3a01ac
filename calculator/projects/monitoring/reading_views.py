"""Recording a survey, and what can be done with a reading afterwards."""

import hashlib
import json
from pathlib import PurePath
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from calculator.assessment.measurements.corrections import Conditions, corrected
from calculator.exchange.importing.images import read_image
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects import access
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.equipment.forms import MeasurementForm
from calculator.projects.form_fields import PlainForm, Text
from calculator.projects.models import Member, Role
from calculator.projects.monitoring import surveys
from calculator.projects.monitoring.follow_up import settle
from calculator.projects.monitoring.survey_form import SurveyForm
from calculator.projects.monitoring_models import Attachment, Reading

_MOST_PHOTOS = 12
_MOST_SUGGESTED_ADDRESSES = 3000


class ReasonForm(PlainForm):
    reason = Text(label="Reason", max_length=2000)


class OutcomeForm(PlainForm):
    outcome = Text(label="What was done", max_length=10_000, widget=forms.Textarea({"rows": 3}))


def _photos(request: HttpRequest, form: SurveyForm) -> list[SimpleUploadedFile]:
    """Redrawn, so that any browser can show a phone's HEIC. A fault goes on the form."""
    uploads = request.FILES.getlist("photos")
    if len(uploads) > _MOST_PHOTOS:
        form.add_error(None, f"Send at most {_MOST_PHOTOS} photos at a time.")
        return []
    photos = []
    for upload in uploads:
        try:
            raster = read_image(upload.read())
        except UnreadableError as error:
            form.add_error(None, f"{upload.name}: {error}")
            continue
        name = f"{PurePath(upload.name or 'photo').stem}.{raster.media_type.removeprefix('image/')}"
        photos.append(SimpleUploadedFile(name, raster.content))
    return photos


def _attach(member: Member, reading: Reading, photos: list[SimpleUploadedFile]) -> int:
    """Returns how many were new to it."""
    if not photos:
        return 0
    kept = {bytes(content) for content in reading.attachments.values_list("content", flat=True)}
    new_photos = [photo for photo in photos if photo.read() not in kept]
    for photo in new_photos:
        reading.attachments.add(Attachment.keep(member, photo))
    return len(new_photos)


def _form_page(request: HttpRequest, member: Member, form: SurveyForm, **more: object) -> HttpResponse:
    names = member.project.addresses.filter(retired=False).values_list("name", flat=True)
    context = {"member": member, "form": form, "addresses": names[:_MOST_SUGGESTED_ADDRESSES], **more}
    return render(request, "projects/monitoring/survey.html", context)


def _starting_values(request: HttpRequest, member: Member) -> dict[str, object]:
    """The link can give a Schedule's number, and an address by its name or its id."""
    initial: dict[str, object] = {"day": f"{timezone.localdate():%d/%m/%Y}", "minutes": "15"}
    initial["surveyor"] = member.user.get_full_name()
    wanted = request.GET.get("address", "")
    try:
        address = member.project.addresses.filter(pk=UUID(wanted)).first()
        initial["address"] = address.name if address else ""
    except ValueError:
        initial["address"] = wanted
    for schedule in member.project.schedules.filter(revision_count__gt=0):
        if request.GET.get("schedule") in (str(schedule.number), str(schedule.pk)):
            initial.update(schedule=schedule.number, location=schedule.location, activity=schedule.title)
    kits = list(member.project.kits.filter(retired=False))
    if len(kits) == 1:
        initial["kit"] = kits[0].pk
    return initial


@login_required
def survey(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    if request.method != "POST":
        return _form_page(request, member, SurveyForm(member.project, initial=_starting_values(request, member)))
    from_script = request.headers.get("Accept") == "application/json"
    form = SurveyForm(member.project, request.POST)
    photos = _photos(request, form)
    if not form.is_valid():
        if from_script:
            return JsonResponse({"faults": _faults(form)}, status=422)
        return _form_page(request, member, form)

    # Made from the content, so a repeat is known however it comes, and a different reading is never taken for one.
    key = hashlib.sha256(json.dumps(form.texts(), sort_keys=True).encode()).hexdigest()
    with transaction.atomic():
        member = access.member_of(request, project_id, access.AUTHORS, lock=True)
        reading = member.project.readings.filter(key=key, withdrawn=False).first()
        if reading is None:
            reading = surveys.worked_out(form)
            reading.key = key
            surveys.record(member, reading)
            member.record(f"recorded reading {reading.number}", f"{reading.address}: {reading.verdict_words}")
        _attach(member, reading, photos)
    if from_script:
        words = f"{reading} is saved. {reading.address}: {reading.verdict_words}."
        return JsonResponse({"url": reading.get_absolute_url(), "words": words})
    return redirect(reading)


def _faults(form: SurveyForm) -> list[dict[str, str]]:
    faults = []
    for name, errors in form.errors.items():
        label = f"{surveys.label_of(name)}: " if name in form.fields else ""
        faults.append({"field": name, "words": label + " ".join(map(str, errors))})
    return faults


@require_POST
@login_required
def verdict(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """What the form would give as it stands. Nothing is saved."""
    member = access.member_of(request, project_id, access.AUTHORS)
    form = SurveyForm(member.project, request.POST)
    if form.is_valid():
        return render(request, "projects/monitoring/outcome.html", {"reading": surveys.worked_out(form)})
    faults = [fault for fault in _faults(form) if not form.has_error(fault["field"], "required")]
    return render(request, "projects/monitoring/outcome.html", {"faults": faults})


@login_required
@transaction.atomic
def correct(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    member = access.member_of(request, project_id, access.AUTHORS, lock=posted is not None)
    reading = get_object_or_404(member.project.readings, number=number, kind=Reading.Kind.SURVEY, withdrawn=False)
    initial = {**reading.details.get("typed", {}), "address": reading.address.name}
    initial["day"] = f"{reading.start:%d/%m/%Y}"
    form = SurveyForm(member.project, posted, initial, reading)
    reason_form = ReasonForm(posted)
    seen = str(reading.changes.count())
    if posted is not None:
        photos = _photos(request, form)
        if posted.get("seen") != seen:
            form.add_error(None, "This reading was corrected while you were typing. Save again to replace that.")
        if form.is_valid() and reason_form.is_valid():
            surveys.correct(member, reading, form, reason_form.cleaned_data["reason"], _attach(member, reading, photos))
            messages.success(request, "Saved.")
            return redirect(reading)
    return _form_page(request, member, form, reading=reading, reason_form=reason_form, seen=seen)


@login_required
@transaction.atomic
def reading_page(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    reading = get_object_or_404(member.project.readings, number=number)
    step = request.POST.get("do")
    outcome_form = OutcomeForm(request.POST if step == "close" else None)
    reason_form = ReasonForm(request.POST if step == "withdraw" else None)
    if outcome_form.is_valid():
        _close(member, reading, outcome_form.cleaned_data["outcome"])
        messages.success(request, "The action is closed.")
    elif reason_form.is_valid():
        _withdraw(member, reading, reason_form.cleaned_data["reason"])
    elif step == "equipment":
        refusal = _make_equipment(member, reading)
        if refusal:
            messages.error(request, refusal)
    else:
        attachments = reading.attachments.all()
        withholder = Withholder(member.project) if member.role == Role.COUNCIL else None
        context = {
            "member": member,
            "reading": reading,
            "entered": surveys.entered(reading, withholder),
            "attachments": attachments.filter(personal=False) if member.role == Role.COUNCIL else attachments,
            "outcome_form": outcome_form,
            "reason_form": reason_form,
        }
        return render(request, "projects/monitoring/reading.html", context)
    return redirect(reading)


def _close(member: Member, reading: Reading, outcome: str) -> None:
    """If another manager has just closed it, the history still keeps these words."""
    # The council reads both the outcome and the history.
    outcome = Withholder(member.project).about(reading, outcome)
    still_open = reading.actions.filter(closed_at=None)
    if still_open.update(closed_at=timezone.now(), closed_by=str(member), outcome=outcome):
        member.record(f"closed the action on reading {reading.number}", outcome)
    elif not reading.actions.filter(outcome=outcome).exists():
        member.record(f"added a note on reading {reading.number}", outcome)


def _withdraw(member: Member, reading: Reading, reason: str) -> None:
    if not reading.withdrawn:
        reason = Withholder(member.project).about(reading, reason)
        reading.withdrawn = True
        reading.withdrawn_reason = reason
        settle(reading)
        member.record(f"withdrew reading {reading.number}", reason)


def _make_equipment(member: Member, reading: Reading) -> str:
    """Returns why it cannot be, if it cannot. Only residual sound comes off: a Schedule has its own times."""
    typed = reading.details.get("typed", {})
    if reading.details.get("equipment"):
        return ""
    if reading.withdrawn or not typed.get("machine"):
        return "Only a close-up of one machine can become measured equipment."
    if reading.flags:
        return f"A reading in doubt cannot become measured equipment. {' '.join(reading.flags)}"
    if typed["position"] != "free_field":
        return "A machine must be measured in the open. If it was, correct where the meter stood."
    residual_db = float(typed["residual_db"]) if typed["residual_db"] else None
    levels = corrected(float(typed["laeq_db"]), None, Conditions(residual_db=residual_db))
    if levels.is_upper_bound:
        return "The reading is too close to the residual sound to be the machine’s own level."
    form = MeasurementForm(
        {
            "equipment": typed["machine"],
            "level_db": f"{levels.laeq_db:.1f}",
            "distance_m": typed["measured_m"],
            "measured_by": typed["surveyor"] or reading.recorded_by,
            "measured_on": typed["day"],
        }
    )
    if not form.is_valid():
        return " ".join(str(errors[0]) for errors in form.errors.values())
    measured = member.project.measurements
    measurement = measured.create(number=measured.count() + 1, **form.cleaned_data)
    reading.details["equipment"] = str(measurement)
    reading.save()
    member.record(f"added the measurement {measurement} from reading {reading.number}", measurement.entry.note)
    return ""
