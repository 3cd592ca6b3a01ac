"""An activity's items at a run of receivers, as arrays. A file reads whole grids, and an `ItemResult` one cell."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools, Floats, Numbers
from calculator.assessment.noise.item_arrays import Term
from calculator.assessment.results.calculation import Calculation

# Terms that are worth showing even when they come to nothing.
_ALWAYS_SHOWN = {"distance", "road_distance", "passes", "speed", "slow"}


class Correction(NamedTuple):
    term: Term
    db: Floats
    """NaN where it is no part of the working."""


class ItemGrid:
    """Each grid has a row for each item and a column for each of `receivers`. NaN marks what has no figure."""

    def __init__(self, calculation: Calculation, activity_index: int, receivers: range) -> None:
        self.document = calculation.document
        self.method = calculation.method
        self.levels = calculation.levels[activity_index]
        self.warnings = calculation.item_warnings[activity_index]
        self.activity_index = activity_index
        self.receivers = receivers
        self._columns = slice(receivers.start, receivers.stop)
        self.laeq: Floats = self.levels.item_db[:, self._columns]

    def part_of(self, whole_grid: Floats | None) -> Floats:
        """These receivers' columns of a grid that has every receiver."""
        if whole_grid is None:
            return np.full(self.laeq.shape, np.nan)
        return whole_grid[:, self._columns]

    def _marked(self, whole_grid: Bools | None) -> Bools:
        if whole_grid is None:
            return np.zeros(self.laeq.shape, dtype=bool)
        return whole_grid[:, self._columns]

    @cached_property
    def counted(self) -> Bools:
        return self.levels.plant.included & ~np.isnan(self.laeq)

    @cached_property
    def shares(self) -> Floats:
        """Each item's part of the sound energy of all the items counted, from 0 to 1."""
        counted_db = np.where(self.counted, self.laeq, np.nan)
        shares: Floats = 10 ** ((counted_db - self.levels.energy_db[self._columns]) / 10)
        if self.levels.machines is None:
            return shares
        return self.part_of(self.levels.machines) * shares

    @cached_property
    def corrections(self) -> list[Correction]:
        """What is added to the level at 10 m to make `laeq`."""
        has_level = ~np.isnan(self.laeq)
        found = []
        for term in self.levels.terms:
            correction_db = self._term_db(term)
            shown = has_level if term.rows is None else has_level & term.rows
            if term.key not in _ALWAYS_SHOWN:
                shown = shown & (correction_db != 0)
            # Adding zero turns −0 into 0.
            found.append(Correction(term, np.where(shown, correction_db + 0.0, np.nan)))
        return found

    def _term_db(self, term: Term) -> Numbers:
        """A term may hold one row for all the items, or one column for all the receivers."""
        grid_db = np.atleast_2d(term.db)
        return grid_db if grid_db.shape[1] == 1 else grid_db[:, self._columns]

    @cached_property
    def worked_out(self) -> dict[str, Floats]:
        """By the path of an input, the figures that stand in for it."""
        plant = self.levels.plant
        paths = self.levels.paths
        found = {}
        if paths.placed is not None or paths.notional is not None:
            not_typed = self._marked(paths.placed) | self._marked(paths.notional)
            drawn_road = not_typed & plant.fast & plant.where(lambda item: bool(item.route))
            found["distance_m"] = np.where(not_typed, np.nan_to_num(self.part_of(paths.distance_m)), np.nan)
            found["angle_of_view_deg"] = np.where(drawn_road, self.part_of(paths.angle_deg), np.nan)
        if self.method.reads("site_length_m"):
            found["site_length_m"] = np.broadcast_to(self._site_lengths_m(), self.laeq.shape)
        if self.levels.options is not self.document.options:
            found["assessment_period_h"] = np.full(self.laeq.shape, float(self.levels.options.assessment_period_h or 0))
        if paths.by_barrier is not None:
            by_barrier = self._marked(paths.by_barrier)
            found["screening_db"] = np.where(by_barrier, self.part_of(paths.screening_db), np.nan)
            found["maximum_screening_db"] = np.where(by_barrier, self.part_of(paths.of_maxima_db), np.nan)
        return found

    def _site_lengths_m(self) -> Floats:
        """Of slow rows, where a route or the work zone gives the length."""
        plant = self.levels.plant
        lengths_m = np.nan_to_num(plant.site_length_m)
        drawn = plant.where(lambda item: bool(item.route))
        from_zone = plant.where(lambda item: item.site_length_m is None) & (lengths_m != 0)
        return np.where(plant.slow & (drawn | from_zone), lengths_m, np.nan)
