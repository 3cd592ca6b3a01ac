"""The Project limits card: limits that replace the standard's, and the background levels that they can rest on."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection


class LimitRow(NamedTuple):
    period_name: str
    inputs: list[SafeString]


@dataclass
class LimitsCard:
    reading: Reading
    selection: Selection
    form: Form

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def has_lafmax(self) -> bool:
        return self.reading.result.method.reads("lmax_10m")

    @property
    def rows(self) -> list[LimitRow]:
        periods = self.reading.result.method.all_periods(self.reading.document)
        rows = []
        for period_key, period in periods.items():
            inputs = []
            for name in noise_specs.PERIOD_LIMIT:
                if name == "lafmax_db" and not self.has_lafmax:
                    continue
                spec = noise_specs.limit_field(period_key, name)
                inputs.append(self.form.control(spec, key_of(DOC, spec.path), about=period.name))
            rows.append(LimitRow(period.name, inputs))
        return rows

    @property
    def background_inputs(self) -> list[SafeString]:
        inputs = []
        for path, spec in noise_specs.RECEIVER.items():
            if path.startswith("background_db."):
                inputs.append(self.form.control(spec, key_of(self.selection.receiver_id, path)))
        return inputs

    @property
    def problems(self) -> Problems:
        return problems.on_limits_card(self.reading, self.selection.receiver_id)
