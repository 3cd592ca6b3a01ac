"""The Setback distances card. It takes many recalculations, so the page asks for it once typing pauses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.setbacks import Setback, governing_outcome, setbacks
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings.charts import setback_chart
from calculator.worksheet.page.selection import Selection

_MOST_OVERLAPS = 3


class SetbackRow(NamedTuple):
    name: str
    distances: list[str]
    """One for each limit."""


@dataclass
class SetbackTable:
    """For one activity or one overlapping set, at one neighbour."""

    outcome: Outcome
    needs_the_most: bool
    """Whether there are other neighbours, and none of them needs a greater distance."""

    @cached_property
    def setbacks(self) -> list[Setback]:
        return setbacks(self.outcome)

    @property
    def rows(self) -> list[SetbackRow]:
        together = [self._distance(setback, setback.activity_m) for setback in self.setbacks]
        rows = [SetbackRow("All together", together)]
        if len(self.outcome.activities) > 1:
            return rows
        for item_index, item in enumerate(self.outcome.run.items):
            if item.included:
                distances = [self._distance(setback, setback.items_m[item_index]) for setback in self.setbacks]
                rows.append(SetbackRow(item.full_label, distances))
        return rows

    def _distance(self, setback: Setback, distance_m: float | None) -> str:
        words = formatting.setback(distance_m, self.outcome.method.length_unit)
        if not words:
            return "–"
        return f"at least {words}" if setback.at_least else words


@dataclass
class SetbacksCard:
    """How far away each limit is met."""

    result: Result
    selection: Selection
    is_folded: bool = False
    """Whether the page's script says that nobody is looking at it. It asks again when the card is unfolded."""

    @cached_property
    def _involved(self) -> list[Outcome]:
        """The selected activity, and then its overlaps with the worst first."""
        own, *overlaps = self.result.involving(self.selection.activity_index, self.selection.receiver_index)
        return [own, *sorted(overlaps, key=lambda overlap: overlap.severity)]

    @cached_property
    def tables(self) -> list[SetbackTable]:
        """There are none until every row is finished."""
        tables = []
        for outcome in self._involved[: 1 + _MOST_OVERLAPS]:
            if outcome.whole:
                table = self._table(outcome)
                if table.setbacks:
                    tables.append(table)
        return tables

    def _table(self, selected: Outcome) -> SetbackTable:
        """At the neighbour that needs the greatest distance, or at the selected one while another is unfinished."""
        outcomes = self.result.at_each_receiver(selected.activities)
        if len(outcomes) == 1 or not all(outcome.whole for outcome in outcomes):
            return SetbackTable(selected, needs_the_most=False)
        return SetbackTable(governing_outcome(self.result, selected.activities), needs_the_most=True)

    @property
    def cut_short(self) -> bool:
        return len(self._involved) > 1 + _MOST_OVERLAPS

    @property
    def _setbacks(self) -> list[Setback]:
        found = []
        for table in self.tables:
            found += table.setbacks
        return found

    @property
    def notes(self) -> list[str]:
        return sorted({setback.note for setback in self._setbacks if setback.note})

    @property
    def past_range(self) -> bool:
        """Whether a setback is longer than the method is meant for."""
        return any((setback.activity_m or 0) > self.result.method.range_m for setback in self._setbacks)

    @property
    def chart(self) -> SafeString:
        """Of the selected activity alone."""
        table = self.tables[0]
        if len(table.outcome.activities) > 1:
            return SafeString("")
        return SafeString(setback_chart(table.outcome, table.setbacks))
