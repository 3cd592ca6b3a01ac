"""What each question's cautious answer does, alone, at every receiver."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools, Floats, to_db, to_energy
from calculator.assessment.noise.item_arrays import Plant
from calculator.assessment.results.doubt import Question
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.result import Result

Answered = Callable[[Sequence[Question]], Result]
"""The result with these questions' cautious answers."""

NOTHING_DB = 0.005


class Shaking(NamedTuple):
    """A value for each receiver. Where sources are added, those of the worst of them."""

    entered_mm_s: Floats
    cautious_mm_s: Floats
    severity: Floats
    fails: Bools


@dataclass
class Effect:
    """Each array has a value for each receiver, and each mapping an array for each activity that is changed."""

    question: Question
    totals_db: dict[int, Floats] = field(default_factory=dict)
    maxima_db: dict[int, Floats] = field(default_factory=dict)
    """The least that LAFmax can be, for the row that is changed."""
    known_maxima_db: tuple[Floats, Floats] | None = None
    """The row's own maximum, as entered and with the cautious answer, where only that changes."""
    vibration: Shaking | None = None
    with_other_limits: Result | None = None


def effects(result: Result, questions: Sequence[Question], answered: Answered) -> list[Effect]:
    """Of the questions whose cautious answer is worse somewhere, or that have none, in their order."""
    found: dict[str, Effect | None] = {}
    for batch in _batches([question for question in questions if question.has_alternative]):
        after = answered(batch)
        for question in batch:
            found[question.key] = _effect(question, result, after, answered)
    in_order = []
    for question in questions:
        effect = found.get(question.key, Effect(question))
        if effect:
            in_order.append(effect)
    return in_order


def _batches(questions: Sequence[Question]) -> list[list[Question]]:
    """Questions that cannot disturb one another's figures share a recalculation. Most documents need only one."""
    windows = [question for question in questions if question.place[0] == "receivers"]
    batches: list[list[Question]] = []
    taken: Counter[object] = Counter()
    for question in questions:
        if question.place[0] == "receivers":
            continue
        part = (question.place, bool(question.cautious_sources))
        if taken[part] == len(batches):
            batches.append([])
        batches[taken[part]].append(question)
        taken[part] += 1
    if windows:
        batches.append(windows)
    return batches


def _effect(question: Question, before: Result, after: Result, answered: Answered) -> Effect | None:
    match question.place:
        case ("activities", int(activity_index), *_) if question.cautious_sources:
            return _of_vibration(question, before, after, activity_index, None)
        case ("activities", int(activity_index), "vibration", int(index)):
            return _of_vibration(question, before, after, activity_index, index)
        case ("activities", int(activity_index), "items", int(row)):
            return _of_row(question, before, after, activity_index, row)
        case ("receivers", int(receiver_index)):
            return _of_receiver(question, before, after, receiver_index)
    return _of_limits(question, before, answered([question]))


def _rises(before_db: Floats, after_db: Floats) -> Bools:
    return after_db > before_db + NOTHING_DB


def _of_row(question: Question, before: Result, after: Result, activity_index: int, row: int) -> Effect | None:
    old = before.levels[activity_index]
    new = after.levels[activity_index]
    total_db = _total_with_row(before, old, new, row)
    effect = Effect(question, totals_db={activity_index: total_db})
    louder = _rises(old.total_db, total_db).any() or _rises(old.item_db[row], new.item_db[row]).any()
    if new.item_at_least_db is not None and new.item_max_db is not None and old.item_max_db is not None:
        effect.maxima_db[activity_index] = new.item_at_least_db[row]
        if not louder and _rises(old.item_max_db[row], new.item_max_db[row]).any():
            effect.known_maxima_db = (old.item_max_db[row], new.item_max_db[row])
    return effect if louder or effect.known_maxima_db else None


def _total_with_row(result: Result, old: Levels, new: Levels, row: int) -> Floats:
    """The total with one row as it is in `new`, and the rest as they are in `old`."""
    if old.machines is None and not result.method.rows_interact:
        others = np.maximum(0, to_energy(old.total_db) - to_energy(old.item_db[row]))
        return to_db(others + to_energy(new.item_db[row]))
    items = list(old.plant.items)
    items[row] = new.plant.items[row]
    is_row = (np.arange(len(items)) == row)[:, None]
    paths = replace(
        old.paths,
        distance_m=np.where(is_row, new.paths.distance_m, old.paths.distance_m),
        screening_db=np.where(is_row, new.paths.screening_db, old.paths.screening_db),
        angle_deg=np.where(is_row, new.paths.angle_deg, old.paths.angle_deg),
    )
    return Levels.calculate(
        result.method, old.options, Plant(items, old.plant.zone), paths, np.isnan(old.item_db)
    ).total_db


def _of_receiver(question: Question, before: Result, after: Result, receiver_index: int) -> Effect | None:
    effect = Effect(question)
    is_here = np.arange(len(before.document.receivers)) == receiver_index
    for activity_index, (old, new) in enumerate(zip(before.levels, after.levels, strict=True)):
        if _rises(old.total_db, new.total_db)[receiver_index]:
            effect.totals_db[activity_index] = np.where(is_here, new.total_db, old.total_db)
            effect.maxima_db[activity_index] = np.where(is_here, new.at_least_db, old.at_least_db)
    return effect if effect.totals_db else None


def _of_vibration(
    question: Question, before: Result, after: Result, activity_index: int, index: int | None
) -> Effect | None:
    """`index` is that of the source that is changed, or None if sources are added."""
    old = before.vibration[activity_index]
    new = after.vibration[activity_index]
    columns = np.arange(len(new))
    rows = new.severity.argmax(axis=0) if index is None else index
    entered_mm_s = np.full(len(new), np.nan) if index is None else old.ppv_mm_s[index]
    cautious_mm_s = new.ppv_mm_s[rows, columns]
    if not (cautious_mm_s > np.nan_to_num(entered_mm_s)).any():
        return None
    shaking = Shaking(entered_mm_s, cautious_mm_s, new.severity[rows, columns], new.fails[rows, columns])
    return Effect(question, vibration=shaking)


def margins_lost_db(before: Result, after: Result) -> Floats:
    """A row for each activity, and a column for each receiver."""
    groups = [(index,) for index in range(len(before.levels))]
    return np.nan_to_num([before.runs[group].margins_db - after.runs[group].margins_db for group in groups])


def _of_limits(question: Question, before: Result, after: Result) -> Effect | None:
    return Effect(question, with_other_limits=after) if margins_lost_db(before, after).max() > 0 else None
