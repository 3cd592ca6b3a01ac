"""A document's receivers as arrays. A street holds thousands of them, but only a few kinds."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from calculator.acoustics.decibels import Floats
from calculator.acoustics.geometry import Places, Point
from calculator.assessment.document.model import Receiver

_NOT_OF_ITS_KIND = ("name", "position", "outline", "address_id")
_KIND_FIELDS = tuple(name for name in Receiver.model_fields if name not in _NOT_OF_ITS_KIND)


class Neighbours:
    """Receivers are of one kind if they differ only in who and where they are."""

    def __init__(self, receivers: Sequence[Receiver]) -> None:
        self.receivers = receivers
        self.kinds: list[Receiver] = []
        indexes: dict[tuple[object, ...], int] = {}
        kind_indexes = []
        for receiver in receivers:
            values = tuple(map(vars(receiver).__getitem__, _KIND_FIELDS))
            kind_index = indexes.setdefault(values, len(indexes))
            if kind_index == len(self.kinds):
                self.kinds.append(receiver)
            kind_indexes.append(kind_index)
        self.kind_indexes = np.array(kind_indexes, dtype=np.intp)
        self.facing = lru_cache(maxsize=256)(self._facing)
        """Where each that is placed is assessed, for work at a point or along a line: at its nearest wall."""

    @cached_property
    def columns_by_kind(self) -> list[NDArray[np.intp]]:
        in_order = np.argsort(self.kind_indexes, kind="stable")
        return np.split(in_order, np.cumsum(np.bincount(self.kind_indexes))[:-1])

    def across(self, value: Callable[[Receiver], float | None]) -> Floats:
        """A value for each receiver, of something that depends only on its kind."""
        return np.array([value(kind) for kind in self.kinds], dtype=float)[self.kind_indexes]

    @cached_property
    def placed(self) -> tuple[NDArray[np.intp], Places]:
        """The indexes of those that are on the plan, and where they are marked."""
        columns = []
        coordinates = []
        for receiver_index, receiver in enumerate(self.receivers):
            point = receiver.point
            if point:
                columns.append(receiver_index)
                coordinates.append((*point, receiver.height_m))
        return np.array(columns, dtype=np.intp), Places(*np.array(coordinates).reshape(-1, 3).T)

    @cached_property
    def _shapes(self) -> NDArray[np.object_]:
        columns, places = self.placed
        shapes: NDArray[np.object_] = shapely.points(places.x_m, places.y_m)
        for place, receiver_index in enumerate(columns.tolist()):
            outline = self.receivers[receiver_index].outline
            if outline:
                shapes[place] = shape_of(outline, True)
        return shapes

    @cached_property
    def _any_outline(self) -> bool:
        return any(receiver.outline for receiver in self.receivers)

    def links_to(self, points: Sequence[Point], area: bool) -> tuple[Places, Floats, Floats]:
        """For each that is placed: its own point that is nearest some work, and the x and y of the work's nearest."""
        ends = shapely.get_coordinates(shapely.shortest_line(self._shapes, shape_of(points, area))).reshape(-1, 4)
        own_x_m, own_y_m, work_x_m, work_y_m = np.ascontiguousarray(ends.T)
        return Places(own_x_m, own_y_m, self.placed[1].height_m), work_x_m, work_y_m

    def _facing(self, points: tuple[Point, ...]) -> Places:
        return self.links_to(points, False)[0] if self._any_outline else self.placed[1]


def shape_of(points: Sequence[Point], area: bool) -> shapely.Geometry:
    """An area, a line or a point, as far as the points allow."""
    distinct = len(set(points))
    if area and distinct > 2:
        return shapely.Polygon(points)
    return shapely.LineString(points) if distinct > 1 else shapely.Point(points[0])


class _Same:
    """A key that stands for one object, and saves hashing all that it holds."""

    def __init__(self, receivers: Sequence[Receiver]) -> None:
        self.receivers = receivers

    def __hash__(self) -> int:
        return id(self.receivers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.receivers is self.receivers


@lru_cache(maxsize=8)
def _of_same(same: _Same) -> Neighbours:
    return _of_equal(tuple(same.receivers))


@lru_cache(maxsize=8)
def _of_equal(receivers: tuple[Receiver, ...]) -> Neighbours:
    return Neighbours(receivers)


def neighbours_of(receivers: Sequence[Receiver]) -> Neighbours:
    """Equal receivers give the same object, so that it can be a cheap key for whatever is worked out for them."""
    return _of_same(_Same(receivers))
