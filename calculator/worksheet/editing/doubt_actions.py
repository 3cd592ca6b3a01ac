"""The buttons that answer a doubt's question. Each sends the doubt's key, so an outdated one cannot answer another."""

from calculator.assessment.document.size_limits import MAX_CONFIRMATIONS
from calculator.worksheet.draft.changes import changed_texts, write_changes
from calculator.worksheet.draft.questions import Question, questions_in
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError

LONGEST_REASON = 200


def take_cautious_value(editor: Editor, reason_key: str, doubt_key: str) -> ActionResult:
    reading = Reading(editor.draft, editor.catalogue)
    doubt = _find(reading, reason_key, doubt_key).doubt
    if not doubt.has_alternative:
        raise RefusedError("That question has no other value to take.")
    changed = doubt.with_cautious_value(reading.document)
    if editor.overrides.locks_any(editor.draft, changed_texts(reading, changed)):
        raise RefusedError("The project sets that, so it cannot be changed on this sheet.")
    write_changes(reading, changed)
    return ActionResult(f"{doubt.subject}: changed to {doubt.cautious}.", offer="undo", focus="offer")


def confirm(editor: Editor, reason_key: str, doubt_key: str) -> ActionResult:
    reading = Reading(editor.draft, editor.catalogue)
    doubt = _find(reading, reason_key, doubt_key).doubt
    if not doubt.confirmable:
        raise RefusedError("That cannot be settled by confirming it.")
    reason = " ".join(editor.draft[reason_key].split())
    if not any(character.isalnum() for character in reason):
        return ActionResult("Say in a few words how you know, then confirm it.", focus=reason_key)
    if len(reason) > LONGEST_REASON:
        return ActionResult(f"Shorten the reason to {LONGEST_REASON} characters, then confirm it.", focus=reason_key)
    confirmed = doubt.confirmed(reading.document, reason)
    if len(confirmed.confirmations) > MAX_CONFIRMATIONS:
        live = reading.document.model_copy(update={"confirmations": reading.result.live_confirmations})
        confirmed = doubt.confirmed(live, reason)
    if len(confirmed.confirmations) > MAX_CONFIRMATIONS:
        raise RefusedError(f"A sheet holds at most {MAX_CONFIRMATIONS} confirmations.")
    write_changes(reading, confirmed)
    # If this confirmation lapses, the next one needs a reason of its own.
    editor.draft[reason_key] = ""
    return ActionResult(f"{doubt.subject}: confirmed {doubt.entered}.", offer="undo", focus="offer")


def withdraw(editor: Editor, reason_key: str, doubt_key: str) -> ActionResult:
    reading = Reading(editor.draft, editor.catalogue)
    doubt = _find(reading, reason_key, doubt_key).doubt
    kept = tuple(other for other in reading.document.confirmations if other.doubt != doubt.key)
    write_changes(reading, reading.document.model_copy(update={"confirmations": kept}))
    # The reason goes back in its box, where it can be reworded.
    if doubt.confirmation:
        editor.draft[reason_key] = doubt.confirmation
    return ActionResult(f"{doubt.subject}: withdrew the confirmation.", offer="undo", focus="offer")


def _find(reading: Reading, reason_key: str, doubt_key: str) -> Question:
    for question in questions_in(reading):
        if question.reason_key == reason_key and question.doubt.key == doubt_key:
            return question
    raise RefusedError("The sheet has changed since that was asked. Look at the question again.")
