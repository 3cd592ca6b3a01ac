"""What kind of machine a library entry is, or a name means.

The files in `data/labels/` are model-labelled from each entry's equipment, activity and note. No source gives them.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from equipment_library.catalogue.data_files import packaged_rows
from equipment_library.catalogue.entry import Entry
from equipment_library.catalogue.words import words_of

_SIZE = re.compile(r"(?<![\d.])(\d{1,5}(?:\.\d{1,2})?)[ -]?(tonner|tonnes?|tons?|t|kw|kva|kg)\b")
_UNITS = {"kw": "kW", "kva": "kVA", "kg": "kg"}
_COUNT = re.compile(r"\bx ?\d+|\d+ ?x\b|\bno\.? ?\d+|\d+")
# What follows one of these says where the machine is or what it does, not what it is.
_END_OF_NAME = re.compile(
    r"[(,+:;]| [-–] | (?:with|fitted|for|mounted on|on|at|to|from|near|by|along|behind|towing|loading|unloading|"
    r"feeding|carting|hauling|delivering|tipping|cutting|breaking|digging|idling|working|passing|passes|movements)\b"
)
_ATTACHMENT = re.compile(r"(?:\bwith|\+|\band|&)(.*)")
_NOT_VIBRATING = re.compile(r"\bstatic\b|\b(?:not|non|no|without)[ -]?vib|\bvib\w* off\b")
_CARRIERS = ("excavator", "backhoe", "skid_steer", "mobile_crane", "crawler_crane")
_WHEN_MOUNTED = {
    "breaker": "mounted_breaker",
    "mounted_breaker": "mounted_breaker",
    "pulveriser": "pulveriser",
    "compactor": "mounted_compactor",
    "plate_compactor": "mounted_compactor",
    "impact_piling": "impact_piling",
    "vibratory_piling": "vibratory_piling",
    "planer": "planer",
    "sweeper": "sweeper",
}


class Kind(NamedTuple):
    key: str
    name: str
    family: str
    """Shared by the kinds that people call by one word, such as "truck" or "roller"."""
    traits: frozenset[str]


class Size(NamedTuple):
    amount: float
    unit: str


class Label(NamedTuple):
    """What a packaged entry measured."""

    kind: Kind
    size: Size | None
    role: str
    """One of "working", "idling", "part" (of a rig) and "several" (machines together)."""


@cache
def kinds() -> dict[str, Kind]:
    by_key = {}
    for row in packaged_rows("labels/kinds.csv"):
        traits = frozenset(row.get("traits", "").split())
        by_key[row["key"]] = Kind(row["key"], row["name"], row["family"], traits)
    return by_key


@cache
def labels() -> dict[str, Label]:
    """The label of each packaged entry, by its reference."""
    by_ref = {}
    for row in packaged_rows("labels/entry_kinds.csv"):
        size = Size(float(row["size"]), row["unit"]) if "size" in row else None
        by_ref[row["ref"]] = Label(kinds()[row["kind"]], size, row["role"])
    return by_ref


@cache
def _kinds_by_name() -> dict[tuple[str, ...], Kind | None]:
    """A name with no kind, such as "paint roller", only looks like a machine's."""
    by_name = {}
    for row in packaged_rows("labels/kind_names.csv"):
        by_name[_words(row["name"])] = kinds()[row["kind"]] if "kind" in row else None
    return by_name


def kind_of(entry: Entry) -> Kind | None:
    """The kind of a library entry. An estimate, or one that is not packaged, is judged by its name."""
    label = labels().get(entry.ref)
    if label:
        return label.kind
    return kind_named(entry.equipment)


@lru_cache(maxsize=4096)
def kind_named(text: str) -> Kind | None:
    """The kind of machine that a row's name means, or None unless that is plain."""
    text = _COUNT.sub(" ", _SIZE.sub(" ", text.lower())).strip(" ,-")
    kind = _kind_at_end(_END_OF_NAME.split(text)[0])
    attachment = _ATTACHMENT.search(text)
    if attachment:
        carrier = _kind_at_end(_END_OF_NAME.split(text[: attachment.start()])[0])
        tool = _kind_at_end(_END_OF_NAME.split(attachment[1].replace("attachment", ""))[0])
        if carrier and tool and carrier.key in _CARRIERS and tool.key in _WHEN_MOUNTED:
            return kinds()[_WHEN_MOUNTED[tool.key]]
    if kind is None:
        return None
    if kind.key == "vibrating_roller" and _NOT_VIBRATING.search(text):
        return kinds()["static_roller"]
    if kind.key == "impact_piling" and re.search(r"\bvibr|\bsonic", text):
        return kinds()["vibratory_piling"]
    if kind.key == "breaker" and re.search(r"\bhand", text):
        return kinds()["hand_breaker"]
    if kind.key == "breaker" and re.search(r"\b(?:mounted|excavator|digger|backhoe)", text):
        return kinds()["mounted_breaker"]
    if kind.key == "mobile_crane" and re.search(r"\btower\b", text):
        return kinds()["tower_crane"]
    return kind


def size_named(text: str) -> Size | None:
    """The first weight or power in a name: 17 t in "Road planer, 17 tonne"."""
    found = _SIZE.search(text.lower())
    if not found or float(found[1]) == 0:
        return None
    return Size(float(found[1]), _UNITS.get(found[2], "t"))


def _words(text: str) -> tuple[str, ...]:
    return tuple(word for word in words_of(text) if word != "in")


def _kind_at_end(text: str) -> Kind | None:
    """The kind of the longest known name that the text ends in, unless another machine is named before it."""
    words = _words(text)
    start = _start_of_name(words)
    if start is None:
        return None
    kind = _kinds_by_name()[words[start:]]
    if kind is None or "mounted" in words:
        return kind
    for end in range(1, start + 1):
        other_start = _start_of_name(words[:end])
        if other_start is None:
            continue
        other = _kinds_by_name()[words[other_start:end]]
        if other and other.family != kind.family:
            return None
    return kind


def _start_of_name(words: tuple[str, ...]) -> int | None:
    for start in range(len(words)):
        if words[start:] in _kinds_by_name():
            return start
    return None
