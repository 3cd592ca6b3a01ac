"""The limits at a moment, and a reading's verdict against them."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from calculator.assessment.criteria.margins import least_margin_db, margin_db
from calculator.assessment.criteria.periods import any_worked
from calculator.assessment.document.model import Document, Receiver
from calculator.assessment.measurements.corrections import Corrected
from calculator.assessment.methods import METHODS
from calculator.assessment.results.verdict import Reason, Status, Verdict
from calculator.assessment.timetable import DAY_MIN, HOLIDAY_KIND, Stretch


class Limit(NamedTuple):
    laeq_db: float | None
    lafmax_db: float | None
    name: str
    """Of the period with the lowest LAeq limit."""


class Limits:
    """One building's limits, by a document's method, options and own limits."""

    def __init__(self, document: Document, receiver: Receiver) -> None:
        self._method = METHODS[document.method]
        self._options = document.options
        self._week = [period for period in self._method.week(document, receiver) if not period.long_term]
        self._found: dict[tuple[Stretch, ...], Limit] = {}

    def _stretches(self, start: datetime, minutes: float) -> Iterator[Stretch]:
        day = start.date()
        start_min = 60 * start.hour + start.minute
        end_min = start_min + max(1, round(minutes))
        while end_min > 0:
            is_holiday = day in self._method.holidays(self._options, day.year, day.year)
            yield Stretch(day.weekday() + HOLIDAY_KIND * is_holiday, start_min, min(end_min, DAY_MIN), ())
            day += timedelta(1)
            start_min = 0
            end_min -= DAY_MIN

    def during(self, start: datetime, minutes: float) -> Limit:
        """The lowest of the periods that this time touches."""
        stretches = tuple(self._stretches(start, minutes))
        if stretches not in self._found:
            periods = [period for period in self._week if any_worked(period.windows, stretches)]
            lowest = min(periods, key=lambda period: period.laeq_db or float("inf"))
            lafmax_db = min(filter(None, [period.lafmax_db for period in periods]), default=None)
            self._found[stretches] = Limit(lowest.laeq_db, lafmax_db, lowest.name)
        return self._found[stretches]


def judged(reading: Corrected, limit: Limit) -> Verdict:
    """An upper bound can pass, but not fail. LAFmax is at least the average, if it was not measured."""
    of_maximum_db = margin_db(max(reading.lafmax_db or 0, reading.laeq_db), limit.lafmax_db)
    if reading.lafmax_db is None and (of_maximum_db or 0) >= 0:
        of_maximum_db = None
    least_db = least_margin_db([margin_db(reading.laeq_db, limit.laeq_db), of_maximum_db])
    if least_db is None:
        return Verdict(Status.NO_LIMIT if limit.lafmax_db is None else Status.NOT_JUDGED)
    if least_db >= 0:
        return Verdict(Status.WITHIN)
    if reading.is_upper_bound:
        return Verdict(Status.NOT_JUDGED, reason=Reason.NEAR_RESIDUAL)
    return Verdict(Status.OVER, excess_db=-least_db)
