"""A person's projects, and each project's register and history."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.csv_file import csv_bytes
from calculator.projects import access, workflow
from calculator.projects.forms import NewProjectForm, RegisterFilters
from calculator.projects.models import Member, Role, Schedule
from calculator.worksheet import rate_limits
from calculator.worksheet.views.onward import download

_PAGE_SIZE = 50


@login_required
def projects(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        rate_limits.count_creation(request)
        member = workflow.start_project(
            request.user, form.cleaned_data["name"], form.cleaned_data["method"] or "nzs6803"
        )
        return redirect(member.project)
    members = list(access.memberships(request).order_by("project__name"))
    context = {
        "members": members,
        "form": form,
        "page": Paginator(workflow.waiting_for(members), _PAGE_SIZE).get_page(request.GET.get("page")),
        "to_agree": [each.project for each in members if each.role == Role.COUNCIL and each.project.not_agreed],
    }
    return render(request, "projects/projects.html", context)


def _filtered(member: Member, filters: RegisterFilters) -> QuerySet[Schedule]:
    schedules = access.schedules_for(member)
    if not filters.is_valid():
        return schedules.none()
    asked = filters.cleaned_data
    wanted = {"state": asked["state"], "last_day__gte": asked["since"], "first_day__lte": asked["until"]}
    schedules = schedules.filter(Q(title__icontains=asked["q"]) | Q(location__icontains=asked["q"]))
    return schedules.filter(**{name: value for name, value in wanted.items() if value})


@require_safe
@login_required
def register(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member, filters = access.member_of(request, project_id), RegisterFilters(request.GET)
    page = Paginator(_filtered(member, filters), _PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "member": member,
        "filters": filters,
        "page": page,
        "waiting": workflow.waiting_for([member]).count(),
        "has_any": access.schedules_for(member).exists(),
    }
    return render(request, "projects/register.html", context)


@require_safe
@login_required
def register_csv(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    headings = (
        "Schedule",
        "Name",
        "Location",
        "First day",
        "Last day",
        "Prediction",
        "Status",
        "Revision",
        "Last step on",
        "Link",
    )
    rows = (
        (
            each.number,
            each.title,
            each.location,
            str(each.first_day or ""),
            str(each.last_day or ""),
            each.verdict,
            each.get_state_display(),
            each.revision_count or None,
            str(timezone.localdate(each.changed_at)),
            request.build_absolute_uri(each.get_absolute_url()),
        )
        for each in _filtered(member, RegisterFilters(request.GET))
    )
    return download(csv_bytes([headings, *rows]), f"{member.project} register", "csv", "text/csv; charset=utf-8")


@require_safe
@login_required
def history(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    events = member.project.events.select_related("schedule")
    if member.role == Role.COUNCIL:
        events = events.exclude(schedule__revision_count=0)
    return render(
        request,
        "projects/history.html",
        {"member": member, "page": Paginator(events, _PAGE_SIZE).get_page(request.GET.get("page"))},
    )
