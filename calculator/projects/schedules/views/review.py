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
from calculator.exchange.exporting.plain_tables import TABLE_FORMATS
from calculator.exchange.report.model import Report
from calculator.projects import access, mail
from calculator.projects.models import Event, Member, Revision, Role, Schedule, State, new_token
from calculator.projects.schedules import questions, reports, start_dates, workflow
from calculator.projects.schedules.checking import Check
from calculator.projects.schedules.forms import StepForm
from calculator.projects.schedules.letters import address_table
from calculator.projects.schedules.moves import MOVES, WAITS_FOR, members_to_tell, moves_for
from calculator.projects.schedules.referral import why_council
from calculator.worksheet import storage
from calculator.worksheet.access import remember_browser
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.large_jobs.marking import hand_over_large_sheet
from calculator.worksheet.views.onward import download, picture_response


@never_cache
@login_required
def as_member(request: HttpRequest, schedule_id: UUID, number: int, part: str = "") -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    if part:
        return _part(request, _revision(schedule, number), part)
    return check_page(request, schedule, number, member)


@never_cache
def by_link(request: HttpRequest, token: str, number: int | None = None, part: str = "") -> HttpResponse:
    schedule = get_object_or_404(Schedule, link_token=token)
    hand_over_large_sheet(request, schedule.sheet)
    if number is None:
        number = schedule.revision_count
    if part:
        response = _part(request, _revision(schedule, number), part)
    else:
        response = check_page(request, schedule, number, None)
    response["X-Robots-Tag"] = "noindex"
    return response


def _revision(schedule: Schedule, number: int) -> Revision:
    if not 1 <= number <= schedule.revision_count:
        raise Http404
    return schedule.revisions.get(number=number)


def _revision_path(schedule: Schedule, number: int, *, public: bool) -> str:
    if public:
        return reverse("link", args=[schedule.link_token, number])
    return reverse("revision", args=[schedule.id, number])


def check_page(
    request: HttpRequest, schedule: Schedule, number: int, member: Member | None, form: StepForm | None = None
) -> HttpResponse:
    """The page of one revision. With no member, it is the read-only page."""
    revision = _revision(schedule, number)
    check = Check(revision)
    latest = number == schedule.revision_count
    paths = {}
    for revision_number in range(1, schedule.revision_count + 1):
        paths[revision_number] = _revision_path(schedule, revision_number, public=member is None)
    link = ""
    if schedule.link_token:
        link = request.build_absolute_uri(reverse("link", args=[schedule.link_token]))
    context: dict[str, Any] = {
        "schedule": schedule,
        "member": member,
        "check": check,
        "latest": latest,
        "here": paths[number],
        "revisions": paths.items(),
        "events": schedule.events.all(),
        "version": __version__,
        "questions": questions.TITLES,
        "link": link,
    }
    if member and member.role in access.AUTHORS and check.adding:
        context["sensitive"] = start_dates.sensitive_warning(schedule.project, check.adding)
    if member and latest:
        context.update(_next_step_context(schedule, member))
        context["form"] = form or StepForm(initial={"step": schedule.step})
    return render(request, "projects/schedules/check.html", context)


def _next_step_context(schedule: Schedule, member: Member) -> dict[str, Any]:
    """The moves to offer this member, and what they should know before they choose."""
    context: dict[str, Any] = {}
    moves = {} if schedule.is_open else moves_for(schedule, member)
    if "approve" in moves:
        context["why_council"] = why_council(schedule)
        context["short_notice"] = workflow.short_notice(schedule.project.terms, schedule.first_day)
        context["no_officer"] = not schedule.project.members.filter(role=Role.COUNCIL).exists()
        # A manager who wants a change returns it.
        moves.pop("withdraw", None)
        if context["why_council"]:
            del moves["approve"]
    context["moves"] = moves
    context["deciding"] = bool(moves) and WAITS_FOR.get(State(schedule.state)) == member.role
    return context


def _part(request: HttpRequest, revision: Revision, part: str) -> HttpResponse:
    """One of a revision's files, or a copy of its sheet."""
    name, _, ending = part.partition(".")
    schedule = revision.schedule
    content = revision.content
    if name == "copy" and request.method == "POST":
        draft = draft_of(parse_document(content["document"]))
        draft["doc.title"] = f"Copy of Schedule {schedule.number}, revision {revision.number}"
        return remember_browser(request, redirect(storage.copy_of(request, draft)))
    if name == "picture" and ending.isalnum():
        return picture_response(get_object_or_404(revision.pictures.all(), key=ending))
    if part == "frozen.json":
        file_name = f"schedule {schedule.number} revision {revision.number}"
        return download(revision.text.encode(), file_name, "json", "application/json")
    if name == "letters" and ending in REPORTS and content["letters"]:
        return report_download(reports.letters_report(revision), ending)
    if name == "letters" and ending in TABLE_FORMATS and content.get("letter_addresses"):
        media_type, write = TABLE_FORMATS[ending]
        return download(write([address_table(revision)]), f"schedule {schedule.number} addresses", ending, media_type)
    if name == "schedule" and ending in REPORTS:
        path = _revision_path(schedule, revision.number, public=bool(schedule.link_token))
        link = request.build_absolute_uri(path)
        return report_download(reports.schedule_report(content, revision, link), ending)
    raise Http404


def report_download(report: Report, ending: str) -> HttpResponse:
    media_type, write = REPORTS[ending]
    return download(write(report), report.title, ending, media_type)


@login_required
def take_step(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    if request.method != "POST":
        # Signing in again, after a post that came too late, leads here.
        return redirect(schedule)
    name = request.POST.get("move", "")
    if name not in (*MOVES, "comment") or not schedule.revision_count:
        raise Http404
    form = StepForm(request.POST.copy())
    if form.is_valid():
        try:
            event = _comment_or_move(schedule, member, name, form)
        except workflow.OvertakenError as error:
            form.add_error(None, str(error))
        except workflow.RefusedError as error:
            form.add_error("comment", str(error))
        else:
            mail.tell(request, members_to_tell(schedule), event, schedule.get_absolute_url())
            messages.success(request, f"You {event.what}.")
            return redirect(schedule)
    schedule.refresh_from_db()
    form.data["step"] = schedule.step  # type: ignore[index]
    return check_page(request, schedule, schedule.revision_count, member, form)


def _comment_or_move(schedule: Schedule, member: Member, name: str, form: StepForm) -> Event:
    comment = form.cleaned_data["comment"]
    if name != "comment":
        return workflow.make_move(schedule, member, name, form.cleaned_data["step"], comment)
    if not comment:
        raise workflow.RefusedError("Write the comment first.")
    return member.record("commented", comment, schedule)


@login_required
@transaction.atomic
def change_link(request: HttpRequest, schedule_id: UUID) -> HttpResponse:
    schedule, member = access.schedule_of(request, schedule_id)
    access.require(member, (Role.MANAGER,))
    if request.method != "POST":
        return redirect(schedule)
    # The updates are conditional, so that a double click makes one change and one line of history.
    submitted = Schedule.objects.filter(pk=schedule.pk, revision_count__gt=0)
    if "revoke" in request.POST:
        if submitted.exclude(link_token="").update(link_token=""):
            member.record("revoked the read-only link", schedule=schedule)
    elif submitted.filter(link_token="").update(link_token=new_token()):
        member.record("made a new read-only link", schedule=schedule)
    if schedule.revision_count:
        return redirect("revision", schedule.id, schedule.revision_count)
    return redirect(schedule)
