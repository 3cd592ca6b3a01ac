"""What the plan shows for one activity. The page and the report both draw this."""

from collections.abc import Iterator
from typing import NamedTuple

from calculator.acoustics.geometry import Point
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import LOWEST_DB, STEP_DB, Contours
from calculator.assessment.criteria.margins import any_exceeds
from calculator.exchange.drawings.tones import tone_of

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
    return _COLOURS[max(0, min(len(_COLOURS) - 1, round((level_db - LOWEST_DB) / STEP_DB)))]


def things(result: Result, a: int) -> Iterator[Thing]:
    """Everything that could be on the plan. What is not has no points."""
    document, activity = result.document, result.document.activities[a]
    for i, item in enumerate(activity.items):
        yield Thing("item", i, item.label, item.outline, tone="" if item.included else "off")
    for v, each in enumerate(result.outcome(a, 0).vibration):
        yield Thing("source", v, f"{each.name} (vibration)", (each.source.position,) if each.source.position else ())
    for r, receiver in enumerate(document.receivers):
        own, *overlaps = result.involving(a, r)
        judged = {
            *(each.exceeds for each in (own, *overlaps) if each.has_plant),
            *(each.exceeds for each in own.vibration),
        }
        judged |= {True for each in result.joint_excesses if each.receiver == r}
        tone = tone_of(any_exceeds(judged))
        points = (receiver.position,) if receiver.position else ()
        yield Thing("neighbour", r, own.receiver, points, formatting.level(own.laeq) * own.whole, tone)
    for b, barrier in enumerate(document.plan.barriers):
        height = formatting.length(barrier.height_m, result.method.length_unit) if barrier.height_m else ""
        yield Thing("barrier", b, document.plan.barrier_name(b), barrier.points or (), height)


def caption(result: Result, found: Contours, limit_in_view: bool = True) -> str:
    limit = f"{formatting.plain(found.limit_db or 0)} dB while working"
    if found.limit_db is None:
        bold = ""
    elif found.limit_db in found.lines:
        bold = f"The bold line is the limit, {limit}." if limit_in_view else f"The limit, {limit}, is off this drawing."
    elif found.limit_db > max(found.lines, default=0):
        bold = f"The limit, {limit}, is met almost at the plant, so it has no line."
    else:
        bold = f"The limit, {limit}, is met too far away to draw."
    grey = f"Grey is past the method's range of {formatting.setback(result.method.range_m, result.method.length_unit)}."
    return " ".join(filter(None, (found.note, bold, grey)))


def shortfall(found: Contours) -> str:
    names = formatting.listed(found.left_out)
    return f"The contours leave out {names}: not on the plan, or not finished." if names else ""
