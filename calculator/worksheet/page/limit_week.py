"""A picture of the week's limits, which templates/worksheet/limit_week.html draws."""

from collections.abc import Sequence
from typing import NamedTuple

from calculator.assessment.criteria.periods import Period, days_name, span_name
from calculator.assessment.formatting import capitalised, plain
from calculator.assessment.timetable import DAY_MIN, HOLIDAY_KIND, WEEKDAYS, Weekday

# A shorter span has no room for its figure on a phone.
_SHORTEST_LABELLED_MIN = 90


class LimitSpan(NamedTuple):
    """A part of one day with the same limits throughout."""

    start_min: int
    end_min: int
    laeq_db: float | None
    lafmax_db: float | None
    measure: str
    is_projects: bool

    @property
    def times(self) -> str:
        if self.end_min - self.start_min == DAY_MIN:
            return "All day"
        return span_name(self.start_min, self.end_min)

    @property
    def limits(self) -> str:
        phrases = []
        if self.laeq_db is not None:
            phrases.append(f"{plain(self.laeq_db)} dB {self.measure}")
        if self.lafmax_db is not None:
            phrases.append(f"{plain(self.lafmax_db)} dB LAFmax")
        return ", ".join(phrases) or "no limit"

    @property
    def figure(self) -> str:
        """What is written on its bar."""
        if self.laeq_db is None or self.end_min - self.start_min < _SHORTEST_LABELLED_MIN:
            return ""
        return plain(self.laeq_db)

    @property
    def left(self) -> str:
        return _share_of_day(self.start_min)

    @property
    def width(self) -> str:
        return _share_of_day(self.end_min - self.start_min)

    @property
    def middle(self) -> str:
        return _share_of_day((self.start_min + self.end_min) / 2)


class LimitDay(NamedTuple):
    """One day, or several that have the same limits."""

    name: str
    spans: tuple[LimitSpan, ...]


def limit_week(periods: Sequence[Period]) -> list[LimitDay]:
    """`periods` are those of `Method.week`, for one neighbour."""
    days_by_spans: dict[tuple[LimitSpan, ...], list[Weekday]] = {}
    for day_kind, weekday in enumerate(WEEKDAYS):
        days_by_spans.setdefault(_spans(periods, day_kind), []).append(weekday)
    holiday_spans = _spans(periods, HOLIDAY_KIND)

    days = []
    for spans, weekdays in days_by_spans.items():
        name = capitalised(days_name(tuple(weekdays)))
        if spans == holiday_spans:
            name += ", holidays"
        days.append(LimitDay(name, spans))
    if holiday_spans not in days_by_spans:
        days.append(LimitDay("Holidays", holiday_spans))
    return days


def _spans(periods: Sequence[Period], day_kind: int) -> tuple[LimitSpan, ...]:
    pieces = []
    for period in periods:
        if period.long_term:
            continue
        is_projects = period.standard_db is not None
        for day_kinds, start_min, end_min in period.windows:
            if day_kind in day_kinds:
                piece = LimitSpan(start_min, end_min, period.laeq_db, period.lafmax_db, period.measure, is_projects)
                pieces.append(piece)
    pieces.sort(key=lambda piece: piece.start_min)

    spans: list[LimitSpan] = []
    for piece in pieces:
        if spans and _continues(spans[-1], piece):
            spans[-1] = spans[-1]._replace(end_min=piece.end_min)
        else:
            spans.append(piece)
    return tuple(spans)


def _continues(earlier: LimitSpan, later: LimitSpan) -> bool:
    """Whether the later span follows straight on, with the same limits."""
    return later == earlier._replace(start_min=earlier.end_min, end_min=later.end_min)


def _share_of_day(minutes: float) -> str:
    return f"{100 * minutes / DAY_MIN:.2f}%"
