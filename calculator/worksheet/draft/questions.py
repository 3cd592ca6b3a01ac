"""A result's doubts, each tied to the part of the draft that it is asked beside."""

import re
from collections import Counter
from typing import NamedTuple

from calculator.assessment.results.doubt import Doubt
from calculator.worksheet.draft.model import DOC, reason_key
from calculator.worksheet.draft.to_document import Reading


class Question(NamedTuple):
    doubt: Doubt
    part: str
    """The id of its row, or `DOC` if it is about no row."""
    reason_key: str
    """Holds a reason until it is confirmed. Unlike the doubt's key, it outlasts edits to the row."""


def questions_in(reading: Reading) -> list[Question]:
    """Those that decide come first."""
    questions = []
    counts: Counter[tuple[str, str]] = Counter()
    for doubt in reading.result.doubts:
        part = _part_of(reading, doubt)
        name = re.sub(r"[^a-z0-9]+", "_", doubt.rule.lower())
        if doubt.place[0] == "receivers":
            name += f"_{reading.receivers[int(doubt.place[1])]}"
        counts[part, name] += 1
        if counts[part, name] > 1:
            name += f"_{counts[part, name]}"
        questions.append(Question(doubt, part, reason_key(part, name)))
    return questions


def _part_of(reading: Reading, doubt: Doubt) -> str:
    match doubt.place:
        case ("activities", int(activity_index), "items", int(item_index), *_):
            return reading.items[activity_index][item_index]
        case ("activities", int(activity_index), "vibration", int(source_index), *_):
            return reading.sources[activity_index][source_index]
    return DOC
