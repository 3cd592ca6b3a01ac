"""Buttons that lead off the page. They come through the sheet's own form, so that what was typed is saved first."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.worksheet import storage
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Picture, Sheet
from calculator.worksheet.page.selection import Selection


def go_on(request: HttpRequest, sheet: Sheet, draft: Draft, selection: Selection, then: str) -> HttpResponse:
    """Redirect to where the button whose value is `then` leads."""
    if then == "share":
        if sheet.frozen:
            return redirect(sheet)
        return redirect(storage.copy_of(request, draft, frozen=True))
    if then == "copy":
        return redirect(storage.copy_of(request, draft))
    if then == "new":
        return redirect("new")
    if then == "schedule":
        return redirect(sheet.overrides.url or f"{reverse('schedule_start')}?sheet={sheet.id}")
    if then == "import":
        return redirect(f"{reverse('import', args=[sheet.id])}?show={selection.target}")
    if then in ("street", "places"):
        return redirect(then, sheet.id)
    if then in EXPORTS:
        return redirect("export", sheet.id, then)
    raise Http404


@large_job
@require_safe
@never_cache
def export(request: HttpRequest, sheet_id: UUID, ending: str) -> HttpResponse | FileResponse:
    sheet = storage.find(request, sheet_id)
    if ending not in EXPORTS:
        raise Http404
    editor = editor_for(sheet)
    reading = Reading(editor.draft, editor.catalogue)
    unfinished = reading.unfinished()
    if unfinished:
        messages.info(request, f"Finish the sheet before you export it. {unfinished}")
        return redirect(sheet)
    images = {}
    if reading.document.plan.image:
        for picture in Picture.objects.filter(key=reading.document.plan.image.key):
            images[picture.key] = bytes(picture.content)
    export_format = EXPORTS[ending]
    try:
        file = export_format.temporary_file(reading.result, images)
    except UnreadableError as error:
        messages.info(request, str(error))
        return redirect(sheet)
    name = _file_name(sheet.title, ending)
    return FileResponse(file, as_attachment=True, filename=name, content_type=export_format.media_type)


def download(content: bytes, title: str, ending: str, media_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=_file_name(title, ending))
    return HttpResponse(content, media_type, headers={"Content-Disposition": disposition})


def _file_name(title: str, ending: str) -> str:
    return f"{slugify(title)[:80] or 'worksnoise'}.{ending}"


def picture_response(picture: Picture) -> HttpResponse:
    return HttpResponse(bytes(picture.content), picture.media_type, headers={"Cache-Control": "private, max-age=3600"})
