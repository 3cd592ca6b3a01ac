"""Edits from the page, applied to a sheet once each and in order.

A tab numbers its edits and sends them until they are acknowledged. The sheet remembers each tab's last number,
so an edit that arrives twice or late does nothing, and two tabs overwrite each other only in the same input.
"""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from django.core.exceptions import BadRequest
from django.http import QueryDict

from calculator.assessment.methods import METHODS
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.worksheet.draft import feet, method_change
from calculator.worksheet.draft.model import field_for, part_of
from calculator.worksheet.editing import actions, plan_actions  # noqa: F401 (importing them registers the buttons)
from calculator.worksheet.editing.editor import ActionResult, Editor
from calculator.worksheet.models import Sheet
from equipment_library.catalogue.vibration import vibration_entries

ACTION, METHOD = "action", "doc.method"
_TABS_REMEMBERED = 50
_LONGEST_TEXT = 20_000
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Edit(NamedTuple):
    number: int
    key: str
    """An input's name, or "action"."""
    text: str


class Applied(NamedTuple):
    parts: set[str]
    """The parts whose inputs changed."""
    done: ActionResult | None
    """What the last action did, if there was one."""


def edits_in(post: QueryDict) -> list[Edit]:
    try:
        return _from_script(post["edits"]) if "edits" in post else _from_form(post)  # type: ignore[arg-type]
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise BadRequest("The edits cannot be read.") from None


def _from_script(text: str) -> list[Edit]:
    edits = [Edit(*each) for each in json.loads(text)]
    if any([type(value) for value in edit] != [int, str, str] for edit in edits):
        raise ValueError
    return edits


def _from_form(post: QueryDict) -> list[Edit]:
    """Without JavaScript every input is posted. Those that differ from what the page showed are the edits."""
    changes = []
    for key, shown in json.loads(post.get("shown", "{}")).items():
        field = field_for(key)
        if key in post or (field and field.kind in ("flag", "several")):
            text = " ".join(post.getlist(key)).replace("\r\n", "\n") if key in post else NONE_TICKED
            changes += [(key, text)] if text != shown else []
    command = post.get(ACTION, "")
    # Enter presses Calculate, not Set, and the distance must not be dropped.
    if post.get("every", "").strip() and not command:
        command = f"distances:{post.get('every_for', '')}:{{every}}"
    if command:
        changes.append((ACTION, re.sub(r"\{(q|every)\}$", lambda found: post.get(found[1], ""), command)))
    return [Edit(number, key, text) for number, (key, text) in enumerate(changes, 1)]


def unseen(sheet: Sheet, tab: str, edits: Sequence[Edit]) -> list[Edit]:
    """The edits that the sheet has not had, which it then counts as had."""
    if not tab:
        return list(edits)
    tabs = dict(sheet.applied)
    last = tabs.pop(tab, 0)
    fresh = [edit for edit in edits if edit.number > last]
    if fresh:
        sheet.applied = [*tabs.items(), (tab, max(edit.number for edit in fresh))][-_TABS_REMEMBERED:]
    return fresh


def _editable(field: Field) -> bool:
    return field.kind != "json" and field is not SOURCE["model"]


def apply(editor: Editor, edits: Sequence[Edit], *, stale: bool = False) -> Applied:
    """A `stale` tab may show another method's feet. Its script marks feet, so a bare number is then metres."""
    parts, done = set(), None
    # A change of method comes last, because the rest was typed in the units that the page still showed.
    for edit in sorted(edits, key=lambda edit: edit.key == METHOD):
        text, method = _UNSTORABLE.sub(" ", edit.text[:_LONGEST_TEXT]), editor.draft.method
        if edit.key == ACTION:
            done = editor.perform(text)
        elif edit.key == METHOD:
            editor.draft[METHOD] = text if text in METHODS else method.key
            done = ActionResult(method_change.notice(method, editor.draft))
        elif (field := field_for(edit.key)) and _editable(field) and editor.draft.has_made(part_of(edit.key)):
            editor.draft[edit.key] = text if stale else feet.to_draft(noise_specs.for_method(field, method), text)
            parts.add(part := part_of(edit.key))
            if field is SOURCE["ref"]:
                editor.draft[f"{part}.entry"] = SOURCE["entry"].show(vibration_entries().get(text))
    return Applied(parts, done)
