"""One table of all the plant, with every input that a checker would compare with the site."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting
from calculator.assessment.document import noise_inputs, screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.document.values import at_receiver
from calculator.assessment.methods import Method
from calculator.assessment.results.item_results import ItemResult, level_origin
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables.street_lines import MOST_IN_FULL

_COLUMNS = {
    "Equipment": 4.2,
    "Level at 10 m": 2,
    "Movement": 2.2,
    "Quantity": 1.55,
    "Time": 1.25,
    "Height": 1.3,
    "Screening": 3,
}
_MOST_SCREENINGS = 4


def plant_table(result: Result) -> list[Block]:
    """A heading, the table and, if a barrier counts, the heights of barriers and windows. Empty with no plant."""
    rows = []
    for activity_index, activity in enumerate(result.document.activities):
        for item_index in range(len(activity.items)):
            rows.append(_row(result, activity_index, item_index))
    if not rows:
        return []
    return [model.heading("Plant"), model.table(_COLUMNS, rows), *_barrier_heights(result)]


def _row(result: Result, activity_index: int, item_index: int) -> list[str]:
    document = result.document
    method = result.method
    item = document.activities[activity_index].items[item_index]
    name = item.full_label
    if item.entry and name == item.label:
        name += f" ({item.entry.ref})"
    if len(document.activities) > 1:
        name = f"{document.activity_name(activity_index)}: {name}"
    if not item.included:
        name += ". Switched off, and not counted"

    at_receivers = []
    for receiver_index in range(len(document.receivers)):
        at_receivers.append(result.outcome(activity_index, receiver_index).items[item_index])
    return [
        name,
        _level(item, method),
        _movement(item, method),
        _quantity(item),
        _time(item, method),
        formatting.length(item.height_m, method.length_unit),
        _screening(result, at_receivers),
    ]


def _level(item: Item, method: Method) -> str:
    if item.level_10m_db is None:
        return "not given"
    text = f"{formatting.plain(item.level_10m_db, 1)} dB"
    if item.typed_10m_db is not None:
        text += f", {level_origin(item)}"
        if item.entry:
            text += f"; library {formatting.plain(item.entry.level_10m_db, 1)} dB"
    if item.lmax_10m is not None and method.reads("lmax_10m"):
        text += f"; maximum {formatting.plain(item.lmax_10m, 1)} dB"
    return text


def _movement(item: Item, method: Method) -> str:
    text = noise_inputs.MOVEMENTS[item.movement]
    if item.movement == "fast" and item.speed_kmh:
        text += f", {formatting.plain(item.speed_kmh)} km/h"
    if item.movement == "slow" and item.traverse_m and method.reads("site_length_m"):
        text += f", along {formatting.length(item.traverse_m, method.length_unit)}"
    return text


def _quantity(item: Item) -> str:
    if item.movement == "fast":
        return f"{formatting.plain(item.quantity)} an hour"
    return formatting.plain(item.quantity)


def _time(item: Item, method: Method) -> str:
    text = f"{formatting.plain(item.time_pct)} %"
    if item.duration_h and method.reads("duration_h"):
        text += f" of {formatting.plain(item.duration_h)} h"
    return text


def _screening(result: Result, at_receivers: Sequence[ItemResult]) -> str:
    """Each kind of screening that the row has, with the neighbours that get it unless all do."""
    names_by_words: dict[str, list[str]] = {}
    for receiver_index, item_result in enumerate(at_receivers):
        words = _screening_at(item_result, receiver_index)
        if words:
            names_by_words.setdefault(words, []).append(result.document.receiver_name(receiver_index))

    parts = []
    for words, names in names_by_words.items():
        if len(names) == len(at_receivers):
            parts.append(words)
        else:
            parts.append(f"{words}, at {formatting.listed(names)}")
    if len(parts) > _MOST_SCREENINGS:
        most_db = max(item_result.screening_db for item_result in at_receivers)
        return f"up to {formatting.plain(most_db, 1)} dB, differing by neighbour"
    return "; ".join(parts) or "none"


def _screening_at(item_result: ItemResult, receiver_index: int) -> str:
    """The screening that the level counts, which a method may have set aside."""
    for step in item_result.steps:
        if step.key not in ("screening", "barrier") or step.db >= 0:
            continue
        reduction = f"{formatting.plain(-step.db, 1)} dB"
        kind = at_receiver(item_result.item.screening_kind, receiver_index)
        if step.key == "barrier" or item_result.by_barrier:
            return f"{reduction} from a barrier"
        if kind:
            return f"{reduction}: {screen_presets.describe(kind, -step.db)}"
        return reduction
    return ""


def _barrier_heights(result: Result) -> Iterator[Block]:
    """What a barrier on the plan is worth turns on these heights, and on the machine's."""
    document = result.document
    unit = result.method.length_unit
    windows = {}
    heights = set()
    for outcome in result.results:
        if any(item_result.by_barrier and item_result.item.included for item_result in outcome.items):
            height = formatting.length(document.receivers[outcome.receiver_index].height_m, unit)
            heights.add(height)
            windows[outcome.receiver_index] = f"{outcome.receiver}, {height}"
    if not windows:
        return
    barriers = []
    for barrier_index, barrier in enumerate(document.plan.barriers):
        barriers.append(
            f"{document.plan.barrier_name(barrier_index)}, {formatting.length(barrier.height_m or 0, unit)}"
        )
    yield model.facts(
        [
            ("Heights of barriers", "; ".join(barriers)),
            (
                "Heights of windows",
                "; ".join(windows.values()) if len(windows) <= MOST_IN_FULL else _span(heights, len(windows)),
            ),
        ]
    )


def _span(heights: set[str], count: int) -> str:
    return f"{formatting.listed(sorted(heights), 8)}, at {formatting.counted(count, 'screened neighbour')}"
