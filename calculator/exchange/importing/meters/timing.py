"""From a log's stamps to the start and the length of each row."""

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.formatting import counted
from calculator.assessment.measurements.logs import HOUR_S

_JITTER = 1.5


def usual_step_s(stamps_s: Floats) -> float | None:
    """The lower median of the steps from one stamp to the next. None if there is only one."""
    steps_s = np.diff(np.unique(stamps_s))
    return float(np.quantile(steps_s, 0.5, method="lower")) if len(steps_s) else None


def clock_changes(stamps_s: Floats, step_s: float) -> Floats:
    """How often the clock has gone back an hour, in the small hours, by each row."""
    back_s = stamps_s[:-1] - stamps_s[1:] + step_s
    is_small_hours = stamps_s[1:] % (24 * HOUR_S) <= 3 * HOUR_S + step_s
    is_change = (np.abs(back_s - HOUR_S) <= min(step_s / 2 + 1, 60)) & is_small_hours & (step_s < HOUR_S)
    return np.concatenate([[0.0], np.cumsum(is_change)])


def spans(
    elapsed_s: Floats, given_s: Floats, step_s: float, notes: list[str], *, stamped_at_end: bool
) -> tuple[Floats, Floats]:
    """How far each row's start is from its stamp, and its length. The rows are in order, and `given_s` may be NaN.

    Rows that share a stamp, as when a spreadsheet has dropped the seconds, share its time evenly.
    """
    stamps_s, first, group, counts = np.unique(elapsed_s, return_index=True, return_inverse=True, return_counts=True)
    room_s = np.diff(stamps_s, prepend=-np.inf) if stamped_at_end else np.diff(stamps_s, append=np.inf)
    group_s = np.where(room_s <= _JITTER * step_s, room_s, step_s)
    is_given = np.isfinite(given_s[first]) & (given_s[first] > 0)
    if counts.max() > 1:
        shared = counted(int((counts > 1).sum()), "time")
        notes.append(f"Rows share a stamp at {shared}, perhaps because the seconds were lost. They share its length.")
        # The first and the last stamp may hold only some of their rows.
        if np.median(counts) > 1:
            group_s = group_s * np.minimum(1, counts / counts.max())
    group_s = np.where(is_given, np.minimum(given_s[first] * counts, room_s), group_s)
    lengths_s = (group_s / counts)[group]
    offsets_s = (np.arange(len(group)) - first[group]) * lengths_s
    return (offsets_s - group_s[group] if stamped_at_end else offsets_s), lengths_s
