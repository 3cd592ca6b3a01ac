"""Warnings about an item's level and screening that hold under every method."""

from collections.abc import Iterator
from typing import NamedTuple

from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.formatting import plain
from calculator.assessment.noise.library_entries import explain_unmatched
from equipment_library.catalogue import Catalogue, Entry

_USUAL_MOST_MACHINES = 10


class Caution(NamedTuple):
    text: str
    offer_10m_db: float | None = None
    """A level that the user may take instead."""


def _typed_level_cautions(item: Item, catalogue: Catalogue) -> Iterator[Caution]:
    """For an item that has no library entry."""
    typed_db = item.typed_10m_db
    if item.ref and typed_db is not None:
        yield Caution(f"{explain_unmatched(item, catalogue)} The typed level is used.")
    if typed_db is not None and typed_db > 105 and item.lwa is None:
        yield Caution(f"{plain(typed_db)} dB at 10 m is louder than nearly all plant. Is it a sound power?")
    if item.lwa is not None and item.lwa < 80:
        yield Caution(f"A sound power of {plain(item.lwa)} dB is quieter than nearly all plant. Is it a level at 10 m?")


def _entry_cautions(item: Item, entry: Entry, catalogue: Catalogue) -> Iterator[Caution]:
    typed_db = item.typed_10m_db
    if typed_db is not None and abs(typed_db - entry.level_10m_db) >= 0.05:
        yield Caution(
            f"The typed level, {plain(typed_db)} dB at 10 m, replaces {entry.ref}'s {plain(entry.level_10m_db)} dB."
        )
    today = catalogue.find(entry.ref)
    if today and today.level_10m_db != entry.level_10m_db:
        yield Caution(
            f"This row's copy of {entry.ref} has {plain(entry.level_10m_db)} dB at 10 m, "
            f"but the library now gives {plain(today.level_10m_db)} dB.",
            offer_10m_db=today.level_10m_db if typed_db is None else None,
        )
    if entry.note.startswith("Unreliable") and typed_db is None:
        yield Caution(f"{entry.ref}'s level is unreliable. Choose another entry, or type a measured level.")
    if entry.idling:
        yield Caution("This is the machine idling. It is louder at work.")
    if entry.whole_cycle and typed_db is None and item.time_pct < 100:
        yield Caution("This level already allows for the rig's time off, so a time under 100 % counts that twice.")


def level_cautions(item: Item, catalogue: Catalogue) -> Iterator[Caution]:
    if item.entry is None:
        yield from _typed_level_cautions(item, catalogue)
    else:
        yield from _entry_cautions(item, item.entry, catalogue)
    if item.lmax_10m is not None and item.lmax_10m < (item.level_10m_db or 0):
        yield Caution("The maximum level is below the average level, which cannot be. Check both.")
    if item.time_pct <= 1:
        yield Caution(f"The time is {plain(item.time_pct)} %. If you meant {plain(item.time_pct * 100)} %, type that.")
    if item.movement != "fast" and item.quantity != int(item.quantity):
        yield Caution(f"The quantity, {plain(item.quantity)}, is not a whole number of machines.")
    if item.movement != "fast" and item.quantity > _USUAL_MOST_MACHINES:
        yield Caution(f"Are there really {plain(item.quantity)} of these working at once? Check the quantity.")


def screening_cautions(reduction_db: float, kind: str) -> Iterator[Caution]:
    if reduction_db > screen_presets.USUAL_MOST_DB:
        if screen_presets.is_enclosure(kind):
            yield Caution(f"{plain(reduction_db)} dB needs a well-sealed enclosure. Keep the evidence for it.")
        else:
            yield Caution(f"A barrier seldom gives more than {screen_presets.USUAL_MOST_DB} dB in practice.")
