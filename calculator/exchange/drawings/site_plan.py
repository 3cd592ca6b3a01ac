"""The site plan as SVG, for a report. `PlanDrawing(plan, unit, things).svg(None)` draws things with no contours."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from calculator.acoustics.decibels import Floats
from calculator.assessment import Result
from calculator.assessment.analysis.contours import Contours
from calculator.assessment.document.plan import Plan
from calculator.exchange.drawings import bands, houses
from calculator.exchange.drawings.frame import INK, Frame
from calculator.exchange.drawings.houses import Mark
from calculator.exchange.drawings.labels import Legend, Room, badge
from calculator.exchange.drawings.scene import Thing

PICTURE = '<image href="picture"'
"""Stands in a drawing for its background picture, until the picture's address is known."""

_WIDTH = 640
_HEIGHTS = (300, 500)
_MARGIN = 44
_LEAST_M = 24
_MOST_NUMBERED = 30
_WORK_COLOUR = "#f2a900"
_TONE_COLOURS = {"over": "#961b10", "check": "#9a6200", "within": "#14633a", "open": "#52606d"}
# The marks are drawn, because a font may lack them.
_TONE_MARKS = {
    "over": "M-3.5 -3.5l7 7m0 -7l-7 7",
    "check": "M-2.6 -2.2a2.6 2.4 0 1 1 3.8 2.1q-1.2 0.6 -1.2 2M0 3.3v2",
    "within": "M-4 0l3 3.5l5 -7",
    "open": "M-3.5 0h7",
}
_TONE_WORDS = {"over": "over", "check": "check", "within": "within", "open": "not judged"}
_LINE_WORDS = {"zone": "work zone", "item": "route", "barrier": "barrier"}
_LIMIT_STYLE = f'stroke="{INK}" stroke-width="3"'


def drawn_activities(result: Result) -> list[int]:
    """The indexes of the activities that have a zone, equipment or a vibration source on the plan."""
    indexes = []
    for activity_index, activity in enumerate(result.document.activities):
        has_placed_item = any(item.outline and item.included for item in activity.items)
        if activity.zone or has_placed_item or any(source.position for source in activity.vibration):
            indexes.append(activity_index)
    return indexes


