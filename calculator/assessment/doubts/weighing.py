"""Which doubts can turn a pass into an excess, and the figures that show it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import to_energy
from calculator.assessment.criteria.margins import margin_db
from calculator.assessment.document.model import Document
from calculator.assessment.doubts.effects import Effect, effects, margins_lost_db
from calculator.assessment.doubts.questions import questions
from calculator.assessment.results.doubt import Doubt, Question
from calculator.assessment.results.item_results import known
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result, Weighing
from calculator.assessment.results.runs import Run

Deciding = dict[str, list[int]]
"""For the key of each doubt that decides, the receivers at which it does."""


class _Figures(NamedTuple):
    receiver_index: int
    measure: str = ""
    entered_value: float | None = None
    cautious_value: float | None = None
    effect_db: float | None = None


def weigh(result: Result, recalculate: Callable[[Document], Result]) -> Weighing:
    """`recalculate` must raise no doubts of its own."""
    results_by_keys: dict[frozenset[str], Result] = {frozenset(): result}

    def answered(chosen: Sequence[Question]) -> Result:
        keys = frozenset(question.key for question in chosen if question.has_alternative)
        if keys not in results_by_keys:
            document = result.document
            for question in chosen:
                if question.has_alternative:
                    document = question.with_cautious_value(document)
            results_by_keys[keys] = recalculate(document)
        return results_by_keys[keys]

    raised = [effect for effect in effects(result, questions(result), answered) if _applies(effect, result)]
    given = {confirmation.doubt: confirmation.reason for confirmation in result.document.confirmations}
    reasons = {}
    for effect in raised:
        if effect.question.confirmable and effect.question.key in given:
            reasons[effect.question.key] = given[effect.question.key]
    still_open = [effect for effect in raised if effect.question.key not in reasons]

    cautious = answered([effect.question for effect in still_open])
    deciding = _deciding(result, still_open, cautious)
    if reasons:
        if_all_open = _deciding(result, raised, answered([effect.question for effect in raised]))
        for key in reasons.keys() & if_all_open.keys():
            deciding[key] = if_all_open[key]

    doubts = []
    everywhere = list(range(len(result.document.receivers)))
    for effect in raised:
        key = effect.question.key
        figures = _figures(effect, result, deciding.get(key) or everywhere)
        doubts.append(
            Doubt(
                **vars(effect.question),
                **figures._asdict(),
                receiver=result.document.receiver_name(figures.receiver_index),
                decides=key in deciding,
                confirmation=reasons.get(key),
            )
        )
    return Weighing(sorted(doubts, key=lambda doubt: not doubt.decides), cautious)


def _runs_of(question: Question, result: Result) -> list[Run]:
    if question.activity_index is None:
        return list(result.runs.values())
    return [result.runs[(question.activity_index,)]]


def _applies(effect: Effect, result: Result) -> bool:
    """A question with no alternative is about a permit, which is needed only where there is a limit."""
    question = effect.question
    return question.has_alternative or any((run.within | run.over).any() for run in _runs_of(question, result))


def _deciding(result: Result, considered: Sequence[Effect], together: Result) -> Deciding:
    deciding: Deciding = {}

    def add(effect: Effect, receiver_index: int) -> None:
        deciding.setdefault(effect.question.key, []).append(receiver_index)

    for effect in considered:
        for receiver_index in _deciding_alone(effect, result):
            add(effect, receiver_index)
    of_noise = [effect for effect in considered if effect.totals_db or effect.with_other_limits]
    if not of_noise:
        return deciding
    for group, run in result.runs.items():
        if group not in together.runs:
            continue
        for receiver_index in np.flatnonzero(run.judged & ~run.over & together.runs[group].over).tolist():
            for effect in _tipping(result.outcome_of(group, receiver_index), of_noise):
                add(effect, receiver_index)
    for receiver_index in together.jointly_over - result.jointly_over:
        for effect in of_noise:
            add(effect, receiver_index)
    return deciding


def _deciding_alone(effect: Effect, result: Result) -> list[int]:
    """The receivers at which a doubt decides, for the kinds that never add to one another."""
    question = effect.question
    if not question.has_alternative:
        decides = np.logical_or.reduce([run.within for run in _runs_of(question, result)])
    elif effect.vibration and question.activity_index is not None:
        decides = result.vibration_passes(question.activity_index) & effect.vibration.fails
    else:
        return []
    return np.flatnonzero(decides).tolist()


def _tipping(outcome: Outcome, considered: Sequence[Effect]) -> list[Effect]:
    """Of the doubts that together put an outcome over, those whose answers matter."""
    headroom = _headroom(outcome)
    alone = []
    small = []
    small_energy = 0.0
    for effect in considered:
        added = _added_energy(effect, outcome)
        if added > headroom or _fails_otherwise(effect, outcome):
            alone.append(effect)
        elif added > 0 or effect.with_other_limits:
            small.append(effect)
            small_energy += added
    # Those that cannot reach the limit even together matter only if nothing else explains the excess.
    if small_energy > headroom or not alone:
        return alone + small
    return alone


def _headroom(outcome: Outcome) -> float:
    """The energy that can be added before the level rounds to more than a limit."""
    room_db = math.inf
    for worked in outcome.periods:
        for limit_db in (worked.period.laeq_db, worked.period.lafmax_db):
            if limit_db is not None and worked.laeq_db is not None:
                room_db = min(room_db, math.floor(limit_db) + 0.5 - worked.laeq_db)
    return float(to_energy(outcome.laeq or 0) * (to_energy(room_db) - 1))


def _added_energy(effect: Effect, outcome: Outcome) -> float:
    added = 0.0
    column = outcome.receiver_index
    for activity_index, levels in zip(outcome.activities, outcome.run.parts, strict=True):
        if activity_index in effect.totals_db:
            rise = to_energy(effect.totals_db[activity_index][column]) - to_energy(levels.total_db[column])
            added += float(np.nan_to_num(rise))
    return added


def _fails_otherwise(effect: Effect, outcome: Outcome) -> bool:
    """By lowering a limit, or by raising the maximum."""
    if effect.with_other_limits:
        return effect.with_other_limits.is_over(outcome.activities, outcome.receiver_index)
    for activity_index in effect.maxima_db.keys() & outcome.activities:
        maximum_db = known(effect.maxima_db[activity_index][outcome.receiver_index])
        if any((margin_db(maximum_db, worked.period.lafmax_db) or 0) < 0 for worked in outcome.periods):
            return True
    return False


def _figures(effect: Effect, result: Result, receivers: Sequence[int]) -> _Figures:
    """At whichever of these receivers the cautious answer is worst."""
    if effect.vibration:
        receiver_index = receivers[int(effect.vibration.severity[receivers].argmax())]
        entered_mm_s = known(effect.vibration.entered_mm_s[receiver_index])
        cautious_mm_s = known(effect.vibration.cautious_mm_s[receiver_index])
        rise_db = 20 * math.log10(cautious_mm_s / entered_mm_s) if entered_mm_s and cautious_mm_s else None
        return _Figures(receiver_index, "ppv", entered_mm_s, cautious_mm_s, rise_db)
    if effect.with_other_limits:
        return _limit_figures(result, effect.with_other_limits, receivers)
    if not effect.totals_db:
        return _Figures(receivers[0])

    measure = "LAFmax" if effect.known_maxima_db else "LAeq"
    if effect.known_maxima_db:
        pairs_db = [effect.known_maxima_db]
    else:
        pairs_db = [(result.levels[index].total_db, total_db) for index, total_db in effect.totals_db.items()]
    entered_db, cautious_db = np.array(pairs_db)[:, :, receivers].swapaxes(0, 1)
    # The loudest of the places where it makes a difference.
    rank = np.nan_to_num(cautious_db, nan=-1000) + 1000 * (cautious_db > entered_db + 1e-9)
    row, column = np.unravel_index(rank.argmax(), rank.shape)
    entered_value, cautious_value = entered_db[row, column], cautious_db[row, column]
    rise_db = known(cautious_value - entered_value)
    return _Figures(receivers[column], measure, known(entered_value), known(cautious_value), rise_db)


def _limit_figures(before: Result, after: Result, receivers: Sequence[int]) -> _Figures:
    lost_db = margins_lost_db(before, after)[:, receivers]
    activity_index, column = map(int, np.unravel_index(lost_db.argmax(), lost_db.shape))
    receiver_index = receivers[column]
    limits_db = [result.outcome(activity_index, receiver_index).limit for result in (before, after)]
    return _Figures(receiver_index, "limit", limits_db[0], limits_db[1], float(lost_db.max()))
