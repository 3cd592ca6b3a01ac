"""The verdict as a value, and every way of saying it.

Other modules decide a verdict from numbers. None of them words one, or looks inside its words.
"""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Literal

from calculator.assessment.formatting import capitalised, counted, plain

Subject = Literal["noise", "vibration", "airblast", "ground-borne noise"]
Tone = Literal["over", "check", "within", "open"]


class Status(StrEnum):
    """The worst first."""

    OVER = "over"
    CHECK = "check"
    """Within the limits as entered, but over them if an open doubt goes the wrong way."""
    NOT_JUDGED = "not_judged"
    WITHIN = "within"
    NO_LIMIT = "no_limit"

    @property
    def exceeds(self) -> bool | None:
        if self is Status.NOT_JUDGED:
            return None
        return self is Status.OVER

    @property
    def passes(self) -> bool:
        return self in (Status.WITHIN, Status.NO_LIMIT)

    @property
    def code(self) -> str | None:
        """As the result format gives it."""
        return None if self is Status.NOT_JUDGED else self.value

    @property
    def tone(self) -> Tone:
        """The style that a page or a report gives it."""
        if self is Status.OVER:
            return "over"
        if self is Status.CHECK:
            return "check"
        if self is Status.NOT_JUDGED:
            return "open"
        return "within"


def worst_status(statuses: Collection[Status]) -> Status:
    """Over if anything is. A pass needs something to have been judged, and nothing left unjudged."""
    for status in Status:
        if status in statuses:
            return status
    return Status.NOT_JUDGED


class Reason(Enum):
    """Why a verdict is what it is, where the level and the limit alone do not say."""

    WITH_OVERLAP = auto()
    ALL_WORK_TOGETHER = auto()
    OVER_ELSEWHERE = auto()
    DOCUMENT_FAULT = auto()
    ROW_UNFINISHED = auto()
    OVERLAP_UNFINISHED = auto()
    UNFINISHED_ELSEWHERE = auto()
    NEEDS_HOURS = auto()
    DOUBT_ELSEWHERE = auto()
    NEAR_RESIDUAL = auto()
    OVERLOADED = auto()


# A workbook builds this label in a formula, so it needs the words on either side of the figure.
OVER_BY_UP_TO = ("over the limits by up to ", " dB")
FAR_OVER_DB = 20
_NOISE_DETAILS = {
    Reason.ROW_UNFINISHED: "Finish each row, or switch it off.",
    Reason.OVERLAP_UNFINISHED: "An activity that runs at the same time has an unfinished row.",
    Reason.UNFINISHED_ELSEWHERE: "Another activity or neighbour is not finished.",
}


