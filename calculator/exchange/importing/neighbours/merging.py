"""What a file of neighbours changes in a document. The page and the command both come through `merge`."""

from dataclasses import dataclass, field
from itertools import compress

from calculator.assessment.analysis.reach import within_reach
from calculator.assessment.document.model import Document, Receiver
from calculator.assessment.document.plan import Origin
from calculator.assessment.document.size_limits import MAX_RECEIVERS
from calculator.assessment.formatting import address_key, counted, folded
from calculator.exchange.importing.neighbours.coordinates import Frame
from calculator.exchange.importing.neighbours.outlines import holders
from calculator.exchange.importing.neighbours.reader import housed, read_places_onto, sheds_note
from calculator.exchange.inputs.parsing import UnreadableError, quoted
from equipment_library.catalogue import Catalogue


@dataclass
class Merge:
    origin: Origin | None
    notes: list[str]
    changed: dict[int, Receiver] = field(default_factory=dict)
    """By their index in the document."""
    added: list[Receiver] = field(default_factory=list)
    removed: set[int] = field(default_factory=set)
    """The indexes of nameless outlines that an address has taken over."""


def frame_of(document: Document) -> Frame:
    placed = [receiver.point for receiver in document.receivers if receiver.point]
    for barrier in document.plan.barriers:
        placed += barrier.points or ()
    for activity in document.activities:
        if activity.zone:
            placed += activity.zone.points
        for item in activity.items:
            placed += item.outline
        placed += [source.position for source in activity.vibration if source.position]
    return Frame(document.plan.on_map, tuple(placed), has_image=document.plan.image is not None)


def merge(document: Document, name: str, content: bytes, catalogue: Catalogue) -> Merge:
    """A neighbour that the document has is moved or given its outline. The rest are added, if within reach."""
    places = read_places_onto(name, content, frame_of(document))
    found = Merge(places.origin, places.notes)
    held = list(document.receivers)
    new = _move_namesakes(held, places.receivers, found)
    used = _house_held_addresses(held, [*new, *places.sheds], found)
    shed_count = len(places.sheds) - sum(index >= len(new) for index in used)
    new = [receiver for index, receiver in enumerate(new) if index not in used]
    new = _house_new_addresses(held, new, found)
    _house_moved_addresses(held, found)
    _remove_taken_outlines(held, found)

    known = {(receiver.position, receiver.outline) for receiver in held}
    new = [receiver for receiver in new if receiver.name or (receiver.position, receiver.outline) not in known]
    found.added = list(compress(new, within_reach(document, new, catalogue)))
    if shed_count:
        found.notes.append(sheds_note(shed_count))
    if len(found.added) < len(new):
        found.notes.append(f"Left out {counted(len(new) - len(found.added), 'neighbour')} beyond reach of the work.")
    count = len(found.added) + sum(bool(receiver.name or receiver.point) for receiver in held) - len(found.removed)
    if count > MAX_RECEIVERS:
        raise UnreadableError(
            f"That makes {count:,} neighbours, over the limit of {MAX_RECEIVERS:,}. Draw the work first, with its "
            "plant and hours, so that those beyond its reach are left out. Or crop the file to the streets nearby."
        )
    return found


def _move_namesakes(held: list[Receiver], listed: list[Receiver], found: Merge) -> list[Receiver]:
    """Returns those that the document does not have by name."""
    indexes = {address_key(receiver.name): index for index, receiver in enumerate(held) if receiver.name.strip()}
    if not indexes:
        return listed
    # A typed address often lacks the suburb, which matters only if the file has that address in two.
    street_keys = [address_key(receiver.name.partition(",")[0]) for receiver in listed]
    new = []
    for receiver, street_key in zip(listed, street_keys, strict=True):
        index = indexes.pop(address_key(receiver.name), None)
        if index is None and street_key in indexes and street_keys.count(street_key) == 1:
            index = indexes.pop(street_key)
        if index is None:
            new.append(receiver)
            continue
        old = held[index]
        if folded(old.name) != folded(receiver.name):
            found.notes.append(f"{quoted(receiver.name)} is taken as the same address as {quoted(old.name)}.")
        changes = {name: getattr(receiver, name) for name in receiver.model_fields_set}
        changes.update(position=receiver.position, outline=receiver.outline)
        if old.outline and receiver.position and not receiver.outline and holders([receiver.position], [old.outline]):
            changes["outline"] = old.outline
        held[index] = found.changed[index] = old.model_copy(update=changes)
    return new


