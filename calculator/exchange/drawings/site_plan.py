"""The site plan as SVG, for a report."""

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape

import numpy as np

from calculator.acoustics.decibels import METRES_PER_FOOT, Floats
from calculator.assessment import Result, formatting
from calculator.assessment.analysis.contours import Contours, contours
from calculator.exchange.drawings import scene
from calculator.exchange.drawings.scene import Thing
from calculator.exchange.report import model
from calculator.exchange.report.model import PICTURE, Block
from calculator.exchange.tables import advice

_WIDTH, _HEIGHT, _LEGEND = 640, 440, 24
_INK = "#17232f"
_TONES = {"over": "#961b10", "within": "#14633a", "open": "#52606d"}
_PALE = 'fill="#fff" fill-opacity="0.88"'
_MOST_PLANS, _MOST_NAMES = 12, 40


def drawn_activities(result: Result) -> list[int]:
    return [
        a
        for a, activity in enumerate(result.document.activities)
        if any(item.outline and item.included for item in activity.items)
        or any(source.position for source in activity.vibration)
    ]


def plan_blocks(result: Result) -> Iterator[Block]:
    """A drawing for each activity that has something on the plan."""
    document = result.document
    worst = {each.activities[0]: each for each in advice.worst_outcomes(result)}
    placed = drawn_activities(result)
    for a in placed[:_MOST_PLANS]:
        found = contours(worst[a]) if a in worst else None
        drawing = _Drawing(result, [each for each in scene.things(result, a) if each.points and each.tone != "off"])
        words = [f"{document.activity_name(a)}."]
        if found:
            limit_in_view = drawing.shows(found.lines.get(found.limit_db or 0, []))
            words = [scene.caption(result, found, limit_in_view), scene.shortfall(found)]
        words.append(_vibration_marks(result, a))
        if origin := document.plan.on_map:
            words.append(f"The point 0, 0 is at latitude {origin.latitude:.6f}, longitude {origin.longitude:.6f}.")
        key = document.plan.image.key if document.plan.image else ""
        yield model.drawing(drawing.svg(found), " ".join(filter(None, words)), key)
    if placed[_MOST_PLANS:]:
        yield model.paragraph(f"Only the first {_MOST_PLANS} activities are drawn.", small=True)
    unplaced = [
        document.activity_name(a)
        for a, activity in enumerate(document.activities)
        if a not in placed and (activity.vibration or any(item.included for item in activity.items))
    ]
    if placed and unplaced:
        yield model.paragraph(
            f"The plan’s levels and contours leave out {formatting.listed(unplaced, 12)}: not placed on it."
        )


def _vibration_marks(result: Result, a: int) -> str:
    """A cross beside a level that is within its limit would otherwise look like a mistake."""
    names = [
        result.document.receiver_name(r)
        for r, receiver in enumerate(result.document.receivers)
        if receiver.position and any(each.over for each in result.outcome(a, r).vibration)
    ]
    return f"The marks count vibration too, which is over at {formatting.listed(names, 12)}." if names else ""


