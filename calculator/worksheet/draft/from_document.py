"""A document, or a part of one, written into a draft."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Activity, Document, Item, Receiver
from calculator.assessment.document.plan import Barrier
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.document.vibration_source import Source
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.model import (
    ACTIVITIES,
    BARRIERS,
    DOC,
    FIELDS,
    RECEIVERS,
    TYPED_SCREEN,
    Draft,
    items_of,
    key_of,
    vibration_of,
)


def draft_of(document: Document) -> Draft:
    draft = Draft()
    replace_all(draft, document)
    return draft


def replace_all(draft: Draft, document: Document) -> None:
    for key in [key for key in draft.values if key.startswith(f"{DOC}.")]:
        draft[key] = ""
    _write(draft, DOC, noise_specs.values_of(document, noise_specs.SETTINGS))
    for period, limit in document.limits.periods.items():
        for name in noise_specs.PERIOD_LIMIT:
            field = noise_specs.limit_field(period, name)
            draft[key_of(DOC, field.path)] = field.show(getattr(limit, name))
    draft[RECEIVERS] = draft[ACTIVITIES] = draft[BARRIERS] = ""
    for barrier in document.plan.barriers:
        add_barrier(draft, barrier)
    for receiver in document.receivers:
        add_receiver(draft, receiver)
    add_activities(draft, document.activities, draft.ids(RECEIVERS))


def add_receiver(draft: Draft, receiver: Receiver) -> str:
    part = _appended(draft, RECEIVERS, "r")
    _write(draft, part, noise_specs.values_of(receiver, noise_specs.RECEIVER))
    return part


def add_barrier(draft: Draft, barrier: Barrier) -> str:
    part = _appended(draft, BARRIERS, "b")
    _write(draft, part, noise_specs.values_of(barrier, noise_specs.BARRIER))
    return part


def add_activities(draft: Draft, activities: Sequence[Activity], receivers: Sequence[str]) -> list[str]:
    parts = [_appended(draft, ACTIVITIES, "a") for _ in activities]
    for index, part in enumerate(parts):
        write_activity(draft, parts, activities, index)
        for item in activities[index].items:
            add_item(draft, part, item, receivers)
        for source in activities[index].vibration:
            add_source(draft, part, source, receivers)
    return parts


def write_activity(draft: Draft, parts: Sequence[str], activities: Sequence[Activity], index: int) -> None:
    apart = [parts[other] for other in activities[index].never_with]
    _write(
        draft,
        parts[index],
        {**noise_specs.values_of(activities[index], noise_specs.ACTIVITY), "never_with": apart or None},
    )


def add_item(draft: Draft, activity: str, item: Item, receivers: Sequence[str]) -> str:
    part = _appended(draft, items_of(activity), "i")
    write_item(draft, part, item, receivers)
    return part


def add_source(draft: Draft, activity: str, source: Source, receivers: Sequence[str]) -> str:
    part = _appended(draft, vibration_of(activity), "v")
    _write(draft, part, noise_specs.values_of(source, FIELDS["v"]), receivers)
    return part


def write_item(draft: Draft, part: str, item: Item, receivers: Sequence[str]) -> None:
    count = len(receivers)
    pairs = zip(for_each_receiver(item.screening_kind, count), for_each_receiver(item.screening_db, count), strict=True)
    kinds, reductions = zip(*(_screening(kind, reduction_db) for kind, reduction_db in pairs), strict=True)
    _write(
        draft, part, {**noise_specs.item_values(item), "screening_kind": kinds, "screening_db": reductions}, receivers
    )


def _screening(kind: str, reduction_db: float) -> tuple[str, float | None]:
    """On the page a preset stands for its own figure, and only the other kinds have one typed."""
    if kind in screen_presets.PRESETS and screen_presets.PRESETS[kind].reduction_db == reduction_db:
        return kind, None
    if not reduction_db:
        return "", None
    return screen_presets.TYPED_ENCLOSURE if screen_presets.is_enclosure(kind) else TYPED_SCREEN, reduction_db


def _appended(draft: Draft, list_key: str, kind: str) -> str:
    part = draft.new_id(kind)
    draft[list_key] = f"{draft[list_key]} {part}".strip()
    return part


def _write(draft: Draft, part: str, values: Mapping[str, Any], receivers: Sequence[str] = ()) -> None:
    for path, value in values.items():
        field = FIELDS[part[0]][path]
        if field.per_receiver:
            for receiver, own in zip(receivers, for_each_receiver(value, len(receivers)), strict=True):
                draft[key_of(part, path, receiver)] = field.show(own)
        else:
            draft[key_of(part, path)] = "" if value == field.default else field.show(value)
