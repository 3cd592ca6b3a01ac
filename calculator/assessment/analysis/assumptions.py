"""Every choice that makes a result look better, each with what it is worth, for the person who must check it."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.assessment import formatting
from calculator.assessment.analysis import item_assumptions
from calculator.assessment.analysis.item_assumptions import RowAssumption, Rule
from calculator.assessment.analysis.vibration_assumptions import vibration_assumptions
from calculator.assessment.document.declaration import Input
from calculator.assessment.document.model import Document, ProjectLimits
from calculator.assessment.document.noise_inputs import RECEIVER_INPUTS, SETTING_INPUTS
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.formatting import plain
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result

_NOTHING_DB = 0.005
_UNPUBLISHED_SOURCES = ("local", "project")


class Alternative(NamedTuple):
    text: str
    document: Document
    """The document without the assumption."""
    from_project: bool = False


class ProjectFacts(NamedTuple):
    """The inputs that a project fixed, which are not the choices of whoever made the prediction."""

    settings: Collection[str] = ()
    """Their paths. "limits" stands for all the project's limits."""
    receiver_indexes: Collection[int] = ()
    receiver_fields: Collection[str] = ()

    def fixes(self, receiver_index: int, field: str) -> bool:
        return field in self.receiver_fields and receiver_index in self.receiver_indexes


_NO_PROJECT = ProjectFacts()


class Assumption(NamedTuple):
    text: str
    effect_db: float | None
    """The most that it lowers any total, or raises any limit. None where there is nothing to compare it with."""
    row_effect_db: float | None = None
    from_project: bool = False

    @property
    def effect(self) -> str:
        if self.effect_db is None:
            return "not known"
        on_total = formatting.fixed(self.effect_db, 1)
        if self.row_effect_db is None or formatting.fixed(self.row_effect_db, 1) == on_total:
            return f"{on_total} dB"
        return f"{on_total} dB ({formatting.fixed(self.row_effect_db, 1)} dB on its row)"


def assumptions(result: Result, facts: ProjectFacts = _NO_PROJECT) -> list[Assumption]:
    """The largest effect first, then those that have no figure."""
    found: list[Assumption] = []
    for rule in item_assumptions.RULES:
        found += _of_rows(result, rule)
    for text, alternative, from_project in _alternatives(result, facts):
        effect_db = worsening_db(result, assess_unfinished(alternative, result.catalogue))
        if effect_db > _NOTHING_DB:
            found.append(Assumption(text, effect_db if np.isfinite(effect_db) else None, from_project=from_project))
    for text, rise_db, from_project in vibration_assumptions(result, facts.fixes):
        found.append(Assumption(text, rise_db, from_project=from_project))
    found += _unpublished_levels(result)
    return sorted(found, key=lambda assumption: 1 if assumption.effect_db is None else -assumption.effect_db)


def _row_name(document: Document, activity_index: int, row: int) -> str:
    label = document.activities[activity_index].items[row].label
    if len(document.activities) == 1:
        return label
    return f"{label} ({document.activity_name(activity_index)})"


def _of_rows(result: Result, rule: Rule) -> Iterator[Assumption]:
    """One recalculation takes the assumption back in every row; each row's effect is then read off alone."""
    cautious = result.document
    assumed: dict[tuple[int, int], RowAssumption] = {}
    for activity_index, activity in enumerate(result.document.activities):
        items = list(activity.items)
        for row, item in enumerate(items):
            if not item.included and rule is not item_assumptions.switched_off:
                continue
            assumption = rule(item, result.catalogue)
            if assumption:
                assumed[activity_index, row] = assumption
                items[row] = item.model_copy(update=assumption.cautious_values)
        cautious = cautious.with_activity(activity_index, items=tuple(items))
    if not assumed:
        return

    after = assess_unfinished(cautious, result.catalogue)
    for (activity_index, row), assumption in assumed.items():
        text = f"{_row_name(result.document, activity_index, row)}: {assumption.words}."
        before = result.levels[activity_index]
        cautious_db = after.levels[activity_index].item_db[row]
        if not assumption.cautious_values or np.isnan(cautious_db).all() or np.isnan(before.energy_db).all():
            yield Assumption(text, None)
        elif not before.plant.items[row].included:
            yield Assumption(text, _rise_in_total_db(before, row, to_energy(cautious_db)))
        else:
            row_rise_db = float(np.nanmax(cautious_db - before.item_db[row]))
            if row_rise_db > _NOTHING_DB:
                gain = to_energy(cautious_db) - to_energy(before.item_db[row])
                yield Assumption(text, _rise_in_total_db(before, row, gain), row_rise_db)


def _rise_in_total_db(levels: Levels, row: int, gain: Floats) -> float:
    """The most that any receiver's total rises when one row gains this energy."""
    if levels.machines is not None:
        gain = gain * np.maximum(1, levels.machines[row])
    return float(np.nanmax(to_db(1 + gain / to_energy(levels.energy_db))))