class PlanDrawing:
    """A drawing that is framed on some things. Lengths are in pixels unless their names say metres."""

    def __init__(self, plan: Plan, length_unit: str, things: Sequence[Thing]) -> None:
        self._plan = plan
        self._length_unit = length_unit
        self._things = things
        self._band_opacity = 0.5 if plan.image else 0.85
        self._neighbours = [thing for thing in things if thing.kind == "neighbour"]
        # A long barrier would shrink the work to a speck.
        framed = [thing for thing in things if thing.kind != "barrier"] or things
        points_m = np.concatenate([(*thing.points, *thing.outline) for thing in framed])
        across_m, up_m = np.maximum(_LEAST_M, np.ptp(points_m, axis=0))
        height = int(np.clip((_WIDTH - 2 * _MARGIN) * up_m / across_m + 2 * _MARGIN, *_HEIGHTS))
        self._frame = Frame.around(points_m, _WIDTH, height, _MARGIN, _LEAST_M)

    def shows_any(self, lines_m: Iterable[Floats]) -> bool:
        """Whether any point of these lines falls inside the drawing."""
        return any(self._frame.holds(self._frame.to_pixels(line_m)).any() for line_m in lines_m)

    def svg(self, contours: Contours | None) -> str:
        frame = self._frame
        room = Room(frame)
        numbered = self._numbered()
        # Things are drawn last, but take their room first.
        thing_parts = [*self._lines(room), *self._symbols(room), *self._numbers(numbered, room)]
        parts = [self._background()]
        if contours:
            parts += self._contours(contours)
        outlines = frame.path_data([thing.outline for thing in self._neighbours if thing.outline], closed=True)
        if outlines:
            parts.append(f'<path d="{outlines}" fill="#fff" fill-opacity="0.6" stroke="#52606d" stroke-width="0.5"/>')
        parts += thing_parts
        if contours:
            parts += self._contour_labels(contours, room)
        parts += [frame.scale_bar(self._length_unit), frame.north_arrow(self._plan)]

        legend = Legend(frame)
        if contours:
            legend.add_run(self._contour_entries(contours))
        legend.add_run(self._thing_entries())
        legend.add_key((thing.name, thing.figure) for thing in numbered)
        return frame.svg("Site plan", "".join(parts), legend.svg, legend.height + 2)

    def _background(self) -> str:
        """The plan's picture, or a grid if it has none."""
        if not self._plan.image:
            return self._frame.grid()
        width_m, height_m = self._plan.image.size_m
        [(left, top)] = self._frame.to_pixels([(0, height_m)])
        scale = self._frame.pixels_per_metre
        size = f'width="{width_m * scale:.1f}" height="{height_m * scale:.1f}"'
        return f'{PICTURE} x="{left:.1f}" y="{top:.1f}" {size} preserveAspectRatio="none"/>'

    def _contours(self, contours: Contours) -> Iterator[str]:
        path_data = self._frame.curve_data
        yield f'<g fill-rule="evenodd" opacity="{self._band_opacity}">'
        for band in bands.bands(contours):
            yield f'<path d="{path_data(band.rings_m)}" fill="{band.colour}"/>'
        yield "</g>"
        yield f'<path d="{path_data(contours.in_range)}" fill="none" stroke="#52606d" stroke-dasharray="6 4"/>'
        for line in bands.lines(contours):
            style = _LIMIT_STYLE if line.bold else 'stroke="#7d5a3c" stroke-width="0.6"'
            yield f'<path d="{path_data(line.lines_m)}" fill="none" stroke-linejoin="round" {style}/>'

    def _contour_labels(self, contours: Contours, room: Room) -> Iterator[str]:
        """Near the line across the middle, where they read as a scale. The limit has first pick."""
        for line in sorted(bands.lines(contours), key=lambda line: not line.bold):
            pixels = self._frame.to_pixels(np.concatenate(line.lines_m))
            pixels = pixels[self._frame.holds(pixels)]
            order = np.argsort(np.abs(pixels[:, 1] - self._frame.height / 2) + pixels[:, 0] / 8)
            yield room.label(line.label, pixels[order].tolist(), bold=line.bold)

    def _lines(self, room: Room) -> Iterator[str]:
        for thing in self._things:
            if len(thing.points) > 1:
                room.take_line(self._frame.to_pixels(thing.points))
                yield _line(thing.kind, self._frame.path_data([thing.points], closed=thing.closed), thing.closed)

    def _symbols(self, room: Room) -> Iterator[str]:
        spacing_m = houses.spacing_m([thing.points[0] for thing in self._neighbours])
        scale = houses.mark_scale(spacing_m * self._frame.pixels_per_metre)
        # The worst are drawn last, so that nothing hides them.
        for thing in sorted(self._things, key=lambda thing: (thing.labelled, thing.tone == "over")):
            if len(thing.points) > 1:
                continue
            [(x, y)] = self._frame.to_pixels(thing.points).tolist()
            size = scale if thing.mark else 1
            room.take(x, y, 7 * size, 7 * size)
            yield f'<g transform="translate({x:.1f} {y:.1f}) scale({size:.2f})">{_symbol(thing)}</g>'

    def _numbered(self) -> list[Thing]:
        """Those in the key. If there are too many, neighbours that are over and the zone keep their places."""
        named = [thing for thing in self._things if thing.labelled and self._anchor(thing) is not None]
        if len(named) > _MOST_NUMBERED:
            named.sort(key=lambda thing: (thing.kind != "zone", thing.tone not in ("over", "check")))
        return named[:_MOST_NUMBERED]

    def _anchor(self, thing: Thing) -> list[float] | None:
        """Where its number points: the middle of the part that is in view, if any is."""
        pixels = self._frame.to_pixels(thing.points)
        if len(pixels) == 1:
            return list(pixels[0].tolist())
        in_view = shapely.clip_by_rect(shapely.LineString(pixels), 0, 0, _WIDTH, self._frame.height)
        if in_view.is_empty:
            return None
        return list(in_view.interpolate(0.5, normalized=True).coords[0])

    def _numbers(self, numbered: Sequence[Thing], room: Room) -> Iterator[str]:
        badges = []
        for number, thing in enumerate(numbered, 1):
            x, y = self._anchor(thing) or (0, 0)
            spot_x, spot_y = room.spot_near(x, y)
            # The leader stops short of the symbol.
            share = 5 / max(5, float(np.hypot(spot_x - x, spot_y - y)))
            leader = f"M{x + share * (spot_x - x):.1f} {y + share * (spot_y - y):.1f}L{spot_x:.1f} {spot_y:.1f}"
            yield f'<path d="{leader}" stroke="{INK}" stroke-width="0.9"/>'
            badges.append(badge(number, spot_x, spot_y))
        yield from badges

    def _contour_entries(self, contours: Contours) -> Iterator[tuple[str, str]]:
        all_bands = bands.bands(contours)
        for band in all_bands:
            # As pale as on the plan, or a band would be matched to a quieter one.
            fill = f'fill="{band.colour}" fill-opacity="{self._band_opacity}"'
            swatch = f'<path d="M-8 -6h16v12h-16z" {fill} stroke="#7d5a3c" stroke-width="0.6"/>'
            yield swatch, f"{band.label} dB" if band is all_bands[-1] else band.label
        if self.shows_any(contours.lines.get(contours.limit_db or 0, [])):
            yield f'<path d="M-8 0h16" {_LIMIT_STYLE}/>', "limit"

    def _thing_entries(self) -> Iterator[tuple[str, str]]:
        counts = Counter(thing.mark for thing in self._neighbours)
        for mark in houses.MARKS:
            if counts[mark]:
                yield _mark_symbol(mark), f"{mark.name} ({counts[mark]:,})"
        entries = {}
        for thing in self._things:
            if len(thing.points) > 1:
                entries[_LINE_WORDS[thing.kind]] = _line(thing.kind, "M-7 0h14", filled=False)
            elif thing.kind != "neighbour":
                entries["plant"] = _symbol(thing)
            elif not thing.mark:
                entries[_TONE_WORDS.get(thing.tone, "neighbour")] = _symbol(thing)
        for words, symbol in entries.items():
            yield symbol, words


