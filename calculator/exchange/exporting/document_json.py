"""The document as JSON, in and out."""

import json
from typing import Any

from calculator.assessment import Document, InvalidDocumentError, Problem, parse_document


def read_json(text: str | bytes) -> Document:
    try:
        data = json.loads(text, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON: {error.msg.lower()} at line {error.lineno}, column {error.colno}."
    except UnicodeDecodeError:
        message = "This JSON is not in UTF-8. Save it as UTF-8."
    except RecursionError:
        message = "This JSON is nested far more deeply than a document is."
    except InvalidDocumentError:
        raise
    except ValueError:
        message = "This JSON holds a number with too many digits."
    else:
        return parse_document(data)
    raise InvalidDocumentError([Problem((), message)])


def document_data(document: Document) -> dict[str, Any]:
    """Without the values that are at their defaults, apart from the two that say how to read the rest."""
    return {
        "version": document.version,
        "method": document.method,
        **document.model_dump(mode="json", exclude_defaults=True),
    }


def write_json(document: Document) -> bytes:
    return json.dumps(document_data(document), ensure_ascii=False, indent=2).encode() + b"\n"


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise InvalidDocumentError(
                [Problem((), f"The field {name[:50]!r} is given twice in one object. Keep one.")]
            )
        found[name] = value
    return found
