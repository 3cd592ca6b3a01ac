"""The site plan on the page: a line of inputs for each thing, and the scene that the script draws."""

import json
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.acoustics.geometry import degrees_per_m
from calculator.assessment import Problem, formatting
from calculator.assessment.analysis.contours import Contours, contours
from calculator.assessment.document.size_limits import MAX_LINE_POINTS
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.scene import Thing
from calculator.worksheet.draft.model import DOC
from calculator.worksheet.page.inputs import Inputs

if TYPE_CHECKING:
    from calculator.worksheet.page.page import Page

# At worst about a tenth of a second, so that the contours keep up with a drag, and half a second once it has stopped.
WHILE_MOVING, AT_REST = 500_000, 3_000_000


class Line(NamedTuple):
    id: str
    thing: Thing
    inputs: Inputs
    most_points: int


class PlanView:
    def __init__(self, page: "Page") -> None:
        self.page, self.plan = page, page.document.plan
        self.effort = AT_REST

    @cached_property
    def things(self) -> dict[str, Thing]:
        page, reading, a = self.page, self.page.reading, self.page.a
        ids = {
            "item": reading.items[a],
            "source": reading.sources[a],
            "neighbour": reading.receivers,
            "barrier": reading.barriers,
        }
        return {ids[each.kind][each.position]: each for each in scene.things(page.result, a)}

    @property
    def lines(self) -> Iterator[Line]:
        for part, thing in self.things.items():
            moves = thing.kind == "item" and self.page.rows[thing.position].item.movement != "stationary"
            most_points = MAX_LINE_POINTS if moves or thing.kind == "barrier" else 1
            yield Line(part, thing, Inputs(self.page.form, part, about=thing.name), most_points)

    def regions(self) -> Iterator[tuple[str, SafeString]]:
        """For the answer to an edit. Finer contours follow with the advice."""
        self.effort = WHILE_MOVING
        yield "scene", self.page.region("scene")
        for part in self.things:
            yield f"{part}-placed", self.standing(part)

    def standing(self, part: str) -> SafeString:
        """A thing's figures and messages. A sheet can have a thousand, so this is built without a template."""
        thing, page = self.things[part], self.page
        words = thing.figure * (thing.kind == "neighbour")
        if thing.kind == "item" and (each := page.rows[thing.position].result).laeq is not None:
            distance = formatting.length(each.distance_m or 0, page.method.length_unit)
            barrier = f"; barriers take off {formatting.fixed(each.screening_db, 1)} dB" * each.by_barrier
            words = (
                f"{formatting.level(each.laeq)} at {page.neighbour}, {distance} away "
                f"{'on the plan' if each.distance_from else 'as typed'}{barrier}"
            )
        figure = format_html('<p class="muted {}"><span class="mark">{}</span></p>', thing.tone, words) if words else ""
        return SafeString(figure + _messages(page.problems_of(part)))

    @property
    def messages(self) -> SafeString:
        own = self.page.reading.problems.get(DOC, {})
        return _messages({key: each for key, each in own.items() if key.startswith("doc.plan.")})

    @property
    def unfinished(self) -> bool:
        """Whether something that only the plan's view shows stands in the way of a result."""
        paths = (each.path for each in self.page.result.problems)
        return any(path[:1] == ("plan",) or {"position", "route"} & set(path) for path in paths)

    @property
    def measures_every_row(self) -> bool:
        placed = self.page.document.receivers[self.page.r].position
        return bool(placed) and all(row.item.outline for row in self.page.rows)

    @property
    def no_scale(self) -> str:
        return (
            "This image has no scale yet, so nothing can be placed on it. Mark a length that you know."
            * self.plan.unscaled
        )

    @property
    def has_tiles(self) -> bool:
        return bool(settings.TILE_URL)

    @cached_property
    def contours(self) -> Contours | None:
        return contours(self.page.outcome, self.effort)

    @property
    def caption(self) -> str:
        return scene.caption(self.page.result, self.contours) if self.contours else ""

    @property
    def shortfall(self) -> str:
        return scene.shortfall(self.contours) if self.contours else ""

    @property
    def legend(self) -> list[tuple[float, str]]:
        found = self.contours
        return [(each, scene.colour(each)) for each in found.lines if each != found.limit_db] if found else []

    @property
    def scene(self) -> str:
        found = self.contours
        lines = (
            [
                {
                    "label": f"{formatting.plain(level_db)}{' limit' * (level_db == found.limit_db)}",
                    "colour": scene.colour(level_db),
                    "bold": level_db == found.limit_db,
                    "lines": [line.round(1).tolist() for line in own],
                }
                for level_db, own in found.lines.items()
            ]
            if found
            else []
        )
        data = {
            "ground": self._ground,
            "things": [{"id": part, **each._asdict()} for part, each in self.things.items() if each.points],
            "contours": lines,
            "inRange": found and [line.round(1).tolist() for line in found.in_range],
        }
        return json.dumps(data, separators=(",", ":"))

    @property
    def _ground(self) -> dict[str, Any]:
        plan, unit = self.plan, self.page.method.length_unit
        ground: dict[str, Any] = {"unit": unit, "unitM": METRES_PER_FOOT if unit == "ft" else 1, "north": 0}
        if plan.image:
            url = reverse("plan_picture", args=[self.page.sheet.id, plan.image.key])
            return ground | {
                "image": url,
                "size": plan.image.size_m,
                "unscaled": plan.unscaled,
                "north": plan.north_deg,
            }
        if plan.origin and settings.TILE_URL:
            return ground | {
                "tiles": settings.TILE_URL,
                "credit": settings.TILE_ATTRIBUTION,
                "origin": (plan.origin.longitude, plan.origin.latitude),
                "degreesPerM": degrees_per_m(plan.origin.latitude),
            }
        return ground


def _messages(problems: dict[str, Problem]) -> SafeString:
    rows = ((key, "wanted" if each.missing else "error", each.message) for key, each in problems.items())
    return format_html_join("", '<p id="error-{0}" class="{1}" data-for="{0}">{2}</p>', rows)
