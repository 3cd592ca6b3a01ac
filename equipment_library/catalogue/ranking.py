"""The order of the entries that a search finds, and the spread of their levels."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from calculator.acoustics.decibels import round_half_up
from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.kinds import Size

# Sizes are quoted loosely: a 13 t excavator is near one of 10 to 18 t.
_NEAR = 1.4
_ALIKE = 1.15
# How far up the levels of equal entries the first one is: typical to loud.
_TYPICAL_TO_LOUD = 0.65
QUARRY_RANK = 3
# With no size asked for, a machine over twice or under half the middling weight is not the one meant.
_ORDINARY = 2


class Record(NamedTuple):
    """An entry with all that a search asks of it, worked out once."""

    entry: Entry
    kind: str
    role: str
    sizes: dict[str, float]
    """By unit."""
    level_db: float
    name: str
    text: str
    """Its name, activity and size. Both are words between spaces, so that a phrase is found whole."""
    source_rank: int
    unreliable: bool
    special: bool
    """A variant or a job that the plain name seldom means."""
    small: bool


class Candidate(NamedTuple):
    record: Record
    misfit: tuple[int, ...]
    """How far it is from the kind and the job asked for. The least comes first."""


class Spread(NamedTuple):
    entries: int
    low_db: float
    high_db: float

    def __str__(self) -> str:
        low_db = round_half_up(self.low_db)
        high_db = round_half_up(self.high_db)
        levels = f"{low_db:.0f}" if low_db == high_db else f"{low_db:.0f} to {high_db:.0f}"
        return f"{self.entries} {'entry' if self.entries == 1 else 'entries'}, {levels} dB"


class _Standing(NamedTuple):
    """In order of weight. Entries with the same standing are equals."""

    unreliable: bool
    not_methods_own: bool
    misfit: tuple[int, ...]
    not_at_work: bool
    size_step: int
    source_rank: int
    unusual: bool


def is_near(record: Record, size: Size) -> bool:
    return _size_step(record, size) == 0


def ranked(
    candidates: list[Candidate], size: Size | None, prefer: Collection[str], *, idling: bool
) -> tuple[list[Record], list[Record]]:
    """All the records, best first, and those of the first one's kind and size."""
    equals: dict[_Standing, list[Record]] = defaultdict(list)
    for record, misfit in candidates:
        standing = _Standing(
            record.unreliable,
            bool(prefer) and record.entry.source not in prefer and record.source_rank > 0,
            misfit,
            record.role != "idling" if idling else record.role in ("idling", "part"),
            _size_step(record, size) if size else 0,
            record.source_rank,
            record.special or (record.small and size is None),
        )
        equals[standing].append(record)

    standings = sorted(equals)
    records: list[Record] = []
    peers: list[Record] = []
    for standing in standings:
        in_order = _typical_first(equals[standing], size)
        records += in_order
        alike = standing[:5] == standings[0][:5]
        # Quarry, historic and overseas entries widen the spread only where there is little else.
        if alike and (standing.source_rank < QUARRY_RANK or len(peers) < 2):
            peers += in_order
    if peers and standings[0].source_rank > 0:
        _lead_with_a_louder(records, peers)
    return records, peers


def spread_of(records: list[Record]) -> Spread:
    levels_db = [record.level_db for record in records]
    return Spread(len(records), min(levels_db), max(levels_db))


def _lead_with_a_louder(records: list[Record], peers: list[Record]) -> None:
    """The quietest of a kind gives way to a louder one from a lesser source, unless that is historic or overseas."""
    quietest_db = min(peer.level_db for peer in peers)
    for peer in peers:
        if peer.level_db > quietest_db and peer.entry.origin.rank <= max(QUARRY_RANK, records[0].entry.origin.rank):
            records.remove(peer)
            records.insert(0, peer)
            return


def _typical_first(records: list[Record], size: Size | None) -> list[Record]:
    levels_db = sorted(record.level_db for record in records)
    target_db = levels_db[math.ceil(_TYPICAL_TO_LOUD * (len(levels_db) - 1))]
    middle_db = levels_db[len(levels_db) // 2]
    weights_t = sorted(record.sizes["t"] for record in records if "t" in record.sizes)
    widest = _ALIKE if size else _ORDINARY
    if size is None and weights_t:
        size = Size(weights_t[len(weights_t) // 2], "t")

    def order(record: Record) -> tuple[bool, bool, float, float]:
        ratio = _size_ratio(record, size) if size else None
        unlike = ratio is not None and ratio > widest
        return record.level_db < middle_db, unlike, abs(record.level_db - target_db), -record.level_db

    return sorted(records, key=order)


def _size_ratio(record: Record, size: Size) -> float | None:
    amount = record.sizes.get(size.unit)
    return max(amount / size.amount, size.amount / amount) if amount else None


def _size_step(record: Record, size: Size) -> int:
    """0 for near, then one for each like step further. An entry of no known size follows those within four times."""
    ratio = _size_ratio(record, size)
    if ratio is None:
        return 4
    step = int(math.log(ratio, _NEAR))
    return step if step < 4 else step + 1
