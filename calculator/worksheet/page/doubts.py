"""The questions beside the rows, and the headline's pointer to them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.results.doubt import Doubt
from calculator.worksheet.draft.changes import changed_texts
from calculator.worksheet.draft.model import DOC, REASON
from calculator.worksheet.draft.questions import Question, questions_in
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.overrides import Overrides
from calculator.worksheet.page.inputs import Form
from calculator.worksheet.page.selection import ANCHOR_PREFIX, Selection


class Pointer(NamedTuple):
    """The way to the first question that waits for an answer."""

    words: str
    anchor: str
    show: str
    """What turns the page to it. Empty if it is on the page already."""


@dataclass
class QuestionView:
    question: Question
    reading: Reading
    form: Form
    overrides: Overrides

    @property
    def doubt(self) -> Doubt:
        return self.question.doubt

    @property
    def anchor(self) -> str:
        return ANCHOR_PREFIX + self.question.reason_key

    @property
    def target(self) -> str:
        """The arguments of its buttons' commands."""
        return f"{self.question.reason_key}:{self.doubt.key}"

    @property
    def reason_input(self) -> SafeString:
        return self.form.control(REASON, self.question.reason_key, self.doubt.subject)

    @property
    def entered_figure(self) -> str:
        return self._figure(self.doubt.entered_value)

    @property
    def cautious_figure(self) -> str:
        return self._figure(self.doubt.cautious_value)

    def _figure(self, value: float | None) -> str:
        if value is None:
            return ""
        match self.doubt.measure:
            case "ppv":
                return f"{formatting.significant(value)} {self.doubt.unit}"
            case "limit":
                return f"a limit of {formatting.plain(value)} dB"
            case "LAFmax":
                return f"{formatting.level(value)} LAFmax"
        return formatting.level(value)

    @property
    def at_neighbour(self) -> str:
        """Whose figures they are, where there is more than one neighbour."""
        if len(self.reading.receivers) == 1:
            return ""
        return f" at {self.doubt.receiver}"

    @cached_property
    def is_locked(self) -> bool:
        """Whether the cautious value would change an input that a project sets."""
        if not self.overrides.name or not self.doubt.has_alternative:
            return False
        changed = self.doubt.with_cautious_value(self.reading.document)
        return self.overrides.locks_any(self.reading.draft, changed_texts(self.reading, changed))


@dataclass
class Doubts:
    reading: Reading
    selection: Selection
    form: Form
    overrides: Overrides

    @cached_property
    def _views(self) -> list[QuestionView]:
        views = []
        for question in questions_in(self.reading):
            views.append(QuestionView(question, self.reading, self.form, self.overrides))
        return views

    @cached_property
    def _by_part(self) -> dict[str, list[QuestionView]]:
        by_part = defaultdict(list)
        for view in self._views:
            by_part[view.question.part].append(view)
        return by_part

    def beside(self, part: str) -> list[QuestionView]:
        """A row's questions. Those about no row are under `DOC`, and stand beside every activity's dates."""
        return self._by_part.get(part, [])

    @property
    def pointer(self) -> Pointer | None:
        waiting = []
        for view in self._views:
            if view.doubt.confirmation is None and view.doubt.decides:
                waiting.append(view)
        if not waiting:
            return None
        words = "Go to the question" if len(waiting) == 1 else f"Go to the {len(waiting)} questions"
        here = [view for view in waiting if self._is_in_selected_activity(view)]
        if here:
            return Pointer(words, here[0].anchor, f"table:{here[0].anchor}" if self.selection.on_plan else "")

        first = waiting[0]
        activity_index = int(first.doubt.place[1])
        name = self.reading.document.activity_name(activity_index)
        words += f" in {name}" if len(waiting) == 1 else f", starting in {name}"
        return Pointer(words, first.anchor, f"{self.reading.activities[activity_index]}:table:{first.anchor}")

    def _is_in_selected_activity(self, view: QuestionView) -> bool:
        return view.question.part == DOC or view.doubt.place[1] == self.selection.activity_index
