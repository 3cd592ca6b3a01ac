"""What the plan shows for one activity. The page and the report both draw this."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.acoustics.geometry import Point
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import Contours
from calculator.assessment.document.plan import Zone
from calculator.exchange.drawings.houses import MARKS, MOST_NAMED, Houses, Mark

_WORST_NAMED_IN_PRINT = 5


class Thing(NamedTuple):
    kind: str
    """One of "zone", "item", "source", "barrier" and "neighbour"."""
    position: int
    """Among those of its kind, from 0."""
    name: str
    points: tuple[Point, ...]
    figure: str = ""
    tone: str = ""
    outline: tuple[Point, ...] = ()
    """A neighbour's walls."""
    closed: bool = False
    """Whether its points enclose an area."""
    mark: Mark | None = None
    """A neighbour's band, on a street."""
    labelled: bool = True


def is_street(result: Result) -> bool:
    """Whether there are too many neighbours to name each."""
    return len(result.document.receivers) > MOST_NAMED


def things(result: Result, activity_index: int, receiver_indexes: Iterable[int]) -> Iterator[Thing]:
    """The work, these neighbours and the barriers. A thing that has no place of its own has no points."""
    document = result.document
    activity = document.activities[activity_index]
    unit = result.method.length_unit
    if activity.zone:
        size = zone_size(activity.zone, unit)
        yield Thing("zone", 0, "Work zone", activity.zone.points, size, closed=activity.zone.area)
    else:
        yield Thing("zone", 0, "Work zone", ())

    for item_index, item in enumerate(activity.items):
        tone = "" if item.included else "off"
        yield Thing("item", item_index, item.label, item.outline, tone=tone)

    for source_index, prediction in enumerate(result.outcome(activity_index, 0).vibration):
        position = prediction.source.position
        yield Thing("source", source_index, f"{prediction.name} (vibration)", (position,) if position else ())

    for receiver_index in receiver_indexes:
        yield neighbour(result, activity_index, receiver_index)

    for barrier_index, barrier in enumerate(document.plan.barriers):
        height = formatting.length(barrier.height_m, unit) if barrier.height_m else ""
        yield Thing("barrier", barrier_index, document.plan.barrier_name(barrier_index), barrier.points or (), height)


def printed_things(result: Result, activity_index: int) -> list[Thing]:
    """All that is placed and counted. On a street, houses are marked by band and only the worst are named."""
    if is_street(result):
        found = [*things(result, activity_index, ()), *_street(result, activity_index)]
    else:
        found = list(things(result, activity_index, range(len(result.document.receivers))))
    return [thing for thing in found if thing.points and thing.tone != "off"]


def _street(result: Result, activity_index: int) -> Iterator[Thing]:
    houses = Houses(result)
    worst = houses.worst(_WORST_NAMED_IN_PRINT)
    for receiver_index in worst:
        mark = MARKS[houses.mark_indexes[receiver_index]]
        yield neighbour(result, activity_index, receiver_index)._replace(mark=mark)
    for receiver_index, receiver in enumerate(result.document.receivers):
        if receiver.point and receiver_index not in worst:
            mark = MARKS[houses.mark_indexes[receiver_index]]
            outline = receiver.outline or ()
            yield Thing("neighbour", receiver_index, "", (receiver.point,), outline=outline, mark=mark, labelled=False)


def neighbour(result: Result, activity_index: int, receiver_index: int) -> Thing:
    """A neighbour with the activity's level. Its tone also counts overlapping work and vibration."""
    alone = result.outcome(activity_index, receiver_index)
    tone = result.status_at(activity_index, receiver_index).tone
    receiver = result.document.receivers[receiver_index]
    points = (receiver.point,) if receiver.point else ()
    level = formatting.level(alone.laeq) if alone.whole else ""
    return Thing("neighbour", receiver_index, alone.receiver, points, level, tone, receiver.outline or ())


def zone_size(zone: Zone, unit: str) -> str:
    """Such as "812 m long" or "2,400 m²"."""
    unit_m = METRES_PER_FOOT if unit == "ft" else 1
    if zone.area:
        return f"{zone.size / unit_m**2:,.0f} {unit}²"
    return f"{zone.size / unit_m:,.0f} {unit} long"


def street_note(result: Result) -> str:
    """What a street's marks stand for."""
    if not is_street(result):
        return ""
    note = "Buildings do not screen, so houses behind houses err high."
    if len(result.document.activities) > 1:
        note += " Each house is marked for its worst activity, which may not be this one."
    return note


def caption(result: Result, found: Contours, limit_in_view: bool = True) -> str:
    """What the contours are, where the limit lies, and where the method's range ends."""
    method_range = formatting.setback(result.method.range_m, result.method.length_unit)
    sentences = [
        found.note,
        _limit_sentence(found, limit_in_view),
        f"The method's range, {method_range}, ends at the dashed line.",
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
