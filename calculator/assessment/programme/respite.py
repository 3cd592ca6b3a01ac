"""A project's own rule for nights off, and for offering somewhere else to stay. The guide gives no figures."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator

from calculator.acoustics.decibels import whole
from calculator.assessment.criteria.daily_noise import sums_of_last
from calculator.assessment.document import values
from calculator.assessment.document.values import Part, between
from calculator.assessment.formatting import counted
from calculator.assessment.programme.sums import Programme

WINDOW_DAYS = {"most_in_a_week": 7, "most_in_a_month": 30}
KINDS = {"most_in_a_row": "in a row", "most_in_a_week": "in a week", "most_in_a_month": "in a month"}


def _whole_nights(nights: float) -> float:
    if nights % 1:
        raise ValueError("Enter a whole number of nights.")
    return nights


class RespiteRule(Part):
    """Of nights over the limits. A week is any 7 days, and a month any 30."""

    most_in_a_row: Annotated[float, between(1, 365, "a number of nights"), AfterValidator(_whole_nights)] | None = None
    most_in_a_week: Annotated[float, between(1, 7, "a number of nights"), AfterValidator(_whole_nights)] | None = None
    most_in_a_month: Annotated[float, between(1, 30, "a number of nights"), AfterValidator(_whole_nights)] | None = None
    relocation_db: values.Level | None = None
    """A night that reaches this level earns an offer."""

    def relaxes(self, agreed: "RespiteRule") -> list[str]:
        """The fields that allow more than the agreed rule does."""
        found = []
        for name, before in agreed:
            now = getattr(self, name)
            if before is not None and (now is None or now > before):
                found.append(name)
        return found


class Breach(NamedTuple):
    key_index: int
    kind: str
    """One of `KINDS`."""
    count: int  # type: ignore[assignment]
    limit: int
    first_day: date
    last_day: date

    @property
    def words(self) -> str:
        return f"{counted(self.count, 'night')} {KINDS[self.kind]}, where the rule allows {self.limit}"


class Relocation(NamedTuple):
    key_index: int
    level_db: float
    days: list[date]


def night_counts(programme: Programme, rule: RespiteRule) -> Iterator[tuple[str, int, NDArray[np.int32]]]:
    """Each part of the rule that is set, its limit, and the count that ends on each day at each key."""
    for kind in KINDS:
        limit = getattr(rule, kind)
        if limit is None:
            continue
        if kind in WINDOW_DAYS:
            yield kind, int(limit), sums_of_last(programme.over, WINDOW_DAYS[kind])
        else:
            yield kind, int(limit), programme.run_lengths


def breach_at(programme: Programme, kind: str, limit: int, key_index: int, row: int, count: int) -> Breach:
    """The one that ends on the day in this row."""
    start = max(0, row + 1 - WINDOW_DAYS.get(kind, count))
    over = start + np.flatnonzero(programme.over[start : row + 1, key_index])
    return Breach(key_index, kind, count, limit, programme.days[over[0]], programme.days[over[-1]])


def breaches(programme: Programme, rule: RespiteRule) -> list[Breach]:
    """The worst of each kind at each neighbour, those furthest past the rule first."""
    found = []
    for kind, limit, counts in night_counts(programme, rule):
        for key_index in np.flatnonzero(counts.max(axis=0, initial=0) > limit).tolist():
            row = int(counts[:, key_index].argmax())
            found.append(breach_at(programme, kind, limit, key_index, row, int(counts[row, key_index])))
    return sorted(found, key=lambda breach: breach.limit - breach.count)


def relocations(programme: Programme, rule: RespiteRule) -> list[Relocation]:
    """Where a night reaches the level and is over the limits, the loudest first. So a shop with no excess gets none."""
    if rule.relocation_db is None:
        return []
    reached = (whole(programme.night_db) >= rule.relocation_db) & programme.over
    found = []
    for key_index in np.flatnonzero(reached.any(axis=0)).tolist():
        rows = np.flatnonzero(reached[:, key_index])
        level_db = float(programme.night_db[rows, key_index].max())
        found.append(Relocation(key_index, level_db, [programme.days[row] for row in rows.tolist()]))
    return sorted(found, key=lambda relocation: -relocation.level_db)
