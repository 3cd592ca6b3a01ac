"""What a prediction relies on, in words that a crew can act on. Each is read from the terms that the level counts."""

from collections.abc import Iterator, Mapping

import numpy as np

from calculator.acoustics import geometry
from calculator.assessment import formatting
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.document.values import at_receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import plain
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.result import Result
from calculator.assessment.results.week import hours_name
from calculator.assessment.vibration import kinds

_MOST_NAMED = 6


def commitments(result: Result, *, with_hours: bool = True) -> list[str]:
    """Whatever must be true on site for the prediction to hold."""
    document = result.document
    found = list(_hours(result)) if with_hours else []
    found += [*_kept_apart(result), *_zones(result), *_drawn_barriers(result), *_of_neighbours(result)]
    for activity_index, activity in enumerate(document.activities):
        during = f" ({document.activity_name(activity_index)})" if len(document.activities) > 1 else ""
        for row, item in enumerate(activity.items):
            if not item.included:
                found.append(f"{item.label}{during}: do not use it. It is not counted.")
                continue
            for words in _of_row(result, activity_index, row):
                found.append(f"{item.label}{during}: {words}.")
        for source in activity.vibration:
            for words in _of_source(source):
                found.append(f"{kinds.label(source)}{during}: {words}.")
    for doubt in result.doubts:
        if doubt.confirmation is not None:
            found.append(f"Keep to this answer. {doubt.question} {doubt.confirm_answer}.")
    if result.worst.has_plant or result.worst_vibration:
        found.append("Use only the plant that is listed, in no greater numbers and no nearer to the neighbours.")
    return list(dict.fromkeys(found))


def _hours(result: Result) -> Iterator[str]:
    document = result.document
    for activity_index, activity in enumerate(document.activities):
        if activity.hours is None or not (activity.items or activity.vibration):
            continue
        if len(document.activities) > 1:
            yield f"{document.activity_name(activity_index)}: work only {hours_name(activity.hours)}."
        else:
            yield f"Work only {hours_name(activity.hours)}."


def _kept_apart(result: Result) -> Iterator[str]:
    document = result.document
    pairs = set()
    for activity_index, activity in enumerate(document.activities):
        for other_index in activity.never_with:
            pairs.add((min(activity_index, other_index), max(activity_index, other_index)))
    for first, second in sorted(pairs):
        yield f"Never run {document.activity_name(first)} and {document.activity_name(second)} at the same moment."


def _zones(result: Result) -> Iterator[str]:
    document = result.document
    for activity_index, activity in enumerate(document.activities):
        if activity.zone and activity.zone.advances:
            name = document.activity_name(activity_index)
            yield f"{name}: work along the line in the direction drawn, an equal stretch in each shift."


def promises_to_neighbours(result: Result) -> list[str]:
    """Those of the commitments that a neighbour would notice, as a letter puts them."""
    found = []
    if any(levels.relies_on_barriers for levels in result.levels):
        found.append("Noise barriers are put up before the work starts")
    for levels in result.levels:
        is_screened = levels.lowered_by("screening").sum(axis=1)
        is_limited = levels.lowered_by("time").sum(axis=1)
        for row, item in enumerate(levels.plant.items):
            if is_screened[row] and np.max(item.screening_db):
                found.append(f"{item.label}: kept behind a screen")
            if is_limited[row]:
                found.append(f"{item.label}: run for at most {plain(item.time_pct)} % of the time")
    return list(dict.fromkeys(found))


def _drawn_barriers(result: Result) -> Iterator[str]:
    if not any(levels.relies_on_barriers for levels in result.levels):
        return
    plan = result.document.plan
    unit = result.method.length_unit
    for barrier_index, barrier in enumerate(plan.barriers):
        if barrier.points and barrier.height_m:
            height = formatting.length(barrier.height_m, unit)
            length = formatting.length(geometry.length_m(barrier.points), unit)
            yield (
                f"{plan.barrier_name(barrier_index)}: have it standing where the plan shows it before work starts, "
                f"at least {height} high and {length} long, solid and with no gaps."
            )


