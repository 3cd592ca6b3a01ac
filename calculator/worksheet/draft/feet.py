"""Lengths under a method that works in feet.

A bare number in a draft is always metres, and feet are stored with their unit. So no change of method,
Undo or import can change what a distance means.
"""

from calculator.assessment import formatting
from calculator.exchange.inputs import parsing
from calculator.exchange.inputs.spec import Field

# A number this large is no real distance, so it is shown as it was typed and not converted.
_LARGEST_CONVERTED_M = 1e9


def to_draft(spec: Field, text: str) -> str:
    """The text to store for what was typed. A bare number in an input that is in feet gains its unit."""
    number = _number_and_unit(spec, text)
    if number is None:
        return text
    _, typed_unit = number
    if typed_unit:
        return text
    return f"{text.strip()} {spec.unit}"


def from_draft(spec: Field, text: str) -> str:
    """The text to show for what is stored. An input that is in feet shows a bare number of feet."""
    number = _number_and_unit(spec, text)
    if number is None:
        return text
    value, stored_unit = number
    if stored_unit:
        return text.removesuffix(f" {spec.unit}")
    if abs(value) < _LARGEST_CONVERTED_M:
        return formatting.plain(spec.in_unit(value))
    return f"{text} m"


def _number_and_unit(spec: Field, text: str) -> tuple[float, str] | None:
    """None unless the input is in feet and the text is a number."""
    if spec.unit != "ft":
        return None
    return parsing.split_number(text)