def _house_held_addresses(held: list[Receiver], listed: list[Receiver], found: Merge) -> set[int]:
    """Give the document's points the file's outlines. Returns the indexes in `listed` of the outlines so used up."""
    points = {index: receiver.position for index, receiver in enumerate(held) if receiver.position}
    outlines = {index: receiver.outline for index, receiver in enumerate(listed) if receiver.outline}
    point_indexes, outline_indexes = list(points), list(outlines)
    used = set()
    for point_number, outline_number in holders(list(points.values()), list(outlines.values())).items():
        index = point_indexes[point_number]
        building = listed[outline_indexes[outline_number]]
        held[index] = found.changed[index] = housed(held[index], building)
        # One with a position is another address in the same building.
        if building.position is None:
            used.add(outline_indexes[outline_number])
    return used


def _house_moved_addresses(held: list[Receiver], found: Merge) -> None:
    """An address that the file has moved may now lie in one of the document's own outlines."""
    points = {index: new.position for index, new in found.changed.items() if new.position and not new.outline}
    outlines = {index: receiver.outline for index, receiver in enumerate(held) if receiver.outline}
    point_indexes, outline_indexes = list(points), list(outlines)
    for point_number, outline_number in holders(list(points.values()), list(outlines.values())).items():
        index = point_indexes[point_number]
        held[index] = found.changed[index] = housed(held[index], held[outline_indexes[outline_number]])


def _remove_taken_outlines(held: list[Receiver], found: Merge) -> None:
    """A nameless outline that an address now has would count one building twice."""
    taken = {address.outline for address in found.changed.values() if address.name.strip() and address.outline}
    kept_count = 0
    for index, receiver in enumerate(held):
        if receiver.name.strip() or receiver.position or receiver.outline not in taken:
            continue
        if receiver.model_dump(exclude_defaults=True).keys() <= {"name", "outline", "use", "height_m"}:
            found.removed.add(index)
            for address_index, address in found.changed.items():
                if address.outline == receiver.outline:
                    held[address_index] = found.changed[address_index] = housed(address, receiver)
        else:
            kept_count += 1
    if found.removed:
        found.notes.append(f"Joined {counted(len(found.removed), 'nameless outline')} to the address inside.")
    if kept_count:
        found.notes.append(
            f"Kept {counted(kept_count, 'nameless outline')} as well as the address inside, so as not to lose typed "
            "details. Copy them to the address, then remove the outline."
        )


def _house_new_addresses(held: list[Receiver], listed: list[Receiver], found: Merge) -> list[Receiver]:
    """Give the file's points the document's outlines. The first in a nameless one becomes it, and is not returned."""
    points = {index: new.position for index, new in enumerate(listed) if new.position and not new.outline}
    outlines = {index: receiver.outline for index, receiver in enumerate(held) if receiver.outline}
    point_indexes, outline_indexes = list(points), list(outlines)
    remaining = dict(enumerate(listed))
    for point_number, outline_number in sorted(holders(list(points.values()), list(outlines.values())).items()):
        listed_index, index = point_indexes[point_number], outline_indexes[outline_number]
        address = listed[listed_index]
        if held[index].name.strip():
            remaining[listed_index] = housed(address, held[index])
        else:
            changes = {name: getattr(address, name) for name in address.model_fields_set}
            held[index] = found.changed[index] = held[index].model_copy(update=changes)
            del remaining[listed_index]
    return list(remaining.values())
