"""What the page's buttons do to a draft. `buttons.ACTIONS` gives each one the name that its button sends."""

from calculator.assessment import formatting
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
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError
from equipment_library.catalogue import Catalogue, Entry


def search(catalogue: Catalogue, query: str, method_key: str) -> list[Entry]:
    """The library's matches, best first. The search box and Enter share this, so Enter adds the first one shown."""
    if not query.strip():
        return []
    method = METHODS.get(method_key, USUAL_METHOD)
    return catalogue.search(query, method.own_sources)


def add_from_library(editor: Editor, activity_id: str, receiver_id: str, query: str) -> ActionResult:
    entries = search(editor.catalogue, query, editor.draft["doc.method"])
    if not entries:
        raise RefusedError(f"Nothing in the library matches {quoted(query)}. Try fewer words, or add custom equipment.")
    entry = entries[0]
    item_id = editor.add_item(activity_id, Item(ref=entry.ref, entry=entry, movement=entry.movement))
    if entry.movement == "fast":
        # One pass an hour would be a believable wrong number.
        editor.draft[key_of(item_id, "quantity")] = ""
    notice = _take_shared_distances(editor.draft, activity_id, item_id)
    return ActionResult(notice, focus=key_of(item_id, "distance_m", receiver_id))


def add_custom_item(editor: Editor, activity_id: str) -> ActionResult:
    item_id = editor.add_item(activity_id, Item())
    notice = _take_shared_distances(editor.draft, activity_id, item_id)
    return ActionResult(notice, focus=key_of(item_id, "name"))


def _take_shared_distances(draft: Draft, activity_id: str, item_id: str) -> str:
    """Give a new row each distance that all the other rows share. Returns a notice if there was one."""
    other_ids = [other for other in draft.ids(items_of(activity_id)) if other != item_id]
    # One row's distance is its own, and a row on the plan may not use the one that was typed.
    if len(other_ids) < 2 or any(draft[key_of(other, "place")].strip() for other in other_ids):
        return ""
    notice = ""
    for receiver_id in draft.ids(RECEIVERS):
        texts = {draft[key_of(other, "distance_m", receiver_id)].strip() for other in other_ids}
        if len(texts) == 1 and "" not in texts:
            draft[key_of(item_id, "distance_m", receiver_id)] = texts.pop()
            notice = "The new row has the same distance as the others."
    return notice


def add_vibration_source(editor: Editor, activity_id: str, receiver_id: str, model: str) -> ActionResult:
    editor.require(activity_id, "a")
    if model not in KINDS:
        raise RefusedError("There is no such kind of work.")
    source = Source.model_validate({"model": model})
    source_id = from_document.add_source(editor.draft, activity_id, source, editor.draft.ids(RECEIVERS))
    return ActionResult(focus=key_of(source_id, "distance_m", receiver_id))


def add_starter(editor: Editor, activity_id: str, starter_key: str) -> ActionResult:
    """Add the typical plant for a kind of job."""
    if starter_key not in STARTERS:
        raise RefusedError("There is no such starter.")
    starter = STARTERS[starter_key]
    for item in starter.items:
        entry = editor.catalogue.find(item.ref or "")
        editor.add_item(activity_id, item.model_copy(update={"entry": entry}))
    name_key = key_of(activity_id, "name")
    if not editor.draft[name_key]:
        editor.draft[name_key] = starter.name
    editor.draft[key_of(activity_id, "starter")] = starter_key
    return ActionResult(f"Added typical plant for {starter.name.lower()}.", offer="undo", focus="every")


def confirm_starter(editor: Editor, activity_id: str) -> ActionResult:
    """Note that the typical plant has been checked against the real job."""
    editor.require(activity_id, "a")
    editor.draft[key_of(activity_id, "starter")] = ""
    return ActionResult(focus="q")


def duplicate_item(editor: Editor, item_id: str) -> ActionResult:
    draft = editor.draft
    list_key = editor.require(item_id, "i")
    copy_id = draft.new_id("i")
    for key, text in list(draft.values.items()):
        if part_of(key) == item_id:
            draft[copy_id + key.removeprefix(item_id)] = text
    item_ids = draft.ids(list_key)
    item_ids.insert(item_ids.index(item_id) + 1, copy_id)
    draft.set_ids(list_key, item_ids)
    return ActionResult(focus=key_of(copy_id, "movement"))


def remove_part(editor: Editor, part: str, name: str) -> ActionResult:
    list_key = editor.require(part)
    if editor.overrides.holds(editor.draft, part):
        raise RefusedError("The work reaches this address, so it stays. If it is gone, the manager can retire it.")
    remaining_ids = [other for other in editor.draft.ids(list_key) if other != part]
    editor.draft.set_ids(list_key, remaining_ids)
    return ActionResult(f"Removed {name[:200]}.", offer="undo", focus="offer")


def set_every_distance(editor: Editor, activity_id: str, receiver_id: str, text: str) -> ActionResult:
    draft = editor.draft
    editor.require(activity_id, "a")
    editor.require(receiver_id, "r")
    spec = noise_specs.offered(draft.method).item["distance_m"]
    text = feet.to_draft(spec, text)
    if not text.strip() or not 0 < read_number(text, "m") <= size_limits.MAX_DISTANCE_M:
        raise RefusedError(f"Enter the distance for every row: over 0 and up to {size_limits.MAX_DISTANCE_M:,} m.")

    receiver_is_placed = bool(draft[key_of(receiver_id, "place")].strip())
    item_ids = draft.ids(items_of(activity_id))
    set_count = 0
    for item_id in item_ids:
        if receiver_is_placed and draft[key_of(item_id, "place")].strip():
            continue
        draft[key_of(item_id, "distance_m", receiver_id)] = text.strip()
        set_count += 1
    notice = f"Set the distance of {formatting.counted(set_count, 'row')}."
    if set_count < len(item_ids):
        notice += " Rows on the site plan keep the distance measured there."
    return ActionResult(notice, offer="undo")


def set_level(editor: Editor, item_id: str, level_10m_db: str) -> ActionResult:
    editor.require(item_id, "i")
    level_10m_db = level_10m_db[:20]
    editor.draft[key_of(item_id, "level")] = level_10m_db
    editor.draft[key_of(item_id, "level_kind")] = "lp_10m"
    return ActionResult(f"Set the level to {level_10m_db} dB at 10 m.", offer="undo", focus="offer")


def add_receiver(editor: Editor) -> ActionResult:
    receiver_id = from_document.add_receiver(editor.draft, Receiver())
    return ActionResult(focus=key_of(receiver_id, "name"), show=receiver_id)


def add_known_receiver(editor: Editor, name: str) -> ActionResult:
    """Add one of the project's neighbours. Its name is enough: the sheet's overrides fill in the rest."""
    receiver_id = from_document.add_receiver(editor.draft, Receiver())
    editor.draft[key_of(receiver_id, "name")] = name[:200]
    return ActionResult(focus="every", show=receiver_id)


def add_activity(editor: Editor) -> ActionResult:
    [activity_id] = from_document.add_activities(editor.draft, [Activity()], [])
    return ActionResult(focus=key_of(activity_id, "name"), show=activity_id)


def undo(editor: Editor) -> ActionResult:
    label = editor.history.undo(editor.draft)
    if not label:
        return ActionResult("There is nothing to undo.")
    return ActionResult(f"Undone: {label}", offer="redo", focus="offer")


def redo(editor: Editor) -> ActionResult:
    label = editor.history.redo(editor.draft)
    if not label:
        return ActionResult("There is nothing to redo.")
    return ActionResult(f"Done again: {label}", offer="undo", focus="offer", from_history=True)
