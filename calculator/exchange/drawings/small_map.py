"""A small map for one neighbour's letter: the work, the buildings nearby, and that neighbour. It names nobody."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely

from calculator.acoustics.decibels import Floats
from calculator.acoustics.geometry import Point
from calculator.assessment import Result
from calculator.assessment.document.model import Document
from calculator.exchange.drawings.frame import INK, Frame

_WIDTH = 520
_HEIGHT = 200
_MARGIN = 36
_LEAST_M = 70
_MOST_BUILDINGS = 90
_WORK_COLOUR = "#f2a900"


def small_maps(result: Result) -> Callable[[int], str]:
    """A function from a receiver's index to its map as SVG. It gives "" if that receiver or the work is not placed."""
    return _SmallMaps(result.document, result.method.length_unit).svg


class _SmallMaps:
    def __init__(self, document: Document, length_unit: str) -> None:
        self._document = document
        self._length_unit = length_unit
        self._lines, self._areas = work_shapes(document)
        shapes = [shapely.LineString(line) for line in self._lines]
        shapes += [shapely.LineString([*area, area[0]]) for area in self._areas]
        self._work = shapely.MultiLineString(shapes)
        self._placed = [receiver for receiver in document.receivers if receiver.point]
        self._points_m = np.array([receiver.point for receiver in self._placed]).reshape(-1, 2)

    def svg(self, receiver_index: int) -> str:
        receiver = self._document.receivers[receiver_index]
        if not receiver.point or self._work.is_empty:
            return ""
        to_work_m = shapely.get_coordinates(shapely.shortest_line(shapely.Point(receiver.point), self._work))
        frame = Frame.around(to_work_m, _WIDTH, _HEIGHT, _MARGIN, _LEAST_M)
        [(x, y)] = frame.to_pixels([receiver.point])
        parts = [self._buildings(frame), self._work_paths(frame)]
        if receiver.outline:
            parts.append(f'<path d="{frame.path_data([receiver.outline], closed=True)}" fill="#52606d"/>')
        parts += [_you(x, y), frame.scale_bar(self._length_unit), frame.north_arrow(self._document.plan)]
        return frame.svg("Map of the work and your address", "".join(parts), _key(), 22)

    def _buildings(self, frame: Frame) -> str:
        """Those nearest the middle. One with no outline is a small square."""
        pixels = frame.to_pixels(self._points_m)
        in_view = np.flatnonzero(frame.holds(pixels))
        from_middle = np.hypot(*(pixels[in_view] - (_WIDTH / 2, _HEIGHT / 2)).T)
        half = round(float(np.clip(4 * frame.pixels_per_metre, 1, 4)))
        shapes = []
        for index in in_view[np.argsort(from_middle)[:_MOST_BUILDINGS]].tolist():
            outline = self._placed[index].outline
            if outline:
                shapes.append(_whole_pixels(frame.to_pixels(outline)))
            else:
                x, y = pixels[index].tolist()
                shapes.append(f"M{x - half:.0f} {y - half:.0f}h{2 * half}v{2 * half}h{-2 * half}z")
        return f'<path d="{"".join(shapes)}" fill="#dfe5ea" stroke="#8794a1" stroke-width="0.7"/>'

    def _work_paths(self, frame: Frame) -> str:
        areas = frame.path_data(self._areas, closed=True)
        filled = f'<path d="{areas}" fill="{_WORK_COLOUR}" stroke="{INK}" stroke-width="1.5"/>' if areas else ""
        return filled + work_line(frame.path_data(self._lines))


def work_shapes(document: Document) -> tuple[list[Sequence[Point]], list[Sequence[Point]]]:
    """The lines and the areas where work is done. A point is a line too short to see, but for its round ends."""
    lines: list[Sequence[Point]] = []
    areas: list[Sequence[Point]] = []
    for activity in document.activities:
        if activity.zone:
            (areas if activity.zone.area else lines).append(activity.zone.points)
        places = [item.outline for item in activity.items if item.included and item.outline]
        places += [(source.position,) for source in activity.vibration if source.position]
        for place in dict.fromkeys(places):
            x_m, y_m = place[0]
            lines.append(place if len(place) > 1 else [(x_m, y_m), (x_m + 0.5, y_m)])
    return lines, areas


def _whole_pixels(corners: Floats) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in corners.tolist()) + "z"


def work_line(path_data: str) -> str:
    if not path_data:
        return ""
    return (
        '<g fill="none" stroke-linecap="round" stroke-linejoin="round">'
        f'<path d="{path_data}" stroke="{INK}" stroke-width="9"/>'
        f'<path d="{path_data}" stroke="{_WORK_COLOUR}" stroke-width="6"/></g>'
    )


def _you(x: float, y: float) -> str:
    centre = f'cx="{x:.1f}" cy="{y:.1f}"'
    return (
        f'<circle {centre} r="7" fill="#fff" stroke="{INK}" stroke-width="2"/><circle {centre} r="3.5" fill="{INK}"/>'
    )


def _key() -> str:
    y = _HEIGHT + 13
    return (
        f'{_you(9, y)}<text x="21" y="{y + 4}">Your address</text>'
        f'{work_line(f"M110 {y}h18")}<text x="138" y="{y + 4}">The work</text>'
    )
