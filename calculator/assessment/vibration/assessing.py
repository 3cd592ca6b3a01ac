"""Every source of vibration in an activity, at every receiver."""

from collections.abc import Sequence

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import Document
from calculator.assessment.document.problems import Problem
from calculator.assessment.timetable import Stretch
from calculator.assessment.vibration.criteria import TIMES
from calculator.assessment.vibration.kinds import KINDS
from calculator.assessment.vibration.prediction import Prediction

_OF_BUILDINGS = ("position", "route", "place", "storeys", "foundation", "structure")


def predictions(
    document: Document,
    a: int,
    distance_m: Floats,
    stretches: Sequence[Stretch],
    problems: Sequence[Problem],
    fta_too: bool,
) -> list[list[Prediction]]:
    """For each receiver, each source."""
    sources = document.activities[a].vibration
    spoilt, whole = np.zeros(distance_m.shape, dtype=bool), np.ones(len(sources), dtype=bool)
    for problem in problems:
        match problem.path:
            case ("activities", int(own), "vibration", int(v), "distance_m", int(r)) if own == a:
                spoilt[v, r] = True
            case ("activities", int(own), "vibration", int(v), *_) if own == a:
                whole[v] = False
            case ("receivers", int(r), str(name), *_) if name in _OF_BUILDINGS:
                spoilt[:, r] = True
    formulas = [KINDS[each.model].formula(each) if ready else None for each, ready in zip(sources, whole, strict=True)]
    worked = {
        part for part, times in TIMES.items() if any(map(Period(part, part, times, "day", None).minutes_in, stretches))
    }
    return [
        [
            Prediction(
                each, receiver, None if spoilt[v, r] else formulas[v], float(distance_m[v, r]), worked or None, fta_too
            )
            for v, each in enumerate(sources)
        ]
        for r, receiver in enumerate(document.receivers)
    ]
