from django import forms
from django.forms.boundfield import BoundField
from django.http import HttpRequest

from calculator.projects.form_fields import SharedForm
from calculator.projects.models import Project
from calculator.projects.screening import questions


class ScreeningForm(SharedForm):
    def __init__(self, request: HttpRequest, project: Project) -> None:
        stored = dict.fromkeys(questions.QUESTIONS, "")
        for key in questions.QUESTIONS:
            if key in project.screening:
                stored[key] = "yes" if project.screening[key] else "no"
        super().__init__(request, stored)
        for key, question in questions.QUESTIONS.items():
            self.fields[key] = forms.ChoiceField(
                label=question,
                choices=[("yes", "Yes"), ("no", "No")],
                widget=forms.RadioSelect,
                error_messages={"required": "Answer yes or no."},
            )

    def answers(self) -> dict[str, bool]:
        return {key: self.cleaned_data[key] == "yes" for key in questions.QUESTIONS}

    @property
    def groups(self) -> dict[str, list[BoundField]]:
        return {
            "One yes is enough": [self[key] for key in questions.ANY_ONE],
            "Three yeses are enough": [self[key] for key in questions.ANY_THREE],
        }
