"""A work zone or barriers, from the same kinds of file as neighbours."""

from typing import NamedTuple

import shapely
from pydantic import ValidationError
from shapely.geometry.base import BaseGeometry

from calculator.assessment.document.plan import Barrier, Zone
from calculator.assessment.document.problems import problems_in
from calculator.assessment.formatting import counted
from calculator.exchange.importing.neighbours.coordinates import Frame, on_plan
from calculator.exchange.importing.neighbours.features import Feature
from calculator.exchange.importing.neighbours.layers import read_layers
from calculator.exchange.importing.neighbours.outlines import few_points, single_parts
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError


class _Shape(NamedTuple):
    feature: Feature
    geometry: BaseGeometry
    decimal_comma: bool


def _shapes(name: str, content: bytes, frame: Frame, notes: list[str]) -> list[_Shape]:
    """The file's lines and areas. This adds to the notes, and may give the frame its origin."""
    shapes = []
    point_count = 0
    for layer in read_layers(name, content):
        for feature in on_plan(layer, frame):
            for part in single_parts(feature.geometry):
                if isinstance(part, shapely.Point):
                    point_count += 1
                else:
                    shapes.append(_Shape(feature, part, layer.decimal_comma))
        notes += layer.notes
    if not shapes:
        raise UnreadableError("This file holds no line or area. Its points can be neighbours.")
    if point_count:
        notes.append(f"Left out {counted(point_count, 'point')}.")
    return shapes


def _note_simplified(moved_m: float, notes: list[str]) -> None:
    if moved_m:
        notes.append(f"It is simplified, which moves it by {moved_m:.2f} m at most.")


def read_zone(name: str, content: bytes, frame: Frame, notes: list[str]) -> Zone:
    """A road's centre line often comes in pieces, so lines that meet are joined."""
    parts = [shape.geometry for shape in _shapes(name, content, frame, notes)]
    if len(parts) > 1 and all(isinstance(part, shapely.LineString) for part in parts):
        parts = single_parts(shapely.line_merge(shapely.MultiLineString(parts)))
    if len(parts) != 1:
        raise UnreadableError(
            f"A work zone is one line or one area, and this file holds {len(parts):,} that do not join. "
            "Export only the one for this activity."
        )
    points, moved_m = few_points(parts[0])
    _note_simplified(moved_m, notes)
    try:
        return Zone.model_validate({"points": points, "area": isinstance(parts[0], shapely.Polygon)})
    except ValidationError as error:
        raise UnreadableError(problems_in(error)[0].message) from None


def read_barriers(name: str, content: bytes, frame: Frame, notes: list[str]) -> list[Barrier]:
    """An area gives a barrier all round it."""
    barriers = []
    most_moved_m = 0.0
    for feature, geometry, decimal_comma in _shapes(name, content, frame, notes):
        points, moved_m = few_points(geometry, closed=True)
        most_moved_m = max(most_moved_m, moved_m)
        try:
            height_m = noise_specs.BARRIER["height_m"].read(feature.texts.get("height_m", ""), decimal_comma)
            barriers.append(Barrier.model_validate({"name": feature.name, "points": points, "height_m": height_m}))
        except UnreadableError as error:
            raise UnreadableError(f"{feature.place}: {error}") from None
        except ValidationError as error:
            raise UnreadableError(f"{feature.place}: {problems_in(error)[0].message}") from None
    _note_simplified(most_moved_m, notes)
    if any(barrier.height_m is None for barrier in barriers):
        notes.append("Enter the height of each that has none.")
    return barriers
