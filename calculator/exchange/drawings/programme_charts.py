"""The programme on paper: when each job works, and how far over each address is each night."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from html import escape
from typing import NamedTuple

from calculator.acoustics.decibels import Floats
from calculator.assessment import formatting
from calculator.assessment.everyday import runs_of_days
from calculator.exchange.drawings.frame import FONT, INK

_WIDTH = 720
_LABEL_WIDTH = 188
_LONGEST_LABEL = 30
_ROW = 18
_TOP = 34


class Shade(NamedTuple):
    name: str
    words: str
    up_to_db: float
    fill: str
    ink: str


SHADES = (
    Shade("heard", "not over", 0, "#dfe5ea", INK),
    Shade("little", "up to 5 dB over", 5, "#fdd9a8", INK),
    Shade("more", "6 to 10 dB over", 10, "#f0904f", INK),
    Shade("most", "more than 10 dB over", math.inf, "#961b10", "#fff"),
)


def shade_of(excess_db: float) -> Shade:
    """A night with work and no limit has no excess, and is not over."""
    for shade in SHADES:
        if excess_db <= shade.up_to_db:
            return shade
    return SHADES[0]


def mark_of(excess_db: float) -> str:
    """What a cell says, so that its colour is never needed."""
    return str(math.ceil(excess_db)) if excess_db > 0 else "·"


def bars(days: Sequence[date], first_day: date) -> str:
    """Path data for the runs of these days, in a drawing with a unit for each day and a height of 1."""
    return "".join(f"M{(run[0] - first_day).days} 0h{len(run)}v1h-{len(run)}z" for run in runs_of_days(days))


def timeline_svg(jobs: Mapping[str, Sequence[date]], first_day: date, last_day: date) -> str:
    day_width = (_WIDTH - _LABEL_WIDTH) / ((last_day - first_day).days + 1)
    parts = [
        f'<text x="{_LABEL_WIDTH}" y="{_TOP - 6}">{formatting.day(first_day)}</text>',
        f'<text x="{_WIDTH}" y="{_TOP - 6}" text-anchor="end">{formatting.day(last_day)}</text>',
    ]
    for row, (name, days) in enumerate(jobs.items()):
        placing = f"translate({_LABEL_WIDTH} {_TOP + row * _ROW + 3}) scale({day_width:.4f} {_ROW - 6})"
        parts += [_label(name, row), f'<path d="{bars(days, first_day)}" transform="{placing}" fill="#0b6874"/>']
    return _svg("When each Schedule works", parts, len(jobs))


def nights_svg(names: Sequence[str], days: Sequence[date], night_db: Floats, excess_db: Floats) -> str:
    """The arrays have a row for each day and a column for each name."""
    cell_width = min(36, (_WIDTH - _LABEL_WIDTH) / len(days))
    parts = [_label(name, row) for row, name in enumerate(names)]
    for day_index, day in enumerate(days):
        left = _LABEL_WIDTH + day_index * cell_width
        centred = f'x="{left + cell_width / 2:.1f}" text-anchor="middle"'
        if day.day == 1 or (day_index == 0 and day.day < 28):
            parts.append(f'<text x="{min(left, _WIDTH - 24):.1f}" y="12">{day:%b}</text>')
        parts.append(f'<text {centred} y="{_TOP - 6}">{day.day}</text>')
        for row in range(len(names)):
            if math.isnan(night_db[day_index, row]):
                continue
            shade = shade_of(excess_db[day_index, row])
            top = _TOP + row * _ROW
            parts.append(
                f'<rect x="{left:.1f}" y="{top}" width="{cell_width - 1:.1f}" height="{_ROW - 1}" fill="{shade.fill}"/>'
                f'<text {centred} y="{top + 13}" fill="{shade.ink}">{mark_of(excess_db[day_index, row])}</text>'
            )
    return _svg("Decibels over the limit at each address, night by night", parts, len(names))


def _label(name: str, row: int) -> str:
    if len(name) > _LONGEST_LABEL:
        name = name[: _LONGEST_LABEL - 1] + "…"
    top = _TOP + row * _ROW
    rule = f'<path d="M0 {top - 0.5}H{_WIDTH}" stroke="#dfe5ea"/>'
    return f'{rule}<text y="{top + 13}">{escape(name)}</text>'


def _svg(title: str, parts: Sequence[str], row_count: int) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_TOP + row_count * _ROW + 4}" '
        f'role="img" aria-label="{title}" {FONT}>{"".join(parts)}</svg>'
    )
