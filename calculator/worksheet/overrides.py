"""What a sheet takes from the thing that holds it, such as a Schedule. The setting SHEET_OVERRIDES finds that thing."""

from collections.abc import Mapping, Sequence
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
        if not self.name:
            return {}
        found = {**{key: "" for key in draft.values if key.startswith(_LIMITS)}, **self.settings}
        for part in draft.ids(RECEIVERS):
            known = self.receivers.get(folded(draft[key_of(part, "name")]), {})
            found |= {key_of(part, path): text for path, text in known.items() if path != "name"}
        return found

    def impose(self, draft: Draft) -> None:
        for key, text in self.imposed(draft).items():
            draft[key] = text

    def absent(self, draft: Draft) -> list[str]:
        """The known neighbours that the sheet does not have."""
        present = {folded(draft[key_of(part, "name")]) for part in draft.ids(RECEIVERS)}
        return [values["name"] for name, values in self.receivers.items() if name not in present]
