"""The results panel: the total, the verdicts, each period's margin, and when the work could be done."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from calculator.assessment import Result, formatting
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.criteria.periods import span_name
from calculator.assessment.results import week
from calculator.assessment.results.local_verdicts import noise_verdict_at, vibration_verdict_at
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.verdict import Status, Verdict
from calculator.assessment.timetable import DAY_MIN, HOLIDAY_KIND
from calculator.exchange.tables.advice import findings_at
from calculator.exchange.tables.period_lines import PeriodLine, period_lines
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page.selection import Selection, selected_outcome

_MOST_OVERLAPS_LISTED = 3
_DAY_KINDS = {"Weekdays": 0, "Saturday": 5, "Sunday": 6, "Holiday": HOLIDAY_KIND}


class PeriodTable(NamedTuple):
    outcome: Outcome
    lines: list[PeriodLine]


class RowWarning(NamedTuple):
    names: str
    """The rows that it is about."""
    text: str


class WeekRow(NamedTuple):
    """The times of one kind of day at which the work would be within the limits."""

    name: str
    spans: list[tuple[int, int]]
    """Start and length, in minutes."""
    words: str


@dataclass
class ResultsPanel:
    reading: Reading
    selection: Selection

    @property
    def _result(self) -> Result:
        return self.reading.result

    @cached_property
    def outcome(self) -> Outcome:
        return selected_outcome(self.reading, self.selection)

    @property
    def at_facade(self) -> bool:
        receiver = self.reading.document.receivers[self.selection.receiver_index]
        return self._result.method.at_facade(receiver)

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """On the noise, and on the vibration."""
        activity_index = self.selection.activity_index
        receiver_index = self.selection.receiver_index
        on_noise = noise_verdict_at(self._result, activity_index, receiver_index, self.reading.place)
        on_vibration = vibration_verdict_at(self._result, activity_index, receiver_index)
        verdicts = []
        if on_noise:
            verdicts.append(on_noise)
        if on_vibration:
            verdicts.append(on_vibration)
        return verdicts

    @property
    def period_tables(self) -> list[PeriodTable]:
        """For this activity and its worst overlaps, as far as they have been judged."""
        own, *overlaps = self._result.involving(self.selection.activity_index, self.selection.receiver_index)
        overlaps.sort(key=lambda overlap: overlap.severity)
        tables = []
        for outcome in (own, *overlaps[:_MOST_OVERLAPS_LISTED]):
            if outcome.exceeds is not None:
                tables.append(PeriodTable(outcome, _lines(outcome)))
        return tables

    @property
    def unproven_maximum_db(self) -> float | None:
        """The least that LAFmax can be, where it has a limit that this neither fails nor passes."""
        for worked in self.outcome.periods:
            if worked.period.lafmax_db is not None and worked.lafmax_margin_db is None and self.outcome.whole:
                return self.outcome.lafmax_at_least
        return None

    @property
    def warnings(self) -> list[RowWarning]:
        """Every warning on the rows that count here, overlapping work included. Rows with the same one share a line."""
        activity_indexes: set[int] = set()
        for outcome in self._result.involving(self.selection.activity_index, self.selection.receiver_index):
            activity_indexes.update(outcome.activities)
        names_by_text: dict[str, list[str]] = defaultdict(list)
        for activity_index in sorted(activity_indexes):
            for name, text in _row_warnings(self._result.outcome(activity_index, self.selection.receiver_index)):
                if name not in names_by_text[text]:
                    names_by_text[text].append(name)
        return [RowWarning(formatting.listed(names), text) for text, names in names_by_text.items()]

    @property
    def findings(self) -> list[tuple[str, list[Finding]]]:
        return findings_at(self._result, self.selection.receiver_index, [self.selection.activity_index])

    @cached_property
    def week_rows(self) -> list[WeekRow]:
        """Shown only for a finished activity that has no hours yet."""
        if not self.outcome.whole or self._result.timetable is None or self.outcome.periods:
            return []
        rows = []
        for name, day_kind in _DAY_KINDS.items():
            spans = week.spans_within(week.slots(self.outcome, day_kind))
            bars = [(start_min, end_min - start_min) for start_min, end_min in spans]
            rows.append(WeekRow(name, bars, _spans_in_words(spans)))
        return rows

    @property
    def criteria_note(self) -> str:
        return self._result.method.criteria_note(self.reading.document)


def _lines(outcome: Outcome) -> list[PeriodLine]:
    """A margin that waits on a question is not shown as a pass."""
    lines = []
    for line in period_lines(outcome):
        if line.tone == Status.WITHIN.tone and outcome.noise_status is Status.CHECK:
            lines.append(line._replace(tone=Status.CHECK.tone))
        else:
            lines.append(line)
    return lines


def _row_warnings(outcome: Outcome) -> Iterator[RowWarning]:
    for item_result in outcome.items:
        if item_result.item.included:
            for caution in item_result.cautions:
                yield RowWarning(item_result.name, caution.text)
    for prediction in outcome.vibration:
        for text in prediction.cautions:
            yield RowWarning(prediction.name, text)


def _spans_in_words(spans: list[tuple[int, int]]) -> str:
    if not spans:
        return "never"
    if spans == [(0, DAY_MIN)]:
        return "any time"
    return ", ".join(span_name(start_min, end_min) for start_min, end_min in spans)
