"""What a document lacks, or has at odds, that no single value shows."""

from collections.abc import Iterator
from datetime import date
from itertools import product

import numpy as np

from calculator.acoustics.decibels import Bools, Floats
from calculator.assessment.document import screen_presets, size_limits
from calculator.assessment.document.model import LEVEL_FIELDS, Document, Hours, Item, Options
from calculator.assessment.document.problems import Path, Problem
from calculator.assessment.document.values import for_each_receiver
from calculator.assessment.document.vibration_source import Source
from calculator.assessment.formatting import counted, day
from calculator.assessment.methods import Method, reads
from calculator.assessment.noise import plan_distances
from calculator.assessment.noise.item_arrays import Paths, Plant
from calculator.assessment.noise.library_entries import explain_unmatched, same_ref
from calculator.assessment.timetable import shift_days
from calculator.assessment.vibration.validation import source_problems
from equipment_library.catalogue import Catalogue

_PER_RECEIVER = ("distance_m", "screening_db", "screening_kind")
_ASK_FOR = {
    "site_length_m": "Enter the site length: how far this machine moves back and forth.",
    "speed_kmh": "Enter the speed at which it passes.",
}


def fatal_problems(document: Document) -> Iterator[Problem]:
    """Faults of shape, which leave nothing to calculate."""
    count = len(document.receivers)
    rows = sum(len(activity.items) + len(activity.vibration) for activity in document.activities)
    if refusal := size_limits.size_refusal(rows, count, len(document.activities)):
        yield Problem((), refusal)
    for a, activity in enumerate(document.activities):
        if any(other == a or not 0 <= other < len(document.activities) for other in activity.never_with):
            yield Problem(("activities", a, "never_with"), "List other activities by their position, counting from 0.")
        for rows_name in ("items", "vibration"):
            for (i, row), name in product(enumerate(getattr(activity, rows_name)), _PER_RECEIVER):
                if isinstance(value := getattr(row, name, None), tuple) and len(value) != count:
                    message = (
                        f"Give one value, or one for each receiver: there are {len(value)} for "
                        f"{counted(count, 'receiver')}."
                    )
                    yield Problem(("activities", a, rows_name, i, name), message)


def vibration_problems(a: int, distance_m: Floats, document: Document) -> Iterator[Problem]:
    for v, source in enumerate(document.activities[a].vibration):
        at: Path = ("activities", a, "vibration", v)
        yield from (each._replace(path=(*at, *each.path)) for each in source_problems(source))
        if source.position:
            yield from plan_distances.placing_problems(source.position, distance_m[v], at, document)
        yield from _missing_distances(source, np.isnan(distance_m[v]), (*at, "distance_m"), document)


def row_problems(
    a: int, plant: Plant, paths: Paths, document: Document, method: Method, catalogue: Catalogue
) -> Iterator[Problem]:
    """A path that ends in a number concerns that receiver alone."""
    rows: Path = ("activities", a, "items")
    unknown = np.isnan(paths.distance_m)
    lacking = set(np.flatnonzero(unknown.any(axis=1)).tolist())
    for i, item in enumerate(plant.items):
        yield from _item_problems(item, (*rows, i), document, method, catalogue)
        if item.outline:
            yield from plan_distances.route_problems(item, (*rows, i))
            yield from plan_distances.placing_problems(item.outline[0], paths.distance_m[i], (*rows, i), document)
        if i in lacking:
            yield from _missing_distances(item, unknown[i], (*rows, i, "distance_m"), document)
    for problem in method.row_problems(plant, paths, document.options):
        yield problem._replace(path=(*rows, *problem.path))


def _missing_distances(row: Item | Source, unknown: Bools, at: Path, document: Document) -> Iterator[Problem]:
    placed = row.position or getattr(row, "route", None)
    if row.distance_m is None and unknown.all() and not placed:
        yield Problem(at, "Enter the distance to the neighbour.", missing=True)
        return
    for r in np.flatnonzero(unknown).tolist():
        also = ", or place it on the plan" * bool(placed) or ", or place this on the plan" * bool(
            document.receivers[r].position
        )
        yield Problem((*at, r), f"Enter the distance to {document.receiver_name(r)}{also}.", missing=True)


def _item_problems(item: Item, at: Path, document: Document, method: Method, catalogue: Catalogue) -> Iterator[Problem]:
    yield from _level_problems(item, at, catalogue)
    for name in method.needs(item):
        if getattr(item, name) is None:
            yield Problem((*at, name), _ASK_FOR[name], missing=True)
    count = len(document.receivers)
    if item.screening_db:
        kinds = for_each_receiver(item.screening_kind, count)
        for r, reduction_db in enumerate(for_each_receiver(item.screening_db, count)):
            if reduction_db > screen_presets.BARRIER_MOST_DB and not screen_presets.is_enclosure(kinds[r]):
                message = f"No barrier gives more than {screen_presets.BARRIER_MOST_DB} dB. Enter less, or name it an enclosure."
                yield Problem((*at, "screening_db", r), message)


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
    for a, activity in enumerate(document.activities):
        hours, at = activity.hours, ("activities", a, "hours", "last_day")
        if hours is None or span is None:
            continue
        if hours.last_day < hours.first_day:
            yield Problem(at, f"The last day is before the first. Enter {day(hours.first_day)} or later.")
        elif (hours.last_day.year - size_limits.MAX_SPAN_YEARS, *hours.last_day.timetuple()[1:3]) >= span[
            0
        ].timetuple()[:3]:
            yield Problem(at, f"The works can span at most {size_limits.MAX_SPAN_YEARS} years, from {day(span[0])}.")


def idle_hours(hours: Hours, at: Path, holidays: frozenset[date]) -> Iterator[Problem]:
    if not shift_days(hours, holidays):
        why = " that is not a public holiday" if shift_days(hours, frozenset()) else ""
        yield Problem((*at, "days"), f"These dates hold no chosen day of the week{why}. Change the dates or the days.")


def limit_problems(document: Document, method: Method) -> Iterator[Problem]:
    own = document.limits
    if not own.periods:
        return
    if not own.reason.strip():
        yield Problem(
            ("limits", "reason"), "Say where these limits come from, such as the condition's number.", missing=True
        )
    # Whatever the options, so that a limit for the 30-day average does not spoil a general assessment.
    known = method.all_periods(document.model_copy(update={"options": Options()}))
    for key in own.periods.keys() - known:
        yield Problem(("limits", "periods", key), f"{method.name} has no such period. It has {', '.join(known)}.")
    for key, limit in own.periods.items():
        if limit.lafmax_db is not None and not reads(method, "lmax_10m"):
            yield Problem(
                ("limits", "periods", key, "lafmax_db"), f"{method.name} predicts no LAFmax. Clear this limit."
            )
    by_background = own.by_background
    for r, receiver in enumerate(document.receivers if by_background else ()):
        for part in sorted(
            {period.part for period in method.periods(document, receiver) if period.key in by_background}
        ):
            if getattr(receiver.background_db, part) is None:
                message = (
                    f"Enter the {part} background level at {document.receiver_name(r)}: a project limit is based on it."
                )
                yield Problem(("receivers", r, "background_db", part), message, missing=True)
