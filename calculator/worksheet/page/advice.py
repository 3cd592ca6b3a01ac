"""Suggestions and setbacks. They take many recalculations, so the page asks for them once typing pauses."""

from functools import cached_property

from django.utils.safestring import SafeString

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.setbacks import Setback, setbacks
from calculator.assessment.analysis.suggestions import Suggestion, margin_with_overlaps, suggestions
from calculator.exchange.drawings.charts import setback_chart
from calculator.worksheet.editing.actions import suggestion_code


class Advice:
    def __init__(self, result: Result, a: int, r: int) -> None:
        self._result, self._a, self._r = result, a, r
        self._outcome = result.outcome(a, r)

    @property
    def needed(self) -> bool:
        return self._outcome.whole and (margin_with_overlaps(self._result, self._a, self._r) or 0) < 0

    @cached_property
    def suggestions(self) -> list[tuple[Suggestion, str]]:
        return [(each, suggestion_code(each)) for each in suggestions(self._result, self._a, self._r)]

    @property
    def shortfall(self) -> str:
        """Says so plainly when no change, or only a change of hours, reaches the limit."""
        enough = {each.kind for each, _ in self.suggestions if each.complies}
        if not enough:
            return f"No change listed here reaches the limit. {self._result.method.when_over}"
        return "Only other hours reach the limit." if enough == {"hours"} else ""

    @cached_property
    def setbacks(self) -> list[Setback]:
        return setbacks(self._outcome) if self._outcome.whole else []

    @property
    def setback_rows(self) -> list[tuple[str, list[str]]]:
        unit = self._result.method.length_unit
        rows = [("All together", [each.activity_m for each in self.setbacks])]
        rows += [
            (item.name, [each.items_m[n] for each in self.setbacks])
            for n, item in enumerate(self._outcome.items)
            if item.item.included
        ]
        return [(name, [formatting.setback(metres, unit) or "–" for metres in row]) for name, row in rows]

    @property
    def past_range(self) -> bool:
        return any((each.activity_m or 0) > self._result.method.range_m for each in self.setbacks)

    @property
    def chart(self) -> SafeString:
        return SafeString(setback_chart(self._outcome, self.setbacks))
