"""Changes to an activity's equipment that might bring its level down at one receiver."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from calculator.assessment import formatting
from calculator.assessment.analysis.quieter_plant import quieter_entry
from calculator.assessment.document.model import LEVEL_FIELDS, Document, Item
from calculator.assessment.document.screen_presets import PRESETS
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.doubts.row_rules import traits_of
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from equipment_library.catalogue import Catalogue

_LOUDEST_TRIED = 3
_SHARE_WORTH_TRYING = 0.15
# No site screen hides a machine or a window that is higher.
_HIGHEST_HIDDEN_M = 5
_HIDDEN_DB = PRESETS["hidden"].reduction_db


class PlantChange(NamedTuple):
    kind: Literal["plant", "time", "screening"]
    words: str
    """As a crew would be told."""
    values_by_row: dict[int, dict[str, object]]


def plant_changes(outcome: Outcome, catalogue: Catalogue) -> Iterator[PlantChange]:
    loudest_first = sorted(range(len(outcome.items)), key=lambda row: -(outcome.items[row].share or 0))
    worth_trying = [row for row in loudest_first if _matters(outcome.items[row], outcome)] or loudest_first[:1]
    for row in worth_trying[:_LOUDEST_TRIED]:
        result = outcome.items[row]
        yield from _quieter_machine(row, result.item, catalogue)
        yield from _less_time(row, result.item)
        yield from _screened(row, outcome)


def screens(outcome: Outcome) -> Iterator[PlantChange]:
    """One for each row that a screen could hide."""
    for row in range(len(outcome.items)):
        yield from _screened(row, outcome)


def _screened(row: int, outcome: Outcome) -> Iterator[PlantChange]:
    result = outcome.items[row]
    item = result.item
    if not item.included or result.screening_db >= _HIDDEN_DB:
        return
    tall = item.above_barriers or "tall" in (traits_of(item) or ())
    if tall or max(item.height_m, outcome.neighbour.height_m) > _HIGHEST_HIDDEN_M:
        return
    words = f"Hide {item.label} behind a screen"
    if item.movement != "stationary":
        words += ", along the whole of its route"
    yield PlantChange("screening", words, {row: _hidden(item, outcome)})


def applied(document: Document, activity_index: int, changes: Sequence[PlantChange]) -> Document:
    items = list(document.activities[activity_index].items)
    for change in changes:
        for row, values in change.values_by_row.items():
            items[row] = items[row].model_copy(update=values)
    return document.with_activity(activity_index, items=tuple(items))


def _matters(result: ItemResult, outcome: Outcome) -> bool:
    bound_db = result.lafmax_at_least
    judged = result.lafmax is not None or any((worked.lafmax_margin_db or 0) < 0 for worked in outcome.periods)
    sets_maximum = result.item.included and judged and bound_db is not None and bound_db == outcome.lafmax_at_least
    return sets_maximum or (result.share or 0) >= _SHARE_WORTH_TRYING


def _quieter_machine(row: int, item: Item, catalogue: Catalogue) -> Iterator[PlantChange]:
    entry = quieter_entry(item, catalogue)
    if entry is None:
        return
    job = f", {entry.activity.lower()}" if entry.activity else ""
    level = f"{formatting.plain(entry.level_10m_db)} dB at 10 m"
    text = f"Replace {item.label} with one as quiet as {entry.ref} ({entry.title}{job}: {level})"
    values: dict[str, object] = dict.fromkeys((*LEVEL_FIELDS, "measured_at_m"))
    values.update(name="", ref=entry.ref, entry=entry)
    # A typed maximum stays unless the stand-in has its own: dropping it would turn an excess into a pass.
    if entry.drive_by:
        values["lmax_10m"] = None
    yield PlantChange("plant", text, {row: values})


def _less_time(row: int, item: Item) -> Iterator[PlantChange]:
    if item.movement == "fast":
        if item.quantity >= 8:
            half = float(math.ceil(item.quantity / 2))
            text = f"Cut {item.label} to {formatting.plain(half)} passes an hour"
            yield PlantChange("time", text, {row: {"quantity": half}})
    elif item.time_pct > 50 and not (item.entry and item.entry.whole_cycle):
        yield PlantChange("time", f"Run {item.label} for only half of any period", {row: {"time_pct": 50.0}})


def _hidden(item: Item, outcome: Outcome) -> dict[str, object]:
    """The values that hide an item from the outcome's receiver, and leave the others as they are."""
    receiver_count = len(outcome.document.receivers)
    reductions_db = list(for_each_receiver(item.screening_db, receiver_count))
    kinds = list(for_each_receiver(item.screening_kind, receiver_count))
    reductions_db[outcome.receiver_index] = _HIDDEN_DB
    kinds[outcome.receiver_index] = "hidden"
    return {"screening_db": tuple(reductions_db), "screening_kind": tuple(kinds)}
