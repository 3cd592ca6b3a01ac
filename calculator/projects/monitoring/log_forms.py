"""The forms for meter logs and vibration readings."""

from datetime import date, datetime, time
from typing import Any

from django import forms

from calculator.assessment.measurements.vibration import Component, VibrationEvent
from calculator.exchange.inputs import parsing
from calculator.projects import access
from calculator.projects.form_fields import PlainForm, Text, prose
from calculator.projects.models import Member
from calculator.projects.monitoring.survey_form import POSITIONS

COMPONENTS = ("Transverse", "Vertical", "Longitudinal")
PLACES = {
    "foundation": "On the foundation",
    "floor": "On a floor inside",
    "top_floor": "On the top floor",
    "ground": "On open ground beside it",
}
KINDS = {"continuous": "Continuous, such as a roller", "transient": "Separate blows", "blasting": "Blasting"}
DIN_BUILDINGS = {"dwelling": "Dwelling", "commercial": "Commercial or industrial", "sensitive": "Sensitive or historic"}

_FOLDED = ("residual_db", "measured_m", "facade_m", "check_before_db", "check_after_db")


class _Parsed(forms.CharField):
    """Text that is read as the calculator reads it."""

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        text = (value or "").strip()
        try:
            return self.read(text) if text else None
        except parsing.UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


class Day(_Parsed):
    widget = forms.TextInput({"placeholder": "dd/mm/yyyy"})

    def read(self, text: str) -> date:
        day = parsing.read_day(text)
        if not 1990 <= day.year <= 2200:
            raise forms.ValidationError("Check the year.")
        return day


class Clock(_Parsed):
    widget = forms.TextInput({"placeholder": "hh:mm"})

    def read(self, text: str) -> time:
        return time.fromisoformat(parsing.read_clock(text))


class Number(_Parsed):
    widget = forms.TextInput({"inputmode": "decimal"})

    def __init__(self, label: str, unit: str, least: float, most: float, help_text: str = "") -> None:
        super().__init__(label=f"{label} ({unit})", required=False, help_text=help_text)
        self.unit = unit
        self.least = least
        self.most = most

    def read(self, text: str) -> float:
        number = parsing.read_number(text, self.unit)
        if not self.least <= number <= self.most:
            raise forms.ValidationError(f"Enter from {self.least:g} to {self.most:g} {self.unit}.")
        return number


class PlaceForm(PlainForm):
    """Where a reading was taken, for which work, and with what."""

    def __init__(self, member: Member, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        project = member.project
        addresses = project.addresses.filter(retired=False)
        # The council can read every reading, and must not learn of a draft from one.
        schedules = access.schedules_for(member).filter(revision_count__gt=0)
        kits = project.kits.filter(retired=False)
        self.fields = {
            "address": forms.ModelChoiceField(addresses, label="Address", empty_label="Choose…"),
            "schedule": forms.ModelChoiceField(schedules, label="Schedule", required=False, empty_label="None"),
            "kit": forms.ModelChoiceField(kits, label="Meter kit", required=False, empty_label="Not recorded"),
            **self.fields,
        }

    def unfolded(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in _FOLDED]

    def folded(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in _FOLDED]


class LogForm(PlaceForm):
    free_field = forms.TypedChoiceField(
        label="Where the meter stood",
        choices=[("", "Choose…"), ("0", POSITIONS["facade"]), ("1", POSITIONS["free_field"])],
        coerce=lambda text: text == "1",
    )
    residual_db = Number("Level with the work stopped", "dB", 0, 140, "The residual sound. It comes off the whole log.")
    measured_m = Number("From the work to the meter", "m", 0.5, 5000, "If the meter was not at the building.")
    facade_m = Number("From the work to the building", "m", 0.5, 5000)
    check_before_db = Number("Calibrator check before", "dB", 60, 140)
    check_after_db = Number("Calibrator check after", "dB", 60, 140)
    notes = prose("Notes", "The position, the weather and other sources. The council can read this.")

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        for name, other in (("measured_m", "facade_m"), ("facade_m", "measured_m")):
            if values.get(other) and not values.get(name) and name not in self.errors:
                self.add_error(name, "Give both distances, or neither.")
        return values


class VibrationFileForm(PlaceForm):
    where = forms.ChoiceField(label="Sensor", choices=[("", "Choose…"), *PLACES.items()])
    kind = forms.ChoiceField(label="Kind of vibration", choices=list(KINDS.items()))
    din_building = forms.ChoiceField(label="Building, for DIN 4150-3", choices=list(DIN_BUILDINGS.items()))
    notes = prose("Notes", "The machine, its distance and how the sensor was fixed. The council can read this.")


class TypedVibrationForm(VibrationFileForm):
    day = Day(label="Date")
    clock = Clock(label="Time")

    def __init__(self, member: Member, data: Any = None) -> None:
        super().__init__(member, data)
        for name in COMPONENTS:
            self.fields[f"{name.lower()}_ppv"] = Number(f"{name} ppv", "mm/s", 0, 1000)
            self.fields[f"{name.lower()}_hz"] = Number(f"{name} frequency", "Hz", 0.1, 1000)

    def rows(self) -> list[list[forms.BoundField]]:
        names = [("address", "schedule", "kit"), ("day", "clock"), ("where", "kind", "din_building")]
        for name in COMPONENTS:
            names.append((f"{name.lower()}_ppv", f"{name.lower()}_hz"))
        names.append(("notes",))
        rows = []
        for row in names:
            rows.append([self[name] for name in row])
        return rows

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        components = []
        for name in COMPONENTS:
            ppv_mm_s = values[f"{name.lower()}_ppv"]
            frequency_hz = values[f"{name.lower()}_hz"]
            if ppv_mm_s is not None:
                components.append(Component(name, ppv_mm_s, frequency_hz))
            elif frequency_hz is not None:
                self.add_error(f"{name.lower()}_ppv", "Give the velocity that goes with this frequency.")
        if not components:
            raise forms.ValidationError("Give the peak particle velocity of at least one component.")
        self.refuse_future("clock", values["day"], values["clock"])
        if self.errors:
            return values
        values["event"] = VibrationEvent(datetime.combine(values["day"], values["clock"]), tuple(components))
        return values


class ExclusionForm(PlainForm):
    first_day = Day(label="From date")
    first_clock = Clock(label="From time")
    last_day = Day(label="To date")
    last_clock = Clock(label="To time")
    reason = Text(label="Reason", max_length=300, help_text="Such as rain, or a siren.")

    def __init__(self, data: Any, first: datetime, last: datetime, day: date) -> None:
        shown = parsing.show_day(day)
        super().__init__(data, initial={"first_day": shown, "last_day": shown})
        self.first = first
        self.last = last

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        values["start"] = datetime.combine(values["first_day"], values["first_clock"])
        values["end"] = datetime.combine(values["last_day"], values["last_clock"])
        if values["end"] <= values["start"]:
            self.add_error("last_clock", "The end must be after the start. Past midnight, change the date too.")
        elif values["end"] <= self.first or values["start"] >= self.last:
            self.add_error("first_clock", "The log holds nothing in that stretch.")
        return values
