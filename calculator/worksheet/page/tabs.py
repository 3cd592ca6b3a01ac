"""The buttons that turn the page to another activity or another neighbour."""

from dataclasses import dataclass
from typing import NamedTuple

from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page.selection import Selection


class Tab(NamedTuple):
    id: str
    name: str
    is_current: bool


@dataclass
class Tabs:
    reading: Reading
    selection: Selection

    @property
    def activities(self) -> list[Tab]:
        tabs = []
        for activity_index, activity_id in enumerate(self.reading.activities):
            name = self.reading.document.activity_name(activity_index)
            tabs.append(Tab(activity_id, name, activity_id == self.selection.activity_id))
        return tabs

    @property
    def receivers(self) -> list[Tab]:
        tabs = []
        for receiver_index, receiver_id in enumerate(self.reading.receivers):
            name = self.reading.document.receiver_name(receiver_index)
            tabs.append(Tab(receiver_id, name, receiver_id == self.selection.receiver_id))
        return tabs
