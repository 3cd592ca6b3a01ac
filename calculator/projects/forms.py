from collections.abc import Iterator
from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.http import HttpRequest
from django.utils import timezone

from calculator.acoustics.decibels import lp_10m_from_measurement
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.size_limits import MAX_IMAGE_BYTES, MAX_RECEIVERS
from calculator.assessment.formatting import plain
from calculator.assessment.methods import METHODS
from calculator.exchange.importing.images import Raster, read_image
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field
from calculator.projects import screening
from calculator.projects.details import CHECKLIST, DETAILS
from calculator.projects.form_fields import PlainForm, SharedForm, Text, Typed, prose, shown
from calculator.projects.models import Project, Schedule, State
from calculator.projects.terms import MARGIN, Terms

_REASON = "limits.reason"


class NewProjectForm(PlainForm):
    name = Text(label="Name of the project", max_length=200)
    method = forms.ChoiceField(
        choices=[(key, each.name) for key, each in METHODS.items()],
        required=False,
        help_text="Every Schedule of the project uses it. It cannot be changed later.",
    )


class TermsForm(SharedForm):
    WORDS = ("name", "conditions", "phone", "contacts")

    name = Text(label="Name of the project", max_length=200)
    conditions = prose("Designation conditions", "Those on noise and vibration. Each Schedule quotes them.", 4)
    phone = Text(
        label="Whom neighbours can ring",
        max_length=200,
        required=False,
        help_text="Each new Schedule starts with this.",
    )
    contacts = prose("Contacts", "Site staff, the agency and the council, with their numbers.")

    def __init__(self, request: HttpRequest, project: Project) -> None:
        self.before = terms = project.terms
        self.periods = terms.rules.all_periods(terms.blank)
        self.settings = [*terms.setting_fields, MARGIN]
        self.specs = [
            *self.settings,
            *(noise_specs.limit_field(key, name) for key in self.periods for name in noise_specs.PERIOD_LIMIT),
        ]
        super().__init__(request, {**{name: getattr(project, name) for name in self.WORDS}, **shown(terms, self.specs)})
        for spec in self.specs:
            region = spec.path == "options.holiday_region"
            self.fields[spec.path] = Typed(spec, required=spec.path == "options.duration", blank="No region" * region)
        for key, period in self.periods.items():
            for name in ("laeq_db", "lafmax_db"):
                if (limit_db := getattr(period, name)) is not None:
                    self.fields[noise_specs.limit_field(key, name).path].widget.attrs["placeholder"] = plain(limit_db)

    @property
    def word_fields(self) -> list[BoundField]:
        return [self[name] for name in self.WORDS]

    @property
    def setting_fields(self) -> list[BoundField]:
        return [self[spec.path] for spec in self.settings if spec.path != _REASON]

    @property
    def reason_field(self) -> BoundField:
        return self[_REASON]

    @property
    def limit_rows(self) -> Iterator[tuple[str, list[BoundField]]]:
        for key, period_name in self.before.period_names.items():
            yield period_name, [self[noise_specs.limit_field(key, name).path] for name in noise_specs.PERIOD_LIMIT]

    def terms(self) -> Terms | None:
        terms = self.parsed(
            Terms, (spec.path for spec in self.specs), method=self.before.method, receivers=self.before.receivers
        )
        if terms and terms.limits.periods and not terms.limits.reason:
            self.add_error(_REASON, "Say where these limits come from, such as the condition's number.")
            return None
        return terms


class NeighbourForm(SharedForm):
    def __init__(self, request: HttpRequest, terms: Terms, before: Receiver | None) -> None:
        self.terms, self.before = terms, before
        super().__init__(request, shown(before or Receiver(), terms.receiver_fields))
        for spec in terms.receiver_fields:
            self.fields[spec.path] = Typed(spec, required=spec.path == "name", blank="Not known" * (spec.path != "use"))

    def receivers(self) -> tuple[Receiver, ...] | None:
        """The project's neighbours, with this one added or changed."""
        if not (receiver := self.parsed(Receiver, (spec.path for spec in self.terms.receiver_fields))):
            return None
        if self.terms.receiver(receiver.name) not in (None, self.before):
            self.add_error("name", "The project already has a neighbour of this name.")
        elif self.before:
            return tuple(receiver if each == self.before else each for each in self.terms.receivers)
        elif len(self.terms.receivers) >= MAX_RECEIVERS:
            self.add_error("name", f"A project holds at most {MAX_RECEIVERS} neighbours.")
        else:
            return (*self.terms.receivers, receiver)
        return None


class MeasurementForm(PlainForm):
    equipment = Text(max_length=200)
    level_db = Typed(Field("", "Average level", unit="dB"), required=True)
    distance_m = Typed(Field("", "Measured at", unit="m"), required=True)
    measured_by = Text(max_length=200)
    measured_on = Typed(Field("", "Measured on", "day"), required=True)

    def clean(self) -> dict[str, Any]:
        level_db, distance_m, day = (self.cleaned_data.get(name) for name in ("level_db", "distance_m", "measured_on"))
        if distance_m is not None and not 0.1 <= distance_m <= 1000:
            self.add_error("distance_m", "Enter a distance from 0.1 to 1,000 m.")
        elif level_db is not None and distance_m and not 20 <= lp_10m_from_measurement(level_db, distance_m) <= 150:
            self.add_error("level_db", "Enter a level that comes to between 20 and 150 dB at 10 m.")
        if day and day > timezone.localdate():
            self.add_error("measured_on", "Enter a date that is not in the future.")
        return self.cleaned_data


class ScreeningForm(SharedForm):
    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(
            request,
            {key: {True: "yes", False: "no"}.get(project.screening.get(key), "") for key in screening.QUESTIONS},
        )
        for key, question in screening.QUESTIONS.items():
            self.fields[key] = forms.ChoiceField(
                label=question,
                choices=[("yes", "Yes"), ("no", "No")],
                widget=forms.RadioSelect,
                error_messages={"required": "Answer yes or no."},
            )

    @property
    def groups(self) -> dict[str, list[BoundField]]:
        return {
            "One yes is enough": [self[key] for key in screening.ANY_ONE],
            "Three yeses are enough": [self[key] for key in screening.ANY_THREE],
        }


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
            one_line = Text(label=detail.label, help_text=detail.hint, max_length=200, required=False)
            self.fields[key] = one_line if detail.one_line else prose(detail.label, detail.hint, 2)
        self.fields["checklist"] = forms.MultipleChoiceField(
            label=DETAILS["checklist"].label, choices=CHECKLIST, widget=forms.CheckboxSelectMultiple, required=False
        )

    @property
    def detail_fields(self) -> list[BoundField]:
        return [self[key] for key in DETAILS]

    def clean_picture(self) -> Raster | None:
        file = self.cleaned_data["picture"]
        try:
            return read_image(file.read(MAX_IMAGE_BYTES + 1)) if file else None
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
