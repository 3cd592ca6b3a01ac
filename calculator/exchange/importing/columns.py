"""A column of someone else's table, and the plain form in which its words are compared."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from openpyxl.utils import get_column_letter


class WhyUnused(Enum):
    NOT_RECOGNISED = auto()
    WORKED_OUT = auto()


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
        return bool(re.search(pattern, plain(self.heading)))


def with_role(columns: Sequence[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]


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
