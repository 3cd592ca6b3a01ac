"""Lengths under a method that works in feet.

A bare number in a draft is always metres, and feet are stored with their unit. So no change of method,
Undo or import can change what a distance means.
"""

from calculator.assessment import formatting
from calculator.exchange.inputs import parsing
from calculator.exchange.inputs.spec import Field


def to_draft(spec: Field, text: str) -> str:
    number = parsing.split_number(text) if spec.unit == "ft" else None
    return f"{text.strip()} {spec.unit}" if number and not number[1] else text


def from_draft(spec: Field, text: str) -> str:
    number = parsing.split_number(text) if spec.unit == "ft" else None
    if number is None or number[1]:
        return text.removesuffix(f" {spec.unit}") if number else text
    return formatting.plain(spec.in_unit(number[0])) if abs(number[0]) < 1e9 else f"{text} m"
