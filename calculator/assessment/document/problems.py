"""What is wrong with a document, in words that say how to mend it."""

import difflib
from collections.abc import Iterable
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculator.assessment.document.model import Activity, Document, Hours, Item, Options, Receiver
from calculator.assessment.document.size_limits import size_refusal
from calculator.assessment.document.values import ONE_EACH, ONE_VALUE
from calculator.assessment.document.vibration_source import Source

Path = tuple[str | int, ...]
_KNOWN_FIELDS = [
    name for model in (Document, Activity, Hours, Item, Options, Receiver, Source) for name in model.model_fields
]
_MOST_TOLD = 20


class Problem(NamedTuple):
    path: Path
    message: str
    missing: bool = False
    """Nothing is wrong yet: the value has only not been given."""

    @property
    def field(self) -> str:
        return ".".join(map(str, self.path))

    @property
    def concerns_row(self) -> bool:
        return self.path[:1] == ("activities",) and self.path[2:3] in (("items",), ("vibration",))

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.path else self.message


class InvalidDocumentError(ValueError):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        lines = [str(problem) for problem in self.problems[:_MOST_TOLD]]
        if len(self.problems) > _MOST_TOLD:
            lines.append(f"... and {len(self.problems) - _MOST_TOLD} more.")
        super().__init__("\n".join(lines))


def parse_document(data: Any) -> Document:
    """A document from decoded JSON. Raises `InvalidDocumentError`."""
    if not isinstance(data, dict):
        raise InvalidDocumentError([Problem((), 'A document is a JSON object, such as {"activities": [...]}.')])
    # Counted first, so that an oversized document is refused before any of it is read.
    activities = _listed(data, "activities")
    rows = sum(len(_listed(activity, "items")) + len(_listed(activity, "vibration")) for activity in activities)
    if refusal := size_refusal(rows, len(_listed(data, "receivers")), len(activities)):
        raise InvalidDocumentError([Problem((), refusal)])
    try:
        return Document.model_validate(data)
    except ValidationError as error:
        raise InvalidDocumentError(problems_in(error)) from None


def problems_in(error: ValidationError) -> list[Problem]:
    details = error.errors(include_url=False, include_input=False)
    # A list whose only member is at fault is also reported as too short, which would mislead.
    holders = {each["loc"][:n] for each in details for n in range(len(each["loc"]))}
    details = [each for each in details if each["type"] != "too_short" or each["loc"] not in holders]
    return [
        Problem(
            tuple(step for step in each["loc"] if step not in (ONE_VALUE, ONE_EACH)),
            _worded(each),
            each["type"] == "missing",
        )
        for each in details
    ]


def _listed(data: Any, key: str) -> list[Any]:
    return list(data[key]) if isinstance(data, dict) and isinstance(data.get(key), list | tuple) else []


def _worded(error: ErrorDetails) -> str:
    match error["type"]:
        case "worded":
            return error["msg"]
        case "value_error":
            return str(error["ctx"]["error"])
        case "missing":
            return "This is needed."
        case "extra_forbidden" if error["loc"][-1] == "route":
            return "Give one point. Only equipment can follow a line."
        case "extra_forbidden":
            close = difflib.get_close_matches(str(error["loc"][-1])[:50], _KNOWN_FIELDS, 1)
            return "There is no such field." + (f" Did you mean {close[0]}?" if close else "")
        case "literal_error" if error["loc"] == ("version",):
            return "This release reads documents of version 1. A later version needs a later WorksNoise."
        case "literal_error":
            return f"Choose {error['ctx']['expected']}."
        case "too_short":
            return f"Give at least {error['ctx']['min_length']}."
        case "too_long":
            return f"Give at most {error['ctx']['max_length']}."
        case "tuple_type":
            return "Give a list."
        case "model_type" | "dict_type":
            return "Give an object with named fields."
    return f"{error['msg']}."
