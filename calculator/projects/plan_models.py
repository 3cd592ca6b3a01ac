"""A project's Construction Noise and Vibration Management Plan: the manager's words, and its frozen versions."""

from django.db import models
from django.utils import timezone

from calculator.projects.frozen import Frozen


class PlanForm(models.TextChoices):
    FULL = "full", "A full plan"
    SHORT = "short", "A short section for a wider environmental plan"


class PlanState(models.TextChoices):
    ISSUED = "issued", "With the council"
    CHANGES_ASKED = "changes_asked", "Changes asked for"
    CERTIFIED = "certified", "Certified by the council"


class ManagementPlan(models.Model):
    """The working copy. It holds no figure: those are calculated whenever it is built."""

    project = models.OneToOneField("projects.Project", models.CASCADE, related_name="management_plan")
    form = models.CharField(max_length=10, choices=PlanForm, default=PlanForm.FULL)
    logo = models.ForeignKey("worksheet.Picture", models.PROTECT, null=True, related_name="+")
    words = models.JSONField(default=dict, help_text="What the manager wrote or accepted, by the section's key.")
    conditions_met = models.JSONField(default=dict, help_text="A section's key, by the text of each condition.")

    def __str__(self) -> str:
        return self.get_form_display()


class TypicalActivity(models.Model):
    """A sheet of the plant that a stage of the works will use."""

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="typical_activities")
    sheet = models.OneToOneField("worksheet.Sheet", models.PROTECT, related_name="typical_activity")
    stage = models.CharField(max_length=200)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.stage


class PlanVersion(Frozen):
    """An issue of the plan."""

    project = models.ForeignKey("projects.Project", models.PROTECT, related_name="plan_versions")
    number = models.PositiveIntegerField()
    pictures = models.ManyToManyField("worksheet.Picture", related_name="+")
    issued_by = models.TextField()
    issued_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=20, choices=PlanState, default=PlanState.ISSUED)
    decided_by = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(blank=True, help_text="The council's.")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_plan_version_to_a_number")]

    def __str__(self) -> str:
        return f"Version {self.number}"
