"""Contours as smooth, filled bands."""

from typing import NamedTuple

import numpy as np

from calculator.acoustics.decibels import Floats
from calculator.assessment import formatting
from calculator.assessment.analysis.contours import LOWEST_DB, STEP_DB, Contours

# From quiet to loud. Each is darker than the last, so the order holds with any kind of colour vision, or none.
COLOURS = ("#fffbe0", "#fdf0b8", "#fce09a", "#fbcb84", "#f7b378", "#ee9a78", "#dd837f", "#c26f8a", "#9c6092")
_TOP_DB = LOWEST_DB + STEP_DB * (len(COLOURS) - 1)


class Line(NamedTuple):
    label: str
    bold: bool
    lines_m: list[Floats]


class Band(NamedTuple):
    label: str
    colour: str
    rings_m: list[Floats]
    """Round all that is at least this loud, by the even-odd rule. Louder bands are painted over it."""


def lines(contours: Contours) -> list[Line]:
    """From quiet to loud, but with the limit last, so that it is drawn on top."""
    found = []
    for level_db, lines_m in contours.lines.items():
        is_limit = level_db == contours.limit_db
        label = formatting.plain(level_db) + (" limit" if is_limit else "")
        found.append(Line(label, is_limit, [smoothed(line_m) for line_m in lines_m]))
    return sorted(found, key=lambda line: line.bold)


def bands(contours: Contours) -> list[Band]:
    """From quiet to loud. Each is labelled with the level at which it starts."""
    found = []
    for step, colour in enumerate(COLOURS):
        level_db = LOWEST_DB + step * STEP_DB
        rings_m = contours.rings.get(level_db)
        if not rings_m:
            continue
        is_last = level_db == _TOP_DB or level_db + STEP_DB not in contours.rings
        label = f"{level_db}+" if is_last else f"{level_db}–{level_db + STEP_DB}"
        found.append(Band(label, colour, [smoothed(ring_m) for ring_m in rings_m]))
    return found


def smoothed(line_m: Floats) -> Floats:
    """With its corners cut, by one pass of Chaikin's method. No point leaves the line that it was on."""
    if len(line_m) < 4:
        return line_m
    starts, steps = line_m[:-1], np.diff(line_m, axis=0)
    cut = np.stack([starts + steps / 4, starts + 3 * steps / 4], axis=1).reshape(-1, 2)
    if np.array_equal(line_m[0], line_m[-1]):
        return np.concatenate([cut, cut[:1]])
    return np.concatenate([line_m[:1], cut, line_m[-1:]])
