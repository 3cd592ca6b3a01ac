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
from calculator.assessment.noise import barriers, plan_distances, zones
from calculator.assessment.noise.item_arrays import Plant
from calculator.assessment.noise.trial_points import ROUTE_PIECES
from calculator.assessment.results.calculation import Calculation
from calculator.assessment.results.outcomes import Outcome

STEP_DB = 5
LOWEST_DB = 45
# Nearer than this a machine is no point, and the lines would only hide it.
_INNERMOST_M = 5.0
_FURTHEST_M = 3000.0
_ROUGH_SIDE = 50
# A zone's contours count barriers only if the effort then pays for this many grid lines. An area needs more trials.
_SCREENED_ZONE_SIDE = 80
_AREA_TRIALS = 6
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
    rings: dict[float, list[Floats]]
    """For each level, its lines, closed along the edge of the grid where they reach it."""


def _axis_m(marks_m: Sequence[float], reach_m: float, count: int) -> Floats:
    """Grid lines that close up near the marks, where the level changes fastest."""
    fine_m = np.linspace(min(marks_m) - reach_m, max(marks_m) + reach_m, 4000)
    to_nearest_mark_m = np.abs(fine_m[:, None] - np.unique(np.round(marks_m))[:200]).min(axis=1)
    density = 1 / (2 * _INNERMOST_M + to_nearest_mark_m)
    reached = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
    return np.asarray(np.interp(np.linspace(0, reached[-1], count), reached, fine_m))


def _lines_each_way(plant: Plant, calculation: Calculation, effort: int, screen_zone: bool) -> int:
    """As many grid lines as the effort pays for."""
    items = plant.items
    corners = 0
    if plan_distances.counts_barriers(calculation.document):
        corners = sum(len(barrier.points or ()) for barrier in calculation.document.plan.barriers)
    cost = sum(max(1, len(item.outline)) + corners * barriers.source_count(item) / 3 for item in items)
    if plant.zone and plant.in_zone.any():
        cost += len(plant.zone.points)
        if screen_zone:
            heights = len({item.height_m for item in items if not item.outline})
            trials = (ROUTE_PIECES + len(plant.zone.points)) * (_AREA_TRIALS if plant.zone.area else 1)
            cost += corners * heights * trials / 1.5
    if calculation.levels[0].machines is not None:
        # Such a method ranks or pairs off the machines at every point.
        cost += 4 * sum(min(item.quantity, MAX_TABLED_MACHINES) for item in items)
    return int(np.clip(math.sqrt(effort / cost), 24, 200))


