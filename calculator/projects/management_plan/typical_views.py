"""The page that lists, adds and removes typical activities."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.projects import access
from calculator.projects.management_plan.typical import add_typical, remove_typical
from calculator.projects.models import Member, Project, Schedule
from calculator.worksheet import rate_limits, storage
from calculator.worksheet.access import browser_key, remember_browser
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.models import Sheet


class StageForm(forms.Form):
    stage = forms.CharField(label="Stage of the works", max_length=200, help_text="Such as “Earthworks”.")


class PutBackForm(StageForm):
    put_back = forms.UUIDField()


class TypicalForm(StageForm):
    schedule = forms.ModelChoiceField(
        Schedule.objects.none(), label="Start from", required=False, empty_label="A new sheet"
    )

    def __init__(self, project: Project, data: Any) -> None:
        super().__init__(data)
        self.fields["schedule"].queryset = project.schedules.order_by("number")  # type: ignore[attr-defined]


@login_required
@transaction.atomic
def activities(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    project = member.project
    if "activity" in request.POST:
        _change(request, member)
        return remember_browser(request, redirect(request.path))
    if "put_back" in request.POST:
        _put_back(request, member)
        return redirect(request.path)
    form = TypicalForm(project, request.POST if request.method == "POST" else None)
    if form.is_valid():
        rate_limits.count_creation(request)
        schedule = form.cleaned_data["schedule"]
        if schedule:
            draft = Draft(dict(schedule.sheet.draft))
            draft["doc.title"] = schedule.title
        else:
            draft = draft_of(project.terms.blank)
        return redirect(add_typical(member, form.cleaned_data["stage"], draft).sheet)
    listed = project.typical_activities.select_related("sheet").defer("sheet__draft", "sheet__history")
    context = {
        "member": member,
        "form": form,
        "activities": listed,
        "removed": request.session.pop(_removed_key(member), None),
    }
    return render(request, "projects/management_plan/typical.html", context)


def _change(request: HttpRequest, manager: Member) -> None:
    # Nine digits fit every database's integer.
    digits = request.POST.get("activity", "")[:9]
    if not digits.isdecimal():
        raise Http404
    typical = get_object_or_404(manager.project.typical_activities.all(), pk=int(digits))
    form = StageForm(request.POST)
    if "remove" in request.POST:
        name = typical.sheet.title or typical.stage
        copy = storage.copy_of(request, Draft({**typical.sheet.draft, "doc.title": name}))
        request.session[_removed_key(manager)] = {"sheet": str(copy.pk), "stage": typical.stage, "name": name}
        remove_typical(manager, typical)
    elif form.is_valid():
        typical.stage = form.cleaned_data["stage"]
        typical.save(update_fields=["stage"])
    else:
        messages.error(request, "The stage was not changed. Give it a name of up to 200 characters.")


def _removed_key(member: Member) -> str:
    return f"removed typical activity {member.project_id}"


def _put_back(request: HttpRequest, manager: Member) -> None:
    """From the copy that its removal left among this browser's sheets. A second click finds that gone."""
    form = PutBackForm(request.POST)
    if not form.is_valid():
        raise Http404
    own_sheets = Sheet.objects.select_for_update().filter(owner=browser_key(request), frozen=False)
    copy = own_sheets.filter(pk=form.cleaned_data["put_back"]).first()
    if copy:
        add_typical(manager, form.cleaned_data["stage"], Draft(dict(copy.draft)))
        copy.delete()
