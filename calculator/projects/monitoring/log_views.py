"""A meter's log, a day at a time."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.assessment import formatting
from calculator.assessment.measurements.logs import Exclusion, Interval, MeterLog, Summary
from calculator.assessment.results.verdict import Status
from calculator.exchange.drawings.log_chart import Shading, log_chart
from calculator.projects import access
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.log_models import MeterFile
from calculator.projects.models import Member
from calculator.projects.monitoring import log_readings
from calculator.projects.monitoring.log_forms import ExclusionForm
from calculator.projects.monitoring_models import Reading
from calculator.projects.schedules.working import hours_worked
from calculator.worksheet.large_jobs.marking import large_job

_PHONE_WIDTH = 360
_CLASH = "Someone else has just changed this log. Check its exclusions, and try again."


class LogDay(NamedTuple):
    day: date
    worst: Interval | None
    over_count: int


@large_job
@login_required
def log(request: HttpRequest, project_id: UUID, number: int) -> HttpResponse:
    member = access.member_of(request, project_id)
    if request.method == "POST":
        access.require(member, access.AUTHORS)
    reading = get_object_or_404(member.project.readings.all(), number=number, kind=Reading.Kind.LOG)
    file = get_object_or_404(MeterFile, reading=reading)
    levels = MeterLog.from_bytes(bytes(file.levels))
    found = log_readings.summary_of(reading, levels, file.exclusions)
    by_day: dict[date, list[Interval]] = defaultdict(list)
    for interval in found.intervals:
        by_day[interval.start.date()].append(interval)
    worst = log_readings.worst_of(found.intervals)
    day = worst.start.date() if worst else levels.first.date()
    for logged_day in by_day:
        if logged_day.isoformat() == request.GET.get("day"):
            day = logged_day

    form = ExclusionForm(request.POST if "exclude" in request.POST else None, levels.first, levels.last, day)
    context: dict[str, Any] = {"member": member, "reading": reading, "file": file, "form": form}
    change = None if reading.withdrawn else _change(request, member, file, form)
    if change:
        if log_readings.change_exclusions(member, file, *change):
            return redirect(f"{request.path}?day={day}")
        context["refusal"] = _CLASH

    days = []
    for logged_day, intervals in sorted(by_day.items()):
        over = [interval for interval in intervals if interval.judgement.status is Status.OVER]
        days.append(LogDay(logged_day, log_readings.worst_of(intervals), len(over)))
    exclusions = []
    for data in file.exclusions:
        exclusion = log_readings.exclusion_of(data)
        exclusions.append({**data, "when": log_readings.stretch_in_words(exclusion.start, exclusion.end)})
    context.update(
        summary=found,
        worst=worst,
        period=log_readings.stretch_in_words(levels.first, levels.last),
        gaps=[log_readings.stretch_in_words(start, end) for start, end in found.gaps],
        exclusions=exclusions,
        days=days,
        day=day,
        intervals=by_day[day],
        charts=_charts(reading, file, levels, found, day),
    )
    return render(request, "projects/monitoring/log.html", context)


def _change(
    request: HttpRequest, member: Member, file: MeterFile, form: ExclusionForm
) -> tuple[list[dict[str, str]], str] | None:
    """The exclusions as the post would leave them, and a line for the history."""
    exclusions = [dict(data) for data in file.exclusions]
    if form.is_valid():
        values = form.cleaned_data
        # The council reads the reason.
        reason = Withholder(member.project).about(file.reading, values["reason"])
        exclusion = Exclusion(values["start"], values["end"], reason)
        if exclusion in log_readings.in_force(exclusions):
            return None
        exclusions.append(log_readings.exclusion_data(exclusion, str(member)))
        verb = "Excluded"
    elif "undo" in request.POST:
        by_position = {str(position): data for position, data in enumerate(exclusions)}
        undone = by_position.get(request.POST.get("undo", ""))
        if undone is None:
            raise Http404
        if undone["undone_by"]:
            return None
        undone["undone_by"] = str(member)
        exclusion = log_readings.exclusion_of(undone)
        verb = "Put back"
    else:
        return None
    return exclusions, f"{verb} {log_readings.stretch_in_words(exclusion.start, exclusion.end)} ({exclusion.reason})"


def _charts(reading: Reading, file: MeterFile, levels: MeterLog, found: Summary, day: date) -> dict[str, str]:
    """The whole hours of that day that the log touches."""
    midnight = datetime.combine(day, time())
    start = max(midnight, levels.first.replace(minute=0, second=0, microsecond=0))
    last_hour = (levels.last - timedelta(microseconds=1)).replace(minute=0, second=0, microsecond=0)
    end = min(midnight + timedelta(1), max(start, last_hour) + timedelta(hours=1))
    intervals = [interval for interval in found.intervals if interval.start.date() == day]
    excluded = [(exclusion.start, exclusion.end) for exclusion in log_readings.in_force(file.exclusions)]
    shading = Shading(hours_worked(reading.project, day, reading.schedule), excluded, found.gaps)
    title = f"Levels against the limit on {formatting.day(day)}. The table of quarter-hours gives the figures."
    return {
        "wide": log_chart(title, (start, end), intervals, shading),
        "narrow": log_chart(title, (start, end), intervals, shading, _PHONE_WIDTH),
    }
