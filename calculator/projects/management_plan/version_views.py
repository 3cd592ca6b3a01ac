"""An issued version of the plan: its page, its files and the council's decision."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.formats import REPORTS
from calculator.exchange.report.model import media_type_of
from calculator.projects import access, mail
from calculator.projects.management_plan import issuing, versions
from calculator.projects.management_plan.changes import changes_between
from calculator.projects.management_plan.forms import DecisionForm
from calculator.projects.models import Member, Role
from calculator.projects.plan_models import PlanState, PlanVersion
from calculator.projects.schedules.views.review import report_download
from calculator.projects.schedules.workflow import RefusedError
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.views.onward import download

_DECISIONS = {"certify": PlanState.CERTIFIED, "ask": PlanState.CHANGES_ASKED}


def _version(member: Member, number: int) -> PlanVersion:
    return get_object_or_404(member.project.plan_versions, number=number)


@large_job
@never_cache
@login_required
def version_page(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    member = access.member_of(request, project_id)
    version = _version(member, number)
    form = DecisionForm()
    if request.method == "POST":
        access.require(member, (Role.COUNCIL,))
        form = DecisionForm(request.POST)
        if form.is_valid() and _decide(request, member, version, form):
            return redirect(request.path)
        version.refresh_from_db()

    issued = list(member.project.plan_versions.all())
    in_force = issuing.in_force(member.project)
    context: dict[str, Any] = {
        "member": member,
        "version": version,
        "status": versions.status_of(version, issued),
        "latest": issued[0],
        "in_force": in_force,
        "history": versions.history_rows(issued),
        "form": form,
        "deciding": member.role == Role.COUNCIL and version == issued[0] and version.state == PlanState.ISSUED,
    }
    if issuing.images_of(version) is None:
        context["altered"] = versions.ALTERED
    else:
        content = version.content
        context["content"] = content
        context["blocks"] = versions.folded([*content["blocks"], *content["review_blocks"]])
        context["gap_count"] = sum(len(section["gaps"]) for section in content["sections"])
        context["pictures"] = f"{request.path}/picture."
        context["behind"] = issuing.sections_behind(member.project) if version == in_force else []
        context.update(_comparison(version, issued, request.GET.get("since", "")))
    return render(request, "projects/management_plan/version.html", context)


def _comparison(version: PlanVersion, issued: Sequence[PlanVersion], since: str) -> dict[str, Any]:
    """With the version before it, unless another is asked for."""
    earlier = {str(other.number): other for other in issued if other.number < version.number}
    other = earlier.get(since) or earlier.get(str(version.number - 1))
    if other is None:
        return {}
    changes = changes_between(other.content, version.content) if other.intact else []
    return {"since": other, "earlier": earlier.values(), "section_changes": changes}


def _decide(request: HttpRequest, member: Member, version: PlanVersion, form: DecisionForm) -> bool:
    state = _DECISIONS.get(request.POST.get("decision", ""))
    if state is None:
        form.add_error(None, "Certify it, or ask for changes.")
        return False
    try:
        event = issuing.decide(member, version, state, form.cleaned_data["comment"])
    except RefusedError as error:
        form.add_error(None, str(error))
        return False
    members = member.project.members.all()
    if state != PlanState.CERTIFIED:
        members = members.exclude(role=Role.CONTRACTOR)
    mail.tell(request, members, event, request.path)
    messages.success(request, f"You {event.what}.")
    return True


@large_job
@never_cache
@require_safe
@login_required
def version_file(request: HttpRequest, project_id: UUID, number: int, ending: str) -> HttpResponse:
    version = _version(access.member_of(request, project_id), number)
    if ending == "json":
        return download(version.text.encode(), f"management plan version {number}", ending, "application/json")
    if ending not in REPORTS:
        raise Http404
    return report_download(versions.version_report(version), ending)


@never_cache
@require_safe
@login_required
def picture(request: HttpRequest, project_id: UUID, number: int, name: str) -> HttpResponse:
    images = issuing.images_of(_version(access.member_of(request, project_id), number)) or {}
    if name not in images:
        raise Http404
    return HttpResponse(images[name], media_type_of(images[name]))
