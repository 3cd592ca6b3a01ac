"""The register of readings, its files, and the download of any attachment."""

import hashlib
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.cache import cache
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from calculator.assessment import formatting
from calculator.exchange.exporting.plain_tables import XLSX, table_workbook
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects import access
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.models import Member, Role
from calculator.projects.monitoring import comparison
from calculator.projects.monitoring.register_file import MAX_REGISTER_BYTES, read_register, register_table
from calculator.projects.monitoring.register_import import import_surveys
from calculator.projects.monitoring_models import Reading
from calculator.projects.paging import page_of
from calculator.worksheet.large_jobs.marking import large_job

_KEPT_S = 3600
# No script can run in these.
_SHOWN_TYPES = ("image/jpeg", "image/png")


def _readings(member: Member) -> QuerySet[Reading]:
    return member.project.readings.select_related("address", "schedule")


@require_safe
@login_required
def register(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    readings = _readings(member)
    schedules = list(member.project.schedules.filter(revision_count__gt=0))
    chosen = None
    for schedule in schedules:
        if str(schedule.number) == request.GET.get("schedule"):
            chosen = schedule
            readings = readings.filter(schedule=schedule)
    pairs = comparison.pairs_of(readings.filter(kind=Reading.Kind.SURVEY))
    context = {
        "member": member,
        "page": page_of(request, readings),
        "schedules": schedules,
        "chosen": chosen,
        "actions": member.project.actions.filter(closed_at=None).exclude(reading=None).select_related("reading"),
        "means": comparison.means(pairs),
        "plot": comparison.plot(pairs) if pairs else None,
    }
    return render(request, "projects/monitoring/register.html", context)


def _download(content: bytes, media_type: str, name: str, *, shown: bool = False) -> HttpResponse:
    response = HttpResponse(content, content_type=media_type)
    response["Content-Disposition"] = str(content_disposition_header(not shown, " ".join(name.split())))
    response["Cache-Control"] = "private, no-cache"
    return response


@large_job
@require_safe
@login_required
def export(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    withholder = Withholder(member.project) if member.role == Role.COUNCIL else None
    table = register_table(_readings(member).order_by("number").prefetch_related("actions"), withholder)
    return _download(table_workbook([table]), XLSX, "monitoring register.xlsx")


@require_safe
@login_required
def attachment(request: HttpRequest, project_id: UUID, attachment_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    attachments = member.project.attachments.all()
    if member.role == Role.COUNCIL:
        attachments = attachments.filter(personal=False)
    file = get_object_or_404(attachments, pk=attachment_id)
    shown = file.media_type in _SHOWN_TYPES
    media_type = file.media_type if shown else "application/octet-stream"
    return _download(bytes(file.content), media_type, file.name, shown=shown)


@large_job
@login_required
def import_register(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,))
    context: dict[str, object] = {"member": member}
    try:
        if "confirm" in request.POST:
            _take(request, member)
            return redirect("monitoring", project_id)
        if request.method == "POST":
            file = request.FILES.get("file")
            if file is None:
                raise UnreadableError("Choose a file first.")
            content = file.read(MAX_REGISTER_BYTES + 1)
            context["found"] = read_register(member.project, content)
            context["file_code"] = hashlib.sha256(content).hexdigest()
            cache.set(f"readings:{member.pk}", content, _KEPT_S)
    except UnreadableError as error:
        context["refusal"] = str(error)
    return render(request, "projects/monitoring/import.html", context)


def _take(request: HttpRequest, member: Member) -> None:
    content = cache.get(f"readings:{member.pk}")
    if content is None or hashlib.sha256(content).hexdigest() != request.POST["confirm"]:
        raise UnreadableError("That preview has expired. Choose the file again.")
    count = import_surveys(member, content)
    messages.success(request, f"Imported {formatting.counted(count, 'reading')}.")
