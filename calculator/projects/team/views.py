"""Members, invitations and a person's own account."""

from uuid import UUID

from allauth.account.views import password_reset
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculator.projects import access
from calculator.projects.models import INVITATION_DAYS, Invitation, Member, Role


@login_required
@transaction.atomic
def people(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    project = member.project
    if request.method == "POST":
        _invite(member, request.POST.get("invite"))
        _cancel_invitation(member, request.POST.get("cancel"))
        _remove_member(member, request.POST.get("remove"))
        return redirect(request.path)
    invitations = project.invitations.filter(expires_at__gt=timezone.now()).order_by("-id")
    context = {
        "member": member,
        "members": project.members.select_related("user").order_by("role", "id"),
        "invitations": invitations if member.role == Role.MANAGER else (),
        "roles": Role.choices,
        "days": INVITATION_DAYS,
    }
    return render(request, "projects/team/people.html", context)


def _invite(manager: Member, role: str | None) -> None:
    if role in Role.values:
        invitation = manager.project.invitations.create(role=role)
        manager.record(f"made an invitation for the role of {str(invitation).lower()}")


def _cancel_invitation(manager: Member, token: str | None) -> None:
    for invitation in manager.project.invitations.all():
        if invitation.token == token:
            manager.record(f"cancelled an invitation for the role of {str(invitation).lower()}")
            invitation.delete()


def _remove_member(manager: Member, member_id: str | None) -> None:
    """A project always keeps a manager: nobody removes themselves, and one who was just removed removes nobody."""
    members = manager.project.members
    if not members.filter(pk=manager.pk).exists():
        return
    for other in members.exclude(pk=manager.pk).select_related("user"):
        if str(other.pk) == member_id:
            manager.record(f"removed {other}")
            other.delete()


@transaction.atomic
def join(request: HttpRequest, token: str) -> HttpResponse:
    current = Invitation.objects.filter(expires_at__gt=timezone.now()).select_related("project")
    invitation = current.filter(token=token).first()
    if invitation is None:
        return _invitation_page(request, None)
    project = invitation.project
    if access.memberships(request).filter(project=project).exists():
        messages.info(request, "You are already in this project, so that invitation is still free for someone else.")
        return redirect(project)
    if request.method != "POST" or not request.user.is_authenticated:
        return _invitation_page(request, invitation)

    # Whoever deletes it has used it, however many click at once.
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        return _invitation_page(request, None)
    member, _ = Member.objects.get_or_create(project=project, user=request.user, defaults={"role": invitation.role})
    member.record("joined by invitation")
    return redirect(project)


def _invitation_page(request: HttpRequest, invitation: Invitation | None) -> HttpResponse:
    context = {"invitation": invitation, "days": INVITATION_DAYS}
    return render(request, "projects/team/invitation.html", context, status=200 if invitation else 404)


@require_safe
@login_required
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "projects/team/account.html", {"sends_mail": settings.SENDS_MAIL})


def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not settings.SENDS_MAIL:
        return render(request, "projects/team/no_mail.html")
    response: HttpResponse = password_reset(request)
    return response
