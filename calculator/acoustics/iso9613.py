"""Screening by a thin barrier, in octave bands: ISO 9613-2:1996, section 7.4."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics.decibels import Floats, Numbers, to_db, to_energy
from calculator.acoustics.geometry import Places, Point

BANDS_HZ = np.array([63, 125, 250, 500, 1000, 2000, 4000, 8000], dtype=float)
_A_WEIGHTING_DB = np.array([-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1, -1.1])
_SOUND_M_S = 340
_MOST_OVER_THE_TOP_DB = 20


class Shadow(NamedTuple):
    """The paths that a barrier blocks."""

    hidden: NDArray[np.intp]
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
    energy = to_energy(np.array(spectrum_db) + _A_WEIGHTING_DB)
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

    def detours_m(self, corners: slice, paths: NDArray[np.intp], direct_m: Floats) -> Floats:
        """How much longer each path is by way of each of these corners."""
        columns = np.zeros(1, dtype=np.intp) if self.one_source else paths
        corner_x_m = self.corner_x_m[corners][:, columns]
        corner_y_m = self.corner_y_m[corners][:, columns]
        to_corner_m = np.sqrt(corner_x_m**2 + corner_y_m**2)
        from_corner_m = np.sqrt((self.x_m[paths] - corner_x_m) ** 2 + (self.y_m[paths] - corner_y_m) ** 2)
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
    # Equation 18: a downwind ray curves over a barrier that is far from both ends.
    k_met = np.exp(-np.sqrt(to_edge_m * from_edge_m * direct_m / (2 * difference_m)) / 2000)
    return direct_m, difference_m, difference_m * k_met


def _ways_round_m(
    rays: _Rays, path: NDArray[np.intp], direct_m: Floats, times_crossed: NDArray[np.intp], closed: bool
) -> Floats:
    if closed:
        round_m = np.full((2, len(path)), np.inf)
    else:
        both_ends = slice(None, None, len(rays.corner_x_m) - 1)
        round_m = rays.detours_m(both_ends, path, direct_m)
    # A ray that goes in and out again can be got round at a bend, however far off the ends are.
    in_and_out = np.flatnonzero(times_crossed % 2 == 0)
    if len(in_and_out):
        by_corner_m = rays.detours_m(slice(None), path[in_and_out], direct_m[in_and_out])
        on_left = rays.side_m2[:, path[in_and_out]] > 0
        by_left_m = np.where(on_left, by_corner_m, 0).max(axis=0)
        by_right_m = np.where(on_left, 0, by_corner_m).max(axis=0)
        by_bends_m = np.sort([by_left_m, by_right_m], axis=0)
        round_m[:, in_and_out] = np.minimum(np.sort(round_m[:, in_and_out], axis=0), by_bends_m)
    return round_m


def shadow(sources: Places, places: Places, wall: Sequence[Point], wall_m: float) -> Shadow | None:
    """The paths that a wall hides, or None if none crosses it.

    A path joins each source to the place of the same index, in flat arrays. One source may stand for all.
    """
    corners = np.array(wall)
    rays = _rays(sources, places, corners)
    crossings = _crossings(rays)
    path = crossings.path
    if not len(path):
        return None
    top_m = wall_m - sources.height_m
    direct_m, difference_m, bent_m = _over_the_top(rays, crossings, corners, top_m)
    kept = crossings.share * rays.rise_m[path] < top_m
    times_crossed = np.bincount(path, minlength=len(rays.x_m))[path]
    if times_crossed.max() > 1:
        # Only the crossing that screens a path best counts.
        best_m = np.zeros(len(rays.x_m))
        np.maximum.at(best_m, path[kept], bent_m[kept])
        kept &= bent_m == best_m[path]
    round_m = _ways_round_m(rays, path[kept], direct_m[kept], times_crossed[kept], closed=wall[0] == wall[-1])
    return Shadow(path[kept], difference_m[kept], bent_m[kept], round_m)
