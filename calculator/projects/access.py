"""Who may see what. An outsider gets 404; a member who tries what is another role's gets 403."""

from collections.abc import Collection
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from calculator.projects.models import Member, Project, Role, Schedule
from calculator.worksheet.large_jobs.marking import hand_over_large_sheet

AUTHORS = (Role.CONTRACTOR, Role.MANAGER)


def memberships(request: HttpRequest) -> QuerySet[Member]:
    return Member.objects.filter(user__pk=request.user.pk or 0).select_related("project", "user")


def member_of(
    request: HttpRequest, project_id: UUID, roles: Collection[str] = tuple(Role), *, lock: bool = False
) -> Member:
    member = get_object_or_404(memberships(request), project_id=project_id)
    require(member, roles)
    if lock:
        member.project = locked_project(member)
    return member


def locked_project(member: Member) -> Project:
    """The member's project as it is now. Nobody else can lock it until the transaction ends."""
    return Project.objects.select_for_update(no_key=True).get(pk=member.project_id)


def reader_or_manager(request: HttpRequest, project_id: UUID) -> Member:
    """For a page that every member can read and only a manager can post to. A post locks the project."""
    if request.method == "POST":
        return member_of(request, project_id, (Role.MANAGER,), lock=True)
    return member_of(request, project_id)


def require(member: Member, roles: Collection[str]) -> None:
    if member.role not in roles:
        raise PermissionDenied


def schedules_for(member: Member) -> QuerySet[Schedule]:
    """The council sees a Schedule once it has been submitted."""
    schedules = member.project.schedules.all()
    return schedules.filter(revision_count__gt=0) if member.role == Role.COUNCIL else schedules


def schedule_of(request: HttpRequest, schedule_id: UUID) -> tuple[Schedule, Member]:
    member = get_object_or_404(memberships(request), project__schedules=schedule_id)
    schedule = get_object_or_404(schedules_for(member).select_related("sheet"), pk=schedule_id)
    hand_over_large_sheet(request, schedule.sheet)
    return schedule, member
