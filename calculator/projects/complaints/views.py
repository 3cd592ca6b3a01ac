from collections.abc import Iterable
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core import signing
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.assessment import formatting
from calculator.exchange.exporting.plain_tables import XLSX, table_workbook
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects import access
from calculator.projects.complaint_models import ComplaintDeadline, Contact, ContactKind
from calculator.projects.complaints import privacy, records, spreadsheets
from calculator.projects.complaints.circumstances import circumstances_of
from calculator.projects.complaints.forms import LABELS, DeadlineForm, EditForm, LogForm, texts_of
from calculator.projects.models import Member, Role
from calculator.projects.paging import page_of
from calculator.projects.preparing import prepared_then_locked
from calculator.projects.schedules.approval import approval_of
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.views.onward import download

_STEP_FIELDS = (
    ("action", "action_on"),
    ("investigation", "investigation_on"),
    ("follow_up", "follow_up_on", "follow_up_due"),
    ("closure", "closure_on"),
)
_FACT_FIELDS = ("kind", "day", "time", "place", "description", "name", "phone", "notes", "staff", "withdrawn")
_MOST_SUGGESTED = 3000


def _render(request: HttpRequest, template: str, member: Member, **context: Any) -> HttpResponse:
    context.update(member=member, is_author=member.role in access.AUTHORS)
    return render(request, f"projects/complaints/{template}.html", context)


def _as_seen_by(member: Member, contacts: Iterable[Contact]) -> list[Contact]:
    if member.role in access.AUTHORS:
        return list(contacts)
    withholder = privacy.Withholder(member.project)
    return [withholder.contact(contact) for contact in contacts]


def _suggested(member: Member) -> list[str]:
    return list(member.project.addresses.filter(retired=False).values_list("name", flat=True)[:_MOST_SUGGESTED])


