"""Every choice that makes a result look better, each with what it is worth, for the person who must check it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import to_db, to_energy
from calculator.assessment import formatting
from calculator.assessment.analysis.vibration_assumptions import vibration_assumptions
from calculator.assessment.document.model import LEVEL_FIELDS, DayParts, Document, Item, ProjectLimits
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.formatting import plain
from calculator.assessment.results.result import Result
from equipment_library.catalogue import Catalogue
from equipment_library.catalogue.search import main_words

_NOTHING_DB = 0.005
_OF_RECEIVERS: dict[str, tuple[str, object]] = {
    "facade": ("No façade reflection is added", True),
    "use": ("Classed as commercial or industrial, not as a home", "residential"),
    "soft_ground_pct": ("The ground is taken to be soft", 0),
    "ground_factor": ("The ground is taken to be soft", 0),
    "ambient_db": ("Ambient levels raise the limits", DayParts()),
    "ambient_ldn_db": ("The ambient level raises the limit", None),
    "near_main_road": ("Taken to be near a main road, which raises the limit", False),
    "area_rating": ("The area rating raises the limits", None),
    "area_type": ("The kind of area raises the limits", None),
    "barrier": ("A barrier is taken to hide the site", "none"),
}
_OF_OPTIONS: dict[str, dict[str, object]] = {
    "The works are taken to be short, which raises the limits.": {"duration": "long", "permit_days": 365},
    "The general assessment counts two machines, against higher limits.": {"fta_assessment": "detailed"},
}
Undoing = tuple[str, dict[str, object]] | None
"""An assumption in words, and the change to its item that takes it back."""


class Assumption(NamedTuple):
    text: str
    effect_db: float | None
    """The most that it lowers any total, or raises any limit. None where there is nothing to compare it with."""
    row_effect_db: float | None = None

    @property
    def effect(self) -> str:
        if self.effect_db is None:
            return "not known"
        total = formatting.fixed(self.effect_db, 1)
        row = total if self.row_effect_db is None else formatting.fixed(self.row_effect_db, 1)
        return f"{total} dB" + f" ({row} dB on its row)" * (row != total)


def assumptions(result: Result) -> list[Assumption]:
    """The largest effect first, then those that have no figure."""
    found = [
        *(each for test in _ROW_TESTS for each in _of_rows(result, test)),
        *_of_the_whole(result),
        *(Assumption(*each) for each in vibration_assumptions(result)),
        *_unsupported(result),
    ]
    return sorted(found, key=lambda each: 1 if each.effect_db is None else -each.effect_db)


def _at(level_10m_db: float) -> dict[str, object]:
    return {**dict.fromkeys((*LEVEL_FIELDS, "measured_at_m")), "lp_10m": level_10m_db}


def _below_library(item: Item, catalogue: Catalogue) -> Undoing:
    entry, level_db = catalogue.find(item.ref or "") or item.entry, item.level_10m_db
    if entry is None or level_db is None or level_db >= entry.level_10m_db:
        return None
    low_db = entry.low_10m_db
    how = "low in the range of" if low_db is not None and level_db >= low_db else "below"
    return (
        f"its level of {plain(level_db, 1)} dB at 10 m is {how} {entry.ref}, which gives "
        f"{plain(entry.level_10m_db, 1)} dB",
        _at(entry.level_10m_db),
    )


def _idling(item: Item, catalogue: Catalogue) -> Undoing:
    if not (item.entry and item.entry.idling):
        return None
    kind, weight_t = main_words(item.entry.equipment), item.entry.weight_t or 0
    working = [
        each
        for each in catalogue
        if each.source == item.entry.source and not each.idling and main_words(each.equipment) == kind
    ]
    # The tables often list the very same machine at work.
    same = [each for each in working if (each.size, each.power_kw) == (item.entry.size, item.entry.power_kw)] or working
    twin = min(same, key=lambda each: (abs((each.weight_t or 0) - weight_t), -each.level_10m_db), default=None)
    if twin is None:
        return f"{item.entry.ref} is the machine idling", {}
    return (
        f"{item.entry.ref} is the machine idling; at work, {twin.ref} gives {plain(twin.level_10m_db)} dB at 10 m",
        _at(twin.level_10m_db),
    )


def _whole_cycle(item: Item, catalogue: Catalogue) -> Undoing:
    entry, level_db = item.entry, item.level_10m_db
    if not (entry and entry.whole_cycle and entry.on_time_pct and level_db):
        return None
    rise_db = float(to_db(100 / entry.on_time_pct))
    words = f"{entry.ref} is an average over a piling cycle, with the rig on for {plain(entry.on_time_pct)} % of it"
    return words, _at(min(level_db, entry.level_10m_db) + rise_db)


def _part_time(item: Item, catalogue: Catalogue) -> Undoing:
    return (f"runs only {plain(item.time_pct)} % of the time", {"time_pct": 100.0}) if item.time_pct < 100 else None


def _moving(item: Item, catalogue: Catalogue) -> Undoing:
    if item.movement != "slow" or item.traverse_m is None:
        return None
    return f"is taken to move along {plain(item.traverse_m, 1)} m, not to stay at its nearest", {
        "movement": "stationary"
    }


def _few_hours(item: Item, catalogue: Catalogue) -> Undoing:
    return (f"works only {plain(item.duration_h)} hours", {"duration_h": None}) if item.duration_h else None


def _narrow_view(item: Item, catalogue: Catalogue) -> Undoing:
    words = f"only {plain(item.angle_of_view_deg)}° of its road is in view"
    return (words, {"angle_of_view_deg": 180.0}) if item.angle_of_view_deg < 180 else None


def _screened(item: Item, catalogue: Catalogue) -> Undoing:
    most_db = max(for_each_receiver(item.screening_db, 1))
    return (f"is screened by up to {plain(most_db)} dB", {"screening_db": 0.0}) if most_db else None


def _switched_off(item: Item, catalogue: Catalogue) -> Undoing:
    return None if item.included else ("is switched off", {"included": True})


_ROW_TESTS = [
    _below_library,
    _idling,
    _whole_cycle,
    _part_time,
    _few_hours,
    _moving,
    _narrow_view,
    _screened,
    _switched_off,
]


def _of_rows(result: Result, test: Callable[[Item, Catalogue], Undoing]) -> Iterator[Assumption]:
    """One recalculation takes the assumption back in every row; each row's effect is then read off alone."""
    document, words = result.document, {}
    for a, activity in enumerate(document.activities):
        items = list(activity.items)
        for i, item in enumerate(items):
            if (item.included or test is _switched_off) and (undoing := test(item, result.catalogue)):
                words[a, i], items[i] = undoing, item.model_copy(update=undoing[1])
        document = document.with_activity(a, items=tuple(items))
    after = assess_unfinished(document, result.catalogue) if words else result
    for (a, i), (text, change) in words.items():
        before, new_db = result.levels[a], after.levels[a].item_db[i]
        sentence = f"{_row_name(result.document, a, i)}: {text}."
        if not change or np.isnan(new_db).all() or np.isnan(before.energy_db).all():
            yield Assumption(sentence, None)
            continue
        counted = before.plant.items[i].included
        gain = to_energy(new_db) - counted * to_energy(before.item_db[i])
        gain = gain if before.machines is None else gain * np.maximum(1, before.machines[i])
        effect_db = float(np.nanmax(to_db(1 + gain / to_energy(before.energy_db))))
        row_db = float(np.nanmax(new_db - before.item_db[i])) if counted else None
        if row_db is None or row_db > _NOTHING_DB:
            yield Assumption(sentence, effect_db, row_db)


