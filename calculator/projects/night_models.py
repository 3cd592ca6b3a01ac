"""What is kept of a Schedule after it is submitted: the nights as they turned out, and its place in the programme."""

from django.db import models


class Night(models.Model):
    """What became of the shift that starts on one day. A shift with no record is taken to run as planned."""

    schedule = models.ForeignKey("projects.Schedule", models.CASCADE, related_name="nights")
    revision_number = models.PositiveIntegerField(help_text="The approved revision that it was recorded under.")
    day = models.DateField()
    worked = models.BooleanField()
    activities = models.JSONField(default=list, help_text="Their positions in that revision.")
    moved_to = models.DateField(null=True)
    start = models.CharField(max_length=5, blank=True, help_text="With the end, given only if not as planned.")
    end = models.CharField(max_length=5, blank=True)
    outside = models.TextField(blank=True, help_text="How it went outside the approval, if it did.")
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["schedule", "day"], name="one_record_to_a_night")]

    def __str__(self) -> str:
        return f"{self.day}: {'worked' if self.worked else 'not worked'}"


class StoredFootprint(models.Model):
    """Worked out from the rest, and kept so that opening the programme assesses nothing."""

    schedule = models.ForeignKey("projects.Schedule", models.CASCADE, related_name="footprints")
    revision_number = models.PositiveIntegerField(help_text="0 for the draft.")
    code = models.CharField(max_length=64, help_text="Of all that it was worked out from.")
    content = models.BinaryField(help_text="Empty if there is nothing to count.")
    left_out = models.TextField(blank=True, help_text="Why it, or a part of it, is not counted.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["schedule", "revision_number"], name="one_footprint_to_each")]

    def __str__(self) -> str:
        return f"Footprint of revision {self.revision_number}"
