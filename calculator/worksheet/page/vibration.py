"""The sources of vibration on the page."""

from typing import TYPE_CHECKING

from django.utils.safestring import SafeString

from calculator.assessment import Problem, formatting
from calculator.assessment.vibration.prediction import Prediction
from calculator.exchange.drawings import vibration_charts
from calculator.exchange.inputs.vibration_specs import for_model
from calculator.exchange.tables.vibration_tables import check_words
from calculator.worksheet.page.inputs import Inputs
from calculator.worksheet.page.verdict import Verdict

if TYPE_CHECKING:
    from calculator.worksheet.page.page import Page

_UNDER_DETAILS = ("name", "scala_blows", "attenuation_per_m", "frequency_hz", "transient", "exponent")


class SourceRow:
    def __init__(self, page: "Page", part: str, prediction: Prediction) -> None:
        self.page, self.id, self.prediction = page, part, prediction
        self._specs = for_model(prediction.source.model)

    def _controls(self, *, under_details: bool) -> SafeString:
        inputs = Inputs(self.page.form, self.id, self.page.receiver, self.prediction.name)
        paths = (path for path in self._specs if (path in _UNDER_DETAILS) == under_details)
        return SafeString(
            "".join(inputs.control(self._specs[path]) for path in paths if path not in ("model", "place"))
        )

    @property
    def inputs(self) -> SafeString:
        return self._controls(under_details=False)

    @property
    def more_inputs(self) -> SafeString:
        return self._controls(under_details=True)

    @property
    def problems(self) -> dict[str, Problem]:
        return self.page.problems_of(self.id)

    @property
    def ppv(self) -> str:
        return formatting.significant(self.prediction.ppv_mm_s or 0)

    @property
    def checks(self) -> list[tuple[list[str], str]]:
        prediction, unit = self.prediction, self.page.method.length_unit
        return [(check_words(prediction, each, unit), "over" if each.over else "within") for each in prediction.checks]

    @property
    def chart(self) -> SafeString:
        return SafeString(vibration_charts.distance_chart(self.prediction, self.page.method.length_unit))

    @property
    def fit_chart(self) -> SafeString:
        return SafeString(vibration_charts.fit_chart(self.prediction) if self.prediction.source.readings else "")


def vibration_verdict(page: "Page") -> Verdict | None:
    """The worst of this activity at this neighbour, unless something is over only elsewhere."""
    everywhere = page.result.all_vibration
    if not everywhere:
        return None
    here = next((each for a, r, each in everywhere if (a, r) == (page.a, page.r)), None)
    if here and here.over:
        return Verdict("over", f"{here.excess_words}.", here.required)
    a, r, worst = everywhere[0]
    if worst.over:
        name = worst.name if a == page.a else f"{worst.name} ({page.document.activity_name(a)})"
        return Verdict("open", "Vibration is over elsewhere.", f"{name} at {page.document.receiver_name(r)}.")
    if worst.exceeds is None:
        why = "It depends on the hours: enter them." if worst.formula else f"{worst.name} is not finished."
        return Verdict("open", "No verdict on vibration yet.", why)
    return Verdict("within", "Vibration is within Category A.")