def _row_name(document: Document, a: int, i: int) -> str:
    return document.activities[a].items[i].label + f" ({document.activity_name(a)})" * (len(document.activities) > 1)


def _of_the_whole(result: Result) -> Iterator[Assumption]:
    document = result.document

    def tried(text: str, changed: Document) -> Iterator[Assumption]:
        if (effect_db := _worsening_db(result, assess_unfinished(changed, result.catalogue))) > _NOTHING_DB:
            yield Assumption(text, effect_db if np.isfinite(effect_db) else None)

    for name, (words, strictest) in _OF_RECEIVERS.items():
        own = (
            result.method.at_facade(each) if name == "facade" else getattr(each, name) for each in document.receivers
        )
        if names := [document.receiver_name(r) for r, value in enumerate(own) if value != strictest]:
            receivers = tuple(each.model_copy(update={name: strictest}) for each in document.receivers)
            yield from tried(
                f"{words}: {formatting.listed(names, 8)}.", document.model_copy(update={"receivers": receivers})
            )
    for a, activity in enumerate(document.activities):
        if activity.never_with:
            others = formatting.listed([document.activity_name(other) for other in activity.never_with])
            together = document.with_activity(a, never_with=())
            for other in activity.never_with:
                together = together.with_activity(
                    other, never_with=tuple(set(document.activities[other].never_with) - {a})
                )
            yield from tried(
                f"{document.activity_name(a)} is taken never to run at the same moment as {others}, though their "
                "hours overlap.",
                together,
            )
    if barriers := document.plan.barriers:
        names = [
            f"{document.plan.barrier_name(b)} ({plain(each.height_m or 0)} m high)" for b, each in enumerate(barriers)
        ]
        open_site = document.model_copy(update={"plan": document.plan.model_copy(update={"barriers": ()})})
        yield from tried(
            f"Barriers on the plan are taken to be solid, with no gaps: {formatting.listed(names)}.", open_site
        )
    for text, change in _OF_OPTIONS.items():
        yield from tried(text, document.model_copy(update={"options": document.options.model_copy(update=change)}))
    if document.limits.periods:
        yield from tried(
            f"Project limits are higher than the standard's: {document.limits.reason}",
            document.model_copy(update={"limits": ProjectLimits()}),
        )


