"""The site plan as SVG, for a report."""

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple, TypeAlias

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import Contours
from calculator.assessment.document.plan import Plan
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.scene import Thing

PICTURE = '<image href="picture"'
"""Stands in a drawing for its background picture, until the picture's address is known."""

_WIDTH = 640
_HEIGHT = 440
_LEGEND_HEIGHT = 24
_INK = "#17232f"
_PALE = 'fill="#fff" fill-opacity="0.88"'
_TONE_COLOURS = {"over": "#961b10", "check": "#9a6200", "within": "#14633a", "open": "#52606d"}
# The marks are drawn, because a font may lack them.
_TONE_MARKS = {
    "over": "M-3.5 -3.5l7 7m0 -7l-7 7",
    "check": "M-2.6 -2.2a2.6 2.4 0 1 1 3.8 2.1q-1.2 0.6 -1.2 2M0 3.3v2",
    "within": "M-4 0l3 3.5l5 -7",
    "open": "M-3.5 0h7",
}
_LEGEND = {"": "plant", "over": "over", "check": "check", "within": "within", "open": "not judged"}
_MOST_NAMES = 40
_LONGEST_NAME = 30
# How far below its thing a name may go, in order of preference.
_NAME_OFFSETS = (-17, 18, -32, 33)

Points: TypeAlias = Floats | Sequence[Sequence[float]]


class _Label(NamedTuple):
    x: float
    y: float
    half_width: float


def drawn_activities(result: Result) -> list[int]:
    """The indexes of the activities that have equipment or a vibration source on the plan."""
    indexes = []
    for activity_index, activity in enumerate(result.document.activities):
        has_placed_item = any(item.outline and item.included for item in activity.items)
        if has_placed_item or any(source.position for source in activity.vibration):
            indexes.append(activity_index)
    return indexes


