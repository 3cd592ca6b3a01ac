from collections.abc import Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculator.exchange.drawings.programme_charts import SHADES
from calculator.projects import access
from calculator.projects.address_models import Address
from calculator.projects.models import Member
from calculator.projects.programme import exports, levels, offers
from calculator.projects.programme.chart import Window
from calculator.projects.programme.forms import AnswerForm, OfferForm, WindowForm
from calculator.projects.programme.night_plan import night_plan
from calculator.projects.programme.outlook import Outlook, Place, Trigger
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.views.onward import download

_ROWS_TO_A_PAGE = 25
_MOST_TRIGGERS_AT_FIRST = 8


def _outlook(request: HttpRequest, member: Member, places: Sequence[Place] | None = None) -> Outlook:
    return Outlook(member, what_if=bool(request.GET.get("drafts")), places=places)


def _page(request: HttpRequest, rows: Sequence[Any]) -> "Page[Any]":
    return Paginator(rows, _ROWS_TO_A_PAGE).get_page(request.GET.get("page"))


def _render(request: HttpRequest, template: str, outlook: Outlook, **context: Any) -> HttpResponse:
    context.update(member=outlook.member, outlook=outlook, shades=SHADES, query="?drafts=1" if outlook.what_if else "")
    return render(request, f"projects/programme/{template}.html", context)


def _window(outlook: Outlook, form: WindowForm) -> Window | None:
    if not outlook.sums.days:
        return None
    asked = form.cleaned_data["start"] if form.is_valid() else None
    return Window(outlook, date.fromisoformat(str(asked)) if asked else None, timezone.localdate())


def _with_offers(outlook: Outlook, triggers: Sequence[Trigger]) -> list[tuple[Trigger, list[Any]]]:
    return [(trigger, outlook.offers.get(trigger.place.id, [])) for trigger in triggers]


@large_job
@require_safe
@login_required
def programme(request: HttpRequest, project_id: UUID) -> HttpResponse:
    outlook = _outlook(request, access.member_of(request, project_id))
    form = WindowForm(request.GET)
    window = _window(outlook, form)
    context: dict[str, Any] = {"triggers": _with_offers(outlook, outlook.triggers[:_MOST_TRIGGERS_AT_FIRST])}
    if window:
        page = _page(request, window.columns)
        shown, folded = window.timeline()
        context.update(page=page, rows=window.chart_rows(page.object_list), shown=shown, folded=folded)
    return _render(request, "programme", outlook, form=form, window=window, **context)


@large_job
@require_safe
@login_required
def export(request: HttpRequest, project_id: UUID, ending: str) -> HttpResponse:
    member = access.member_of(request, project_id)
    if ending not in exports.FORMATS:
        raise Http404
    media_type, write = exports.FORMATS[ending]
    outlook = _outlook(request, member)
    content = write(outlook, _window(outlook, WindowForm(request.GET)))
    return download(content, f"{member.project} programme", ending, media_type)


@large_job
@require_safe
@login_required
def respite(request: HttpRequest, project_id: UUID) -> HttpResponse:
    outlook = _outlook(request, access.member_of(request, project_id))
    page = _page(request, outlook.triggers)
    return _render(request, "respite", outlook, page=page, triggers=_with_offers(outlook, list(page)))


@large_job
@require_safe
@login_required
def night(request: HttpRequest, project_id: UUID, night: str) -> HttpResponse:
    member = access.member_of(request, project_id)
    try:
        day = date.fromisoformat(night)
    except ValueError:
        raise Http404 from None
    outlook = _outlook(request, member)
    row = outlook.rows_by_day.get(day)
    if row is None:
        return _render(request, "night", outlook, day=day)
    days = outlook.sums.days
    page = _page(request, levels.columns_on(outlook, row))
    jobs = [outlook.jobs[name] for name in outlook.sums.jobs_on(day)]
    context = {
        "before": days[row - 1] if row else None,
        "after": days[row + 1] if row + 1 < len(days) else None,
        "over_count": int(outlook.sums.over[row].sum()),
        "entries": levels.entries(outlook, [(row, column) for column in page]),
        "plan": night_plan(outlook, jobs, day),
    }
    return _render(request, "night", outlook, day=day, page=page, jobs=jobs, **context)


@large_job
@login_required
def address(request: HttpRequest, project_id: UUID, address_id: UUID) -> HttpResponse:
    posted = request.method == "POST"
    with transaction.atomic():
        member = access.member_of(request, project_id, lock=posted)
        found = get_object_or_404(member.project.addresses.all(), pk=address_id)
        if posted:
            access.require(member, access.AUTHORS)
        offer_form, answer_forms = _offer_forms(request, member, found)
        if _record(member, found, offer_form, answer_forms):
            messages.success(request, "Recorded.")
            return redirect(f"{request.get_full_path()}#offers")

    outlook = _outlook(request, member, [Place(found.id, found.name)])
    today = timezone.localdate()
    history = levels.history(outlook)
    context = {
        "coming": [entry for entry in history if entry.day >= today],
        "past": [entry for entry in reversed(history) if entry.day < today],
        "nights_over": int(outlook.sums.nights_over[0]),
        "longest_run": int(outlook.sums.longest_run[0]),
        "is_author": member.role in access.AUTHORS,
    }
    return _render(request, "address", outlook, address=found, form=offer_form, answer_forms=answer_forms, **context)


def _offer_forms(request: HttpRequest, member: Member, found: Address) -> tuple[OfferForm, list[AnswerForm]]:
    """The one that was posted is bound."""
    answered = request.POST.get("offer")
    initial = {"offered_on": f"{timezone.localdate():%d/%m/%Y}", "offered_by": str(member)}
    offer_form = OfferForm(request.POST if request.method == "POST" and answered is None else None, initial=initial)
    answer_forms = []
    for offer in found.offers.all():
        answer_forms.append(AnswerForm(offer, request.POST if answered == str(offer.pk) else None))
    if answered is not None and not any(form.is_bound for form in answer_forms):
        raise Http404
    return offer_form, answer_forms


def _record(member: Member, found: Address, offer_form: OfferForm, answer_forms: Sequence[AnswerForm]) -> bool:
    if offer_form.is_valid():
        offers.record_offer(member, found, offer_form)
        return True
    for form in answer_forms:
        if form.is_valid():
            offers.record_answer(member, form)
            return True
    return False
