"""The document as JSON, in and out."""

import json
from typing import Any

from calculator.assessment import Document, InvalidDocumentError, Problem, parse_document


def read_json(text: str | bytes) -> Document:
    try:
        data = json.loads(text, object_pairs_hook=_object_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise _refusal(f"This is not valid JSON: {error.msg.lower()} at {place}.") from None
    except UnicodeDecodeError:
        raise _refusal("This JSON is not in UTF-8. Save it as UTF-8.") from None
    except RecursionError:
        raise _refusal("This JSON is nested far more deeply than a document is.") from None
    except InvalidDocumentError:
        raise
    except ValueError:
        raise _refusal("This JSON holds a number with too many digits.") from None
    return parse_document(data)


def document_data(document: Document) -> dict[str, Any]:
    """The document without the values that are at their defaults, apart from the two that say how to read it."""
    return {
        "version": document.version,
        "method": document.method,
        **document.model_dump(mode="json", exclude_defaults=True),
    }


def write_json(document: Document) -> bytes:
    return json.dumps(document_data(document), ensure_ascii=False, indent=2).encode() + b"\n"


def _object_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise _refusal(f"The field {name[:50]!r} is given twice in one object. Keep one.")
        fields[name] = value
    return fields


def _refusal(message: str) -> InvalidDocumentError:
    return InvalidDocumentError([Problem((), message)])
