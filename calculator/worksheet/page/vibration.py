"""The Vibration card: a row for each source of vibration in the selected activity."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.results.vibration_results import VibrationResult
from calculator.assessment.vibration.prediction import UNCERTAINTY
from calculator.exchange.drawings import vibration_charts
from calculator.exchange.inputs.vibration_specs import BUILDING, for_model
from calculator.exchange.tables.vibration_tables import check_words
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection, selected_outcome

_UNDER_DETAILS = ("name", "scala_blows", "attenuation_per_m", "frequency_hz", "transient", "exponent")
# The model is chosen when the source is added, and its place is entered on the site plan.
_NOT_ON_CARD = ("model", "place")


class CriterionRow(NamedTuple):
    name: str
    predicted: str
    verdict: str
    category_a: str
    category_b: str
    tone: str


@dataclass
class SourceRow:
    id: str
    prediction: VibrationResult
    receiver_id: str
    reading: Reading
    form: Form

    @property
    def _length_unit(self) -> str:
        return self.reading.result.method.length_unit

    @property
    def inputs(self) -> SafeString:
        return self._controls(under_details=False)

    @property
    def more_inputs(self) -> SafeString:
        return self._controls(under_details=True)

    def _controls(self, *, under_details: bool) -> SafeString:
        specs = []
        for path, spec in for_model(self.prediction.source.model).items():
            is_under_details = path in _UNDER_DETAILS
            if path not in _NOT_ON_CARD and is_under_details == under_details:
                specs.append(spec)
        return Inputs(self.form, self.id, self.receiver_id, about=self.prediction.name).controls(specs)

    @property
    def problems(self) -> Problems:
        return problems.of_part(self.reading, self.id, self.receiver_id)

    @property
    def ppv_mm_s(self) -> str:
        return formatting.significant(self.prediction.ppv_mm_s or 0)

    @property
    def criteria(self) -> list[CriterionRow]:
        rows = []
        for check in self.prediction.checks:
            name, predicted, verdict, category_a, category_b = check_words(self.prediction, check, self._length_unit)
            tone = "over" if check.over else "within"
            rows.append(CriterionRow(name, predicted, verdict, category_a, category_b, tone))
        return rows

    @property
    def chart(self) -> SafeString:
        return _at_both_widths(partial(vibration_charts.distance_chart, self.prediction, self._length_unit))

    @property
    def fit_chart(self) -> SafeString:
        if not self.prediction.source.readings:
            return SafeString("")
        return _at_both_widths(partial(vibration_charts.fit_chart, self.prediction))


def _at_both_widths(draw: Callable[..., str]) -> SafeString:
    return SafeString(f'<div class="wide-only">{draw()}</div><div class="narrow-only">{draw(for_phone=True)}</div>')


@dataclass
class VibrationCard:
    reading: Reading
    selection: Selection
    form: Form

    uncertainty = UNCERTAINTY

    @cached_property
    def rows(self) -> list[SourceRow]:
        source_ids = self.reading.sources[self.selection.activity_index]
        predictions = selected_outcome(self.reading, self.selection).vibration
        rows = []
        for source_id, prediction in zip(source_ids, predictions, strict=True):
            rows.append(SourceRow(source_id, prediction, self.selection.receiver_id, self.reading, self.form))
        return rows

    @property
    def building_inputs(self) -> SafeString:
        return Inputs(self.form, self.selection.receiver_id).controls(BUILDING)

    @property
    def buildings_to_survey(self) -> list[str]:
        return list(self.reading.result.surveys)
