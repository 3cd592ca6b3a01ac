"""One item at one receiver: its level, and the working that a checker can follow."""

import math
from functools import cached_property
from typing import NamedTuple

from calculator.assessment import formatting
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.document.values import at_receiver
from calculator.assessment.noise.cautions import Caution
from calculator.assessment.noise.item_arrays import Term
from calculator.assessment.results.item_grid import ItemGrid


class Step(NamedTuple):
    key: str
    db: float
    label: str
    source: str


def known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


class ItemResult:
    def __init__(self, grid: ItemGrid, row: int) -> None:
        """`grid` is of one receiver."""
        levels = grid.levels
        [receiver] = grid.receivers
        self._grid = grid
        self._document = grid.document
        self._method = grid.method
        self._levels = levels
        self._row = row
        self._receiver = receiver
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
        """Whether its screening is that of a barrier on the plan."""
        return self._relies_on_barrier and self.screening_db > at_receiver(self.item.screening_db, self._receiver)

    @property
    def site_length_m(self) -> float | None:
        return known(self._levels.plant.site_length_m[self._row, 0])

    @property
    def _relies_on_barrier(self) -> bool:
        drawn = self._levels.paths.by_barrier
        return drawn is not None and bool(drawn[self._row, self._receiver])

    @property
    def measured(self) -> dict[str, float]:
        """The inputs that a worked-out figure stands in for, each with that figure."""
        found = {}
        for path, figures in self._grid.worked_out.items():
            value = known(figures[self._row, 0])
            if value is not None:
                found[path] = value
        return found

    @property
    def angle_deg(self) -> float:
        return float(self._levels.paths.angle_deg[self._row, self._receiver])

    @property
    def counting(self) -> str:
        """How the total counts it, where that is not simply once."""
        if self.machines is None or self.laeq is None or not self.item.included:
            return ""
        if self.machines == 1 and self.item.quantity == 1:
            return ""
        if self.machines == 0:
            return "not among the two loudest"
        return f"each, × {formatting.plain(self.machines)}"

    @property
    def lafmax(self) -> float | None:
        maxima = self._levels.item_max_db
        return None if maxima is None else known(maxima[self._row, self._receiver])

    @property
    def lafmax_at_least(self) -> float | None:
        bounds = self._levels.item_at_least_db
        return None if bounds is None else known(bounds[self._row, self._receiver])

    @property
    def share(self) -> float | None:
        """This item's part of the sound energy of all the items counted, from 0 to 1."""
        return known(self._grid.shares[self._row, 0])

    @cached_property
    def steps(self) -> list[Step]:
        """The starting level, then each correction. They add up to `laeq`."""
        if self.laeq is None:
            return []
        steps = [_starting_step(self.item)]
        words = self._words()
        for term, grid_db in self._grid.corrections:
            correction_db = known(grid_db[self._row, 0])
            if correction_db is not None:
                steps.append(Step(term.key, correction_db, term.label.format_map(words), self._source_of(term)))
        return steps

    @cached_property
    def cautions(self) -> list[Caution]:
        return self._grid.warnings.at(self._row, self._receiver, self.distance_m, self.screening_db)

    @property
    def _screening_kind(self) -> str:
        return at_receiver(self.item.screening_kind, self._receiver)

    def _source_of(self, term: Term) -> str:
        barrier_working = self._levels.paths.barrier_working
        if term.key == "screening" and self.by_barrier and barrier_working:
            return barrier_working(self._row, self._receiver)
        return term.source

    def _words(self) -> dict[str, str]:
        """The values that a term's label can name."""
        item = self.item
        unit = self._method.length_unit
        distance = formatting.length(self.distance_m or 0, unit)
        if self.distance_from:
            distance += f" ({self.distance_from})"
        if self.by_barrier:
            screening = "barrier on the plan"
        else:
            screening = screen_presets.describe(self._screening_kind, self.screening_db)
        at_facade = self._method.at_facade(self._document.receivers[self._receiver])
        return {
            "distance": distance,
            "angle": f"{formatting.plain(self.angle_deg, 1)}°",
            "duration": f"{formatting.plain(item.duration_h or 0)} h",
            "site_length": formatting.length(self.site_length_m or 0, unit),
            "quantity": formatting.plain(item.quantity),
            "time": f"{formatting.plain(item.time_pct)} %",
            "speed": f"{formatting.plain(item.speed_kmh or 0)} km/h",
            "screening": screening,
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
