"""The calculator page: opening it, and taking its edits."""

from typing import NamedTuple
from urllib.parse import quote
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

from calculator.worksheet import access, storage
from calculator.worksheet.editing import edits
from calculator.worksheet.editing.editor import ActionResult, Editor, editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.page import regions
from calculator.worksheet.page.page import Page
from calculator.worksheet.page.selection import anchor_in
from calculator.worksheet.views.onward import go_on
from calculator.worksheet.views.search import search_context

_OTHER_TAB = ActionResult("This sheet was also changed in another tab. You now see both sets of changes.")


class _Edited(NamedTuple):
    """A sheet after one post's edits."""

    sheet: Sheet
    editor: Editor
    editable: bool
    had_new_edits: bool
    changed_parts: set[str]
    action_result: ActionResult | None
    inputs_outdated: bool
    """Whether the sheet has changed in ways that the tab's own inputs do not show."""


@require_safe
@never_cache
def home(request: HttpRequest) -> HttpResponse:
    """This browser's latest sheet, or a blank one."""
    own_sheets = Sheet.objects.filter(owner=access.browser_key(request), frozen=False)
    latest = own_sheets.only("id").order_by("-changed_at").first()
    if latest is None:
        return start(request, "blank")
    return redirect(latest)


@require_safe
@never_cache
def start(request: HttpRequest, name: str) -> HttpResponse:
    return _whole_page(request, storage.unsaved(request, name), name)


@require_safe
@never_cache
def recent(request: HttpRequest) -> HttpResponse:
    own_sheets = Sheet.objects.filter(owner=access.browser_key(request)).only("title", "frozen", "changed_at")
    return render(request, "worksheet/recent.html", {"sheets": own_sheets.order_by("-changed_at")[:500]})


@require_safe
@never_cache
def advice(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    sheet = storage.find(request, sheet_id)
    page = Page(
        sheet,
        editor_for(sheet),
        show=request.GET.get("show", ""),
        editable=access.may_edit(request, sheet),
        folded=request.GET.get("folded", ""),
    )
    return HttpResponse(regions.advice_regions(page), headers={"X-Revision": sheet.revision})


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@vary_on_headers("HX-Request")
def open_or_edit(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    if request.method != "POST":
        return _whole_page(request, storage.find(request, sheet_id), request.GET.get("start", ""))
    try:
        return _edit(request, sheet_id)
    except IntegrityError:
        # Two first edits met, and the other has now stored the sheet.
        return _edit(request, sheet_id)


def _whole_page(request: HttpRequest, sheet: Sheet, start_name: str) -> HttpResponse:
    editor = editor_for(sheet)
    editable = access.may_edit(request, sheet)
    page = Page(sheet, editor, show=request.GET.get("show", ""), editable=editable, start=start_name)
    # The page has room for one notice, so the last message wins.
    action_result = None
    for message in messages.get_messages(request):
        action_result = ActionResult(str(message), offer=message.extra_tags or "")
    context = {
        "page": page,
        "action_result": action_result,
        "shared_here": sheet.frozen and sheet.owner == access.browser_key(request),
        **search_context(request, editor.catalogue, page.method.key),
    }
    return access.remember_browser(request, render(request, "worksheet/sheet.html", context))


def _edit(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    edited = _save_edits(request, sheet_id)
    # Later words win: a button that turns the page beats the address, and an action's own choice beats both.
    show_words = [request.GET.get("show", ""), request.POST.get("show", "")]
    if edited.action_result:
        show_words.append(edited.action_result.show)
    page = Page(
        edited.sheet,
        edited.editor,
        show=":".join(show_words),
        editable=edited.editable,
        start=request.GET.get("start", ""),
        folded=request.POST.get("folded", ""),
    )
    if "edits" in request.POST:
        return _answer_script(request, page, edited)
    return _answer_form(request, page, edited)


def _save_edits(request: HttpRequest, sheet_id: UUID) -> _Edited:
    posted_edits = edits.edits_in(request.POST)
    # Only the page's script names its tab.
    tab = request.POST.get("tab", "")[:40]
    with transaction.atomic():
        sheet = storage.find(request, sheet_id, lock=True)
        editable = access.may_edit(request, sheet)
        if posted_edits and not editable:
            raise PermissionDenied
        tab_is_behind = request.POST.get("revision") != str(sheet.revision)
        changed_in_other_tab = bool(tab) and tab_is_behind and edits.last_tab(sheet) != tab

        editor = editor_for(sheet)
        new_edits = edits.take_unseen(sheet, tab, posted_edits)
        imposed_before = sheet.overrides.imposed(editor.draft)
        applied = edits.apply(editor, new_edits, stale=changed_in_other_tab)
        if applied.action_result or any(edit.key.endswith((".place", ".zone.points")) for edit in new_edits):
            sheet.overrides.settle(editor.draft, editor.catalogue)
        # Typing the name of one of the project's neighbours fills in that neighbour's other inputs.
        imposed_changed = sheet.overrides.imposed(editor.draft) != imposed_before

        # A button that leads off the page needs the sheet stored, even if nothing was typed.
        leaving_unsaved = "then" in request.POST and not sheet.revision
        if new_edits or leaving_unsaved:
            storage.save(request, sheet, editor.draft)

    action_result = applied.action_result
    if action_result is None and changed_in_other_tab:
        action_result = _OTHER_TAB
    return _Edited(
        sheet=sheet,
        editor=editor,
        editable=editable,
        had_new_edits=bool(new_edits),
        changed_parts=applied.parts,
        action_result=action_result,
        inputs_outdated=tab_is_behind or imposed_changed,
    )


def _answer_script(request: HttpRequest, page: Page, edited: _Edited) -> HttpResponse:
    """Typing is answered with the live regions alone. Anything else redraws the inputs too."""
    redraw = edited.inputs_outdated or edited.action_result is not None or "show" in request.POST
    action_result = edited.action_result or ActionResult(focus=anchor_in(request.POST.get("show", "")))
    context = {"page": page, "action_result": action_result, "redraw": redraw}
    if redraw:
        return render(request, "worksheet/answer.html", context)
    # Rendered without the request, which spares a keystroke the context processors.
    html: str = render_to_string("worksheet/answer.html", context)
    if edited.had_new_edits:
        html += regions.changed_regions(page, edited.changed_parts)
    return HttpResponse(html)


def _answer_form(request: HttpRequest, page: Page, edited: _Edited) -> HttpResponse:
    """The form was posted whole: without JavaScript, or by a button that leads off the page."""
    then = request.POST.get("then")
    if then:
        return go_on(request, edited.sheet, edited.editor.draft, page.selection, then)
    action_result = edited.action_result
    if action_result:
        if action_result.notice:
            messages.info(request, action_result.notice, extra_tags=action_result.offer)
        return redirect(page.url)
    anchor = anchor_in(request.POST.get("show", ""))
    if anchor:
        return redirect(f"{page.url}#{quote(anchor)}")
    search_text = request.POST.get("q", "").strip()
    if not search_text:
        return redirect(page.url)
    separator = "&" if page.query else "?"
    return redirect(f"{page.url}{separator}{urlencode({'q': search_text[:200]})}#q")
