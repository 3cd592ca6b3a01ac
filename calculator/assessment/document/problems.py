"""What is wrong with a document, in words that say how to mend it."""

import difflib
from collections.abc import Iterable
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculator.assessment.document.model import Activity, Band, Document, Hours, Item, Options, Receiver
from calculator.assessment.document.size_limits import size_refusal
from calculator.assessment.document.values import ONE_EACH, ONE_VALUE
from calculator.assessment.document.vibration_source import Source
from calculator.storable import storable

Path = tuple[str | int, ...]
_PARTS = (Document, Activity, Hours, Item, Options, Receiver, Source, Band)
_MOST_TOLD = 20
_LONGEST_STEP = 60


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
    activities = _list_in(data, "activities")
    rows = 0
    for activity in activities:
        rows += len(_list_in(activity, "items")) + len(_list_in(activity, "vibration"))
    refusal = size_refusal(rows, len(_list_in(data, "receivers")), len(activities))
    if refusal:
        raise InvalidDocumentError([Problem((), refusal)])
    try:
        return Document.model_validate(data)
    except ValidationError as error:
        raise InvalidDocumentError(problems_in(error)) from None


def problems_in(error: ValidationError) -> list[Problem]:
    details = error.errors(include_url=False, include_input=False)
    holders_of_faults = set()
    for detail in details:
        for depth in range(len(detail["loc"])):
            holders_of_faults.add(detail["loc"][:depth])
    problems = []
    for detail in details:
        # A list whose only member is at fault is also reported as too short, which would mislead.
        if detail["type"] == "too_short" and detail["loc"] in holders_of_faults:
            continue
        path = tuple(_shown(step) for step in detail["loc"] if step not in (ONE_VALUE, ONE_EACH))
        problems.append(Problem(path, storable(_worded(detail)), missing=detail["type"] == "missing"))
    return problems


def _shown(step: str | int) -> str | int:
    """An unknown field's name is the sender's own text."""
    return storable(step[:_LONGEST_STEP]) if isinstance(step, str) else step


def _list_in(data: Any, key: str) -> list[Any]:
    """The list under a key of unchecked data. Empty if there is anything else."""
    if isinstance(data, dict) and isinstance(data.get(key), list | tuple):
        return list(data[key])
    return []


def _no_such_field(name: str) -> str:
    known_names: list[str] = []
    for part in _PARTS:
        known_names += part.model_fields
    close = difflib.get_close_matches(name[:50], known_names, 1)
    if close:
        return f"There is no such field. Did you mean {close[0]}?"
    return "There is no such field."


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
            return _no_such_field(str(error["loc"][-1]))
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
