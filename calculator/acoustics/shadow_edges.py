"""Where a line of sources passes into or out of a wall's shadow, as seen from each place.

Screening jumps at those points, so no even sampling of the line can be trusted to find a gap between two walls.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Floats, Numbers
from calculator.acoustics.geometry import Places
from calculator.acoustics.iso9613 import Wall


class Segments(NamedTuple):
    """A row for each segment, and a column for each place or one for them all."""

    x_m: Floats
    y_m: Floats
    run_x_m: Floats
    run_y_m: Floats


class Edges(NamedTuple):
    """One entry for each edge."""

    segment: NDArray[np.intp]
    place: NDArray[np.intp]
    share: Floats
    """How far along its segment it lies, from 0 to 1."""


def _meetings(segments: Segments, x_m: Numbers, y_m: Numbers, run_x_m: Numbers, run_y_m: Numbers) -> list[Floats]:
    """Where each segment's line meets another line: the share along the segment, and that along the other."""
    with np.errstate(divide="ignore", invalid="ignore"):
        inverse = 1 / (segments.run_x_m * run_y_m - segments.run_y_m * run_x_m)
        apart_x_m = x_m - segments.x_m
        apart_y_m = y_m - segments.y_m
        share = (apart_x_m * run_y_m - apart_y_m * run_x_m) * inverse
        other_share = (apart_x_m * segments.run_y_m - apart_y_m * segments.run_x_m) * inverse
    return list(np.broadcast_arrays(share, other_share))


def shadow_ends(height_m: float, places: Places, wall: Wall) -> Iterator[Segments]:
    """Sight lines that graze a wall's top end on a copy of it, enlarged about the place. NaN where none clears it."""
    for ((x_m, y_m), (end_x_m, end_y_m)), top_m in zip(pairwise(wall.points), wall.heights_m, strict=False):
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = np.divide(places.height_m - height_m, places.height_m - top_m)
        scale = np.where(np.isfinite(scale) & (scale > 1), scale, np.nan)
        if not np.isnan(scale).all():
            far_x_m = places.x_m + scale * (x_m - places.x_m)
            far_y_m = places.y_m + scale * (y_m - places.y_m)
            yield Segments(far_x_m, far_y_m, scale * (end_x_m - x_m), scale * (end_y_m - y_m))


def shadow_edges(segments: Segments, height_m: float, places: Places, wall: Wall) -> Edges:
    """A shadow ends at the wall, at the sight lines past its corners, and where a sight line just clears its top.

    A wall with no heights is only a row of posts, whose sight lines are wanted.
    """
    shape = (len(segments.x_m), len(places.x_m))
    found: list[tuple[NDArray[np.intp], NDArray[np.intp], Floats]] = []

    def add(meeting: list[Floats], least: float, most: float) -> None:
        share, other_share = (np.broadcast_to(shares, shape) for shares in meeting)
        segment, place = np.nonzero((share >= 0) & (share <= 1) & (other_share >= least) & (other_share <= most))
        found.append((segment, place, share[segment, place]))

    for x_m, y_m in wall.points:
        add(_meetings(segments, places.x_m, places.y_m, x_m - places.x_m, y_m - places.y_m), 1, np.inf)
    for (x_m, y_m), (end_x_m, end_y_m) in pairwise(wall.points):
        add(_meetings(segments, x_m, y_m, end_x_m - x_m, end_y_m - y_m), 0, 1)
    for far_edge in shadow_ends(height_m, places, wall):
        add(_meetings(segments, *far_edge), 0, 1)
    segment, place, share = zip(*found, strict=True)
    return Edges(np.concatenate(segment), np.concatenate(place), np.concatenate(share))
