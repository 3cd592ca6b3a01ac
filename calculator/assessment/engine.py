"""`assess`: the one way from a document to a result."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date

import numpy as np

from calculator.acoustics.decibels import Bools
from calculator.assessment import validation
from calculator.assessment.criteria.periods import ANY_TIME
from calculator.assessment.document.input_lists import PER_RECEIVER, SHAPE_THE_LEVEL
from calculator.assessment.document.model import Document
from calculator.assessment.document.problems import InvalidDocumentError, Problem
from calculator.assessment.document.size_limits import MAX_OVERLAP_RECEIVER_PAIRS
from calculator.assessment.doubts.weighing import weigh
from calculator.assessment.methods import METHODS, Method
from calculator.assessment.noise import plan_distances, zones
from calculator.assessment.noise.item_arrays import Plant
from calculator.assessment.noise.library_entries import attach_entries
from calculator.assessment.results.levels import Levels, paths_of
from calculator.assessment.results.result import Result, Weighing
from calculator.assessment.timetable import MAX_OVERLAPS, Timetable, TooManyOverlapsError, timetable
from equipment_library.catalogue import Catalogue, packaged_catalogue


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
    fatal = list(validation.fatal_problems(document))
    if fatal:
        raise InvalidDocumentError(fatal)
    return _calculated(attach_entries(document, catalogue), catalogue, unread, _weigh_doubts)


def _weigh_doubts(result: Result) -> Weighing:
    # What could not be read is not in the document, so its row must be left out again.
    return weigh(result, lambda cautious: _calculated(cautious, result.catalogue, result.problems, None))


def _calculated(
    document: Document,
    catalogue: Catalogue,
    unread: Sequence[Problem],
    weigh_doubts: Callable[[Result], Weighing] | None,
) -> Result:
    method = METHODS[document.method]
    problems = [*unread, *method.problems(document), *validation.limit_problems(document, method)]
    problems += plan_distances.barrier_problems(document)

    plants_and_paths = []
    vibration_m = []
    for activity_index, activity in enumerate(document.activities):
        if activity.zone:
            problems += zones.zone_problems(activity.zone, ("activities", activity_index, "zone"))
        plant = Plant(activity.items, activity.zone)
        paths = paths_of(method, plant, activity.zone, document)
        plants_and_paths.append((plant, paths))
        vibration_m.append(plan_distances.vibration_distances_m(document, activity_index))
        problems += validation.vibration_problems(activity_index, vibration_m[-1], document)
        problems += validation.row_problems(activity_index, plant, paths, document, method, catalogue)

    holidays: Mapping[date, str] = {}
    date_problems = list(validation.date_problems(document))
    problems += date_problems
    if not date_problems:
        holidays = _holidays(document, method)
        problems += validation.idle_hours(document, frozenset(holidays))
    problems = list(dict.fromkeys(problems))

    can_be_judged = all(problem.concerns_row for problem in problems)
    table = _timetable(document, holidays) if can_be_judged else None
    faulty = _faulty_rows(document, problems)
    levels = []
    for activity_index, (plant, paths) in enumerate(plants_and_paths):
        options = document.options
        if table and activity_index in table.by_activity:
            options = method.options_during(options, ANY_TIME, table.by_activity[activity_index])
        levels.append(Levels.calculate(method, options, plant, paths, faulty.get(activity_index)))
    return Result(document, method, catalogue, levels, vibration_m, table, holidays, problems, weigh_doubts)


def _holidays(document: Document, method: Method) -> Mapping[date, str]:
    span = document.span
    if span is None:
        return {}
    first_day, last_day = span
    # A last shift can run into New Year's Day.
    return method.holidays(document.options, first_day.year, last_day.year + 1)


def _timetable(document: Document, holidays: Mapping[date, str]) -> Timetable:
    hours = tuple(activity.hours for activity in document.activities)
    try:
        table = timetable(hours, document.kept_apart, frozenset(holidays))
    except TooManyOverlapsError:
        raise _too_large(f"The activities overlap in more than {MAX_OVERLAPS:,} ways, which is the limit.") from None
    if len(table.overlaps) * len(document.receivers) > MAX_OVERLAP_RECEIVER_PAIRS:
        raise _too_large(
            f"{len(table.overlaps):,} overlaps at {len(document.receivers)} neighbours is past the limit of "
            f"{MAX_OVERLAP_RECEIVER_PAIRS:,} overlaps times neighbours."
        )
    return table


def _too_large(why: str) -> InvalidDocumentError:
    return InvalidDocumentError([Problem((), f"{why} Split the assessment in two.")])


def _faulty_rows(document: Document, problems: Sequence[Problem]) -> dict[int, Bools]:
    """For each activity with faults, the items and receivers that must get no figure."""
    faulty: dict[int, Bools] = {}

    def grid(activity_index: int) -> Bools:
        if activity_index not in faulty:
            shape = (len(document.activities[activity_index].items), len(document.receivers))
            faulty[activity_index] = np.zeros(shape, dtype=bool)
        return faulty[activity_index]

    for problem in problems:
        match problem.path:
            case ("activities", int(activity_index), "items", int(row), name, int(column)) if name in PER_RECEIVER:
                grid(activity_index)[row, column] = True
            case ("activities", int(activity_index), "items", int(row), *_):
                grid(activity_index)[row] = True
            case ("receivers", int(column), str(name), *_) if name in SHAPE_THE_LEVEL:
                for activity_index in range(len(document.activities)):
                    grid(activity_index)[:, column] = True
    return faulty