class _Drawing:
    def __init__(self, result: Result, things: Sequence[Thing]) -> None:
        self.result, self.things = result, things
        points = np.array([point for each in things for point in each.points])
        self.centre_m = (points.min(axis=0) + points.max(axis=0)) / 2
        self.per_metre = float(np.min((_WIDTH, _HEIGHT) / np.maximum(80, 1.6 * np.ptp(points, axis=0))))
        self.taken: list[tuple[float, float, float]] = []

    def at(self, points: Floats | Sequence[Sequence[float]]) -> Floats:
        return np.asarray(
            (np.array(points) - self.centre_m) * (self.per_metre, -self.per_metre) + (_WIDTH / 2, _HEIGHT / 2)
        )

    def shows(self, lines: Iterable[Floats]) -> bool:
        return any(((spots > 0) & (spots < (_WIDTH, _HEIGHT))).all(axis=1).any() for spots in map(self.at, lines))

    def course(self, lines: Iterable[Floats | Sequence[Sequence[float]]]) -> str:
        return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in self.at(line)) for line in lines)

    def svg(self, found: Contours | None) -> str:
        things = [part for each in self.things for part in self._thing(each)]
        parts = [*self._ground(), *(self._contours(found) if found else ()), *things, *self._scale_and_north()]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT + _LEGEND}" '
            'class="chart" role="img" '
            'aria-label="Site plan" font-size="11" font-family="Arial, Liberation Sans, Libertinus Serif">'
            f'<svg width="{_WIDTH}" height="{_HEIGHT}">{"".join(parts)}</svg>'
            f'<rect x="0.5" y="0.5" width="{_WIDTH - 1}" height="{_HEIGHT}" fill="none" stroke="{_INK}"/>'
            f"{''.join(self._legend(found))}</svg>"
        )

    def _ground(self) -> Iterator[str]:
        if image := self.result.document.plan.image:
            width_m, height_m = image.size_m
            [(x, y)] = self.at([(0, height_m)])
            size = f'width="{width_m * self.per_metre:.1f}" height="{height_m * self.per_metre:.1f}"'
            yield f'{PICTURE} x="{x:.1f}" y="{y:.1f}" {size} opacity="0.75" preserveAspectRatio="none"/>'
            return
        step = _round_number(80 / self.per_metre) * self.per_metre
        [(x, y)] = self.at([(0, 0)]) % step
        lines = [*(f"M{n:.1f} 0V{_HEIGHT}" for n in np.arange(x, _WIDTH, step))]
        lines += (f"M0 {n:.1f}H{_WIDTH}" for n in np.arange(y, _HEIGHT, step))
        yield f'<path d="{"".join(lines)}" stroke="#e6ebef"/>'

    def _contours(self, found: Contours) -> Iterator[str]:
        outside = f"M-1e5 -1e5H1e5V1e5H-1e5Z{self.course(found.in_range)}"
        yield f'<path d="{outside}" fill="#52606d" fill-opacity="0.22" fill-rule="evenodd"/>'
        for level_db, lines in found.lines.items():
            bold, course = level_db == found.limit_db, self.course(lines)
            stroke, width = (_INK, 3.5) if bold else (scene.colour(level_db), 1.6)
            yield f'<path d="{course}" fill="none" stroke="#fff" stroke-opacity="0.7" stroke-width="{width + 2}"/>'
            yield f'<path d="{course}" fill="none" stroke="{stroke}" stroke-width="{width}"/>'
        for level_db, lines in sorted(found.lines.items(), key=lambda each: each[0] != found.limit_db):
            words = formatting.plain(level_db) + " limit" * (level_db == found.limit_db)
            spots = sorted(
                self.at(np.concatenate(lines))[::3].tolist(),
                key=lambda spot: abs(spot[0] - 0.5 * _WIDTH) - spot[1] / 50,
            )
            if spot := next(((x, y) for x, y in spots if self._free(x, y, words)), None):
                yield self._label(*spot, words)

    def _thing(self, thing: Thing) -> Iterator[str]:
        points = self.at(thing.points)
        x, y = (
            points[len(points) // 2]
            if len(points) % 2
            else points[len(points) // 2 - 1 : len(points) // 2 + 1].mean(axis=0)
        )
        if len(points) > 1:
            style = (
                'stroke="#7a3e00" stroke-width="5"'
                if thing.kind == "barrier"
                else f'stroke="{_INK}" stroke-width="2.5" stroke-dasharray="7 4"'
            )
            yield f'<path d="{self.course([thing.points])}" fill="none" {style}/>'
        else:
            yield _symbol(x, y, thing.tone if thing.kind == "neighbour" else "")
        if len(self.things) <= _MOST_NAMES or thing.tone == "over":
            words = ", ".join(
                filter(None, (thing.name if len(thing.name) <= 30 else f"{thing.name[:29]}…", thing.figure))
            )
            x = min(max(x, 3.2 * len(words)), _WIDTH - 3.2 * len(words))
            rise = next((rise for rise in (-17, 18, -32, 33) if self._free(x, y + rise, words)), -17)
            yield self._label(x, y + rise, words)

    def _free(self, x: float, y: float, words: str) -> bool:
        half = 3 * len(words) + 3
        inside = half <= x <= _WIDTH - half and 10 < y < _HEIGHT - 10
        return inside and all(abs(x - a) > half + other or abs(y - b) > 14 for a, b, other in self.taken)

    def _label(self, x: float, y: float, words: str) -> str:
        half = 2.9 * len(words) + 3
        self.taken.append((x, y, half))
        box = f'<rect x="{x - half:.1f}" y="{y - 7:.1f}" width="{2 * half:.1f}" height="14" rx="3" {_PALE}/>'
        return f'{box}<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="middle" fill="{_INK}">{escape(words)}</text>'

    def _scale_and_north(self) -> Iterator[str]:
        unit, plan = self.result.method.length_unit, self.result.document.plan
        per_unit = self.per_metre * (METRES_PER_FOOT if unit == "ft" else 1)
        length = _round_number(140 / per_unit)
        bar = length * per_unit
        yield f'<rect x="6" y="{_HEIGHT - 32}" width="{bar + 16:.1f}" height="26" {_PALE}/>'
        yield f'<path d="M14 {_HEIGHT - 17}v6h{bar:.1f}v-6" fill="none" stroke="{_INK}" stroke-width="2"/>'
        yield f'<text x="{14 + bar / 2:.1f}" y="{_HEIGHT - 17}" text-anchor="middle">{length:,g} {unit}</text>'
        yield (
            f'<g transform="translate({_WIDTH - 28} 28) rotate({plan.north_deg if plan.image else 0:g})">'
            f'<circle r="22" {_PALE}/><path d="M0 -5l7 21l-7 -6l-7 6z" fill="{_INK}"/>'
            '<text y="-8" text-anchor="middle" font-weight="bold">N</text></g>'
        )

    def _legend(self, found: Contours | None) -> Iterator[str]:
        x, y = 8.0, _HEIGHT + 15
        for tone, words in (("", "plant"), ("over", "over"), ("within", "within"), ("open", "not judged")):
            yield f'{_symbol(x, y - 1, tone)}<text x="{x + 11}" y="{y + 3}">{words}</text>'
            x += 30 + 5.5 * len(words)
        steps = [level_db for level_db in found.lines if level_db != found.limit_db] if found else []
        for level_db in steps[:9]:
            yield f'<path d="M{x} {y}h14" stroke="{scene.colour(level_db)}" stroke-width="3"/>'
            yield f'<text x="{x + 16}" y="{y + 3}">{formatting.plain(level_db)}</text>'
            x += 36
        if steps:
            yield f'<text x="{x}" y="{y + 3}">dB</text>'


def _symbol(x: float, y: float, tone: str) -> str:
    """A machine, or a neighbour with its verdict. The marks are drawn, because a font may lack them."""
    if not tone:
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="#f2a900" stroke="{_INK}" stroke-width="1.5"/>'
    mark = {"over": "M-3.5 -3.5l7 7m0 -7l-7 7", "within": "M-4 0l3 3.5l5 -7", "open": "M-3.5 0h7"}[tone]
    return (
        f'<g transform="translate({x:.1f} {y:.1f})"><rect x="-7" y="-7" width="14" height="14" rx="2" '
        f'fill="{_TONES[tone]}" '
        f'stroke="#fff"/><path d="{mark}" fill="none" stroke="#fff" stroke-width="2"/></g>'
    )


def _round_number(most: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))
