"""Lines of equal level around one activity."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from contourpy import LineType, contour_generator

from calculator.acoustics import geometry
from calculator.acoustics.decibels import Floats
from calculator.assessment import formatting
from calculator.assessment.analysis.contour_grid import enclosure_db, grid_levels, levels_at
from calculator.assessment.document.model import Item
from calculator.assessment.document.size_limits import MAX_TABLED_MACHINES
from calculator.assessment.noise import barriers, plan_distances
from calculator.assessment.noise.item_arrays import Plant
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.result import Result

STEP_DB, LOWEST_DB = 5, 45
# Nearer than this a machine is no point, and the lines would only hide it.
_INNERMOST_M = 5.0
_FURTHEST_M = 3000.0
_ROUGH_SIDE = 50
# Paths worked out for all of a file's activities together: a few seconds' worth.
_FILE_EFFORT = 20_000_000


class Contours(NamedTuple):
    lines: dict[float, list[Floats]]
    """For each level, its lines, each an array of points."""
    limit_db: float | None
    in_range: list[Floats]
    """The rings within which some machine is inside the method's range."""
    at_facade: bool
    note: str
    left_out: list[str]
    """The rows that the table's total counts and these lines do not."""


def _axis_m(marks_m: Sequence[float], reach_m: float, count: int) -> Floats:
    """Grid lines that close up near the marks, where the level changes fastest."""
    low_m, high_m = min(marks_m) - reach_m, max(marks_m) + reach_m
    fine_m = np.linspace(low_m, high_m, 4000)
    density = 1 / (2 * _INNERMOST_M + np.abs(fine_m[:, None] - np.unique(np.round(marks_m))[:200]).min(axis=1))
    reached = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
    return np.asarray(np.interp(np.linspace(0, reached[-1], count), reached, fine_m))


def _side(items: Sequence[Item], result: Result, effort: int) -> int:
    """As many grid lines each way as the effort pays for."""
    walls = sum(len(barrier.points or ()) for barrier in result.document.plan.barriers)
    walls *= plan_distances.counts_barriers(result.document)
    cost = sum(len(item.outline) + walls * barriers.source_count(item) / 3 for item in items)
    if result.levels[0].machines is not None:
        # Such a method ranks or pairs off the machines at every point.
        cost += 4 * sum(min(item.quantity, MAX_TABLED_MACHINES) for item in items)
    return int(np.clip(math.sqrt(effort / cost), 24, 200))


def contours(outcome: Outcome, effort: int | None = None) -> Contours | None:
    """For a neighbour like the outcome's. None if none of the activity's equipment is on the plan and finished."""
    result, [a] = outcome.run.result, outcome.activities
    document, receiver = result.document, result.document.receivers[outcome.receiver_index]
    faulty = {
        each.path[3]
        for each in result.problems
        if each.path[:3] == ("activities", a, "items") and len(each.path) < 6 and each.path[4:5] != ("distance_m",)
    }
    counted = [(i, item) for i, item in enumerate(document.activities[a].items) if item.included]
    items = [item for i, item in counted if item.outline and i not in faulty]
    if not items:
        return None
    plant = Plant(items)
    limits = [each.period for each in outcome.periods]
    # As a level while working, which is what the contours show.
    limit_db = min((round(p.laeq_db - outcome.run.averaging_db(p), 1) for p in limits if p.laeq_db), default=None)
    top_db, at_100m_db = levels_at(result, plant, receiver, np.array([[_INNERMOST_M, 100.0]])).total_db
    lowest_db = min(LOWEST_DB, limit_db or LOWEST_DB, STEP_DB * (top_db // STEP_DB - 3))
    reach_m = float(np.clip(115 * 10 ** ((at_100m_db - lowest_db) / 20), 1.2 * result.method.range_m, _FURTHEST_M))
    marks = _marks(items)
    side = _side(items, result, effort or _FILE_EFFORT // len(document.activities))
    x_m, y_m = (_axis_m(axis, reach_m, side) for axis in zip(*marks, strict=True))
    totals_db, nearest_m = grid_levels(result, plant, receiver, x_m, y_m)
    wanted_db = {*range(STEP_DB * math.ceil(lowest_db / STEP_DB), int(top_db) + 1, STEP_DB), *filter(None, [limit_db])}
    lines = {
        float(level_db): found for level_db in sorted(wanted_db) if (found := _lines(x_m, y_m, totals_db, level_db))
    }
    left_out = [item.label for i, item in counted if not item.outline or i in faulty]
    at_facade = result.method.at_facade(receiver)
    in_range = _lines(x_m, y_m, nearest_m, result.method.range_m)
    note = _note(outcome, items, at_facade) + " The plan is so full that the lines are rough." * (side < _ROUGH_SIDE)
    return Contours(lines, limit_db, in_range, at_facade, note, left_out)


def _marks(items: Sequence[Item]) -> list[geometry.Point]:
    shares = np.linspace(0, 1, 12)
    along = (geometry.points_along(item.route, shares * geometry.length_m(item.route)) for item in items if item.route)
    return [
        *(point for item in items for point in item.outline),
        *(p for x, y in along for p in zip(x, y, strict=True)),
    ]


def _lines(x_m: Floats, y_m: Floats, values: Floats, level: float) -> list[Floats]:
    return [np.asarray(line) for line in contour_generator(x_m, y_m, values, line_type=LineType.Separate).lines(level)]


def _note(outcome: Outcome, items: Sequence[Item], at_facade: bool) -> str:
    result = outcome.run.result
    height = formatting.length(result.document.receivers[outcome.receiver_index].height_m, result.method.length_unit)
    typed = any(np.max(item.screening_db) > enclosure_db(item) for item in items)
    return (
        f"Contours of {outcome.activity} for a building like {outcome.receiver}, {height} up, "
        f"{'with the 3 dB façade reflection' if at_facade else 'with no façade reflection'}."
    ) + " Screening that is typed for a neighbour is not drawn." * typed
