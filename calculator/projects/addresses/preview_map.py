"""Where a file's addresses lie among those that the project has."""

from collections.abc import Sequence
from typing import NamedTuple

from calculator.acoustics.geometry import Point

_LEAST_SPAN_M = 60


class PreviewMap(NamedTuple):
    """Each set of points is one SVG path of dots, so that 20,000 stay light."""

    view_box: str
    stored: str
    loaded: str
    width_m: float
    height_m: float


def preview_map(stored: Sequence[Point], loaded: Sequence[Point]) -> PreviewMap:
    all_x_m, all_y_m = zip(*stored, *loaded, strict=True)
    width_m = max(all_x_m) - min(all_x_m)
    height_m = max(all_y_m) - min(all_y_m)
    margin_m = max(width_m, height_m, _LEAST_SPAN_M) / 20
    box = (min(all_x_m) - margin_m, -max(all_y_m) - margin_m, width_m + 2 * margin_m, height_m + 2 * margin_m)
    return PreviewMap(" ".join(f"{side:.0f}" for side in box), _dots(stored), _dots(loaded), width_m, height_m)


def _dots(points: Sequence[Point]) -> str:
    return "".join(f"M{x_m:.0f} {-y_m:.0f}h0" for x_m, y_m in points)
