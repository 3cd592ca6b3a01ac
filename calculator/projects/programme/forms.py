from typing import Any

from django import forms
from django.utils import timezone

from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, Text, Typed, prose
from calculator.projects.offer_models import Offer, OfferAnswer, OfferKind

_PRIVATE = "The council never sees these."


class WindowForm(PlainForm):
    start = Typed(Field("start", "Show nights from", kind="day"))


class PastDay(Typed):
    def __init__(self, label: str) -> None:
        super().__init__(Field("day", label, kind="day"), required=True)

    def to_python(self, value: Any) -> Any:
        day = super().to_python(value)
        return day and forms.DateField().to_python(day)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value > timezone.localdate():
            raise forms.ValidationError("That date has not come yet.")


class OfferForm(PlainForm):
    kind = forms.ChoiceField(label="Kind of offer", choices=OfferKind.choices)
    offered_on = PastDay("Offered on")
    offered_by = Text(label="Offered by", max_length=200)
    what = Text(label="What was offered", max_length=1000, help_text="The council can read this.")
    notes = prose("Personal notes", _PRIVATE, rows=2)


class AnswerForm(PlainForm):
    answer = forms.ChoiceField(label="Their answer", choices=[("", "Choose one"), *OfferAnswer.choices[1:]])
    answered_on = PastDay("Answered on")
    notes = prose("Add to the personal notes", _PRIVATE, rows=2)

    def __init__(self, offer: Offer, data: Any = None) -> None:
        initial = {"answered_on": f"{timezone.localdate():%d/%m/%Y}"}
        super().__init__(data, auto_id=f"offer_{offer.pk}_%s", initial=initial)
        self.offer = offer

    def clean_answered_on(self) -> Any:
        if self.cleaned_data["answered_on"] < self.offer.offered_on:
            raise forms.ValidationError("That is before the offer was made.")
        return self.cleaned_data["answered_on"]
