"""The part of the site that a drawing shows, with its scale bar and north arrow."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from calculator.acoustics.decibels import METRES_PER_FOOT, Bools, Floats
from calculator.assessment.document.plan import Plan

INK = "#17232f"
PALE = 'fill="#fff" fill-opacity="0.88"'
FONT = 'font-size="11" font-family="Arial, Liberation Sans, Libertinus Serif"'

Points: TypeAlias = Floats | Sequence[Sequence[float]]


class Frame(NamedTuple):
    """Lengths are in pixels unless their names say metres."""

    width: int
    height: int
    centre_m: Floats
    pixels_per_metre: float

    @classmethod
    def around(cls, points_m: Floats, width: int, height: int, margin: int, least_m: float) -> "Frame":
        """As close as leaves this margin round the points, and shows at least `least_m` each way."""
        extent_m = np.maximum(least_m, np.ptp(points_m, axis=0))
        pixels_per_metre = float(np.min((width - 2 * margin, height - 2 * margin) / extent_m))
        return cls(width, height, (points_m.min(axis=0) + points_m.max(axis=0)) / 2, pixels_per_metre)

    def to_pixels(self, points_m: Points) -> Floats:
        # North is up, but a drawing's y runs down.
        scale = (self.pixels_per_metre, -self.pixels_per_metre)
        return np.asarray((np.asarray(points_m) - self.centre_m) * scale + (self.width / 2, self.height / 2))

    def holds(self, pixels: Floats) -> Bools:
        """For each point, whether it is inside the drawing."""
        return np.asarray(((pixels > 0) & (pixels < (self.width, self.height))).all(axis=1))

    def path_data(self, lines_m: Iterable[Points], *, closed: bool = False) -> str:
        """The `d` attribute of a path along these lines."""
        parts = []
        for line_m in lines_m:
            corners = [f"{x:.1f} {y:.1f}" for x, y in self.to_pixels(line_m).tolist()]
            parts.append("M" + "L".join(corners) + ("Z" if closed else ""))
        return "".join(parts)

    def curve_data(self, lines_m: Iterable[Floats]) -> str:
        """The same, without the points that make no difference to be seen."""
        return self.path_data(simplified(line_m, 0.1 / self.pixels_per_metre) for line_m in lines_m)

    def grid(self) -> str:
        spacing = _round_number_below(80 / self.pixels_per_metre) * self.pixels_per_metre
        [(first_x, first_y)] = self.to_pixels([(0, 0)]) % spacing
        lines = []
        for x in np.arange(first_x, self.width, spacing):
            lines.append(f"M{x:.1f} 0V{self.height}")
        for y in np.arange(first_y, self.height, spacing):
            lines.append(f"M0 {y:.1f}H{self.width}")
        return f'<path d="{"".join(lines)}" stroke="#e6ebef"/>'

    def scale_bar(self, unit: str) -> str:
        """In the bottom left corner, up to a fifth of the drawing long."""
        pixels_per_unit = self.pixels_per_metre
        if unit == "ft":
            pixels_per_unit *= METRES_PER_FOOT
        length = _round_number_below(self.width / 5 / pixels_per_unit)
        bar_width = length * pixels_per_unit
        text_y = self.height - 17
        return (
            f'<rect x="6" y="{self.height - 32}" width="{bar_width + 16:.1f}" height="26" {PALE}/>'
            f'<path d="M14 {text_y + 2}v4h{bar_width:.1f}v-4" fill="none" stroke="{INK}" stroke-width="2"/>'
            f'<text x="{14 + bar_width / 2:.1f}" y="{text_y}" text-anchor="middle">{length:,g} {unit}</text>'
        )

    def north_arrow(self, plan: Plan) -> str:
        """In the top right corner."""
        north_deg = plan.north_deg if plan.image else 0
        return (
            f'<g transform="translate({self.width - 22} 22) rotate({north_deg:g})">'
            f'<circle r="18" {PALE}/><path d="M0 -3l6 17l-6 -5l-6 5z" fill="{INK}"/>'
            '<text y="-6" text-anchor="middle" font-weight="bold">N</text></g>'
        )

    def svg(self, title: str, inside: str, below: str = "", below_height: float = 0) -> str:
        """The whole drawing. `inside` is cut off at the frame."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height + below_height + 1:g}" '
            f'class="chart" role="img" aria-label="{title}" {FONT}>'
            f'<svg width="{self.width}" height="{self.height}">{inside}</svg>'
            f'<rect x="0.5" y="0.5" width="{self.width - 1}" height="{self.height}" fill="none" stroke="{INK}"/>'
            f"{below}</svg>"
        )


def simplified(line_m: Floats, tolerance_m: float) -> Floats:
    return np.asarray(shapely.get_coordinates(shapely.simplify(shapely.LineString(line_m), tolerance_m)))


def _round_number_below(most: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    for step in (5, 2):
        if step * power <= most * (1 + 1e-9):
            return step * power
    return power
