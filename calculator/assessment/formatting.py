"""Figures as they are shown. Rounding happens here, for display, and nowhere before."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats, round_half_up, whole

_STREET_TYPES = {
    "av": "avenue",
    "ave": "avenue",
    "blvd": "boulevard",
    "cl": "close",
    "cr": "crescent",
    "cres": "crescent",
    "crt": "court",
    "ct": "court",
    "dr": "drive",
    "esp": "esplanade",
    "gr": "grove",
    "hts": "heights",
    "hwy": "highway",
    "ln": "lane",
    "pde": "parade",
    "pl": "place",
    "rd": "road",
    "sq": "square",
    "st": "street",
    "tce": "terrace",
}
_BEFORE_A_NAME = {"mt": "mount", "pt": "point", "st": "saint"}
_ACCENTS = re.compile(r"[\u0300-\u036f]")
# A slash or a dash between numbers counts: 1/12 is a flat, and 1-12 is a row of houses.
_ADDRESS_WORDS = re.compile(r"(?<=\d)-(?=\d)|/|[^\W_]+")


def fixed(value: float, places: int = 2) -> str:
    """Rounded half up to a fixed number of decimals."""
    return f"{round_half_up(value * 10**places) / 10**places:.{places}f}"


def all_fixed(values: Floats, places: int = 2) -> NDArray[np.object_]:
    """`fixed`, for an array in which many values repeat. NaN gives a blank."""
    rounded, positions = np.unique(whole(values * 10**places) / 10**places, return_inverse=True)
    texts = ["" if math.isnan(value) else f"{value:.{places}f}" for value in rounded.tolist()]
    return np.array(texts, dtype=object)[positions].reshape(values.shape)


def plain(value: float, places: int = 2) -> str:
    """Up to `places` decimals, with no trailing zeros, and never 0 for a value that is not."""
    text = fixed(value, places)
    if value and not float(text):
        return f"{value:.2g}"
    if "." in text:
        return text.rstrip("0").rstrip(".")
    return text


def significant(value: float, figures: int = 3) -> str:
    """Three significant figures, but never finer than a millionth."""
    places = 0
    if value:
        places = figures - 1 - math.floor(math.log10(abs(value)))
    return plain(round(value, 6), max(0, min(6, places)))


def _in_unit(metres: float, unit: str) -> float:
    return metres / METRES_PER_FOOT if unit == "ft" else metres


def length(metres: float, unit: str = "m") -> str:
    return f"{plain(_in_unit(metres, unit), 1)} {unit}"


def level(level_db: float | None) -> str:
    if level_db is None:
        return "no figure"
    return f"{round_half_up(level_db)} dB"


def measured(level_db: float) -> str:
    """To a tenth, as a meter shows it. But 70.46 meets a limit of 70 and "70.5" would not, so that takes hundredths."""
    tenths = fixed(level_db, 1)
    if round_half_up(float(tenths)) == round_half_up(level_db):
        return tenths
    return fixed(min(level_db, float(tenths) - 0.01))


def setback(metres: float | None, unit: str = "m") -> str:
    """Rounded up, because the limit is met from that distance outwards."""
    if metres is None:
        return ""
    if math.isinf(metres):
        return "beyond 10 km"
    return f"{math.ceil(_in_unit(metres, unit)):,} {unit}"


def signed(value_db: float, places: int = 2) -> str:
    sign = "−" if value_db < -0.5 / 10**places else "+"
    return f"{sign} {fixed(abs(value_db), places)}"


def margin(margin_db: float) -> str:
    """A margin, which is positive under the limit."""
    if margin_db == 0:
        return "at the limit"
    if margin_db > 0:
        return f"{plain(margin_db)} under"
    return f"{plain(-margin_db)} over"


def counted(count: int, noun: str, plural: str = "") -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def listed(words: Sequence[str], most: int = 4) -> str:
    """The words joined as "a, b and c". Past `most`, the last place says how many more there are.

    Names with commas of their own, as most addresses and machines have, are parted by semicolons.
    """
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    if len(words) < 2:
        return "".join(words)
    if len(words) > 2 and any(", " in word for word in words):
        return f"{'; '.join(words[:-1])}; and {words[-1]}"
    return f"{', '.join(words[:-1])} and {words[-1]}"


def capitalised(clause: str) -> str:
    """With a capital first letter. Unlike `str.capitalize`, it leaves "dB" and names alone."""
    return clause[:1].upper() + clause[1:]


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


def folded(name: str) -> str:
    """A name as it is compared: case and spacing do not count."""
    return " ".join(name.casefold().split())


def searchable(text: str) -> str:
    """Text as it is searched: case, spacing and macrons do not count."""
    return folded(_ACCENTS.sub("", unicodedata.normalize("NFKD", text)))


@lru_cache(maxsize=8192)
def address_key(name: str) -> str:
    """The same for two ways of writing one address, such as "12 Totara Street" and "12 Tōtara St"."""
    text = re.sub(r"['’`]", "", searchable(name)).replace("–", "-")
    text = re.sub(r"(?<=\d) ?- ?(?=\d)", "-", text)
    # "12 A Totara Street" is 12A.
    text = re.sub(r"(?<=\d) (?=[a-z]\b)", "", text)
    key_words = []
    for part in text.split(","):
        words = _ADDRESS_WORDS.findall(part)
        for index, word in enumerate(words):
            # A street type follows the street's name, so the "St" of "3 St Heliers Road" is not one.
            follows_a_name = index > 0 and words[index - 1].isalpha()
            if word in _STREET_TYPES and follows_a_name and not _follows_street_type(words, index):
                key_words.append(_STREET_TYPES[word])
            else:
                key_words.append(_BEFORE_A_NAME.get(word, word))
    return " ".join(key_words) or folded(name)


def _follows_street_type(words: Sequence[str], index: int) -> bool:
    """Whether this word begins a suburb with no comma before it, as in "Long Drive St Heliers"."""
    before = words[index - 1]
    is_type = before in _STREET_TYPES or before in _STREET_TYPES.values()
    return is_type and words[index] in _BEFORE_A_NAME and index < len(words) - 1
