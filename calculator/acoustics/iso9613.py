"""Screening by a thin barrier, in octave bands: ISO 9613-2:1996, section 7.4."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Bools, Floats, Numbers, to_db, to_energy
from calculator.acoustics.geometry import Places, Point

BANDS_HZ = np.array([63, 125, 250, 500, 1000, 2000, 4000, 8000], dtype=float)
A_WEIGHTING_DB = np.array([-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1, -1.1])
_SOUND_M_S = 340
_MOST_OVER_THE_TOP_DB = 20


class Wall(NamedTuple):
    points: tuple[Point, ...]
    heights_m: tuple[float, ...]
    """For each segment."""

    @property
    def closed(self) -> bool:
        return self.points[0] == self.points[-1]

    def steps(self) -> tuple[NDArray[np.intp], Floats]:
        """The corners at which its height changes, and the lower height at each."""
        heights_m = np.array(self.heights_m)
        before_m = np.roll(heights_m, 1)
        differs = heights_m != before_m
        differs[0] &= self.closed
        return np.flatnonzero(differs), np.minimum(heights_m, before_m)[differs]


class Shadow(NamedTuple):
    """The paths that a barrier blocks."""

    hidden: NDArray[np.intp]
    segment: NDArray[np.intp]
    path_difference_m: Floats
    bent_m: Floats
    """The path difference times Kmet."""
    round_m: Floats
    """The path differences of the two ways round it, in two rows. Infinite inside a closed one."""

    def loss_db(self, bands_hz: Floats, shares: Floats) -> Floats:
        # The cap is for the top alone, or the ends of even an endless wall would let sound by.
        passed = over_top(self.bent_m, bands_hz)
        for way_m in self.round_m:
            passed += _passed(way_m, bands_hz)
        return -to_db(np.einsum("b,bp->p", shares, np.minimum(1, passed, out=passed)))


def band_shares(spectrum_db: Sequence[float] | None) -> tuple[Floats, Floats]:
    """The bands, and each one's share of the A-weighted energy. With no spectrum it is all at 500 Hz."""
    if spectrum_db is None:
        return np.array([500.0]), np.ones(1)
    energy = to_energy(np.array(spectrum_db) + A_WEIGHTING_DB)
    return BANDS_HZ, energy / energy.sum()


def _passed(path_difference_m: Floats, bands_hz: Floats) -> Floats:
    """Equation 14, as a share of the energy: a row for each band, a column for each path."""
    passed = np.multiply.outer(20 * bands_hz / _SOUND_M_S, path_difference_m)
    passed += 3
    return np.asarray(np.reciprocal(passed, out=passed))


def over_top(bent_m: Floats, bands_hz: Floats) -> Floats:
    return np.maximum(to_energy(-_MOST_OVER_THE_TOP_DB), _passed(bent_m, bands_hz))


class _Crossings(NamedTuple):
    """Where paths cross a wall, seen from above: one entry for each crossing."""

    segment: NDArray[np.intp]
    path: NDArray[np.intp]
    reach_m2: Floats
    """The segment's length times the source's distance from its line, with a sign."""
    share: Floats
    """How much of the path lies before the wall."""


class _Rays(NamedTuple):
    """Paths and a wall's corners, measured from the sources. Corners have a row each, and a column for each source."""

    x_m: Floats
    y_m: Floats
    rise_m: Floats
    corner_x_m: Floats
    corner_y_m: Floats
    side_m2: Floats
    """Positive where a corner is to the left of a path."""

    @property
    def one_source(self) -> bool:
        return bool(self.corner_x_m.shape[1] == 1)

    def legs_m(self, corners: slice | NDArray[np.intp], paths: NDArray[np.intp]) -> tuple[Floats, Floats]:
        """Seen from above: from each path's source to each of these corners, and from there to its end."""
        columns = np.zeros(1, dtype=np.intp) if self.one_source else paths
        corner_x_m = self.corner_x_m[corners][:, columns]
        corner_y_m = self.corner_y_m[corners][:, columns]
        to_corner_m = np.sqrt(corner_x_m**2 + corner_y_m**2)
        return to_corner_m, np.sqrt((self.x_m[paths] - corner_x_m) ** 2 + (self.y_m[paths] - corner_y_m) ** 2)

    def detours_m(self, paths: NDArray[np.intp], direct_m: Floats) -> Floats:
        """How much longer each path is by way of each corner."""
        to_corner_m, from_corner_m = self.legs_m(slice(None), paths)
        return np.asarray(np.sqrt((to_corner_m + from_corner_m) ** 2 + self.rise_m[paths] ** 2) - direct_m)


