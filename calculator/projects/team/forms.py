from django import forms

from calculator.assessment.methods import METHODS
from calculator.projects.form_fields import PlainForm, Text


class NewProjectForm(PlainForm):
    name = Text(label="Name of the project", max_length=200)
    method = forms.ChoiceField(
        choices=[(key, method.name) for key, method in METHODS.items()],
        required=False,
        help_text="Every Schedule of the project uses it. It cannot be changed later.",
    )
