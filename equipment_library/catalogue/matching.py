"""The library entry for one machine's name, as a foreman would write it."""

from collections.abc import Collection
from typing import NamedTuple

from equipment_library.catalogue.catalogue import Catalogue
from equipment_library.catalogue.entry import Entry

_MOST_ALTERNATIVES = 7


class Match(NamedTuple):
    entry: Entry | None
    """None when the words mean nothing to the library."""
    sure: bool
    """Whether the kind is plain, and any size given is near."""
    alternatives: list[Entry]
    """The next best, without `entry`."""
    why: str
    """In whole sentences: what is in doubt, or else the spread that the entry was chosen from."""


def match(text: str, catalogue: Catalogue, own_sources: Collection[str] = ()) -> Match:
    """`text` is one machine's name with any size, such as "13t digger"."""
    if not text.strip():
        return Match(None, False, [], "No machine is named.")
    found = catalogue.look_up(text, own_sources)
    if not found.entries:
        return Match(None, False, [], found.note or "The library has no such entry.")
    if found.note:
        why = found.note
    elif found.spread:
        why = f"The library has {found.spread} at 10 m, for this kind and size."
    elif found.sure:
        why = "This is its reference."
    else:
        why = "This covers more than one entry."
    return Match(found.entries[0], found.sure, found.entries[1 : 1 + _MOST_ALTERNATIVES], why)
