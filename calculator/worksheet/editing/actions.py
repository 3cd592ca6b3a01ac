"""What the page's buttons do to a draft."""

import zlib

from calculator.assessment import formatting
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Activity, Item, Receiver
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.methods import METHODS, USUAL_METHOD
from calculator.assessment.vibration.kinds import KINDS
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import quoted, read_number
from calculator.worksheet.draft import feet, from_document
from calculator.worksheet.draft.model import RECEIVERS, Draft, items_of, key_of, part_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError, action
from equipment_library.catalogue import Catalogue, Entry


def search(catalogue: Catalogue, query: str, method: str) -> list[Entry]:
    return catalogue.search(query, METHODS.get(method, USUAL_METHOD).own_sources) if query.strip() else []


def add_entry(editor: Editor, activity: str, entry: Entry) -> str:
    fast = entry.movement == "fast"
    part = editor.add(activity, Item(ref=entry.ref, entry=entry, movement=entry.movement))
    if fast:
        # One pass an hour would be a believable wrong number.
        editor.draft[key_of(part, "quantity")] = ""
    return part


@action
def add(editor: Editor, activity: str, receiver: str, query: str) -> ActionResult:
    found = search(editor.catalogue, query, editor.draft["doc.method"])
    if not found:
        raise RefusedError(f"Nothing in the library matches {quoted(query)}. Try fewer words, or add custom equipment.")
    return ActionResult(focus=key_of(add_entry(editor, activity, found[0]), "distance_m", receiver))


@action
def custom(editor: Editor, activity: str) -> ActionResult:
    return ActionResult(focus=key_of(editor.add(activity, Item()), "name"))


@action
def vibration(editor: Editor, activity: str, receiver: str, model: str) -> ActionResult:
    editor.present(activity, "a")
    if model not in KINDS:
        raise RefusedError("There is no such kind of work.")
    part = from_document.add_source(
        editor.draft, activity, Source.model_validate({"model": model}), editor.draft.ids(RECEIVERS)
    )
    return ActionResult(focus=key_of(part, "distance_m", receiver))


@action
def starter(editor: Editor, activity: str, name: str) -> ActionResult:
    if name not in STARTERS:
        raise RefusedError("There is no such starter.")
    for item in STARTERS[name].items:
        editor.add(activity, item.model_copy(update={"entry": editor.catalogue.find(item.ref or "")}))
    editor.draft[key_of(activity, "name")] = editor.draft[key_of(activity, "name")] or STARTERS[name].name
    editor.draft[key_of(activity, "starter")] = name
    return ActionResult(f"Added typical plant for {STARTERS[name].name.lower()}.", "undo", focus="every")


@action
def checked(editor: Editor, activity: str) -> ActionResult:
    editor.present(activity, "a")
    editor.draft[key_of(activity, "starter")] = ""
    return ActionResult(focus="q")


@action
def duplicate(editor: Editor, item: str) -> ActionResult:
    draft, list_key = editor.draft, editor.present(item, "i")
    copy, ids = draft.new_id("i"), draft.ids(list_key)
    draft.values |= {copy + key[len(item) :]: text for key, text in draft.values.items() if part_of(key) == item}
    ids.insert(ids.index(item) + 1, copy)
    draft.set_ids(list_key, ids)
    return ActionResult(focus=key_of(copy, "movement"))


@action
def remove(editor: Editor, part: str, name: str) -> ActionResult:
    list_key = editor.present(part, "")
    editor.draft.set_ids(list_key, (other for other in editor.draft.ids(list_key) if other != part))
    return ActionResult(f"Removed {name[:200]}.", "undo", focus="offer")


@action
def distances(editor: Editor, activity: str, receiver: str, text: str) -> ActionResult:
    editor.present(activity, "a")
    editor.present(receiver, "r")
    text = feet.to_draft(noise_specs.offered(editor.draft.method).item["distance_m"], text)
    if not text.strip() or not 0 < read_number(text, "m") <= size_limits.MAX_DISTANCE_M:
        raise RefusedError(f"Enter the distance for every row: over 0 and up to {size_limits.MAX_DISTANCE_M:,} m.")
    rows = editor.draft.ids(items_of(activity))
    items = [item for item in rows if not all(editor.draft[key_of(part, "place")].strip() for part in (item, receiver))]
    for item in items:
        editor.draft[key_of(item, "distance_m", receiver)] = text.strip()
    kept = " Rows on the site plan keep the distance measured there." * (items != rows)
    return ActionResult(f"Set the distance of {formatting.counted(len(items), 'row')}.{kept}", "undo")


@action
def level(editor: Editor, item: str, level_10m_db: str) -> ActionResult:
    editor.present(item, "i")
    editor.draft[key_of(item, "level")], editor.draft[key_of(item, "level_kind")] = level_10m_db[:20], "lp_10m"
    return ActionResult(f"Set the level to {level_10m_db[:20]} dB at 10 m.", "undo", focus="offer")


@action
def add_receiver(editor: Editor) -> ActionResult:
    part = from_document.add_receiver(editor.draft, Receiver())
    return ActionResult(focus=key_of(part, "name"), show=part)


@action
def known_receiver(editor: Editor, name: str) -> ActionResult:
    part = from_document.add_receiver(editor.draft, Receiver())
    editor.draft[key_of(part, "name")] = name[:200]
    return ActionResult(focus="every", show=part)


@action
def add_activity(editor: Editor) -> ActionResult:
    [part] = from_document.add_activities(editor.draft, [Activity()], [])
    return ActionResult(focus=key_of(part, "name"), show=part)


def suggestion_code(suggestion: Suggestion) -> str:
    """Changes with the suggestion's effect, so that an outdated button cannot apply something else."""
    return str(zlib.crc32(f"{suggestion.text} {suggestion.laeq:.3f} {suggestion.effect}".encode()))


@action
def apply(editor: Editor, activity: str, receiver: str, code: str) -> ActionResult:
    editor.present(activity, "a")
    editor.present(receiver, "r")
    reading = Reading(editor.draft, editor.catalogue)
    a, r = reading.activities.index(activity), reading.receivers.index(receiver)
    chosen = next((each for each in suggestions(reading.result, a, r) if suggestion_code(each) == code), None)
    if chosen is None:
        raise RefusedError("The sheet has changed since that was suggested. See the new suggestions.")
    # Only what differs is written, so that the rest stays as it was typed.
    old, new = Draft(), Draft()
    for draft, document in ((old, reading.document), (new, chosen.result.document)):
        from_document.write_activity(draft, reading.activities, document.activities, a)
        for part, item in zip(reading.items[a], document.activities[a].items, strict=True):
            from_document.write_item(draft, part, item, reading.receivers)
    for key in old.values.keys() | new.values.keys():
        if old[key] != new[key]:
            editor.draft[key] = new[key]
    return ActionResult(f"{chosen.text}.", "undo", focus="offer")


@action
def undo(editor: Editor) -> ActionResult:
    label = editor.history.undo(editor.draft)
    return (
        ActionResult(f"Undone: {label}", "redo", focus="offer") if label else ActionResult("There is nothing to undo.")
    )


@action
def redo(editor: Editor) -> ActionResult:
    label = editor.history.redo(editor.draft)
    return (
        ActionResult(f"ActionResult again: {label}", "undo", focus="offer", from_history=True)
        if label
        else ActionResult("There is nothing to redo.")
    )
