"""A meter's log, combined by energy into quarter-hours on the clock."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import datetime, timedelta
from typing import NamedTuple, Self

import numpy as np

from calculator.acoustics.decibels import Bools, Floats, to_db, to_energy
from calculator.assessment.formatting import counted, plain
from calculator.assessment.measurements.corrections import PERIOD_MINUTES, Conditions, corrected
from calculator.assessment.measurements.judging import Limit, Limits, judged
from calculator.assessment.results.verdict import Reason, Status, Verdict

EPOCH = datetime(2000, 1, 1)
HOUR_S = 3600
_PERIOD_S = 60 * PERIOD_MINUTES
_INSTANT_S = 1e-3
_NEARLY_FULL = 0.9
_NONE = Conditions()


def moment_at(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=round(seconds, 3))


class Exclusion(NamedTuple):
    start: datetime
    end: datetime
    reason: str


@dataclass(frozen=True, eq=False)
class MeterLog:
    """A value for each row, in the order in which they were measured. No two overlap."""

    starts_s: Floats
    """On the clock, since `EPOCH`."""
    lengths_s: Floats
    laeq_db: Floats
    lafmax_db: Floats
    """NaN where the log has none."""
    overloaded: Bools
    is_marked: Bools
    """The meter's user marked it to be left out, or paused the meter."""
    clock_changes: Floats
    """How many times the clock has gone back an hour by this row."""

    @property
    def first(self) -> datetime:
        return moment_at(self.starts_s.min())

    @property
    def last(self) -> datetime:
        return moment_at((self.starts_s + self.lengths_s).max())

    @property
    def marked(self) -> list[Exclusion]:
        edges = np.flatnonzero(np.diff(self.is_marked, prepend=False, append=False)).reshape(-1, 2)
        found = []
        for first, after in edges.tolist():
            end_s = self.starts_s[after - 1] + self.lengths_s[after - 1]
            found.append(Exclusion(moment_at(self.starts_s[first]), moment_at(end_s), "Marked on the meter"))
        return found

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez_compressed(file, **{field.name: getattr(self, field.name) for field in fields(self)})
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            return cls(**stored)


class Interval(NamedTuple):
    start: datetime
    minutes: float
    raw_laeq_db: float
    laeq_db: float
    lafmax_db: float | None
    limit: Limit
    judgement: Verdict
    overloaded: bool
    repeated: bool
    """It is the second pass through an hour, after daylight saving ended."""
    note: str


class Summary(NamedTuple):
    """The levels are corrected, and are None if every row is left out."""

    laeq_db: float | None
    lafmax_db: float | None
    minutes: float
    loudest_15_min_db: float | None
    intervals: list[Interval]
    gaps: list[tuple[datetime, datetime]]
    notes: list[str]


class _Running:
    """The energy and the seconds that have been counted by any time, so that any span's are a difference."""

    def __init__(self, starts_s: Floats, lengths_s: Floats, levels_db: Floats) -> None:
        self._times_s = np.column_stack([starts_s, starts_s + lengths_s]).ravel()
        self._energy = self._totals(to_energy(levels_db) * lengths_s)
        self._held_s = self._totals(lengths_s)

    @staticmethod
    def _totals(amounts: Floats) -> Floats:
        return np.repeat(np.concatenate([[0], np.cumsum(amounts)]), 2)[1:-1]

    def from_starts(self, starts_s: Floats) -> tuple[Floats, Floats]:
        """The energy and the seconds held in the 15 minutes from each."""
        ends_s = starts_s + _PERIOD_S
        energy = np.interp(ends_s, self._times_s, self._energy) - np.interp(starts_s, self._times_s, self._energy)
        held_s = np.interp(ends_s, self._times_s, self._held_s) - np.interp(starts_s, self._times_s, self._held_s)
        return np.asarray(energy), np.asarray(held_s)

    def loudest_db(self) -> float:
        """Over any 15 minutes or, if it never holds that many, over the most that it does."""
        starts_s = np.concatenate([self._times_s[::2], self._times_s[1::2] - _PERIOD_S])
        energy, held_s = self.from_starts(starts_s)
        is_inside = (starts_s >= self._times_s[0]) & (starts_s + _PERIOD_S <= self._times_s[-1])
        has_dropouts = is_inside & (held_s > _NEARLY_FULL * _PERIOD_S)
        return float(to_db((energy / np.where(has_dropouts, held_s, held_s.max())).max()))


def _kept(log: MeterLog, exclusions: Sequence[Exclusion]) -> Bools:
    """A row goes with its middle."""
    middles_s = log.starts_s + log.lengths_s / 2
    kept = np.ones(len(middles_s), dtype=bool)
    for start, end, _ in exclusions:
        kept &= (middles_s < (start - EPOCH).total_seconds()) | (middles_s >= (end - EPOCH).total_seconds())
    return kept


def _highest(values: Floats) -> float | None:
    highest = float(np.fmax.reduce(values, initial=np.nan))
    return None if np.isnan(highest) else highest


