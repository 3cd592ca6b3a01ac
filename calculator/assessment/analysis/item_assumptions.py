"""The choices in one row of equipment that lower its level, each with the change that takes it back."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from calculator.acoustics.decibels import to_db
from calculator.assessment.document.declaration import Input
from calculator.assessment.document.model import LEVEL_FIELDS, Item
from calculator.assessment.document.noise_inputs import ITEM_INPUTS
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.formatting import plain
from equipment_library.catalogue import Catalogue, Entry
from equipment_library.catalogue.search import main_words
from equipment_library.catalogue.stand_ins import described_by


class RowAssumption(NamedTuple):
    words: str
    cautious_values: dict[str, object]
    """Empty if there is nothing to compare it with."""


Rule = Callable[[Item, Catalogue], RowAssumption | None]


def at_level(level_10m_db: float) -> dict[str, object]:
    """The values that give an item this level, in place of any that was typed."""
    return {**dict.fromkeys((*LEVEL_FIELDS, "measured_at_m")), "lp_10m": level_10m_db}


def _below_library(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    entry = catalogue.find(item.ref or "") or item.entry
    level_db = item.level_10m_db
    if entry is None or level_db is None or level_db >= entry.level_10m_db:
        return None
    in_range = entry.low_10m_db is not None and level_db >= entry.low_10m_db
    how = "low in the range of" if in_range else "below"
    library = f"{entry.ref}, which gives {plain(entry.level_10m_db, 1)} dB"
    words = f"its level of {plain(level_db, 1)} dB at 10 m is {how} {library}"
    return RowAssumption(words, at_level(entry.level_10m_db))


def named_as_louder(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    level_db = item.level_10m_db
    if item.entry is None or level_db is None:
        return None
    named = described_by(item.label, item.entry)
    if named is None or named.level_10m_db <= max(level_db, item.entry.level_10m_db):
        return None
    words = (
        f"its level is that of “{item.entry.title}” ({item.entry.ref}), but its name suggests a machine like "
        f"“{named.title}” ({named.ref}), which gives {plain(named.level_10m_db, 1)} dB at 10 m"
    )
    return RowAssumption(words, at_level(named.level_10m_db))


def _idling(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    if not (item.entry and item.entry.idling):
        return None
    words = f"{item.entry.ref} is the machine idling"
    twin = _working_twin(item.entry, catalogue)
    if twin is None:
        return RowAssumption(words, {})
    words += f"; at work, {twin.ref} gives {plain(twin.level_10m_db)} dB at 10 m"
    return RowAssumption(words, at_level(twin.level_10m_db))


def _working_twin(idling: Entry, catalogue: Catalogue) -> Entry | None:
    """The same kind of machine at work: the very same one if it is listed, else the nearest in weight."""
    kind = main_words(idling.equipment)
    working = []
    for entry in catalogue:
        if entry.source == idling.source and not entry.idling and main_words(entry.equipment) == kind:
            working.append(entry)
    same_size = [entry for entry in working if (entry.size, entry.power_kw) == (idling.size, idling.power_kw)]

    def nearest_then_loudest(entry: Entry) -> tuple[float, float]:
        return abs((entry.weight_t or 0) - (idling.weight_t or 0)), -entry.level_10m_db

    return min(same_size or working, key=nearest_then_loudest, default=None)


def _whole_cycle(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    entry = item.entry
    level_db = item.level_10m_db
    if not (entry and entry.whole_cycle and entry.on_time_pct and level_db):
        return None
    rise_db = float(to_db(100 / entry.on_time_pct))
    words = f"{entry.ref} is an average over a piling cycle, with the rig on for {plain(entry.on_time_pct)} % of it"
    return RowAssumption(words, at_level(min(level_db, entry.level_10m_db) + rise_db))


def _moving(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    if item.movement != "slow" or item.traverse_m is None:
        return None
    words = f"is taken to move along {plain(item.traverse_m, 1)} m, not to stay at its nearest"
    return RowAssumption(words, {"movement": "stationary"})


def switched_off(item: Item, catalogue: Catalogue) -> RowAssumption | None:
    if item.included:
        return None
    return RowAssumption("is switched off", {"included": True})


def _declared(declared: Input, item: Item, catalogue: Catalogue) -> RowAssumption | None:
    """The rule for an input whose declaration says that it can lower a result."""
    assert declared.lowers
    values = for_each_receiver(getattr(item, declared.attribute), 1)
    others = [value for value in values if value != declared.lowers.cautious]
    if not others:
        return None
    value = max(others)
    shown = plain(value) if isinstance(value, int | float) else declared.choices.get(value, value)
    return RowAssumption(declared.lowers.words.format(value=shown), declared.cautious_values)


RULES: list[Rule] = [
    _below_library,
    named_as_louder,
    _idling,
    _whole_cycle,
    _moving,
    *(partial(_declared, declared) for declared in ITEM_INPUTS if declared.lowers),
    switched_off,
]
