"""The noise at one receiver day by day, for criteria that average over time or count days."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, Self

import numpy as np

from calculator.acoustics.decibels import Floats, to_energy
from calculator.assessment.criteria.periods import Window
from calculator.assessment.document.model import Document, Options, Receiver
from calculator.assessment.timetable import Group, Stretch, Timetable


class Finding(NamedTuple):
    """One line of a method's own assessment, beside the periods and their limits."""

    name: str
    value: str
    note: str = ""
    exceeds: bool | None = None
    margin_db: float | None = None


class Diary:
    """When each piece of the work runs. A piece is a set of groups of activities, of which one at a time can run."""

    def __init__(self, pieces: Mapping[tuple[Group, ...], Sequence[Stretch]]) -> None:
        self.pieces = pieces
        stretches = [stretch for own in pieces.values() for stretch in own]
        # From the day before, because the small hours belong to the night that began then.
        self.first_day = min(stretch.dates[0] for stretch in stretches) - timedelta(1)
        self.length = (max(stretch.dates[-1] for stretch in stretches) - self.first_day).days + 1
        self._minutes: dict[tuple[tuple[Window, ...], int], Floats] = {}

    @classmethod
    def of_all(cls, timetable: Timetable) -> Self:
        groups: dict[Stretch, list[Group]] = defaultdict(list)
        for group, stretches in timetable.by_group.items():
            for stretch in stretches:
                groups[stretch].append(group)
        pieces: dict[tuple[Group, ...], list[Stretch]] = defaultdict(list)
        for stretch, alternatives in groups.items():
            pieces[tuple(alternatives)].append(stretch)
        return cls(pieces)

    def minutes(self, windows: tuple[Window, ...], day_starts_min: int = 0) -> Floats:
        """The minutes worked within the windows: a row for each piece, a column for each day."""
        if (windows, day_starts_min) not in self._minutes:
            table = np.zeros((len(self.pieces), self.length))
            for row, stretches in zip(table, self.pieces.values(), strict=True):
                for stretch, window in ((s, w) for s in stretches for w in windows if s.day_kind in w.day_kinds):
                    worked = min(window.end_min, stretch.end_min) - max(window.start_min, stretch.start_min)
                    if worked > 0:
                        first = self.first_day.toordinal() + (window.end_min <= day_starts_min)
                        row[[day.toordinal() - first for day in stretch.dates]] += worked
            self._minutes[windows, day_starts_min] = table
        return self._minutes[windows, day_starts_min]

    def overlaps(self) -> dict[Group, list[Stretch]]:
        found: dict[Group, list[Stretch]] = defaultdict(list)
        for piece, stretches in self.pieces.items():
            for group in piece:
                found[group] += stretches
        return {group: stretches for group, stretches in found.items() if len(group) > 1}

    def pieces_of(self, activity: int) -> list[int]:
        return [row for row, piece in enumerate(self.pieces) if any(activity in group for group in piece)]

    def day(self, column: int) -> date:
        return self.first_day + timedelta(column)


@dataclass(frozen=True)
class Exposure:
    """All the work that has hours, at one receiver."""

    document: Document
    receiver: Receiver
    diary: Diary
    level_db: Callable[[Group, Options], float]

    def energies(self, options_for: Callable[[int], Options] | None = None) -> Floats:
        """Each piece's level while it runs, as energy. `options_for` gives an activity settings of its own."""
        pieces = self.diary.pieces
        own = {
            a: np.nan_to_num(to_energy(self.level_db((a,), options_for(a) if options_for else self.document.options)))
            for a in {a for piece in pieces for group in piece for a in group}
        }
        return np.array([max(sum(float(own[a]) for a in group) for group in piece) for piece in pieces])


def loudest_average(energies: Floats, minutes: Floats, averaging_min: float) -> Floats:
    """For each day, the energy averaged over its loudest `averaging_min`, taking the loudest pieces first."""
    order = np.argsort(-energies)
    ranked = minutes[order]
    counted = np.clip(averaging_min - (ranked.cumsum(axis=0) - ranked), 0, ranked)
    return np.asarray(energies[order] @ counted / averaging_min)


def most_in_a_row(daily: Floats, days: int) -> float:
    """The greatest sum over that many consecutive days."""
    return float(np.convolve(daily, np.ones(days)).max())
