"""What one job does at each of its neighbours, minute by minute, in a form that is quick to store and to sum.

Time is the clock's: a minute is 1,440 times its date's ordinal, plus the minutes since midnight. So an hour that
daylight saving repeats counts once, and one that it skips counts as worked.
"""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment import timetable
from calculator.assessment.criteria.periods import Period, Window
from calculator.assessment.document.model import Options
from calculator.assessment.results.result import Result
from calculator.assessment.results.shifts import Shifts
from calculator.assessment.timetable import DAY_MIN, HOLIDAY_KIND, Stretch

Whole = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Footprint:
    method_key: str
    keys: Sequence[str]
    """For each receiver, what matches it to other jobs' receivers. Empty if nothing does."""
    pieces: Whole
    """A row for each stretch in which nothing changes: its first minute, its end, and its places in the next two."""
    levels_db: Floats
    """For each mix of the work: LAeq, and the least that LAFmax can be, at each receiver."""
    limits_db: Floats
    """For each time of the week: the LAeq limit, the LAFmax limit and any averaging, for each kind of receiver."""
    kind_indexes: Whole
    is_home: Bools
    ambient_db: Floats
    """By day, evening and night. This and `is_home` are for each kind."""
    start_ordinals: Whole
    holiday_ordinals: Whole

    @cached_property
    def days(self) -> list[date]:
        """On which a shift starts."""
        return list(map(date.fromordinal, self.start_ordinals.tolist()))

    def to_bytes(self) -> bytes:
        arrays: dict[str, Any] = {field.name: np.asarray(getattr(self, field.name)) for field in fields(self)}
        arrays["keys"] = np.frombuffer("\0".join(self.keys).encode(), dtype=np.uint8)
        file = io.BytesIO()
        np.savez_compressed(file, **arrays)
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            arrays = dict(stored)
        arrays["method_key"] = str(arrays["method_key"])
        arrays["keys"] = arrays["keys"].tobytes().decode().split("\0")
        return cls(**arrays)


def planned_days(result: Result) -> dict[int, list[date]]:
    """For each activity that has hours, the days on which its shifts are to start."""
    found = {}
    if result.timetable:
        for activity_index, activity in enumerate(result.document.activities):
            if activity.hours:
                found[activity_index] = list(timetable.planned_days(activity.hours, frozenset(result.holidays)))
    return found


def reserve_days(result: Result) -> dict[int, list[date]]:
    found = {}
    for activity_index, planned in planned_days(result).items():
        hours = result.document.activities[activity_index].hours
        assert hours
        found[activity_index] = sorted(set(hours.reserve_days).difference(planned))
    return found


class _Spell(NamedTuple):
    """The part of one shift that falls on one date."""

    activity_index: int
    stretch_index: int
    start_min: int
    end_min: int


def footprint(result: Result, keys: Sequence[str], worked: Mapping[int, Sequence[date]] | None = None) -> Footprint:
    """`worked` gives an activity other days than those planned. A line that advances takes its stretches in turn."""
    planned = planned_days(result)
    days = {index: sorted((worked or {}).get(index, own)) for index, own in planned.items()}
    builder = _Builder(result)
    spells: dict[date, list[_Spell]] = defaultdict(list)
    for activity_index, own_days in days.items():
        hours = result.document.activities[activity_index].hours
        assert hours
        start_min, end_min = timetable.minutes(hours.start), timetable.minutes(hours.end)
        stretch_indexes = [builder.shifts.stretch_index(activity_index, day) for day in planned[activity_index]]
        for number, day in enumerate(own_days):
            stretch_index = stretch_indexes[number] if number < len(stretch_indexes) else Shifts.WHOLE
            if not timetable.overnight(hours):
                spells[day].append(_Spell(activity_index, stretch_index, start_min, end_min))
                continue
            spells[day].append(_Spell(activity_index, stretch_index, start_min, DAY_MIN))
            if end_min:
                spells[day + timedelta(1)].append(_Spell(activity_index, stretch_index, 0, end_min))

    holidays = result.method.holidays(result.document.options, min(spells).year, max(spells).year) if spells else {}
    pieces = []
    for day in sorted(spells):
        day_kind = day.weekday() + (HOLIDAY_KIND if day in holidays else 0)
        midnight = day.toordinal() * DAY_MIN
        for start_min, end_min, level_row, limit_row in builder.pieces(day_kind, tuple(spells[day])):
            pieces.append((midnight + start_min, midnight + end_min, level_row, limit_row))

    neighbours = result.neighbours
    start_days: set[date] = set()
    start_days.update(*days.values())
    ambient_db = [[kind.ambient_db.day, kind.ambient_db.evening, kind.ambient_db.night] for kind in neighbours.kinds]
    return Footprint(
        method_key=result.method.key,
        keys=list(keys),
        pieces=np.array(pieces, dtype=np.int64).reshape(-1, 4),
        levels_db=np.array(builder.levels_db).reshape(-1, 2, len(keys)),
        limits_db=np.array(builder.limits_db, dtype=float).reshape(-1, len(neighbours.kinds), 3).swapaxes(1, 2),
        kind_indexes=neighbours.kind_indexes.astype(np.int64),
        is_home=np.array([kind.use == "residential" for kind in neighbours.kinds]),
        ambient_db=np.array(ambient_db, dtype=float).T,
        start_ordinals=np.array(sorted(day.toordinal() for day in start_days), dtype=np.int64),
        holiday_ordinals=np.array(sorted(day.toordinal() for day in holidays), dtype=np.int64),
    )


