"""A meter's log against the limit, as SVG. Styles are attributes, which a strict CSP allows."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from html import escape
from typing import NamedTuple

from calculator.assessment.measurements.logs import Interval
from calculator.assessment.results.verdict import Status

Span = tuple[datetime, datetime]
QUARTER_HOUR = timedelta(minutes=15)
_TOP = 22
_BOTTOM = 252
_LEFT = 44
_INK = "#17232f"
_GRID = "#dfe5ea"
_LEVEL = "#0b6874"
_OVER = "#9c1c10"
_WORKED = "#5b4b9e"
_EXCLUDED = "#fbe3b4"
_GAP = "#d5dbe0"
_TICKS_MIN = (15, 30, 60, 120, 180, 360, 720, 1440)


class Shading(NamedTuple):
    worked: Sequence[Span]
    excluded: Sequence[Span]
    gaps: Sequence[Span]


def quarter_of(moment: datetime) -> datetime:
    return moment.replace(minute=moment.minute // 15 * 15, second=0, microsecond=0)


class _Plot:
    def __init__(self, span: Span, intervals: Sequence[Interval], width: int) -> None:
        self.span = span
        self.right = width - 16
        levels_db = []
        for interval in intervals:
            for level_db in (interval.laeq_db, interval.limit.laeq_db):
                if level_db is not None:
                    levels_db.append(level_db)
        self.low_db = 10 * math.floor((min(levels_db, default=40) - 3) / 10)
        self.high_db = 10 * math.ceil((max(levels_db, default=70) + 3) / 10)

    def x(self, moment: datetime) -> float:
        start, end = self.span
        share = min(max((moment - start) / (end - start), 0), 1)
        return round(_LEFT + share * (self.right - _LEFT), 1)

    def y(self, level_db: float) -> float:
        return round(_BOTTOM - (level_db - self.low_db) / (self.high_db - self.low_db) * (_BOTTOM - _TOP), 1)

    def bands(self, spans: Sequence[Span], colour: str, top: int, height: int) -> Iterator[str]:
        for start, end in spans:
            if start < self.span[1] and end > self.span[0]:
                # A gap of a second must still show.
                width = max(self.x(end) - self.x(start), 1.5)
                yield f'<rect x="{self.x(start)}" y="{top}" width="{width:.1f}" height="{height}" fill="{colour}"/>'

    def axes(self) -> Iterator[str]:
        for level_db in range(self.low_db, self.high_db + 1, 10):
            yield f'<path d="M{_LEFT} {self.y(level_db)}H{self.right}" stroke="{_GRID}"/>'
            yield _text(_LEFT - 6, self.y(level_db) + 4, str(level_db), "end")
        yield _text(0, 11, "LAeq over 15 minutes, dB")
        start, end = self.span
        span_min = (end - start) / timedelta(minutes=1)
        most_ticks = (self.right - _LEFT) / 48
        step_min = next((step for step in _TICKS_MIN if span_min / step <= most_ticks), _TICKS_MIN[-1])
        tick = start.replace(hour=0, minute=0)
        while tick <= end:
            if tick >= start:
                yield f'<path d="M{self.x(tick)} {_TOP}V{_BOTTOM}" stroke="{_GRID}"/>'
                yield _text(self.x(tick), _BOTTOM + 26, f"{tick:%H:%M}", "middle")
            tick += timedelta(minutes=step_min)

    def limit(self, intervals: Sequence[Interval]) -> str:
        path = []
        reached = None
        for interval in sorted(intervals, key=lambda interval: interval.start):
            if interval.limit.laeq_db is None:
                continue
            start = quarter_of(interval.start)
            command = "L" if start == reached else "M"
            reached = start + QUARTER_HOUR
            path.append(f"{command}{self.x(start)} {self.y(interval.limit.laeq_db)}H{self.x(reached)}")
        return f'<path d="{"".join(path)}" fill="none" stroke="{_INK}" stroke-width="1.5" stroke-dasharray="5 2"/>'

    def levels(self, intervals: Sequence[Interval]) -> Iterator[str]:
        """Marks with no line between them, so that nothing is drawn across a gap."""
        for interval in intervals:
            if interval.laeq_db is None:
                continue
            x = self.x(quarter_of(interval.start) + QUARTER_HOUR / 2)
            y = self.y(interval.laeq_db)
            yield _mark(x, y, is_over=interval.judgement.status is Status.OVER, repeated=interval.repeated)
            if interval.overloaded:
                yield _text(x, y - 7, "!", "middle")


def log_chart(title: str, span: Span, intervals: Sequence[Interval], shading: Shading, width: int = 720) -> str:
    """The quarter-hours of up to a day. A narrower `width` keeps the lettering readable on a phone."""
    plot = _Plot(span, intervals, width)
    parts = [
        *plot.bands(shading.gaps, _GAP, _TOP, _BOTTOM - _TOP),
        *plot.bands(shading.excluded, _EXCLUDED, _TOP, _BOTTOM - _TOP),
        *plot.bands(shading.worked, _WORKED, _BOTTOM + 3, 7),
        *plot.axes(),
        plot.limit(intervals),
        *plot.levels(intervals),
    ]
    columns = width // 170
    y = 0
    for index, (symbol, words) in enumerate(_key(intervals)):
        row, column = divmod(index, columns)
        y = _BOTTOM + 48 + 18 * row
        parts.append(f'<g transform="translate({16 + 170 * column} {y})">{symbol}{_text(14, 4, words)}</g>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {y + 12}" class="chart" role="img" '
        f'aria-label="{escape(title)}" font-size="12" font-family="Arial, Liberation Sans, Libertinus Serif">'
        f"{''.join(parts)}</svg>"
    )


def _key(intervals: Sequence[Interval]) -> Iterator[tuple[str, str]]:
    yield _mark(0, 0, is_over=False), "Level"
    yield _mark(0, 0, is_over=True), "Over (LAeq or LAFmax)"
    yield f'<path d="M-9 0h18" stroke="{_INK}" stroke-width="1.5" stroke-dasharray="5 2"/>', "LAeq limit"
    for colour, words in ((_WORKED, "Work recorded or planned"), (_EXCLUDED, "Excluded"), (_GAP, "Gap in the log")):
        yield f'<rect x="-9" y="-4" width="18" height="8" fill="{colour}"/>', words
    if any(interval.overloaded for interval in intervals):
        yield _text(0, 4, "!", "middle"), "Meter overloaded"
    if any(interval.repeated for interval in intervals):
        yield _mark(0, 0, is_over=False, repeated=True), "Repeated hour"


def _mark(x: float, y: float, *, is_over: bool, repeated: bool = False) -> str:
    colour = _OVER if is_over else _LEVEL
    style = f'stroke="{colour}" fill="{"none" if repeated else colour}"'
    if is_over:
        return f'<path d="M{x} {y}m0 -4l3.5 7h-7z" {style}/>'
    return f'<circle cx="{x}" cy="{y}" r="2.5" {style}/>'


def _text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{_INK}">{escape(words)}</text>'
