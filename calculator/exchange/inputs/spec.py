"""One input of the document as text. The page and the spreadsheets label, show and read it alike."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from calculator.exchange.inputs import parsing
from calculator.exchange.inputs.parsing import UnreadableError

Kind = Literal["text", "prose", "number", "choice", "several", "flag", "day", "clock", "json", "points"]
NONE_TICKED = "none"
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "on"), True),
    **dict.fromkeys(("no", "n", "false", "0", "off", NONE_TICKED), False),
}


@dataclass(frozen=True)
class Field:
    path: str
    """Where it lies in its part of the document, with dots between the steps."""
    label: str
    kind: Kind = "number"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    hint: str = ""
    per_receiver: bool = False
    default: Any = None
    """What a blank stands for, where the field may be left blank."""
    scale: float = 1
    """What one of its `unit` is in the document, which is always metric."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def read(self, text: str, decimal_comma: bool = False) -> Any:
        """The value that `text` gives, or None if it is blank. Raises `UnreadableError`."""
        if not (text := text.strip()):
            return None
        match self.kind:
            case "number":
                number = parsing.read_number(text, self.unit, decimal_comma)
                return number if self.scale == 1 else float(f"{number * self.scale:.9g}")
            case "choice":
                return self._choice(text)
            case "several":
                words = [] if text.lower() == NONE_TICKED else text.replace(",", " ").split()
                return [self._choice(word) if self.choices else word for word in words]
            case "flag" if text.lower() in _FLAGS:
                return _FLAGS[text.lower()]
            case "flag":
                raise UnreadableError(f"{parsing.quoted(text)} is neither yes nor no.")
            case "day":
                return parsing.read_day(text)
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
            case "points":
                return "; ".join(", ".join(map(parsing.show_number, pair)) for pair in value)
            case "flag":
                return "yes" if value else "no"
            case "json":
                return json.dumps(_plain(value), ensure_ascii=False) if value else ""
        return str(value)

    def in_unit(self, value: float) -> float:
        return float(value if self.scale == 1 else f"{value / self.scale:.12g}")

    def _choice(self, text: str) -> str:
        if text in self.choices:
            return text
        for key, label in self.choices.items():
            if parsing.tidy(text).casefold() in (key.casefold(), parsing.tidy(label).casefold()):
                return key
        raise UnreadableError(f"{parsing.quoted(text)} is not one of: {'; '.join(self.choices.values())}.")


# One point is a part's `position`, and more are its `route`.
PLACE = Field("place", "Coordinates", "points", unit="m")


def value_at(part: object, path: str) -> Any:
    if path == PLACE.path:
        position = value_at(part, "position")
        return value_at(part, "route") or (position and [position])
    for step in path.split("."):
        part = part.get(step) if isinstance(part, dict) else getattr(part, step, None)
    return part


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted paths as dictionaries within dictionaries, without the values that are None."""
    tree: dict[str, Any] = {}
    for path, value in values.items():
        if value is None:
            continue
        if path == PLACE.path:
            tree |= {"position": value[0]} if len(value) == 1 else {"route": value}
            continue
        branch = tree
        *steps, leaf = path.split(".")
        for step in steps:
            branch = branch.setdefault(step, {})
        branch[leaf] = value
    return tree


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_defaults=True)
    return [_plain(each) for each in value] if isinstance(value, tuple) else to_jsonable_python(value)


def _decoded(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise UnreadableError("This is no longer as WorksNoise wrote it. Restore it, or clear it.") from None