@require_safe
@login_required
@never_cache
def register(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    contacts = member.project.register.select_related("address")
    if request.GET.get("open"):
        contacts = contacts.filter(kind=ContactKind.COMPLAINT, closure="", withdrawn="")
    page = page_of(request, contacts)
    days = records.deadline_days(member.project)
    rows = [(contact, records.status_of(contact, days)) for contact in _as_seen_by(member, page)]
    return _render(request, "register", member, page=page, rows=rows, days=days)


@large_job
@require_safe
@login_required
@never_cache
def export(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Names and numbers go in only when an author asks for them, since a spreadsheet gets passed on."""
    member = access.member_of(request, project_id)
    contacts = list(member.project.register.reverse().select_related("address").prefetch_related("delivered_to"))
    personal = bool(request.GET.get("personal"))
    if personal:
        access.require(member, access.AUTHORS)
    else:
        withholder = privacy.Withholder(member.project)
        contacts = [withholder.contact(contact) for contact in contacts]
    table = spreadsheets.register_table(contacts, records.deadline_days(member.project), personal=personal)
    title = f"{'personal ' if personal else ''}complaints {member.project}"
    return download(table_workbook([table]), title, "xlsx", XLSX)


@login_required
@never_cache
def log(request: HttpRequest, project_id: UUID) -> HttpResponse:
    posted = request.method == "POST"
    now = timezone.localtime()
    form = LogForm(request.POST if posted else None, initial={"day": f"{now:%d/%m/%Y}", "time": f"{now:%H:%M}"})
    with transaction.atomic():
        member = access.member_of(request, project_id, access.AUTHORS, lock=posted)
        if form.is_valid():
            contact = records.log(member, form.cleaned_data)
            messages.success(request, f"{contact} is logged.")
            return redirect(contact)
    return _render(request, "log", member, form=form, suggested=_suggested(member))


@login_required
@never_cache
def record(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    posted = request.method == "POST"
    with transaction.atomic():
        member = access.member_of(request, project_id, access.AUTHORS if posted else tuple(Role), lock=posted)
        contact = get_object_or_404(member.project.register.all(), number=number)
        form = EditForm(request, texts_of(contact))
        if form.is_valid():
            records.correct(member, contact, form.cleaned_data)
            messages.success(request, "Saved.")
            return redirect(contact)

    days = records.deadline_days(member.project)
    [shown] = _as_seen_by(member, [contact])
    context: dict[str, Any] = {
        "contact": shown,
        "status": records.status_of(contact, days),
        "lateness": records.lateness(contact, days, timezone.localdate()),
    }
    if member.role not in access.AUTHORS:
        texts = texts_of(shown)
        context["facts"] = []
        for names in _STEP_FIELDS:
            context["facts"] += [(LABELS[name], texts[name]) for name in names if texts[name]]
        return _render(request, "record", member, **context)

    context["steps"] = []
    for text_name, *day_names in _STEP_FIELDS:
        context["steps"].append((form[text_name], [form[name] for name in day_names]))
    context["fact_fields"] = [form[name] for name in _FACT_FIELDS]
    context["facts_are_wrong"] = any(name in form.errors for name in _FACT_FIELDS)
    if contact.is_complaint:
        context["then"] = circumstances_of(contact)
    return _render(request, "record", member, form=form, suggested=_suggested(member), **context)


@login_required
@transaction.atomic
def erase(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,), lock=True)
    contact = get_object_or_404(member.project.register.all(), number=number)
    if request.method == "POST":
        name = contact.name
        privacy.erase(member, contact)
        messages.success(request, "The personal details are erased.")
        others = [str(other) for other in member.project.register.filter(name__iexact=name).exclude(name="")]
        if others:
            messages.warning(request, f"The same name is still on {formatting.listed(others, 20)}.")
    return redirect(contact)


@login_required
@transaction.atomic
def deadline(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,), lock=True)
    before = records.deadline_days(member.project)
    form = DeadlineForm(request.POST if request.method == "POST" else None, initial={"days": before})
    if not form.is_valid():
        return _render(request, "deadline", member, form=form)
    days = form.cleaned_data["days"]
    if days is None and before is not None:
        ComplaintDeadline.objects.filter(project=member.project).delete()
        member.record("removed the deadline for closing a complaint")
    elif days != before:
        ComplaintDeadline.objects.update_or_create(project=member.project, defaults={"days": days})
        member.record(f"set the deadline for closing a complaint to {formatting.counted(days, 'day')}")
    messages.success(request, "Saved.")
    return redirect("complaints", project_id)


@large_job
@login_required
@never_cache
def upload(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The rows wait in the preview's own form, so the server keeps nobody's name until the import is confirmed."""
    member = access.member_of(request, project_id, (Role.MANAGER,))
    salt = f"complaints {project_id}"
    if "rows" in request.POST:
        try:
            rows = signing.loads(request.POST["rows"], salt=salt)
        except signing.BadSignature:
            return _render(request, "import", member, error="That preview is damaged. Choose the file again.")
        return _import(request, member, rows)
    if "file" not in request.FILES:
        return _render(request, "import", member, error="Choose a file." if request.method == "POST" else "")
    try:
        found = spreadsheets.read_register(request.FILES["file"].read(spreadsheets.MOST_BYTES + 1))  # type: ignore[union-attr]
    except UnreadableError as error:
        return _render(request, "import", member, error=str(error))
    preview = spreadsheets.preview_of(member.project, found.rows)
    signed = signing.dumps(found.rows, salt=salt, compress=True)
    return _render(request, "import", member, preview=preview, notes=found.notes, signed=signed)


def _import(request: HttpRequest, member: Member, rows: dict[str, dict[str, str]]) -> HttpResponse:
    with prepared_then_locked(member, partial(spreadsheets.preview_of, rows=rows), records.next_number) as preview:
        if not preview.faults:
            records.add(member, preview.new, "imported it")
    if preview.faults:
        return _render(request, "import", member, preview=preview)
    messages.success(request, f"Imported {formatting.counted(len(preview.new), 'record')}.")
    return redirect("complaints", member.project_id)


@login_required
@transaction.atomic
def letter_drop(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    member = access.member_of(request, schedule.project_id, access.AUTHORS, lock=True)
    if request.method != "POST":
        return redirect(schedule)
    approval = approval_of(schedule)
    revision = schedule.revisions.get(number=approval.number) if approval and approval.stands else None
    if revision is None or not revision.content.get("letter_addresses"):
        messages.warning(request, "Only an approved Schedule with addresses on its list has letters to deliver.")
        return redirect(schedule)
    contact = records.log_letter_drop(member, revision)
    messages.success(request, f"{contact} is logged for today.")
    return redirect(contact)
