"""The levels of one activity at every receiver, with the terms that made them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from calculator.acoustics.decibels import Bools, Floats, energy_sum, to_energy
from calculator.assessment.document.model import Document, Options
from calculator.assessment.document.plan import Zone
from calculator.assessment.methods import Method
from calculator.assessment.noise import plan_distances
from calculator.assessment.noise.item_arrays import Paths, Plant, Term, add_terms


def paths_of(method: Method, plant: Plant, zone: Zone | None, document: Document) -> Paths:
    """From an activity's plant to every receiver. `zone` is the plant's own, or a stretch of it."""

    def energy_of(standing: Plant, paths: Paths) -> Floats:
        levels_db = add_terms(standing, method.terms(standing, paths, document.options))
        return np.asarray(np.nansum(to_energy(levels_db) * standing.included, axis=0))

    typed = method.paths(plant, Paths.typed(plant.items, document.receivers))
    return plan_distances.measured(plant, zone, typed, document, energy_of)


@dataclass(frozen=True)
class Levels:
    options: Options
    """Those that it was calculated with, which a method may have fitted to the hours worked."""
    plant: Plant
    paths: Paths
    terms: list[Term]
    item_db: Floats
    """Each item at each receiver, switched off or not. NaN where it cannot be calculated."""
    total_db: Floats
    maxima_correction_db: Floats | None
    """NaN where `item_db` is. None if the method judges no maxima."""
    machines: Floats | None
    """Where `item_db` is the level of one machine, how many of them the total counts."""
    energy_db: Floats
    """The plain energy sum, which shares are taken from. A method's own total may differ."""

    @classmethod
    def calculate(
        cls,
        method: Method,
        options: Options,
        plant: Plant,
        paths: Paths,
        faulty: Bools | None = None,
        *,
        maxima: bool = True,
    ) -> Self:
        terms = method.terms(plant, paths, options)
        item_db = add_terms(plant, terms)
        correction_db = method.maxima_correction_db(paths) if maxima else None
        if faulty is not None:
            item_db = np.where(faulty, np.nan, item_db)
        if correction_db is not None:
            correction_db = np.where(np.isnan(item_db), np.nan, correction_db)
        counted_db = item_db if plant.included.all() else np.where(plant.included, item_db, np.nan)
        machines = method.machines(plant, counted_db, options)
        energy_db = energy_sum(counted_db, machines)
        total_db = method.total(plant, counted_db, options)
        if total_db is None:
            total_db = energy_db
        return cls(options, plant, paths, terms, item_db, total_db, correction_db, machines, energy_db)

    @cached_property
    def item_max_db(self) -> Floats | None:
        """Each item's LAFmax. NaN where it has none."""
        if self.maxima_correction_db is None:
            return None
        return self.plant.lmax_10m + self.maxima_correction_db

    @cached_property
    def item_at_least_db(self) -> Floats | None:
        """The least that each item's LAFmax can be: its own maximum, or one machine running at its nearest."""
        if self.maxima_correction_db is None:
            return None
        return np.asarray(np.fmax(self.plant.lmax_10m, self.plant.lp_10m) + self.maxima_correction_db)

    @cached_property
    def max_db(self) -> Floats:
        """The highest LAFmax at each receiver. NaN where no item has one."""
        return self._highest(self.item_max_db)

    @cached_property
    def at_least_db(self) -> Floats:
        """The least that any item's LAFmax can be, at each receiver."""
        return self._highest(self.item_at_least_db)

    def _highest(self, items_db: Floats | None) -> Floats:
        if items_db is None:
            return np.full_like(self.total_db, np.nan)
        counted_db = np.where(self.plant.included, items_db, np.nan)
        return np.asarray(np.fmax.reduce(counted_db, axis=0, initial=np.nan))

    def lowered_by(self, key: str) -> Bools:
        """Where the term with this key takes something off a row that is counted. A method may set an input aside."""
        lowered = np.zeros(self.item_db.shape, dtype=bool)
        for term in self.terms:
            if term.key == key:
                lowered |= (term.db < 0) & (True if term.rows is None else term.rows)
        return lowered & self.plant.included & ~np.isnan(self.item_db)

    @property
    def relies_on_barriers(self) -> bool:
        drawn = self.paths.by_barrier
        takes_screening = any(term.key == "screening" for term in self.terms)
        return drawn is not None and takes_screening and bool((drawn & self.plant.included).any())

    @cached_property
    def left_out(self) -> Bools:
        """Items that are switched on but missing from the total."""
        return self.plant.included & np.isnan(self.item_db)
