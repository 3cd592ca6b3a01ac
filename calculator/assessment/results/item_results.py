"""One item at one receiver: its level, and the working that a checker can follow."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculator.assessment import formatting
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Document, Item
from calculator.assessment.document.values import at_receiver
from calculator.assessment.methods import Method
from calculator.assessment.noise.barriers import Stance, stance_of
from calculator.assessment.noise.cautions import Caution, level_cautions, screening_cautions
from calculator.assessment.noise.item_arrays import Term
from calculator.assessment.results.levels import Levels
from equipment_library.catalogue import Catalogue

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
    def __init__(
        self, document: Document, method: Method, catalogue: Catalogue, levels: Levels, row: int, receiver: int
    ) -> None:
        self._document = document
        self._method = method
        self._catalogue = catalogue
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
        item = self.item
        found = {}
        if self.distance_from:
            found["distance_m"] = self.distance_m or 0
        not_typed = item.route or (item.site_length_m is None and self.site_length_m)
        if not_typed and item.movement == "slow" and self._method.reads("site_length_m"):
            found["site_length_m"] = self.site_length_m or 0
        if item.route and item.movement == "fast" and self.distance_from:
            found["angle_of_view_deg"] = self.angle_deg
        if self._levels.options is not self._document.options:
            found["assessment_period_h"] = self._levels.options.assessment_period_h or 0
        if self._relies_on_barrier:
            found["screening_db"] = self.screening_db
            found["maximum_screening_db"] = float(self._levels.paths.of_maxima_db[self._row, self._receiver])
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
        if self.laeq is None or not self.item.included:
            return None
        machines = 1 if self.machines is None else self.machines
        return float(machines * 10 ** ((self.laeq - self._levels.energy_db[self._receiver]) / 10))

    @cached_property
    def steps(self) -> list[Step]:
        """The starting level, then each correction. They add up to `laeq`."""
        if self.laeq is None:
            return []
        steps = [_starting_step(self.item)]
        words = self._words()
        for term in self._levels.terms:
            if term.rows is not None and not term.rows[self._row, 0]:
                continue
            correction_db = self._correction_db(term)
            if correction_db or term.key in _ALWAYS_SHOWN:
                steps.append(Step(term.key, correction_db, term.label.format_map(words), self._source_of(term)))
        return steps

    @cached_property
    def cautions(self) -> list[Caution]:
        found = list(level_cautions(self.item, self._catalogue))
        if self.item.route and self.item.movement == "stationary":
            found.append(Caution("This is drawn as a line but is stationary, so it is taken to be at its loudest."))
        if self.item.position and self.item.movement == "fast":
            found.append(Caution("This is placed as a point, so it is taken as a long straight road. Draw its route."))
        if self._barriers_cannot_count:
            found.append(Caution("The barriers are not counted for this, as it moves. Draw its route."))
        if self.distance_m is not None:
            found += self._method.cautions(self.item, self.distance_m, self._document.options)
        found += screening_cautions(self.screening_db, self._screening_kind)
        return found

    @property
    def _barriers_cannot_count(self) -> bool:
        item = self.item
        if not self._document.plan.barriers or item.above_barriers:
            return False
        if self._levels.plant.in_zone[self._row, 0]:
            return item.movement == "fast"
        return item.position is not None and stance_of(item, self._method.key) is Stance.UNKNOWN

    @property
    def _screening_kind(self) -> str:
        return at_receiver(self.item.screening_kind, self._receiver)

    def _correction_db(self, term: Term) -> float:
        """A term may hold one row for all the items, or one column for all the receivers."""
        grid_db = np.atleast_2d(term.db)
        row = min(self._row, grid_db.shape[0] - 1)
        column = min(self._receiver, grid_db.shape[1] - 1)
        # Adding zero turns −0 into 0.
        return float(grid_db[row, column]) + 0.0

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
