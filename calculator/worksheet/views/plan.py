"""The site plan's uploads, and its image."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import urlencode
from django.views.decorators.http import require_POST, require_safe

from calculator.assessment.document.plan import Image
from calculator.assessment.document.size_limits import MAX_IMAGE_BYTES
from calculator.exchange.importing.images import read_image
from calculator.worksheet import access, rate_limits, storage
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.editing import plan_actions
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError, editor_for
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Picture, Upload
from calculator.worksheet.views.onward import picture_response
from calculator.worksheet.views.places import preview_url


@large_job
@require_POST
def upload(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    if not access.may_edit(request, storage.find(request, sheet_id)):
        raise PermissionDenied
    rate_limits.count_creation(request)
    show = request.GET.get("show", "plan")
    places_file = request.FILES.get("neighbours") if request.POST.get("kind") == "neighbours" else None
    with transaction.atomic():
        sheet = storage.find(request, sheet_id, lock=True)
        editor = editor_for(sheet)
        if places_file:
            storage.save(request, sheet, editor.draft)
            kept = Upload.keep(sheet, places_file.name or "", places_file.read(MAX_IMAGE_BYTES + 1))
            return redirect(preview_url(sheet, kept, show))
        action_result = editor.attempt(lambda: _take_image(request, editor))
        storage.save(request, sheet, editor.draft)
    messages.info(request, action_result.notice, extra_tags=action_result.offer)
    query = urlencode({"show": show})
    return redirect(f"{sheet.get_absolute_url()}?{query}")


def _take_image(request: HttpRequest, editor: Editor) -> ActionResult:
    """The form has two file inputs. The button that was pressed names the one to read."""
    file = request.FILES.get("image") if request.POST.get("kind") == "image" else None
    if file is None:
        raise RefusedError("Choose a file first.")
    raster = read_image(file.read(MAX_IMAGE_BYTES + 1))
    image = Image(key=Picture.keep(raster).key, width_px=raster.width_px, height_px=raster.height_px)
    return plan_actions.put_image(editor, image)


@require_safe
def picture(request: HttpRequest, sheet_id: UUID, key: str) -> HttpResponse:
    """A picture is served only through a sheet that uses it."""
    sheet = storage.find(request, sheet_id)
    image = plan_actions.image_of(Draft(sheet.draft))
    if image is None or image.key != key:
        raise Http404
    return picture_response(get_object_or_404(Picture, key=key))
