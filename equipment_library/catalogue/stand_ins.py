"""The entry that a row's name describes, where that is not the entry that the row uses."""

import math
import re

from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.kinds import Kind, Size, kind_named, kind_of, labels, size_named
from equipment_library.catalogue.packaged import packaged_catalogue

# People use these kinds' names for anything in their families: a tipper is a "truck".
_WIDE_KINDS = ("lorry", "breaker", "saw", "compactor", "mobile_crane", "excavator")
# Sizes are quoted loosely, so a 22 t excavator may be called a 25 t one.
_LARGER_BY = 1.25
_SMALL = re.compile(r"\b(?:mini|small|micro)", re.IGNORECASE)
_CURRENT_SOURCES = ("bs5228_c", "newmarket")


def described_by(name: str, entry: Entry) -> Entry | None:
    """A published entry like the machine named, if the name is of another kind than `entry`, or of a larger one."""
    own_kind = kind_of(entry)
    if own_kind is None or name.casefold() in (entry.title.casefold(), entry.equipment.casefold()):
        return None
    named_kind = kind_named(name)
    size = size_named(name)
    if named_kind and not _covers(name, named_kind, own_kind):
        return _typical(named_kind, size, entry.source)

    own_size = _size_of(entry)
    if size and own_size and size.unit == own_size.unit and size.amount > _LARGER_BY * own_size.amount:
        return _typical(own_kind, size, entry.source)
    if named_kind and not size and _SMALL.match(entry.equipment) and not _SMALL.search(name):
        return _typical(own_kind, None, entry.source)
    return None


def _covers(name: str, named_kind: Kind, kind: Kind) -> bool:
    """Whether a machine of this kind could fairly have this name."""
    if named_kind.family != kind.family:
        return False
    if named_kind.key == "vibrating_roller" and "vib" not in name.lower():
        return True
    return named_kind == kind or named_kind.key in _WIDE_KINDS


def _size_of(entry: Entry) -> Size | None:
    label = labels().get(entry.ref)
    if label:
        return label.size
    return size_named(f"{entry.equipment} {entry.size}")


def _typical(kind: Kind, size: Size | None, source: str) -> Entry | None:
    """The entry of a kind that is nearest to a size, or else of middling level."""
    entries = _at_work(kind, source)
    if size:
        ranked = []
        for entry in entries:
            own_size = _size_of(entry)
            if own_size and own_size.unit == size.unit:
                ranked.append((abs(math.log(own_size.amount / size.amount)), -entry.level_10m_db, entry))
        if ranked:
            return min(ranked, key=lambda ranking: ranking[:2])[2]
    full_size = [entry for entry in entries if not _SMALL.match(entry.equipment)]
    full_size.sort(key=lambda entry: entry.level_10m_db)
    return full_size[len(full_size) // 2] if full_size else None


def _at_work(kind: Kind, source: str) -> list[Entry]:
    """The measurements of a kind at work: from a method's own table, else from current sites, else from any."""
    entries = []
    for entry in packaged_catalogue():
        label = labels()[entry.ref]
        is_of_kind = label.kind == kind or (kind.key == "breaker" and label.kind.family == kind.family)
        if is_of_kind and label.role in ("working", "several") and not entry.note.startswith("Unreliable"):
            entries.append(entry)
    if source in ("fta", "hong_kong"):
        from_own_table = [entry for entry in entries if entry.source == source]
        if from_own_table:
            return from_own_table
    current = [entry for entry in entries if entry.source in _CURRENT_SOURCES and not entry.off_road]
    return current or entries
