"""What the script draws on the site plan, and the legend under it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.conf import settings
from django.urls import reverse

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats
from calculator.acoustics.geometry import degrees_per_m
from calculator.assessment import Result
from calculator.assessment.analysis.contours import Contours, contours
from calculator.assessment.document.model import Receiver
from calculator.exchange.drawings import bands, scene
from calculator.exchange.drawings.bands import Band
from calculator.exchange.drawings.frame import simplified
from calculator.exchange.drawings.houses import MARKS, Houses, spacing_m
from calculator.exchange.drawings.scene import Thing
from calculator.worksheet.page.selection import Selection

_WORST_NAMED = 1
_UNSEEN_M = 0.05


@dataclass
class PlanScene:
    result: Result
    selection: Selection
    things: Mapping[str, Thing]
    """By their ids in the draft."""
    sheet_id: UUID
    contour_effort: int

    @cached_property
    def contours(self) -> Contours | None:
        outcome = self.result.outcome(self.selection.activity_index, self.selection.receiver_index)
        return contours(outcome, self.contour_effort)

    @property
    def caption(self) -> str:
        return scene.caption(self.result, self.contours) if self.contours else ""

    @property
    def shortfall(self) -> str:
        return scene.shortfall(self.contours) if self.contours else ""

    @property
    def street_note(self) -> str:
        return scene.street_note(self.result)

    @cached_property
    def bands(self) -> list[Band]:
        return bands.bands(self.contours) if self.contours else []

    @property
    def has_limit_line(self) -> bool:
        return self.contours is not None and self.contours.limit_db in self.contours.lines

    @cached_property
    def houses(self) -> Houses | None:
        return Houses(self.result) if scene.is_street(self.result) else None

    @property
    def as_json(self) -> str:
        """What static/worksheet/plan.js reads. Coordinates are in metres."""
        placed_things = []
        for part, thing in self.things.items():
            if thing.points:
                placed_things.append({"id": part, **thing._asdict()})
        data: dict[str, Any] = {"ground": self._ground(), "things": placed_things, "contours": [], "bands": []}
        if self.contours:
            data["inRange"] = _rounded(self.contours.in_range)
            for line in bands.lines(self.contours):
                data["contours"].append({"label": line.label, "bold": line.bold, "lines": _rounded(line.lines_m)})
            for band in self.bands:
                data["bands"].append({"colour": band.colour, "rings": _rounded(band.rings_m)})
        if self.houses:
            data["street"] = self._street(self.houses)
        return json.dumps(data, separators=(",", ":"))

    def _street(self, houses: Houses) -> dict[str, Any]:
        """Only what an edit can change. The houses' places come once, with the page."""
        worst = []
        for receiver_index in houses.worst(_WORST_NAMED):
            if receiver_index != self.selection.receiver_index:
                worst.append(scene.neighbour(self.result, self.selection.activity_index, receiver_index)._asdict())
        return {
            "marks": [mark._asdict() for mark in MARKS],
            "markIndexes": houses.mark_indexes,
            "selected": self.selection.receiver_index,
            "worst": worst,
        }

    def _ground(self) -> dict[str, Any]:
        """The plan's unit of length, and what lies under it: an image, map tiles or nothing."""
        plan = self.result.document.plan
        unit = self.result.method.length_unit
        ground: dict[str, Any] = {"unit": unit, "unitM": METRES_PER_FOOT if unit == "ft" else 1, "north": 0}
        if plan.image:
            ground["image"] = reverse("plan_picture", args=[self.sheet_id, plan.image.key])
            ground["size"] = plan.image.size_m
            ground["unscaled"] = plan.unscaled
            ground["north"] = plan.north_deg
        elif plan.origin and settings.TILE_URL:
            ground["tiles"] = settings.TILE_URL
            ground["credit"] = settings.TILE_ATTRIBUTION
            ground["origin"] = (plan.origin.longitude, plan.origin.latitude)
            ground["degreesPerM"] = degrees_per_m(plan.origin.latitude)
        return ground


def _rounded(lines_m: Sequence[Floats]) -> list[list[list[float]]]:
    """Without the points that make no difference to be seen, which are most of those along a road."""
    return [simplified(line_m, _UNSEEN_M).round(1).tolist() for line_m in lines_m]


def houses_json(receivers: Sequence[Receiver], receiver_ids: Sequence[str]) -> str:
    """Where a street's houses are, for static/worksheet/plan_houses.js: index, id, name, point and outline."""
    rows = []
    points_m = []
    for receiver_index, receiver in enumerate(receivers):
        point = receiver.point
        if point:
            points_m.append(point)
            rows.append((receiver_index, receiver_ids[receiver_index], receiver.name, point, receiver.outline or ()))
    data = {"count": len(receivers), "spacingM": spacing_m(points_m), "rows": rows}
    return json.dumps(data, separators=(",", ":"))
