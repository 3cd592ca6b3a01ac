"""An imported document, put into a sheet."""

from calculator.assessment import Document, formatting
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import ACTIVITIES, RECEIVERS, Draft, items_of, key_of
from calculator.worksheet.editing.editor import ActionResult, Editor


def replace_with(editor: Editor, document: Document) -> ActionResult:
    from_document.replace_all(editor.draft, document)
    return ActionResult(f"Replaced the sheet with {_rows(document)}.", "undo")


def add_list(editor: Editor, document: Document, activity: str, receiver: str) -> ActionResult:
    """A list's first activity joins the one on screen if that is empty, or if the list names none. The rest are new."""
    draft = editor.draft
    receivers = _receivers(draft, document, receiver)
    first, *rest = document.activities
    if not draft[items_of(activity)] or not (first.name or rest):
        draft[key_of(activity, "name")] = first.name or draft[key_of(activity, "name")]
        for item in first.items:
            from_document.add_item(draft, activity, item, receivers)
    else:
        rest.insert(0, first)
    from_document.add_activities(draft, rest, receivers)
    apart = (
        f" They are in {len(draft.ids(ACTIVITIES))} activities, added together only where their hours overlap."
        if rest
        else ""
    )
    whose = ""
    if len(draft.ids(RECEIVERS)) > 1 and _names_no_neighbour(document):
        name = draft[key_of(receiver, "name")].strip() or f"Neighbour {draft.ids(RECEIVERS).index(receiver) + 1}"
        whose = f" Any distances in the list are taken as those to {name}."
    return ActionResult(f"Imported {_rows(document)}.{whose}{apart}", "undo")


def _names_no_neighbour(document: Document) -> bool:
    return len(document.receivers) == 1 and not document.receivers[0].name


def _receivers(draft: Draft, document: Document, shown: str) -> list[str]:
    """The sheet's neighbour for each of the list's: its namesake, else the one on screen if that is free, else new."""
    by_name = {draft[key_of(part, "name")].strip().casefold(): part for part in draft.ids(RECEIVERS)}
    if _names_no_neighbour(document):
        return [shown]
    spare = [shown] if not draft[key_of(shown, "name")].strip() and not draft.all_items() else []
    parts = []
    for each in document.receivers:
        part = by_name.pop(each.name.casefold(), None) if each.name else None
        if part is None and spare:
            part = spare.pop()
            draft[key_of(part, "name")] = each.name
        parts.append(part or from_document.add_receiver(draft, each))
    return parts


def _rows(document: Document) -> str:
    return formatting.counted(sum(len(activity.items) for activity in document.activities), "row")
