"""One input of the document as text. The page and the spreadsheets label, show and read it alike."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from calculator.assessment.document import declaration
from calculator.assessment.document.declaration import Input
from calculator.exchange.inputs import parsing
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.storable import storable_json

NONE_TICKED = "none"
_YES = ("yes", "y", "true", "1", "on")
_NO = ("no", "n", "false", "0", "off", NONE_TICKED)


@dataclass(frozen=True)
class Field(Input):
    """A declared input that can be read from text, and shown as text."""

    @classmethod
    def of(cls, declared: Input) -> Self:
        return cls(**vars(declared))

    def read(self, text: str, decimal_comma: bool = False) -> Any:
        """The value that `text` gives, or None if it is blank. Raises `UnreadableError`."""
        text = text.strip()
        if not text:
            return None
        match self.kind:
            case "number":
                return self._number(text, decimal_comma)
            case "choice":
                return self._choice(text)
            case "several":
                return self._several(text)
            case "flag":
                return _flag(text)
            case "day":
                return parsing.read_day(text)
            case "days":
                return [parsing.read_day(part) for part in re.split(r"[;\n]|(?<=\d{4}),", text) if part.strip()]
            case "clock":
                return parsing.read_clock(text)
            case "json":
                return _decoded(text)
            case "points":
                return parsing.read_pairs(text)
        return text

    def show(self, value: Any) -> str:
        """Text that `read` turns back into the value."""
        if value is None:
            return ""
        match self.kind:
            case "number":
                return parsing.show_number(self.in_unit(value))
            case "several":
                return " ".join(map(str, value)) or NONE_TICKED
            case "days":
                return "; ".join(map(parsing.show_day, value))
            case "points":
                return "; ".join(map(_pair_text, value))
            case "flag":
                return "yes" if value else "no"
            case "json":
                return json.dumps(_plain(value), ensure_ascii=False) if value else ""
        return str(value)

    def in_unit(self, value: float) -> float:
        """A value from the document, in the unit that is shown."""
        if self.scale == 1:
            return float(value)
        return float(f"{value / self.scale:.12g}")

    def _number(self, text: str, decimal_comma: bool) -> float:
        number = parsing.read_number(text, self.unit, decimal_comma)
        if self.scale == 1:
            return number
        return float(f"{number * self.scale:.9g}")

    def _several(self, text: str) -> list[str]:
        if text.lower() == NONE_TICKED:
            return []
        words = text.replace(",", " ").split()
        if not self.choices:
            return words
        return [self._choice(word) for word in words]

    def _choice(self, text: str) -> str:
        if text in self.choices:
            return text
        for key, label in (*self.choices.items(), *self.former_choices.items()):
            if parsing.tidy(text).casefold() in (key.casefold(), parsing.tidy(label).casefold()):
                return key
        raise UnreadableError(f"{parsing.quoted(text)} is not one of: {'; '.join(self.choices.values())}.")


Fields = Mapping[str, Field]
PLACE = Field.of(declaration.PLACE)


def fields_of(inputs: Iterable[Input]) -> dict[str, Field]:
    """A part's declared inputs as fields, by path."""
    fields = {}
    for declared in inputs:
        fields[declared.path] = PLACE if declared is declaration.PLACE else Field.of(declared)
    return fields


def value_at(part: object, path: str) -> Any:
    """The value at a dotted path, in a part of the document or in its plain data."""
    if path == PLACE.path:
        position = value_at(part, "position")
        return value_at(part, "route") or (position and [position])
    for step in path.split("."):
        part = part.get(step) if isinstance(part, dict) else getattr(part, step, None)
    # No reserve dates is a blank input, and gets no column.
    return (part or None) if path == "hours.reserve_days" else part


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted paths as dictionaries within dictionaries, without the values that are None."""
    tree: dict[str, Any] = {}
    for path, value in values.items():
        if value is None:
            continue
        if path == PLACE.path and len(value) == 1:
            tree["position"] = value[0]
        elif path == PLACE.path:
            tree["route"] = value
        else:
            branch = tree
            *steps, leaf = path.split(".")
            for step in steps:
                branch = branch.setdefault(step, {})
            branch[leaf] = value
    return tree


def _flag(text: str) -> bool:
    if text.lower() in _YES:
        return True
    if text.lower() in _NO:
        return False
    raise UnreadableError(f"{parsing.quoted(text)} is neither yes nor no.")


def _pair_text(pair: Iterable[float]) -> str:
    return ", ".join(map(parsing.show_number, pair))


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_defaults=True)
    if isinstance(value, tuple):
        return [_plain(member) for member in value]
    return to_jsonable_python(value)


def _decoded(text: str) -> Any:
    try:
        return storable_json(text)
    except (ValueError, RecursionError):
        raise UnreadableError("This is no longer as WorksNoise wrote it. Restore it, or clear it.") from None
