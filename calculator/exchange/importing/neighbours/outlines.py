"""Shapes as a document holds them, and which outline holds which address."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calculator.acoustics.geometry import Point
from calculator.assessment.document.size_limits import MAX_LINE_POINTS


def single_parts(geometry: BaseGeometry) -> list[BaseGeometry]:
    """Its points, lines and polygons."""
    if not hasattr(geometry, "geoms"):
        return [geometry]
    parts = []
    for part in geometry.geoms:
        if not part.is_empty:
            parts += single_parts(part)
    return parts


def few_points(geometry: BaseGeometry, closed: bool = False) -> tuple[list[Point], float]:
    """The points of a line, or round a polygon, and the most by which it was moved to have few enough."""
    is_polygon = isinstance(geometry, shapely.Polygon)
    whole = (
        shapely.Polygon(geometry.exterior) if isinstance(geometry, shapely.Polygon) and geometry.interiors else geometry
    )
    simpler = whole
    moved_m = 0.0
    while True:
        points = [(x_m, y_m) for x_m, y_m in shapely.get_coordinates(simpler).tolist()]
        if is_polygon and not closed:
            points.pop()
        if len(points) <= MAX_LINE_POINTS:
            return points, moved_m
        moved_m = 1.5 * moved_m or 0.05
        simpler = whole.simplify(moved_m)
        # A tangled shape may never simplify, but its hull does.
        if moved_m > whole.length:
            whole = whole.convex_hull


def holders(points: Sequence[Point], outlines: Sequence[Sequence[Point]]) -> dict[int, int]:
    """For each point that lies in an outline, that outline's index. Of several, the largest, which is the nearest."""
    if not points or not outlines:
        return {}
    polygons = np.array([shapely.Polygon(outline) for outline in outlines], dtype=object)
    point_indexes, outline_indexes = shapely.STRtree(polygons).query(shapely.points(points), predicate="intersects")
    smallest_first = np.argsort(shapely.area(polygons)[outline_indexes], kind="stable")
    return dict(zip(point_indexes[smallest_first].tolist(), outline_indexes[smallest_first].tolist(), strict=True))
