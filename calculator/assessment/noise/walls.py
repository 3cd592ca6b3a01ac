"""The plan's barriers as sound meets them: those that share an end are one wall, each part at its own height."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from calculator.acoustics import geometry
from calculator.acoustics.geometry import Point
from calculator.acoustics.iso9613 import Wall
from calculator.assessment.document.plan import Barrier

JOINED_WITHIN_M = 0.5


class JoinedWall(NamedTuple):
    wall: Wall
    barrier_indexes: tuple[int, ...]
    """For each segment, the barrier that it is part of."""


class _End(NamedTuple):
    barrier_index: int
    is_last: bool

    @property
    def other(self) -> "_End":
        return _End(self.barrier_index, not self.is_last)


_Lines = dict[int, list[Point]]


@lru_cache(maxsize=16)
def joined_walls(barriers: tuple[Barrier, ...]) -> tuple[JoinedWall, ...]:
    """Of the barriers that are finished."""
    lines: _Lines = {}
    for barrier_index, barrier in enumerate(barriers):
        if barrier.points and barrier.height_m and geometry.is_line(barrier.points):
            lines[barrier_index] = geometry.without_repeats(barrier.points)
    joints = _joints(lines)
    ends = [_End(barrier_index, False) for barrier_index in lines]
    ends += [end.other for end in ends]
    walls = []
    used: set[int] = set()
    # Free ends first. Whatever is left over is a ring, which can start anywhere.
    for start in sorted(ends, key=lambda end: end in joints):
        if start.barrier_index not in used:
            joined = _followed(start, lines, joints, barriers)
            used.update(joined.barrier_indexes)
            walls.append(joined)
    return tuple(walls)


def _from_end(end: _End, lines: _Lines) -> list[Point]:
    line = lines[end.barrier_index]
    return line[::-1] if end.is_last else line


def _joints(lines: _Lines) -> dict[_End, _End]:
    """Each end that meets another. Where three meet, the two most nearly in line are joined."""
    inwards: dict[_End, list[Point]] = {}
    for barrier_index in lines:
        for end in (_End(barrier_index, False), _End(barrier_index, True)):
            inwards[end] = _from_end(end, lines)[:2]
    meetings = []
    for one, other in combinations(inwards, 2):
        if math.dist(inwards[one][0], inwards[other][0]) > JOINED_WITHIN_M:
            continue
        if one.barrier_index == other.barrier_index and len(lines[one.barrier_index]) < 4:
            continue
        meetings.append((math.cos(_bearing(inwards[one]) - _bearing(inwards[other])), one, other))
    joints: dict[_End, _End] = {}
    for _, one, other in sorted(meetings):
        if one not in joints and other not in joints:
            joints[one] = other
            joints[other] = one
    return joints


def _bearing(segment: Sequence[Point]) -> float:
    (start_x, start_y), (end_x, end_y) = segment
    return math.atan2(end_y - start_y, end_x - start_x)


def _followed(start: _End, lines: _Lines, joints: dict[_End, _End], barriers: Sequence[Barrier]) -> JoinedWall:
    points = _from_end(start, lines)[:1]
    owners: list[int] = []

    def height_m(barrier_index: int) -> float:
        return barriers[barrier_index].height_m or 0

    end = start
    while True:
        for point in _from_end(end, lines)[1:]:
            points.append(point)
            owners.append(end.barrier_index)
        following = joints.get(end.other)
        if following is None:
            break
        meets_at = _from_end(following, lines)[0]
        if geometry.is_line([points[-1], meets_at]):
            owners.append(min(end.barrier_index, following.barrier_index, key=height_m))
            points.append(meets_at)
        if following == start:
            points[-1] = points[0]
            break
        end = following
    return JoinedWall(Wall(tuple(points), tuple(map(height_m, owners))), tuple(owners))
