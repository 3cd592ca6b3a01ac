"""The register of complaints and other contacts with neighbours. Days and times are on the site's clock."""

from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculator.assessment import formatting


class ContactKind(models.TextChoices):
    COMPLAINT = "complaint", "Complaint"
    VISIT = "visit", "Visit"
    CALL = "call", "Call or message"
    LETTER = "letter", "Letter drop"


class Contact(models.Model):
    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="register")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=ContactKind, default=ContactKind.COMPLAINT)
    day = models.DateField()
    time = models.TimeField(null=True)
    place = models.CharField(max_length=200, help_text="As it was given.")
    address = models.ForeignKey("projects.Address", models.SET_NULL, null=True, related_name="contacts")
    description = models.TextField()
    staff = models.CharField(max_length=200, blank=True, help_text="Who dealt with it for the project.")
    # Personal: for the contractor and the manager alone.
    name = models.CharField(max_length=200, blank=True)
    phone = models.CharField(max_length=200, blank=True)
    notes = models.TextField(blank=True)
    # From the first action to closure.
    action = models.TextField(blank=True)
    action_on = models.DateField(null=True)
    investigation = models.TextField(blank=True)
    investigation_on = models.DateField(null=True)
    follow_up_due = models.DateField(null=True)
    follow_up = models.TextField(blank=True)
    follow_up_on = models.DateField(null=True)
    closure = models.TextField(blank=True)
    closure_on = models.DateField(null=True)
    withdrawn = models.CharField(max_length=200, blank=True, help_text="Why it should not have been logged.")
    # A letter drop from a Schedule's list.
    schedule = models.ForeignKey("projects.Schedule", models.PROTECT, null=True, related_name="letter_drops")
    delivered_to = models.ManyToManyField("projects.Address", related_name="letter_drops")
    first_code = models.CharField(max_length=64, help_text="Of the record as first logged, so no import doubles it.")

    class Meta:
        ordering = ["-day", "-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_contact_to_a_number")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("complaint", args=[self.project_id, self.number])

    @property
    def is_complaint(self) -> bool:
        return self.kind == ContactKind.COMPLAINT

    @property
    def is_open(self) -> bool:
        return self.is_complaint and not (self.closure or self.closure_on or self.withdrawn)

    @property
    def moment(self) -> datetime | None:
        return None if self.time is None else datetime.combine(self.day, self.time)

    @property
    def where(self) -> str:
        return self.address.name if self.address else self.place

    @property
    def when(self) -> str:
        if self.time is None:
            return formatting.day(self.day)
        return f"{formatting.day(self.day)}, {self.time:%H:%M}"


class ContactChange(models.Model):
    """A line of one record's history, kept apart from the project's, which the council reads."""

    contact = models.ForeignKey(Contact, models.CASCADE, related_name="changes")
    who = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    what = models.TextField()
    field = models.CharField(max_length=30, blank=True)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.who} {self.what}"


class ComplaintDeadline(models.Model):
    """The project's own. The guide sets none, so a project has none until its manager gives one."""

    project = models.OneToOneField("projects.Project", models.CASCADE, related_name="+")
    days = models.PositiveIntegerField(help_text="Calendar days from a complaint to its closure.")

    def __str__(self) -> str:
        return formatting.counted(self.days, "day")
