"""How a Schedule's work stands under its project's terms: the one verdict that every document carries."""

from collections.abc import Sequence
from functools import cached_property

from calculator.assessment import Result, formatting
from calculator.assessment.results.verdict import Status, Tone, Verdict
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.agreement import Agreement
from calculator.projects.project_terms import Terms

_MOST_NAMED = 12


def assessed_count(terms: Terms, absent: Sequence[str]) -> str:
    return f"{len(terms.receivers) - len(absent)} of {len(terms.receivers)} assessed"


def left_out(terms: Terms, absent: Sequence[str]) -> str:
    names = formatting.listed(list(absent), _MOST_NAMED)
    return f"The project’s neighbours: {assessed_count(terms, absent)}. Left out: {names}."


class Standing:
    """`result` is on the terms in force, as a Schedule's sheet always is."""

    def __init__(self, result: Result, agreement: Agreement) -> None:
        self.result = result
        self.agreement = agreement
        self.terms = agreement.in_force
        self.absent = self.terms.absent_from(result.document)

    @property
    def status(self) -> Status:
        """A pass that leaves neighbours out must not look like a pass."""
        status = self.result.judgement.status
        return Status.CHECK if self.absent and status.tone == "within" else status

    @property
    def tone(self) -> Tone:
        return self.status.tone

    @cached_property
    def proposed(self) -> Verdict | None:
        """The verdict if the council agreed all that waits for it, where that would differ."""
        if not self.agreement.waiting:
            return None
        result = self.agreement.proposed.judge(self.result.document)
        if result is None or result.judgement.comes_to_the_same_as(self.result.judgement):
            return None
        return result.judgement

    @property
    def label(self) -> str:
        """For the register."""
        label = self.result.judgement.label
        if self.absent:
            label += f" (neighbours: {assessed_count(self.terms, self.absent)})"
        if self.proposed:
            label += f"; on the proposed terms, {self.proposed.clause}"
        return label

    @property
    def headline(self) -> Block:
        judgement = self.result.judgement
        if not self.absent:
            sentences = [judgement.summary]
        elif judgement.status is Status.OVER:
            sentences = [judgement.summary, left_out(self.terms, self.absent)]
        else:
            sentences = [f"{judgement.label}, where assessed.", left_out(self.terms, self.absent)]
        if self.proposed:
            sentences.append(f"On the proposed terms, which the council has not yet agreed: {self.proposed.clause}.")
        if self.terms.limits.given:
            sentences.append(f"Project limits apply: {self.terms.limits.reason}")
        return model.callout(" ".join(sentences), self.tone)

    @property
    def remarks(self) -> list[Block]:
        return []

    @property
    def affected(self) -> list[int]:
        """The neighbours who must be told."""
        return self.result.affected
