"""References as people write them: C2.14, c.2/14 and "BS 5228 Table C.2, no. 14" are all C.2.14."""

import re
import unicodedata

_STANDARD = re.compile(
    r"\b(?:bs ?5228(?:[-: ]1\b)?(?:[: ]+(?:19|20)\d\d)?(?: ?\+ ?a1(?:: ?2014)?)?|bs\b|nzs ?6803(?:: ?1999)?)"
)
_FILLER = re.compile(r"(?<![a-z])(?:annex|appendix|table|tbl|reference|ref|item|number|no|row|entry|line)(?![a-z])")
_BRITISH = re.compile(r"(?:[cd] )?([cd]) ?0*(\d{1,2}) 0*(\d{1,3}) ?([a-d]?)")
_NUMBERED = re.compile(r"(nm|nsw|hip|fta|ftav|nzv|cnp) ?0*(\d{1,3})")


def canonical_ref(text: str) -> str | None:
    """The library's own spelling of a reference, or None if the whole text is not one."""
    text = unicodedata.normalize("NFKC", text).lower().replace("–", "-")
    words = re.sub(r"[^a-z0-9]+", " ", _FILLER.sub(" ", _STANDARD.sub(" ", text))).strip()

    british = _BRITISH.fullmatch(words)
    if british:
        annex, table, number, letter = british.groups()
        return f"{annex.upper()}.{table}.{number}{letter}"

    numbered = _NUMBERED.fullmatch(words)
    if not numbered:
        return None
    prefix, number = numbered.groups()
    if prefix == "cnp":
        return f"CNP {int(number):03}"
    return f"{prefix.upper()}.{number}"
