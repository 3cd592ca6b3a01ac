"""The buttons under the cards, which add a neighbour, an activity or a source of vibration."""

from dataclasses import dataclass

from calculator.assessment.vibration.kinds import KINDS
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.overrides import Overrides


@dataclass
class AddButtons:
    draft: Draft
    overrides: Overrides

    vibration_kinds = KINDS

    @property
    def absent_neighbours(self) -> list[str]:
        """The names of the project's neighbours that the sheet does not have yet."""
        return self.overrides.absent(self.draft)
