"""What a sheet takes from the thing that holds it, such as a Schedule. The setting SHEET_OVERRIDES finds that thing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from calculator.assessment import Result
from calculator.worksheet.draft.model import Draft
from equipment_library.catalogue import Catalogue, Entry

_LIMITS = "doc.limits."
HELD = "doc#held"
"""The ids of the neighbours that the sheet must keep."""
TOO_MANY = "doc#too_many"
"""Why the sheet could not take all the neighbours that it must have."""


class KnownNeighbours:
    """The neighbours that a sheet's holder knows. This class knows none."""

    def imposed(self, draft: Draft) -> dict[str, str]:
        """The text that the draft's neighbours must have, by its key."""
        return {}

    def offered(self, draft: Draft) -> list[str]:
        """The names of some that the sheet does not have, and that will not join by themselves."""
        return []

    def shortfall(self, result: Result) -> str:
        """Which of them the result leaves out, in words, or "" if none."""
        return ""

    def settle(self, draft: Draft, catalogue: Catalogue) -> None:
        """Give the draft the neighbours that its work can affect. It is too slow for every keystroke."""

    def impose(self, draft: Draft) -> None:
        _write(draft, self.imposed(draft))


@dataclass(frozen=True)
class Overrides:
    """With no name, it stands for a sheet that nothing holds."""

    name: str = ""
    url: str = ""
    holder: str = "the Schedule"
    """What `url` leads back to."""
    note: str = ""
    may_edit: bool = False
    entries: Sequence[Entry] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    """Text that the sheet must have, by its key."""
    neighbours: KnownNeighbours = field(default_factory=KnownNeighbours)

    def imposed(self, draft: Draft) -> dict[str, str]:
        """The text that this draft must have, by its key. The page locks these inputs."""
        if not self.name:
            return {}
        imposed = self.neighbours.imposed(draft)
        for key in draft.values:
            if key.startswith(_LIMITS):
                imposed[key] = ""
        imposed.update(self.settings)
        return imposed

    def locks_any(self, draft: Draft, keys: Iterable[str]) -> bool:
        return not self.imposed(draft).keys().isdisjoint(keys)

    def impose(self, draft: Draft) -> None:
        _write(draft, self.imposed(draft))

    def settle(self, draft: Draft, catalogue: Catalogue) -> None:
        if self.may_edit:
            self.impose(draft)
            self.neighbours.settle(draft, catalogue)

    def holds(self, draft: Draft, part: str) -> bool:
        """Whether a part cannot be removed."""
        return bool(self.name) and part in draft.ids(HELD)

    def warning(self, draft: Draft, result: Result) -> str:
        """About neighbours that the sheet should have and has not."""
        if not self.may_edit:
            return ""
        return draft[TOO_MANY] or self.neighbours.shortfall(result)

    def absent(self, draft: Draft) -> list[str]:
        return self.neighbours.offered(draft)


def _write(draft: Draft, texts: Mapping[str, str]) -> None:
    values = draft.values
    for key, text in texts.items():
        if values.get(key, "") != text:
            draft[key] = text
