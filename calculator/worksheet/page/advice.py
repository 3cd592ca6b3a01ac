"""Suggestions. They take many recalculations, so the page asks for them once typing pauses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from calculator.assessment import Result
from calculator.assessment.analysis.suggestions import Suggestion
from calculator.worksheet.editing.advice_actions import suggestion_code, suggestions_now
from calculator.worksheet.page.selection import Selection


class Offer(NamedTuple):
    suggestion: Suggestion
    code: str
    """What its Apply button sends."""

    @property
    def tone(self) -> str:
        """Of the whole job with this change, where that is a pass or waits on a question. Otherwise none."""
        tone = self.suggestion.judgement.tone
        return tone if tone in ("within", "check") else "plain"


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
        for suggestion in suggestions_now(self.result, self.selection.activity_index, self.selection.receiver_index):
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