def _rays(sources: Places, places: Places, corners: Floats) -> _Rays:
    x_m = places.x_m - sources.x_m
    y_m = places.y_m - sources.y_m
    rise_m = np.broadcast_to(places.height_m - sources.height_m, x_m.shape)
    corner_x_m = corners[:, :1] - sources.x_m
    corner_y_m = corners[:, 1:] - sources.y_m
    return _Rays(x_m, y_m, rise_m, corner_x_m, corner_y_m, corner_x_m * y_m - corner_y_m * x_m)


def _crossings(rays: _Rays) -> _Crossings:
    on_left = rays.side_m2 > 0
    reach_m2 = rays.corner_x_m[:-1] * rays.corner_y_m[1:] - rays.corner_y_m[:-1] * rays.corner_x_m[1:]
    across_m2 = rays.side_m2[:-1] - rays.side_m2[1:]
    # The ray passes between a segment's ends, and gets further than the segment.
    found = np.flatnonzero((on_left[:-1] != on_left[1:]) & (across_m2 * reach_m2 > reach_m2**2))
    segment, path = np.divmod(found, len(rays.x_m))
    reach_m2 = reach_m2.ravel()[segment if rays.one_source else found]
    return _Crossings(segment, path, reach_m2, reach_m2 / across_m2.ravel()[found])


def _over_the_top(rays: _Rays, crossings: _Crossings, corners: Floats, top_m: Numbers) -> tuple[Floats, Floats, Floats]:
    """For each crossing: the direct distance, the path difference z (equation 16), and z times Kmet."""
    segment, path = crossings.segment, crossings.path
    x_m, y_m, rise_m = rays.x_m[path], rays.y_m[path], rays.rise_m[path]
    run_x_m, run_y_m = np.diff(corners, axis=0).T
    segment_m = np.hypot(run_x_m, run_y_m)[segment]
    source_to_wall_m = crossings.reach_m2 / segment_m
    to_edge_m = np.sqrt(source_to_wall_m**2 + top_m**2)
    from_edge_m = np.sqrt((source_to_wall_m * (1 / crossings.share - 1)) ** 2 + (top_m - rise_m) ** 2)
    along_edge_m = (x_m * run_x_m[segment] + y_m * run_y_m[segment]) / segment_m
    direct_m = np.sqrt(x_m**2 + y_m**2 + rise_m**2)
    difference_m = np.maximum(1e-12, np.sqrt((to_edge_m + from_edge_m) ** 2 + along_edge_m**2) - direct_m)
    return direct_m, difference_m, _times_k_met(difference_m, to_edge_m, from_edge_m, direct_m)


def _times_k_met(difference_m: Floats, to_edge_m: Floats, from_edge_m: Floats, direct_m: Floats) -> Floats:
    """Equation 18: a downwind ray curves over a barrier that is far from both ends."""
    return np.asarray(difference_m * np.exp(-np.sqrt(to_edge_m * from_edge_m * direct_m / (2 * difference_m)) / 2000))


def _onwards_m(detours_m: Floats, on_left: Bools, segment: NDArray[np.intp]) -> Floats:
    """The way round each corner that follows a path's segment, which must also clear the bends before it."""
    onwards = np.arange(len(detours_m))[:, None] > segment
    first_on_left = on_left[segment + 1, np.arange(len(segment))]
    crossed_over = np.logical_or.accumulate(onwards & (on_left != first_on_left), axis=0)
    bends_m = np.maximum.accumulate(np.where(onwards & ~crossed_over, detours_m, 0), axis=0)
    return np.where(onwards, np.maximum(bends_m, detours_m), 0)


def _around_m(detours_m: Floats, on_left: Bools, segment: NDArray[np.intp]) -> Floats:
    """For each corner and path, the way round if the wall ended there."""
    backwards_m = _onwards_m(detours_m[::-1], on_left[::-1], len(detours_m) - 2 - segment)[::-1]
    return backwards_m + _onwards_m(detours_m, on_left, segment)


