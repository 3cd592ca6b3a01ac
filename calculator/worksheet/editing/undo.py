"""Undo and redo. A step holds only what one action changed, so what was typed elsewhere since then stays."""

from collections.abc import Mapping
from typing import Any, TypedDict

from calculator.worksheet.draft.model import Draft, is_list, part_of

_MOST_STEPS = 20


class Step(TypedDict):
    label: str
    changes: dict[str, list[str]]
    """For each key, its text before and after."""


class History:
    """A sheet's steps. It changes the stored dictionary in place, so saving the sheet saves them."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self._undo: list[Step] = stored.setdefault("undo", [])
        self._redo: list[Step] = stored.setdefault("redo", [])

    @property
    def undo_label(self) -> str:
        return self._undo[-1]["label"] if self._undo else ""

    def snapshot(self) -> tuple[list[Step], list[Step]]:
        return list(self._undo), list(self._redo)

    def restore(self, snapshot: tuple[list[Step], list[Step]]) -> None:
        undo_steps, redo_steps = snapshot
        self._undo[:] = undo_steps
        self._redo[:] = redo_steps

    def record(self, label: str, values_before: Mapping[str, str], draft: Draft) -> None:
        before = Draft(values_before)
        changes = {}
        for key in before.values.keys() | draft.values.keys():
            # Undo never winds back the count of ids. It takes a new part out of its list, and leaves its values.
            if "#" in key or not before.has_made(part_of(key)):
                continue
            if before[key] != draft[key]:
                changes[key] = [before[key], draft[key]]
        self._undo.append({"label": label, "changes": changes})
        del self._undo[:-_MOST_STEPS]
        self._redo.clear()
        draft.forget_removed(self._parts_in_steps())

    def undo(self, draft: Draft) -> str:
        """Returns the step's label, or "" if there was nothing to undo."""
        return _reverse_last(self._undo, self._redo, draft)

    def redo(self, draft: Draft) -> str:
        """Returns the step's label, or "" if there was nothing to redo."""
        return _reverse_last(self._redo, self._undo, draft)

    def _parts_in_steps(self) -> list[str]:
        """The ids of the parts that Undo or Redo could put back in a list."""
        parts = []
        for step in self._undo:
            for key, (before, after) in step["changes"].items():
                if is_list(key):
                    parts += before.split()
                    parts += after.split()
        return parts


def _reverse_last(source: list[Step], target: list[Step], draft: Draft) -> str:
    """Take back the last step of `source`, add its opposite to `target`, and return its label."""
    if not source:
        return ""
    step = source.pop()
    opposite: Step = {"label": step["label"], "changes": {}}
    for key, (before, after) in step["changes"].items():
        now = draft[key]
        if is_list(key):
            draft.set_ids(key, _restored_list(now.split(), before.split(), after.split()))
        elif now == after:
            draft[key] = before
        opposite["changes"][key] = [now, draft[key]]
    target.append(opposite)
    return step["label"]


def _restored_list(now: list[str], before: list[str], after: list[str]) -> list[str]:
    """The list as it is now, without what the step added and with what it removed."""
    if now == after:
        return before
    added = set(after) - set(before)
    removed = set(before) - set(after)
    ids = [part for part in now if part not in added]
    for position, part in enumerate(before):
        if part in removed and part not in now:
            ids.insert(position, part)
    return ids
