"""Checking a revision: its figures calculated afresh, cautions about its inputs, and what changed since the last."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from calculator import __version__
from calculator.assessment import Document, InvalidDocumentError, Result, assess, formatting, parse_document
from calculator.exchange.inputs import diff
from calculator.exchange.inputs.diff import Change
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.models import Revision, State
from calculator.projects.project_terms import Terms
from calculator.projects.schedules import details, questions
from calculator.projects.schedules.adding import Adding
from calculator.projects.schedules.assumed import assumption_blocks
from calculator.projects.schedules.cautious import cautious_result
from calculator.projects.schedules.recalculation import Recalculation, place
from calculator.projects.schedules.reports import beside_verdict
from calculator.projects.schedules.standing import remarks
from equipment_library.stored import stored_catalogue


class Check:
    """A revision beside a fresh calculation. `refusal` says why, if this release cannot calculate it."""

    def __init__(self, revision: Revision) -> None:
        self.revision = revision
        self.content = revision.content
        self.document = parse_document(self.content["document"])
        self.terms = Terms.model_validate(self.content["terms"])
        self.result: Result | None = None
        self.refusal = ""
        measured = [measurement.entry for measurement in revision.schedule.project.measurements.all()]
        try:
            self.result = assess(self.document, stored_catalogue().extended(measured))
        except InvalidDocumentError as error:
            self.refusal = str(error)

    @cached_property
    def recalculation(self) -> Recalculation | None:
        return Recalculation(self.content["result"], self.result) if self.result else None

    @property
    def verdict_now(self) -> Block | None:
        """This release's verdict on the same inputs, if an earlier release froze a better one."""
        if self.result is None or self.content["result"]["software"] == f"WorksNoise {__version__}":
            return None
        judgement = self.result.judgement
        if judgement.tone == "within" or self.content["verdict"]["tone"] in (judgement.tone, "over"):
            return None
        return model.callout(f"Recalculated by WorksNoise {__version__}: {judgement.summary}", judgement.tone)

    @property
    def beside_verdict(self) -> list[Block]:
        """Format 1's verdict is silent on who was left out. A later format's remarks go under the questions."""
        return beside_verdict(self.content) if self.content["format"] == 1 else []

    @cached_property
    def answers(self) -> dict[str, list[Block]]:
        return questions.answers([*self.content["report"], *self._remarks(), *self.assumptions])

    @cached_property
    def adding(self) -> Adding | None:
        """What it adds to the programme as that is today. None if this revision is no longer proposed."""
        schedule = self.revision.schedule
        if self.result is None or self.revision.number < schedule.revision_count or schedule.state == State.DROPPED:
            return None
        return Adding(schedule, cautious_result(self.result), schedule.project.in_force.respite)

    @property
    def programme_now(self) -> list[Block]:
        """Empty unless it differs from what was frozen."""
        if self.adding is None or self.adding.blocks == self.content.get("programme", {}).get("blocks"):
            return []
        return self.adding.blocks

    @property
    def new_warning(self) -> str:
        """A clash or a breach that the frozen verdict does not state."""
        if self.adding is None or self.adding.warning == self.content.get("programme", {}).get("warning"):
            return ""
        return self.adding.warning

    @property
    def verdict_tone(self) -> str:
        tone = str(self.content["verdict"]["tone"])
        return "check" if tone == "within" and self.new_warning else tone

    def _remarks(self) -> list[Block]:
        if self.content["format"] > 1:
            return beside_verdict(self.content)
        if self.result is None:
            return []
        blocks = []
        for block in remarks(self.result):
            blocks.append(block)
            if block["kind"] == "heading" and block["level"] == 2:
                blocks.append(model.paragraph("This is worked out from the inputs, and was not frozen.", small=True))
        return blocks

    @property
    def cautions(self) -> Iterator[str]:
        """What neither the figures nor the assumptions would show."""
        if not self.content["terms_agreed"]:
            yield "When this was submitted, the council had not yet agreed the project’s relaxed terms."
        typed = self._receivers_with_typed_background()
        if typed:
            yield (
                f"The background levels for {formatting.listed(typed, 12)} were typed for this Schedule, and its "
                "limits follow them."
            )
        altered = self._altered_refs()
        if altered:
            yield f"Its copy of {formatting.listed(altered, 12)} is not what the library holds today."

    def _receivers_with_typed_background(self) -> list[str]:
        """The names of those whose limits follow a background level that the project did not set."""
        if not self.document.limits.by_background:
            return []
        names = []
        for receiver_index, receiver in enumerate(self.document.receivers):
            if not self.terms.sets(receiver):
                names.append(self.document.receiver_name(receiver_index))
        return names

    def _altered_refs(self) -> list[str]:
        """The references whose copy in the document differs from the library's entry."""
        if not self.result:
            return []
        copies = {}
        for activity in self.document.activities:
            for item in activity.items:
                if item.entry:
                    copies[item.entry.ref] = item.entry
        refs = []
        for ref, copy in copies.items():
            if self.result.catalogue.find(ref) != copy:
                refs.append(ref)
        return refs

    @property
    def assumptions(self) -> list[Block]:
        if self.result is None:
            return list(self.content["assumptions"])
        return assumption_blocks(self.result, self.terms, all_agreed=self.content["format"] > 1)

    @cached_property
    def changes(self) -> list[Change] | None:
        """What changed since the revision before, or None if this is the first."""
        earlier = self.revision.schedule.revisions.filter(number=self.revision.number - 1).first()
        if earlier is None:
            return None
        found = diff.changes(
            _described(earlier.content, parse_document(earlier.content["document"])),
            _described(self.content, self.document),
        )
        if not found and earlier.content["document"] != self.content["document"]:
            return [Change("The order of the rows, or an input that alters no level", "", "changed")]
        return found


def _described(content: dict[str, Any], document: Document) -> diff.Described:
    """A revision in words, for showing what changed."""
    schedule = details.in_words(content["details"])
    schedule["Location plan"] = f"image {content['picture'][:8]}" if content["picture"] else ""
    schedule["Margin for the council (dB)"] = formatting.plain(content["terms"]["margin_db"])
    described = {
        "Result": {"verdict": content["verdict"]["text"], **_levels_in_words(content["result"])},
        "Schedule": schedule,
    }
    return described | diff.described(document, taken=described)


def _levels_in_words(result: dict[str, Any]) -> dict[str, str]:
    levels = {}
    for outcome in [*result["results"], *result["combined"]]:
        if outcome["laeq"] is None:
            levels[place(outcome)] = ""
        else:
            levels[place(outcome)] = f"{formatting.fixed(outcome['laeq'], 1)} dB"
    for outcome in result["results"]:
        for row, source in enumerate(outcome["vibration"], 1):
            name = f"{place(outcome)}, vibration {row} on open ground"
            levels[name] = f"{formatting.significant(source['ppv_mm_s'])} mm/s"
    return levels
