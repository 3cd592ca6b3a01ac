"""Files from meters, and the condition surveys of buildings."""

import uuid

from django.db import models


class MeterFile(models.Model):
    """A file as a meter saved it, and what was read from it. It waits as a preview until it is added."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="meter_files")
    original = models.ForeignKey("projects.Attachment", models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, help_text="Of the original, to notice one that is uploaded twice.")
    waits_for = models.ForeignKey("projects.Member", models.SET_NULL, null=True, related_name="+")
    reading = models.OneToOneField("projects.Reading", models.CASCADE, null=True, related_name="meter_file")
    recognised = models.JSONField(default=dict, help_text="The meter, columns, questions, answers and first rows.")
    levels = models.BinaryField(default=bytes, help_text="The log as it was read, so that it is parsed only once.")
    exclusions = models.JSONField(default=list, help_text="Each stretch that was ever left out, on the site's clock.")
    version = models.PositiveIntegerField(default=0, help_text="Counts changes, so that none overwrites another.")

    def __str__(self) -> str:
        return f"Meter file {self.id}"


class SurveyedBuilding(models.Model):
    """A building that was added by hand, or has a report. The rest are listed straight from the predictions."""

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="surveyed_buildings")
    name = models.CharField(max_length=200)
    why = models.TextField(blank=True, help_text="Given for one that was added by hand.")

    def __str__(self) -> str:
        return self.name


class SurveyStage(models.TextChoices):
    BEFORE = "before", "Before the work"
    DURING = "during", "During the work"
    AFTER = "after", "After the work"


class ConditionSurvey(models.Model):
    building = models.ForeignKey(SurveyedBuilding, models.CASCADE, related_name="surveys")
    stage = models.CharField(max_length=10, choices=SurveyStage)
    day = models.DateField()
    surveyor = models.CharField(max_length=200)
    findings = models.TextField(blank=True)
    verified = models.BooleanField(default=False, help_text="By both the surveyor and the owner.")
    report = models.ForeignKey("projects.Attachment", models.SET_NULL, null=True, related_name="+")
    withdrawn_because = models.TextField(blank=True)

    class Meta:
        ordering = ["day", "id"]

    def __str__(self) -> str:
        return f"{self.get_stage_display()}: {self.building}"
