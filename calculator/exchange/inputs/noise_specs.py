"""The declared inputs as fields, part by part, and as each method offers them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from calculator.assessment.document import noise_inputs
from calculator.assessment.document.model import LEVEL_FIELDS, Item
from calculator.assessment.document.noise_inputs import LEVEL_KINDS, USES
from calculator.assessment.methods import METHODS, Method
from calculator.exchange.inputs.parsing import UNITS, UnreadableError
from calculator.exchange.inputs.spec import Field, Fields, fields_of, nested, value_at

_IN_OWN_UNITS = ("distance_m", "measured_at_m", "height_m")
# What a neighbour's own value is when it is left blank.
NEUTRAL = {"distance_m": None, "screening_db": 0.0, "screening_kind": ""}

SETTINGS = fields_of(noise_inputs.SETTING_INPUTS)
SETTINGS["method"] = replace(SETTINGS["method"], choices={key: method.name for key, method in METHODS.items()})
RECEIVER = fields_of(noise_inputs.RECEIVER_INPUTS)
ACTIVITY = fields_of(noise_inputs.ACTIVITY_INPUTS)
ITEM = fields_of(noise_inputs.ITEM_INPUTS)
BARRIER = fields_of(noise_inputs.BARRIER_INPUTS)
BAND = fields_of(noise_inputs.BAND_INPUTS)
PERIOD_LIMIT = fields_of(noise_inputs.PERIOD_LIMIT_INPUTS)


@cache
def limit_field(period_key: str, name: str) -> Field:
    """One of a period's project limits, as a setting of the whole document."""
    own = PERIOD_LIMIT[name]
    return Field(f"limits.periods.{period_key}.{name}", own.label, unit=own.unit)


def uses(method: Method) -> dict[str, str]:
    return {**USES, "residential": method.homes}


def for_method(spec: Field, method: Method) -> Field:
    """A field as one method offers it."""
    if spec.path == "options.holiday_region":
        return replace(spec, choices=method.regions)
    if spec.path == "use":
        return replace(spec, choices=uses(method))
    if spec.path == "time_pct":
        return replace(spec, label=method.time_label)
    if spec.path in _IN_OWN_UNITS and method.length_unit != spec.unit:
        return replace(spec, unit=method.length_unit, scale=1 / UNITS[method.length_unit]["m"])
    return spec


class Offered(NamedTuple):
    settings: Fields
    receiver: Fields
    activity: Fields
    item: Fields


@cache
def offered(method: Method) -> Offered:
    """The fields that a method reads, in its own words and units."""
    parts = []
    for specs in (SETTINGS, RECEIVER, ACTIVITY, ITEM):
        parts.append({path: for_method(spec, method) for path, spec in specs.items() if spec.read_by(method.key)})
    return Offered(*parts)


def values_of(part: object, fields: Iterable[str]) -> dict[str, Any]:
    return {path: value_at(part, path) for path in fields}


def item_values(item: Item) -> dict[str, Any]:
    """An item by its fields, where the four ways to type a level are one number and its kind."""
    values = values_of(item, ITEM)
    for kind in LEVEL_FIELDS:
        if getattr(item, kind) is not None:
            values["level"] = getattr(item, kind)
            values["level_kind"] = kind
            break
    return values


def item_data(values: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `item_values`, ready for validation."""
    data = nested(values)
    level, kind = data.pop("level", None), data.pop("level_kind", None)
    if level is not None:
        if kind is None:
            raise UnreadableError(f"Say what the typed level is: {'; '.join(LEVEL_KINDS.values())}.")
        data[kind] = level
    return data
