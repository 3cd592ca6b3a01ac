"""Starting a Schedule, from a sheet, from another Schedule or from nothing."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.projects import access
from calculator.projects.addresses.book import book_of
from calculator.projects.models import Member
from calculator.projects.schedules import copying, workflow
from calculator.projects.team.forms import NewProjectForm
from calculator.projects.team.new_project import start_project
from calculator.worksheet import rate_limits, storage
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for


@login_required
def start_from_sheet(request: HttpRequest) -> HttpResponse:
    """The sheet is named in the address, so it survives signing up on the way here."""
    try:
        sheet = storage.find(request, UUID(request.GET.get("sheet", "")))
    except ValueError:
        raise Http404 from None
    editor = editor_for(sheet)
    method = Reading(editor.draft, editor.catalogue).result.method

    usable_members = []
    other_projects = []
    for member in access.memberships(request).filter(role__in=access.AUTHORS).order_by("project__name"):
        if member.project.terms_data["method"] == method.key:
            usable_members.append(member)
        else:
            other_projects.append(member.project)

    for member in usable_members:
        if str(member.project_id) == request.POST.get("project"):
            return _start(request, member, editor.draft)
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        manager = start_project(request.user, form.cleaned_data["name"], method.key)
        return _start(request, manager, editor.draft)
    context = {"sheet": sheet, "members": usable_members, "others": other_projects, "method": method, "form": form}
    return render(request, "projects/schedules/start.html", context)


@login_required
def start_blank(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, access.AUTHORS)
    if request.method != "POST":
        return redirect(member.project)
    document = member.project.terms.blank
    book = book_of(member.project)
    # Addresses with a position join by themselves.
    if book.receivers and not book.any_placed:
        document = document.model_copy(update={"receivers": (next(iter(book.receivers.values())),)})
    return _start(request, member, draft_of(document))


@login_required
def start_copy(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    original, member = access.schedule_of(request, schedule_id)
    access.require(member, access.AUTHORS)
    if request.method != "POST":
        return redirect(original)
    rate_limits.count_creation(request)
    schedule = copying.copy_for_next_site(original, member)
    messages.info(
        request,
        f"This draft has the plant, times and words of Schedule {original.number}. Enter its own dates, location, "
        "neighbours, screening and ground, and check that the words are still true.",
    )
    return redirect(schedule)


def _start(request: HttpRequest, member: Member, draft: Draft) -> HttpResponse:
    rate_limits.count_creation(request)
    schedule = workflow.start_schedule(member, draft)
    messages.info(request, "This Schedule has its own prediction, judged by the project’s limits and duration.")
    return redirect(schedule)
