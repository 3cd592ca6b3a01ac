"""An imported document, put into a sheet."""

from calculator.assessment import Document, formatting
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import ACTIVITIES, RECEIVERS, Draft, items_of, key_of
from calculator.worksheet.editing.editor import ActionResult, Editor


def replace_with(editor: Editor, document: Document) -> ActionResult:
    from_document.replace_all(editor.draft, document)
    return ActionResult(f"Replaced the sheet with {_counted_rows(document)}.", offer="undo")


def add_list(editor: Editor, document: Document, activity_id: str, receiver_id: str) -> ActionResult:
    """Add a plant list to a sheet that is turned to this activity and this receiver.

    The list's first activity joins the one on screen if that is empty, or if the list names none. The rest are new.
    """
    draft = editor.draft
    receiver_ids = _match_receivers(draft, document, receiver_id)
    new_activities = list(document.activities)
    names_no_activity = len(new_activities) == 1 and not new_activities[0].name
    if names_no_activity or not draft[items_of(activity_id)]:
        first_activity = new_activities.pop(0)
        if first_activity.name:
            draft[key_of(activity_id, "name")] = first_activity.name
        for item in first_activity.items:
            from_document.add_item(draft, activity_id, item, receiver_ids)
    from_document.add_activities(draft, new_activities, receiver_ids)

    sentences = [f"Imported {_counted_rows(document)}."]
    all_receiver_ids = draft.ids(RECEIVERS)
    if len(all_receiver_ids) > 1 and _names_no_neighbour(document):
        name = draft[key_of(receiver_id, "name")].strip() or f"Neighbour {all_receiver_ids.index(receiver_id) + 1}"
        sentences.append(f"Any distances in the list are taken as those to {name}.")
    if new_activities:
        activity_count = len(draft.ids(ACTIVITIES))
        sentences.append(f"They are in {activity_count} activities, added together only where their hours overlap.")
    return ActionResult(" ".join(sentences), offer="undo")


def _names_no_neighbour(document: Document) -> bool:
    return len(document.receivers) == 1 and not document.receivers[0].name


def _match_receivers(draft: Draft, document: Document, shown_id: str) -> list[str]:
    """The sheet's neighbour for each of the list's: its namesake, else the one on screen if that is free, else new."""
    if _names_no_neighbour(document):
        return [shown_id]
    ids_by_name = {}
    for receiver_id in draft.ids(RECEIVERS):
        name = draft[key_of(receiver_id, "name")].strip().casefold()
        ids_by_name[name] = receiver_id
    shown_is_free = not draft[key_of(shown_id, "name")].strip() and not draft.all_items()

    receiver_ids = []
    for receiver in document.receivers:
        name = receiver.name.casefold()
        if name and name in ids_by_name:
            receiver_ids.append(ids_by_name.pop(name))
        elif shown_is_free:
            shown_is_free = False
            draft[key_of(shown_id, "name")] = receiver.name
            receiver_ids.append(shown_id)
        else:
            receiver_ids.append(from_document.add_receiver(draft, receiver))
    return receiver_ids


def _counted_rows(document: Document) -> str:
    row_count = sum(len(activity.items) for activity in document.activities)
    return formatting.counted(row_count, "row")
