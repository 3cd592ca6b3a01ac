"""A doubt as a value: the question, the cautious answer, and what that answer is worth."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculator.assessment.document.model import Confirmation, Document
from calculator.assessment.document.problems import Path
from calculator.assessment.document.vibration_source import Source


@dataclass(frozen=True, kw_only=True)
class Question:
    """A doubt before its answers are worked out."""

    key: str
    """It changes with whatever a confirmation would vouch for."""
    rule: str
    place: Path
    """The row, the source of vibration or the receiver that it is about, or ("options",)."""
    subject: str
    question: str
    entered: str
    confirm_answer: str = ""
    """Empty if no word of the user's can settle it."""
    cautious: str = ""
    cautious_answer: str = ""
    cautious_values: Mapping[str, object] = field(default_factory=dict)
    """For the part of the document at `place`."""
    cautious_sources: tuple[Source, ...] = ()
    """To be added to the activity."""

    @property
    def confirmable(self) -> bool:
        return bool(self.confirm_answer)

    @property
    def has_alternative(self) -> bool:
        return bool(self.cautious_values or self.cautious_sources)

    @property
    def activity_index(self) -> int | None:
        match self.place:
            case ("activities", int(activity_index), *_):
                return activity_index
        return None

    def with_cautious_value(self, document: Document) -> Document:
        values = self.cautious_values
        match self.place:
            case ("activities", int(activity_index), *_) if self.cautious_sources:
                sources = (*document.activities[activity_index].vibration, *self.cautious_sources)
                return document.with_activity(activity_index, vibration=sources)
            case ("activities", int(activity_index), str(list_name), int(row)):
                rows = list(getattr(document.activities[activity_index], list_name))
                rows[row] = rows[row].model_copy(update=values)
                return document.with_activity(activity_index, **{list_name: tuple(rows)})
            case ("receivers", int(receiver_index)):
                receivers = list(document.receivers)
                receivers[receiver_index] = receivers[receiver_index].model_copy(update=values)
                return document.model_copy(update={"receivers": tuple(receivers)})
        return document.with_options(**values)

    def confirmed(self, document: Document, reason: str) -> Document:
        others = [confirmation for confirmation in document.confirmations if confirmation.doubt != self.key]
        confirmation = Confirmation(doubt=self.key, reason=reason)
        return document.model_copy(update={"confirmations": (*others, confirmation)})


@dataclass(frozen=True, kw_only=True)
class Doubt(Question):
    """A question with the figure for either answer, at the receiver where it matters most."""

    receiver_index: int
    receiver: str
    measure: str
    """What the figures are: "LAeq", "LAFmax", "ppv", "limit", or "" if there are none."""
    entered_value: float | None
    cautious_value: float | None
    effect_db: float | None
    decides: bool
    """Whether it can turn a pass into an excess. For a confirmed doubt, whether it could if it were open."""
    confirmation: str | None
    """The reason that the user gave."""

    @property
    def unit(self) -> str:
        return "mm/s" if self.measure == "ppv" else "dB"
