"""Making a Schedule from a sheet, filling it in and submitting it."""

import json
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.assessment import formatting
from calculator.exchange.drawings.site_plan import drawn_activities
from calculator.exchange.report import calculation
from calculator.projects import access, details, freezing, mail, workflow
from calculator.projects.forms import DetailsForm, NewProjectForm
from calculator.projects.hosting import reading_of
from calculator.projects.models import Member, Schedule
from calculator.projects.reports import schedule_report
from calculator.projects.views.review import check_page, report_download
from calculator.worksheet import rate_limits, storage
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Picture
from calculator.worksheet.views.onward import picture_response

_PREVIEW = "preview_draft"


@login_required
def start(request: HttpRequest) -> HttpResponse:
    """The sheet is named in the address, so it survives signing up on the way here."""
    try:
        sheet = storage.find(request, UUID(request.GET.get("sheet", "")))
    except ValueError:
        raise Http404 from None
    draft = editor_for(sheet).draft
    method = Reading(draft, editor_for(sheet).catalogue).result.method
    members = list(access.memberships(request).filter(role__in=access.AUTHORS).order_by("project__name"))
    usable = [each for each in members if each.project.terms_data["method"] == method.key]
    member = next((each for each in usable if str(each.project_id) == request.POST.get("project")), None)
    form = NewProjectForm(request.POST if request.method == "POST" and not member else None)
    if form.is_valid():
        member = workflow.start_project(request.user, form.cleaned_data["name"], method.key)
    if member:
        return _started(request, member, draft)
    others = [each.project for each in members if each not in usable]
    return render(
        request,
        "projects/start.html",
        {"sheet": sheet, "members": usable, "others": others, "method": method, "form": form},
    )


@login_required
def start_blank(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    if request.method != "POST":
        return redirect(member.project)
    terms = member.project.terms
    return _started(
        request,
        member,
        draft_of(terms.blank.model_copy(update={"receivers": terms.receivers[:1] or terms.blank.receivers})),
    )


def _started(request: HttpRequest, member: Member, draft: Draft) -> HttpResponse:
    rate_limits.count_creation(request)
    schedule = workflow.start_schedule(member, draft)
    messages.info(request, "This Schedule has its own prediction, judged by the project’s limits and duration.")
    return redirect(schedule)


@never_cache
@login_required
def schedule(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    found, member = access.schedule_of(request, schedule_id)
    if request.method != "POST":
        if found.is_open and member.role in access.AUTHORS:
            return _draft_page(request, found, member, DetailsForm(request, found))
        return check_page(request, found, found.revision_count, member)
    access.require(member, access.AUTHORS)
    with transaction.atomic():
        found = workflow.locked(found)
        form = DetailsForm(request, found)
        form.is_valid()
        if not found.is_open:
            form.add_error(
                None,
                "Someone submitted this Schedule while you were typing, so it cannot be changed. Copy what you need "
                "from here, then take it back to change it.",
            )
            return _draft_page(request, found, member, form)
        _save(found, form)
        if form.errors or ("submit" in request.POST and not _submitted(request, found, member, form)):
            return _draft_page(request, found, member, form)
        if "drop" in request.POST and "drop" in workflow.moves_for(found, member):
            workflow.make_move(found, member, "drop", found.step)
    if "predict" in request.POST:
        return redirect(found.sheet)
    if "preview" in request.POST:
        request.session[_PREVIEW] = True
    messages.success(request, "Submitted to the environment manager." if "submit" in request.POST else "Saved.")
    return redirect(found)


def _save(found: Schedule, form: DetailsForm) -> None:
    """Whatever is sound is kept, even when another field is not."""
    before = found.details, found.picture_id
    found.details = found.details | {key: form.cleaned_data[key] for key in form.SAVED if key in form.cleaned_data}
    if raster := form.cleaned_data.get("picture"):
        found.picture = Picture.keep(raster)
    elif form.cleaned_data.get("no_picture"):
        found.picture = None
    if not found.revision_count:
        found.title, found.location = found.details.get("title") or "Untitled", found.details.get("location", "")
    if before != (found.details, found.picture_id):
        found.changed_at = timezone.now()
        found.save()
    form.rebase(found.details)


def _submitted(request: HttpRequest, found: Schedule, member: Member, form: DetailsForm) -> bool:
    result = reading_of(found).result
    for key, message in details.lacking(found.details, result, found.project.affected(result)):
        form.add_error(key, message)
    if request.POST.get("seen", _seen(found)) != _seen(found):
        form.add_error(
            None,
            "The prediction or the project’s limits changed after you opened this page. Check the verdict, then "
            "submit again.",
        )
    if form.errors:
        return False
    try:
        event = workflow.submit(found, member, form.cleaned_data["comment"])
    except workflow.RefusedError as error:
        form.add_error(None, str(error))
        return False
    found.refresh_from_db()
    transaction.on_commit(lambda: mail.tell(request, workflow.concerned(found), event, found.get_absolute_url()))
    return True


def _seen(found: Schedule) -> str:
    return f"{found.sheet.revision} {found.project.terms_code}"


def _draft_page(request: HttpRequest, found: Schedule, member: Member, form: DetailsForm) -> HttpResponse:
    reading = reading_of(found)
    project, result, unready = found.project, reading.result, workflow.unready(reading)
    verdict = calculation.verdict(result) if unready else freezing.verdict(project, result)
    first_day, _ = result.document.span or (None, None)
    context = {
        "schedule": found,
        "member": member,
        "form": form,
        "seen": _seen(found),
        "unready": unready,
        "has_site_plan": bool(drawn_activities(result)),
        "prediction": [] if unready else [verdict, *calculation.totals(result)],
        "absent": formatting.listed(project.terms.absent_from(result.document), 12),
        "short_notice": verdict["tone"] == "over" and workflow.short_notice(project.terms, first_day),
        "events": found.events.all(),
        "revisions": range(1, found.revision_count + 1),
    }
    response = render(request, "projects/draft.html", context)
    # The page loads afresh before the download, or its form would take its own last save for someone else's.
    if request.session.pop(_PREVIEW, False):
        response["Refresh"] = f"0; url={reverse('draft_report', args=[found.id])}"
    return response


@require_safe
@never_cache
@login_required
def draft_report(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    found, member = access.schedule_of(request, schedule_id)
    access.require(member, access.AUTHORS)
    reading = reading_of(found)
    if cause := workflow.unready(reading):
        messages.error(request, f"Finish the prediction first. {cause}")
        return redirect(found)
    return report_download(schedule_report(json.loads(freezing.frozen_text(found, member, reading.result))), "pdf")


@require_safe
@login_required
def draft_picture(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    found, member = access.schedule_of(request, schedule_id)
    access.require(member, access.AUTHORS)
    if found.picture is None:
        raise Http404
    return picture_response(found.picture)
