"""Suggestions and setbacks. They take many recalculations, so the page asks for them once typing pauses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.setbacks import Setback, setbacks
from calculator.assessment.analysis.suggestions import Suggestion, suggestions
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings.charts import setback_chart
from calculator.worksheet.editing.actions import suggestion_code
from calculator.worksheet.page.selection import Selection


class Offer(NamedTuple):
    suggestion: Suggestion
    code: str
    """What its Apply button sends."""


class SetbackRow(NamedTuple):
    name: str
    distances: list[str]
    """One for each limit."""


@dataclass
class HelpCard:
    """The changes that would bring the selected activity nearer its limits."""

    result: Result
    selection: Selection

    @property
    def needed(self) -> bool:
        activity_index = self.selection.activity_index
        receiver_index = self.selection.receiver_index
        if not self.result.outcome(activity_index, receiver_index).whole:
            return False
        margin_db = self.result.margin_with_overlaps_db(activity_index, receiver_index)
        return margin_db is not None and margin_db < 0

    @cached_property
    def offers(self) -> list[Offer]:
        offers = []
        for suggestion in suggestions(self.result, self.selection.activity_index, self.selection.receiver_index):
            offers.append(Offer(suggestion, suggestion_code(suggestion)))
        return offers

    @property
    def shortfall(self) -> str:
        """A warning for when no change, or only a change of hours, reaches the limit."""
        kinds_that_comply = set()
        for offer in self.offers:
            if offer.suggestion.complies:
                kinds_that_comply.add(offer.suggestion.kind)
        if not kinds_that_comply:
            return f"No change listed here reaches the limit. {self.result.method.when_over}"
        if kinds_that_comply == {"hours"}:
            return "Only other hours reach the limit."
        return ""


@dataclass
class SetbacksCard:
    """How far away each limit is met."""

    outcome: Outcome

    @cached_property
    def setbacks(self) -> list[Setback]:
        """One for each limit. There are none until every row is finished."""
        if not self.outcome.whole:
            return []
        return setbacks(self.outcome)

    @property
    def rows(self) -> list[SetbackRow]:
        together = [self._distance(setback.activity_m) for setback in self.setbacks]
        rows = [SetbackRow("All together", together)]
        for item_index, item_result in enumerate(self.outcome.items):
            if item_result.item.included:
                distances = [self._distance(setback.items_m[item_index]) for setback in self.setbacks]
                rows.append(SetbackRow(item_result.name, distances))
        return rows

    def _distance(self, distance_m: float | None) -> str:
        return formatting.setback(distance_m, self.outcome.method.length_unit) or "–"

    @property
    def past_range(self) -> bool:
        """Whether a setback is longer than the method is meant for."""
        for setback in self.setbacks:
            if setback.activity_m is not None and setback.activity_m > self.outcome.method.range_m:
                return True
        return False

    @property
    def chart(self) -> SafeString:
        return SafeString(setback_chart(self.outcome, self.setbacks))
