"""One item at one receiver: its level, and the working that a checker can follow."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.document.values import at_receiver
from calculator.assessment.noise.cautions import Caution, level_cautions, screening_cautions
from calculator.assessment.results.levels import Levels

if TYPE_CHECKING:
    from calculator.assessment.results.result import Result

# Terms that are worth showing even when they come to nothing.
_ALWAYS_SHOWN = {"distance", "road_distance", "passes", "speed", "slow"}


class Step(NamedTuple):
    key: str
    db: float
    label: str
    source: str


def known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


class ItemResult:
    def __init__(self, result: "Result", levels: Levels, row: int, receiver: int) -> None:
        self._result, self._levels, self._row, self._receiver = result, levels, row, receiver
        self.item = levels.plant.items[row]
        self.name = self.item.label
        self.laeq = known(levels.item_db[row, receiver])
        self.distance_m = known(levels.paths.distance_m[row, receiver])
        self.screening_db = float(levels.paths.screening_db[row, receiver])
        self.machines = None if levels.machines is None else float(levels.machines[row, receiver])
        """Where `laeq` is the level of one machine, how many of them the total counts."""

    @property
    def distance_from(self) -> str:
        return self._levels.paths.origin(self._row, self._receiver)

    @property
    def by_barrier(self) -> bool:
        drawn = self._levels.paths.by_barrier
        return drawn is not None and bool(drawn[self._row, self._receiver])

    @property
    def measured(self) -> dict[str, float]:
        """The inputs that a worked-out figure stands in for, each with that figure."""
        item, paths = self.item, self._levels.paths
        found = {"distance_m": self.distance_m or 0} if self.distance_from else {}
        if item.route and item.movement == "slow" and "site_length_m" in self._result.method.own_fields:
            found["site_length_m"] = item.traverse_m or 0
        if item.route and item.movement == "fast" and self.distance_from:
            found["angle_of_view_deg"] = self.angle_deg
        if self.by_barrier:
            found["screening_db"] = self.screening_db
            found["maximum_screening_db"] = float(paths.of_maxima_db[self._row, self._receiver])
        return found

    @property
    def angle_deg(self) -> float:
        return float(self._levels.paths.angle_deg[self._row, self._receiver])

    @property
    def counting(self) -> str:
        """How the total counts it, where that is not simply once."""
        if (
            self.machines is None
            or self.laeq is None
            or not self.item.included
            or self.machines == 1 == self.item.quantity
        ):
            return ""
        return f"each, × {formatting.plain(self.machines)}" if self.machines else "not among the two loudest"

    @property
    def lafmax(self) -> float | None:
        maxima = self._levels.item_max_db
        return None if maxima is None else known(maxima[self._row, self._receiver])

    @property
    def share(self) -> float | None:
        """This item's part of the sound energy of all the items counted, from 0 to 1."""
        if self.laeq is None or not self.item.included:
            return None
        machines = 1 if self.machines is None else self.machines
        return float(machines * 10 ** ((self.laeq - self._levels.energy_db[self._receiver]) / 10))

    @cached_property
    def steps(self) -> list[Step]:
        """The starting level, then each correction. They add up to `laeq`."""
        if self.laeq is None:
            return []
        steps, words = [_starting_step(self.item)], self._words()
        for term in self._levels.terms:
            if term.rows is None or term.rows[self._row, 0]:
                grid = np.atleast_2d(term.db)
                db = float(grid[min(self._row, grid.shape[0] - 1), min(self._receiver, grid.shape[1] - 1)]) + 0.0
                if db or term.key in _ALWAYS_SHOWN:
                    source = self._barrier_working() if term.key == "screening" and self.by_barrier else term.source
                    steps.append(Step(term.key, db, term.label.format_map(words), source))
        return steps

    @cached_property
    def cautions(self) -> list[Caution]:
        result = self._result
        found = list(level_cautions(self.item, result.catalogue))
        if self.item.route and self.item.movement == "stationary":
            found.append(Caution("This is drawn as a line but is stationary, so it is taken to be at its nearest."))
        if self.item.position and self.item.movement == "fast":
            found.append(Caution("This is placed as a point, so it is taken as a long straight road. Draw its route."))
        if self.distance_m is not None:
            found += result.method.cautions(self.item, self.distance_m, result.document.options)
        return [*found, *screening_cautions(self.screening_db, at_receiver(self.item.screening_kind, self._receiver))]

    def _barrier_working(self) -> str:
        explain = self._levels.paths.barrier_working
        return explain(self._row, self._receiver) if explain else ""

    def _words(self) -> dict[str, str]:
        item, method = self.item, self._result.method
        at_facade = method.at_facade(self._result.document.receivers[self._receiver])
        return {
            "distance": formatting.length(self.distance_m or 0, method.length_unit)
            + f" ({self.distance_from})" * bool(self.distance_from),
            "angle": f"{formatting.plain(self.angle_deg, 1)}°",
            "duration": f"{formatting.plain(item.duration_h or 0)} h",
            "site_length": formatting.length(item.traverse_m or 0, method.length_unit),
            "quantity": formatting.plain(item.quantity),
            "time": f"{formatting.plain(item.time_pct)} %",
            "speed": f"{formatting.plain(item.speed_kmh or 0)} km/h",
            "screening": "barrier on the plan"
            if self.by_barrier
            else screen_presets.describe(at_receiver(item.screening_kind, self._receiver), self.screening_db),
            "facade": "façade included" if at_facade else "free field",
        }


def level_origin(item: Item) -> str:
    """Where an item's level at 10 m comes from."""
    if item.lwa is not None:
        return f"typed sound power {formatting.plain(item.lwa)} dB less 28"
    if item.lp_50ft is not None:
        return f"typed as {formatting.plain(item.lp_50ft)} dB at 50 ft"
    if item.lp_measured is not None:
        return f"typed as {formatting.plain(item.lp_measured)} dB at {formatting.length(item.measured_at_m or 0)}"
    if item.lp_10m is not None or item.entry is None:
        return "typed"
    entry = item.entry
    if entry.lp_10m is not None:
        return f"{entry.ref}, drive-by maximum" if entry.drive_by else entry.ref
    if entry.lwa is not None:
        return f"{entry.ref}, sound power {formatting.plain(entry.lwa)} dB less 28"
    return f"{entry.ref}, {formatting.plain(entry.lp_50ft or 0)} dB at 50 ft"


def _starting_step(item: Item) -> Step:
    assert item.level_10m_db is not None
    return Step("level", item.level_10m_db, "level at 10 m", level_origin(item))
