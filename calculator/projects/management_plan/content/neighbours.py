"""The affected neighbours, with their map."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from calculator.acoustics.geometry import Point
from calculator.assessment import formatting
from calculator.assessment.document.plan import Plan
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings.frame import Frame
from calculator.exchange.drawings.small_map import work_line, work_shapes
from calculator.exchange.inputs import noise_specs
from calculator.exchange.report import model
from calculator.projects.address_models import SensitiveTime
from calculator.projects.addresses.book import AddressBook, book_of
from calculator.projects.management_plan.content.activities import Works
from calculator.projects.management_plan.content.parts import Content

_MOST_LISTED = 40
_WIDTH = 640
_HEIGHT = 340
_AFFECTED_COLOUR = "#b3261e"
_OTHER_COLOUR = "#9aa7b3"


@dataclass
class _Affected:
    name: str
    worst: Outcome | None = None
    """The noise that is furthest over its limits."""
    causes: list[str] = field(default_factory=list)

    @property
    def margin_db(self) -> float:
        """One that is over for vibration alone has no margin to rank by, and must not drop off the end."""
        return -np.inf if self.worst is None else self.worst.margin_db or 0


def neighbours(content: Content, works: Works) -> None:
    project = content.project
    book = book_of(project)
    affected = _affected(works)
    if not book.receivers:
        content.gap("Add the addresses near the works.", "addresses")
    elif not book.any_placed:
        content.gap("There is no map, because no address has a position.", "addresses")
    else:
        caption = "The project’s addresses, and those over a limit in a typical activity."
        unplaced = sum(1 for receiver in book.receivers.values() if not receiver.point)
        if unplaced:
            caption += f" It leaves out {formatting.counted(unplaced, 'address', 'addresses')} with no position."
        content.blocks.append(model.drawing(_map(book, works, affected), caption))

    uses = noise_specs.uses(project.in_force.rules)
    counts = Counter(receiver.use for receiver in book.receivers.values())
    rows = [(formatting.capitalised(uses[use]), f"{count:,}") for use, count in counts.most_common()]
    content.table("The project’s addresses", {"Judged as": 3, "Addresses": 1}, rows)
    _most_affected(content, works, list(affected.values()))
    times = SensitiveTime.objects.filter(address__project=project, address__retired=False).select_related("address")
    rows = [(time.address.name, str(time)) for time in times]
    content.table("Times when noise matters more", {"Neighbour": 2, "When": 4}, rows)


def _affected(works: Works) -> dict[str, _Affected]:
    """By an address's id, or by the name of a neighbour that is not one."""
    found: dict[str, _Affected] = {}
    for title, result in works.results:
        for index in result.affected:
            name = result.document.receiver_name(index)
            key = result.document.receivers[index].address_id or name
            neighbour = found.setdefault(key, _Affected(name))
            shaken = any(vibration.category[:, index].any() for vibration in result.vibration)
            neighbour.causes.append(f"{title} (vibration)" if shaken else title)
            for group, run in result.runs.items():
                if not run.over[index]:
                    continue
                outcome = result.outcome_of(group, index)
                if neighbour.worst is None or (outcome.margin_db or 0) < neighbour.margin_db:
                    neighbour.worst = outcome
    return found


def _most_affected(content: Content, works: Works, affected: Sequence[_Affected]) -> None:
    if not works.results:
        content.gap("The affected neighbours are found from the typical activities.", "typical_activities")
        return
    if affected:
        count = formatting.counted(len(affected), "neighbour is", "neighbours are")
        content.say(f"{count} predicted to be over a limit in at least one typical activity.")
    if works.gaps or any(result.exceeds is None for _, result in works.results):
        content.say(
            "Some typical activities are not fully judged, so the list of affected neighbours may be incomplete."
        )
    elif not affected:
        content.say("No neighbour is predicted to be over a limit in the typical activities.")
    ranked = sorted(affected, key=lambda neighbour: neighbour.margin_db)
    rows = []
    for neighbour in ranked[:_MOST_LISTED]:
        level = excess = "–"
        if neighbour.worst:
            level = formatting.level(neighbour.worst.laeq)
            excess = f"{formatting.plain(-neighbour.margin_db)} dB"
        rows.append((neighbour.name, excess, level, "; ".join(neighbour.causes)))
    columns = {"Neighbour": 3, "Most over a noise limit": 1.9, "Level then": 1.4, "Over a limit in": 6.5}
    content.table("The most affected neighbours", columns, rows)
    if len(ranked) > _MOST_LISTED:
        content.note(f"These are the first {_MOST_LISTED}. Each typical activity’s sheet lists all of its own.")


def _map(book: AddressBook, works: Works, affected: Collection[str]) -> str:
    over: list[Point] = []
    others: list[Point] = []
    for address_id, receiver in book.receivers.items():
        if receiver.point:
            (over if address_id in affected else others).append(receiver.point)
    lines: list[Sequence[Point]] = []
    for _, result in works.results:
        plan = result.document.plan
        # A plan with axes of its own would put the work in the wrong place.
        if plan.origin == book.origin and not plan.image:
            open_lines, areas = work_shapes(result.document)
            lines += open_lines
            lines += [[*area, area[0]] for area in areas]
    points = [*over, *others]
    for line in lines:
        points += line
    frame = Frame.around(np.array(points), _WIDTH, _HEIGHT, 44, 100)
    size = float(np.clip(9 * frame.pixels_per_metre, 2.5, 9))
    parts = [
        work_line(frame.path_data(lines)),
        _dots(frame, others, _OTHER_COLOUR, size * 0.7),
        _dots(frame, over, _AFFECTED_COLOUR, size),
        frame.scale_bar(_unit(works)),
        frame.north_arrow(Plan()),
    ]
    y = _HEIGHT + 14
    key = (
        f'<circle cx="8" cy="{y}" r="4.5" fill="{_AFFECTED_COLOUR}"/><text x="18" y="{y + 4}">Over a limit</text>'
        f'<circle cx="112" cy="{y}" r="3" fill="{_OTHER_COLOUR}"/><text x="122" y="{y + 4}">Other address</text>'
    )
    if lines:
        key += f'{work_line(f"M222 {y}h18")}<text x="250" y="{y + 4}">Typical activities</text>'
    return frame.svg("Map of the project’s addresses", "".join(parts), key, 24)


def _unit(works: Works) -> str:
    return works.results[0][1].method.length_unit if works.results else "m"


def _dots(frame: Frame, points: Sequence[Point], colour: str, size: float) -> str:
    if not points:
        return ""
    data = "".join(f"M{x:.1f} {y:.1f}h0.1" for x, y in frame.to_pixels(points).tolist())
    return f'<path d="{data}" stroke="{colour}" stroke-width="{size:.1f}" stroke-linecap="round"/>'
