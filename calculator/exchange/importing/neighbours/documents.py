"""A finished document with a file's neighbours placed in it."""

from typing import Any

from calculator.assessment import Document, parse_document
from calculator.assessment.document.model import Receiver
from calculator.exchange.exporting.document_json import document_data
from calculator.exchange.importing.neighbours.merging import merge
from calculator.exchange.inputs.noise_specs import NEUTRAL
from calculator.exchange.inputs.parsing import UnreadableError
from equipment_library.catalogue import Catalogue

_UNSCREENED = "Typed screening is not applied to the added neighbours. Draw it as a barrier."


def with_neighbours(document: Document, name: str, content: bytes, catalogue: Catalogue) -> tuple[Document, list[str]]:
    """The document, and notes on the file. One that names no neighbour takes only the file's."""
    kept = document.receivers if any(receiver.name.strip() for receiver in document.receivers) else ()
    found = merge(document.model_copy(update={"receivers": kept or (Receiver(),)}), name, content, catalogue)
    staying = [index for index in range(len(kept)) if index not in found.removed]
    receivers = [found.changed.get(index, kept[index]) for index in staying] + found.added
    if not receivers:
        raise UnreadableError(" ".join(["No neighbour in the file is left to assess.", *found.notes]))

    data = document_data(document)
    data["receivers"] = [receiver.model_dump(mode="json", exclude_defaults=True) for receiver in receivers]
    if found.origin:
        data.setdefault("plan", {})["origin"] = found.origin.model_dump()
    for activity in data["activities"]:
        for row in (*activity.get("items", ()), *activity.get("vibration", ())):
            if found.added and row.get("screening_db") and _UNSCREENED not in found.notes:
                found.notes.append(_UNSCREENED)
            _widen(row, len(kept), staying, len(found.added))
    return parse_document(data), found.notes


def _widen(row: dict[str, Any], kept_count: int, staying: list[int], added_count: int) -> None:
    """A distance or a screen that was typed for one neighbour says nothing of the new ones."""
    for name, neutral in NEUTRAL.items():
        if name in row:
            given = row[name] if isinstance(row[name], list) else [row[name]] * kept_count
            row[name] = [given[index] for index in staying] + [neutral] * added_count
