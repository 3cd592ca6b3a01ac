"""The forms for kits, certificates and the project's monitoring settings."""

from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from calculator.assessment import formatting
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, Text, Typed, prose
from calculator.projects.monitoring_models import Certificate

MAX_CERTIFICATE_BYTES = 20 << 20


class Number(Typed):
    def __init__(
        self, label: str, unit: str, least: float, most: float, hint: str = "", *, required: bool = False
    ) -> None:
        super().__init__(Field("", label, unit=unit, hint=hint), required=required)
        self.least = least
        self.most = most

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and not self.least <= value <= self.most:
            span = f"{formatting.plain(self.least)} to {formatting.plain(self.most)} {self.spec.unit}"
            raise forms.ValidationError(f"Enter a number from {span.strip()}.")


class PastDay(Typed):
    def __init__(self, label: str) -> None:
        super().__init__(Field("", label, "day"), required=True)

    def validate(self, value: date) -> None:
        super().validate(value)
        if value > timezone.localdate():
            raise forms.ValidationError("Enter a date that is not in the future.")


class KitForm(PlainForm):
    meter = Text(label="Meter’s make and model", max_length=200)
    serial = Text(label="Meter’s serial number", max_length=100)
    microphone = Text(label="Microphone and its serial number", max_length=200, required=False)
    calibrator = Text(label="Field calibrator and its serial number", max_length=200, required=False)
    accessories = prose("Windshield, tripod and wind meter", rows=2)


class CertificateForm(PlainForm):
    part = forms.ChoiceField(label="What was calibrated", choices=Certificate.Part.choices)
    calibrated_on = PastDay("Calibrated on")
    due_on = Typed(Field("", "Due again on, if it says", "day"))
    reference = Text(label="Certificate number", max_length=200, required=False)
    file = forms.FileField(label="Copy of the certificate", required=False)

    def __init__(self, kits: Any, *args: Any) -> None:
        super().__init__(*args)
        # With the first of several chosen already, a certificate would easily vouch for the wrong meter.
        self.fields["kit"] = forms.ModelChoiceField(kits, label="Kit", empty_label="Choose…" if len(kits) > 1 else None)
        self.order_fields(["kit"])

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("due_on") and data.get("calibrated_on") and data["due_on"] <= data["calibrated_on"]:
            self.add_error("due_on", "Enter a date after the calibration.")
        if data.get("file") and data["file"].size > MAX_CERTIFICATE_BYTES:
            self.add_error("file", f"The file is larger than the limit of {MAX_CERTIFICATE_BYTES >> 20} MB.")
        return data


class SettingsForm(PlainForm):
    calibration_months = Number("Months that a calibration lasts", "", 1, 120, "Blank: only a certificate’s own date.")
    wind_limit_m_s = Number("Flag wind above", "m/s", 0.5, 30, "Blank: wind is not flagged.")
    over_prediction_db = Number("Open an action when above the prediction by", "dB", 1, 30, required=True)

    def clean_calibration_months(self) -> int | None:
        months = self.cleaned_data["calibration_months"]
        if months is not None and months != int(months):
            raise forms.ValidationError("Enter a whole number of months.")
        return None if months is None else int(months)
