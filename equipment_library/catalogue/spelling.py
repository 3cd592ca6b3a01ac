"""Slips of the pen. The rules are narrow, because "dagger" is not a misspelt "digger"."""

import re
from functools import cache, lru_cache

from equipment_library.catalogue.site_words import vocabulary

_SHORTEST = 4
# From this length, few real words are one letter away from a machine's name.
_LONG = 8


@lru_cache(maxsize=4096)
def corrected(word: str) -> str | None:
    """The site word that an unknown word is a misspelling of."""
    if len(word) < _SHORTEST or not word.isalpha():
        return None
    same_sound = _by_sound().get(_sound(word))
    if same_sound:
        return same_sound
    for known in vocabulary():
        if known[0] == word[0] and len(known) > _SHORTEST and _one_slip_apart(word, known):
            return known
    return None


@cache
def _by_sound() -> dict[str, str]:
    by_sound: dict[str, str] = {}
    for word in vocabulary():
        if len(word) > _SHORTEST:
            by_sound.setdefault(_sound(word), word)
    return by_sound


def _sound(word: str) -> str:
    """Without doubled letters, and with the spellings of one sound made alike."""
    word = re.sub(r"(.)\1", r"\1", word).replace("ck", "k").replace("z", "s").replace("ph", "f")
    word = re.sub(r"[oa]r$", "er", word)
    if len(word) >= _LONG:
        return word[:2] + re.sub("[aeiouy]+", "a", word[2:])
    return word


def _one_slip_apart(word: str, known: str) -> bool:
    if abs(len(word) - len(known)) > 1:
        return False
    same = 0
    while same < min(len(word), len(known)) and word[same] == known[same]:
        same += 1
    typed = word[same:]
    meant = known[same:]
    if len(typed) > 1 and typed[1] + typed[0] + typed[2:] == meant:
        return True
    if len(known) < _LONG:
        return len(word) >= _LONG - 2 and typed == meant[1:]
    return typed[1:] == meant[1:] or typed == meant[1:] or typed[1:] == meant
