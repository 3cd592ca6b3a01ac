"""The programme's levels as rows of words: one night at every address, or every day at one."""

import math
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import numpy as np

from calculator.assessment import formatting
from calculator.projects.programme.chart import Cell, cell
from calculator.projects.programme.outlook import Job, Outlook, Place


class Level(NamedTuple):
    cell: Cell
    words: str


class Entry(NamedTuple):
    place: Place
    day: date
    night: Level
    daytime: Level
    jobs: list[Job]


def _level(level_db: float, excess_db: float) -> Level:
    shaded = cell(level_db, excess_db)
    if math.isnan(level_db):
        return Level(shaded, "")
    words = formatting.level(float(level_db))
    if excess_db > 0:
        words += f", {shaded.mark} over"
    elif math.isnan(excess_db):
        words += ", no limit"
    return Level(shaded, words)


def entries(outlook: Outlook, rows_and_columns: Iterable[tuple[int, int]]) -> list[Entry]:
    sums = outlook.sums
    found = []
    for row, column in rows_and_columns:
        day = sums.days[row]
        night = _level(sums.night_db[row, column], sums.night_excess_db[row, column])
        daytime = _level(sums.day_db[row, column], sums.day_excess_db[row, column])
        jobs = [outlook.jobs[name] for name in sums.jobs_at(column, day)]
        found.append(Entry(outlook.places[column], day, night, daytime, jobs))
    return found


def columns_on(outlook: Outlook, row: int) -> list[int]:
    """The addresses that get work on one night, the furthest over first."""
    night_db = outlook.sums.night_db[row]
    order = np.lexsort((-night_db, -outlook.sums.night_excess_db[row]))
    return [int(column) for column in order if not math.isnan(night_db[column])]


def history(outlook: Outlook) -> list[Entry]:
    """Every day with work at the outlook's first address."""
    sums = outlook.sums
    quiet = np.isnan(sums.night_db[:, 0]) & np.isnan(sums.day_db[:, 0])
    return entries(outlook, [(int(row), 0) for row in np.flatnonzero(~quiet)])
