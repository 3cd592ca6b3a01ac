"""Undo and redo. A step holds only what one action changed, so what was typed elsewhere since then stays."""

from collections.abc import Iterator, Mapping
from typing import Any, TypedDict

from calculator.worksheet.draft.model import Draft, is_list, part_of

_MOST_STEPS = 20


class Step(TypedDict):
    label: str
    changes: dict[str, list[str]]
    """For each key, its text before and after."""


class History:
    def __init__(self, stored: dict[str, Any]) -> None:
        self._undo: list[Step] = stored.setdefault("undo", [])
        self._redo: list[Step] = stored.setdefault("redo", [])

    @property
    def undo_label(self) -> str:
        return self._undo[-1]["label"] if self._undo else ""

    def mark(self) -> tuple[list[Step], list[Step]]:
        return list(self._undo), list(self._redo)

    def return_to(self, mark: tuple[list[Step], list[Step]]) -> None:
        self._undo[:], self._redo[:] = mark

    def record(self, label: str, before: Mapping[str, str], draft: Draft) -> None:
        existed = Draft(before).has_made
        keys = (key for key in before.keys() | draft.values.keys() if "#" not in key and existed(part_of(key)))
        changes = {key: [before.get(key, ""), draft[key]] for key in keys if before.get(key, "") != draft[key]}
        self._undo.append({"label": label, "changes": changes})
        del self._undo[:-_MOST_STEPS], self._redo[:]
        draft.forget_removed(self._parts())

    def undo(self, draft: Draft) -> str:
        return _reverse(self._undo, self._redo, draft)

    def redo(self, draft: Draft) -> str:
        return _reverse(self._redo, self._undo, draft)

    def _parts(self) -> Iterator[str]:
        for step in self._undo:
            for key, texts in step["changes"].items():
                yield from " ".join(texts).split() if is_list(key) else ()


def _reverse(source: list[Step], target: list[Step], draft: Draft) -> str:
    """Take back the last step of `source`, and return its label."""
    if not source:
        return ""
    step = source.pop()
    reverse: Step = {"label": step["label"], "changes": {}}
    for key, (before, after) in step["changes"].items():
        now = draft[key]
        if is_list(key):
            draft.set_ids(key, _restored(now.split(), before.split(), after.split()))
        elif now == after:
            draft[key] = before
        reverse["changes"][key] = [now, draft[key]]
    target.append(reverse)
    return step["label"]


def _restored(now: list[str], before: list[str], after: list[str]) -> list[str]:
    added, present = set(after) - set(before), {*after, *now}
    ids = [part for part in now if part not in added]
    for place, part in enumerate(before):
        if part not in present:
            ids.insert(place, part)
    return ids
