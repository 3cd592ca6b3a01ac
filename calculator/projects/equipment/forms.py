from typing import Any

from django.utils import timezone

from calculator.acoustics.decibels import lp_10m_from_measurement
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, Text, Typed


class MeasurementForm(PlainForm):
    equipment = Text(max_length=200)
    level_db = Typed(Field("", "Average level", unit="dB"), required=True)
    distance_m = Typed(Field("", "Measured at", unit="m"), required=True)
    measured_by = Text(max_length=200)
    measured_on = Typed(Field("", "Measured on", "day"), required=True)

    def clean(self) -> dict[str, Any]:
        level_db = self.cleaned_data.get("level_db")
        distance_m = self.cleaned_data.get("distance_m")
        day = self.cleaned_data.get("measured_on")
        if distance_m is not None and not 0.1 <= distance_m <= 1000:
            self.add_error("distance_m", "Enter a distance from 0.1 to 1,000 m.")
        elif level_db is not None and distance_m and not 20 <= lp_10m_from_measurement(level_db, distance_m) <= 150:
            self.add_error("level_db", "Enter a level that comes to between 20 and 150 dB at 10 m.")
        if day and day > timezone.localdate():
            self.add_error("measured_on", "Enter a date that is not in the future.")
        return self.cleaned_data