def _line(kind: str, path_data: str, filled: bool) -> str:
    if kind == "barrier":
        return f'<path d="{path_data}" fill="none" stroke="#7a3e00" stroke-width="5"/>'
    if kind != "zone":
        return f'<path d="{path_data}" fill="none" stroke="{INK}" stroke-width="2.5" stroke-dasharray="7 4"/>'
    fill = f'fill="{_WORK_COLOUR}" fill-opacity="0.45"' if filled else 'fill="none"'
    return (
        f'<g stroke-linecap="round" stroke-linejoin="round"><path d="{path_data}" {fill} stroke="{INK}" '
        f'stroke-width="6"/><path d="{path_data}" fill="none" stroke="{_WORK_COLOUR}" stroke-width="3.5"/></g>'
    )


def _symbol(thing: Thing) -> str:
    """Round 0, 0. A neighbour has its band's mark, or a square with a cross, a question mark, a tick or a dash."""
    if thing.kind != "neighbour":
        return f'<circle r="5.5" fill="{_WORK_COLOUR}" stroke="{INK}" stroke-width="1.5"/>'
    if thing.mark:
        return _mark_symbol(thing.mark)
    tone = thing.tone or "open"
    return (
        f'<rect x="-7" y="-7" width="14" height="14" rx="2" fill="{_TONE_COLOURS[tone]}" stroke="#fff"/>'
        f'<path d="{_TONE_MARKS[tone]}" fill="none" stroke="#fff" stroke-width="2"/>'
    )


def _mark_symbol(mark: Mark) -> str:
    return f'<path d="{mark.path}" fill="{mark.fill}" stroke="{mark.stroke}"/>'
