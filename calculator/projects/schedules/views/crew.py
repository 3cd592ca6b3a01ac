"""The crew's briefing. Its link opens nothing else, and members reach it by the same link."""

from uuid import UUID

import segno
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.assessment import formatting
from calculator.exchange.report.pdf import write_one_page_pdf
from calculator.projects import access
from calculator.projects.models import Role, Schedule, new_token
from calculator.projects.schedules.briefing import Briefing
from calculator.worksheet.views.onward import download


@never_cache
@login_required
def as_member(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    """The link is made when it is first wanted. A manager's post replaces it."""
    schedule, member = access.schedule_of(request, schedule_id)
    if not schedule.revision_count:
        raise Http404
    own = Schedule.objects.filter(pk=schedule.pk)
    if request.method == "POST":
        access.require(member, (Role.MANAGER,))
        with transaction.atomic():
            own.update(crew_token=new_token())
            member.record("replaced the crew’s link", schedule=schedule)
        messages.success(request, "The old link and its QR code no longer work. Print the briefing again.")
    own.filter(crew_token="").update(crew_token=new_token())
    return redirect("crew", own.get().crew_token)


@require_safe
@never_cache
def by_link(request: HttpRequest, token: str, printed: int | None = None) -> HttpResponse:
    schedule = get_object_or_404(Schedule, crew_token=token)
    if printed is not None and not 1 <= printed <= schedule.revision_count:
        raise Http404
    briefing = Briefing(schedule, printed)
    link = _link(request, schedule, briefing)
    context = {
        "schedule": schedule,
        "member": access.memberships(request).filter(project=schedule.project_id).first(),
        "title": briefing.title,
        "link": link,
        "qr": _qr(link).svg_inline(omitsize=True, light="#fff", title="QR code of this briefing"),
        **briefing.parts,
    }
    response = render(request, "projects/schedules/briefing.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


@require_safe
@never_cache
def as_pdf(request: HttpRequest, token: str) -> HttpResponse:
    schedule = get_object_or_404(Schedule, crew_token=token)
    briefing = Briefing(schedule)
    link = _link(request, schedule, briefing)
    svg = _qr(link).svg_inline(light="#fff").replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    footer = f"As it stood on {formatting.day(timezone.localdate())}. Live version: {link}"
    content = write_one_page_pdf(briefing.title, footer, svg, briefing.parts)
    response = download(content, f"schedule {schedule.number} briefing", "pdf", "application/pdf")
    response["X-Robots-Tag"] = "noindex"
    return response


def _link(request: HttpRequest, schedule: Schedule, briefing: Briefing) -> str:
    """It names the revision, so that the live page can say when the paper is out of date."""
    return request.build_absolute_uri(reverse("crew", args=[schedule.crew_token, briefing.number]))


def _qr(link: str) -> segno.QRCode:
    return segno.make_qr(link, error="m")