def _over_steps(
    rays: _Rays, path: NDArray[np.intp], direct_m: Floats, around_m: Floats, wall: Wall, source_m: Numbers
) -> tuple[Bools, Floats, Floats]:
    """For each corner and path: whether the wall drops below the line of sight there and, where it only steps down,
    z by way of the step and z times Kmet. Those two are infinite at every other corner."""
    too_low = np.zeros(around_m.shape, dtype=bool)
    difference_m = np.full(around_m.shape, np.inf)
    bent_m = np.full(around_m.shape, np.inf)
    corners, lower_m = wall.steps()
    top_m = lower_m[:, None] - source_m
    to_corner_m, from_corner_m = rays.legs_m(corners, path)
    rise_m = rays.rise_m[path]
    too_low[corners] = top_m * (to_corner_m + from_corner_m) <= rise_m * to_corner_m
    to_edge_m = np.hypot(to_corner_m, top_m)
    from_edge_m = np.hypot(from_corner_m, top_m - rise_m)
    by_step_m = np.maximum(to_edge_m + from_edge_m - direct_m, np.maximum(1e-12, around_m[corners]))
    difference_m[corners] = by_step_m
    bent_m[corners] = _times_k_met(by_step_m, to_edge_m, from_edge_m, direct_m)
    return too_low, difference_m, bent_m


def _nearest_ends(is_end: Bools, segment: NDArray[np.intp]) -> NDArray[np.intp]:
    """The corners, before and after each path's segment, at which the wall first stops. In two rows."""
    corner = np.arange(len(is_end))[:, None]
    before = np.where(is_end & (corner <= segment), corner, 0).max(axis=0)
    after = np.where(is_end & (corner > segment), corner, len(is_end) - 1).min(axis=0)
    return np.array([before, after])


def _by_bends_m(detours_m: Floats, on_left: Bools) -> Floats:
    by_left_m = np.where(on_left, detours_m, 0).max(axis=0)
    by_right_m = np.where(on_left, 0, detours_m).max(axis=0)
    return np.sort([by_left_m, by_right_m], axis=0)


def shadow(sources: Places, places: Places, wall: Wall) -> Shadow | None:
    """The paths that a wall hides, or None if none crosses it.

    A path joins each source to the place of the same index, in flat arrays. One source may stand for all, and all
    are at one height.
    """
    corners = np.array(wall.points)
    rays = _rays(sources, places, corners)
    crossings = _crossings(rays)
    path = crossings.path
    if not len(path):
        return None
    top_m = np.array(wall.heights_m)[crossings.segment] - sources.height_m
    direct_m, difference_m, bent_m = _over_the_top(rays, crossings, corners, top_m)
    kept = crossings.share * rays.rise_m[path] < top_m
    times_crossed = np.bincount(path, minlength=len(rays.x_m))[path]
    if times_crossed.max() > 1:
        # Only the crossing that screens a path best counts.
        best_m = np.zeros(len(rays.x_m))
        np.maximum.at(best_m, path[kept], bent_m[kept])
        kept &= bent_m == best_m[path]
    path, segment = path[kept], crossings.segment[kept]
    direct_m, difference_m, bent_m = direct_m[kept], difference_m[kept], bent_m[kept]
    detours_m = rays.detours_m(path, direct_m)
    if len(corners) == 2:
        return Shadow(path, segment, difference_m, bent_m, detours_m)

    on_left = rays.side_m2[:, path] > 0
    around_m = detours_m if wall.closed else _around_m(detours_m, on_left, segment)
    too_low, by_step_m, bent_by_step_m = _over_steps(rays, path, direct_m, around_m, wall, sources.height_m)
    if wall.closed:
        round_m = np.sort(np.where(too_low, around_m, np.inf), axis=0)[:2]
        is_step = ~too_low
    else:
        ends = _nearest_ends(too_low, segment)
        round_m = np.take_along_axis(around_m, ends, axis=0)
        corner = np.arange(len(corners))[:, None]
        is_step = (corner > ends[0]) & (corner < ends[1])
    # Where the wall steps down, sound may find a shorter way over it.
    difference_m = np.minimum(difference_m, by_step_m.min(axis=0, where=is_step, initial=np.inf))
    bent_m = np.minimum(bent_m, bent_by_step_m.min(axis=0, where=is_step, initial=np.inf))
    # A ray that goes in and out again can be got round at a bend, however far off the ends are.
    in_and_out = np.flatnonzero(times_crossed[kept] % 2 == 0)
    if len(in_and_out):
        by_bends_m = _by_bends_m(detours_m[:, in_and_out], on_left[:, in_and_out])
        # Round an end it would only meet the wall again, unless the wall has a low part or wraps round one of them.
        sides_changed = (on_left[1:, in_and_out] != on_left[:-1, in_and_out]).sum(axis=0)
        ends_count = (sides_changed > times_crossed[kept][in_and_out]) | too_low[:, in_and_out].any(axis=0)
        by_ends_m = np.where(ends_count, np.sort(round_m[:, in_and_out], axis=0), np.inf)
        round_m[:, in_and_out] = np.minimum(by_ends_m, by_bends_m)
    return Shadow(path, segment, difference_m, bent_m, round_m)
