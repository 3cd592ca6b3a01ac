"""What one job adds to the rest of a programme, and the nearest dates on which it would keep the respite rule."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Bools
from calculator.assessment.analysis.side_effects import any_worse, excesses
from calculator.assessment.document.model import Document
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.everyday import dates_words, number_words
from calculator.assessment.formatting import counted
from calculator.assessment.programme.footprint import Footprint, footprint
from calculator.assessment.programme.respite import WINDOW_DAYS, Breach, RespiteRule, breach_at, night_counts
from calculator.assessment.programme.sums import Programme
from calculator.assessment.results.result import Result
from calculator.assessment.timetable import DAY_MIN, minutes

# Jobs further off than this are not summed with it, so a run that is longer still is undercounted.
_NEARBY = timedelta(120)
_FURTHEST_MOVE_DAYS = 42
_MOST_STARTS = 3
_OWN = "\0"


class SensitiveTime(NamedTuple):
    """With no times it is the whole of each day. An end that is not after the start is the next morning."""

    first_day: date
    last_day: date
    start: str | None = None
    end: str | None = None


@dataclass(frozen=True)
class Additions:
    name: str
    keys_over: list[str]
    """Over on a day or a night on which they would not be without it."""
    days_over: list[date]
    keys_over_together: list[str]
    """Over at a time when neither it alone nor the rest alone would be."""
    longest_run: int
    """The longest run of nights over that it is part of."""
    keys_with_that_run: list[str]
    breaches: list[Breach]
    """Those that it makes, or makes worse."""
    alongside: list[str]

    @property
    def sentences(self) -> str:
        if self.keys_over:
            count = len(self.keys_over)
            addresses = counted(count, "address", "addresses")
            opening = f"With {self.name}, {addresses} {_verb(count, 'go')} over on {dates_words(self.days_over, 4)}"
        else:
            opening = f"With {self.name}, no address goes over on any more days or nights"
        if self.longest_run > 1:
            count = len(self.keys_with_that_run)
            opening += f"; {count:,} {_verb(count, 'reach')} {number_words(self.longest_run)} nights in a row"
        sentences = [f"{opening}."]
        if self.keys_over_together:
            count = len(self.keys_over_together)
            sentences.append(f"{count:,} {'is' if count == 1 else 'are'} over only with the other work that is on.")
        if self.breaches:
            addresses = counted(len({breach.key_index for breach in self.breaches}), "address", "addresses")
            sentences.append(f"That breaks the respite rule at {addresses}.")
        return " ".join(sentences)


def _verb(count: int, plural: str) -> str:
    return f"{plural}es" if count == 1 else plural


def nearby(others: Mapping[str, Footprint], own: Footprint, margin: timedelta) -> dict[str, Footprint]:
    """The jobs that share a neighbour with it, and whose dates come within the margin of its own."""
    keys = set(filter(None, own.keys))
    found = {}
    for name, job in others.items():
        if not (job.days and own.days) or job.method_key != own.method_key or keys.isdisjoint(job.keys):
            continue
        if job.days[0] <= own.days[-1] + margin and own.days[0] <= job.days[-1] + margin:
            found[name] = job
    return found


def _over(programme: Programme, days: Sequence[date]) -> Bools:
    """By day, and then by night."""
    return np.array(
        [programme.aligned(grid, days) > 0 for grid in (programme.day_excess_db, programme.night_excess_db)]
    )


def additions(others: Mapping[str, Footprint], name: str, own: Footprint, rule: RespiteRule) -> Additions:
    """`others` must not hold an earlier form of the same job."""
    return _additions(Programme(nearby(others, own, _NEARBY), own.keys), name, own, rule)


def _additions(rest: Programme, name: str, own: Footprint, rule: RespiteRule) -> Additions:
    together = Programme({**rest.jobs, _OWN: own}, own.keys)
    alone = Programme({_OWN: own}, own.keys)
    days = together.days
    over = _over(together, days)
    is_new = over & ~_over(rest, days)
    only_together = is_new & ~_over(alone, days)
    new_night = is_new[1]

    # A run holds a new night if the last new one lies no further back than the run is long.
    rows = np.arange(len(days))[:, None]
    since_new = rows - np.maximum.accumulate(np.where(new_night, rows, -len(days) - 31), axis=0)
    runs = np.where(since_new < together.run_lengths, together.run_lengths, 0).max(axis=0, initial=0)
    longest_run = int(runs.max(initial=0))

    def keys(where: Bools) -> list[str]:
        return [own.keys[index] for index in np.flatnonzero(where).tolist()]

    alongside: set[str] = set()
    for day in alone.days:
        if alone.jobs_on(day):
            alongside.update(rest.jobs_on(day))
    return Additions(
        name,
        keys_over=keys(np.asarray(is_new.any(axis=(0, 1)))),
        days_over=[days[row] for row in np.flatnonzero(is_new.any(axis=(0, 2))).tolist()],
        keys_over_together=keys(np.asarray(only_together.any(axis=(0, 1)))),
        longest_run=longest_run,
        keys_with_that_run=keys((runs == longest_run) & (runs > 0)),
        breaches=list(_breaches_with_a_new_night(together, rule, since_new)),
        alongside=[other for other in rest.jobs if other in alongside],
    )


def _breaches_with_a_new_night(together: Programme, rule: RespiteRule, since_new: np.ndarray) -> Iterator[Breach]:
    for kind, limit, counts in night_counts(together, rule):
        own_counts = np.where(since_new < WINDOW_DAYS.get(kind, counts), counts, 0)
        for key_index in np.flatnonzero(own_counts.max(axis=0, initial=0) > limit).tolist():
            row = int(own_counts[:, key_index].argmax())
            yield breach_at(together, kind, limit, key_index, row, int(own_counts[row, key_index]))


def sensitive_clashes(own: Footprint, sensitive: Mapping[str, Sequence[SensitiveTime]]) -> list[str]:
    """The neighbours that the job reaches during one of their sensitive times."""
    starts_min, ends_min = own.pieces[:, 0], own.pieces[:, 1]
    found = []
    for key in dict.fromkeys(own.keys):
        for time in sensitive.get(key, ()):
            start_min = minutes(time.start or "00:00")
            length_min = (minutes(time.end or "00:00") - start_min) % DAY_MIN or DAY_MIN
            # The first of its spells that ends after each piece starts.
            ordinals = np.maximum((starts_min - start_min - length_min) // DAY_MIN + 1, time.first_day.toordinal())
            if ((ordinals <= time.last_day.toordinal()) & (ordinals * DAY_MIN + start_min < ends_min)).any():
                found.append(key)
                break
    return found


def moved(document: Document, first_day: date) -> Document:
    """With every date moved by the same number of days, so that the first planned one is this."""
    by = first_day - min(activity.hours.first_day for activity in document.activities if activity.hours)
    for activity_index, activity in enumerate(document.activities):
        hours = activity.hours
        if hours:
            reserve = tuple(day + by for day in hours.reserve_days)
            changes = {"first_day": hours.first_day + by, "last_day": hours.last_day + by, "reserve_days": reserve}
            document = document.with_activity(activity_index, hours=hours.model_copy(update=changes))
    return document


def better_starts(
    result: Result,
    keys: Sequence[str],
    others: Mapping[str, Footprint],
    rule: RespiteRule,
    sensitive: Mapping[str, Sequence[SensitiveTime]],
    earliest: date,
) -> list[date]:
    """First days, within six weeks either way, that keep the rule, miss sensitive times and clash with no other job.

    Each keeps as many shifts, and none puts the job further over its own limits.
    """
    as_planned = footprint(result, keys)
    if not as_planned.days:
        return []
    rest = Programme(nearby(others, as_planned, _NEARBY), keys)
    over_now = excesses(result)
    first_day = min(activity.hours.first_day for activity in result.document.activities if activity.hours)
    found = []
    for offset in sorted(range(-_FURTHEST_MOVE_DAYS, _FURTHEST_MOVE_DAYS + 1), key=lambda days: (abs(days), -days))[1:]:
        start = first_day + timedelta(offset)
        if start < earliest:
            continue
        after = assess_unfinished(moved(result.document, start), result.catalogue)
        if after.timetable is None or any_worse(over_now, after):
            continue
        own = footprint(after, keys)
        if len(own.days) != len(as_planned.days) or own.days[0] != as_planned.days[0] + timedelta(offset):
            continue
        if sensitive_clashes(own, sensitive):
            continue
        added = _additions(rest, "", own, rule)
        if not (added.breaches or added.keys_over_together):
            found.append(start)
        if len(found) == _MOST_STARTS:
            break
    return found
