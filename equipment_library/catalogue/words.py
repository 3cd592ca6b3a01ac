"""The words of a text, in the form in which they are compared."""

import re
import unicodedata

_IGNORED_WORDS = {"a", "an", "the", "and", "with", "of", "for", "on"}


def tokens_of(text: str) -> list[str]:
    """Every word of a text in lower case, singular and without accents."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    tokens = []
    for word in re.findall(r"[a-z]+|\d+", plain):
        tokens.append(re.sub(r"(?<=..[^s])s$", "", re.sub("ies$", "y", word)))
    return tokens


def words_of(text: str) -> list[str]:
    """The same, without the small words that only join others."""
    return [word for word in tokens_of(text) if word not in _IGNORED_WORDS]
