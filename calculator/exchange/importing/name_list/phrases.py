"""Splits running text into machines, and takes the count and the distance out of each."""

import re
from typing import NamedTuple

from calculator.exchange.inputs.parsing import read_number, tidy

_NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_COUNTS = {word: count for count, word in enumerate(_NUMBER_WORDS, 1)} | {"pair": 2, "couple": 2}
_COUNT = rf"(?P<count>\d{{1,3}}|{'|'.join(_COUNTS)})"
# A number before one of these words is a size or a kind, as in "6 wheeler" and "13 tonne".
_SIZE_WORD = (
    r"[ -]?(?:t|tons?|tonnes?|tonners?|wheel\w*|axles?|legger|k[gw]|kva|hp|cfm|m[m3³]?|met(?:re|er)s?|cubes?|"
    r"inch|in|ft|foot|stroke|phase|seater|drum|head|pin|way|wd|l|litres?|deg\w*)\b"
)
_DRIVE = re.compile(rf"[468] ?[x×] ?[2468]\b(?!\.\d|{_SIZE_WORD})", re.IGNORECASE)
_COUNT_PATTERNS = (
    rf"^{_COUNT}(?: ?[×*]|x| x(?![a-z])| ?(?:nos?|nr|off?)\b\.?) ?",
    rf"^[x×] ?{_COUNT} ",
    rf"(?: [x×*]|×|\([x×]| qty:?|:) ?{_COUNT}\)?$",
    rf"[ (]{_COUNT} ?(?:[x×]|nos?\.?|nr|off)\)?$",
    rf"\({_COUNT}\)$",
    rf" [x×]{_COUNT}(?= )(?!{_SIZE_WORD})",
    # With no mark, a large number is a model, as in "360 digger", unless the name is plural.
    rf"^(?=\d |[a-z]|\d\d .*s$){_COUNT}(?!{_SIZE_WORD}) ",
)
_DISTANCE = re.compile(r" (?:at |@ ?)(\d+(?:\.\d+)? ?m)(?: away)?$| (\d+(?:\.\d+)? ?m) away$", re.IGNORECASE)
_BULLET = re.compile(r"^(?:[-—*•·▪◦>]+ ?|\(?\d{1,3}(?:\)|\.(?!\d)) ?)")
_ARTICLE = re.compile(r"^(?:(?:and|plus|also|an?|the) )+", re.IGNORECASE)
_SEPARATOR = re.compile(
    r"(?P<whole>\([^()]*\)|\d,\d(?= ?t)|\b(?:truck (?:and|&) (?:trailer|dog)|kerb (?:and|&) channel|"
    r"pick (?:and|&) carry|nuts? (?:and|&) bolts?|cut (?:and|&) break)s?\b)|[,;•&+]|\b(?:and|plus)\b",
    re.IGNORECASE,
)


class Phrase(NamedTuple):
    name: str
    quantity: int | None = None
    distance_m: float | None = None


def split(line: str) -> list[str]:
    """The text of each machine in one line."""
    line = _BULLET.sub("", tidy(line))
    parts = []
    start = 0
    for separator in _SEPARATOR.finditer(line):
        if not separator["whole"]:
            parts.append(line[start : separator.start()])
            start = separator.end()
    parts.append(line[start:])
    return [part.strip(" .!") for part in parts if re.search(r"\w", part)]


def read_phrase(text: str) -> Phrase:
    name = _ARTICLE.sub("", tidy(text))
    distance_m = None
    distance = _DISTANCE.search(name)
    if distance:
        distance_m = read_number(distance[1] or distance[2], "m")
        name = name[: distance.start()]

    for pattern in _COUNT_PATTERNS:
        found = re.search(pattern, name, re.IGNORECASE)
        if not found or _is_part_of_drive(name, found):
            continue
        rest = f"{name[: found.start()]} {name[found.end() :]}".strip(" -:")
        if rest:
            word = found["count"].lower()
            return Phrase(tidy(rest), _COUNTS.get(word) or int(word), distance_m)
    return Phrase(name, None, distance_m)


def _is_part_of_drive(name: str, count: re.Match[str]) -> bool:
    """Whether the seeming count is a figure of "6x4" or "4 x 4"."""
    return any(drive.start() <= count.start("count") < drive.end() for drive in _DRIVE.finditer(name))