class _Builder:
    """Works each mix of the work, and each time of the week, out once."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self.shifts = Shifts(result)
        self.levels_db: list[Floats] = []
        self.limits_db: list[tuple[tuple[float | None, ...], ...]] = []
        self._level_rows: dict[object, int] = {}
        self._limit_rows: dict[object, int] = {}
        self._pieces: dict[object, list[tuple[int, int, int, int]]] = {}
        self._edges_min = set(map(timetable.minutes, result.method.night))
        for week in result.weeks:
            for period in week:
                for window in period.windows:
                    self._edges_min.update((window.start_min, window.end_min))

    def pieces(self, day_kind: int, spells: tuple[_Spell, ...]) -> list[tuple[int, int, int, int]]:
        if (day_kind, spells) not in self._pieces:
            edges_min = self._edges_min.union(*[(spell.start_min, spell.end_min) for spell in spells])
            found = []
            for start_min, end_min in pairwise(sorted(edges_min)):
                running = {
                    spell.activity_index: spell.stretch_index
                    for spell in spells
                    if spell.start_min <= start_min < spell.end_min
                }
                if running:
                    stretch = Stretch(day_kind, start_min, end_min, ())
                    found.append(
                        (start_min, end_min, self._level_row(running, stretch), self._limit_row(running, stretch))
                    )
            self._pieces[day_kind, spells] = found
        return self._pieces[day_kind, spells]

    def _level_row(self, running: Mapping[int, int], stretch: Stretch) -> int:
        result = self._result
        window = Window(frozenset({stretch.day_kind}), stretch.start_min, stretch.end_min)
        options = result.method.options_during(result.document.options, [window], [stretch])
        key = (tuple(running.items()), options.assessment_period_h)
        if key not in self._level_rows:
            self._level_rows[key] = len(self.levels_db)
            groups = timetable.largest_groups(frozenset(running), result.document.kept_apart)
            mixes = [self._together({index: running[index] for index in group}, options) for group in groups]
            self.levels_db.append(np.fmax.reduce(mixes))
        return self._level_rows[key]

    def _together(self, running: Mapping[int, int], options: Options) -> Floats:
        result = self._result
        totals_db = []
        maxima_db = []
        for activity_index, stretch_index in running.items():
            levels = self.shifts.of_stretch(activity_index, stretch_index)
            in_this_period_db = result.totals_db(activity_index, options) - result.levels[activity_index].total_db
            totals_db.append(levels.laeq_db + in_this_period_db)
            maxima_db.append(levels.at_least_db)
        total_db = totals_db[0] if len(running) == 1 else result.method.together(np.array(totals_db), options)
        return np.array([total_db, np.fmax.reduce(maxima_db)])

    def _limit_row(self, running: Mapping[int, int], stretch: Stretch) -> int:
        row = []
        for week in self._result.weeks:
            period = _period_of(stretch, week)
            averaging_db = max(self._result.runs[(index,)].averaging_db(period) for index in running)
            row.append((period.laeq_db, period.lafmax_db, averaging_db))
        limit_row = self._limit_rows.setdefault(tuple(row), len(self.limits_db))
        if limit_row == len(self.limits_db):
            self.limits_db.append(tuple(row))
        return limit_row


def _period_of(stretch: Stretch, week: Sequence[Period]) -> Period:
    for period in week:
        if not period.long_term and any(window.minutes_in(stretch) for window in period.windows):
            return period
    raise AssertionError("A week's periods cover every minute.")
