"""How a Schedule's work stands under its project's terms: the one verdict that every document carries."""

from functools import cached_property

from calculator.assessment import Result, formatting
from calculator.assessment.analysis.commitments import commitments
from calculator.assessment.results.street import Street
from calculator.assessment.results.verdict import Status, Tone, Verdict
from calculator.exchange.report import model
from calculator.exchange.report.doubts import doubt_blocks
from calculator.exchange.report.model import Block
from calculator.exchange.report.plant import plant_table
from calculator.projects.addresses.book import book_of
from calculator.projects.addresses.coverage import coverage_of
from calculator.projects.models import Schedule
from calculator.projects.schedules.adding import Adding
from calculator.projects.schedules.cautious import cautious_result, misnamed_rows

ON_ITS_OWN = "on its own"
CLASHES = "clashes with other work"
_FEW_NEIGHBOURS = 5


def remarks(result: Result) -> list[Block]:
    """What stands by the verdict: what is in question, the plant, and what the prediction relies on."""
    return [*points_to_check(result), *plant_and_commitments(result)]


def points_to_check(result: Result) -> list[Block]:
    blocks = []
    misnamed = misnamed_rows(result)
    if misnamed:
        blocks += [model.heading("Names that suggest a louder machine", 3), model.bullets(misnamed)]
    blocks += doubt_blocks(result)
    if blocks:
        blocks.insert(0, model.heading("Points to check"))
    return blocks


def plant_and_commitments(result: Result) -> list[Block]:
    blocks = plant_table(result)
    promised = commitments(result)
    if promised:
        blocks.append(model.heading("Commitments"))
        blocks.append(model.paragraph("The prediction holds only if the crew keeps to these.", small=True))
        blocks.append(model.bullets(promised))
    return blocks


class Standing:
    """`result` is on the terms in force, as a Schedule's sheet always is."""

    def __init__(self, result: Result, schedule: Schedule) -> None:
        project = schedule.project
        self._schedule = schedule
        self.result = result
        self.agreement = project.agreement
        self.terms = project.in_force
        self.coverage = coverage_of(book_of(project), result.document, result.catalogue)
        self.absent = self.coverage.absent

    @property
    def status(self) -> Status:
        """A pass that leaves neighbours out, rests on a misleading name or holds only alone must not look like one."""
        status = self.result.judgement.status
        if status.passes and (self.absent or self.as_named or self.adding.warning):
            return Status.CHECK
        return status

    @cached_property
    def cautious(self) -> Result:
        return cautious_result(self.result)

    @cached_property
    def adding(self) -> Adding:
        return Adding(self._schedule, self.cautious, self.terms.respite)

    @cached_property
    def as_named(self) -> Verdict | None:
        """The verdict if each row is the machine that its name suggests, where only that puts the work over."""
        if self.result.judgement.status.passes and misnamed_rows(self.result) and self.cautious.exceeds:
            return self.cautious.judgement
        return None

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
    def _label(self) -> str:
        judgement = self.result.judgement
        if self.status is judgement.status:
            return judgement.label
        if self.absent:
            proviso = "where assessed"
        elif self.as_named:
            proviso = "as entered"
        else:
            proviso = ON_ITS_OWN
        return f"{Verdict(Status.CHECK).label}: {judgement.clause} {proviso}"

    @property
    def label(self) -> str:
        """For the register."""
        label = self._label
        if self.absent:
            label += f" (neighbours: {self.coverage.tally})"
        if self.as_named:
            label += f"; with its machines as named, {self.as_named.clause}"
        if self.adding.clashes:
            label += f"; {CLASHES}"
        if self.adding.breaches:
            label += "; breaks the respite rule"
        if self.proposed:
            label += f"; on the proposed terms, {self.proposed.clause}"
        return label

    @property
    def headline(self) -> Block:
        judgement = self.result.judgement
        sentences = [judgement.summary if self.status is judgement.status else f"{self._label}."]
        # "None of the homes is over" would contradict the clash that follows it.
        is_over_only_together = judgement.status.passes and self.adding.clashes
        if len(self.result.document.receivers) > _FEW_NEIGHBOURS and not is_over_only_together:
            street = Street(self.result).headline
            # An amber verdict keeps the lead, so that a street within the limits is not read as a pass.
            sentences.insert(0 if self.status is judgement.status else 1, street)
        if self.adding.warning:
            sentences.append(self.adding.warning)
        if self.coverage.in_words:
            sentences.append(self.coverage.in_words)
        if self.as_named:
            sentences.append(f"With each machine as loud as its name suggests: {self.as_named.clause}.")
        confirmed = [doubt for doubt in self.result.doubts if doubt.decides and doubt.confirmation is not None]
        if confirmed:
            entries = formatting.counted(len(confirmed), "doubted entry", "doubted entries")
            sentences.append(f"It relies on {entries} that the contractor confirmed.")
        if self.proposed:
            sentences.append(f"On the proposed terms, which the council has not yet agreed: {self.proposed.clause}.")
        if self.terms.limits.given:
            sentences.append(f"Project limits apply: {self.terms.limits.reason}")
        return model.callout(" ".join(sentences), self.tone)

    @property
    def affected(self) -> list[int]:
        """The neighbours who must be told."""
        return sorted({*self.result.affected, *self.cautious.affected, *self.adding.clashes_by_receiver})
