"""The manager's working copy of the plan. Everyone else is led to its issued versions."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.formats import REPORTS
from calculator.exchange.report.model import media_type_of
from calculator.projects import access, mail
from calculator.projects.management_plan import issuing, versions
from calculator.projects.management_plan.forms import ConditionsForm, CoverForm, IssueForm, SectionForm, code_of
from calculator.projects.management_plan.issuing import WorkingCopy
from calculator.projects.management_plan.outline import Section
from calculator.projects.models import Member, Role
from calculator.projects.plan_models import ManagementPlan
from calculator.projects.schedules.views.review import report_download
from calculator.projects.schedules.workflow import RefusedError
from calculator.projects.screening import questions
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Picture


def _manager(request: HttpRequest, project_id: UUID) -> Member:
    return access.member_of(request, project_id, (Role.MANAGER,))


@contextmanager
def _locked_plan(member: Member) -> Iterator[ManagementPlan]:
    """The plan as it is now. Building can take seconds, so the lock is held only to save."""
    with transaction.atomic():
        yield issuing.plan_of(access.locked_project(member))


def _back(member: Member, anchor: str = "") -> HttpResponse:
    path = reverse("management_plan", args=[member.project_id])
    return redirect(f"{path}#{anchor}" if anchor else path)


@large_job
@never_cache
@login_required
def plan_page(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    if member.role != Role.MANAGER and request.method != "POST":
        return _for_readers(request, member)
    access.require(member, (Role.MANAGER,))
    working = WorkingCopy(member.project)
    cover = CoverForm(request, working.plan)
    conditions = ConditionsForm(request, working.outline)
    if cover.is_valid():
        with _locked_plan(member) as plan:
            _save_cover(plan, cover)
    elif conditions.is_valid():
        with _locked_plan(member) as plan:
            plan.conditions_met.update(conditions.changed())
            plan.save()
    else:
        return _working_page(request, member, working, cover, conditions)
    messages.success(request, "Saved.")
    return _back(member)


def _for_readers(request: HttpRequest, member: Member) -> HttpResponse:
    """The council opens the latest version, and a contractor the one that they must work to."""
    version = member.project.plan_versions.first()
    if member.role == Role.CONTRACTOR:
        version = issuing.in_force(member.project) or version
    if version is None:
        return render(request, "projects/management_plan/none_issued.html", {"member": member})
    return redirect("plan_version", member.project_id, version.number)


def _save_cover(plan: ManagementPlan, form: CoverForm) -> None:
    plan.form = form.cleaned_data["form"]
    if form.cleaned_data["logo"]:
        plan.logo = Picture.keep(form.cleaned_data["logo"])
    elif form.cleaned_data["no_logo"]:
        plan.logo = None
    plan.save()


def _working_page(
    request: HttpRequest,
    member: Member,
    working: WorkingCopy,
    cover: CoverForm,
    conditions: ConditionsForm,
    issue_form: IssueForm | None = None,
) -> HttpResponse:
    project = member.project
    issued = list(project.plan_versions.all())
    latest = issued[0] if issued else None
    sections = [section._replace(blocks=versions.folded(section.blocks)) for section in working.outline.sections]
    context = {
        "member": member,
        "working": working,
        "sections": sections,
        "latest": latest,
        "status": versions.status_of(latest, issued) if latest else "",
        "unissued": latest and latest.intact and latest.content["code"] != working.code,
        "in_force": issuing.in_force(project),
        "behind": issuing.sections_behind(project, working),
        "outcome": questions.outcome(project.screening),
        "cover": cover,
        "conditions": conditions,
        "issue_form": issue_form or IssueForm(initial={"seen": working.code}),
        "next_number": latest.number + 1 if latest else 1,
        "no_officer": not project.members.filter(role=Role.COUNCIL).exists(),
        "pictures": reverse("management_plan_picture", args=[project.id, "x"]).removesuffix("x"),
    }
    return render(request, "projects/management_plan/plan.html", context)


@large_job
@never_cache
@require_safe
@login_required
def plan_file(request: HttpRequest, project_id: UUID, ending: str) -> HttpResponse:
    member = access.member_of(request, project_id)
    project = member.project
    if ending not in REPORTS:
        raise Http404
    if member.role != Role.MANAGER:
        version = issuing.in_force(project) or project.plan_versions.first()
        if version is None:
            return _back(member)
        return report_download(versions.version_report(version), ending)
    return report_download(versions.draft_report(WorkingCopy(project)), ending)


@never_cache
@require_safe
@login_required
def picture(request: HttpRequest, project_id: UUID, name: str) -> HttpResponse:
    project = _manager(request, project_id).project
    if name == issuing.LOGO:
        logo = issuing.plan_of(project).logo
        image = bytes(logo.content) if logo else None
    else:
        image = WorkingCopy(project).images.get(name)
    if image is None:
        raise Http404
    return HttpResponse(image, media_type_of(image))


def _set_aside_key(key: str) -> str:
    return f"{key}:set aside"


@large_job
@never_cache
@login_required
def section_page(request: HttpRequest, project_id: UUID, key: str) -> HttpResponse:
    member = _manager(request, project_id)
    working = WorkingCopy(member.project)
    plan = working.plan
    section = next((section for section in working.outline.sections if section.key == key), None)
    form = SectionForm(request.POST.copy() if request.method == "POST" else None)
    if section is None and not form.is_bound:
        raise Http404
    if section is None:
        form.is_valid()
        form.add_error(None, "The plan no longer has this section, so nothing was saved. Copy your words from here.")
    elif not form.is_bound:
        form.initial = {"text": section.text, "seen": code_of(section.own_text)}
    elif form.is_valid():
        with _locked_plan(member) as plan:
            section = section._replace(own_text=plan.words.get(key))
            saved = _save_section(plan, section, form)
        if saved:
            messages.success(request, f"Saved: {section.title}.")
            return _back(member, key)
    context = {"member": member, "section": section, "form": form, "set_aside": plan.words.get(_set_aside_key(key))}
    return render(request, "projects/management_plan/section.html", context)


def _save_section(plan: ManagementPlan, section: Section, form: SectionForm) -> bool:
    """Accepting is saving the starting text that the page showed. If it returns False, the form says why."""
    text = form.cleaned_data["text"]
    going_back = "start_again" in form.data
    if form.cleaned_data["seen"] != code_of(section.own_text) and text != section.own_text:
        form.data["seen"] = code_of(section.own_text)  # type: ignore[index]
        form.add_error(
            None,
            "This section was changed after you opened it, so nothing was saved. Its words now are shown below "
            "yours. Save again to replace them.",
        )
        return False
    if going_back:
        earlier = plan.words.pop(section.key, None)
        if text and text != section.starting_text:
            earlier = text
        if earlier and earlier != section.starting_text:
            plan.words[_set_aside_key(section.key)] = earlier
    elif text:
        plan.words[section.key] = text
    else:
        form.add_error("text", "Write something, or go back to the starting text.")
        return False
    plan.save()
    return True


@large_job
@never_cache
@login_required
def issue(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,))
    if request.method != "POST":
        # Signing in again, after a post that came too late, leads here.
        return _back(member)
    form = IssueForm(request.POST.copy())
    overtaken = False
    if form.is_valid():
        try:
            version, event = issuing.issue(member, form.cleaned_data["seen"], form.review(), form.cleaned_data["note"])
        except issuing.AlreadyIssuedError as error:
            messages.success(request, str(error))
            return redirect("plan_version", project_id, member.project.plan_versions.latest("number").number)
        except RefusedError as error:
            form.add_error(None, str(error))
            overtaken = True
        else:
            path = reverse("plan_version", args=[project_id, version.number])
            mail.tell(request, member.project.members.exclude(role=Role.CONTRACTOR), event, path)
            messages.success(request, f"You {event.what}.")
            return redirect(path)
    working = WorkingCopy(member.project)
    # The code is renewed only once the manager has been told of a change.
    if overtaken:
        form.data["seen"] = working.code  # type: ignore[index]
    cover = CoverForm(request, working.plan)
    return _working_page(request, member, working, cover, ConditionsForm(request, working.outline), form)
