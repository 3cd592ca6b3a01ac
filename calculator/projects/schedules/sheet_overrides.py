"""A Schedule's prediction or a typical activity is an ordinary sheet, in which the project overrides some inputs."""

from dataclasses import replace

from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from calculator.projects import access
from calculator.projects.models import Role, Schedule
from calculator.projects.plan_models import TypicalActivity
from calculator.projects.schedules.project_overrides import project_overrides
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.overrides import Overrides


class SignedOutError(Exception):
    """A Schedule's sheet was asked for by someone who is not signed in."""


def overrides_for(request: HttpRequest, sheet: Sheet) -> Overrides:
    """Check that the request may open a project's sheet. The worksheet calls this through SHEET_OVERRIDES."""
    if not request.user.is_authenticated:
        raise SignedOutError
    typical = TypicalActivity.objects.filter(sheet=sheet).first()
    if typical:
        member = access.member_of(request, typical.project_id)
        sheet.overrides = typical_overrides(typical, may_edit=member.role == Role.MANAGER)
    else:
        member = get_object_or_404(access.memberships(request), project__schedules__sheet=sheet)
        schedule = get_object_or_404(access.schedules_for(member), sheet=sheet)
        access.require(member, access.AUTHORS)
        sheet.overrides = overrides_of(schedule)
    if request.method == "GET" and request.path == sheet.get_absolute_url():
        _settle(sheet)
    return sheet.overrides


def _settle(sheet: Sheet) -> None:
    """Bring the sheet's neighbours up to date. They are stored, because the page's inputs are named by their ids."""
    editor = editor_for(sheet)
    before = dict(editor.draft.values)
    sheet.overrides.settle(editor.draft, editor.catalogue)
    if editor.draft.values == before:
        return
    with transaction.atomic():
        stored = Sheet.objects.select_for_update(no_key=True).get(pk=sheet.pk)
        if stored.revision != sheet.revision:
            sheet.refresh_from_db()
            editor = editor_for(sheet)
            sheet.overrides.settle(editor.draft, editor.catalogue)
        sheet.draft = editor.draft.values
        sheet.revision += 1
        sheet.save(update_fields=["draft", "revision"])


def overrides_of(schedule: Schedule) -> Overrides:
    project = schedule.project
    if schedule.is_open:
        note = "The project sets the method, the limits and what is known of its neighbours."
    else:
        note = "It has been submitted, so it cannot be changed."
    return replace(
        project_overrides(project, note),
        name=f"Schedule {schedule.number} of {project}",
        url=schedule.get_absolute_url(),
        may_edit=schedule.is_open,
    )


def typical_overrides(typical: TypicalActivity, *, may_edit: bool) -> Overrides:
    project = typical.project
    if may_edit:
        note = "The project sets the method, the limits and what is known of its neighbours."
    else:
        note = "Only the environment manager can change it."
    return replace(
        project_overrides(project, note),
        name=f"a typical activity in the management plan of {project}",
        url=reverse("typical_activities", args=[project.id]),
        holder="the typical activities",
        may_edit=may_edit,
    )


def reading_of(schedule: Schedule) -> Reading:
    schedule.sheet.overrides = overrides_of(schedule)
    _settle(schedule.sheet)
    editor = editor_for(schedule.sheet)
    return Reading(editor.draft, editor.catalogue)


class SignedOutMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, SignedOutError):
            return None
        # A redirect would put the sign-in page where the results are, and the script would drop what was typed.
        if "edits" in request.POST or request.headers.get("HX-Request"):
            return HttpResponse("Sign in again.", "text/plain", status=401)
        return redirect_to_login(request.get_full_path())
