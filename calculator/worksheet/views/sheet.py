"""The calculator page: opening it, and taking its edits."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.http import urlencode
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe
from django.views.decorators.vary import vary_on_headers

from calculator.exchange.exporting.formats import EXPORTS
from calculator.worksheet import access, storage
from calculator.worksheet.editing import edits
from calculator.worksheet.editing.editor import ActionResult, editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.page import Page
from calculator.worksheet.views.onward import go_on
from calculator.worksheet.views.search import matches

_OTHER_TAB = ActionResult("This sheet was also changed in another tab. You now see both sets of changes.")


@require_safe
@never_cache
def home(request: HttpRequest) -> HttpResponse:
    last = (
        Sheet.objects.filter(owner=access.browser_key(request), frozen=False).only("id").order_by("-changed_at").first()
    )
    return redirect(last) if last else start(request, "blank")


@require_safe
@never_cache
def start(request: HttpRequest, name: str) -> HttpResponse:
    return _whole_page(request, storage.unsaved(request, name), name)


@require_safe
@never_cache
def recent(request: HttpRequest) -> HttpResponse:
    own = Sheet.objects.filter(owner=access.browser_key(request)).only("title", "frozen", "changed_at")
    return render(request, "worksheet/recent.html", {"sheets": own.order_by("-changed_at")[:500]})


@require_safe
@never_cache
def advice(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    found = storage.find(request, sheet_id)
    page = Page(found, editor_for(found), show=request.GET.get("show", ""), editable=access.may_edit(request, found))
    return HttpResponse(page.advice_regions(), headers={"X-Revision": found.revision})


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@vary_on_headers("HX-Request")
def sheet(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    if request.method != "POST":
        return _whole_page(request, storage.find(request, sheet_id), request.GET.get("start", ""))
    try:
        return _posted(request, sheet_id)
    except IntegrityError:
        # Two first edits met, and the other has now stored the sheet.
        return _posted(request, sheet_id)


def _whole_page(request: HttpRequest, found: Sheet, start_name: str) -> HttpResponse:
    editable = access.may_edit(request, found)
    page = Page(found, editor_for(found), show=request.GET.get("show", ""), editable=editable, start=start_name)
    said = [ActionResult(str(message), message.extra_tags or "") for message in messages.get_messages(request)]
    context = {
        "page": page,
        "done": said[-1] if said else None,
        "exports": EXPORTS,
        "shared_here": found.frozen and found.owner == access.browser_key(request),
        **matches(request, page.editor.catalogue, page.method.key),
    }
    return access.remember_browser(request, render(request, "worksheet/sheet.html", context))


def _posted(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    posted, tab = edits.edits_in(request.POST), request.POST.get("tab", "")[:40]
    with transaction.atomic():
        found = storage.find(request, sheet_id, lock=True)
        editable = access.may_edit(request, found)
        if posted and not editable:
            raise PermissionDenied
        behind = request.POST.get("revision") != str(found.revision)
        other_tab = behind and [each for each, _ in found.applied[-1:]] != [tab]
        editor, fresh = editor_for(found), edits.take_unseen(found, tab, posted)
        imposed = found.overrides.imposed(editor.draft)
        applied = edits.apply(editor, fresh, stale=bool(tab) and other_tab)
        behind = behind or imposed != found.overrides.imposed(editor.draft)
        if fresh or ("then" in request.POST and not found.revision):
            storage.save(request, found, editor.draft)
    done = applied.action_result or (_OTHER_TAB if other_tab and tab else None)
    show = ":".join((request.GET.get("show", ""), request.POST.get("show", ""), done.show if done else ""))
    page = Page(found, editor, show=show, editable=editable, start=request.GET.get("start", ""))
    if "edits" not in request.POST:
        return _without_script(request, page, done)
    redraw = behind or done is not None or "show" in request.POST
    context = {"page": page, "done": done, "redraw": redraw, "exports": EXPORTS}
    state = render_to_string("worksheet/answer.html", context, request if redraw else None)
    return HttpResponse(state + ("" if redraw or not fresh else page.changed_regions(applied.parts)))


def _without_script(request: HttpRequest, page: Page, done: ActionResult | None) -> HttpResponse:
    if then := request.POST.get("then"):
        return go_on(request, page, then)
    if done and done.notice:
        messages.info(request, done.notice, extra_tags=done.offer)
    query = "" if done else request.POST.get("q", "").strip()
    return redirect(
        f"{page.url}{'&' if '?' in page.url else '?'}{urlencode({'q': query[:200]})}#q" if query else page.url
    )
