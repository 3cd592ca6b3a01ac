"""What was measured on site, with which meter, and what was done about it."""

import mimetypes
import uuid
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.results.verdict import Status


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        """The content can be 50 MB, so it is fetched only when it is used."""
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    """A file as it was sent. It is in the database, so that a backup holds it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    content = models.BinaryField()
    uploaded_by = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    personal = models.BooleanField(default=False, help_text="The council cannot open it.")

    objects = AttachmentManager()

    class Meta:
        ordering = ["at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.project_id, self.id])

    @classmethod
    def keep(cls, member: Any, upload: "UploadedFile[bytes]", *, personal: bool = False) -> "Attachment":
        name = (upload.name or "file")[-200:]
        upload.seek(0)
        return cls.objects.create(
            project_id=member.project_id,
            name=name,
            media_type=mimetypes.guess_type(name)[0] or "application/octet-stream",
            content=upload.read(),
            uploaded_by=str(member),
            personal=personal,
        )


class MonitoringSettings(models.Model):
    """The guide gives none of these."""

    project = models.OneToOneField("projects.Project", models.CASCADE, related_name="+")
    calibration_months = models.PositiveIntegerField(null=True, blank=True)
    wind_limit_m_s = models.FloatField(null=True, blank=True)
    over_prediction_db = models.FloatField(
        default=5, help_text="A reading this far over its prediction opens an action."
    )

    def __str__(self) -> str:
        return "Monitoring settings"


class Kit(models.Model):
    """A meter, with the calibrator that goes out with it."""

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="kits")
    meter = models.CharField(max_length=200)
    serial = models.CharField(max_length=100)
    microphone = models.CharField(max_length=200, blank=True)
    calibrator = models.CharField(max_length=200, blank=True)
    accessories = models.TextField(blank=True)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["retired", "id"]

    def __str__(self) -> str:
        return f"{self.meter}, serial {self.serial}"


class Certificate(models.Model):
    class Part(models.TextChoices):
        METER = "meter"
        MICROPHONE = "microphone"
        CALIBRATOR = "calibrator"

    kit = models.ForeignKey(Kit, models.CASCADE, related_name="certificates")
    part = models.CharField(max_length=20, choices=Part, default=Part.METER)
    reference = models.CharField(max_length=200, blank=True)
    calibrated_on = models.DateField()
    due_on = models.DateField(null=True, blank=True, help_text="If the certificate gives a date.")
    attachment = models.ForeignKey(Attachment, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-calibrated_on", "-id"]

    def __str__(self) -> str:
        return f"Calibration of the {self.part} on {formatting.day(self.calibrated_on)}"


class Reading(models.Model):
    """A line of the monitoring register. Its verdict and prediction stay as they were when it was recorded."""

    class Kind(models.TextChoices):
        SURVEY = "survey"
        LOG = "log", "Meter log"
        VIBRATION = "vibration"

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="readings")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.SURVEY)
    address = models.ForeignKey("projects.Address", models.RESTRICT, related_name="readings")
    schedule = models.ForeignKey("projects.Schedule", models.SET_NULL, null=True, related_name="readings")
    started_at = models.DateTimeField()
    minutes = models.FloatField(default=15)
    laeq_db = models.FloatField(null=True, help_text="Corrected. For a log, its worst quarter-hour.")
    lafmax_db = models.FloatField(null=True)
    ppv_mm_s = models.FloatField(null=True)
    limit_db = models.FloatField(null=True)
    predicted_db = models.FloatField(null=True)
    verdict_status = models.CharField(max_length=10, blank=True)
    verdict_words = models.TextField(blank=True)
    flags = models.JSONField(default=list, help_text="Sentences, each a reason to doubt it.")
    kit = models.JSONField(default=dict, help_text="The kit as it was that day.")
    details = models.JSONField(default=dict)
    attachments = models.ManyToManyField(Attachment, related_name="readings")
    recorded_by = models.TextField()
    recorded_at = models.DateTimeField(default=timezone.now)
    key = models.CharField(max_length=64, blank=True, db_index=True, help_text="So that sending twice makes one.")
    withdrawn = models.BooleanField(default=False)
    withdrawn_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-started_at", "-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_reading_to_a_number")]

    def __str__(self) -> str:
        return f"Reading {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("reading", args=[self.project_id, self.number])

    @classmethod
    def next_number(cls, project_id: uuid.UUID) -> int:
        """It stays free only while the project is locked."""
        last = cls.objects.filter(project_id=project_id).aggregate(last=models.Max("number"))["last"]
        return int(last or 0) + 1

    @property
    def start(self) -> datetime:
        """On the site's clock, without a zone, as the engine takes it."""
        return timezone.make_naive(self.started_at) if settings.USE_TZ else self.started_at

    @property
    def judged_at(self) -> datetime:
        """When the level was measured: of a meter's file, that is its worst quarter-hour or event."""
        moment = self.details.get("judged_at")
        return datetime.fromisoformat(moment) if moment else self.start

    @property
    def status(self) -> Status:
        return Status(self.verdict_status or Status.NOT_JUDGED)

    @property
    def tone(self) -> str:
        """A pass that is in doubt is never green."""
        return Status.CHECK.tone if self.flags and self.status.passes else self.status.tone

    @property
    def over_prediction_db(self) -> float | None:
        if self.laeq_db is None or self.predicted_db is None:
            return None
        return self.laeq_db - self.predicted_db


class ReadingChange(models.Model):
    reading = models.ForeignKey(Reading, models.CASCADE, related_name="changes")
    who = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    lines = models.JSONField(default=list, help_text="Each is a label, the old value and the new.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.reason


class Action(models.Model):
    """Something that the manager must look into."""

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="actions")
    reading = models.ForeignKey(Reading, models.CASCADE, null=True, related_name="actions")
    what = models.TextField()
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)
    closed_by = models.TextField(blank=True, help_text="Blank if a change to its reading closed it.")
    outcome = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.what