class PlanDrawing:
    """A drawing that is scaled to fit some things. Lengths are in pixels unless their names say metres."""

    def __init__(self, plan: Plan, length_unit: str, things: Sequence[Thing]) -> None:
        self._plan = plan
        self._length_unit = length_unit
        self._things = things
        self._labels: list[_Label] = []

        points_m = np.concatenate([thing.points for thing in things])
        self._centre_m = (points_m.min(axis=0) + points_m.max(axis=0)) / 2
        extent_m = np.maximum(80, 1.6 * np.ptp(points_m, axis=0))
        self._pixels_per_metre = float(np.min((_WIDTH, _HEIGHT) / extent_m))

    def shows_any(self, lines_m: Iterable[Floats]) -> bool:
        """Whether any point of these lines falls inside the drawing."""
        for line_m in lines_m:
            pixels = self._to_pixels(line_m)
            inside = (pixels > 0) & (pixels < (_WIDTH, _HEIGHT))
            if inside.all(axis=1).any():
                return True
        return False

    def svg(self, contours: Contours | None) -> str:
        # Things are drawn last but labelled first, so that their names get the best places.
        thing_parts: list[str] = []
        for thing in self._things:
            thing_parts += self._thing(thing)

        parts = [self._background()]
        if contours:
            parts += self._contour_lines(contours)
            parts += self._contour_labels(contours)
        parts += thing_parts
        parts += self._scale_bar()
        parts.append(self._north_arrow())
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT + _LEGEND_HEIGHT}" '
            'class="chart" role="img" '
            'aria-label="Site plan" font-size="11" font-family="Arial, Liberation Sans, Libertinus Serif">'
            f'<svg width="{_WIDTH}" height="{_HEIGHT}">{"".join(parts)}</svg>'
            f'<rect x="0.5" y="0.5" width="{_WIDTH - 1}" height="{_HEIGHT}" fill="none" stroke="{_INK}"/>'
            f"{''.join(_legend(contours))}</svg>"
        )

    def _to_pixels(self, points_m: Points) -> Floats:
        # North is up, but a drawing's y runs down.
        scale = (self._pixels_per_metre, -self._pixels_per_metre)
        return np.asarray((np.array(points_m) - self._centre_m) * scale + (_WIDTH / 2, _HEIGHT / 2))

    def _path_data(self, lines_m: Iterable[Points]) -> str:
        """The `d` attribute of a path along these lines."""
        parts = []
        for line_m in lines_m:
            corners = [f"{x:.1f} {y:.1f}" for x, y in self._to_pixels(line_m)]
            parts.append("M" + "L".join(corners))
        return "".join(parts)

    def _background(self) -> str:
        """The plan's picture, or a grid if it has none."""
        if not self._plan.image:
            return self._grid()
        width_m, height_m = self._plan.image.size_m
        [(left, top)] = self._to_pixels([(0, height_m)])
        size = f'width="{width_m * self._pixels_per_metre:.1f}" height="{height_m * self._pixels_per_metre:.1f}"'
        return f'{PICTURE} x="{left:.1f}" y="{top:.1f}" {size} opacity="0.75" preserveAspectRatio="none"/>'

    def _grid(self) -> str:
        spacing = _round_number_below(80 / self._pixels_per_metre) * self._pixels_per_metre
        [(first_x, first_y)] = self._to_pixels([(0, 0)]) % spacing
        lines = []
        for x in np.arange(first_x, _WIDTH, spacing):
            lines.append(f"M{x:.1f} 0V{_HEIGHT}")
        for y in np.arange(first_y, _HEIGHT, spacing):
            lines.append(f"M0 {y:.1f}H{_WIDTH}")
        return f'<path d="{"".join(lines)}" stroke="#e6ebef"/>'

    def _contour_lines(self, contours: Contours) -> Iterator[str]:
        out_of_range = f"M-1e5 -1e5H1e5V1e5H-1e5Z{self._path_data(contours.in_range)}"
        yield f'<path d="{out_of_range}" fill="#52606d" fill-opacity="0.22" fill-rule="evenodd"/>'
        for level_db, lines_m in contours.lines.items():
            if level_db == contours.limit_db:
                colour, width = _INK, 3.5
            else:
                colour, width = scene.colour(level_db), 1.6
            path = self._path_data(lines_m)
            yield f'<path d="{path}" fill="none" stroke="#fff" stroke-opacity="0.7" stroke-width="{width + 2}"/>'
            yield f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'

    def _contour_labels(self, contours: Contours) -> Iterator[str]:
        """Label each level at the free point of its line that is nearest the bottom centre, the limit first."""
        for level_db in sorted(contours.lines, key=lambda level_db: level_db != contours.limit_db):
            text = formatting.plain(level_db)
            if level_db == contours.limit_db:
                text += " limit"
            places = self._to_pixels(np.concatenate(contours.lines[level_db]))[::3].tolist()
            places.sort(key=lambda place: abs(place[0] - 0.5 * _WIDTH) - place[1] / 50)
            for x, y in places:
                if self._has_room(x, y, text):
                    yield self._add_label(x, y, text)
                    break

    def _thing(self, thing: Thing) -> Iterator[str]:
        x, y = _middle(self._to_pixels(thing.points))
        if len(thing.points) > 1:
            if thing.kind == "barrier":
                style = 'stroke="#7a3e00" stroke-width="5"'
            else:
                style = f'stroke="{_INK}" stroke-width="2.5" stroke-dasharray="7 4"'
            yield f'<path d="{self._path_data([thing.points])}" fill="none" {style}/>'
        elif thing.kind == "neighbour":
            yield _neighbour_symbol(x, y, thing.tone)
        else:
            yield _machine_symbol(x, y)
        if len(self._things) <= _MOST_NAMES or thing.tone in ("over", "check"):
            yield self._name_label(thing, x, y)

    def _name_label(self, thing: Thing, x: float, y: float) -> str:
        name = thing.name
        if len(name) > _LONGEST_NAME:
            name = name[: _LONGEST_NAME - 1] + "…"
        text = ", ".join(filter(None, (name, thing.figure)))
        margin = 3.2 * len(text)
        x = min(max(x, margin), _WIDTH - margin)
        for offset in _NAME_OFFSETS:
            if self._has_room(x, y + offset, text):
                return self._add_label(x, y + offset, text)
        return self._add_label(x, y + _NAME_OFFSETS[0], text)

    def _has_room(self, x: float, y: float, text: str) -> bool:
        """Whether a label here would be inside the drawing and clear of those already added."""
        half_width = 3 * len(text) + 3
        if not (half_width <= x <= _WIDTH - half_width and 10 < y < _HEIGHT - 10):
            return False
        for label in self._labels:
            if abs(x - label.x) <= half_width + label.half_width and abs(y - label.y) <= 14:
                return False
        return True

    def _add_label(self, x: float, y: float, text: str) -> str:
        half_width = 2.9 * len(text) + 3
        self._labels.append(_Label(x, y, half_width))
        return (
            f'<rect x="{x - half_width:.1f}" y="{y - 7:.1f}" width="{2 * half_width:.1f}" height="14" rx="3" {_PALE}/>'
            f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="middle" fill="{_INK}">{escape(text)}</text>'
        )

    def _scale_bar(self) -> Iterator[str]:
        unit = self._length_unit
        pixels_per_unit = self._pixels_per_metre
        if unit == "ft":
            pixels_per_unit *= METRES_PER_FOOT
        length = _round_number_below(140 / pixels_per_unit)
        bar_width = length * pixels_per_unit
        yield f'<rect x="6" y="{_HEIGHT - 32}" width="{bar_width + 16:.1f}" height="26" {_PALE}/>'
        yield f'<path d="M14 {_HEIGHT - 17}v6h{bar_width:.1f}v-6" fill="none" stroke="{_INK}" stroke-width="2"/>'
        yield f'<text x="{14 + bar_width / 2:.1f}" y="{_HEIGHT - 17}" text-anchor="middle">{length:,g} {unit}</text>'

    def _north_arrow(self) -> str:
        north_deg = self._plan.north_deg if self._plan.image else 0
        return (
            f'<g transform="translate({_WIDTH - 28} 28) rotate({north_deg:g})">'
            f'<circle r="22" {_PALE}/><path d="M0 -5l7 21l-7 -6l-7 6z" fill="{_INK}"/>'
            '<text y="-8" text-anchor="middle" font-weight="bold">N</text></g>'
        )


