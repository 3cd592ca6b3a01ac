"""What the plan shows for one activity. The page and the report both draw this."""

from collections.abc import Iterator
from typing import NamedTuple

from calculator.acoustics.geometry import Point
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import LOWEST_DB, STEP_DB, Contours

# From quiet to loud. Each is darker than the last, so the order holds with any kind of colour vision, or none.
_COLOURS = ("#e6c700", "#a5c423", "#5bb450", "#22a078", "#1f8a8a", "#2a718e", "#38578c", "#45377f", "#440154")


class Thing(NamedTuple):
    kind: str
    """One of "item", "source", "barrier" and "neighbour"."""
    position: int
    """Among those of its kind, from 0."""
    name: str
    points: tuple[Point, ...]
    figure: str = ""
    tone: str = ""


def colour(level_db: float) -> str:
    """The colour of the contour at this level."""
    step = round((level_db - LOWEST_DB) / STEP_DB)
    return _COLOURS[max(0, min(len(_COLOURS) - 1, step))]


def things(result: Result, activity_index: int) -> Iterator[Thing]:
    """Everything that could be on the plan. A thing that has not been placed has no points."""
    document = result.document
    for item_index, item in enumerate(document.activities[activity_index].items):
        tone = "" if item.included else "off"
        yield Thing("item", item_index, item.label, item.outline, tone=tone)

    for source_index, prediction in enumerate(result.outcome(activity_index, 0).vibration):
        position = prediction.source.position
        yield Thing("source", source_index, f"{prediction.name} (vibration)", (position,) if position else ())

    for receiver_index in range(len(document.receivers)):
        yield _neighbour(result, activity_index, receiver_index)

    for barrier_index, barrier in enumerate(document.plan.barriers):
        height = formatting.length(barrier.height_m, result.method.length_unit) if barrier.height_m else ""
        yield Thing("barrier", barrier_index, document.plan.barrier_name(barrier_index), barrier.points or (), height)


def _neighbour(result: Result, activity_index: int, receiver_index: int) -> Thing:
    """A neighbour with the activity's level. Its tone also counts overlapping work and vibration."""
    alone = result.outcome(activity_index, receiver_index)
    tone = result.status_at(activity_index, receiver_index).tone
    position = result.document.receivers[receiver_index].position
    points = (position,) if position else ()
    level = formatting.level(alone.laeq) if alone.whole else ""
    return Thing("neighbour", receiver_index, alone.receiver, points, level, tone)


def caption(result: Result, found: Contours, limit_in_view: bool = True) -> str:
    """What the contours are, where the limit lies, and what the grey means."""
    method_range = formatting.setback(result.method.range_m, result.method.length_unit)
    sentences = [
        found.note,
        _limit_sentence(found, limit_in_view),
        f"Grey is past the method's range of {method_range}.",
    ]
    return " ".join(filter(None, sentences))


def _limit_sentence(found: Contours, limit_in_view: bool) -> str:
    if found.limit_db is None:
        return ""
    limit = f"{formatting.plain(found.limit_db)} dB while working"
    if found.limit_db in found.lines:
        if limit_in_view:
            return f"The bold line is the limit, {limit}."
        return f"The limit, {limit}, is off this drawing."
    if found.limit_db > max(found.lines, default=0):
        return f"The limit, {limit}, is met almost at the plant, so it has no line."
    return f"The limit, {limit}, is met too far away to draw."


def shortfall(found: Contours) -> str:
    """A sentence that names the equipment that the contours leave out, if there is any."""
    names = formatting.listed(found.left_out)
    if not names:
        return ""
    return f"The contours leave out {names}: not on the plan, or not finished."
