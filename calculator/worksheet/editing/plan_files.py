"""What a file of neighbours, a work zone or barriers does to a draft."""

from calculator.assessment import Document, formatting
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Origin
from calculator.assessment.document.size_limits import MAX_BARRIERS
from calculator.exchange.importing.neighbours.merging import frame_of, merge
from calculator.exchange.importing.neighbours.shapes import read_barriers, read_zone
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import DOC, RECEIVERS, Draft, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError


def _tie_to_map(draft: Draft, document: Document, origin: Origin | None) -> None:
    if origin and not document.plan.on_map:
        for name, degrees in origin.model_dump().items():
            draft[key_of(DOC, f"plan.origin.{name}")] = repr(degrees)


def put_zone(editor: Editor, activity_id: str, file_name: str, content: bytes) -> ActionResult:
    draft = editor.draft
    document = Reading(draft, editor.catalogue).document
    frame = frame_of(document)
    notes: list[str] = []
    zone = read_zone(file_name, content, frame, notes)
    _tie_to_map(draft, document, frame.origin)
    draft[key_of(activity_id, "zone.points")] = noise_specs.ACTIVITY["zone.points"].show(zone.points)
    draft[key_of(activity_id, "zone.area")] = "yes" if zone.area else ""
    draft[key_of(activity_id, "zone.advances")] = ""
    size = f"an area of {zone.size:,.0f} m²" if zone.area else f"a line {zone.size:,.0f} m long"
    return ActionResult(" ".join([f"The work zone is {size}.", *notes]), offer="undo")


def add_barriers(editor: Editor, file_name: str, content: bytes) -> ActionResult:
    document = Reading(editor.draft, editor.catalogue).document
    frame = frame_of(document)
    notes: list[str] = []
    barriers = read_barriers(file_name, content, frame, notes)
    count = len(document.plan.barriers) + len(barriers)
    if count > MAX_BARRIERS:
        raise RefusedError(f"A plan holds at most {MAX_BARRIERS} barriers, and this makes {count:,}.")
    _tie_to_map(editor.draft, document, frame.origin)
    for barrier in barriers:
        from_document.add_barrier(editor.draft, barrier)
    return ActionResult(" ".join([f"Placed {formatting.counted(len(barriers), 'barrier')}.", *notes]), offer="undo")


def add_neighbours(editor: Editor, file_name: str, content: bytes) -> ActionResult:
    """A neighbour that the sheet already has is moved or given its outline, and the rest are added."""
    draft = editor.draft
    document = Reading(draft, editor.catalogue).document
    found = merge(document, file_name, content, editor.catalogue)
    _tie_to_map(draft, document, found.origin)

    receiver_ids = draft.ids(RECEIVERS)
    for index, receiver in found.changed.items():
        _write_changes(draft, receiver_ids[index], document.receivers[index], receiver)
    blank_ids = []
    for receiver_id, receiver in zip(receiver_ids, document.receivers, strict=True):
        if not (receiver.name or receiver.point) and _is_blank(draft, receiver_id):
            blank_ids.append(receiver_id)
    for receiver in found.added:
        if blank_ids:
            from_document.write_receiver(draft, blank_ids.pop(0), receiver)
        else:
            from_document.add_receiver(draft, receiver)
    taken_ids = {receiver_ids[index] for index in found.removed}
    draft.set_ids(RECEIVERS, [receiver_id for receiver_id in draft.ids(RECEIVERS) if receiver_id not in taken_ids])
    placed = formatting.counted(len(found.changed) + len(found.added), "neighbour")
    return ActionResult(" ".join([f"Placed {placed}.", *found.notes]), offer="undo")


def _is_blank(draft: Draft, receiver_id: str) -> bool:
    """Whether nothing has been typed for this receiver, not even a distance. Its use is always stored."""
    use_key = key_of(receiver_id, "use")
    for key in draft.values:
        if key.startswith(f"{receiver_id}.") and key != use_key:
            return False
        if key.endswith(f"@{receiver_id}"):
            return False
    return True


def _write_changes(draft: Draft, receiver_id: str, old: Receiver, new: Receiver) -> None:
    """Write only what the file changed, so that the rest stays as it was typed."""
    old_values = noise_specs.values_of(old, noise_specs.RECEIVER)
    for path, value in noise_specs.values_of(new, noise_specs.RECEIVER).items():
        if value != old_values[path]:
            draft[key_of(receiver_id, path)] = noise_specs.RECEIVER[path].show(value)
