"""Whether a change that helps one neighbour makes any other part of the job worse."""

from itertools import product

import numpy as np

from calculator.assessment.results.result import Result

_NOTHING = 1e-9


def excesses(result: Result) -> dict[tuple[object, ...], float]:
    """How far over each thing is that is over at all: noise in decibels, and vibration as a share of its limit."""
    found: dict[tuple[object, ...], float] = {}

    def note(key: tuple[object, ...], amount: float) -> None:
        found[key] = max(amount, found.get(key, 0))

    for group, run in result.runs.items():
        for activity_index, receiver_index in product(group, np.flatnonzero(run.over).tolist()):
            note(("noise", activity_index, receiver_index), -run.margins_db[receiver_index])
    for excess in result.joint_excesses:
        note(("all the work", excess.receiver_index), -(excess.margin_db or 0))
    for source in result.vibration_excesses:
        share = max(check.share for check in source.checks)
        note(("vibration", source.activity_index, source.receiver_index, source.source), share)
    return found


def any_worse(before: dict[tuple[object, ...], float], after: Result) -> bool:
    """`before` is the `excesses` of the job as it stands."""
    return any(amount > before.get(key, 0) + _NOTHING for key, amount in excesses(after).items())
