"""A sheet as it was typed: flat text, so that nothing is lost for being unfinished or wrong.

Each part has a lasting id: "doc", "r1" for a receiver, "a2" for an activity, "i3" for an item, "v4" for a
source of vibration, "b5" for a barrier. A value's key is
"i3.quantity", or "i3.distance_m@r1" where each receiver has its own; these are also the names of the page's inputs.
"a2:items" lists an activity's items. A removed part only leaves its list, so Undo brings it back whole.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from calculator.assessment.methods import METHODS, USUAL_METHOD, Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.inputs.vibration_specs import SOURCE

VERSION = "1"
DOC = "doc"
RECEIVERS, ACTIVITIES, BARRIERS = "doc:receivers", "doc:activities", "doc:barriers"
TYPED_SCREEN = "typed"
_NEXT_ID = "doc#next"
_KEY = re.compile(r"(doc|[a-z]\d{1,9})\.([a-z0-9_.]{1,80})(?:@(r\d{1,9}))?", re.ASCII)
_LIMIT = re.compile(r"limits\.periods\.([a-z0-9_]+)\.(\w+)")

# What the Set the scale button reads. These are no part of the document.
SCALING = noise_specs.by_path(
    Field("scale_ends", "Its two ends", "points"), Field("scale_length_m", "Its real length", unit="m")
)
FIELDS: dict[str, noise_specs.Fields] = {
    "d": {**noise_specs.SETTINGS, **SCALING},
    "b": noise_specs.BARRIER,
    "r": noise_specs.RECEIVER,
    "a": noise_specs.ACTIVITY,
    "v": SOURCE,
    "i": {
        **noise_specs.ITEM,
        "screening_kind": replace(
            noise_specs.ITEM["screening_kind"], choices={**noise_specs.SCREENS, TYPED_SCREEN: "Another screen"}
        ),
    },
}


def key_of(part: str, path: str, receiver: str = "") -> str:
    return f"{part}.{path}@{receiver}" if receiver else f"{part}.{path}"


def part_of(key: str) -> str:
    return re.split(r"[.:#]", key, maxsplit=1)[0]


def items_of(activity: str) -> str:
    return f"{activity}:items"


def vibration_of(activity: str) -> str:
    return f"{activity}:vibration"


def is_list(key: str) -> bool:
    return ":" in key


@lru_cache(maxsize=8192)
def field_for(key: str) -> Field | None:
    """The field that a key holds, or None if no input has that name."""
    found = _KEY.fullmatch(key)
    if not found:
        return None
    part, path, receiver = found.groups()
    if part == DOC and (limit := _LIMIT.fullmatch(path)) and limit[2] in noise_specs.PERIOD_LIMIT:
        return noise_specs.limit_field(limit[1], limit[2])
    field = FIELDS.get(part[0], {}).get(path)
    return field if field and field.per_receiver == bool(receiver) else None


class Draft:
    def __init__(self, values: Mapping[str, str] | None = None) -> None:
        self.values = dict(values or {"doc#version": VERSION})

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "")

    def __setitem__(self, key: str, text: str) -> None:
        if text:
            self.values[key] = text
        else:
            self.values.pop(key, None)

    @property
    def method(self) -> Method:
        return METHODS.get(self["doc.method"], USUAL_METHOD)

    def ids(self, list_key: str) -> list[str]:
        return self[list_key].split()

    def set_ids(self, list_key: str, ids: Iterable[str]) -> None:
        self[list_key] = " ".join(ids)

    def new_id(self, kind: str) -> str:
        number = int(self[_NEXT_ID] or 1)
        self[_NEXT_ID] = str(number + 1)
        return f"{kind}{number}"

    def has_made(self, part: str) -> bool:
        return part == DOC or int(part[1:]) < int(self[_NEXT_ID])

    def list_holding(self, part: str) -> str | None:
        """The list that a part is in, or None if it has been removed."""
        lists = (
            RECEIVERS,
            ACTIVITIES,
            BARRIERS,
            *(rows(each) for each in self.ids(ACTIVITIES) for rows in (items_of, vibration_of)),
        )
        return next((key for key in lists if part in self.ids(key)), None)

    def all_items(self) -> list[str]:
        return [item for activity in self.ids(ACTIVITIES) for item in self.ids(items_of(activity))]

    def all_sources(self) -> list[str]:
        return [source for activity in self.ids(ACTIVITIES) for source in self.ids(vibration_of(activity))]

    def forget_removed(self, still_wanted: Iterable[str]) -> None:
        """Drop the values of the parts that nothing can bring back."""
        kept = {DOC, *still_wanted, *self.ids(RECEIVERS), *self.ids(ACTIVITIES)}
        kept |= {
            part for key, ids in self.values.items() if is_list(key) and part_of(key) in kept for part in ids.split()
        }
        self.values = {
            key: text
            for key, text in self.values.items()
            if part_of(key) in kept and (key.partition("@")[2] or DOC) in kept
        }
