"""The Project limits card: limits that replace the standard's, and the background levels that they can rest on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.method_change import applies
from calculator.worksheet.draft.model import DOC, band_key, field_for, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.limit_week import LimitDay, limit_week
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection


class LimitRow(NamedTuple):
    period_name: str
    inputs: list[SafeString]


@dataclass
class BandRow:
    id: str
    number: int
    problems: Problems
    form: Form

    @cached_property
    def inputs(self) -> dict[str, SafeString]:
        method = self.form.draft.method
        inputs = {}
        for name in noise_specs.BAND:
            key = band_key(self.id, name)
            spec = field_for(key)
            if spec and applies(method, spec, ""):
                choices = noise_specs.uses(method) if name == "uses" else None
                inputs[name] = self.form.control(spec, key, f"hours {self.number}", choices)
        return inputs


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

    @cached_property
    def bands(self) -> list[BandRow]:
        rows = []
        for number, band_id in enumerate(self.reading.bands, start=1):
            rows.append(BandRow(band_id, number, self.reading.problems.get(band_id, {}), self.form))
        return rows

    @property
    def bands_finished(self) -> bool:
        return not any(row.problems for row in self.bands)

    @property
    def week(self) -> list[LimitDay]:
        document = self.reading.document
        receiver = document.receivers[self.selection.receiver_index]
        return limit_week(self.reading.result.method.week(document, receiver))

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
