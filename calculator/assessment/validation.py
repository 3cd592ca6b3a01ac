"""What a document lacks, or has at odds, that no single value shows."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.document import size_limits
from calculator.assessment.document.input_lists import ASK_FOR, PER_RECEIVER
from calculator.assessment.document.model import LEVEL_FIELDS, Document, Item, Options
from calculator.assessment.document.neighbours import neighbours_of
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.screen_presets import BARRIER_MOST_DB, is_enclosure
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import counted, day
from calculator.assessment.methods import Method
from calculator.assessment.noise import plan_distances
from calculator.assessment.noise.item_arrays import Paths, Plant
from calculator.assessment.noise.library_entries import explain_unmatched, same_ref
from calculator.assessment.timetable import planned_days
from calculator.assessment.vibration.validation import source_problems
from equipment_library.catalogue import Catalogue

# With more than this on the plan, nobody will type a distance to each.
_FEW_NEIGHBOURS = 10


def fatal_problems(document: Document) -> Iterator[Problem]:
    """Faults of shape, which leave nothing to calculate."""
    activity_count = len(document.activities)
    row_count = sum(len(activity.items) + len(activity.vibration) for activity in document.activities)
    refusal = size_limits.size_refusal(row_count, len(document.receivers), activity_count)
    if refusal:
        yield Problem((), refusal)
    for activity_index, activity in enumerate(document.activities):
        at: Path = ("activities", activity_index)
        if any(other == activity_index or not 0 <= other < activity_count for other in activity.never_with):
            yield Problem((*at, "never_with"), "List other activities by their position, counting from 0.")
        yield from _list_length_problems(activity.items, (*at, "items"), len(document.receivers))
        yield from _list_length_problems(activity.vibration, (*at, "vibration"), len(document.receivers))


def _list_length_problems(rows: Sequence[Item | Source], at: Path, receiver_count: int) -> Iterator[Problem]:
    for row_index, row in enumerate(rows):
        # In the document's order, which has the figure before its kind.
        for name in sorted(PER_RECEIVER):
            values = getattr(row, name, None)
            if isinstance(values, tuple) and len(values) != receiver_count:
                receivers = counted(receiver_count, "receiver")
                message = f"Give one value, or one for each receiver: there are {len(values)} for {receivers}."
                yield Problem((*at, row_index, name), message)


def vibration_problems(activity_index: int, distance_m: Floats, document: Document) -> Iterator[Problem]:
    zone = document.activities[activity_index].zone
    for row, source in enumerate(document.activities[activity_index].vibration):
        at: Path = ("activities", activity_index, "vibration", row)
        for problem in source_problems(source):
            yield problem._replace(path=(*at, *problem.path))
        point = source.position or (zone and zone.points[0])
        if point:
            yield from plan_distances.placing_problems(point, distance_m[row], at, document, not source.position)
        yield from _missing_distances(source, bool(point), np.isnan(distance_m[row]), (*at, "distance_m"), document)


def row_problems(
    activity_index: int, plant: Plant, paths: Paths, document: Document, method: Method, catalogue: Catalogue
) -> Iterator[Problem]:
    """A path that ends in a number concerns that receiver alone."""
    items_path: Path = ("activities", activity_index, "items")
    unknown = np.isnan(paths.distance_m)
    rows_lacking_a_distance = set(np.flatnonzero(unknown.any(axis=1)).tolist())
    for row, item in enumerate(plant.items):
        at = (*items_path, row)
        yield from _level_problems(item, at, catalogue)
        for name in method.needs(item):
            if getattr(item, name) is None and not (name == "site_length_m" and plant.in_zone[row, 0]):
                yield Problem((*at, name), ASK_FOR[name], missing=True)
        if item.screening_db:
            yield from _screening_problems(item, at, len(document.receivers))
        if item.outline:
            yield from plan_distances.route_problems(item, at)
        points = item.outline or (plant.zone.points if plant.zone else ())
        if points:
            yield from plan_distances.placing_problems(points[0], paths.distance_m[row], at, document, not item.outline)
        if row in rows_lacking_a_distance:
            yield from _missing_distances(item, bool(points), unknown[row], (*at, "distance_m"), document)
    for problem in method.row_problems(plant, paths, document.options):
        yield problem._replace(path=(*items_path, *problem.path))


def _missing_distances(
    row: Item | Source, row_is_placed: bool, unknown: Bools, at: Path, document: Document
) -> Iterator[Problem]:
    if unknown.all() and not row_is_placed and len(neighbours_of(document.receivers).placed[0]) > _FEW_NEIGHBOURS:
        yield Problem(at, "Draw the work zone on the site plan, or place this there.", missing=True)
        return
    if row.distance_m is None and unknown.all() and not row_is_placed:
        yield Problem(at, "Enter the distance to the neighbour.", missing=True)
        return
    for receiver_index in np.flatnonzero(unknown).tolist():
        message = f"Enter the distance to {document.receiver_name(receiver_index)}"
        if row_is_placed:
            message += ", or place it on the plan"
        elif document.receivers[receiver_index].point:
            message += ", or place this on the plan"
        yield Problem((*at, receiver_index), f"{message}.", missing=True)


def _screening_problems(item: Item, at: Path, receiver_count: int) -> Iterator[Problem]:
    kinds = for_each_receiver(item.screening_kind, receiver_count)
    for receiver_index, reduction_db in enumerate(for_each_receiver(item.screening_db, receiver_count)):
        if reduction_db > BARRIER_MOST_DB and not is_enclosure(kinds[receiver_index]):
            message = f"No barrier gives more than {BARRIER_MOST_DB} dB. Enter less, or name it an enclosure."
            yield Problem((*at, "screening_db", receiver_index), message)


def _level_problems(item: Item, at: Path, catalogue: Catalogue) -> Iterator[Problem]:
    typed = [name for name in LEVEL_FIELDS if getattr(item, name) is not None]
    level_db = item.level_10m_db
    if len(typed) > 1:
        yield Problem((*at, typed[1]), f"Give one level, not both {typed[0]} and {typed[1]}.")
    elif item.lp_measured is not None and item.measured_at_m is None:
        yield Problem((*at, "measured_at_m"), "Enter the distance at which the level was measured.", missing=True)
    elif item.measured_at_m is not None and typed and item.lp_measured is None:
        yield Problem((*at, "measured_at_m"), f"A measuring distance goes with lp_measured, not with {typed[0]}.")
    elif level_db is None and item.ref:
        yield Problem((*at, "ref"), f"{explain_unmatched(item, catalogue)} Correct the reference, or give a level.")
    elif level_db is None:
        yield Problem((*at, "lp_10m"), "Enter this machine's level, or choose it from the library.", missing=True)
    elif typed and not 20 <= level_db <= 150:
        yield Problem((*at, typed[0]), f"That is {level_db:.0f} dB at 10 m. It must come to between 20 and 150 dB.")
    if item.ref and item.entry and item.ref != item.entry.ref and not same_ref(item.ref, item.entry.ref):
        yield Problem(
            (*at, "ref"), f"The stored entry is {item.entry.ref}. Remove the entry to use {item.ref} instead."
        )


def date_problems(document: Document) -> Iterator[Problem]:
    """Dates that must be put right before any calendar is drawn up."""
    span = document.span
    if span is None:
        return
    start, _ = span
    # Not a date, because the works may start on 29 February.
    too_late = (start.year + size_limits.MAX_SPAN_YEARS, start.month, start.day)
    for activity_index, activity in enumerate(document.activities):
        hours = activity.hours
        if hours is None:
            continue
        at = ("activities", activity_index, "hours", "last_day")
        if hours.last_day < hours.first_day:
            yield Problem(at, f"The last day is before the first. Enter {day(hours.first_day)} or later.")
        elif hours.latest_day.timetuple()[:3] >= too_late:
            yield Problem(at, f"The works can span at most {size_limits.MAX_SPAN_YEARS} years, from {day(start)}.")


def idle_hours(document: Document, holidays: frozenset[date]) -> Iterator[Problem]:
    """Hours in which no shift would ever start."""
    for activity_index, activity in enumerate(document.activities):
        if activity.hours is None or planned_days(activity.hours, holidays):
            continue
        why = " that is not a public holiday" if planned_days(activity.hours, frozenset()) else ""
        message = f"These dates hold no chosen day of the week{why}. Change the dates or the days."
        yield Problem(("activities", activity_index, "hours", "days"), message)


def limit_problems(document: Document, method: Method) -> Iterator[Problem]:
    limits = document.limits
    if not limits.given:
        return
    if not limits.reason.strip():
        message = "Say where these limits come from, such as the condition's number."
        yield Problem(("limits", "reason"), message, missing=True)
    # Whatever the options, so that a limit for the 30-day average does not spoil a general assessment.
    known = method.all_periods(document.model_copy(update={"options": Options()}))
    for key in limits.periods.keys() - known:
        yield Problem(("limits", "periods", key), f"{method.name} has no such period. It has {', '.join(known)}.")
    for key, limit in limits.periods.items():
        if limit.lafmax_db is not None and not method.reads("lmax_10m"):
            message = f"{method.name} predicts no LAFmax. Clear this limit."
            yield Problem(("limits", "periods", key, "lafmax_db"), message)
    for band_index, band in enumerate(limits.bands):
        at = ("limits", "bands", band_index)
        if band.laeq_db is None and band.lafmax_db is None:
            yield Problem((*at, "laeq_db"), "Enter the limit for these hours.", missing=True)
        if band.lafmax_db is not None and not method.reads("lmax_10m"):
            yield Problem((*at, "lafmax_db"), f"{method.name} predicts no LAFmax. Clear this limit.")
    yield from _missing_backgrounds(document, method)


def _missing_backgrounds(document: Document, method: Method) -> Iterator[Problem]:
    by_background = document.limits.by_background
    if not by_background:
        return
    for receiver_index, receiver in enumerate(document.receivers):
        parts = {period.part for period in method.periods(document, receiver) if period.key in by_background}
        for part in sorted(parts):
            if getattr(receiver.background_db, part) is None:
                name = document.receiver_name(receiver_index)
                message = f"Enter the {part} background level at {name}: a project limit is based on it."
                yield Problem(("receivers", receiver_index, "background_db", part), message, missing=True)
