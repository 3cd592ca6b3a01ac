from datetime import date, timedelta
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.formats import REPORTS
from calculator.projects import access
from calculator.projects.complaints.records import overdue
from calculator.projects.models import Role
from calculator.projects.monitoring_models import Action
from calculator.projects.overview.attention import attention_for, watches_offers
from calculator.projects.overview.monthly import monthly_report
from calculator.projects.overview.set_up import steps_for
from calculator.projects.paging import page_of
from calculator.projects.schedules.later_clashes import mark_later_clashes
from calculator.projects.schedules.moves import waiting_for
from calculator.projects.schedules.views.register import register_context
from calculator.projects.team.forms import NewProjectForm
from calculator.projects.team.new_project import start_project
from calculator.worksheet import rate_limits
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.views.onward import download

_MONTHS_OFFERED = 60


@login_required
def projects(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        rate_limits.count_creation(request)
        manager = start_project(request.user, form.cleaned_data["name"], form.cleaned_data["method"] or "nzs6803")
        return redirect(manager.project)

    members = list(access.memberships(request).order_by("project__name"))
    to_agree = []
    late = []
    actions: list[Action] = []
    for member in members:
        if member.role == Role.MANAGER:
            late += overdue(member.project)
            actions += member.project.actions.filter(closed_at=None).exclude(reading=None).select_related("reading")
        if member.role == Role.COUNCIL and member.project.not_agreed:
            to_agree.append(member.project)
    page = page_of(request, waiting_for(members))
    mark_later_clashes(page)
    context = {"members": members, "form": form, "page": page, "to_agree": to_agree}
    context["overdue"] = late
    context["actions"] = actions
    return render(request, "projects/overview/projects.html", context)


@require_safe
@login_required
def history(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    events = member.project.events.select_related("schedule")
    if member.role == Role.COUNCIL:
        events = events.exclude(schedule__revision_count=0)
    return render(request, "projects/overview/history.html", {"member": member, "page": page_of(request, events)})


@require_safe
@login_required
def home(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    steps = steps_for(member)
    context = register_context(request, member)
    context["steps"] = steps
    context["steps_left"] = sum(not step.done for step in steps)
    context["attention"] = attention_for(member, timezone.localdate())
    context["offers_to_come"] = watches_offers(member)
    return render(request, "projects/schedules/register.html", context)


@require_safe
@login_required
def this_week(request: HttpRequest, project_id: UUID) -> HttpResponse:
    items = attention_for(access.member_of(request, project_id), timezone.localdate(), with_offers=True)
    return render(request, "projects/overview/this_week.html", {"attention": items})


def _months() -> list[date]:
    """The first day of each month that can be reported, the latest first."""
    months = [timezone.localdate().replace(day=1)]
    while len(months) < _MONTHS_OFFERED:
        months.append((months[-1] - timedelta(1)).replace(day=1))
    return months


@large_job
@require_safe
@login_required
def monthly(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    return render(request, "projects/overview/monthly.html", {"member": member, "months": _months()})


@large_job
@require_safe
@login_required
def monthly_file(request: HttpRequest, project_id: UUID, ending: str) -> HttpResponse:
    member = access.member_of(request, project_id)
    months = {f"{first:%Y-%m}": first for first in _months()}
    month = request.GET.get("month", next(iter(months)))
    if ending not in REPORTS or month not in months:
        raise Http404
    media_type, write = REPORTS[ending]
    content = write(monthly_report(member.project, months[month]))
    return download(content, f"{month} report {member.project}", ending, media_type)