def _alternatives(result: Result, facts: ProjectFacts) -> Iterator[Alternative]:
    document = result.document
    yield from _of_receivers(result, facts)
    yield from _kept_apart(document)
    if document.plan.barriers:
        names = []
        for index, barrier in enumerate(document.plan.barriers):
            names.append(f"{document.plan.barrier_name(index)} ({plain(barrier.height_m or 0)} m high)")
        text = f"Barriers on the plan are taken to be solid, with no gaps: {formatting.listed(names)}."
        yield Alternative(text, document.model_copy(update={"plan": document.plan.model_copy(update={"barriers": ()})}))
    for declared in SETTING_INPUTS:
        if declared.lowers and declared.read_by(document.method):
            cautious = document.with_options(**declared.cautious_values)
            yield Alternative(declared.lowers.words, cautious, declared.path in facts.settings)
    if document.limits.given:
        text = f"Project limits are higher than the standard's: {document.limits.reason}"
        yield Alternative(text, document.model_copy(update={"limits": ProjectLimits()}), "limits" in facts.settings)


def _of_receivers(result: Result, facts: ProjectFacts) -> Iterator[Alternative]:
    # The three ambient levels are one field, and so one assumption.
    by_field = {declared.attribute: declared for declared in RECEIVER_INPUTS}
    for field, declared in by_field.items():
        if declared.lowers is None:
            continue
        chosen = []
        fixed = []
        for receiver_index, receiver in enumerate(result.document.receivers):
            value = result.method.at_facade(receiver) if field == "facade" else getattr(receiver, field)
            if value == declared.lowers.cautious:
                continue
            if facts.fixes(receiver_index, field):
                fixed.append(receiver_index)
            else:
                chosen.append(receiver_index)
        if chosen:
            yield _taken_back(result.document, declared, chosen, from_project=False)
        if fixed:
            yield _taken_back(result.document, declared, fixed, from_project=True)


def _taken_back(document: Document, declared: Input, receiver_indexes: list[int], *, from_project: bool) -> Alternative:
    assert declared.lowers
    receivers = list(document.receivers)
    for receiver_index in receiver_indexes:
        receivers[receiver_index] = receivers[receiver_index].model_copy(update=declared.cautious_values)
    names = [document.receiver_name(receiver_index) for receiver_index in receiver_indexes]
    text = f"{declared.lowers.words}: {formatting.listed(names, 8)}."
    return Alternative(text, document.model_copy(update={"receivers": tuple(receivers)}), from_project)


def _kept_apart(document: Document) -> Iterator[Alternative]:
    for activity_index, activity in enumerate(document.activities):
        if not activity.never_with:
            continue
        together = document.with_activity(activity_index, never_with=())
        for other in activity.never_with:
            still_apart = set(document.activities[other].never_with) - {activity_index}
            together = together.with_activity(other, never_with=tuple(still_apart))
        others = formatting.listed([document.activity_name(other) for other in activity.never_with])
        name = document.activity_name(activity_index)
        text = f"{name} is taken never to run at the same moment as {others}, though their hours overlap."
        yield Alternative(text, together)


def _unpublished_levels(result: Result) -> Iterator[Assumption]:
    for activity_index, activity in enumerate(result.document.activities):
        for row, item in enumerate(activity.items):
            entry = result.catalogue.find(item.ref or "")
            if not item.included or (entry and entry.source not in _UNPUBLISHED_SOURCES):
                continue
            if item.entry:
                origin = f"is not from published data. {item.entry.note}".strip()
            else:
                origin = "was typed, with no library entry to compare."
            name = _row_name(result.document, activity_index, row)
            yield Assumption(f"{name}: its level of {plain(item.level_10m_db or 0, 1)} dB at 10 m {origin}", None)


class _Comparison(NamedTuple):
    activity_index: int
    receiver_index: int
    measure: str
    period_key: str
    """Empty for the worst of all the periods."""


def worsening_db(before: Result, after: Result) -> float:
    """The most that any activity's margin in any period falls, taking each with whatever overlaps it.

    Infinite where an LAeq limit would apply to work that has none now.
    """
    old_db = _excesses_db(before)
    rises_db = []
    for comparison, excess_db in _excesses_db(after).items():
        if comparison in old_db:
            rises_db.append(excess_db - old_db[comparison])
        elif comparison.measure == "laeq" and not comparison.period_key:
            rises_db.append(np.inf)
    # Work with no hours has no margins, but its levels can still rise.
    for old, new in zip(before.results, after.results, strict=True):
        if old.laeq and new.laeq and not old.periods:
            rises_db.append(new.laeq - old.laeq)
    return max(rises_db, default=0.0)


def _excesses_db(result: Result) -> dict[_Comparison, float]:
    """Unrounded level less limit, for each activity and receiver: in each period, and at worst."""
    found: dict[_Comparison, float] = {}
    for outcome in (*result.results, *result.combined):
        for measure, period_key, excess_db in _outcome_excesses_db(outcome):
            for activity_index in outcome.activities:
                for key in ("", period_key):
                    comparison = _Comparison(activity_index, outcome.receiver_index, measure, key)
                    found[comparison] = max(found.get(comparison, -np.inf), excess_db)
    return found


def _outcome_excesses_db(outcome: Outcome) -> Iterator[tuple[str, str, float]]:
    for worked in outcome.periods:
        period = worked.period
        if worked.laeq_db is not None and period.laeq_db is not None:
            yield "laeq", period.key, worked.laeq_db - period.laeq_db
        if outcome.lafmax is not None and period.lafmax_db is not None:
            yield "lafmax", period.key, outcome.lafmax - period.lafmax_db
