"""What an action works on, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Item
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import ACTIVITIES, RECEIVERS, Draft
from calculator.worksheet.editing.undo import History
from calculator.worksheet.models import Sheet
from calculator.worksheet.overrides import Overrides
from equipment_library.catalogue import Catalogue
from equipment_library.stored import stored_catalogue


class RefusedError(Exception):
    """The action cannot be done, and the message says why."""


class ActionResult(NamedTuple):
    notice: str = ""
    offer: str = ""
    """The button beside the notice: "undo", which also records the change, or "redo"."""
    focus: str = ""
    """The id of the element that takes the keyboard's focus."""
    show: str = ""
    """The id of an activity or a receiver to turn to."""
    from_history: bool = False
    """True for a change that the history already holds, so that it is not recorded twice."""


@dataclass
class Editor:
    """A draft, with its undo history, the equipment that can be added to it, and what a project sets in it."""

    draft: Draft
    history: History
    catalogue: Catalogue
    overrides: Overrides

    def attempt(self, change: Callable[[], ActionResult]) -> ActionResult:
        """Make a change whole or not at all."""
        values_before = dict(self.draft.values)
        history_before = self.history.snapshot()
        try:
            result = change()
            self._check_size()
        except (RefusedError, UnreadableError) as error:
            self.draft.values = values_before
            self.history.restore(history_before)
            return ActionResult(str(error))
        if result.offer == "undo" and not result.from_history:
            self.history.record(result.notice, values_before, self.draft)
        return result

    def _check_size(self) -> None:
        row_count = len(self.draft.all_items()) + len(self.draft.all_sources())
        receiver_count = len(self.draft.ids(RECEIVERS))
        activity_count = len(self.draft.ids(ACTIVITIES))
        refusal = size_limits.size_refusal(row_count, receiver_count, activity_count)
        if refusal:
            raise RefusedError(refusal)
        if receiver_count == 0 or activity_count == 0:
            raise RefusedError("A sheet needs at least one activity and one neighbour.")

    def require(self, part: str, kind: str = "") -> str:
        """Refuse the action unless the sheet has this part, of this kind. Returns the key of the list that holds it."""
        list_key = self.draft.list_holding(part)
        if list_key is None or not part.startswith(kind):
            raise RefusedError("That part of the sheet has been removed, perhaps in another tab.")
        return list_key

    def add_item(self, activity_id: str, item: Item) -> str:
        self.require(activity_id, "a")
        return from_document.add_item(self.draft, activity_id, item, self.draft.ids(RECEIVERS))


def editor_for(sheet: Sheet) -> Editor:
    draft = Draft(sheet.draft)
    sheet.overrides.impose(draft)
    catalogue = stored_catalogue().extended(sheet.overrides.entries)
    return Editor(draft, History(sheet.history), catalogue, sheet.overrides)
