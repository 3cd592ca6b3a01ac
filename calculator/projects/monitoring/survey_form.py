"""What an attended survey records. A row of an imported register is read by the same form."""

from collections.abc import Mapping
from datetime import time
from typing import Any

from django import forms
from django.db.models import Q

from calculator.assessment import formatting
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, Text, Typed, prose
from calculator.projects.models import Project
from calculator.projects.monitoring.forms import Number, PastDay
from calculator.projects.monitoring_models import Reading

POSITIONS = {"facade": "1 m from a building’s wall", "free_field": "In the open"}
ESSENTIALS = ("day", "time", "minutes", "laeq_db", "lafmax_db")
FOLDS = {
    "Corrections": ("residual_db", "event_minutes", "measured_m", "facade_m", "machine"),
    "Meter and field checks": ("kit", "check_before_db", "check_after_db"),
    "Place, weather and notes": ("location", "where", "other_sounds", "wind_m_s", "weather", "surveyor", "notes"),
}


class SurveyForm(PlainForm):
    schedule: "forms.ModelChoiceField[Any]" = forms.ModelChoiceField(
        None, required=False, to_field_name="number", empty_label="None"
    )
    address = Text(max_length=200, widget=forms.TextInput({"list": "addresses", "autocomplete": "off"}))
    day = PastDay("Date")
    time = Typed(Field("", "Start time", "clock"), required=True)
    minutes = Number("Minutes measured", "", 0.05, 1440, required=True)
    laeq_db = Number("Average, LAeq", "dB", 10, 150, required=True)
    lafmax_db = Number("Maximum, LAFmax", "dB", 10, 160)
    position = forms.ChoiceField(label="Where the meter stood", choices=list(POSITIONS.items()))
    activity = Text(label="What was working", max_length=500, required=False)
    residual_db = Number("Level with the work stopped", "dB", 10, 150, "The residual sound, as LAeq.")
    event_minutes = Number("Minutes the sound lasts in every 15", "", 0.01, 15, "If you measured one short event.")
    measured_m = Number("From the work to the meter", "m", 0.5, 5000, "If you could not stand at the building.")
    facade_m = Number("From the work to the building", "m", 0.5, 5000)
    machine = Text(label="Machine, if this is a close-up of one", max_length=200, required=False)
    kit: "forms.ModelChoiceField[Any]" = forms.ModelChoiceField(
        None, label="Meter kit", required=False, empty_label="Not recorded"
    )
    check_before_db = Number("Calibrator check before", "dB", 70, 140)
    check_after_db = Number("Calibrator check after", "dB", 70, 140)
    location = Text(label="Where the work was", max_length=200, required=False)
    where = prose("Meter’s height, and any walls near it", rows=2)
    other_sounds = prose("Other sounds heard", rows=2)
    wind_m_s = Number("Wind speed", "m/s", 0, 60)
    weather = Text(label="Wind direction, rain, cloud and temperature", max_length=500, required=False)
    surveyor = Text(label="Measured by", max_length=200, required=False)
    notes = prose("Notes")

    def __init__(
        self,
        project: Project,
        data: Mapping[str, Any] | None = None,
        initial: dict[str, Any] | None = None,
        correcting: Reading | None = None,
    ) -> None:
        super().__init__(data, initial=initial)
        self.project = project
        self.correcting = correcting
        own_kit_id = correcting.kit.get("id") if correcting else None
        kits = project.kits.filter(Q(retired=False) | Q(pk=own_kit_id))
        # A reading that waited on a phone can name a kit that has been retired since.
        self.fields["kit"].queryset = project.kits.all() if self.is_bound else kits  # type: ignore[attr-defined]
        # The council reads the register, and must not learn of a draft.
        submitted = project.schedules.filter(revision_count__gt=0)
        self.fields["schedule"].queryset = submitted  # type: ignore[attr-defined]

    def clean_address(self) -> Any:
        name = self.cleaned_data["address"]
        if self.correcting and name == self.correcting.address.name:
            return self.correcting.address
        matches = list(self.project.addresses.filter(key=formatting.address_key(name), retired=False)[:2])
        if not matches:
            raise forms.ValidationError(f"“{name}” is not among the project’s neighbours. The manager can add it.")
        if len(matches) > 1:
            raise forms.ValidationError(f"Two neighbours are called “{name}”. The manager can rename one.")
        return matches[0]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        data = dict(self.cleaned_data)
        self.refuse_future("time", data["day"], time.fromisoformat(data["time"]))
        if data["lafmax_db"] is not None and data["lafmax_db"] < data["laeq_db"]:
            self.add_error("lafmax_db", "The maximum cannot be below the average. Check that they are not swapped.")
        if (data["facade_m"] or data["machine"]) and not data["measured_m"]:
            self.add_error("measured_m", "Enter how far the meter was from the work.")
        if data["measured_m"] and not (data["facade_m"] or data["machine"]):
            self.add_error("facade_m", "Enter how far the building is from the work, or name the machine.")
        return self.cleaned_data

    @property
    def essentials(self) -> list[forms.BoundField]:
        return [self[name] for name in ESSENTIALS]

    @property
    def folds(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each has a title and its fields, and is open if one of them is at fault."""
        found = []
        for title, names in FOLDS.items():
            found.append((title, [self[name] for name in names], any(name in self.errors for name in names)))
        return found

    def texts(self) -> dict[str, str]:
        """What a valid form holds, in the one spelling that fills it in again."""
        texts = {}
        for name, field in self.fields.items():
            value = self.cleaned_data[name]
            if value is None:
                texts[name] = ""
            elif isinstance(field, Typed):
                texts[name] = field.spec.show(value)
            elif isinstance(field, forms.ModelChoiceField):
                texts[name] = str(field.prepare_value(value))
            else:
                texts[name] = str(value)
        return texts
