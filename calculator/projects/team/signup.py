from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest

from calculator.projects.form_fields import Text


class NameForm(forms.Form):
    """What we add to django-allauth's sign-up form."""

    name = Text(
        label="Your name",
        max_length=150,
        help_text="Shown beside what you submit or decide.",
        widget=forms.TextInput({"autocomplete": "name"}),
    )
    field_order = ["name"]

    def signup(self, request: HttpRequest, user: User) -> None:
        user.first_name = self.cleaned_data["name"]
        user.save(update_fields=["first_name"])
