"""An activity as arrays: a row for each item, a column for each receiver."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats, Numbers
from calculator.assessment.document.model import Item, Receiver
from calculator.assessment.document.neighbours import neighbours_of
from calculator.assessment.document.plan import Zone


def typed_grid(rows: Sequence[object], name: str, receivers: int) -> Floats:
    """A field that holds one value, or one for each receiver, as a grid. NaN marks what is not given."""
    grid = np.empty((len(rows), receivers))
    for index, row in enumerate(rows):
        grid[index] = getattr(row, name)
    return grid


class Plant:
    """What the machines are. Each array is one column; NaN marks what is not given."""

    def __init__(self, items: Sequence[Item], zone: Zone | None = None) -> None:
        self.items = items
        self.zone = zone
        self.lp_10m = self.column(lambda item: item.level_10m_db)
        self.lmax_10m = self.column(lambda item: item.maximum_10m_db)
        self.quantity = self.column(lambda item: item.quantity)
        self.time_pct = self.column(lambda item: item.time_pct)
        self.site_length_m = self.column(lambda item: item.traverse_m)
        self.in_zone = self.where(lambda item: zone is not None and not item.outline)
        if zone:
            self.site_length_m[self.in_zone & np.isnan(self.site_length_m)] = zone.usual_site_length_m
        self.speed_kmh = self.column(lambda item: item.speed_kmh)
        self.slow = self.where(lambda item: item.movement == "slow")
        self.fast = self.where(lambda item: item.movement == "fast")
        self.included = self.where(lambda item: item.included)

    def where(self, test: Callable[[Item], bool]) -> Bools:
        return np.array([test(item) for item in self.items], dtype=bool).reshape(-1, 1)

    def column(self, value: Callable[[Item], float | None]) -> Floats:
        return np.array([value(item) for item in self.items], dtype=float).reshape(-1, 1)


@dataclass(frozen=True)
class Paths:
    """The way from each machine to each receiver. One receiver may stand for every column."""

    receivers: Sequence[Receiver]
    distance_m: Floats
    screening_db: Floats
    angle_deg: Floats
    """How much of a haul road is in view. A long straight one fills 180 degrees."""
    notional: Bools | None = None
    """Where the method has set the distance, in place of a typed one."""
    placed: Bools | None = None
    """Where the distance is measured on the plan."""
    by_barrier: Bools | None = None
    """Where a barrier on the plan screens the row, or makes the loudest point of its zone a further one."""
    barrier_working: Callable[[int, int], str] | None = None
    """That screening in words, for a row and a receiver."""
    maxima_screening_db: Floats | None = None
    """Less than `screening_db` where a barrier hides only part of a route."""
    receiver_indexes: NDArray[np.intp] | None = None
    """For each column, its receiver, where a receiver has several columns."""

    @classmethod
    def typed(cls, items: Sequence[Item], receivers: Sequence[Receiver]) -> Self:
        distance_m = typed_grid(items, "distance_m", len(receivers))
        screening_db = typed_grid(items, "screening_db", len(receivers))
        return cls(receivers, distance_m, screening_db, np.full_like(distance_m, 180.0))

    @property
    def of_maxima_db(self) -> Floats:
        return self.screening_db if self.maxima_screening_db is None else self.maxima_screening_db

    def across(self, value: Callable[[Receiver], float | None]) -> Floats:
        """A row with a value for each receiver."""
        if len(self.receivers) == 1:
            return np.array([[value(self.receivers[0])]], dtype=float)
        values = neighbours_of(self.receivers).across(value)
        if self.receiver_indexes is not None:
            values = values[self.receiver_indexes]
        return values[None, :]

    def moved(self, receiver: int, distance_m: Floats) -> Self:
        """One receiver's paths, at other distances."""
        return replace(
            self,
            receivers=[self.receivers[receiver]],
            distance_m=distance_m,
            screening_db=self.screening_db[:, [receiver]],
            angle_deg=self.angle_deg[:, [receiver]],
            maxima_screening_db=self.of_maxima_db[:, [receiver]],
        )

    def origin(self, row: int, receiver: int) -> str:
        """Where a distance comes from, if it was not typed."""
        if self.placed is not None and self.placed[row, receiver]:
            return "from the plan"
        if self.notional is not None and self.notional[row, receiver]:
            return "notional"
        return ""


class Term(NamedTuple):
    """One correction, for every item and receiver at once."""

    key: str
    db: Numbers
    label: str
    """Words for the working, with `{distance}` and the like for the item's own values."""
    source: str
    rows: Bools | None = None
    """The items that it applies to; all of them if None."""


def add_terms(plant: Plant, terms: Sequence[Term]) -> Floats:
    # Columns and rows are added before full grids, so that contours touch as few large arrays as they can.
    levels_db: Floats = plant.lp_10m
    for term in sorted(terms, key=lambda term: np.size(term.db)):
        if term.rows is None or term.rows.all():
            levels_db = levels_db + term.db
        elif term.rows.any():
            levels_db = levels_db + np.where(term.rows, term.db, 0.0)
    return levels_db
