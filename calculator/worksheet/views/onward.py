"""Buttons that lead off the page. They come through the sheet's own form, so that what was typed is saved first."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.worksheet import storage
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Picture
from calculator.worksheet.page import Page


def go_on(request: HttpRequest, page: Page, then: str) -> HttpResponse:
    if then == "share":
        return redirect(page.sheet if page.sheet.frozen else storage.copy_of(request, page.editor.draft, frozen=True))
    if then == "copy":
        return redirect(storage.copy_of(request, page.editor.draft))
    if then == "new":
        return redirect("new")
    if then == "schedule":
        return redirect(page.sheet.overrides.url or f"{reverse('schedule_start')}?sheet={page.sheet.id}")
    if then == "import":
        return redirect(f"{reverse('import', args=[page.sheet.id])}?show={page.activity}:{page.receiver}")
    if then in EXPORTS:
        return redirect("export", page.sheet.id, then)
    raise Http404


@require_safe
@never_cache
def export(request: HttpRequest, sheet_id: UUID, ending: str) -> HttpResponse:
    sheet = storage.find(request, sheet_id)
    if ending not in EXPORTS:
        raise Http404
    editor = editor_for(sheet)
    reading = Reading(editor.draft, editor.catalogue)
    if unfinished := reading.unfinished():
        messages.info(request, f"Finish the sheet before you export it. {unfinished}")
        return redirect(sheet)
    image = reading.document.plan.image
    images = {each.key: bytes(each.content) for each in Picture.objects.filter(key=image.key)} if image else {}
    try:
        return download(EXPORTS[ending].write(reading.result, images), sheet.title, ending, EXPORTS[ending].media_type)
    except UnreadableError as error:
        messages.info(request, str(error))
        return redirect(sheet)


def download(content: bytes, title: str, ending: str, media_type: str) -> HttpResponse:
    name = f"{slugify(title)[:80] or 'worksnoise'}.{ending}"
    return HttpResponse(content, media_type, headers={"Content-Disposition": content_disposition_header(True, name)})


def picture_response(picture: Picture) -> HttpResponse:
    return HttpResponse(bytes(picture.content), picture.media_type, headers={"Cache-Control": "private, max-age=3600"})
