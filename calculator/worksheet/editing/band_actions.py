"""The buttons of the table of limits that have their own hours."""

from calculator.assessment.document.model import Band
from calculator.assessment.document.size_limits import MAX_BANDS
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import BANDS, band_key
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError


def add_band(editor: Editor) -> ActionResult:
    draft = editor.draft
    band_ids = draft.ids(BANDS)
    if len(band_ids) >= MAX_BANDS:
        raise RefusedError(f"A sheet holds at most {MAX_BANDS} sets of hours.")
    band_id = draft.new_id("h")
    draft.set_ids(BANDS, [*band_ids, band_id])
    for key, text in from_document.band_texts(band_id, Band()).items():
        draft[key] = text
    # A daytime limit must not cover the night because the times were overlooked.
    draft[band_key(band_id, "start")] = ""
    draft[band_key(band_id, "end")] = ""
    return ActionResult("Added hours.", offer="undo", focus=band_key(band_id, "name"))


def remove_band(editor: Editor, band_id: str) -> ActionResult:
    band_ids = _band_ids_holding(editor, band_id)
    band_ids.remove(band_id)
    editor.draft.set_ids(BANDS, band_ids)
    return ActionResult("Removed the hours.", offer="undo", focus="offer")


def move_band_up(editor: Editor, band_id: str) -> ActionResult:
    band_ids = _band_ids_holding(editor, band_id)
    position = band_ids.index(band_id)
    if position == 0:
        raise RefusedError("Those hours are already first.")
    band_ids.insert(position - 1, band_ids.pop(position))
    editor.draft.set_ids(BANDS, band_ids)
    return ActionResult("Moved the hours up.", offer="undo", focus=band_key(band_id, "name"))


def _band_ids_holding(editor: Editor, band_id: str) -> list[str]:
    band_ids = editor.draft.ids(BANDS)
    if band_id not in band_ids:
        raise RefusedError("Those hours have been removed, perhaps in another tab.")
    return band_ids
