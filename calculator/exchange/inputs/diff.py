"""What differs between two documents, in the words that the page uses."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from calculator.assessment import Document
from calculator.assessment.document.model import ProjectLimits
from calculator.assessment.document.screen_presets import PRESETS
from calculator.assessment.document.values import at_receiver
from calculator.assessment.methods import METHODS
from calculator.assessment.vibration.kinds import label as source_label
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.inputs.vibration_specs import SOURCE

Described = dict[str, dict[str, str]]
"""For each thing by name, the text of each of its values by label."""


class Change(NamedTuple):
    what: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.what}: {self.before or 'nothing'} → {self.after or 'nothing'}"


def changes(old: Described, new: Described) -> list[Change]:
    found = []
    for thing in {**new, **old}:
        before, after = old.get(thing), new.get(thing)
        if before is None or after is None:
            found.append(Change(thing, _summary(before), _summary(after)))
        else:
            differing = (label for label in {**after, **before} if before.get(label, "") != after.get(label, ""))
            found += [Change(f"{thing}: {label}", before.get(label, ""), after.get(label, "")) for label in differing]
    return found


def _summary(values: Mapping[str, str] | None) -> str:
    if values is None:
        return ""
    return "; ".join(f"{label}: {text}" for label, text in values.items() if text) or "included"


def in_words(specs: Iterable[Field], values: Mapping[str, Any]) -> dict[str, str]:
    def words(spec: Field) -> str:
        text = "" if values[spec.path] == spec.default else spec.show(values[spec.path])
        return spec.choices.get(text, text)

    return {spec.heading: words(spec) for spec in specs if spec.path not in ("name", "entry") and not spec.per_receiver}


def _limits_in_words(document: Document, limits: ProjectLimits) -> Described:
    periods = METHODS[document.method].all_periods(document)
    return {
        f"Project limit, {periods[key].name if key in periods else key}": in_words(
            noise_specs.PERIOD_LIMIT.values(), noise_specs.values_of(limit, noise_specs.PERIOD_LIMIT)
        )
        for key, limit in limits.periods.items()
    }


def described(document: Document, taken: Iterable[str] = ()) -> Described:
    """Things are matched by name, so that adding a row does not make every later row look changed."""
    found: Described = {}
    seen = Counter(iter(taken))
    for name, values in _things(document):
        seen[name] += 1
        found[name if seen[name] == 1 else f"{name} (no. {seen[name]})"] = values
    return found


def _things(document: Document) -> Iterator[tuple[str, dict[str, str]]]:
    specs = noise_specs.offered(METHODS[document.method])
    yield "Settings", in_words(specs.settings.values(), noise_specs.values_of(document, noise_specs.SETTINGS))
    yield from _limits_in_words(document, document.limits).items()
    for b, barrier in enumerate(document.plan.barriers):
        yield (
            document.plan.barrier_name(b),
            in_words(noise_specs.BARRIER.values(), noise_specs.values_of(barrier, noise_specs.BARRIER)),
        )
    receivers = [document.receiver_name(r) for r in range(len(document.receivers))]
    for name, receiver in zip(receivers, document.receivers, strict=True):
        yield name, in_words(specs.receiver.values(), noise_specs.values_of(receiver, noise_specs.RECEIVER))
    for a, activity in enumerate(document.activities):
        apart = [document.activity_name(other) for other in activity.never_with] or None
        name = document.activity_name(a)
        yield (
            name,
            in_words(
                noise_specs.ACTIVITY.values(),
                {**noise_specs.values_of(activity, noise_specs.ACTIVITY), "never_with": apart},
            ),
        )
        for item in activity.items:
            values = noise_specs.item_values(item)
            own = {
                "Level at 10 m (dB)": noise_specs.ITEM["level"].show(round(item.level_10m_db or 0, 2)),
                **in_words(specs.item.values(), values),
            }
            label = item.label + f" ({name})" * (len(document.activities) > 1)
            yield label, own | _at_each(specs.item.values(), values, receivers)
        for source in activity.vibration:
            values = noise_specs.values_of(source, SOURCE)
            own = in_words(SOURCE.values(), values) | _at_each(SOURCE.values(), values, receivers)
            yield f"Vibration from {source_label(source)} ({name})", own


def _at_each(specs: Iterable[Field], values: Mapping[str, Any], receivers: list[str]) -> dict[str, str]:
    # A preset names its own decibels, so the screen and its figure would be the same change twice.
    kinds = [at_receiver(values.get("screening_kind", ""), r) for r in range(len(receivers))]
    return {
        f"{spec.heading}, at {name}": spec.choices.get(value, "") if spec.choices else spec.show(value)
        for spec in specs
        if spec.per_receiver
        for r, name in enumerate(receivers)
        if (value := at_receiver(values[spec.path], r))
        and not (spec.path == "screening_db" and kinds[r] in PRESETS and value == PRESETS[kinds[r]].reduction_db)
    }