def _worsening_db(before: Result, after: Result) -> float:
    """The most that any activity's margin in any period falls, taking each with whatever overlaps it."""
    old, new = _excesses_db(before), _excesses_db(after)
    # Infinite where a limit would apply that does not now.
    # Work with no hours has no margins, but its levels can still rise.
    rises_db = (
        b.laeq - a.laeq
        for a, b in zip(before.results, after.results, strict=True)
        if a.laeq and b.laeq and not a.periods
    )
    margins_db = (new[key] - old.get(key, -np.inf) for key in new if key in old or not key[2])
    return max((*margins_db, *rises_db), default=0.0)


def _excesses_db(result: Result) -> dict[tuple[int, int, str], float]:
    """Unrounded level less limit, for each activity and receiver: in each period, and at worst."""
    found: dict[tuple[int, int, str], float] = {}
    for outcome in (*result.results, *result.combined):
        for each in outcome.periods:
            for measure, level_db, limit_db in (
                ("", each.laeq_db, each.period.laeq_db),
                ("max", outcome.lafmax, each.period.lafmax_db),
            ):
                if level_db is not None and limit_db is not None:
                    for key in (
                        (a, outcome.receiver_index, name)
                        for a in outcome.activities
                        for name in (measure, measure + each.period.key)
                    ):
                        found[key] = max(found.get(key, -np.inf), level_db - limit_db)
    return found


def _unsupported(result: Result) -> Iterator[Assumption]:
    for a, activity in enumerate(result.document.activities):
        for i, item in enumerate(activity.items):
            published = (entry := result.catalogue.find(item.ref or "")) and entry.source not in ("local", "project")
            if item.included and not published:
                origin = (
                    f"is not from published data. {item.entry.note}"
                    if item.entry
                    else "was typed, with no library entry to compare."
                )
                yield Assumption(
                    f"{_row_name(result.document, a, i)}: its level of {plain(item.level_10m_db or 0, 1)} dB at "
                    f"10 m {origin}".strip(),
                    None,
                )
