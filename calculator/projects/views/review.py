"""The checking page of a revision, reached as a member or by its read-only link, and the decisions made on it."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from calculator import __version__
from calculator.assessment import parse_document
from calculator.exchange.exporting.formats import REPORTS
from calculator.exchange.report.model import Report
from calculator.projects import access, mail, reports, workflow
from calculator.projects.checking import Check
from calculator.projects.forms import StepForm
from calculator.projects.models import Member, Revision, Role, Schedule, State, new_token
from calculator.worksheet import storage
from calculator.worksheet.access import remember_browser
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.views.onward import download, picture_response


@never_cache
@login_required
def as_member(request: HttpRequest, schedule_id: UUID, number: int, part: str = "") -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    return _part(request, _revision(schedule, number), part) if part else check_page(request, schedule, number, member)


@never_cache
def by_link(request: HttpRequest, token: str, number: int | None = None, part: str = "") -> HttpResponse:
    schedule = get_object_or_404(Schedule, link_token=token)
    number = schedule.revision_count if number is None else number
    response = (
        _part(request, _revision(schedule, number), part) if part else check_page(request, schedule, number, None)
    )
    response["X-Robots-Tag"] = "noindex"
    return response


def _revision(schedule: Schedule, number: int) -> Revision:
    if not 1 <= number <= schedule.revision_count:
        raise Http404
    return schedule.revisions.get(number=number)


def _public_link(request: HttpRequest, schedule: Schedule, *number: int) -> str:
    return schedule.link_token and request.build_absolute_uri(reverse("link", args=[schedule.link_token, *number]))


def check_page(
    request: HttpRequest, schedule: Schedule, number: int, member: Member | None, form: StepForm | None = None
) -> HttpResponse:
    revision, latest = _revision(schedule, number), number == schedule.revision_count
    name, key = ("revision", schedule.id) if member else ("link", schedule.link_token)
    context: dict[str, Any] = {
        "schedule": schedule,
        "member": member,
        "check": Check(revision),
        "latest": latest,
        "here": reverse(name, args=[key, number]),
        "revisions": [(n, reverse(name, args=[key, n])) for n in range(1, schedule.revision_count + 1)],
        "events": schedule.events.all(),
        "version": __version__,
        "link": _public_link(request, schedule),
    }
    if member and latest:
        moves = {} if schedule.is_open else workflow.moves_for(schedule, member)
        if "approve" in moves:
            context |= {
                "why_council": workflow.why_council(schedule),
                "short_notice": workflow.short_notice(schedule.project.terms, schedule.first_day),
                "no_officer": not schedule.project.members.filter(role=Role.COUNCIL).exists(),
            }
            moves = {
                name: move
                for name, move in moves.items()
                if name != "withdraw" and not (name == "approve" and context["why_council"])
            }
        deciding = bool(moves) and workflow.WAITS_FOR.get(State(schedule.state)) == member.role
        context |= {"moves": moves, "deciding": deciding, "form": form or StepForm(initial={"step": schedule.step})}
    return render(request, "projects/check.html", context)


def _part(request: HttpRequest, revision: Revision, part: str) -> HttpResponse:
    name, _, ending = part.partition(".")
    schedule, content = revision.schedule, revision.content
    if name == "copy" and request.method == "POST":
        draft = draft_of(parse_document(content["document"]))
        draft["doc.title"] = f"Copy of Schedule {schedule.number}, revision {revision.number}"
        return remember_browser(request, redirect(storage.copy_of(request, draft)))
    if name == "picture" and ending.isalnum():
        return picture_response(get_object_or_404(revision.pictures.all(), key=ending))
    if part == "frozen.json":
        return download(
            revision.text.encode(), f"schedule {schedule.number} revision {revision.number}", "json", "application/json"
        )
    if name == "letters" and ending in REPORTS and content["letters"]:
        return report_download(reports.letters_report(content), ending)
    if name == "schedule" and ending in REPORTS:
        link = _public_link(request, schedule, revision.number) or request.build_absolute_uri(
            reverse("revision", args=[schedule.id, revision.number])
        )
        return report_download(reports.schedule_report(content, revision, link), ending)
    raise Http404


def report_download(report: Report, ending: str) -> HttpResponse:
    media_type, write = REPORTS[ending]
    return download(write(report), report.title, ending, media_type)


@login_required
def step(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    if request.method != "POST":
        # Signing in again, after a post that came too late, leads here.
        return redirect(schedule)
    form, name = StepForm(request.POST.copy()), request.POST.get("move", "")
    if name not in (*workflow.MOVES, "comment") or not schedule.revision_count:
        raise Http404
    try:
        if form.is_valid():
            comment = form.cleaned_data["comment"]
            if name == "comment" and not comment:
                raise workflow.RefusedError("Write the comment first.")
            event = (
                member.record("commented", comment, schedule)
                if name == "comment"
                else workflow.make_move(schedule, member, name, form.cleaned_data["step"], comment)
            )
            mail.tell(request, workflow.concerned(schedule), event, schedule.get_absolute_url())
            messages.success(request, f"You {event.what}.")
            return redirect(schedule)
    except workflow.RefusedError as error:
        form.add_error(None if isinstance(error, workflow.OvertakenError) else "comment", str(error))
    schedule.refresh_from_db()
    form.data["step"] = schedule.step  # type: ignore[index]
    return check_page(request, schedule, schedule.revision_count, member, form)


@login_required
@transaction.atomic
def link(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    access.require(member, (Role.MANAGER,))
    if request.method != "POST":
        return redirect(schedule)
    revoking = "revoke" in request.POST
    own = Schedule.objects.filter(pk=schedule.pk, revision_count__gt=0)
    if (
        own.exclude(link_token="").update(link_token="")
        if revoking
        else own.filter(link_token="").update(link_token=new_token())
    ):
        member.record("revoked the read-only link" if revoking else "made a new read-only link", schedule=schedule)
    return redirect("revision", schedule.id, schedule.revision_count) if schedule.revision_count else redirect(schedule)
