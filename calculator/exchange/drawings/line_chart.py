"""A line chart as SVG. Styles are attributes, which a strict CSP allows."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from calculator.acoustics.decibels import Floats
from calculator.assessment import formatting

_WIDTH = 640
_PHONE_WIDTH = 340
_LETTERS_ON_A_PHONE = 54
# The edges of the plotted area, in pixels.
_LEFT = 52
_RIGHT_MARGIN = 20
_TOP = 12
_BOTTOM = 262
_INK = "#17232f"
_GRID_COLOUR = "#dfe5ea"
_LIMIT_COLOUR = "#9c1c10"
_LONGEST_NAME = 40


class _Stroke(NamedTuple):
    colour: str
    width: float
    dashes: str


# Each line after the first has its own dashes, so that colour is never the only cue.
_STROKES = (
    _Stroke("#0b6874", 3, "none"),
    _Stroke("#b35c00", 1.5, "7 3"),
    _Stroke("#5b4b9e", 1.5, "2 3"),
    _Stroke("#52606d", 1.5, "10 3 2 3"),
)


class Line(NamedTuple):
    name: str
    x: Floats
    y: Floats
    dots: bool = False
    labels: Sequence[str] = ()
    """A few letters beside each dot."""


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    logarithmic: bool = True

    def covers(self, value: float) -> bool:
        return self.low <= value <= self.high

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        if not self.logarithmic:
            return list(range(int(self.low), int(self.high) + 1, 10))
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        steps = (1, 2, 5) if len(powers) <= 5 else (1,)
        ticks = []
        for power in powers:
            for step in steps:
                tick = step * 10.0**power
                if self.covers(tick):
                    ticks.append(tick)
        return ticks


def line_chart(
    title: str, x_axis: Axis, y_axis: Axis, lines: Sequence[Line], limits: dict[float, str], *, for_phone: bool = False
) -> str:
    """A chart of up to four lines. `limits` gives the height and the label of each level line.

    A phone has no room for labels on the plot, so there each limit bears its figure and the labels follow the key.
    """
    width = _PHONE_WIDTH if for_phone else _WIDTH
    right = width - _RIGHT_MARGIN
    key_columns = 1 if for_phone else 2
    parts = list(_axes(x_axis, y_axis, right))
    if for_phone:
        figures = {value: formatting.significant(value) for value in limits}
        parts += _limit_lines(y_axis, figures, right, label_width=36)
    else:
        parts += _limit_lines(y_axis, limits, right, label_width=180)
    for line_index, line in enumerate(lines[: len(_STROKES)]):
        key_row, key_column = divmod(line_index, key_columns)
        key_place = (4 if for_phone else _LEFT + 290 * key_column, _BOTTOM + 52 + 18 * key_row)
        parts += _line_and_key(line, _STROKES[line_index], key_place, x_axis, y_axis, right)
    height = _BOTTOM + 46 + 18 * math.ceil(len(lines) / key_columns)
    if for_phone:
        for _, label in sorted(limits.items(), reverse=True):
            for words in textwrap.wrap(label, _LETTERS_ON_A_PHONE):
                parts.append(_text(4, height + 11, words, "start", _LIMIT_COLOUR))
                height += 16
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" class="chart" role="img" '
        f'aria-label="{escape(title)}" font-size="12" font-family="Arial, Liberation Sans, Libertinus Serif">'
        f"{''.join(parts)}</svg>"
    )


def _x_pixels(x_axis: Axis, value: float, right: int) -> float:
    return round(_LEFT + x_axis.share(value) * (right - _LEFT), 1)


def _y_pixels(y_axis: Axis, value: float) -> float:
    return round(_BOTTOM - y_axis.share(value) * (_BOTTOM - _TOP), 1)


def _axes(x_axis: Axis, y_axis: Axis, right: int) -> Iterator[str]:
    for tick in x_axis.ticks():
        x = _x_pixels(x_axis, tick, right)
        yield f'<path d="M{x} {_TOP}V{_BOTTOM}" stroke="{_GRID_COLOUR}"/>'
        yield _text(x, _BOTTOM + 16, f"{tick:,g}", "middle")
    for tick in y_axis.ticks():
        y = _y_pixels(y_axis, tick)
        yield f'<path d="M{_LEFT} {y}H{right}" stroke="{_GRID_COLOUR}"/>'
        yield _text(_LEFT - 6, y + 4, f"{tick:,g}", "end")
    yield _text((_LEFT + right) / 2, _BOTTOM + 34, x_axis.title, "middle")
    y_title = _text(0, 0, y_axis.title, "middle")
    yield f'<g transform="translate(12 {(_TOP + _BOTTOM) / 2}) rotate(-90)">{y_title}</g>'


def _limit_lines(y_axis: Axis, limits: dict[float, str], right: int, label_width: int) -> Iterator[str]:
    label_column = 0
    previous_y = -math.inf
    for value, label in sorted(limits.items(), reverse=True):
        if not y_axis.covers(value):
            continue
        y = _y_pixels(y_axis, value)
        # Limits that lie close together have their labels side by side.
        is_crowded = y - previous_y < 14
        label_column = (label_column + 1) % 3 if is_crowded else 0
        previous_y = y
        yield f'<path d="M{_LEFT} {y}H{right}" stroke="{_LIMIT_COLOUR}"/>'
        yield _text(_LEFT + 3 + label_width * label_column, y - 3, label, "start", _LIMIT_COLOUR)


def _line_and_key(
    line: Line, stroke: _Stroke, key_place: tuple[int, int], x_axis: Axis, y_axis: Axis, right: int
) -> Iterator[str]:
    """A line, and its entry in the key below the chart."""
    points = []
    for x_value, y_value in zip(line.x, line.y, strict=True):
        if x_axis.covers(x_value) and y_axis.covers(y_value):
            points.append((_x_pixels(x_axis, x_value, right), _y_pixels(y_axis, y_value)))
    key_x, key_y = key_place

    if line.dots:
        for x, y in [*points, (key_x + 14, key_y)]:
            yield f'<circle cx="{x}" cy="{y}" r="3.5" fill="{stroke.colour}"/>'
        for (x, y), label in zip(points, line.labels, strict=False):
            yield _text(x + 6, y + 4, label)
    else:
        style = f'fill="none" stroke="{stroke.colour}" stroke-width="{stroke.width}" stroke-dasharray="{stroke.dashes}"'
        corners = " ".join(f"{x},{y}" for x, y in points)
        yield f'<polyline points="{corners}" {style}/><path d="M{key_x} {key_y}h28" {style}/>'

    name = line.name
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    yield _text(key_x + 34, key_y + 4, name)


def _text(x: float, y: float, words: str, anchor: str = "start", colour: str = _INK) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'
