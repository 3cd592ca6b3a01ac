from datetime import date, time
from typing import Any

from django import forms
from django.utils import timezone

from calculator.exchange.inputs.parsing import UnreadableError, read_clock, read_day, show_day
from calculator.projects.complaint_models import Contact, ContactKind
from calculator.projects.form_fields import PlainForm, SharedForm, Text, prose

STAGES = ("action", "investigation", "follow_up", "closure")
"""Each is a text, with its day in a field of the same name and `_on`."""
_FIRST_YEAR = 2000
_TODAY_IF_EMPTY = "Today, if left empty."


class Day(Text):
    def __init__(self, label: str, help_text: str = "", *, required: bool = False, past: bool = True) -> None:
        widget = forms.TextInput({"placeholder": "dd/mm/yyyy"})
        super().__init__(label=label, help_text=help_text, required=required, widget=widget)
        self.past = past

    def clean(self, value: Any) -> date | None:
        text = super().clean(value)
        if not text:
            return None
        try:
            day = read_day(text)
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None
        if self.past and day > timezone.localdate():
            raise forms.ValidationError(f"{show_day(day)} has not come yet.")
        if day.year < _FIRST_YEAR:
            raise forms.ValidationError(f"{show_day(day)} is too long ago. Check the year.")
        return day


class Clock(Text):
    def clean(self, value: Any) -> time | None:
        text = super().clean(value)
        try:
            return time.fromisoformat(read_clock(text)) if text else None
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


class LogForm(PlainForm):
    """What is known while the neighbour is still on the phone."""

    kind = forms.ChoiceField(label="Kind", choices=ContactKind.choices)
    day = Day("Date", required=True)
    time = Clock(label="Time", required=False)
    place = Text(label="Address", max_length=200, widget=forms.TextInput({"list": "addresses", "autocomplete": "off"}))
    description = Text(label="What was reported or discussed", max_length=10_000, widget=forms.Textarea({"rows": 2}))
    name = Text(label="Their name", max_length=200, required=False, widget=forms.TextInput({"autocomplete": "off"}))
    phone = Text(
        label="Their phone or email", max_length=200, required=False, widget=forms.TextInput({"autocomplete": "off"})
    )
    action = prose("First action", rows=2)

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        self.refuse_future("time", self.cleaned_data.get("day"), self.cleaned_data.get("time"))
        return self.cleaned_data


class RecordForm(LogForm):
    staff = Text(label="Dealt with by", max_length=200, required=False)
    notes = prose("Personal notes", "The council never sees these.", rows=2)
    action_on = Day("First action on", _TODAY_IF_EMPTY)
    investigation = prose("Investigation and corrective action", rows=2)
    investigation_on = Day("Investigated on", _TODAY_IF_EMPTY)
    follow_up_due = Day("Follow-up due", past=False)
    follow_up = prose("Follow-up check", rows=2)
    follow_up_on = Day("Followed up on", _TODAY_IF_EMPTY)
    closure = prose("How it was closed", "Filling this in closes the complaint.", rows=2)
    closure_on = Day("Closed on", _TODAY_IF_EMPTY)
    withdrawn = Text(
        label="Logged in error because",
        help_text="It stays in the register, and is no longer counted.",
        max_length=200,
        required=False,
    )

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        day = self.cleaned_data.get("day")
        for name in ("follow_up_due", *[f"{stage}_on" for stage in STAGES]):
            later = self.cleaned_data.get(name)
            if day and later and later < day:
                self.add_error(name, f"That is before the record’s own date, {show_day(day)}.")
        return self.cleaned_data


class EditForm(RecordForm, SharedForm):
    def clean(self) -> dict[str, Any] | None:
        super().clean()
        if self.cleaned_data.get("closure_on") and self.cleaned_data.get("closure") == "":
            self.add_error("closure", "Say how it was closed. To open it again, empty “Closed on” too.")
        return self.cleaned_data


class DeadlineForm(PlainForm):
    days = forms.IntegerField(
        label="Days allowed to close a complaint",
        help_text="Calendar days, from your consent or management plan. Leave it empty for no deadline.",
        min_value=0,
        max_value=365,
        required=False,
    )


LABELS = {name: str(field.label) for name, field in RecordForm.base_fields.items()}


def texts_of(contact: Contact) -> dict[str, str]:
    """What each of a record's inputs shows."""
    texts = {}
    for name in LABELS:
        value = getattr(contact, name)
        if isinstance(value, date):
            texts[name] = f"{value:%d/%m/%Y}"
        elif isinstance(value, time):
            texts[name] = f"{value:%H:%M}"
        else:
            texts[name] = str(value or "")
    return texts
