"""The Apply buttons of "What would help"."""

import zlib

from django.utils import timezone

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.worksheet.draft.changes import write_changes
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError


def suggestions_now(result: Result, activity_index: int, receiver_index: int) -> list[Suggestion]:
    """None of them moves the work to hours that have passed, by the site's TIME_ZONE."""
    now = timezone.localtime().replace(tzinfo=None)
    return suggestions(result, activity_index, receiver_index, now=now)


def suggestion_code(suggestion: Suggestion) -> str:
    """Changes with the suggestion's effect, so that an outdated button cannot apply something else."""
    changes = [change.words for change in suggestion.changes]
    return str(zlib.crc32(f"{suggestion.text} {changes} {suggestion.laeq:.3f} {suggestion.effect}".encode()))


def apply_suggestion(editor: Editor, activity_id: str, receiver_id: str, code: str) -> ActionResult:
    reading, suggestion = _find(editor, activity_id, receiver_id, code)
    write_changes(reading, suggestion.result.document)
    return ActionResult(f"{suggestion.text}. {suggestion.assumption}".strip(), offer="undo", focus="offer")


def apply_ticked_changes(editor: Editor, activity_id: str, receiver_id: str, code: str, ticked: str) -> ActionResult:
    """`ticked` has the positions of some of the suggestion's changes, between spaces."""
    reading, suggestion = _find(editor, activity_id, receiver_id, code)
    chosen = [position for position in range(len(suggestion.changes)) if str(position) in ticked.split()]
    if not chosen:
        raise RefusedError("Tick at least one change to apply.")
    write_changes(reading, suggestion.with_only(reading.document, chosen))
    notice = f"Made {len(chosen)} of the {formatting.counted(len(suggestion.changes), 'change')}."
    return ActionResult(notice, offer="undo", focus="offer")


def _find(editor: Editor, activity_id: str, receiver_id: str, code: str) -> tuple[Reading, Suggestion]:
    editor.require(activity_id, "a")
    editor.require(receiver_id, "r")
    reading = Reading(editor.draft, editor.catalogue)
    activity_index = reading.activities.index(activity_id)
    receiver_index = reading.receivers.index(receiver_id)
    for suggestion in suggestions_now(reading.result, activity_index, receiver_index):
        if suggestion_code(suggestion) == code:
            return reading, suggestion
    raise RefusedError("The sheet has changed since that was suggested. See the new suggestions.")
