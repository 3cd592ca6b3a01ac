"""The Site plan card: a line of inputs for each thing that can be placed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.conf import settings
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.document.model import Activity
from calculator.assessment.document.size_limits import MAX_LINE_POINTS
from calculator.assessment.results.item_results import ItemResult
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.scene import Thing
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.plan_scene import houses_json
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection, neighbour_name, selected_outcome

# The effort to spend on contours. At worst it takes about a tenth of a second, so that they keep up with a drag,
# and half a second once the drag has stopped.
WHILE_MOVING = 500_000
AT_REST = 3_000_000


class PlanLine(NamedTuple):
    id: str
    thing: Thing
    inputs: Inputs
    coordinates_key: str
    """The input that its Place or Draw button fills."""
    most_points: int
    removable: bool
    movable: bool
    """False for an address whose place the project sets."""


@dataclass
class PlanCard:
    reading: Reading
    selection: Selection
    form: Form

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def has_tiles(self) -> bool:
        return bool(settings.TILE_URL)

    @property
    def is_street(self) -> bool:
        return scene.is_street(self.reading.result)

    @property
    def houses_json(self) -> str:
        return houses_json(self.reading.document.receivers, self.reading.receivers)

    @cached_property
    def things(self) -> dict[str, Thing]:
        """What can be placed, by its id in the draft. A zone has its activity's. A street gives only the selected."""
        activity_index = self.selection.activity_index
        ids_by_kind = {
            "zone": [self.selection.activity_id],
            "item": self.reading.items[activity_index],
            "source": self.reading.sources[activity_index],
            "neighbour": self.reading.receivers,
            "barrier": self.reading.barriers,
        }
        listed = [self.selection.receiver_index] if self.is_street else range(len(self.reading.receivers))
        things = {}
        for thing in scene.things(self.reading.result, activity_index, listed):
            part = ids_by_kind[thing.kind][thing.position]
            things[part] = thing
        return things

    @cached_property
    def _item_results(self) -> list[ItemResult]:
        return list(selected_outcome(self.reading, self.selection).items)

    @cached_property
    def _neighbour_name(self) -> str:
        return neighbour_name(self.reading, self.selection)

    @property
    def lines(self) -> list[PlanLine]:
        lines = []
        for part, thing in self.things.items():
            if thing.kind == "zone":
                continue
            is_barrier = thing.kind == "barrier"
            moves = thing.kind == "item" and self._item_results[thing.position].item.movement != "stationary"
            line = PlanLine(
                id=part,
                thing=thing,
                inputs=Inputs(self.form, part, about=thing.name),
                coordinates_key=key_of(part, "points" if is_barrier else "place"),
                most_points=MAX_LINE_POINTS if is_barrier or moves else 1,
                removable=is_barrier or (thing.kind == "neighbour" and self.selection.many_receivers),
                movable=not self.form.is_locked(key_of(part, "place")),
            )
            lines.append(line)
        return lines

    @property
    def zone_inputs(self) -> Inputs:
        return Inputs(self.form, self.selection.activity_id)

    @property
    def most_zone_points(self) -> int:
        return MAX_LINE_POINTS

    def standing(self, part: str) -> SafeString:
        """A thing's figures and messages. A sheet can have a thousand, so this is built without a template."""
        thing = self.things[part]
        its_problems = problems.of_part(self.reading, part, self.selection.receiver_id)
        if thing.kind == "zone":
            its_problems = {key: problem for key, problem in its_problems.items() if ".zone" in key}
        messages = _messages(its_problems)
        if thing.kind == "zone":
            figures = self._zone_figures(thing)
        elif thing.kind == "neighbour":
            figures = thing.figure
        elif thing.kind == "item":
            figures = self._item_figures(self._item_results[thing.position])
        else:
            figures = ""
        if thing.kind in ("item", "source") and not thing.points and self._activity.zone:
            figures = f"Follows the work zone. {figures}".strip()
        if not figures:
            return messages
        return format_html('<p class="muted {}"><span class="mark">{}</span></p>{}', thing.tone, figures, messages)

    @property
    def _activity(self) -> Activity:
        return self.reading.document.activities[self.selection.activity_index]

    def _zone_figures(self, thing: Thing) -> str:
        if not self._activity.zone:
            return ""
        return f"{thing.figure}. Each neighbour is assessed with the work at its loudest point."

    def _item_figures(self, item_result: ItemResult) -> str:
        if item_result.laeq is None:
            return ""
        distance = formatting.length(item_result.distance_m or 0, self.reading.result.method.length_unit)
        origin = "on the plan" if item_result.distance_from else "as typed"
        words = f"{formatting.level(item_result.laeq)} at {self._neighbour_name}, {distance} away {origin}"
        if item_result.by_barrier:
            words += f"; barriers take off {formatting.fixed(item_result.screening_db, 1)} dB"
        return words

    @property
    def messages(self) -> SafeString:
        """The problems of the plan as a whole."""
        return _messages(problems.on_plan_card(self.reading))

    @property
    def unfinished(self) -> bool:
        """Whether something that only the plan's view shows stands in the way of a result."""
        for problem in self.reading.result.problems:
            if problem.path[:1] == ("plan",) or not {"position", "route", "zone", "outline"}.isdisjoint(problem.path):
                return True
        return False


def _messages(problems_by_key: Problems) -> SafeString:
    lines = []
    for key, problem in problems_by_key.items():
        css_class = "wanted" if problem.missing else "error"
        lines.append((key, css_class, problem.message))
    return format_html_join("", '<p id="error-{0}" class="{1}" data-for="{0}">{2}</p>', lines)
