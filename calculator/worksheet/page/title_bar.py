"""The top of the page: the sheet's title, and the buttons that act on the whole sheet."""

from dataclasses import dataclass

from calculator.exchange.drawings.site_plan import drawn_activities
from calculator.exchange.exporting.formats import EXPORTS
from calculator.worksheet.draft.model import DOC
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems


@dataclass
class TitleBar:
    reading: Reading
    form: Form
    undo_label: str

    exports = EXPORTS

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def is_blank(self) -> bool:
        """Whether there is no equipment yet, and so nothing to export, to share or to keep a distance from."""
        draft = self.reading.draft
        return not draft.all_items() and not draft.all_sources()

    @property
    def has_plan(self) -> bool:
        return bool(drawn_activities(self.reading.result))

    @property
    def problems(self) -> Problems:
        return problems.under_title(self.reading)
