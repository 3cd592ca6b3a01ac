"""What a sheet takes from the thing that holds it, such as a Schedule. The setting SHEET_OVERRIDES finds that thing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from calculator.assessment.formatting import folded
from calculator.worksheet.draft.model import RECEIVERS, Draft, key_of
from equipment_library.catalogue import Entry

_LIMITS = "doc.limits."


@dataclass(frozen=True)
class Overrides:
    """With no name, it stands for a sheet that nothing holds."""

    name: str = ""
    url: str = ""
    note: str = ""
    may_edit: bool = False
    entries: Sequence[Entry] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    """Text that the sheet must have, by its key."""
    receivers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each known neighbour, by its folded name, the text that its fields must have."""

    def imposed(self, draft: Draft) -> dict[str, str]:
        """The text that this draft must have, by its key. The page locks these inputs."""
        if not self.name:
            return {}
        imposed = {}
        for key in draft.values:
            if key.startswith(_LIMITS):
                imposed[key] = ""
        imposed.update(self.settings)
        for receiver_id in draft.ids(RECEIVERS):
            name = folded(draft[key_of(receiver_id, "name")])
            for path, text in self.receivers.get(name, {}).items():
                if path != "name":
                    imposed[key_of(receiver_id, path)] = text
        return imposed

    def locks_any(self, draft: Draft, keys: Iterable[str]) -> bool:
        return not self.imposed(draft).keys().isdisjoint(keys)

    def impose(self, draft: Draft) -> None:
        for key, text in self.imposed(draft).items():
            draft[key] = text

    def absent(self, draft: Draft) -> list[str]:
        """The names of the known neighbours that the sheet does not have."""
        present = {folded(draft[key_of(receiver_id, "name")]) for receiver_id in draft.ids(RECEIVERS)}
        absent = []
        for folded_name, fields in self.receivers.items():
            if folded_name not in present:
                absent.append(fields["name"])
        return absent
