"""Changes to an activity's equipment that might bring its level down at one receiver."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from calculator.assessment import formatting
from calculator.assessment.analysis.quieter_plant import quieter_entry
from calculator.assessment.document.model import LEVEL_FIELDS, Document, Item
from calculator.assessment.document.screen_presets import PRESETS
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from equipment_library.catalogue import Catalogue

_LOUDEST_TRIED = 3
_SHARE_WORTH_TRYING = 0.15
_HIDDEN_DB = PRESETS["hidden"].reduction_db


class PlantChange(NamedTuple):
    kind: Literal["plant", "time", "screening"]
    text: str
    values_by_row: dict[int, dict[str, object]]


def plant_changes(outcome: Outcome, catalogue: Catalogue) -> Iterator[PlantChange]:
    loudest_first = sorted(range(len(outcome.items)), key=lambda row: -(outcome.items[row].share or 0))
    worth_trying = [row for row in loudest_first if _matters(outcome.items[row], outcome)] or loudest_first[:1]
    for row in worth_trying[:_LOUDEST_TRIED]:
        result = outcome.items[row]
        yield from _quieter_machine(row, result.item, catalogue)
        yield from _less_time(row, result.item)
        if result.screening_db < _HIDDEN_DB:
            yield PlantChange("screening", f"Hide {result.name} behind a screen", {row: _hidden(result.item, outcome)})

    in_view = {}
    for row in loudest_first:
        result = outcome.items[row]
        if result.item.included and result.screening_db < _HIDDEN_DB:
            in_view[row] = _hidden(result.item, outcome)
    if len(in_view) > 1:
        yield PlantChange("screening", "Hide all the equipment behind a screen", in_view)


def applied(document: Document, activity_index: int, changes: Sequence[PlantChange]) -> Document:
    items = list(document.activities[activity_index].items)
    for change in changes:
        for row, values in change.values_by_row.items():
            items[row] = items[row].model_copy(update=values)
    return document.with_activity(activity_index, items=tuple(items))


def _matters(result: ItemResult, outcome: Outcome) -> bool:
    sets_maximum = result.item.included and result.lafmax is not None and result.lafmax == outcome.lafmax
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
