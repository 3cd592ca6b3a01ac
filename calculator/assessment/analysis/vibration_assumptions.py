"""The choices that lower a vibration figure, each with its effect."""

from collections.abc import Iterator
from dataclasses import replace

from calculator.acoustics.decibels import to_db
from calculator.assessment import formatting
from calculator.assessment.results.result import Result
from calculator.assessment.vibration import kinds
from calculator.assessment.vibration.prediction import Prediction

_SOFT_SOIL = {**dict.fromkeys(kinds.SOIL), "soil_class": "II"}
_OF_SOURCES: dict[str, tuple[str, dict[str, object]]] = {
    "probability_pct": ("is predicted with more than a 5 % chance of being exceeded", {"probability_pct": 5.0}),
    "phase": ("leaves out the worst of starting and stopping", {"phase": "start_up"}),
    "kp": ("is taken not to be driven to refusal", {"kp": 5.0}),
    "soil_class": ("is taken to be on ground that damps more than ordinary firm soil", _SOFT_SOIL),
    "ppv_10m_mm_s": ("has a typed ppv below its library entry's", {"ppv_10m_mm_s": None}),
    "ppv_25ft_in_s": ("has a typed ppv below its library entry's", {"ppv_25ft_in_s": None}),
    "exponent": ("is taken to fade faster than the FTA's usual rate", {"exponent": 1.5}),
    "site_constant": ("has a low site constant for airblast", {"site_constant": 100.0}),
}
_OF_BUILDINGS: dict[str, tuple[str, object]] = {
    "foundation": ("its foundation is taken to damp vibration", "slab"),
    "storeys": ("nobody is taken to use the ground floor", 0.0),
    "floor_resonance": ("its floors are taken not to resonate", True),
    "structure": ("it is taken to bear more vibration than a house", "light"),
    "occupied": ("it is taken to be empty", True),
    "use": ("it takes the vibration criteria of a workplace", "residential"),
}


def vibration_assumptions(result: Result) -> Iterator[tuple[str, float | None]]:
    """Each in words, with the most that it lowers a figure against its limit, as 20 log of the ratio."""
    effects: dict[str, float] = {}
    for _, r, before in result.all_vibration:
        if before.formula is None:
            continue
        for text, after in _undone(before, result.document.receiver_name(r)):
            old, new = _excesses_db(before), _excesses_db(after)
            rise_db = max(new[key] - old.get(key, -float("inf")) for key in new)
            effects[text] = max(effects.get(text, 0), rise_db)
    for text, rise_db in effects.items():
        if rise_db == float("inf"):
            yield text, None
        elif rise_db > 0.005:
            # Nobody thinks of a ppv in decibels.
            yield f"{text} That is worth a factor of up to {formatting.significant(10 ** (rise_db / 20))}.", rise_db


def _undone(before: Prediction, building: str) -> Iterator[tuple[str, Prediction]]:
    source, kind = before.source, before.kind
    for name, (words, change) in _OF_SOURCES.items():
        if name in kind.fields and (source.entry or not name.startswith("ppv")):
            other = source.model_copy(update=change)
            yield f"Vibration: {before.name} {words}.", replace(before, source=other, formula=kind.formula(other))
    if source.transient or source.frequency_hz:
        other = source.model_copy(update={"transient": False, "frequency_hz": None})
        yield (
            f"Vibration: {before.name}'s frequency or single blows raise the damage limit.",
            replace(before, source=other),
        )
    for name, (words, usual) in _OF_BUILDINGS.items():
        if getattr(before.receiver, name) != usual:
            yield (
                f"Vibration at {building}: {words}.",
                replace(before, receiver=before.receiver.model_copy(update={name: usual})),
            )


def _excesses_db(prediction: Prediction) -> dict[tuple[object, ...], float]:
    return {
        (each.criterion.measure, each.criterion.part, each.criterion.category_a is None, category): (
            each.value - limit if each.criterion.unit == "dB" else 2 * float(to_db(max(each.value, 1e-30) / limit))
        )
        for each in prediction.checks
        for category, limit in enumerate((each.criterion.category_a, each.criterion.category_b))
        if limit
    }
