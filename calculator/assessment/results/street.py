"""All the work, summed up for each neighbour and for the whole street."""

from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.results.result import Result
from calculator.assessment.results.shifts import Shifts
from calculator.assessment.results.verdict import FAR_OVER_DB, Status, StreetVerdict, Tone, Verdict

_WELL_OVER_DB = 10


class Band(NamedTuple):
    key: str
    name: str
    tone: Tone


# The worst first.
BANDS = (
    Band("over_20", f"More than {FAR_OVER_DB} dB over", "over"),
    Band("over_10", f"{_WELL_OVER_DB + 1} to {FAR_OVER_DB} dB over", "over"),
    Band("over", f"Up to {_WELL_OVER_DB} dB over", "over"),
    Band("vibration", "Over for vibration only", "over"),
    Band("check", Verdict(Status.CHECK).label, "check"),
    Band("open", Verdict(Status.NOT_JUDGED).label, "open"),
    Band("within", "Not over the limits", "within"),
)


class Street:
    """Each array has a value for each receiver."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.count = len(result.document.receivers)
        self._runs = [run for run in result.runs.values() if run.counted]
        self.shifts = Shifts(result)

    def _highest(self, arrays: list[Floats]) -> Floats:
        return np.asarray(np.fmax.reduce([np.full(self.count, np.nan), *arrays]))

    @cached_property
    def laeq_db(self) -> Floats:
        """Of the loudest activity or overlap."""
        return self._highest([run.laeq for run in self._runs])

    @cached_property
    def excess_db(self) -> Floats:
        """The most that noise is over a limit: not above 0 where it is within, and NaN where none was judged."""
        excess_db = self._highest([-run.margins_db for run in self._runs]) + 0.0
        for joint in self.result.joint_excesses:
            excess_db[joint.receiver_index] = np.fmax(excess_db[joint.receiver_index], -(joint.margin_db or 0))
        return excess_db

    @cached_property
    def vibration_over(self) -> Bools:
        return np.asarray(np.logical_or.reduce([part.category.any(axis=0) for part in self.result.vibration]))

    @cached_property
    def _not_judged(self) -> Bools:
        found = [~run.judged for run in self._runs]
        found += [np.asarray(part.not_judged.any(axis=0)) for part in self.result.vibration if part.sources]
        return np.asarray(np.logical_or.reduce(found)) if found else np.ones(self.count, dtype=bool)

    @cached_property
    def _in_doubt(self) -> Bools:
        found = np.zeros(self.count, dtype=bool)
        if self.result.open_doubts:
            found[self.result.cautious.affected] = True
        if not all(doubt.has_alternative for doubt in self.result.open_doubts):
            found |= self.excess_db <= 0
        return found & ~self._not_judged

    @cached_property
    def band_indexes(self) -> NDArray[np.intp]:
        """Positions in `BANDS`."""
        excess_db = self.excess_db
        tests = [excess_db > FAR_OVER_DB, excess_db > _WELL_OVER_DB, excess_db > 0]
        tests += [self.vibration_over, self._in_doubt, self._not_judged]
        return np.select(tests, list(range(len(tests))), len(tests))

    @cached_property
    def band_counts(self) -> dict[str, int]:
        counts = np.bincount(self.band_indexes, minlength=len(BANDS)).tolist()
        return {band.key: count for band, count in zip(BANDS, counts, strict=True)}

    @cached_property
    def worst_first(self) -> list[int]:
        order = np.lexsort((-np.nan_to_num(self.laeq_db), -np.nan_to_num(self.excess_db, nan=-999), self.band_indexes))
        return list(map(int, order))

    @property
    def headline(self) -> str:
        counts = self.band_counts
        return StreetVerdict(
            neighbours=self.count,
            all_homes=all(kind.use == "residential" for kind in self.result.neighbours.kinds),
            over=counts["over_20"] + counts["over_10"] + counts["over"],
            far_over=counts["over_20"],
            at_night=self._only_at_night,
            vibration_over=int(self.vibration_over.sum()),
            in_doubt=counts["check"],
            not_judged=counts["open"],
        ).sentences

    @property
    def _only_at_night(self) -> bool:
        """Whether, wherever the work is over, the night's limit is the lowest that it meets."""
        for run in self._runs:
            for kind_index in np.unique(self.result.neighbours.kind_indexes[run.over]).tolist():
                lowest = min(run.periods_by_kind[kind_index], key=lambda period: period.laeq_db or np.inf)
                if lowest.part != "night" or all(window.start_min for window in lowest.windows):
                    return False
        return not self.result.joint_excesses

    @cached_property
    def _over_by_day(self) -> tuple[list[date], Bools]:
        by_day: dict[date, Bools] = {}
        for run in self._runs:
            if run.over.any():
                for day, over in zip(*self.shifts.over(run), strict=True):
                    by_day[day] = over | by_day.get(day, False)
        days = sorted(by_day)
        return days, np.array([by_day[day] for day in days], dtype=bool).reshape(len(days), self.count)

    @property
    def shifts_over(self) -> NDArray[np.intp]:
        """On how many dates a shift starts whose noise is over the limits."""
        return np.asarray(self._over_by_day[1].sum(axis=0))

    def days_over(self, receiver_index: int) -> list[date]:
        days, over = self._over_by_day
        return [days[row] for row in np.flatnonzero(over[:, receiver_index]).tolist()]
