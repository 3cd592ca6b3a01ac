"""A file of neighbours, a work zone or barriers: choose it, see it on a map, and only then change the sheet."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.safestring import SafeString
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from calculator.exchange.drawings.changes_map import changes_map
from calculator.worksheet import storage
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing import plan_files
from calculator.worksheet.editing.editor import ActionResult, Editor, editor_for
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Sheet, Upload
from calculator.worksheet.page.selection import select

_CONTENTS = {"neighbours": "Neighbours", "zone": "The work zone", "barriers": "Barriers"}


@require_safe
@never_cache
def choose(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    return render(request, "worksheet/places.html", {"sheet": storage.find_editable(request, sheet_id)})


def preview_url(sheet: Sheet, upload: Upload, show: str) -> str:
    return f"{reverse('places_preview', args=[sheet.id, upload.id])}?{urlencode({'show': show})}"


def _tried(editor: Editor, upload: Upload, holds: str, activity_id: str) -> ActionResult:
    """It has an offer of Undo only if it worked."""
    content = bytes(upload.content)
    if holds == "zone":
        return editor.attempt(lambda: plan_files.put_zone(editor, activity_id, upload.name, content))
    if holds == "barriers":
        return editor.attempt(lambda: plan_files.add_barriers(editor, upload.name, content))
    return editor.attempt(lambda: plan_files.add_neighbours(editor, upload.name, content))


@large_job
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def preview(request: HttpRequest, sheet_id: UUID, upload_id: UUID) -> HttpResponse:
    show = request.GET.get("show", "")
    holds = request.GET.get("holds", "")
    if holds not in _CONTENTS:
        holds = "neighbours"
    sheet = storage.find_editable(request, sheet_id)
    upload = Upload.objects.filter(pk=upload_id, sheet=sheet).first()
    if upload is None:
        return redirect(sheet)
    editor = editor_for(sheet)
    before = Reading(editor.draft, editor.catalogue)
    tried = _tried(editor, upload, holds, select(before, show).activity_id)
    if request.method == "POST" and tried.offer:
        storage.save_import(request, sheet, editor.draft, upload, tried.notice, tried.offer)
        return redirect(f"{sheet.get_absolute_url()}?{urlencode({'show': f'{show}:plan'})}")

    context = {"sheet": sheet, "upload": upload, "contents": _CONTENTS, "holds": holds, "tried": tried}
    if tried.offer:
        after = Reading(editor.draft, editor.catalogue)
        context["map"] = SafeString(changes_map(before.document, after.document, after.result.method.length_unit))
    return render(request, "worksheet/places.html", context)
