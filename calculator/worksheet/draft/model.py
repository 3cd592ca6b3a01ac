"""A sheet as it was typed: flat text, so that nothing is lost for being unfinished or wrong.

Each part has a lasting id, whose first letter is its kind:

    doc  the sheet as a whole     r1  a receiver                a2  an activity
    i3   an item                  v4  a source of vibration     b5  a barrier

A draft has three sorts of key:

    i3.quantity    a value, or i3.distance_m@r1 where each receiver has its own. These name the page's inputs too.
    a2:items       a list of ids. A removed part only leaves its list, so Undo brings it back whole.
    doc#next       the draft's own bookkeeping.

Bands of hours have ids too, but all their keys are the sheet's and start with "doc.limits.", such as
doc.limits.bands.h6.start. A project then replaces them along with the other limits.

The reason for confirming a doubt is a value, such as i3.reason.long_site, until its button moves it into
doc.confirmations.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from calculator.assessment.document import noise_inputs
from calculator.assessment.methods import METHODS, USUAL_METHOD, Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field, Fields
from calculator.exchange.inputs.vibration_specs import SOURCE

VERSION = "1"
DOC = "doc"
RECEIVERS = "doc:receivers"
ACTIVITIES = "doc:activities"
BARRIERS = "doc:barriers"
BANDS = "doc.limits.bands:order"
TYPED_SCREEN = "typed"
_NEXT_ID = "doc#next"
_KEY = re.compile(r"(doc|[a-z]\d{1,9})\.([a-z0-9_.]{1,80})(?:@(r\d{1,9}))?", re.ASCII)
_LIMIT = re.compile(r"limits\.periods\.([a-z0-9_]+)\.(\w+)")
_BAND_KEY = re.compile(r"doc\.limits\.bands\.([a-z]\d{1,9})\.(\w+)", re.ASCII)

# What the Set the scale button reads. These are no part of the document.
SCALING = {
    "scale_ends": Field("scale_ends", "Its two ends", "points"),
    "scale_length_m": Field("scale_length_m", "Its real length", unit="m"),
}
REASON = Field("reason", "How do you know?", "text")
# The inputs of each kind of part, by the first letter of its id.
FIELDS: dict[str, Fields] = {
    "d": {**noise_specs.SETTINGS, **SCALING},
    "b": noise_specs.BARRIER,
    "r": noise_specs.RECEIVER,
    "a": noise_specs.ACTIVITY,
    "v": SOURCE,
    "i": {
        **noise_specs.ITEM,
        "screening_kind": replace(
            noise_specs.ITEM["screening_kind"], choices={**noise_inputs.SCREENS, TYPED_SCREEN: "Another screen"}
        ),
    },
}


def key_of(part: str, path: str, receiver: str = "") -> str:
    if receiver:
        return f"{part}.{path}@{receiver}"
    return f"{part}.{path}"


def part_of(key: str) -> str:
    return re.split(r"[.:#]", key, maxsplit=1)[0]


def receiver_of(key: str) -> str:
    """The id of the receiver that a value is for, or "" if it is the same for all."""
    return key.partition("@")[2]


def items_of(activity_id: str) -> str:
    """The key of the list of an activity's items."""
    return f"{activity_id}:items"


def vibration_of(activity_id: str) -> str:
    """The key of the list of an activity's sources of vibration."""
    return f"{activity_id}:vibration"


def band_key(band_id: str, name: str) -> str:
    return f"doc.limits.bands.{band_id}.{name}"


def reason_key(part: str, question_name: str) -> str:
    return key_of(part, f"{REASON.path}.{question_name}")


def band_of(key: str) -> str:
    """The id of the band that a value belongs to, or "" if it is no band's."""
    band_match = _BAND_KEY.fullmatch(key)
    return band_match[1] if band_match else ""


def is_list(key: str) -> bool:
    return ":" in key


@lru_cache(maxsize=8192)
def field_for(key: str) -> Field | None:
    """The field that a key holds, or None if no input has that name."""
    key_match = _KEY.fullmatch(key)
    if not key_match:
        return None
    part, path, receiver_id = key_match.groups()
    if path.startswith(f"{REASON.path}.") and not receiver_id:
        return REASON
    band_match = _BAND_KEY.fullmatch(key)
    if band_match and band_match[2] in noise_specs.BAND:
        return replace(noise_specs.BAND[band_match[2]], path=path)
    limit_match = _LIMIT.fullmatch(path)
    if part == DOC and limit_match:
        period, name = limit_match.groups()
        if name in noise_specs.PERIOD_LIMIT:
            return noise_specs.limit_field(period, name)
    field = FIELDS.get(part[0], {}).get(path)
    if field is None or field.per_receiver != bool(receiver_id):
        return None
    return field


class Draft:
    """Text by key. A key that is not stored reads as "", and setting "" removes it."""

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
        """Whether this id has been given out, even if its part has since been removed."""
        return part == DOC or int(part[1:]) < int(self[_NEXT_ID])

    def list_holding(self, part: str) -> str | None:
        """The key of the list that a part is in, or None if it has been removed."""
        list_keys = [RECEIVERS, ACTIVITIES, BARRIERS]
        for activity_id in self.ids(ACTIVITIES):
            list_keys += [items_of(activity_id), vibration_of(activity_id)]
        for list_key in list_keys:
            if part in self.ids(list_key):
                return list_key
        return None

    def all_items(self) -> list[str]:
        item_ids = []
        for activity_id in self.ids(ACTIVITIES):
            item_ids += self.ids(items_of(activity_id))
        return item_ids

    def all_sources(self) -> list[str]:
        source_ids = []
        for activity_id in self.ids(ACTIVITIES):
            source_ids += self.ids(vibration_of(activity_id))
        return source_ids

    def forget_removed(self, still_wanted: Iterable[str]) -> None:
        """Drop the values of the parts that nothing can bring back."""
        owners = {DOC, *still_wanted, *self.ids(RECEIVERS), *self.ids(ACTIVITIES)}
        kept_parts = set(owners)
        for key in self.values:
            if is_list(key) and part_of(key) in owners:
                kept_parts.update(self.ids(key))
        kept_values = {}
        for key, text in self.values.items():
            other_owner = receiver_of(key) or band_of(key)
            if other_owner and other_owner not in kept_parts:
                continue
            if part_of(key) in kept_parts:
                kept_values[key] = text
        self.values = kept_values
