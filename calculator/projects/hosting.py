"""A Schedule's prediction is an ordinary sheet, with the project's terms laid over it."""

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.deprecation import MiddlewareMixin

from calculator.assessment import formatting
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import value_at
from calculator.projects import access
from calculator.projects.models import Schedule
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.overrides import Overrides

NOT_AGREED = "not yet agreed by the council"


class SignedOutError(Exception):
    """A Schedule's sheet was asked for by someone who is not signed in."""


def overrides_for(request: HttpRequest, sheet: Sheet) -> Overrides:
    if not request.user.is_authenticated:
        raise SignedOutError
    member = get_object_or_404(access.memberships(request), project__schedules__sheet=sheet)
    schedule = get_object_or_404(access.schedules_for(member), sheet=sheet)
    access.require(member, access.AUTHORS)
    return overrides_of(schedule)


def overrides_of(schedule: Schedule) -> Overrides:
    project = schedule.project
    terms, not_agreed = project.terms, project.not_agreed
    specs = [
        *terms.setting_fields,
        *(noise_specs.limit_field(key, name) for key in terms.limits.periods for name in noise_specs.PERIOD_LIMIT),
    ]
    settings = {key_of(DOC, spec.path): spec.show(value_at(terms, spec.path)) for spec in specs}
    settings["doc.method"] = terms.method
    if not_agreed and terms.limits.periods:
        settings["doc.limits.reason"] = f"{terms.limits.reason[:1900]} ({NOT_AGREED})"
    note = (
        "The project sets the method, the limits and what is known of its neighbours."
        if schedule.is_open
        else "It has been submitted, so it cannot be changed."
    )
    receiver_fields = terms.receiver_fields
    return Overrides(
        name=f"Schedule {schedule.number} of {project}",
        url=schedule.get_absolute_url(),
        note=note + f" Its terms are {NOT_AGREED}." * not_agreed,
        may_edit=schedule.is_open,
        entries=[each.entry for each in project.measurements.filter(withdrawn=False)],
        settings=settings,
        receivers={
            formatting.folded(each.name): {spec.path: spec.show(value_at(each, spec.path)) for spec in receiver_fields}
            for each in terms.receivers
        },
    )


def reading_of(schedule: Schedule) -> Reading:
    schedule.sheet.overrides = overrides_of(schedule)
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
