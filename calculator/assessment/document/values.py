"""The kinds of value in a document, each with its range and a message that says how to mend it."""

import re
from datetime import date, datetime
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, GetPydanticSchema, Tag
from pydantic_core import core_schema

from calculator.assessment.document.size_limits import MAX_DISTANCE_M, MAX_LINE_POINTS

T = TypeVar("T")

# "Over zero" stops a little short of zero, so that no logarithm or ratio can overflow.
OVER_ZERO = 1e-6
USUAL_HEIGHT_M = 1.5
ONE_VALUE = "one value"
ONE_EACH = "one for each receiver"
_CLOCK = re.compile(r"([01]?\d|2[0-3]|24(?=:00)):([0-5]\d)(?::00)?", re.ASCII)


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


def _with_message(schema: core_schema.CoreSchema, message: str) -> GetPydanticSchema:
    wrapped = core_schema.custom_error_schema(schema, "worded", custom_error_message=message)
    return GetPydanticSchema(lambda _type, _handler: wrapped)


def between(low: float, high: float, what: str, unit: str = "") -> GetPydanticSchema:
    """A finite number in a range. `what` completes the sentence "Enter ..."."""
    span = f"over 0 and up to {high:,.10g}" if low == OVER_ZERO else f"from {low:,.10g} to {high:,.10g}"
    schema = core_schema.float_schema(ge=low, le=high, allow_inf_nan=False, strict=True)
    return _with_message(schema, f"Enter {what} {span} {unit}".strip() + ".")


def _text(most: int) -> GetPydanticSchema:
    # Control characters cannot be stored in PostgreSQL or written to a workbook.
    schema = core_schema.str_schema(max_length=most, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]*$")
    return _with_message(schema, f"Enter text of at most {most:,} characters, with no control characters.")


def _day(value: Any) -> date:
    try:
        day = date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        day = None
    if not isinstance(day, date) or isinstance(day, datetime) or not 2000 <= day.year <= 2099:
        raise ValueError("Enter a real date between 2000 and 2099, such as 2027-03-01.")
    return day


def _clock(value: Any) -> str:
    found = _CLOCK.fullmatch(value) if isinstance(value, str) else None
    if not found:
        raise ValueError("Enter a time on the 24-hour clock, such as 07:30 or 21:00.")
    return f"{int(found[1]) % 24:02}:{found[2]}"


Name: TypeAlias = Annotated[str, _text(200)]
Prose: TypeAlias = Annotated[str, _text(2000)]
Day: TypeAlias = Annotated[date, BeforeValidator(_day)]
Clock: TypeAlias = Annotated[str, BeforeValidator(_clock)]
Distance: TypeAlias = Annotated[float, between(OVER_ZERO, MAX_DISTANCE_M, "a distance", "m")]
Length: TypeAlias = Annotated[float, between(OVER_ZERO, MAX_DISTANCE_M, "a length", "m")]
Level: TypeAlias = Annotated[float, between(20, 150, "a level", "dB")]
SoundPower: TypeAlias = Annotated[float, between(48, 178, "a sound power", "dB")]
Quantity: TypeAlias = Annotated[float, between(OVER_ZERO, 10_000, "a quantity")]
TimeShare: TypeAlias = Annotated[float, between(OVER_ZERO, 100, "a share of the time", "%")]
Speed: TypeAlias = Annotated[float, between(OVER_ZERO, 130, "a speed", "km/h")]
Height: TypeAlias = Annotated[float, between(0, 300, "a height", "m")]
Period: TypeAlias = Annotated[float, between(OVER_ZERO, 24, "a time", "hours")]
Screening: TypeAlias = Annotated[float, between(0, 50, "a reduction", "dB")]

Coordinate: TypeAlias = Annotated[float, between(-1e7, 1e7, "a coordinate", "m")]
Point: TypeAlias = tuple[Coordinate, Coordinate]
"""Metres across and up the site plan."""
Line: TypeAlias = Annotated[tuple[Point, ...], Field(min_length=2, max_length=MAX_LINE_POINTS)]
Ring: TypeAlias = Annotated[tuple[Point, ...], Field(min_length=3, max_length=MAX_LINE_POINTS + 1)]
"""The corners of a shape. The first may be repeated at the end."""

PerReceiver: TypeAlias = Annotated[
    Annotated[T, Tag(ONE_VALUE)] | Annotated[tuple[T, ...], Tag(ONE_EACH)],
    Discriminator(lambda value: ONE_EACH if isinstance(value, list | tuple) else ONE_VALUE),
]


def at_receiver(value: T | tuple[T, ...], receiver: int) -> T:
    return value[receiver] if isinstance(value, tuple) else value


def for_each_receiver(value: T | tuple[T, ...], receivers: int) -> tuple[T, ...]:
    return value if isinstance(value, tuple) else (value,) * receivers
