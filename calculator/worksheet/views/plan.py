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
from calculator.worksheet.models import Picture
from calculator.worksheet.views.onward import picture_response


@require_POST
def upload(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    if not access.may_edit(request, storage.find(request, sheet_id)):
        raise PermissionDenied
    rate_limits.count_creation(request)
    with transaction.atomic():
        sheet = storage.find(request, sheet_id, lock=True)
        editor = editor_for(sheet)
        action_result = editor.attempt(lambda: _take_file(request, editor))
        storage.save(request, sheet, editor.draft)
    messages.info(request, action_result.notice, extra_tags=action_result.offer)
    query = urlencode({"show": request.GET.get("show", "plan")})
    return redirect(f"{sheet.get_absolute_url()}?{query}")


def _take_file(request: HttpRequest, editor: Editor) -> ActionResult:
    """The form has two file inputs. The button that was pressed names the one to read: "image" or "neighbours"."""
    kind = request.POST.get("kind", "")
    file = request.FILES.get(kind)
    if file is None:
        raise RefusedError("Choose a file first.")
    content = file.read(MAX_IMAGE_BYTES + 1)
    if kind != "image":
        return plan_actions.add_neighbours(editor, file.name or "", content)
    raster = read_image(content)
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