def _legend(contours: Contours | None) -> Iterator[str]:
    x = 8.0
    y = _HEIGHT + 15
    for tone, text in _LEGEND.items():
        symbol = _neighbour_symbol(x, y - 1, tone) if tone else _machine_symbol(x, y - 1)
        yield f'{symbol}<text x="{x + 11}" y="{y + 3}">{text}</text>'
        x += 26 + 5.5 * len(text)
    if not contours:
        return
    levels_db = []
    for level_db in contours.lines:
        if level_db != contours.limit_db:
            levels_db.append(level_db)
    for level_db in levels_db[:9]:
        yield f'<path d="M{x} {y}h14" stroke="{scene.colour(level_db)}" stroke-width="3"/>'
        yield f'<text x="{x + 16}" y="{y + 3}">{formatting.plain(level_db)}</text>'
        x += 34
    if levels_db:
        yield f'<text x="{x}" y="{y + 3}">dB</text>'


def _middle(points: Floats) -> Floats:
    """The middle point of a line, or halfway between its two middle points."""
    half = len(points) // 2
    if len(points) % 2:
        return np.asarray(points[half])
    return np.asarray(points[half - 1 : half + 1].mean(axis=0))


def _machine_symbol(x: float, y: float) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="#f2a900" stroke="{_INK}" stroke-width="1.5"/>'


def _neighbour_symbol(x: float, y: float, tone: str) -> str:
    """A square with a cross, a question mark, a tick or a dash."""
    return (
        f'<g transform="translate({x:.1f} {y:.1f})">'
        f'<rect x="-7" y="-7" width="14" height="14" rx="2" fill="{_TONE_COLOURS[tone]}" stroke="#fff"/>'
        f'<path d="{_TONE_MARKS[tone]}" fill="none" stroke="#fff" stroke-width="2"/></g>'
    )


def _round_number_below(most: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    for step in (5, 2):
        if step * power <= most * (1 + 1e-9):
            return step * power
    return power
