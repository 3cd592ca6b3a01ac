"""The choices that lower a vibration figure, each with its effect."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from calculator.acoustics.decibels import to_db
from calculator.assessment import formatting
from calculator.assessment.document.noise_inputs import RECEIVER_INPUTS
from calculator.assessment.document.vibration_inputs import SOURCE_INPUTS
from calculator.assessment.results.result import Result
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.vibration.prediction import Prediction

_TYPED_PPVS = ("ppv_10m_mm_s", "ppv_25ft_in_s")


def vibration_assumptions(
    result: Result, is_fixed: Callable[[int, str], bool]
) -> Iterator[tuple[str, float | None, bool]]:
    """Each in words, with the most that it lowers a figure against its limit, as 20 log of the ratio.

    The last value is whether a project fixed it, which `is_fixed` says for a receiver's index and field.
    """
    effects_db: dict[str, float] = {}
    fixed = set()
    for before in result.all_vibration:
        if before.formula is None:
            continue
        old_db = _excesses_db(before)
        alternatives = list(_of_source(before))
        for field, text, after in _of_building(before):
            alternatives.append((text, after))
            if is_fixed(before.receiver_index, field):
                fixed.add(text)
        for text, after in alternatives:
            for key, excess_db in _excesses_db(after).items():
                rise_db = excess_db - old_db.get(key, -math.inf)
                effects_db[text] = max(effects_db.get(text, 0), rise_db)
    for text, rise_db in effects_db.items():
        if math.isinf(rise_db):
            yield text, None, text in fixed
        elif rise_db > 0.005:
            # Nobody thinks of a ppv in decibels.
            factor = formatting.significant(10 ** (rise_db / 20))
            yield f"{text} That is worth a factor of up to {factor}.", rise_db, text in fixed


def _of_source(before: VibrationResult) -> Iterator[tuple[str, Prediction]]:
    """Each assumption about the source, with the prediction that does without it."""
    source = before.source
    for declared in SOURCE_INPUTS:
        lowers = declared.lowers_vibration
        if lowers is None or declared.path not in before.kind.fields:
            continue
        if declared.path in _TYPED_PPVS and source.entry is None:
            continue
        cautious = source.model_copy(update=lowers.values_for(declared.attribute))
        after = replace(before, source=cautious, formula=before.kind.formula(cautious))
        yield f"Vibration: {before.name} {lowers.words}.", after
    if source.transient or source.frequency_hz:
        cautious = source.model_copy(update={"transient": False, "frequency_hz": None})
        text = f"Vibration: {before.name}'s frequency or single blows raise the damage limit."
        yield text, replace(before, source=cautious)


def _of_building(before: VibrationResult) -> Iterator[tuple[str, str, Prediction]]:
    """The same for the building, each after its field's name."""
    for declared in RECEIVER_INPUTS:
        lowers = declared.lowers_vibration
        if lowers and getattr(before.receiver, declared.attribute) != lowers.cautious:
            cautious = before.receiver.model_copy(update=lowers.values_for(declared.attribute))
            text = f"Vibration at {before.receiver_name}: {lowers.words}."
            yield declared.attribute, text, replace(before, receiver=cautious)


def _excesses_db(prediction: Prediction) -> dict[tuple[object, ...], float]:
    """How far each figure is over each of its limits, by a key that survives a change of building."""
    found: dict[tuple[object, ...], float] = {}
    for check in prediction.checks:
        criterion = check.criterion
        for category, limit in criterion.limits:
            key = (criterion.measure, criterion.part, criterion.category_a is None, category)
            if criterion.unit == "dB":
                found[key] = check.value - limit
            else:
                found[key] = 2 * float(to_db(max(check.value, 1e-30) / limit))
    return found
