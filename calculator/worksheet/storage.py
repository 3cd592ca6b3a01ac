"""Finding, starting, copying and saving sheets."""

from uuid import UUID, uuid4

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest
from django.utils.module_loading import import_string

from calculator.assessment.document.model import Activity, Document
from calculator.assessment.document.starters import EXAMPLE
from calculator.assessment.noise.library_entries import attach_entries
from calculator.worksheet import rate_limits
from calculator.worksheet.access import browser_key, may_edit
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.large_jobs.marking import hand_over_large_sheet
from calculator.worksheet.models import Sheet, Upload
from equipment_library.stored import stored_catalogue

_STARTS = {"blank": Document(activities=(Activity(),)), "example": EXAMPLE}
_EDITED_FIELDS = ["title", "draft", "revision", "history", "applied", "edits_this_minute", "changed_at"]


def unsaved(request: HttpRequest, start: str, sheet_id: UUID | None = None) -> Sheet:
    """A sheet that is stored only when it is first changed, so that looking at the page writes nothing."""
    if start not in _STARTS:
        raise Http404
    draft = draft_of(attach_entries(_STARTS[start], stored_catalogue()))
    return Sheet(id=sheet_id or uuid4(), owner=browser_key(request), title=draft["doc.title"], draft=draft.values)


def find(request: HttpRequest, sheet_id: UUID, *, lock: bool = False) -> Sheet:
    """The stored sheet, or else an unsaved one with this id if the address names a start."""
    sheets = Sheet.objects.select_for_update() if lock else Sheet.objects.all()
    try:
        sheet = sheets.get(pk=sheet_id)
    except Sheet.DoesNotExist:
        return unsaved(request, request.GET.get("start", ""), sheet_id)
    hand_over_large_sheet(request, sheet)
    if not sheet.owner:
        overrides_for = import_string(settings.SHEET_OVERRIDES)
        sheet.overrides = overrides_for(request, sheet)
    return sheet


def find_editable(request: HttpRequest, sheet_id: UUID, *, lock: bool = False) -> Sheet:
    """A sheet that is stored, and that this request may change."""
    sheet = find(request, sheet_id, lock=lock)
    if not sheet.revision:
        raise Http404
    if not may_edit(request, sheet):
        raise PermissionDenied
    return sheet


def save(request: HttpRequest, sheet: Sheet, draft: Draft) -> None:
    """Call this in the transaction that locked the sheet."""
    rate_limits.count_edit(sheet)
    sheet.overrides.impose(draft)
    sheet.draft = draft.values
    sheet.title = " ".join(draft["doc.title"].split())[:200]
    sheet.revision += 1
    if sheet.revision == 1:
        rate_limits.count_creation(request)
        sheet.save(force_insert=True)
    else:
        sheet.save(update_fields=_EDITED_FIELDS)


def save_import(request: HttpRequest, sheet: Sheet, draft: Draft, upload: Upload, notice: str, offer: str) -> None:
    """For a draft that was made without the lock, which on SQLite would hold up everyone's typing for seconds."""
    with transaction.atomic():
        latest = find_editable(request, sheet.id, lock=True)
        # A second click finds the upload gone, and does nothing.
        if not Upload.objects.filter(pk=upload.pk).exists():
            return
        if latest.revision != sheet.revision:
            messages.info(request, "Nothing was imported, because the sheet changed meanwhile. Import the file again.")
            return
        Upload.objects.filter(pk=upload.pk).delete()
        save(request, sheet, draft)
    messages.info(request, notice, extra_tags=offer)


def copy_of(request: HttpRequest, draft: Draft, *, frozen: bool = False) -> Sheet:
    """Store the draft as a new sheet of this browser's, with no history."""
    draft.forget_removed(())
    copy = Sheet(owner=browser_key(request), frozen=frozen)
    save(request, copy, draft)
    return copy
