"""A changed copy of a draft's document, written back. Only what differs is written, so the rest stays as typed."""

from calculator.assessment.document.model import Activity, Document
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading


def changed_texts(reading: Reading, changed: Document) -> dict[str, str]:
    """The new text of each input that differs, by its key. Parts that only `changed` has are left out."""
    before = _differing_parts(reading, reading.document, changed)
    after = _differing_parts(reading, changed, reading.document)
    texts = {}
    for key in before.values.keys() | after.values.keys():
        if before[key] != after[key]:
            texts[key] = after[key]
    return texts


def write_changes(reading: Reading, changed: Document) -> None:
    """`changed` has the same parts in the same order, and may have more sources of vibration after them."""
    for key, text in changed_texts(reading, changed).items():
        reading.draft[key] = text
    for activity_id, source_ids, activity in zip(reading.activities, reading.sources, changed.activities, strict=True):
        for source in activity.vibration[len(source_ids) :]:
            from_document.add_source(reading.draft, activity_id, source, reading.receivers)


def _differing_parts(reading: Reading, document: Document, other: Document) -> Draft:
    """The settings of `document`, and each part that `other` has differently, under the reading's ids."""
    draft = Draft()
    from_document.write_settings(draft, document)
    for receiver_index, receiver in enumerate(document.receivers):
        if receiver != other.receivers[receiver_index]:
            from_document.write_receiver(draft, reading.receivers[receiver_index], receiver)
    for activity_index, activity in enumerate(document.activities):
        if activity != other.activities[activity_index]:
            _write_activity(draft, reading, activity_index, activity, other.activities[activity_index])
    return draft


def _write_activity(draft: Draft, reading: Reading, activity_index: int, activity: Activity, other: Activity) -> None:
    from_document.write_activity(draft, reading.activities[activity_index], activity, reading.activities)
    for item_id, item, other_item in zip(reading.items[activity_index], activity.items, other.items, strict=True):
        if item != other_item:
            from_document.write_item(draft, item_id, item, reading.receivers)
    for source_id, source in zip(reading.sources[activity_index], activity.vibration, strict=False):
        from_document.write_source(draft, source_id, source, reading.receivers)
