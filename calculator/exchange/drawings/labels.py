"""Finding room for labels on a drawing, and laying out the legend under it. Lengths are in pixels."""

import math
from collections.abc import Iterable, Iterator
from html import escape
from itertools import pairwise

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.exchange.drawings.frame import INK, Frame

_ROW_HEIGHT = 17
_BADGE_RADIUS = 8
# A little over the average width of a letter.
_LETTER_WIDTH = 5.8
_LONGEST_NAME = 38


class Room:
    """What is still free in a frame. It starts without the corners that hold the scale bar and the north arrow."""

    def __init__(self, frame: Frame) -> None:
        self._size = np.array([frame.width, frame.height])
        self._taken = np.zeros((frame.width, frame.height), dtype=bool)
        self._taken[: frame.width // 5 + 24, -34:] = True
        self._taken[-42:, :42] = True

    def _cells(self, x: float, y: float, half_width: float, half_height: float) -> tuple[slice, slice]:
        across = slice(max(0, math.floor(x - half_width)), max(0, math.ceil(x + half_width)))
        down = slice(max(0, math.floor(y - half_height)), max(0, math.ceil(y + half_height)))
        return across, down

    def take(self, x: float, y: float, half_width: float, half_height: float) -> None:
        self._taken[self._cells(x, y, half_width, half_height)] = True

    def take_line(self, pixels: Floats) -> None:
        for start, end in pairwise(pixels):
            for x, y in np.linspace(start, end, int(math.dist(start, end) / 4) + 2).tolist():
                self.take(x, y, 3, 3)

    def is_free(self, x: float, y: float, half_width: float, half_height: float) -> bool:
        width, height = self._size
        if not (half_width < x < width - half_width and half_height < y < height - half_height):
            return False
        return not self._taken[self._cells(x, y, half_width, half_height)].any()

    def label(self, text: str, places: Iterable[list[float]], *, bold: bool) -> str:
        """At the first of these places that is free, if any is."""
        half_width = _LETTER_WIDTH * len(text) / 2 + 3
        for x, y in places:
            if not self.is_free(x, y, half_width + 1, 8):
                continue
            self.take(x, y, half_width, 7)
            fill, words = (INK, 'fill="#fff" font-weight="bold"') if bold else ("#fff", f'fill="{INK}"')
            return (
                f'<rect x="{x - half_width:.1f}" y="{y - 7:.1f}" width="{2 * half_width:.1f}" height="14" rx="3" '
                f'fill="{fill}"/><text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="middle" {words}>{escape(text)}</text>'
            )
        return ""

    def spot_near(self, x: float, y: float) -> tuple[float, float]:
        """Take the nearest room for a numbered marker. In a full drawing, that is beside its thing regardless."""
        for spot_x, spot_y in _spots_round(x, y):
            if self.is_free(spot_x, spot_y, _BADGE_RADIUS + 1, _BADGE_RADIUS + 1):
                self.take(spot_x, spot_y, _BADGE_RADIUS, _BADGE_RADIUS)
                return spot_x, spot_y
        return x + 13, y - 13


def _spots_round(x: float, y: float) -> Iterator[tuple[float, float]]:
    for radius in range(19, 260, 9):
        for turn in range(24):
            # From straight up, to each side in turn.
            angle = math.radians(15 * ((turn + 1) // 2) * (-1) ** turn)
            yield x + radius * math.sin(angle), y - radius * math.cos(angle)


def badge(number: int, x: float, y: float) -> str:
    return (
        f'<g class="badge" transform="translate({x:.1f} {y:.1f})"><circle r="{_BADGE_RADIUS}" fill="#fff" '
        f'stroke="{INK}"/><text y="3.6" font-size="10" font-weight="bold" text-anchor="middle">{number}</text></g>'
    )


class Legend:
    """Rows of symbols and words under a frame."""

    def __init__(self, frame: Frame) -> None:
        self._width = frame.width
        self._top = frame.height
        self._parts: list[str] = []
        self.height = 4

    @property
    def svg(self) -> str:
        return "".join(self._parts)

    def add_run(self, entries: Iterable[tuple[str, str]]) -> None:
        """Entries one after another, from a new row. Each is a symbol round 0, 0 and its words."""
        x = math.inf
        for symbol, words in entries:
            width = 28 + 5.4 * len(words)
            if x + width > self._width:
                x = 0
                self.height += _ROW_HEIGHT
            self._add(symbol, words, x)
            x += width

    def add_key(self, entries: Iterable[tuple[str, str]]) -> None:
        """Names and their figures in two columns, numbered from 1."""
        for index, (name, figure) in enumerate(entries):
            if index % 2 == 0:
                self.height += _ROW_HEIGHT + 1
            if len(name) > _LONGEST_NAME:
                name = name[: _LONGEST_NAME - 1] + "…"
            self._add(badge(index + 1, 0, 0), ", ".join(filter(None, (name, figure))), index % 2 * self._width / 2)

    def _add(self, symbol: str, words: str, x: float) -> None:
        y = self._top + self.height - 8
        self._parts.append(
            f'<g transform="translate({x + 9:.1f} {y})">{symbol}<text x="12" y="4">{escape(words)}</text></g>'
        )
