"""The Neighbour card: the selected receiver's own inputs."""

from dataclasses import dataclass

from calculator.exchange.inputs import noise_specs
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection


@dataclass
class NeighbourCard:
    reading: Reading
    selection: Selection
    form: Form

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.form, self.selection.receiver_id)

    @property
    def use(self) -> str:
        """What the building is used for, in the method's words."""
        receiver = self.reading.document.receivers[self.selection.receiver_index]
        names = noise_specs.uses(self.reading.result.method)
        return names[receiver.use].lower()

    @property
    def problems(self) -> Problems:
        return problems.on_neighbour_card(self.reading, self.selection.receiver_id)
