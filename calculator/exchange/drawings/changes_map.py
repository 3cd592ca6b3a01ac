"""A map of what a file would put on a plan, in blue, among what is there already, in grey."""

from collections.abc import Collection

import numpy as np

from calculator.acoustics.geometry import Point
from calculator.assessment import Document
from calculator.exchange.drawings.frame import Frame

_WIDTH = 640
_HEIGHT = 400
_MARGIN = 44
_LEAST_M = 60

Shape = tuple[Point, ...]


def _shapes(document: Document) -> set[Shape]:
    shapes: list[Shape | None] = [barrier.points for barrier in document.plan.barriers]
    for receiver in document.receivers:
        if receiver.outline:
            shapes.append((*receiver.outline, receiver.outline[0]))
        elif receiver.position:
            shapes.append((receiver.position,))
    for activity in document.activities:
        shapes.append(activity.zone.boundary if activity.zone else None)
        shapes += [item.outline for item in activity.items]
    return {shape for shape in shapes if shape}


def _paths(frame: Frame, shapes: Collection[Shape], colour: str, width: float) -> str:
    lines = frame.path_data(shape for shape in shapes if len(shape) > 1)
    dots = frame.path_data(shape * 2 for shape in shapes if len(shape) == 1)
    return (
        f'<g fill="none" stroke="{colour}" stroke-linecap="round" stroke-linejoin="round">'
        f'<path d="{lines}" stroke-width="{width}"/><path d="{dots}" stroke-width="{3 * width + 1}"/></g>'
    )


def changes_map(before: Document, after: Document, length_unit: str) -> str:
    """As SVG, with none of the user's text in it. Empty if nothing is on the plan."""
    shapes = _shapes(after)
    if not shapes:
        return ""
    kept = shapes & _shapes(before)
    frame = Frame.around(np.concatenate(list(shapes)), _WIDTH, _HEIGHT, _MARGIN, _LEAST_M)
    parts = [frame.grid(), _paths(frame, kept, "#8a97a3", 1), _paths(frame, shapes - kept, "#0b5cad", 2)]
    parts += [frame.scale_bar(length_unit), frame.north_arrow(after.plan)]
    return frame.svg("Map of what the file adds", "".join(parts))
