"""The noise at one receiver day by day, for criteria that average over time or count days."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats, to_energy
from calculator.assessment.criteria.periods import Window
from calculator.assessment.document.model import Document, Options, Receiver
from calculator.assessment.timetable import Group, Stretch, Timetable

Piece = tuple[Group, ...]
"""Groups of activities that share the same minutes. Only one of the groups can run at a time."""


class Finding(NamedTuple):
    """One line of a method's own assessment, beside the periods and their limits."""

    name: str
    value: str
    note: str = ""
    exceeds: bool | None = None
    margin_db: float | None = None


class Diary:
    """The minutes that each piece of the work runs on each day."""

    def __init__(self, pieces: Mapping[Piece, Sequence[Stretch]]) -> None:
        self.pieces = pieces
        ends: list[date] = []
        for stretches in pieces.values():
            for stretch in stretches:
                ends += (stretch.dates[0], stretch.dates[-1])
        # From the day before, because the small hours belong to the night that began then.
        self.first_day = min(ends) - timedelta(1)
        self.day_count = (max(ends) - self.first_day).days + 1
        self._minutes: dict[tuple[tuple[Window, ...], int], Floats] = {}

    @classmethod
    def of_all(cls, timetable: Timetable) -> Self:
        groups_by_stretch: dict[Stretch, list[Group]] = defaultdict(list)
        for group, stretches in timetable.by_group.items():
            for stretch in stretches:
                groups_by_stretch[stretch].append(group)
        pieces: dict[Piece, list[Stretch]] = defaultdict(list)
        for stretch, groups in groups_by_stretch.items():
            pieces[tuple(groups)].append(stretch)
        return cls(pieces)

    def minutes(self, windows: tuple[Window, ...], day_starts_min: int = 0) -> Floats:
        """The minutes worked within the windows: a row for each piece, a column for each day.

        A window that ends by `day_starts_min` counts towards the day before.
        """
        key = (windows, day_starts_min)
        if key not in self._minutes:
            table = np.zeros((len(self.pieces), self.day_count))
            for row, stretches in enumerate(self.pieces.values()):
                for stretch in stretches:
                    for window in windows:
                        self._add_minutes(table[row], stretch, window, day_starts_min)
            self._minutes[key] = table
        return self._minutes[key]

    def _add_minutes(self, daily_min: Floats, stretch: Stretch, window: Window, day_starts_min: int) -> None:
        worked_min = window.minutes_in(stretch)
        if not worked_min:
            return
        first_column_ordinal = self.first_day.toordinal()
        if window.end_min <= day_starts_min:
            first_column_ordinal += 1
        columns = [day.toordinal() - first_column_ordinal for day in stretch.dates]
        daily_min[columns] += worked_min

    def overlaps(self) -> dict[Group, list[Stretch]]:
        """The stretches of each group of two or more activities."""
        found: dict[Group, list[Stretch]] = defaultdict(list)
        for piece, stretches in self.pieces.items():
            for group in piece:
                if len(group) > 1:
                    found[group] += stretches
        return dict(found)

    def rows_of(self, activity_index: int) -> list[int]:
        """The rows of the pieces that an activity is part of."""
        rows = []
        for row, piece in enumerate(self.pieces):
            if any(activity_index in group for group in piece):
                rows.append(row)
        return rows

    def day(self, column: int) -> date:
        return self.first_day + timedelta(column)


@dataclass(frozen=True)
class DailyNoise:
    """All the work that has hours, at one receiver."""

    document: Document
    receiver: Receiver
    diary: Diary
    level_db: Callable[[int, Options], float]
    """An activity's level while it runs, calculated with these options."""

    def energies(self, options_for: Callable[[int], Options] | None = None) -> Floats:
        """Each piece's level while its loudest group runs, as energy.

        `options_for` gives an activity options of its own.
        """
        by_activity: dict[int, float] = {}

        def energy_of(activity_index: int) -> float:
            if activity_index not in by_activity:
                options = options_for(activity_index) if options_for else self.document.options
                energy = to_energy(self.level_db(activity_index, options))
                by_activity[activity_index] = float(np.nan_to_num(energy))
            return by_activity[activity_index]

        energies = np.zeros(len(self.diary.pieces))
        for row, piece in enumerate(self.diary.pieces):
            for group in piece:
                energies[row] = max(energies[row], sum(map(energy_of, group)))
        return energies


def loudest_average(energies: Floats, minutes: Floats, averaging_min: float) -> Floats:
    """For each day, the energy averaged over its loudest `averaging_min`, taking the loudest pieces first."""
    order = np.argsort(-energies)
    ranked_min = minutes[order]
    louder_min = ranked_min.cumsum(axis=0) - ranked_min
    counted_min = np.clip(averaging_min - louder_min, 0, ranked_min)
    return np.asarray(energies[order] @ counted_min / averaging_min)


def most_in_a_row(daily: Floats, days: int) -> float:
    """The greatest sum over that many consecutive days."""
    return float(np.convolve(daily, np.ones(days)).max())


def sums_of_last(over: Bools, days: int) -> NDArray[np.int32]:
    """For each row, how many of it and the rows just before it are true, in each column."""
    counted = np.cumsum(over, axis=0, dtype=np.int32)
    counted[days:] = counted[days:] - counted[:-days]
    return counted
