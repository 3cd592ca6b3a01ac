"""The page on which the contractor records what became of each night."""

from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from calculator.assessment.everyday import dates_words
from calculator.exchange.inputs.spec import Field
from calculator.projects import access, mail
from calculator.projects.form_fields import PlainForm, Typed, prose
from calculator.projects.models import Event, Member, Schedule
from calculator.projects.night_models import Night
from calculator.projects.schedules import footprints, workflow
from calculator.projects.schedules.approval import approval_of
from calculator.projects.schedules.moves import members_to_tell, moves_for
from calculator.projects.schedules.night_log import Log, NeedsRevisionError, dates_of, named

_ACTIONS = ("worked", "postpone", "undo", "complete", "resume")


class NightForm(PlainForm):
    day = Typed(Field("", "Date on which the shift starts", "day"))
    to = Typed(Field("", "Move it to", "day", hint="Leave this empty if it will not be made up."))
    start = Typed(Field("", "Started at", "clock"))
    end = Typed(Field("", "Finished at", "clock"))
    note = prose("Why, or any note", rows=2)

    def __init__(self, log: Log, action: str, data: Any = None, initial: Any = None) -> None:
        super().__init__(data, initial=initial)
        self.fields["day"].required = action != "resume"
        if len(log.dates.hours) > 1:
            self.fields["activities"] = forms.TypedMultipleChoiceField(
                label="What ran, if not as planned",
                choices=[(index, log.dates.names[index]) for index in log.dates.hours],
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and bool(given["start"]) != bool(given["end"]):
            self.add_error("end" if given["start"] else "start", "Give both times, or neither.")
        return given


class Row(NamedTuple):
    day: date
    night: Night | None
    activities: str
    has_come: bool


@never_cache
@login_required
def nights_page(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    if request.method == "POST":
        access.require(member, access.AUTHORS)
    approval = approval_of(schedule)
    if approval is None:
        messages.info(request, "Nights can be recorded once the Schedule is approved.")
        return redirect(schedule)
    log = Log(schedule, approval)
    if request.method != "POST":
        action = request.GET.get("do", "")
        form = None
        if action in ("worked", "postpone", "complete") and member.role in access.AUTHORS:
            form = NightForm(log, action, initial={"day": request.GET.get("day", "")})
        return _page(request, log, member, action, form)

    action = request.POST.get("do", "")
    if action not in _ACTIONS:
        raise Http404
    form = NightForm(log, action, request.POST)
    reason = ""
    if form.is_valid():
        try:
            event, is_outside = _record(schedule, member, approval.number, action, form.cleaned_data)
        except workflow.RefusedError as error:
            form.add_error(None, str(error))
            if isinstance(error, NeedsRevisionError):
                given = form.cleaned_data
                reason = f"The work of {named(given['day'])} must move to {named(given['to'])}. {given['note']}"
        else:
            footprints.refresh(Schedule.objects.get(pk=schedule.pk))
            if is_outside:
                mail.tell(request, members_to_tell(schedule), event, request.path)
            messages.add_message(request, messages.WARNING if is_outside else messages.SUCCESS, f"You {event.what}.")
            return redirect("nights", schedule.pk)
    return _page(request, log, member, action, form, reason.strip())


@transaction.atomic
def _record(schedule: Schedule, member: Member, number: int, action: str, given: dict[str, Any]) -> tuple[Event, bool]:
    """The line of history, and whether it tells of work outside the approval."""
    schedule = workflow.locked(schedule)
    approval = approval_of(schedule)
    if approval is None or approval.number != number:
        raise workflow.OvertakenError
    log = Log(schedule, approval)
    day = given["day"]
    if action == "worked":
        times = (given["start"], given["end"]) if given["start"] else ()
        event = log.worked(member, day, given.get("activities", ()), times, given["note"])
        return event, bool(schedule.nights.get(day=day).outside)
    if action == "postpone":
        return log.postpone(member, day, given["to"], given["note"]), False
    if action == "undo":
        return log.undo(member, day), False
    if action == "complete":
        return log.complete(member, day), False
    return log.resume(member), False


def _rows(log: Log) -> list[Row]:
    today = timezone.localdate()
    rows = []
    for day in sorted({*log.shifts, *log.nights}):
        night = log.record_of(day)
        if night is None and day not in log.shifts:
            continue
        dates = dates_of(log.schedule, night.revision_number) if night else log.dates
        indices = night.activities if night else sorted(log.shifts[day])
        names = ", ".join(dates.names[index] for index in indices) if len(dates.hours) > 1 else ""
        rows.append(Row(day, night, names, day <= today))
    return rows


def _page(
    request: HttpRequest, log: Log, member: Member, action: str, form: NightForm | None, reason: str = ""
) -> HttpResponse:
    schedule = log.schedule
    context = {
        "schedule": schedule,
        "member": member,
        "log": log,
        "noun": log.dates.noun,
        "rows": _rows(log),
        "spare": dates_words(log.spare_days, most=30),
        "may_record": member.role in access.AUTHORS,
        "action": action,
        "form": form,
        "reason": reason,
        "may_revise": "revise" in moves_for(schedule, member),
    }
    return render(request, "projects/schedules/nights.html", context)
