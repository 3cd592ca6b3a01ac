"""Library entries that could stand in for a machine: the same kind and size, and quieter at work."""

from calculator.assessment.document.model import Item
from equipment_library.catalogue import Catalogue, Entry
from equipment_library.catalogue.search import main_words

_WORTH_SWAPPING_DB = 2
# A stand-in must be about as big: a smaller machine is quieter only by doing less.
_SIZE_RATIOS = (0.9, 1.3)


def quieter_entry(item: Item, catalogue: Catalogue) -> Entry | None:
    own = item.entry
    level_db = item.level_10m_db
    if own is None or level_db is None:
        return None
    found = []
    for entry in catalogue:
        if entry.level_10m_db > level_db - _WORTH_SWAPPING_DB or (entry.off_road and not own.off_road):
            continue
        if _same_kind(own, entry) and _same_size(own, entry) and _trusted(entry):
            found.append(entry)
    return min(found, key=lambda entry: (entry.activity != own.activity, entry.level_10m_db), default=None)


def _trusted(entry: Entry) -> bool:
    historic_or_typical = entry.source in ("bs5228_d", "tfnsw")
    return not (entry.idling or historic_or_typical or entry.whole_cycle or entry.note.startswith("Unreliable"))


def _same_kind(own: Entry, other: Entry) -> bool:
    if other.drive_by != (own.drive_by or own.movement == "fast"):
        return False
    if own.activity:
        # An excavator that is breaking concrete is loud because of the job, not the machine.
        job_sets_level = "break" in own.activity.lower() or "piling" in own.activity.lower()
        same_job = own.activity == other.activity or not job_sets_level
        return own.equipment.casefold() == other.equipment.casefold() and same_job
    # Entries that name no job are generic: "Excavator" stands for any plain excavator.
    plain = not any(mark in other.equipment for mark in ("(", "+", " for ", " with ", " mounted"))
    return plain and main_words(own.equipment)[-1:] == main_words(other.equipment)[-1:]


def _same_size(own: Entry, other: Entry) -> bool:
    low, high = _SIZE_RATIOS
    if ">" in own.equipment:
        low = 1.0
    for size, other_size in ((own.weight_t, other.weight_t), (own.power_kw, other.power_kw)):
        if size and other_size:
            return low <= other_size / size <= high
    return False