def summary(
    log: MeterLog, limits: Limits, conditions: Conditions = _NONE, exclusions: Sequence[Exclusion] = ()
) -> Summary:
    kept = _kept(log, exclusions)
    elapsed_s = log.starts_s + HOUR_S * log.clock_changes
    breaks = np.flatnonzero(elapsed_s[1:] - elapsed_s[:-1] - log.lengths_s[:-1] > 0.5)
    gaps = [(moment_at(log.starts_s[row] + log.lengths_s[row]), moment_at(log.starts_s[row + 1])) for row in breaks]
    if not kept.any():
        return Summary(None, None, 0, None, [], gaps, ["Every row is left out."])

    intervals: list[Interval] = []
    reached_s = -np.inf
    for changes in np.unique(log.clock_changes[kept]):
        rows = np.flatnonzero(kept & (log.clock_changes == changes))
        intervals += _intervals(log, rows, limits, conditions, reached_s)
        reached_s = log.starts_s[rows[-1]] + log.lengths_s[rows[-1]]

    lengths_s = log.lengths_s[kept]
    average_db = float(to_db((to_energy(log.laeq_db[kept]) * lengths_s).sum() / lengths_s.sum()))
    whole = corrected(average_db, _highest(log.lafmax_db[kept]), conditions)
    loudest = corrected(_Running(elapsed_s[kept], lengths_s, log.laeq_db[kept]).loudest_db(), None, conditions)
    notes = list(_notes(log, kept, gaps, whole.is_upper_bound))
    return Summary(whole.laeq_db, whole.lafmax_db, float(lengths_s.sum()) / 60, loudest.laeq_db, intervals, gaps, notes)


def _intervals(
    log: MeterLog, rows: np.ndarray, limits: Limits, conditions: Conditions, reached_s: float
) -> Iterator[Interval]:
    """Of rows that the clock passes only once. `reached_s` is where it stood before it last went back."""
    starts_s = log.starts_s[rows]
    ends_s = starts_s + log.lengths_s[rows]
    maxima_db = log.lafmax_db[rows]
    overloaded = log.overloaded[rows]
    quarters_s = _PERIOD_S * np.arange(starts_s[0] // _PERIOD_S, ends_s[-1] // _PERIOD_S + 1)
    energy, held_s = _Running(starts_s, log.lengths_s[rows], log.laeq_db[rows]).from_starts(quarters_s)
    for index in np.flatnonzero(held_s > _INSTANT_S).tolist():
        quarter_s = quarters_s[index]
        own = slice(
            ends_s.searchsorted(quarter_s + _INSTANT_S), starts_s.searchsorted(quarter_s + _PERIOD_S - _INSTANT_S)
        )
        # No average is below its quietest row, whatever rounding does to a long running total.
        raw_db = float(to_db(max(energy[index] / held_s[index], float(to_energy(log.laeq_db[rows[own]].min())))))
        reading = corrected(raw_db, _highest(maxima_db[own]), conditions)
        start = moment_at(quarter_s)
        limit = limits.during(start, PERIOD_MINUTES)
        minutes = round(float(held_s[index]) / 60, 6)
        is_overloaded = bool(overloaded[own].any())
        verdict = judged(reading, limit)
        if is_overloaded and verdict.status is Status.WITHIN:
            verdict = Verdict(Status.NOT_JUDGED, reason=Reason.OVERLOADED)
        is_repeated = bool(quarter_s < reached_s)
        note = _interval_note(minutes, is_overloaded, is_repeated, reading.is_upper_bound)
        yield Interval(
            start, minutes, raw_db, reading.laeq_db, reading.lafmax_db, limit, verdict, is_overloaded, is_repeated, note
        )


def _interval_note(minutes: float, is_overloaded: bool, is_repeated: bool, is_upper_bound: bool) -> str:
    sentences = []
    if minutes < PERIOD_MINUTES - _INSTANT_S:
        sentences.append(f"Judged by the {plain(minutes, 1)} minutes that it holds.")
    if is_overloaded:
        sentences.append("The meter overloaded, so the real level may be higher.")
    if is_repeated:
        sentences.append("The second time that the clock passed this.")
    if is_upper_bound:
        sentences.append("An upper bound: it is within 3 dB of the residual sound.")
    return " ".join(sentences)


def _notes(log: MeterLog, kept: Bools, gaps: Sequence[object], is_upper_bound: bool) -> Iterator[str]:
    if not kept.all():
        yield f"{plain(float(log.lengths_s[~kept].sum()) / 60, 1)} minutes are left out."
    if gaps:
        yield f"The log has {counted(len(gaps), 'gap')}. Nothing is assumed of that time."
    if log.overloaded[kept].any():
        yield f"The meter overloaded in {counted(int(log.overloaded[kept].sum()), 'row')}."
    if log.clock_changes.any():
        yield "The clock goes back an hour, as it does when daylight saving ends. Both passes are shown."
    if log.lengths_s.max() > _PERIOD_S + 1:
        yield "Its rows are longer than 15 minutes, so the loudest quarter-hour may be higher than shown."
    if is_upper_bound:
        yield "The average is within 3 dB of the residual sound, so it is only an upper bound."
