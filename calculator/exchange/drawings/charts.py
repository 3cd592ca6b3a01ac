"""Charts as SVG, for the page and the reports. Styles are attributes, which a strict CSP allows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats
from calculator.assessment import formatting
from calculator.assessment.analysis.setbacks import Setback, levels_at
from calculator.assessment.results.outcomes import Outcome

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 52, 620, 12, 262
_INK, _GRID, _LIMIT = "#17232f", "#dfe5ea", "#9c1c10"
# Each line after the first has its own dashes, so that colour is never the only cue.
_STROKES = (("#0b6874", 3, "none"), ("#b35c00", 1.5, "7 3"), ("#5b4b9e", 1.5, "2 3"), ("#52606d", 1.5, "10 3 2 3"))


class Line(NamedTuple):
    name: str
    x: Floats
    y: Floats
    dots: bool = False


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    logarithmic: bool = True

    def share(self, value: float) -> float:
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        if not self.logarithmic:
            return list(range(int(self.low), int(self.high) + 1, 10))
        decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        steps = (1, 2, 5) if len(decades) <= 5 else (1,)
        return [tick for n in decades for step in steps if self.low <= (tick := step * 10.0**n) <= self.high]


def line_chart(title: str, x: Axis, y: Axis, lines: Sequence[Line], limits: dict[float, str]) -> str:
    def across(value: float) -> float:
        return round(_LEFT + x.share(value) * (_RIGHT - _LEFT), 1)

    def down(value: float) -> float:
        return round(_BOTTOM - y.share(value) * (_BOTTOM - _TOP), 1)

    def parts() -> Iterator[str]:
        for tick in x.ticks():
            yield f'<path d="M{across(tick)} {_TOP}V{_BOTTOM}" stroke="{_GRID}"/>'
            yield _text(across(tick), _BOTTOM + 16, f"{tick:,g}", "middle")
        for tick in y.ticks():
            yield f'<path d="M{_LEFT} {down(tick)}H{_RIGHT}" stroke="{_GRID}"/>'
            yield _text(_LEFT - 6, down(tick) + 4, f"{tick:,g}", "end")
        yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 34, x.title, "middle")
        yield f'<g transform="translate(12 {(_TOP + _BOTTOM) / 2}) rotate(-90)">{_text(0, 0, y.title, "middle")}</g>'
        crowded, above = 0, -math.inf
        for value, label in sorted(limits.items(), reverse=True):
            if y.low <= value <= y.high:
                yield f'<path d="M{_LEFT} {down(value)}H{_RIGHT}" stroke="{_LIMIT}"/>'
                # Limits that lie close together have their labels side by side.
                crowded, above = (crowded + 1) % 3 if down(value) - above < 14 else 0, down(value)
                yield _text(_LEFT + 3 + 180 * crowded, down(value) - 3, label, "start", _LIMIT)
        for n, (line, (colour, width, dashes)) in enumerate(zip(lines, _STROKES, strict=False)):
            points = [
                (across(a), down(b))
                for a, b in zip(line.x, line.y, strict=True)
                if x.low <= a <= x.high and y.low <= b <= y.high
            ]
            left, top = _LEFT + 290 * (n % 2), _BOTTOM + 52 + 18 * (n // 2)
            if line.dots:
                yield from (
                    f'<circle cx="{a}" cy="{b}" r="3.5" fill="{colour}"/>' for a, b in [*points, (left + 14, top)]
                )
            else:
                stroke = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"'
                course = " ".join(f"{a},{b}" for a, b in points)
                yield f'<polyline points="{course}" {stroke}/><path d="M{left} {top}h28" {stroke}/>'
            yield _text(left + 34, top + 4, line.name if len(line.name) <= 40 else line.name[:39] + "…")

    height = _BOTTOM + 46 + 18 * math.ceil(len(lines) / 2)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" class="chart" role="img" '
        f'aria-label="{escape(title)}" font-size="12" font-family="Arial, Liberation Sans, Libertinus '
        f'Serif">{"".join(parts())}</svg>'
    )


def _text(x: float, y: float, words: str, anchor: str = "start", colour: str = _INK) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def setback_chart(outcome: Outcome, setbacks: Sequence[Setback]) -> str:
    """The level with every row at one distance, and that of the loudest rows alone, against the LAeq limits."""
    method = outcome.method
    limits = [each for each in setbacks if each.measure != "LAFmax"]
    furthest_m = max((each.activity_m or 0 for each in limits), default=0)
    distance_m = np.geomspace(5, min(10_000, max(200, 1.3 * furthest_m)), 120)
    levels = levels_at(outcome, distance_m)
    shown = distance_m / (METRES_PER_FOOT if method.length_unit == "ft" else 1)
    counted = [row for row, each in enumerate(outcome.items) if each.share is not None]
    loudest = (
        sorted(counted, key=lambda row: -levels.item_db[row, len(distance_m) // 2])[:3] if len(counted) > 1 else []
    )
    lines = [
        Line("All together", shown, levels.total_db),
        *(Line(outcome.items[row].name, shown, levels.item_db[row]) for row in loudest),
    ]
    span_db = [levels.total_db[0], levels.total_db[-1], *(each.working_limit_db for each in limits)]
    y = Axis("LAeq (dB)", 10 * math.floor(min(span_db) / 10), 10 * math.floor(max(span_db) / 10 + 1), logarithmic=False)
    labels = {
        each.working_limit_db: f"limit {formatting.plain(each.limit_db)} dB {each.measure}".removesuffix(" LAeq")
        for each in limits
    }
    x = Axis(f"Distance ({method.length_unit})", shown[0], shown[-1])
    return line_chart("Level against distance, with the limits", x, y, lines, labels)