def contours(outcome: Outcome, effort: int | None = None) -> Contours | None:
    """For a neighbour like the outcome's. None if none of the activity's equipment is on the plan and finished."""
    calculation = outcome.run.calculation
    items, left_out = _drawn_and_left_out(outcome)
    if not items:
        return None
    plant = Plant(items, outcome.document.activities[outcome.activities[0]].zone)
    limit_db = _working_limit_db(outcome)
    top_db, at_100m_db = levels_at(outcome, plant, np.array([[_INNERMOST_M, 100.0]])).total_db
    lowest_db = min(LOWEST_DB, limit_db or LOWEST_DB, STEP_DB * (top_db // STEP_DB - 3))
    reach_m = float(np.clip(115 * 10 ** ((at_100m_db - lowest_db) / 20), 1.2 * outcome.method.range_m, _FURTHEST_M))

    effort = effort or _FILE_EFFORT // len(outcome.document.activities)
    screen_zone = _lines_each_way(plant, calculation, effort, screen_zone=True) >= _SCREENED_ZONE_SIDE
    side = _lines_each_way(plant, calculation, effort, screen_zone)
    marks_x_m, marks_y_m = zip(*_marks(plant), strict=True)
    x_m = _axis_m(marks_x_m, reach_m, side)
    y_m = _axis_m(marks_y_m, reach_m, side)
    grid = grid_levels(outcome, plant, x_m, y_m, screen_zone=screen_zone)

    wanted_db: set[float] = set(range(STEP_DB * math.ceil(lowest_db / STEP_DB), int(top_db) + 1, STEP_DB))
    if limit_db:
        wanted_db.add(limit_db)
    lines = {}
    rings = {}
    for level_db in sorted(wanted_db):
        at_this_level = _lines(x_m, y_m, grid.total_db, level_db)
        if at_this_level:
            lines[float(level_db)] = at_this_level
            rings[float(level_db)] = _rings(x_m, y_m, grid.total_db, level_db)

    at_facade = outcome.method.at_facade(outcome.neighbour)
    in_range = _lines(x_m, y_m, grid.nearest_m, outcome.method.range_m)
    note = _note(outcome, items, at_facade, screen_zone)
    if side < _ROUGH_SIDE:
        note += " The plan is so full that the lines are rough."
    return Contours(lines, limit_db, in_range, at_facade, note, left_out, rings)


def _drawn_and_left_out(outcome: Outcome) -> tuple[list[Item], list[str]]:
    """The counted items that are on the plan and finished, and the names of the rest."""
    [activity_index] = outcome.activities
    faulty_rows = set()
    for problem in outcome.run.calculation.problems:
        match problem.path:
            # A distance, or a fault at one neighbour, does not bear on the contours.
            case ("activities", owner, "items", row, name) if owner == activity_index and name != "distance_m":
                faulty_rows.add(row)
            case ("activities", owner, "items", row) if owner == activity_index:
                faulty_rows.add(row)
    activity = outcome.document.activities[activity_index]
    zone_is_sound = activity.zone is not None and not any(zones.zone_problems(activity.zone, ()))
    drawn = []
    left_out = []
    for row, item in enumerate(activity.items):
        if not item.included:
            continue
        if (item.outline or zone_is_sound) and row not in faulty_rows:
            drawn.append(item)
        else:
            left_out.append(item.label)
    return drawn, left_out


def _working_limit_db(outcome: Outcome) -> float | None:
    """The lowest limit, as a level while working, which is what the contours show."""
    limits_db = []
    for worked in outcome.periods:
        if worked.period.laeq_db:
            limits_db.append(round(worked.period.laeq_db - outcome.averaging_db(worked.period), 1))
    return min(limits_db, default=None)


def _marks(plant: Plant) -> list[geometry.Point]:
    """Every drawn point, and more along each route and round the zone."""
    marks: list[geometry.Point] = []
    outlines = [(item.outline, 12) for item in plant.items]
    if plant.zone and plant.in_zone.any():
        outlines.append((plant.zone.boundary, 100))
    for outline, count in outlines:
        marks += outline
        if len(outline) > 1:
            x_m, y_m = geometry.points_along(outline, np.linspace(0, 1, count) * geometry.length_m(outline))
            marks += zip(x_m, y_m, strict=True)
    return marks


def _lines(x_m: Floats, y_m: Floats, values: Floats, level: float) -> list[Floats]:
    generator = contour_generator(x_m, y_m, values, line_type=LineType.Separate)
    return [np.asarray(line) for line in generator.lines(level)]


def _rings(x_m: Floats, y_m: Floats, values: Floats, level: float) -> list[Floats]:
    wider_x_m = np.concatenate([x_m[:1] - 1, x_m, x_m[-1:] + 1])
    wider_y_m = np.concatenate([y_m[:1] - 1, y_m, y_m[-1:] + 1])
    return _lines(wider_x_m, wider_y_m, np.pad(values, 1, constant_values=level - 100), level)


def _note(outcome: Outcome, items: Sequence[Item], at_facade: bool, screen_zone: bool) -> str:
    height = formatting.length(outcome.neighbour.height_m, outcome.method.length_unit)
    reflection = "with the 3 dB façade reflection" if at_facade else "with no façade reflection"
    note = f"Contours of {outcome.activity} for a building like {outcome.receiver}, {height} up, {reflection}."
    if any(np.max(item.screening_db) > enclosure_db(item) for item in items):
        note += " Screening that is typed for a neighbour is not drawn."
    if not all(item.outline for item in items):
        note += " They show the work at the zone's loudest point for each place, not everywhere at once."
        if plan_distances.counts_barriers(outcome.document) and not screen_zone:
            note += " Barriers count in each neighbour's figure, but not in the zone's contours, which err high."
    return note
