"""The levels of one activity at every receiver, with the terms that made them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from calculator.acoustics.decibels import Bools, Floats, energy_sum
from calculator.assessment.document.model import Options
from calculator.assessment.methods import Method
from calculator.assessment.noise.item_arrays import Paths, Plant, Term, add_terms


@dataclass(frozen=True)
class Levels:
    plant: Plant
    paths: Paths
    terms: list[Term]
    item_db: Floats
    """Each item at each receiver, switched off or not. NaN where it cannot be calculated."""
    total_db: Floats
    item_max_db: Floats | None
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
        item_max_db = method.maxima(plant, paths) if maxima else None
        if faulty is not None:
            item_db = np.where(faulty, np.nan, item_db)
        if item_max_db is not None:
            item_max_db = np.where(np.isnan(item_db), np.nan, item_max_db)
        counted_db = item_db if plant.included.all() else np.where(plant.included, item_db, np.nan)
        machines = method.machines(plant, counted_db, options)
        energy_db = energy_sum(counted_db, machines)
        total_db = method.total(plant, counted_db, options)
        if total_db is None:
            total_db = energy_db
        return cls(plant, paths, terms, item_db, total_db, item_max_db, machines, energy_db)

    @cached_property
    def max_db(self) -> Floats:
        """The highest LAFmax at each receiver. NaN where no item has one."""
        if self.item_max_db is None:
            return np.full_like(self.total_db, np.nan)
        counted_db = np.where(self.plant.included, self.item_max_db, np.nan)
        return np.asarray(np.fmax.reduce(counted_db, axis=0, initial=np.nan))

    @cached_property
    def left_out(self) -> Bools:
        """Items that are switched on but missing from the total."""
        return self.plant.included & np.isnan(self.item_db)
