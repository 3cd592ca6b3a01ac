"""Filling in a Schedule and submitting it."""

import json
from typing import Any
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

from calculator.exchange.drawings.site_plan import drawn_activities
from calculator.exchange.report import calculation, street
from calculator.projects import access, mail
from calculator.projects.addresses.book import book_of
from calculator.projects.addresses.coverage import remedy
from calculator.projects.models import Member, Schedule
from calculator.projects.schedules import details, freezing, start_dates, workflow
from calculator.projects.schedules.compact import compact
from calculator.projects.schedules.forms import DetailsForm
from calculator.projects.schedules.moves import members_to_tell, moves_for
from calculator.projects.schedules.reports import schedule_report
from calculator.projects.schedules.sheet_overrides import reading_of
from calculator.projects.schedules.standing import Standing, plant_and_commitments, points_to_check
from calculator.projects.schedules.views.review import check_page, report_download
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Picture
from calculator.worksheet.views.onward import picture_response

_PREVIEW = "preview_draft"


@never_cache
@login_required
def schedule_page(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    """The draft for its authors while it is open, and otherwise the latest revision."""
    schedule, member = access.schedule_of(request, schedule_id)
    if request.method != "POST":
        if schedule.is_open and member.role in access.AUTHORS:
            return _draft_page(request, schedule, member, DetailsForm(request, schedule))
        return check_page(request, schedule, schedule.revision_count, member)
    access.require(member, access.AUTHORS)
    with transaction.atomic():
        schedule = workflow.locked(schedule)
        form = DetailsForm(request, schedule)
        form.is_valid()
        if not schedule.is_open:
            form.add_error(
                None,
                "Someone submitted this Schedule while you were typing, so it cannot be changed. Copy what you need "
                "from here, then take it back to change it.",
            )
            return _draft_page(request, schedule, member, form)
        _save(schedule, form)
        if form.errors:
            return _draft_page(request, schedule, member, form)
        if "submit" in request.POST and not _try_to_submit(request, schedule, member, form):
            return _draft_page(request, schedule, member, form)
        if "drop" in request.POST and "drop" in moves_for(schedule, member):
            workflow.make_move(schedule, member, "drop", schedule.step)
        try:
            if "start_on" in request.POST:
                start_dates.move(request, schedule, request.POST["start_on"])
            elif "undo_move" in request.POST:
                start_dates.undo_move(request, schedule)
        except workflow.RefusedError as error:
            form.add_error(None, str(error))
            return _draft_page(request, schedule, member, form)
    if "find_starts" in request.POST:
        return redirect(f"{schedule.get_absolute_url()}?starts#alongside")
    if "start_on" in request.POST or "undo_move" in request.POST:
        return redirect(f"{schedule.get_absolute_url()}#alongside")
    if "predict" in request.POST:
        return redirect(schedule.sheet)
    if "preview" in request.POST:
        request.session[_PREVIEW] = True
    messages.success(request, "Submitted to the environment manager." if "submit" in request.POST else "Saved.")
    return redirect(schedule)


def _save(schedule: Schedule, form: DetailsForm) -> None:
    """Whatever is sound is kept, even when another field is not."""
    old_details = dict(schedule.details)
    old_picture_id = schedule.picture_id
    for key in form.SAVED:
        if key in form.cleaned_data:
            schedule.details[key] = form.cleaned_data[key]
    raster = form.cleaned_data.get("picture")
    if raster:
        schedule.picture = Picture.keep(raster)
    elif form.cleaned_data.get("no_picture"):
        schedule.picture = None
    # Once it has been submitted, the register shows the latest revision and not the draft.
    if not schedule.revision_count:
        schedule.title = schedule.details.get("title") or "Untitled"
        schedule.location = schedule.details.get("location", "")
    if schedule.details != old_details or schedule.picture_id != old_picture_id:
        schedule.changed_at = timezone.now()
        schedule.save()
    form.rebase(schedule.details)


def _try_to_submit(request: HttpRequest, schedule: Schedule, member: Member, form: DetailsForm) -> bool:
    """Submit the Schedule, or put the reasons why not on the form and return False."""
    standing = Standing(reading_of(schedule).result, schedule)
    for key, message in details.missing(schedule.details, standing.result, standing.affected):
        form.add_error(key, message)
    if request.POST.get("seen", _version_code(schedule)) != _version_code(schedule):
        form.add_error(
            None,
            "The prediction or the project’s limits changed after you opened this page. Check the verdict, then "
            "submit again.",
        )
    if form.errors:
        return False
    try:
        event = workflow.submit(schedule, member, form.cleaned_data["comment"])
    except workflow.RefusedError as error:
        form.add_error(None, str(error))
        return False
    schedule.refresh_from_db()
    transaction.on_commit(lambda: mail.tell(request, members_to_tell(schedule), event, schedule.get_absolute_url()))
    return True


def _version_code(schedule: Schedule) -> str:
    """Changes with the prediction and the terms, so that a person submits only what they saw."""
    return f"{schedule.sheet.revision} {schedule.project.terms_code}"


def _draft_page(request: HttpRequest, schedule: Schedule, member: Member, form: DetailsForm) -> HttpResponse:
    reading = reading_of(schedule)
    project = schedule.project
    result = reading.result
    unready = workflow.why_not_ready(reading)
    standing = Standing(result, schedule)
    first_day, _ = result.document.span or (None, None)
    context = {
        "schedule": schedule,
        "member": member,
        "form": form,
        "seen": _version_code(schedule),
        "unready": unready,
        "has_site_plan": bool(drawn_activities(result)),
        "prediction": [] if unready else [standing.headline, *compact(calculation.totals(result))],
        # Without its heading, which the page gives.
        "every_neighbour": [] if unready else list(street.every_neighbour(result))[1:],
        "points_to_check": [] if unready else points_to_check(result),
        "promised": [] if unready else plant_and_commitments(result),
        "misnamed": not unready and standing.as_named is not None,
        "open_doubts": [] if unready or result.exceeds else result.open_doubts,
        "remedy": remedy(book_of(project), result.document) if standing.absent else "",
        "short_notice": standing.tone in ("over", "check") and workflow.short_notice(project.terms, first_day),
        "events": schedule.events.all(),
        "revisions": range(1, schedule.revision_count + 1),
    }
    if not unready:
        context.update(_programme_context(request, schedule, standing))
    response = render(request, "projects/schedules/draft.html", context)
    # The page loads afresh before the download, or its form would take its own last save for someone else's.
    if request.session.pop(_PREVIEW, False):
        response["Refresh"] = f"0; url={reverse('draft_report', args=[schedule.id])}"
    return response


def _programme_context(request: HttpRequest, schedule: Schedule, standing: Standing) -> dict[str, Any]:
    project = schedule.project
    # Without addresses a project has no programme to speak of.
    if not book_of(project).receivers:
        return {}
    adding = standing.adding
    sensitive = start_dates.sensitive_warning(project, adding)
    context = {
        "adding": adding,
        "sensitive": sensitive,
        "wants_other_dates": bool(adding.warning or sensitive),
        "last_move": start_dates.last_move(schedule),
    }
    if "starts" in request.GET and context["wants_other_dates"]:
        context["searched"] = True
        context["starts"] = start_dates.better_starts(project, adding)
    return context


@large_job
@require_safe
@never_cache
@login_required
def draft_report(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    access.require(member, access.AUTHORS)
    reading = reading_of(schedule)
    cause = workflow.why_not_ready(reading)
    if cause:
        messages.error(request, f"Finish the prediction first. {cause}")
        return redirect(schedule)
    standing = Standing(reading.result, schedule)
    content = json.loads(freezing.frozen_text(schedule, member, standing))
    return report_download(schedule_report(content), "pdf")


@require_safe
@login_required
def draft_picture(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    access.require(member, access.AUTHORS)
    if schedule.picture is None:
        raise Http404
    return picture_response(schedule.picture)
