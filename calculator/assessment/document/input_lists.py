"""The lists that follow from the inputs' declarations."""

from collections.abc import Callable, Iterable
from functools import cache

from calculator.assessment.document.declaration import PLACE, PLACE_FIELDS, Input
from calculator.assessment.document.model import Document
from calculator.assessment.document.noise_inputs import ITEM_INPUTS, RECEIVER_INPUTS, SETTING_INPUTS
from calculator.assessment.document.values import Part
from calculator.assessment.document.vibration_inputs import SOURCE_INPUTS


def _receiver_fields(wanted: Callable[[Input], bool]) -> tuple[str, ...]:
    names: list[str] = []
    for declared in filter(wanted, RECEIVER_INPUTS):
        if declared is PLACE:
            names += PLACE_FIELDS
        elif declared.attribute not in names:
            names.append(declared.attribute)
    return tuple(names)


SHAPE_THE_LEVEL = _receiver_fields(lambda declared: declared.shapes_level)
SHAPE_THE_VIBRATION = _receiver_fields(lambda declared: declared.shapes_vibration)
RAISE_LIMITS = _receiver_fields(lambda declared: declared.raises_limit)
PER_RECEIVER = tuple(declared.path for declared in ITEM_INPUTS if declared.per_receiver)
ASK_FOR = {declared.path: declared.ask for declared in (*ITEM_INPUTS, *SOURCE_INPUTS) if declared.ask}
_NOT_CORE = {
    declared.path: declared for declared in (*SETTING_INPUTS, *RECEIVER_INPUTS, *ITEM_INPUTS) if declared.methods
}


def method_reads(method_key: str, path: str) -> bool:
    """Whether the input at a path means anything under a method."""
    return path not in _NOT_CORE or _NOT_CORE[path].read_by(method_key)


@cache
def _unread_by(method_key: str) -> dict[str, str]:
    """The fields that a method does not read, each with its name in a message."""
    unread = {}
    for declared in _NOT_CORE.values():
        if not declared.read_by(method_key):
            unread[declared.attribute] = declared.name_in_messages
    return unread


def unused_inputs(document: Document, activity_indexes: Iterable[int], receiver_index: int) -> list[str]:
    """The names of what is given for these activities at one receiver, but means nothing under the method."""
    unread = _unread_by(document.method)
    parts: list[Part] = [document.options, document.receivers[receiver_index]]
    for activity_index in activity_indexes:
        parts += document.activities[activity_index].items
    names = []
    for part in parts:
        for field in sorted(part.model_fields_set.intersection(unread)):
            given = getattr(part, field) != type(part).model_fields[field].default
            if given and unread[field] not in names:
                names.append(unread[field])
    return names
