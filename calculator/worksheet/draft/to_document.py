"""A draft read as a document and assessed, with each problem tied to the input that it concerns."""

from collections.abc import Sequence
from functools import cached_property

from calculator.assessment import InvalidDocumentError, Problem
from calculator.assessment.document.model import LEVEL_FIELDS
from calculator.assessment.document.problems import Path
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.vibration.kinds import label
from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.document_data import document_data
from calculator.worksheet.draft.model import (
    ACTIVITIES,
    BANDS,
    BARRIERS,
    DOC,
    RECEIVERS,
    Draft,
    band_key,
    items_of,
    key_of,
    vibration_of,
)
from calculator.worksheet.draft.pruning import pruned_document
from calculator.worksheet.draft.receivers import receivers_in
from equipment_library.catalogue import Catalogue

# The document's fields that are typed in an input of another name.
_INPUT_FOR = {**dict.fromkeys(LEVEL_FIELDS, "level"), "position": "place", "route": "place"}


class Reading:
    """A draft's document and result, finished or not.

    `receivers`, `activities`, `barriers` and `bands` hold the parts' ids in the document's order. `items` and
    `sources` hold such a list for each activity.
    """

    def __init__(self, draft: Draft, catalogue: Catalogue) -> None:
        self.draft = draft
        self.receivers = draft.ids(RECEIVERS)
        self.activities = draft.ids(ACTIVITIES)
        self.barriers = draft.ids(BARRIERS)
        self.bands = draft.ids(BANDS)
        self.items = [draft.ids(items_of(activity_id)) for activity_id in self.activities]
        self.sources = [draft.ids(vibration_of(activity_id)) for activity_id in self.activities]

        data, unread = document_data(draft)
        document, invalid = pruned_document(data)
        receivers, of_receivers = receivers_in(draft)
        document = document.model_copy(update={"receivers": receivers})
        problems = [*of_receivers, *unread, *invalid]
        try:
            self.result = assess_unfinished(document, catalogue, problems)
        except InvalidDocumentError as error:
            # Too many overlaps. The page must still open, so that they can be undone.
            self.result = assess_unfinished(document, catalogue, [*problems, *error.problems])
        self.document = self.result.document

    @cached_property
    def problems(self) -> dict[str, dict[str, Problem]]:
        """For each part, the first problem of each of its inputs, by the input's key."""
        by_part: dict[str, dict[str, Problem]] = {}
        for problem in self.result.problems:
            part, keys = self._inputs_at(problem.path)
            for key in keys:
                by_key = by_part.setdefault(part, {})
                by_key.setdefault(key, problem)
        return by_part

    def unfinished(self) -> str:
        """The first thing that stands in the way of a full result, or "" if nothing does."""
        blocking = self.result.blocking
        if not blocking:
            return ""
        return f"{self.place(blocking[0])}: {blocking[0].message}"

    def place(self, problem: Problem) -> str:
        """Where a problem is, in words."""
        document = self.document
        many_activities = len(self.activities) > 1
        match problem.path:
            case ("activities", int(activity_index), "items", int(item_index), *_):
                item = document.activities[activity_index].items[item_index]
                if many_activities:
                    return f"{item.label} in {document.activity_name(activity_index)}"
                return item.label
            case ("activities", int(activity_index), "vibration", int(source_index), *_):
                source = document.activities[activity_index].vibration[source_index]
                return f"Vibration from {label(source)}"
            case ("activities", int(activity_index), *_):
                return document.activity_name(activity_index) if many_activities else "When"
            case ("receivers", int(receiver_index), *_):
                return document.receiver_name(receiver_index)
            case ("plan", "barriers", int(barrier_index), *_):
                return f"{document.plan.barrier_name(barrier_index)} on the site plan"
            case ("plan", *_):
                return "Site plan"
            case ("limits", *_):
                return "Project limits"
        return "This sheet"

    def _inputs_at(self, path: Path) -> tuple[str, list[str]]:
        """The part that a path in the document lies in, and the keys of the inputs that hold its value."""
        match path:
            case ("activities", int(activity_index), "items", int(item_index), str(name), *steps):
                part = self.items[activity_index][item_index]
                return part, self._row_keys(part, name, steps)
            case ("activities", int(activity_index), "vibration", int(source_index), str(name), *steps):
                part = self.sources[activity_index][source_index]
                return part, self._row_keys(part, name, steps)
            case ("limits", "bands", int(band_index), str(name), *_):
                part = self.bands[band_index]
                return part, [band_key(part, name)]
            case ("activities", int(activity_index), *steps):
                part = self.activities[activity_index]
            case ("receivers", int(receiver_index), *steps):
                part = self.receivers[receiver_index]
            case ("plan", "barriers", int(barrier_index), *steps):
                part = self.barriers[barrier_index]
            case _:
                part = DOC
                steps = list(path)
        names = []
        for step in steps:
            if isinstance(step, str):
                names.append(_INPUT_FOR.get(step, step))
        return part, [key_of(part, ".".join(names))]

    def _row_keys(self, row_id: str, name: str, further_steps: Sequence[str | int]) -> list[str]:
        """The keys for a field of an item or a source. A field with a value for each receiver can have several."""
        if name not in noise_specs.NEUTRAL:
            return [key_of(row_id, _INPUT_FOR.get(name, name))]
        if further_steps:
            receiver_index = int(further_steps[0])
            return [key_of(row_id, name, self.receivers[receiver_index])]
        return [key_of(row_id, name, receiver_id) for receiver_id in self.receivers]
