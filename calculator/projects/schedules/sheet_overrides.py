"""A Schedule's prediction is an ordinary sheet, in which the project's terms override some inputs."""

from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.deprecation import MiddlewareMixin

from calculator.projects import access
from calculator.projects.addresses.book import book_of
from calculator.projects.form_fields import texts_of
from calculator.projects.models import Schedule
from calculator.projects.project_terms import Terms
from calculator.projects.schedules.sheet_addresses import sheet_addresses
from calculator.worksheet.draft.from_document import limit_texts
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.overrides import Overrides

NOT_AGREED = "not yet agreed by the council"


class SignedOutError(Exception):
    """A Schedule's sheet was asked for by someone who is not signed in."""


def overrides_for(request: HttpRequest, sheet: Sheet) -> Overrides:
    """Check that the request may open a Schedule's sheet. The worksheet calls this through SHEET_OVERRIDES."""
    if not request.user.is_authenticated:
        raise SignedOutError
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
    if project.not_agreed:
        note += f" Its relaxed terms are {NOT_AGREED}, so they do not count here."
    terms = project.in_force
    measurements = project.measurements.filter(withdrawn=False)
    return Overrides(
        name=f"Schedule {schedule.number} of {project}",
        url=schedule.get_absolute_url(),
        note=note,
        may_edit=schedule.is_open,
        entries=[measurement.entry for measurement in measurements],
        settings=_settings(terms),
        neighbours=sheet_addresses(book_of(project)),
    )


def _settings(terms: Terms) -> dict[str, str]:
    """The text of each of the sheet's settings that the project fixes, by its key in a draft."""
    settings = limit_texts(terms.limits)
    for path, text in texts_of(terms, terms.setting_fields).items():
        settings[key_of(DOC, path)] = text
    settings["doc.method"] = terms.method
    return settings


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
