"""What crews call their plant: the model-labelled words and model numbers in `data/labels/`."""

import re
from functools import cache
from typing import NamedTuple

from equipment_library.catalogue.data_files import packaged_rows
from equipment_library.catalogue.kinds import Size
from equipment_library.catalogue.words import tokens_of, words_of

_NOT_IN_KEYS = {"a", "an", "the", "of", "with", "on"}


class Meaning(NamedTuple):
    """One row of `site_words.csv`."""

    name: str
    kinds: tuple[str, ...]
    """The likeliest first. None at all if nothing in the library could stand in."""
    fit: str = "plain"
    """"plain"; "general" (yields to a finer word beside it); "wide" (yields too, and is never sure); "stand_in"."""
    only: tuple[str, ...] = ()
    """An entry must hold one of these phrases."""
    prefer: tuple[str, ...] = ()
    """Entries that hold one of these phrases come first."""
    size: Size | None = None


class Model(NamedTuple):
    """A maker's series, whose number may give the weight."""

    pattern: re.Pattern[str]
    word: str
    tonnes_per_number: float | None
    tonnes: float | None


def key_of(tokens: list[str]) -> str:
    """Run together, so that "jack hammer", "jack-hammer" and "jackhammer" are one word."""
    return "".join(token for token in tokens if token not in _NOT_IN_KEYS)


@cache
def terms() -> dict[str, Meaning]:
    """Each site word as it is written, with its meaning."""
    by_term = {}
    for row in packaged_rows("labels/site_words.csv"):
        words = row["words"].split("; ")
        size = Size(float(row["tonnes"]), "t") if "tonnes" in row else None
        kinds = tuple(row.get("kinds", "").split())
        meaning = Meaning(words[0], kinds, row["fit"], _phrases(row.get("only")), _phrases(row.get("prefer")), size)
        for word in words:
            by_term[word] = meaning
    for row in packaged_rows("labels/kind_names.csv"):
        if row["name"] not in by_term:
            by_term[row["name"]] = Meaning(row["name"], tuple(row.get("kind", "").split()))
    return by_term


@cache
def meanings() -> dict[str, Meaning]:
    by_key: dict[str, Meaning] = {}
    for term, meaning in terms().items():
        by_key.setdefault(key_of(tokens_of(term)), meaning)
    return by_key


@cache
def vocabulary() -> dict[str, None]:
    """Every single word of the site words, in the file's order."""
    words: dict[str, None] = {}
    for term in terms():
        words.update(dict.fromkeys(tokens_of(term)))
    return words


def term_beginning(begun: str) -> str | None:
    """The likeliest site word that begins so: a machine's main name before its others, and the fewest words."""
    for term in _likeliest_by_initials().get(begun[:2], []):
        if term.startswith(begun):
            return term
    return None


@cache
def _likeliest_by_initials() -> dict[str, list[str]]:
    by_initials: dict[str, list[str]] = {}
    for term in sorted(terms(), key=lambda term: (term != terms()[term].name, term.count(" "))):
        by_initials.setdefault(term[:2], []).append(term)
    return by_initials


@cache
def models() -> list[Model]:
    found = []
    for row in packaged_rows("labels/models.csv"):
        per_number = float(row["tonnes_per_number"]) if "tonnes_per_number" in row else None
        tonnes = float(row["tonnes"]) if "tonnes" in row else None
        found.append(Model(re.compile(rf"(?<![\w.])(?:{row['pattern']})(?![\w.])"), row["word"], per_number, tonnes))
    return found


def _phrases(cell: str | None) -> tuple[str, ...]:
    if not cell:
        return ()
    return tuple(f" {' '.join(words_of(phrase))} " for phrase in cell.split("; "))
