"""The timeline and the chart of nights, for a window of dates."""

import math
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from calculator.exchange.drawings.programme_charts import bars, mark_of, shade_of
from calculator.projects.programme.outlook import Job, Outlook, Place

WINDOW_DAYS = 28
_MOST_ON_TIMELINE = 12


class Cell(NamedTuple):
    shade: str
    mark: str


class ChartRow(NamedTuple):
    place: Place
    nights_over: int
    longest_run: int
    cells: list[Cell]


class TimelineRow(NamedTuple):
    job: Job
    bars: str


def cell(night_db: float, excess_db: float) -> Cell:
    if math.isnan(night_db):
        return Cell("", "")
    return Cell(shade_of(excess_db).name, mark_of(excess_db))


class Window:
    """Four weeks of a programme that has some days. Unless asked, it starts at the next night with work."""

    def __init__(self, outlook: Outlook, asked: date | None, today: date) -> None:
        self._outlook = outlook
        days = outlook.sums.days
        self.first_day = days[0]
        self.last_day = days[-1]
        self.day_count = len(days)
        worked = np.flatnonzero(~np.isnan(outlook.sums.night_db).all(axis=1))
        row = ((asked or today) - self.first_day).days
        if asked is None and (worked >= row).any():
            row = int(worked[worked >= row][0])
        self.start_row = max(0, min(row, self.day_count - WINDOW_DAYS))
        self.rows = slice(self.start_row, self.start_row + WINDOW_DAYS)
        self.days = days[self.rows]

    @property
    def earlier(self) -> date | None:
        return self.days[0] - timedelta(WINDOW_DAYS) if self.start_row else None

    @property
    def later(self) -> date | None:
        return self.days[-1] + timedelta(1) if self.days[-1] < self.last_day else None

    @property
    def columns(self) -> list[int]:
        """The addresses that get night work in the window, those with most decibels over, all told, first."""
        sums = self._outlook.sums
        heard = ~np.isnan(sums.night_db[self.rows]).all(axis=0)
        total_over_db = np.fmax(sums.night_excess_db[self.rows], 0).sum(axis=0)
        columns = [column for column in self._outlook.worst_first if heard[column]]
        return sorted(columns, key=lambda column: -total_over_db[column])

    @property
    def counts_over(self) -> list[int]:
        """How many addresses are over on each night, whichever page of the chart they are on."""
        return [int(count) for count in self._outlook.sums.over[self.rows].sum(axis=1)]

    def chart_rows(self, columns: Iterable[int]) -> list[ChartRow]:
        sums = self._outlook.sums
        rows = []
        for column in columns:
            cells = list(map(cell, sums.night_db[self.rows, column], sums.night_excess_db[self.rows, column]))
            place = self._outlook.places[column]
            rows.append(ChartRow(place, int(sums.nights_over[column]), int(sums.longest_run[column]), cells))
        return rows

    def timeline(self) -> tuple[list[TimelineRow], list[TimelineRow]]:
        """The rows to show, and those to fold away: in a long list, the jobs with no work in the window."""
        shown = []
        folded = []
        jobs = self._outlook.jobs.values()
        for job in jobs:
            row = TimelineRow(job, bars(job.days, self.first_day))
            if len(jobs) <= _MOST_ON_TIMELINE or not set(job.days).isdisjoint(self.days):
                shown.append(row)
            else:
                folded.append(row)
        return shown, folded
