"""The one filter for text from outside: what it lets through, every database, page, workbook and report can hold."""

import json
import re
from collections.abc import Callable
from typing import Any

# PostgreSQL cannot hold NUL, UTF-8 cannot hold half a surrogate pair, and XML can hold none of these.
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_REFUSED_BY_POSTGRESQL = re.compile(r"[\x00\ud800-\udfff]")


def storable(text: str) -> str:
    """A space stands for each such character, so that the figures on either side are not joined."""
    if text.isprintable():
        return text
    return _UNSTORABLE.sub(" ", text)


def storable_data(data: Any) -> Any:
    """Plain data, with each of its texts and keys filtered."""
    return _with_each_text(data, storable)


def storable_json(text: str) -> Any:
    """Decoded JSON. Its escapes can spell what the filter has already taken from the text around them."""
    return storable_data(json.loads(text))


def for_postgresql(data: Any) -> Any:
    """What SQLite stored before there was a filter, changed no more than PostgreSQL needs.

    A frozen record's text comes back the same: it is JSON, which spells NUL as an escape.
    """
    return _with_each_text(data, lambda text: _REFUSED_BY_POSTGRESQL.sub("\ufffd", text))


def _with_each_text(data: Any, change: Callable[[str], str]) -> Any:
    if isinstance(data, str):
        return change(data)
    if isinstance(data, list | tuple):
        return [_with_each_text(member, change) for member in data]
    if isinstance(data, dict):
        return {_with_each_text(key, change): _with_each_text(value, change) for key, value in data.items()}
    return data
