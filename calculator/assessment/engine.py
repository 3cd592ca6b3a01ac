"""`assess`: the one way from a document to a result."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from calculator.acoustics.decibels import Bools
from calculator.assessment import validation
from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Document
from calculator.assessment.document.problems import InvalidDocumentError, Problem
from calculator.assessment.methods import METHODS, Method
from calculator.assessment.noise import plan_distances
from calculator.assessment.noise.item_arrays import Paths, Plant
from calculator.assessment.noise.library_entries import attach_entries
from calculator.assessment.results.levels import Levels
from calculator.assessment.results.result import Result
from calculator.assessment.timetable import Timetable, timetable
from equipment_library.catalogue import Catalogue, packaged_catalogue

# A fault in one of these leaves a receiver with no level, and not only with no verdict.
_SHAPE_THE_LEVEL = {
    *("position", "route", "place", "height_m", "soft_ground_pct", "ground_factor"),
    *("boundary_m", "site_depth_m", "site_width_m", "reverberation_db"),
}


def assess(document: Document, catalogue: Catalogue | None = None) -> Result:
    """Predict and judge every activity at every receiver. Raises `InvalidDocumentError` if anything is unfinished."""
    result = assess_unfinished(document, packaged_catalogue() if catalogue is None else catalogue)
    if result.blocking:
        raise InvalidDocumentError(result.blocking)
    return result


def assess_unfinished(document: Document, catalogue: Catalogue, unread: Sequence[Problem] = ()) -> Result:
    """As `assess`, for work in progress. `unread` lists values that could not be put in the document.

    A row with a problem is left out of its total, which is then not judged. Any other problem rules out all verdicts.
    """
    if fatal := list(validation.fatal_problems(document)):
        raise InvalidDocumentError(fatal)
    document, method = attach_entries(document, catalogue), METHODS[document.method]
    problems = [*unread, *method.problems(document), *validation.limit_problems(document, method)]
    problems += plan_distances.barrier_problems(document)
    plants = [Plant(activity.items) for activity in document.activities]
    typed = (method.paths(plant, Paths.typed(plant.items, document.receivers)) for plant in plants)
    paths = [plan_distances.measured(plant.items, each, document) for plant, each in zip(plants, typed, strict=True)]
    vibration_m = [plan_distances.vibration_distances_m(document, a) for a in range(len(plants))]
    for a, plant in enumerate(plants):
        problems += validation.vibration_problems(a, vibration_m[a], document)
        problems += validation.row_problems(a, plant, paths[a], document, method, catalogue)
    holidays = _holidays(document, method, problems)

    problems = list(dict.fromkeys(problems))
    faulty = _faulty_rows(document, problems)
    levels = [
        Levels.calculate(method, document.options, plant, paths[a], faulty.get(a)) for a, plant in enumerate(plants)
    ]
    judged = all(problem.concerns_row for problem in problems)
    table = _timetable(document, holidays) if judged else None
    return Result(document, method, catalogue, levels, vibration_m, table, holidays, problems)


def _holidays(document: Document, method: Method, problems: list[Problem]) -> Mapping[date, str]:
    """The holidays during the works, adding any fault in the hours to `problems`."""
    span, faults = document.span, list(validation.date_problems(document))
    problems += faults
    if span is None or faults:
        return {}
    # A last shift can run into New Year's Day.
    holidays = method.holidays(document.options, span[0].year, span[1].year + 1)
    dates = frozenset(holidays)
    for a, activity in enumerate(document.activities):
        if activity.hours:
            problems += validation.idle_hours(activity.hours, ("activities", a, "hours"), dates)
    return holidays


def _timetable(document: Document, holidays: Mapping[date, str]) -> Timetable:
    activities = document.activities
    apart = frozenset(frozenset({a, other}) for a, activity in enumerate(activities) for other in activity.never_with)
    table = timetable(tuple(activity.hours for activity in activities), apart, frozenset(holidays))
    if len(table.overlaps) * len(document.receivers) > size_limits.MAX_OVERLAP_RECEIVER_PAIRS:
        message = (
            f"{len(table.overlaps):,} overlaps at {len(document.receivers)} neighbours is past the limit of "
            f"{size_limits.MAX_OVERLAP_RECEIVER_PAIRS:,} overlaps times neighbours. Split the assessment in two."
        )
        raise InvalidDocumentError([Problem((), message)])
    return table


def _faulty_rows(document: Document, problems: Sequence[Problem]) -> dict[int, Bools]:
    """For each activity with faults, the items and receivers that must get no figure."""
    faulty: dict[int, Bools] = {}

    def grid(a: int) -> Bools:
        if a not in faulty:
            faulty[a] = np.zeros((len(document.activities[a].items), len(document.receivers)), dtype=bool)
        return faulty[a]

    for problem in problems:
        match problem.path:
            case ("activities", int(a), "items", int(i), "distance_m" | "screening_db" | "screening_kind", int(r)):
                grid(a)[i, r] = True
            case ("activities", int(a), "items", int(i), *_):
                grid(a)[i] = True
            case ("receivers", int(r), str(name), *_) if name in _SHAPE_THE_LEVEL:
                for a in range(len(document.activities)):
                    grid(a)[:, r] = True
    return faulty
