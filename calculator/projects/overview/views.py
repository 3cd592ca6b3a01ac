from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from calculator.projects import access
from calculator.projects.models import Role
from calculator.projects.paging import page_of
from calculator.projects.schedules.moves import waiting_for
from calculator.projects.team.forms import NewProjectForm
from calculator.projects.team.new_project import start_project
from calculator.worksheet import rate_limits


@login_required
def projects(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        rate_limits.count_creation(request)
        manager = start_project(request.user, form.cleaned_data["name"], form.cleaned_data["method"] or "nzs6803")
        return redirect(manager.project)

    members = list(access.memberships(request).order_by("project__name"))
    to_agree = []
    for member in members:
        if member.role == Role.COUNCIL and member.project.not_agreed:
            to_agree.append(member.project)
    context = {"members": members, "form": form, "page": page_of(request, waiting_for(members)), "to_agree": to_agree}
    return render(request, "projects/overview/projects.html", context)


@require_safe
@login_required
def history(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    events = member.project.events.select_related("schedule")
    if member.role == Role.COUNCIL:
        events = events.exclude(schedule__revision_count=0)
    return render(request, "projects/overview/history.html", {"member": member, "page": page_of(request, events)})
