"""Which of many buildings the work on the plan could matter to."""

from collections.abc import Sequence

import numpy as np
import shapely

from calculator.acoustics.decibels import Bools
from calculator.acoustics.geometry import Point
from calculator.assessment.document.model import Activity, Document, Receiver
from calculator.assessment.document.size_limits import MAX_DISTANCE_M, MAX_ITEM_RECEIVER_PAIRS, MAX_RECEIVERS
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.results.result import Result
from equipment_library.catalogue import Catalogue

WITHIN_DB = 10
# What was typed for the document's own neighbours says nothing of these.
_UNTYPED = {"distance_m": None}
_UNSCREENED = {**_UNTYPED, "screening_db": 0.0, "screening_kind": ""}


def _placed_part(activity: Activity) -> Activity:
    items = []
    for item in activity.items:
        if item.included and (item.outline or activity.follows_zone(item)):
            items.append(item.model_copy(update=_UNSCREENED))
    sources = []
    for source in activity.vibration:
        if source.position or activity.follows_zone(source):
            sources.append(source.model_copy(update=_UNTYPED))
    return activity.model_copy(update={"items": tuple(items), "vibration": tuple(sources)})


def _work_points(activities: Sequence[Activity]) -> list[Point]:
    points: list[Point] = []
    for activity in activities:
        if activity.zone and (activity.items or activity.vibration):
            points += activity.zone.points
        for item in activity.items:
            points += item.outline
        points += [source.position for source in activity.vibration if source.position]
    return points


def within_reach(document: Document, candidates: Sequence[Receiver], catalogue: Catalogue) -> Bools:
    """Where the work could come within 10 dB of a limit, with no screening, or be over a vibration criterion.

    So is any building for which that cannot be worked out, unless it is past the longest distance.
    """
    activities = tuple(map(_placed_part, document.activities))
    work_points = _work_points(activities)
    reached = np.ones(len(candidates), dtype=bool)
    if not (work_points and candidates):
        return reached
    points = shapely.points([candidate.point or (np.nan, np.nan) for candidate in candidates])
    is_placed = np.array([candidate.point is not None for candidate in candidates])
    away_m = shapely.distance(points[is_placed], shapely.MultiPoint(work_points).convex_hull)
    reached[is_placed] = away_m < MAX_DISTANCE_M

    plan = document.plan.model_copy(update={"barriers": ()})
    row_count = sum(len(activity.items) + len(activity.vibration) for activity in activities)
    batch_size = min(MAX_RECEIVERS, MAX_ITEM_RECEIVER_PAIRS // max(row_count, len(activities) ** 2))
    to_judge = np.flatnonzero(reached & is_placed)
    for start in range(0, len(to_judge), batch_size):
        batch = to_judge[start : start + batch_size]
        receivers = tuple(candidates[index] for index in batch.tolist())
        trial = document.model_copy(update={"activities": activities, "plan": plan, "receivers": receivers})
        reached[batch] = _reached(assess_unfinished(trial, catalogue))
    return reached


def _reached(result: Result) -> Bools:
    reached = np.zeros(len(result.document.receivers), dtype=bool)
    for run in result.runs.values():
        if run.counted:
            reached |= ~(run.margins_db > WITHIN_DB)
    for vibration in result.vibration:
        reached |= (vibration.fails | vibration.unfinished).any(axis=0)
    return reached
