"""Gives each item that names a reference its own copy of the library entry."""

from calculator.assessment.document.model import Document, Item
from calculator.assessment.formatting import listed
from calculator.assessment.vibration.validation import with_entry
from equipment_library.catalogue import Catalogue, canonical_ref

_SAME_LEVEL_DB = 0.55


def attach_entries(document: Document, catalogue: Catalogue) -> Document:
    """The document with entries filled in. A copy that an item already holds is never replaced."""
    for index, activity in enumerate(document.activities):
        if any(item.ref and not item.entry for item in activity.items):
            items = tuple(_with_entry(item, catalogue) for item in activity.items)
            document = document.with_activity(index, items=items)
        if activity.vibration:
            document = document.with_activity(index, vibration=tuple(map(with_entry, activity.vibration)))
    return document


def _with_entry(item: Item, catalogue: Catalogue) -> Item:
    if item.entry or not item.ref or _meant_1997(item, catalogue):
        return item
    entry = catalogue.find(item.ref)
    return item.model_copy(update={"ref": entry.ref, "entry": entry}) if entry else item


def _meant_1997(item: Item, catalogue: Catalogue) -> bool:
    """Whether the typed level shows that a C reference is to the 1997 edition, and so to another machine."""
    typed_db = item.typed_10m_db
    twin = catalogue.historic_twin(item.ref or "")
    if typed_db is None or twin is None:
        return False
    today = catalogue.find(item.ref or "")
    if today is None:
        return True
    if abs(typed_db - today.level_10m_db) < _SAME_LEVEL_DB:
        return False
    same_power = item.lwa is not None and item.lwa == twin.lwa
    return same_power or abs(typed_db - twin.level_10m_db) < _SAME_LEVEL_DB


def same_ref(one: str, other: str) -> bool:
    return (canonical_ref(one) or one.strip().casefold()) == (canonical_ref(other) or other.strip().casefold())


def explain_unmatched(item: Item, catalogue: Catalogue) -> str:
    """Why an item's reference gave it no entry."""
    assert item.ref
    today = catalogue.find(item.ref)
    twin = catalogue.historic_twin(item.ref)
    parts = catalogue.parts_of(item.ref)
    if today is None and parts:
        return f"{canonical_ref(item.ref)} is in parts: {listed([part.ref for part in parts])}."
    if twin is None:
        return f"The library has no entry “{item.ref}”."
    if today:
        start = f"Today's {today.ref} is another machine ({today.equipment})"
    else:
        start = f"There is no {canonical_ref(item.ref)} today"
    return f"{start}. In the 1997 edition this reference meant what is now {twin.ref} ({twin.equipment})."
