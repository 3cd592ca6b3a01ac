"""Edits from the page, applied to a sheet once each and in order.

A tab numbers its edits and sends them until they are acknowledged. The sheet remembers each tab's last number,
so an edit that arrives twice or late does nothing, and two tabs overwrite each other only in the same input.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.utils import timezone

from calculator.assessment.methods import METHODS
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.storable import storable_json
from calculator.worksheet.draft import days, feet, method_change
from calculator.worksheet.draft.model import Draft, field_for, key_of, part_of
from calculator.worksheet.editing import buttons
from calculator.worksheet.editing.editor import ActionResult, Editor
from calculator.worksheet.models import Sheet
from equipment_library.catalogue.vibration import vibration_entries

ACTION = "action"
METHOD = "doc.method"
_TABS_REMEMBERED = 50
_LONGEST_TEXT = 20_000
# A button's value can end with "{q}", "{every}" or "{changes}", which stands for the text of the input of that name.
_INPUT_IN_COMMAND = re.compile(r"\{(q|every|changes)\}$")


class Edit(NamedTuple):
    number: int
    key: str
    """An input's name, or "action"."""
    text: str


class Applied(NamedTuple):
    parts: set[str]
    """The parts whose inputs changed."""
    action_result: ActionResult | None
    """What the last action did, if there was one."""


def edits_in(post: QueryDict) -> list[Edit]:
    try:
        if "edits" in post:
            return _from_script(post.get("edits", ""))
        return _from_form(post)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise BadRequest("The edits cannot be read.") from None


def _from_script(json_text: str) -> list[Edit]:
    edits = []
    for number, key, text in storable_json(json_text):
        # Not isinstance, which takes true and false for numbers.
        if type(number) is not int or type(key) is not str or type(text) is not str:
            raise ValueError
        edits.append(Edit(number, key, text))
    return edits


def _from_form(post: QueryDict) -> list[Edit]:
    """Without JavaScript every input is posted. Those that differ from what the page showed are the edits."""
    edits: list[Edit] = []
    for key, shown_text in storable_json(post.get("shown", "{}")).items():
        field = field_for(key)
        if key in post:
            text = " ".join(post.getlist(key)).replace("\r\n", "\n")
        elif field and field.kind in ("flag", "several"):
            # A browser posts nothing for boxes that are not ticked.
            text = NONE_TICKED
        else:
            continue
        if text != shown_text:
            edits.append(Edit(len(edits) + 1, key, text))

    command = post.get(ACTION, "")
    # Enter presses Calculate, not Set, and the distance must not be dropped.
    if not command and post.get("every", "").strip():
        command = f"distances:{post.get('every_for', '')}:{{every}}"
    if command:
        command = _INPUT_IN_COMMAND.sub(lambda match: " ".join(post.getlist(match[1])), command)
        edits.append(Edit(len(edits) + 1, ACTION, command))
    return edits


def last_tab(sheet: Sheet) -> str:
    """The tab whose edit the sheet had last, or "" if it has had none."""
    if not sheet.applied:
        return ""
    tab, _ = sheet.applied[-1]
    return str(tab)


def take_unseen(sheet: Sheet, tab: str, edits: Sequence[Edit]) -> list[Edit]:
    """The edits that the sheet has not had from this tab. The sheet then counts them as had."""
    if not tab:
        return list(edits)
    last_numbers = dict(sheet.applied)
    last_number = last_numbers.pop(tab, 0)
    unseen = [edit for edit in edits if edit.number > last_number]
    if unseen:
        # The tab goes to the end, so that the one longest silent is forgotten first.
        last_numbers[tab] = max(edit.number for edit in unseen)
        sheet.applied = list(last_numbers.items())[-_TABS_REMEMBERED:]
    return unseen


def apply(editor: Editor, edits: Sequence[Edit], *, stale: bool = False) -> Applied:
    """A `stale` tab may show another method's feet. Its script marks feet, so a bare number is then metres."""
    changed_parts = set()
    action_result = None
    # A change of method comes last, because the rest was typed in the units that the page still showed.
    for edit in sorted(edits, key=lambda edit: edit.key == METHOD):
        text = edit.text[:_LONGEST_TEXT]
        if edit.key == ACTION:
            action_result = buttons.press(editor, text)
        elif edit.key == METHOD:
            action_result = _change_method(editor.draft, text)
        else:
            field = field_for(edit.key)
            part = part_of(edit.key)
            if field and _can_be_typed(field) and editor.draft.has_made(part):
                _store_typed_text(editor.draft, field, edit.key, text, stale=stale)
                changed_parts.add(part)
    return Applied(changed_parts, action_result)


def _change_method(draft: Draft, method_key: str) -> ActionResult:
    previous_method = draft.method
    draft[METHOD] = method_key if method_key in METHODS else previous_method.key
    return ActionResult(method_change.notice(previous_method, draft))


def _can_be_typed(field: Field) -> bool:
    return field.kind != "json" and field is not SOURCE["model"]


def _store_typed_text(draft: Draft, field: Field, key: str, text: str, *, stale: bool) -> None:
    if field.kind == "day":
        draft[key] = days.to_draft(text, timezone.localdate())
    elif stale:
        draft[key] = text
    else:
        draft[key] = feet.to_draft(noise_specs.for_method(field, draft.method), text)
    if field is SOURCE["ref"]:
        # The source keeps its own copy of the entry, so that a later correction to the library cannot change it.
        draft[key_of(part_of(key), "entry")] = SOURCE["entry"].show(vibration_entries().get(text))
