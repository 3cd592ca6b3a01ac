"""What the script draws on the site plan, and the legend under it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.conf import settings
from django.urls import reverse

from calculator.acoustics.decibels import METRES_PER_FOOT
from calculator.acoustics.geometry import degrees_per_m
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import Contours, contours
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.scene import Thing
from calculator.worksheet.page.selection import Selection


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
    def legend(self) -> list[tuple[float, str]]:
        """The level and the colour of each contour, apart from the limit's."""
        if not self.contours:
            return []
        entries = []
        for level_db in self.contours.lines:
            if level_db != self.contours.limit_db:
                entries.append((level_db, scene.colour(level_db)))
        return entries

    @property
    def as_json(self) -> str:
        """What static/worksheet/plan.js reads. Coordinates are in metres."""
        placed_things = []
        for part, thing in self.things.items():
            if thing.points:
                placed_things.append({"id": part, **thing._asdict()})
        in_range = None
        if self.contours:
            in_range = [line.round(1).tolist() for line in self.contours.in_range]
        data = {
            "ground": self._ground(),
            "things": placed_things,
            "contours": self._contour_data(),
            "inRange": in_range,
        }
        return json.dumps(data, separators=(",", ":"))

    def _contour_data(self) -> list[dict[str, Any]]:
        if not self.contours:
            return []
        data = []
        for level_db, lines in self.contours.lines.items():
            is_limit = level_db == self.contours.limit_db
            label = formatting.plain(level_db)
            if is_limit:
                label += " limit"
            rounded_lines = [line.round(1).tolist() for line in lines]
            data.append({"label": label, "colour": scene.colour(level_db), "bold": is_limit, "lines": rounded_lines})
        return data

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
