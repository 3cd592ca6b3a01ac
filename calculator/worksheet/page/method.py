"""The Method card: the choice of method, and its options."""

from dataclasses import dataclass
from functools import cached_property

from calculator.assessment.methods import USUAL_METHOD
from calculator.worksheet.draft import method_change
from calculator.worksheet.draft.model import DOC
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems


@dataclass
class MethodCard:
    reading: Reading
    form: Form

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def is_usual_method(self) -> bool:
        return self.reading.result.method is USUAL_METHOD

    @cached_property
    def kept_aside(self) -> str:
        return method_change.kept_aside(self.reading.draft)

    @property
    def problems(self) -> Problems:
        return problems.on_method_card(self.reading)
