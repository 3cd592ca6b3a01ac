"""Which activity and which neighbour the page is turned to, and whether it shows the table or the site plan."""

from dataclasses import dataclass

from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.tables.street_lines import MOST_IN_FULL
from calculator.worksheet.draft.to_document import Reading

# Starts the id of a question's element.
ANCHOR_PREFIX = "ask-"


@dataclass(frozen=True)
class Selection:
    activity_id: str
    activity_index: int
    receiver_id: str
    receiver_index: int
    on_plan: bool
    many_activities: bool
    many_receivers: bool
    is_street: bool
    """There are too many neighbours to list on the sheet."""
    keeps_receiver: bool
    """The receiver must be named in the address, or the page would turn to whichever is then the worst."""

    @property
    def target(self) -> str:
        """The activity and the receiver, as the arguments of a button's command."""
        return f"{self.activity_id}:{self.receiver_id}"

    @property
    def show(self) -> str:
        """The `show` parameter that selects this again. It leaves out what is selected anyway."""
        shown = []
        if self.activity_index or self.receiver_index or self.keeps_receiver:
            shown += [self.activity_id, self.receiver_id]
        if self.on_plan:
            shown.append("plan")
        return ":".join(shown)


def select(reading: Reading, show: str) -> Selection:
    """Read a `show` parameter: ids, "plan" and "table", between colons. The last of each sort counts."""
    activity_id = reading.activities[0]
    receiver_id = ""
    on_plan = False
    for word in show.split(":"):
        if word in reading.activities:
            activity_id = word
        elif word in reading.receivers:
            receiver_id = word
        elif word in ("plan", "table"):
            on_plan = word == "plan"
    is_street = len(reading.receivers) > MOST_IN_FULL
    if is_street and not receiver_id and reading.result.worst.laeq is not None:
        receiver_id = reading.receivers[reading.result.worst.receiver_index]
    keeps_receiver = is_street and bool(receiver_id)
    receiver_id = receiver_id or reading.receivers[0]
    return Selection(
        activity_id=activity_id,
        activity_index=reading.activities.index(activity_id),
        receiver_id=receiver_id,
        receiver_index=reading.receivers.index(receiver_id),
        on_plan=on_plan,
        many_activities=len(reading.activities) > 1,
        many_receivers=len(reading.receivers) > 1,
        is_street=is_street,
        keeps_receiver=keeps_receiver,
    )


def anchor_in(show: str) -> str:
    """The id of the question that a `show` parameter ends with, or "" if it names none."""
    last_word = show.rpartition(":")[2]
    return last_word if last_word.startswith(ANCHOR_PREFIX) else ""


def selected_outcome(reading: Reading, selection: Selection) -> Outcome:
    return reading.result.outcome(selection.activity_index, selection.receiver_index)


def neighbour_name(reading: Reading, selection: Selection) -> str:
    """What a sentence calls the selected neighbour."""
    receiver = reading.document.receivers[selection.receiver_index]
    if selection.many_receivers or receiver.name.strip():
        return selected_outcome(reading, selection).receiver
    return "the neighbour"
