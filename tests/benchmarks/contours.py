"""The levels behind the site plan's contours: 20 sources on 40,000 points."""

import numpy as np

from calculator.assessment.analysis.contour_grid import grid_levels
from calculator.assessment.analysis.contours import contours
from calculator.assessment.noise.item_arrays import Plant
from calculator.worksheet.page.plan import AT_REST, WHILE_MOVING
from tests.benchmarks.timing import medians_ms, peak_mb
from tests.builders import assessed, document

_SPOTS = np.random.default_rng(1).uniform(-60, 60, (20, 2)).round(1)
_AXIS_M = np.linspace(-200, 200, 200)
_MACHINES = [{"ref": "C.2.14", "position": spot} for spot in _SPOTS.tolist()]
_ROADS = [
    {"ref": "C.2.34", "movement": "fast", "speed_kmh": 30, "route": [[-150, y], [0, y + 9], [150, y]]}
    for y in (-30, 0, 30)
]
_BARRIERS = [
    {"points": points, "height_m": 3}
    for points in (
        [[-80, 70], [80, 70]],
        [[-80, -70], [80, -70]],
        [[70, -60], [70, 60]],
        [[-70, -60], [-70, 60]],
        [[-20, 5], [0, 15], [20, 5]],
    )
]


def _plan(items, barriers=(), method="nzs6803", **ground):
    receivers = [{"position": [0, 120], **ground}]
    return assessed(document(*items, method=method, receivers=receivers, plan={"barriers": barriers}))


def _grid(result):
    plant = Plant(result.document.activities[0].items)
    return lambda: grid_levels(result.results[0], plant, _AXIS_M, _AXIS_M)


def _bare():
    x_m, y_m = np.meshgrid(_AXIS_M, _AXIS_M)
    return 10 * np.log10(sum(1e10 / ((x_m - x) ** 2 + (y_m - y) ** 2) for x, y in _SPOTS))


def run():
    slow = [{**machine, "movement": "slow", "site_length_m": 40} for machine in _MACHINES]
    plans = {
        "stationary sources": _plan(_MACHINES),
        "slow machines": _plan(slow),
        "sources over soft ground": _plan(_MACHINES, method="bs5228", soft_ground_pct=100),
        "slow machines over soft ground": _plan(slow, method="bs5228", soft_ground_pct=100),
    }
    bare_ms, *open_ms = medians_ms(_bare, *map(_grid, plans.values()))
    print(f"A bare inverse-square sum of 20 sources on 40,000 points: {bare_ms:.1f} ms (aim: within 3 times)")
    for name, taken_ms in zip(plans, open_ms, strict=True):
        print(f"  20 {name}: {taken_ms:.1f} ms; {taken_ms / bare_ms:.1f} times")
    screened = _grid(_plan(_MACHINES, _BARRIERS))
    [screened_ms] = medians_ms(screened, rounds=5)
    print(f"With five barriers: {screened_ms:.0f} ms and {peak_mb(screened):.0f} MB (aim: under 500 ms and 300 MB)")
    outcome = _plan([*_MACHINES, *_ROADS], _BARRIERS).results[0]
    drag_ms, rest_ms = medians_ms(lambda: contours(outcome, WHILE_MOVING), lambda: contours(outcome, AT_REST), rounds=3)
    print(f"The page's contours, with three haul roads too: {drag_ms:.0f} ms in a drag, {rest_ms:.0f} ms after it")
