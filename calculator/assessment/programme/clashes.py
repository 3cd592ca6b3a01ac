"""Where a job and other work are over the limits only when they are heard together."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools
from calculator.assessment.programme.additions import nearby
from calculator.assessment.programme.footprint import Footprint
from calculator.assessment.programme.sums import Programme

# A shift runs into the next day at most, and its small hours belong to the night before.
SHARED_WITHIN = timedelta(2)
_OWN = "\0"


class Clash(NamedTuple):
    """At one neighbour."""

    days: list[date]
    laeq_db: float
    """The highest sum on those days or nights."""


def clashes_of(own: Footprint, others: Mapping[str, Footprint], margin_db: float = 0) -> dict[str, Clash]:
    """By key, where the sum is over by the margin or more, and neither the job alone nor the rest alone is."""
    others = nearby(others, own, SHARED_WITHIN)
    if not others:
        return {}
    keys = list(dict.fromkeys(key for key in own.keys if key))
    together = Programme({**others, _OWN: own}, keys)
    days = together.days
    only_together = _past_margin(together, days, margin_db)
    for jobs in (others, {_OWN: own}):
        only_together &= ~_past_margin(Programme(jobs, keys), days, margin_db)
    levels_db = np.array([together.day_db, together.night_db])

    found = {}
    for column in np.flatnonzero(only_together.any(axis=(0, 1))).tolist():
        cells = only_together[:, :, column]
        rows = np.flatnonzero(cells.any(axis=0)).tolist()
        found[keys[column]] = Clash([days[row] for row in rows], float(levels_db[:, :, column][cells].max()))
    return found


def _past_margin(programme: Programme, days: Sequence[date], margin_db: float) -> Bools:
    """By day and then by night, with a row for each of these days."""
    grids = (programme.day_excess_db, programme.night_excess_db)
    excess_db = np.array([programme.aligned(grid, days) for grid in grids])
    return np.asarray((excess_db > 0) & (excess_db >= margin_db))
