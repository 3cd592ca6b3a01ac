"""One night of the programme on the plan: each job's work, and how far over each address is."""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment.document.plan import Plan
from calculator.exchange.drawings.frame import INK, Frame
from calculator.exchange.drawings.programme_charts import mark_of, shade_of
from calculator.exchange.drawings.small_map import work_line

_WIDTH = 720
_HEIGHT = 420
_MARGIN = 48
_LEAST_M = 120
_MOST_NUMBERED = 150


def night_map(work: Mapping[str, Sequence[Floats]], points_m: Floats, excess_db: Floats, length_unit: str) -> str:
    """As SVG. `work` has each job's lines. `excess_db` has a value for each point: NaN where it gets no work."""
    framed = [points_m[excess_db > 0]]
    for lines in work.values():
        framed += lines
    if not work:
        framed.append(points_m[~np.isnan(excess_db)])
    framed_m = np.concatenate(framed)
    if not len(framed_m):
        return ""
    frame = Frame.around(framed_m, _WIDTH, _HEIGHT, _MARGIN, _LEAST_M)
    parts = [frame.grid()]
    parts += [work_line(frame.path_data(lines)) for lines in work.values()]
    parts += _addresses(frame, points_m, excess_db)
    parts += _names(frame, work)
    parts += [frame.scale_bar(length_unit), frame.north_arrow(Plan())]
    return frame.svg("Plan of the night’s work, and the addresses that are over the limits", "".join(parts))


def _addresses(frame: Frame, points_m: Floats, excess_db: Floats) -> list[str]:
    """One that is over is a disc with its number, and the worst are drawn on top. Any other is a small square."""
    pixels = frame.to_pixels(points_m)
    in_view = frame.holds(pixels)
    is_over = excess_db > 0
    squares = "".join(f"M{x - 2:.0f} {y - 2:.0f}h4v4h-4z" for x, y in pixels[in_view & ~is_over].tolist())
    parts = [f'<path d="{squares}" fill="#8794a1"/>']
    over = sorted(np.flatnonzero(in_view & is_over).tolist(), key=lambda index: excess_db[index])
    for order, index in enumerate(over):
        x, y = pixels[index].tolist()
        shade = shade_of(excess_db[index])
        numbered = len(over) - order <= _MOST_NUMBERED
        parts.append(
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{9 if numbered else 4}" fill="{shade.fill}" stroke="{INK}"/>'
        )
        if numbered:
            mark = mark_of(excess_db[index])
            parts.append(f'<text x="{x:.0f}" y="{y + 4:.0f}" text-anchor="middle" fill="{shade.ink}">{mark}</text>')
    return parts


def _names(frame: Frame, work: Mapping[str, Sequence[Floats]]) -> list[str]:
    parts = []
    taken: list[tuple[float, float]] = []
    for name, lines in work.items():
        x, y = frame.to_pixels(lines[0]).mean(axis=0).tolist()
        y -= 12
        while any(abs(x - other_x) < 80 and abs(y - other_y) < 14 for other_x, other_y in taken):
            y -= 14
        taken.append((x, y))
        parts.append(
            f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle" font-weight="bold" stroke="#fff" stroke-width="4" '
            f'paint-order="stroke">{escape(name)}</text>'
        )
    return parts
