"""A document, or a part of one, written into a draft."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Activity, Band, Document, Item, ProjectLimits, Receiver
from calculator.assessment.document.plan import Barrier
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.document.vibration_source import Source
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.model import (
    ACTIVITIES,
    BANDS,
    BARRIERS,
    DOC,
    FIELDS,
    RECEIVERS,
    TYPED_SCREEN,
    Draft,
    band_key,
    items_of,
    key_of,
    vibration_of,
)


def draft_of(document: Document) -> Draft:
    draft = Draft()
    replace_all(draft, document)
    return draft


def replace_all(draft: Draft, document: Document) -> None:
    """The old parts only leave their lists, so that Undo can bring them back."""
    for key in list(draft.values):
        if key.startswith(f"{DOC}."):
            draft[key] = ""
    write_settings(draft, document)
    for key, text in limit_texts(document.limits).items():
        draft[key] = text
    for list_key in (RECEIVERS, ACTIVITIES, BARRIERS):
        draft[list_key] = ""
    for barrier in document.plan.barriers:
        add_barrier(draft, barrier)
    for receiver in document.receivers:
        add_receiver(draft, receiver)
    add_activities(draft, document.activities, draft.ids(RECEIVERS))


def write_settings(draft: Draft, document: Document) -> None:
    _write(draft, DOC, noise_specs.values_of(document, noise_specs.SETTINGS))


def limit_texts(limits: ProjectLimits) -> dict[str, str]:
    """The text that a draft holds for these limits, by its key."""
    texts = {key_of(DOC, "limits.reason"): limits.reason}
    for period, limit in limits.periods.items():
        for name in noise_specs.PERIOD_LIMIT:
            field = noise_specs.limit_field(period, name)
            texts[key_of(DOC, field.path)] = field.show(getattr(limit, name))
    band_ids = []
    for number, band in enumerate(limits.bands, start=1):
        # A band that is added on the page has an id that starts with "h", so these never clash with one.
        band_id = f"p{number}"
        band_ids.append(band_id)
        texts.update(band_texts(band_id, band))
    texts[BANDS] = " ".join(band_ids)
    return texts


def band_texts(band_id: str, band: Band) -> dict[str, str]:
    texts = {}
    for name, field in noise_specs.BAND.items():
        texts[band_key(band_id, name)] = field.show(getattr(band, name))
    return texts


def add_receiver(draft: Draft, receiver: Receiver) -> str:
    receiver_id = _append_new_part(draft, RECEIVERS, "r")
    write_receiver(draft, receiver_id, receiver)
    return receiver_id


def write_receiver(draft: Draft, receiver_id: str, receiver: Receiver) -> None:
    _write(draft, receiver_id, noise_specs.values_of(receiver, noise_specs.RECEIVER))


def add_barrier(draft: Draft, barrier: Barrier) -> str:
    barrier_id = _append_new_part(draft, BARRIERS, "b")
    _write(draft, barrier_id, noise_specs.values_of(barrier, noise_specs.BARRIER))
    return barrier_id


def add_activities(draft: Draft, activities: Sequence[Activity], receiver_ids: Sequence[str]) -> list[str]:
    # All the ids come first, because an activity's `never_with` can name a later one.
    activity_ids = []
    for _ in activities:
        activity_ids.append(_append_new_part(draft, ACTIVITIES, "a"))
    for activity_id, activity in zip(activity_ids, activities, strict=True):
        write_activity(draft, activity_id, activity, activity_ids)
        for item in activity.items:
            add_item(draft, activity_id, item, receiver_ids)
        for source in activity.vibration:
            add_source(draft, activity_id, source, receiver_ids)
    return activity_ids


def write_activity(draft: Draft, activity_id: str, activity: Activity, activity_ids: Sequence[str]) -> None:
    """Write an activity's own inputs. `activity_ids` are those of its document's activities, in their order."""
    values = dict(noise_specs.values_of(activity, noise_specs.ACTIVITY))
    never_with_ids = [activity_ids[other_index] for other_index in activity.never_with]
    values["never_with"] = never_with_ids or None
    _write(draft, activity_id, values)


def add_item(draft: Draft, activity_id: str, item: Item, receiver_ids: Sequence[str]) -> str:
    item_id = _append_new_part(draft, items_of(activity_id), "i")
    write_item(draft, item_id, item, receiver_ids)
    return item_id


def add_source(draft: Draft, activity_id: str, source: Source, receiver_ids: Sequence[str]) -> str:
    source_id = _append_new_part(draft, vibration_of(activity_id), "v")
    write_source(draft, source_id, source, receiver_ids)
    return source_id


def write_source(draft: Draft, source_id: str, source: Source, receiver_ids: Sequence[str]) -> None:
    _write(draft, source_id, noise_specs.values_of(source, FIELDS["v"]), receiver_ids)


def write_item(draft: Draft, item_id: str, item: Item, receiver_ids: Sequence[str]) -> None:
    kinds = for_each_receiver(item.screening_kind, len(receiver_ids))
    reductions_db = for_each_receiver(item.screening_db, len(receiver_ids))
    shown_kinds = []
    typed_reductions_db = []
    for kind, reduction_db in zip(kinds, reductions_db, strict=True):
        shown_kind, typed_db = _screening_inputs(kind, reduction_db)
        shown_kinds.append(shown_kind)
        typed_reductions_db.append(typed_db)
    values = dict(noise_specs.item_values(item))
    values["screening_kind"] = tuple(shown_kinds)
    values["screening_db"] = tuple(typed_reductions_db)
    _write(draft, item_id, values, receiver_ids)


def _screening_inputs(kind: str, reduction_db: float) -> tuple[str, float | None]:
    """On the page a preset stands for its own figure, and only the other kinds have one typed."""
    if kind in screen_presets.PRESETS and screen_presets.PRESETS[kind].reduction_db == reduction_db:
        return kind, None
    if not reduction_db:
        return "", None
    if screen_presets.is_enclosure(kind):
        return screen_presets.TYPED_ENCLOSURE, reduction_db
    return TYPED_SCREEN, reduction_db


def _append_new_part(draft: Draft, list_key: str, kind: str) -> str:
    part = draft.new_id(kind)
    draft[list_key] = f"{draft[list_key]} {part}".strip()
    return part


def _write(draft: Draft, part: str, values: Mapping[str, Any], receiver_ids: Sequence[str] = ()) -> None:
    """Store each value, given by its path, as the text of its input."""
    for path, value in values.items():
        field = FIELDS[part[0]][path]
        if field.per_receiver:
            receiver_values = for_each_receiver(value, len(receiver_ids))
            for receiver_id, receiver_value in zip(receiver_ids, receiver_values, strict=True):
                draft[key_of(part, path, receiver_id)] = field.show(receiver_value)
        elif value == field.default:
            draft[key_of(part, path)] = ""
        else:
            draft[key_of(part, path)] = field.show(value)
