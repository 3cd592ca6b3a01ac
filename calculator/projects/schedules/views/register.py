"""A project's register of Schedules, as a page and as CSV."""

from collections.abc import Callable, Iterable
from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculator.acoustics.decibels import round_half_up
from calculator.exchange.exporting.csv_file import csv_bytes
from calculator.exchange.tables.cells import Row
from calculator.projects import access
from calculator.projects.models import Member, Schedule
from calculator.projects.night_models import Night
from calculator.projects.paging import page_of
from calculator.projects.schedules.forms import RegisterFilters
from calculator.projects.schedules.later_clashes import mark_later_clashes
from calculator.worksheet.views.onward import download

_FEW_SCHEDULES = 5
_CSV_HEADINGS = (
    "Schedule",
    "Name",
    "Location",
    "First day",
    "Last day",
    "Prediction",
    "Status",
    "Revision",
    "Last step on",
    "Link",
    "Verdict",
    "Open doubts",
    "Confirmed doubts",
    "LAFmax at least (dB)",
    "Shifts recorded as worked",
    "Shifts outside approval",
    "Completed on",
)


def with_night_counts(schedules: QuerySet[Schedule]) -> QuerySet[Schedule]:
    return schedules.annotate(
        nights_worked=Count("nights", filter=Q(nights__worked=True)),
        nights_outside=Count("nights", filter=Q(nights__outside__gt="")),
    )


def _filtered(member: Member, filters: RegisterFilters) -> QuerySet[Schedule]:
    schedules = with_night_counts(access.schedules_for(member)).order_by("-number")
    if not filters.is_valid():
        return schedules.none()
    asked = filters.cleaned_data
    schedules = schedules.filter(Q(title__icontains=asked["q"]) | Q(location__icontains=asked["q"]))
    if asked["state"]:
        schedules = schedules.filter(state=asked["state"])
    if asked["since"]:
        since = asked["since"]
        later = Night.objects.filter(Q(worked=True, day__gte=since) | Q(moved_to__gte=since))
        schedules = schedules.filter(Q(last_day__gte=since) | Q(pk__in=later.values("schedule")))
    if asked["until"]:
        until = asked["until"]
        earlier = Night.objects.filter(Q(worked=True, day__lte=until) | Q(moved_to__lte=until))
        schedules = schedules.filter(Q(first_day__lte=until) | Q(pk__in=earlier.values("schedule")))
    return schedules


def register_context(request: HttpRequest, member: Member) -> dict[str, Any]:
    filters = RegisterFilters(request.GET)
    page = page_of(request, _filtered(member, filters))
    mark_later_clashes(page)
    count = access.schedules_for(member).count()
    return {
        "member": member,
        "filters": filters,
        "page": page,
        "has_any": count > 0,
        "offers_filters": count > _FEW_SCHEDULES or filters.has_changed(),
    }


def register_rows(schedules: Iterable[Schedule], link: Callable[[Schedule], str]) -> list[Row]:
    """The Schedules come from `with_night_counts`."""
    schedules = list(schedules)
    mark_later_clashes(schedules)
    rows: list[Row] = []
    for schedule in schedules:
        cells = (
            schedule.number,
            schedule.title,
            schedule.location,
            str(schedule.first_day or ""),
            str(schedule.last_day or ""),
            schedule.verdict,
            schedule.get_state_display(),
            schedule.revision_count or None,
            str(timezone.localdate(schedule.changed_at)),
            link(schedule),
            schedule.status.code or "",
            schedule.open_doubts,
            schedule.confirmed_doubts,
            None if schedule.lafmax_at_least_db is None else round_half_up(schedule.lafmax_at_least_db),
            schedule.nights_worked,  # type: ignore[attr-defined]
            schedule.nights_outside,  # type: ignore[attr-defined]
            str(schedule.completed_on or ""),
        )
        rows.append(dict(zip(_CSV_HEADINGS, cells, strict=True)))
    return rows


@require_safe
@login_required
def register_csv(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id)
    schedules = _filtered(member, RegisterFilters(request.GET))
    rows = register_rows(schedules, lambda schedule: request.build_absolute_uri(schedule.get_absolute_url()))
    content = csv_bytes([_CSV_HEADINGS, *[row.values() for row in rows]])
    return download(content, f"{member.project} register", "csv", "text/csv; charset=utf-8")
