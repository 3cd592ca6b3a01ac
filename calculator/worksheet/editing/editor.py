"""What an action works on, and how a button's value finds its action: a name and arguments, between colons."""

import inspect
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
from equipment_library.catalogue import Catalogue
from equipment_library.stored import stored_catalogue


class RefusedError(Exception):
    """The action cannot be done, and the message says why."""


class ActionResult(NamedTuple):
    notice: str = ""
    offer: str = ""
    """The button beside the notice: "undo", which also records the change, or "redo"."""
    focus: str = ""
    show: str = ""
    """The ids of an activity or a receiver to turn to."""
    from_history: bool = False


@dataclass
class Editor:
    """What an action works on."""

    draft: Draft
    history: History
    catalogue: Catalogue

    def perform(self, command: str) -> ActionResult:
        name, _, rest = command.partition(":")
        action = ACTIONS.get(name)
        wanted = len(inspect.signature(action).parameters) - 1 if action else 0
        arguments = rest.split(":", wanted - 1) if wanted else []
        if action is None or len(arguments) != wanted:
            return ActionResult("That button is from an older page. Try again.")
        return self.attempt(lambda: action(self, *arguments))

    def attempt(self, change: Callable[[], ActionResult]) -> ActionResult:
        """Make a change whole or not at all."""
        draft, before, steps = self.draft, dict(self.draft.values), self.history.mark()
        try:
            done = change()
            if refusal := size_limits.size_refusal(
                len(draft.all_items()) + len(draft.all_sources()), len(draft.ids(RECEIVERS)), len(draft.ids(ACTIVITIES))
            ):
                raise RefusedError(refusal)
            if not (draft[RECEIVERS] and draft[ACTIVITIES]):
                raise RefusedError("A sheet needs at least one activity and one neighbour.")
        except (RefusedError, UnreadableError) as error:
            draft.values = before
            self.history.return_to(steps)
            return ActionResult(str(error))
        if done.offer == "undo" and not done.from_history:
            self.history.record(done.notice, before, draft)
        return done

    def present(self, part: str, kind: str) -> str:
        """The list that holds a part."""
        if not part.startswith(kind) or not (list_key := self.draft.list_holding(part)):
            raise RefusedError("That part of the sheet has been removed, perhaps in another tab.")
        return list_key

    def add(self, activity: str, item: Item) -> str:
        self.present(activity, "a")
        return from_document.add_item(self.draft, activity, item, self.draft.ids(RECEIVERS))


def editor_for(sheet: Sheet) -> Editor:
    draft = Draft(sheet.draft)
    sheet.overrides.impose(draft)
    return Editor(draft, History(sheet.history), stored_catalogue().extended(sheet.overrides.entries))


ACTIONS: dict[str, Callable[..., ActionResult]] = {}


def action(function: Callable[..., ActionResult]) -> Callable[..., ActionResult]:
    ACTIONS[function.__name__] = function
    return function
