from typing import Any, Self

import pydantic
from django.core.exceptions import ValidationError
from django.db import models

from equipment_library.catalogue import Entry, canonical_ref

LOCAL = "local"


class Equipment(models.Model):
    """A library entry as stored. The fields are those of `Entry`."""

    ref = models.CharField("reference", max_length=40, unique=True, help_text="Your own, such as ACME.1.")
    source = models.CharField(max_length=40, default=LOCAL, editable=False)
    equipment = models.CharField(max_length=300)
    activity = models.CharField(max_length=300, blank=True)
    size = models.CharField(max_length=300, blank=True)
    power_kw = models.FloatField("power (kW)", null=True, blank=True)
    lp_10m = models.FloatField("level at 10 m (dB)", null=True, blank=True)
    lp_10m_low = models.FloatField("bottom of its range at 10 m (dB)", null=True, blank=True)
    lwa = models.FloatField("sound power (dB)", null=True, blank=True, help_text="Used if there is no level at 10 m.")
    lwa_low = models.FloatField("bottom of its sound power range (dB)", null=True, blank=True)
    lp_50ft = models.FloatField("level at 50 ft (dB)", null=True, blank=True)
    drive_by = models.BooleanField(default=False, help_text="The level is the maximum as it drives past.")
    on_time_pct = models.FloatField("on-time within the level (%)", null=True, blank=True)
    speed_kmh = models.FloatField("speed (km/h)", null=True, blank=True)
    usual_movement = models.CharField(
        max_length=10, blank=True, choices=[("stationary", "stationary"), ("slow", "slow"), ("fast", "fast")]
    )
    spectrum_db = models.JSONField(
        "spectrum", null=True, blank=True, help_text="Eight levels, 63 Hz to 8 kHz: [80, 79, …]"
    )
    note = models.TextField(blank=True, help_text="Shown wherever the entry is used. Say who measured it, and when.")
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "equipment"

    def __str__(self) -> str:
        return f"{self.ref} {self.equipment}"

    @classmethod
    def from_entry(cls, entry: Entry) -> Self:
        return cls(**{**entry.model_dump(mode="json"), "usual_movement": entry.usual_movement or ""})

    def to_entry(self) -> Entry:
        values: dict[str, Any] = {name: getattr(self, name) for name in Entry.model_fields}
        return Entry.model_validate({**values, "usual_movement": self.usual_movement or None})

    def clean(self) -> None:
        if self.source == LOCAL and canonical_ref(self.ref):
            raise ValidationError({"ref": "References like this belong to published data. Use one such as ACME.1."})
        if Equipment.objects.filter(ref__iexact=self.ref).exclude(pk=self.pk).exists():
            raise ValidationError({"ref": "Another entry has this reference."})
        try:
            self.to_entry()
        except pydantic.ValidationError as error:
            messages = {}
            for fault in error.errors():
                # The only fault of the entry as a whole is that it has no level.
                field_name = str(fault["loc"][0]) if fault["loc"] else "lp_10m"
                messages[field_name] = fault["msg"].removeprefix("Value error, ")
            raise ValidationError(messages) from None
