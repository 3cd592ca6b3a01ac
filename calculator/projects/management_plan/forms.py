import hashlib
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.document.size_limits import MAX_IMAGE_BYTES
from calculator.exchange.importing.images import Raster, read_image
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, SharedForm, Text, Typed, prose
from calculator.projects.management_plan.issuing import PeerReview
from calculator.projects.management_plan.outline import Outline
from calculator.projects.plan_models import ManagementPlan, PlanForm


def code_of(text: str | None) -> str:
    return "" if text is None else hashlib.sha256(text.encode()).hexdigest()[:20]


class SectionForm(PlainForm):
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    """The code of the manager's words when the page was opened."""
    text = prose("The section’s words", "Leave figures to the tables, which follow the project.", rows=14)


class CoverForm(SharedForm):
    form = forms.ChoiceField(label="Form of the plan", choices=PlanForm.choices, widget=forms.RadioSelect)
    logo = forms.FileField(label="Logo for the cover", help_text="A JPEG or PNG.", required=False)
    no_logo = forms.BooleanField(label="Remove the logo", required=False)

    def __init__(self, request: HttpRequest, plan: ManagementPlan) -> None:
        super().__init__(request, {"form": plan.form}, posted="cover" in request.POST)

    def clean_logo(self) -> Raster | None:
        file = self.cleaned_data["logo"]
        if not file:
            return None
        try:
            return read_image(file.read(MAX_IMAGE_BYTES + 1))
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


class ConditionsForm(SharedForm):
    """A field is named by its condition's text, so an answer cannot slip to another when the list changes."""

    def __init__(self, request: HttpRequest, outline: Outline) -> None:
        self.conditions = {f"condition_{code_of(condition.text)}": condition for condition in outline.conditions}
        stored = {name: condition.section_key for name, condition in self.conditions.items()}
        super().__init__(request, stored, posted="conditions" in request.POST)
        self.auto_id = "conditions_%s"
        choices = [("", "Not yet chosen")]
        for section in outline.sections:
            choices.append((section.key, section.title))
        for name, condition in self.conditions.items():
            self.fields[name] = forms.ChoiceField(label=condition.text, choices=choices, required=False)

    def changed(self) -> dict[str, str]:
        """The newly chosen section of each condition, by its text."""
        chosen = {}
        for name, condition in self.conditions.items():
            if name in self.data and self.cleaned_data[name] != condition.section_key:
                chosen[condition.text] = self.cleaned_data[name]
        return chosen


class IssueForm(PlainForm):
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    reviewer = Text(label="Peer reviewer", help_text="Their name and firm.", required=False, max_length=200)
    reviewed_on = Typed(Field("", "Date of the review", "day"))
    findings = prose("Findings, and what was done about them")
    note = prose("Note to the council", rows=2)

    def clean(self) -> dict[str, Any] | None:
        parts = ("reviewer", "reviewed_on", "findings")
        if any(self.cleaned_data.get(name) for name in parts):
            for name in parts:
                if name not in self.errors and not self.cleaned_data[name]:
                    self.add_error(name, "A peer review needs its reviewer, its date and its findings.")
        if self._day and self._day > timezone.localdate():
            self.add_error("reviewed_on", "That day has not come yet.")
        return self.cleaned_data

    @property
    def _day(self) -> date | None:
        day = self.cleaned_data.get("reviewed_on")
        return date.fromisoformat(str(day)) if day else None

    def review(self) -> PeerReview:
        day = formatting.day(self._day) if self._day else ""
        return PeerReview(self.cleaned_data["reviewer"], day, self.cleaned_data["findings"])


class DecisionForm(PlainForm):
    comment = prose("Comment", "Needed if you ask for changes.")
