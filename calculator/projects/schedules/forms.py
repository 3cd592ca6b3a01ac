from django import forms
from django.forms.boundfield import BoundField
from django.http import HttpRequest

from calculator.assessment.document.size_limits import MAX_IMAGE_BYTES
from calculator.exchange.importing.images import Raster, read_image
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, SharedForm, Text, Typed, prose
from calculator.projects.models import Schedule, State
from calculator.projects.schedules.details import CHECKLIST, DETAILS


class DetailsForm(SharedForm):
    SAVED = (*DETAILS, "comment")

    picture = forms.FileField(
        label="Location plan",
        required=False,
        help_text="A JPEG or PNG that shows the work and the neighbours.",
        widget=forms.FileInput({"accept": "image/*"}),
    )
    no_picture = forms.BooleanField(label="Remove this image", required=False)
    comment = prose("Comment for the manager", rows=2)

    def __init__(self, request: HttpRequest, schedule: Schedule) -> None:
        super().__init__(request, {key: schedule.details.get(key, "") for key in self.SAVED})
        for key, detail in DETAILS.items():
            if detail.one_line:
                self.fields[key] = Text(label=detail.label, help_text=detail.hint, max_length=200, required=False)
            else:
                self.fields[key] = prose(detail.label, detail.hint, rows=2)
        self.fields["checklist"] = forms.MultipleChoiceField(
            label=DETAILS["checklist"].label, choices=CHECKLIST, widget=forms.CheckboxSelectMultiple, required=False
        )

    @property
    def detail_fields(self) -> list[BoundField]:
        return [self[key] for key in DETAILS]

    def clean_picture(self) -> Raster | None:
        file = self.cleaned_data["picture"]
        if not file:
            return None
        try:
            return read_image(file.read(MAX_IMAGE_BYTES + 1))
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


class StepForm(PlainForm):
    step = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**9)
    comment = prose("Comment or conditions")


class RegisterFilters(PlainForm):
    q = Text(label="Name or location", required=False, widget=forms.SearchInput)
    state = forms.ChoiceField(label="Status", choices=[("", "Any"), *State.choices], required=False)
    since = Typed(Field("", "Working on or after", "day"))
    until = Typed(Field("", "Working on or before", "day"))
