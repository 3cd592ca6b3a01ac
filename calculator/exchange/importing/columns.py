"""A column of someone else's table, and the plain form in which its words are compared."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from openpyxl.utils import get_column_letter

_FOOTNOTE_MARK = re.compile(
    r"(?<!/m)[¹²³⁰⁴-⁹ᵃᵇᶜᵈᵉ]+|[\[(](note ?)?\d(, ?\d)*[\])]|\[[b-e]\]|\((see )?notes?( \w)?\)|(?<=[)%])\d(,\d)*$",
    re.IGNORECASE,
)
# A digit that has lost its superscript, as in "Usage factor1". The digit of "Stage1" or "House2" is no footnote.
_FOOTNOTE_DIGIT = re.compile(
    r"\b(factor|usage|time|ontime|level|power|swl|spl|lwa|lmax|laeq|leq|dba|db|quantity|qty|number|items|feet|ft|"
    r"metres|meters|equipment|plant|description|reference|ref|attenuation|percent|cycle|speed)\d\b"
)


class WhyUnused(Enum):
    NOT_RECOGNISED = auto()
    WORKED_OUT = auto()
    REPEATED = auto()


@dataclass
class Column:
    index: int
    heading: str
    role: str
    """What it holds."""
    why_unused: WhyUnused | None = None

    @property
    def letter(self) -> str:
        return get_column_letter(self.index + 1)

    @property
    def key(self) -> str:
        """Its key among the choices."""
        return f"column.{self.letter}"

    @property
    def label(self) -> str:
        """Its letter, with its heading if it has one."""
        if self.heading:
            return f"{self.letter} ({self.heading[:60]})"
        return self.letter

    def __str__(self) -> str:
        return f"column {self.label}"

    def says(self, pattern: str) -> bool:
        """Whether the pattern is found in the plain form of its heading."""
        return bool(re.search(pattern, heading_words(self.heading)))


def with_role(columns: Sequence[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]


@lru_cache(maxsize=4096)
def _heading_words(heading: str) -> str:
    words = _FOOTNOTE_DIGIT.sub(r"\1", plain(_FOOTNOTE_MARK.sub(" ", heading)))
    # Headings in code style run their words together: "spl10m", "swlmax".
    words = re.sub(r"(?<=[a-z]{2})(?=\d+(m|ft)\b)", " ", words)
    return re.sub(r"\b(swl|lwa|lw|spl|dba|level|use|usage|time)(?=(min|max|low|high|pct|factor)\b)", r"\1 ", words)


def heading_words(heading: str) -> str:
    """The plain form of a heading, without its footnote marks."""
    return _heading_words(heading[:300])


def plain(text: str) -> str:
    """The text in lower case, with no accents or punctuation, and with "OnTime" as two words."""
    # Cut before the cache, which would otherwise keep every long cell.
    return _plain(text[:300])


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub(r"(?<=[A-Za-z][a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z]$)", " ", text)
    text = unicodedata.normalize("NFKD", text.lower()).replace("@", " at ")
    characters = []
    for character in text:
        is_accent_or_invisible = unicodedata.category(character) in ("Mn", "Cf")
        if not is_accent_or_invisible:
            characters.append(character)
    text = "".join(characters)
    # A point is kept only between digits.
    return " ".join(re.sub(r"[^a-z0-9%#.]|(?<!\d)\.|\.(?!\d)", " ", text).split())
