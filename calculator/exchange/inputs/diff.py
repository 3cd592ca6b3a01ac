"""What differs between two documents, in the words that the page uses."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from calculator.assessment import Document
from calculator.assessment.criteria.bands import band_name
from calculator.assessment.document.model import Band, Item
from calculator.assessment.document.screen_presets import PRESETS
from calculator.assessment.document.values import at_receiver
from calculator.assessment.methods import METHODS
from calculator.assessment.vibration.kinds import label as source_label
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field, Fields
from calculator.exchange.inputs.vibration_specs import SOURCE

Texts = dict[str, str]
"""The text of each of a thing's values, by label."""
Described = dict[str, Texts]
"""The texts of each thing, by its name."""


class Change(NamedTuple):
    what: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.what}: {self.before or 'nothing'} → {self.after or 'nothing'}"


def changes(old: Described, new: Described) -> list[Change]:
    """One change for each thing added or removed, and one for each value that differs in the other things."""
    found = []
    for name in new | old:
        if name not in old:
            found.append(Change(name, "", _summary(new[name])))
        elif name not in new:
            found.append(Change(name, _summary(old[name]), ""))
        else:
            found += _changed_values(name, old[name], new[name])
    return found


def _changed_values(name: str, old: Texts, new: Texts) -> Iterator[Change]:
    for label in new | old:
        before = old.get(label, "")
        after = new.get(label, "")
        if before != after:
            yield Change(f"{name}: {label}", before, after)


def _summary(texts: Texts) -> str:
    given = []
    for label, text in texts.items():
        if text:
            given.append(f"{label}: {text}")
    return "; ".join(given) or "included"


def in_words(specs: Iterable[Field], values: Mapping[str, Any]) -> Texts:
    """The text of each value that is the same at every receiver. A value at its default has empty text."""
    texts = {}
    for spec in specs:
        if spec.path in ("name", "entry", "confirmations") or spec.per_receiver:
            continue
        value = values[spec.path]
        text = "" if value == spec.default else spec.show(value)
        texts[spec.heading] = spec.choices.get(text, text)
    return texts


def described(document: Document, taken: Iterable[str] = ()) -> Described:
    """Everything in a document, by name. A name that repeats, or is in `taken`, gets a number.

    Things are matched by name, so that adding a row does not make every later row look changed.
    """
    things: Described = {}
    times_used = Counter(list(taken))
    for name, texts in _things(document):
        times_used[name] += 1
        if times_used[name] == 1:
            things[name] = texts
        else:
            things[f"{name} (no. {times_used[name]})"] = texts
    return things


def _things(document: Document) -> Iterator[tuple[str, Texts]]:
    offered = noise_specs.offered(METHODS[document.method])
    yield "Settings", _part_in_words(document, offered.settings)
    yield from _project_limits(document).items()
    for band_number, band in enumerate(document.limits.bands, 1):
        yield f"Project limit, {band_name(band)}", _band_in_words(band, band_number)
    for confirmation in document.confirmations:
        yield f"Confirmation, “{confirmation.reason}”", {}
    for barrier_index, barrier in enumerate(document.plan.barriers):
        yield document.plan.barrier_name(barrier_index), _part_in_words(barrier, noise_specs.BARRIER)

    receiver_names = []
    for receiver_index, receiver in enumerate(document.receivers):
        receiver_name = document.receiver_name(receiver_index)
        receiver_names.append(receiver_name)
        yield receiver_name, _part_in_words(receiver, offered.receiver)

    for activity_index, activity in enumerate(document.activities):
        activity_name = document.activity_name(activity_index)
        values = noise_specs.values_of(activity, noise_specs.ACTIVITY)
        values["never_with"] = [document.activity_name(other) for other in activity.never_with] or None
        yield activity_name, in_words(noise_specs.ACTIVITY.values(), values)

        for item in activity.items:
            item_name = item.label
            if len(document.activities) > 1:
                item_name += f" ({activity_name})"
            yield item_name, _item_in_words(item, offered.item, receiver_names)

        for source in activity.vibration:
            values = noise_specs.values_of(source, SOURCE)
            texts = in_words(SOURCE.values(), values)
            texts |= _per_receiver_in_words(SOURCE.values(), values, receiver_names)
            yield f"Vibration from {source_label(source)} ({activity_name})", texts


def _part_in_words(part: object, specs: Fields) -> Texts:
    return in_words(specs.values(), noise_specs.values_of(part, specs))


def _project_limits(document: Document) -> Described:
    periods = METHODS[document.method].all_periods(document)
    limits = {}
    for key, limit in document.limits.periods.items():
        period_name = periods[key].name if key in periods else key
        limits[f"Project limit, {period_name}"] = _part_in_words(limit, noise_specs.PERIOD_LIMIT)
    return limits


def _band_in_words(band: Band, band_number: int) -> Texts:
    """Its name gives its days and times. Its place in the list decides the hours that it shares with another."""
    specs = noise_specs.BAND
    return {
        specs["uses"].heading: ", ".join(band.uses),
        specs["laeq_db"].heading: specs["laeq_db"].show(band.laeq_db),
        specs["lafmax_db"].heading: specs["lafmax_db"].show(band.lafmax_db),
        "Place in the list": str(band_number),
    }


def _item_in_words(item: Item, specs: Fields, receiver_names: list[str]) -> Texts:
    values = noise_specs.item_values(item)
    texts = {"Level at 10 m (dB)": noise_specs.ITEM["level"].show(round(item.level_10m_db or 0, 2))}
    if item.entry and item.full_label != item.label:
        texts["Library name"] = item.entry.title
    texts |= in_words(specs.values(), values)
    texts |= _per_receiver_in_words(specs.values(), values, receiver_names)
    return texts


def _per_receiver_in_words(specs: Iterable[Field], values: Mapping[str, Any], receiver_names: list[str]) -> Texts:
    """The text of each value that is given for one receiver at a time."""
    texts = {}
    for spec in specs:
        if not spec.per_receiver:
            continue
        for receiver_index, receiver_name in enumerate(receiver_names):
            value = at_receiver(values[spec.path], receiver_index)
            if not value:
                continue
            # A preset names its own decibels, so the screen and its figure would be the same change twice.
            if spec.path == "screening_db" and value == _preset_reduction_db(values, receiver_index):
                continue
            label = f"{spec.heading}, at {receiver_name}"
            texts[label] = spec.choices.get(value, "") if spec.choices else spec.show(value)
    return texts


def _preset_reduction_db(values: Mapping[str, Any], receiver_index: int) -> float | None:
    kind = at_receiver(values.get("screening_kind", ""), receiver_index)
    return PRESETS[kind].reduction_db if kind in PRESETS else None