def _of_neighbours(result: Result) -> Iterator[str]:
    hidden = {}
    empty = {}
    document = result.document
    is_hidden = np.any([levels.lowered_by("barrier").any(axis=0) for levels in result.levels], axis=0)
    for receiver_index, receiver in enumerate(document.receivers):
        if is_hidden[receiver_index]:
            hidden[receiver_index] = document.receiver_name(receiver_index)
        if result.worst_vibration and not receiver.occupied:
            empty[receiver_index] = document.receiver_name(receiver_index)
    if hidden:
        names = formatting.listed(list(hidden.values()), _MOST_NAMED)
        yield f"Keep the plant out of sight of {names}, apart from any that is listed as in view."
    if empty:
        names = formatting.listed(list(empty.values()), _MOST_NAMED)
        yield f"Do the work that causes vibration only while nobody is in {names}."


def _of_row(result: Result, activity_index: int, row: int) -> Iterator[str]:
    levels = result.levels[activity_index]
    item = levels.plant.items[row]
    unit = result.method.length_unit

    def counts(key: str) -> bool:
        return bool(levels.lowered_by(key)[row].any())

    yield from _of_level(item)
    if np.max(item.screening_db):
        screened = np.flatnonzero(levels.lowered_by("screening")[row]).tolist()
        yield from _screens(result, {index: result.outcome(activity_index, index).items[row] for index in screened})
    if counts("time"):
        yield _time_limit(item, result.method.key)
    if counts("duration"):
        yield f"run it for at most {plain(item.duration_h or 0)} h in each assessment period"
    if counts("slow"):
        site_length = formatting.length(float(levels.plant.site_length_m[row, 0]), unit)
        yield f"keep it moving along {site_length}, not standing at the nearest point"
    if item.movement == "fast":
        yield (
            f"at most {plain(item.quantity)} passes an hour, at about {plain(item.speed_kmh or 0)} km/h, "
            "with no stopping or queueing near the neighbours"
        )
    if counts("angle") and not item.route:
        yield f"keep all but {plain(item.angle_of_view_deg)}° of its road out of the neighbours’ sight"


def _of_level(item: Item) -> Iterator[str]:
    typed_db = item.typed_10m_db
    if typed_db is not None and (item.entry is None or typed_db < item.entry.level_10m_db):
        yield f"use a machine that is no louder than {plain(typed_db, 1)} dB at 10 m"
    if typed_db is None and item.entry and item.entry.idling:
        yield "let it only idle"


def _time_limit(item: Item, method_key: str) -> str:
    if method_key == "nzs6803":
        return f"run it for at most {plain(15 * item.time_pct / 100, 1)} minutes in any 15"
    return f"run it for at most {plain(item.time_pct)} % of the time"


def _screens(result: Result, at_receivers: Mapping[int, ItemResult]) -> Iterator[str]:
    names_by_screen: dict[tuple[str, float], list[str]] = {}
    for receiver_index, item_result in at_receivers.items():
        if not item_result.by_barrier:
            screen = (at_receiver(item_result.item.screening_kind, receiver_index), item_result.screening_db)
            names_by_screen.setdefault(screen, []).append(result.document.receiver_name(receiver_index))

    for (kind, reduction_db), names in names_by_screen.items():
        neighbours = formatting.listed(names, _MOST_NAMED)
        preset = screen_presets.PRESETS.get(kind)
        how = f" ({preset.name.lower()})" if preset and preset.reduction_db == reduction_db else ""
        if screen_presets.is_enclosure(kind):
            yield f"keep it in an enclosure{how} that takes off {plain(reduction_db, 1)} dB at {neighbours}"
        else:
            yield f"keep it screened from {neighbours}{how}, by enough to take off {plain(reduction_db, 1)} dB"


def _of_source(source: Source) -> Iterator[str]:
    fields = kinds.KINDS[source.model].fields
    if "charge_kg" in fields and source.charge_kg:
        yield f"fire at most {plain(source.charge_kg)} kg at one instant"
    if "mass_t" in fields and source.mass_t and source.drop_m:
        yield f"drop at most {plain(source.mass_t)} t, by at most {plain(source.drop_m)} m"
    elif "energy_j" in fields and source.energy_j:
        yield f"put at most {plain(source.energy_j / 1000)} kJ into a blow"
    if "amplitude_mm" in fields and source.amplitude_mm:
        yield f"set the drum’s amplitude to at most {plain(source.amplitude_mm)} mm"
    is_steady = source.phase == "steady" or (source.phase is None and source.model == "vibratory_compaction")
    if "phase" in fields and is_steady:
        yield "start and stop the vibration well away from the neighbours"