@dataclass(frozen=True)
class Verdict:
    status: Status
    subject: Subject = "noise"
    reason: Reason | None = None
    excess_db: float | None = None
    """The most that noise is over a limit."""
    category: str = ""
    """The vibration category that is exceeded."""
    where: str = ""
    """The names of the work and the neighbour that it is about."""
    note: str = ""
    """The figures of a method's own test, or the fault that stands in the way."""
    consequence: str = ""
    """What the method or the guide asks for in this case."""
    causes: tuple["Verdict", ...] = ()
    """The verdicts on parts of the work that decide this one."""
    questions: tuple[str, ...] = ()
    """The open questions that it waits on."""
    beside_vibration: bool = False
    """There is also a verdict on vibration, so this one must say that it is on noise."""

    @property
    def tone(self) -> Tone:
        return self.status.tone

    def comes_to_the_same_as(self, other: "Verdict") -> bool:
        return (self.status, self.subject, self.excess_db) == (other.status, other.subject, other.excess_db)

    @property
    def clause(self) -> str:
        """A few words for the middle of a sentence."""
        if self.status is Status.CHECK:
            return "check before relying on it"
        return self._noise_clause() if self.subject == "noise" else self._vibration_clause()

    @property
    def label(self) -> str:
        """A few words for a table's cell."""
        return capitalised(self.clause)

    @property
    def statement(self) -> str:
        """For a verdict that is over: a sentence that says what is over, and where."""
        if self.reason is Reason.ALL_WORK_TOGETHER:
            return f"All the work together is over at {self.where}: {self.note}."
        if self.subject == "noise":
            return f"{self.label}: {self.where}."
        return f"{self._vibration_excess()}: {self.where}."

    @property
    def summary(self) -> str:
        """For the verdict on all the work: the sentences that open a report."""
        if self.status is Status.OVER:
            return " ".join(cause.statement for cause in self.causes)
        if self.status is Status.CHECK:
            return f"Check before relying on it. {self._open_questions()}"
        if self.status is Status.NOT_JUDGED:
            return "Not judged against the limits, because not all the work has dates and times."
        return "Within the limits at every neighbour."

    @property
    def headline(self) -> str:
        """For one activity at one neighbour: the sentence that the page leads with."""
        if self.status is Status.CHECK:
            return "Check the vibration before relying on it." if self.subject != "noise" else f"{self.label}."
        return self._noise_headline() if self.subject == "noise" else self._vibration_headline()

    @property
    def detail(self) -> str:
        """What follows the headline."""
        if self.status is Status.CHECK:
            return self._open_questions()
        return self._noise_detail() if self.subject == "noise" else self._vibration_detail()

    def _open_questions(self) -> str:
        waits_on = counted(len(self.questions), "open question") if self.questions else "an open question"
        if self.reason is Reason.DOUBT_ELSEWHERE:
            return f"Not over here, but another activity or neighbour depends on {waits_on}."
        return f"Not over the limits as entered, but that depends on {waits_on}."

    def _noise_clause(self) -> str:
        if self.reason is Reason.NEAR_RESIDUAL:
            return "too near the residual sound to tell"
        if self.reason is Reason.OVERLOADED:
            return "not judged, as the meter overloaded"
        if self.status is Status.NOT_JUDGED:
            return "not judged"
        if self.status is Status.NO_LIMIT:
            return "no limit applies"
        if self.status is Status.WITHIN:
            return "within the limits"
        if self.excess_db is None:
            return "over the limits"
        before, after = OVER_BY_UP_TO
        return before + plain(self.excess_db) + after

    def _noise_headline(self) -> str:
        not_over = "Noise is not over" if self.beside_vibration else "Not over"
        if self.reason is Reason.OVER_ELSEWHERE:
            return f"{not_over} here, but over elsewhere."
        if self.reason is Reason.UNFINISHED_ELSEWHERE:
            return f"{not_over} here so far."
        if self.reason is Reason.WITH_OVERLAP:
            return f"{self.label}, with the work that overlaps it."
        if self.status is Status.NOT_JUDGED:
            return "No verdict yet."
        if self.status is Status.NO_LIMIT:
            return "No limit applies in these hours."
        if self.status is Status.WITHIN and self.beside_vibration:
            return "Noise is within the limits."
        return f"{self.label}."

    def _noise_detail(self) -> str:
        if self.reason is Reason.DOCUMENT_FAULT:
            return f"{self.where}: {self.note}"
        if self.reason is Reason.ALL_WORK_TOGETHER:
            return f"{self.statement} {self.consequence}"
        if self.reason is Reason.OVER_ELSEWHERE:
            [elsewhere] = self.causes
            if elsewhere.reason is Reason.ALL_WORK_TOGETHER:
                return elsewhere.statement
            return f"{elsewhere.where}: {elsewhere.clause}."
        if self.reason in _NOISE_DETAILS:
            return _NOISE_DETAILS[self.reason]
        return self.consequence

    def _vibration_excess(self) -> str:
        return f"{capitalised(self.subject)} is over Category {self.category}"

    def _vibration_clause(self) -> str:
        if self.reason is Reason.NEEDS_HOURS:
            return "depends on the hours"
        if self.status is Status.NOT_JUDGED:
            return "not judged"
        if self.status is not Status.OVER:
            return "within Category A"
        if not self.category:
            return "over the vibration criteria"
        if self.subject == "vibration":
            return f"over Category {self.category}"
        return f"over Category {self.category} for {self.subject}"

    def _vibration_headline(self) -> str:
        if self.status is Status.OVER:
            return f"{self._vibration_excess()}."
        if self.reason is Reason.OVER_ELSEWHERE:
            return "Vibration is over elsewhere."
        if self.status is Status.NOT_JUDGED:
            return "No verdict on vibration yet."
        return "Vibration is within Category A."

    def _vibration_detail(self) -> str:
        if self.reason is Reason.OVER_ELSEWHERE:
            return f"{self.where}."
        if self.reason is Reason.NEEDS_HOURS:
            return "It depends on the hours: enter them."
        if self.reason is Reason.ROW_UNFINISHED:
            return f"{self.where} is not finished."
        return self.consequence


@dataclass(frozen=True)
class StreetVerdict:
    """How many of the neighbours have each verdict."""

    neighbours: int
    all_homes: bool
    over: int
    far_over: int
    at_night: bool
    """Every excess is of the night's limit."""
    vibration_over: int
    in_doubt: int
    not_judged: int

    @property
    def sentences(self) -> str:
        everyone = counted(self.neighbours, "home" if self.all_homes else "neighbour")
        if self.not_judged == self.neighbours:
            return f"No verdict yet for {everyone}."
        sentences = []
        if self.over:
            limit = "the night limit" if self.at_night else "the noise limits"
            by_far = f", {self.far_over:,} by more than {FAR_OVER_DB} dB" if self.far_over else ""
            sentences.append(f"{self.over:,} of {everyone} {_is_or_are(self.over)} over {limit}{by_far}.")
        for count, words in (
            (self.vibration_over, f"{_is_or_are(self.vibration_over)} over the vibration criteria"),
            (self.in_doubt, "may be over, depending on an open question"),
            (self.not_judged, f"{_is_or_are(self.not_judged)} not judged yet"),
        ):
            if count:
                sentences.append(f"{count:,} {words}." if sentences else f"{count:,} of {everyone} {words}.")
        return " ".join(sentences) or f"None of the {everyone} is over the limits."


def _is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"
