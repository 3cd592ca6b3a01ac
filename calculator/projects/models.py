import hashlib
import json
import secrets
import uuid
from datetime import datetime, timedelta
from functools import lru_cache

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculator.acoustics.decibels import lp_10m_from_measurement
from calculator.assessment import formatting
from calculator.assessment.document.plan import Origin
from calculator.assessment.results.verdict import Status
from calculator.projects.address_models import Address, receiver_of
from calculator.projects.agreement import Agreement
from calculator.projects.complaint_models import Contact  # noqa: F401 (Django finds its models here)
from calculator.projects.frozen import Frozen
from calculator.projects.log_models import MeterFile  # noqa: F401 (Django finds its models here)
from calculator.projects.monitoring_models import Reading  # noqa: F401 (Django finds its models here)
from calculator.projects.night_models import Night, StoredFootprint  # noqa: F401 (Django finds models here)
from calculator.projects.offer_models import Offer  # noqa: F401 (Django finds its models here)
from calculator.projects.plan_models import ManagementPlan  # noqa: F401 (Django finds its models here)
from calculator.projects.project_terms import Terms, limit_facts
from calculator.worksheet.models import Picture, Sheet
from equipment_library.catalogue import Entry

INVITATION_DAYS = 14


def new_token() -> str:
    return secrets.token_urlsafe(24)


def invitation_expiry() -> datetime:
    return timezone.now() + timedelta(INVITATION_DAYS)


class Role(models.TextChoices):
    CONTRACTOR = "contractor", "Contractor"
    MANAGER = "manager", "Environment manager"
    COUNCIL = "council", "Council officer"


class State(models.TextChoices):
    DRAFT = "draft", "Draft"
    SUBMITTED = "submitted", "With the manager"
    RETURNED = "returned", "Returned"
    APPROVED = "approved", "Approved by the manager"
    WITH_COUNCIL = "with_council", "With the council"
    CHANGES_ASKED = "changes_asked", "Changes asked for"
    ACCEPTED = "accepted", "Accepted by the council"
    DROPPED = "dropped", "Not going ahead"


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=200)
    sample = models.BooleanField(default=False)
    conditions = models.TextField(blank=True)
    contacts = models.TextField(blank=True)
    phone = models.CharField(max_length=200, blank=True, help_text="Whom neighbours ring.")
    terms_data = models.JSONField()
    agreed_data = models.JSONField(help_text="The terms as the council last agreed them; at first, the standard's.")
    declined_data = models.JSONField(default=dict, help_text="The relaxed terms that the council refused, and why.")
    screening = models.JSONField(default=dict)
    origin_data = models.JSONField(default=dict, help_text="Where on Earth its addresses' 0, 0 is, if that is known.")
    addresses_code = models.CharField(max_length=64, blank=True, help_text="New whenever an address changes.")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.id])

    @property
    def terms(self) -> Terms:
        return Terms.model_validate(self.terms_data)

    @property
    def agreed(self) -> Terms:
        return Terms.model_validate(self.agreed_data)

    @property
    def origin(self) -> Origin | None:
        return Origin.model_validate(self.origin_data) if self.origin_data else None

    def addresses_changed(self) -> None:
        """Call this after the change, in its transaction, so that every process reads the addresses afresh."""
        self.addresses_code = new_token()
        self.save(update_fields=["addresses_code"])

    @property
    def agreement(self) -> Agreement:
        return _agreement(self.id, self._terms_text)

    @property
    def in_force(self) -> Terms:
        """What every Schedule is judged by: the terms, without any relaxed one that the council has not agreed."""
        return self.agreement.in_force

    @property
    def not_agreed(self) -> bool:
        """Whether a relaxed term waits for the council's answer."""
        return bool(self.agreement.waiting)

    @property
    def terms_code(self) -> str:
        """Changes with the terms, the addresses and the council's answers, so a person acts only on what they saw."""
        return hashlib.sha256(self._terms_text.encode()).hexdigest()[:20]

    @property
    def _terms_text(self) -> str:
        parts = [self.terms_data, self.agreed_data, self.declined_data, self.addresses_code]
        return json.dumps(parts, sort_keys=True)


@lru_cache(maxsize=32)
def _agreement(project_id: uuid.UUID, terms_text: str) -> Agreement:
    """Kept, because each keystroke in a Schedule's sheet needs it."""
    terms, agreed, answers, _ = json.loads(terms_text)
    terms["receivers"] = []
    agreed["receivers"] = []
    for address in Address.objects.filter(project_id=project_id, retired=False, classed=True).iterator():
        terms["receivers"].append(receiver_of(address.id, address.name, limit_facts(address.facts)))
        agreed["receivers"].append(receiver_of(address.id, address.name, address.agreed_facts))
    return Agreement(Terms.model_validate(terms), Terms.model_validate(agreed), answers)


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user.get_full_name() or self.user.email} ({self.get_role_display().lower()})"

    def record(self, what: str, comment: str = "", schedule: "Schedule | None" = None, state: str = "") -> "Event":
        """Add a line to the project's history, in this member's name."""
        number = schedule.revision_count if schedule else 0
        return Event.objects.create(
            project_id=self.project_id,
            schedule=schedule,
            revision_number=number,
            who=str(self),
            email=self.user.email,
            what=what,
            comment=comment,
            state=state,
        )


class Invitation(models.Model):
    """A link that lets one person in."""

    token = models.CharField(max_length=64, unique=True, default=new_token)
    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    expires_at = models.DateTimeField(default=invitation_expiry)

    def __str__(self) -> str:
        return self.get_role_display()

    def get_absolute_url(self) -> str:
        return reverse("invitation", args=[self.token])


class Measurement(models.Model):
    """A machine that the project has measured for itself."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="measurements")
    number = models.PositiveIntegerField()
    equipment = models.CharField(max_length=200)
    level_db = models.FloatField()
    distance_m = models.FloatField()
    measured_by = models.CharField(max_length=200)
    measured_on = models.DateField()
    withdrawn = models.BooleanField(default=False, help_text="Kept, so that its reference is never used again.")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_measurement_to_a_number")]

    def __str__(self) -> str:
        return f"P.{self.number} {self.equipment}"

    @property
    def entry(self) -> Entry:
        day = formatting.day(self.measured_on)
        reading = f"{formatting.plain(self.level_db)} dB at {formatting.length(self.distance_m)}"
        return Entry(
            ref=f"P.{self.number}",
            source="project",
            equipment=self.equipment,
            lp_10m=lp_10m_from_measurement(self.level_db, self.distance_m),
            note=f"Measured by {self.measured_by} on {day}: {reading}.",
        )


class Schedule(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey(Project, models.PROTECT, related_name="schedules")
    number = models.PositiveIntegerField()
    sheet = models.OneToOneField(Sheet, models.PROTECT)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    step = models.PositiveIntegerField(default=0, help_text="Counts changes of state, so that none is made twice.")
    details = models.JSONField(default=dict)
    picture = models.ForeignKey(Picture, models.PROTECT, null=True)
    link_token = models.CharField(max_length=64, blank=True, db_index=True)
    revision_count = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)
    called_in = models.BooleanField(default=False, help_text="The council asked for it, and has not accepted it since.")
    completed_on = models.DateField(null=True, help_text="The day on which its last shift started, once it is done.")
    crew_token = models.CharField(max_length=64, blank=True, db_index=True, help_text="Opens only the briefing.")
    # Copied from the latest revision, for the register.
    title = models.CharField(max_length=200)
    location = models.CharField(max_length=200, blank=True)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    verdict = models.TextField(blank=True)
    verdict_status = models.CharField(max_length=10, blank=True)
    open_doubts = models.PositiveIntegerField(null=True, help_text="Null if its revision was frozen without doubts.")
    confirmed_doubts = models.PositiveIntegerField(null=True)
    lafmax_at_least_db = models.FloatField(null=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_schedule_to_a_number")]

    def __str__(self) -> str:
        return f"Schedule {self.number}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("schedule", args=[self.id])

    @property
    def status(self) -> Status:
        """Of its latest revision's verdict."""
        return Status(self.verdict_status or Status.NOT_JUDGED)

    @property
    def was_approved(self) -> bool:
        """Whether any revision of it ever was."""
        return self.events.filter(state__in=(State.APPROVED, State.ACCEPTED)).exists()

    @property
    def is_open(self) -> bool:
        """Whether its authors can change it."""
        return self.state in (State.DRAFT, State.RETURNED, State.CHANGES_ASKED, State.DROPPED)


class Revision(Frozen):
    """A submission."""

    schedule = models.ForeignKey(Schedule, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    pictures = models.ManyToManyField(Picture)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["schedule", "number"], name="one_revision_to_a_number")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    @property
    def status(self) -> str:
        schedule = self.schedule
        if self.number < schedule.revision_count:
            return f"Replaced by revision {schedule.revision_count}"
        return "Being revised" if schedule.state == State.DRAFT else schedule.get_state_display()

    @property
    def decision(self) -> "Event | None":
        """The step that put its Schedule where it is now, with any conditions."""
        if self.number != self.schedule.revision_count:
            return None
        last_step = self.schedule.events.filter(revision_number=self.number).exclude(state="").first()
        if last_step is None or last_step.state == State.SUBMITTED:
            return None
        return last_step


class Event(models.Model):
    """A line of history. It names the person in words, so that it outlives their account."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    schedule = models.ForeignKey(Schedule, models.PROTECT, null=True, related_name="events")
    revision_number = models.PositiveIntegerField(default=0)
    who = models.TextField()
    email = models.EmailField()
    what = models.TextField()
    comment = models.TextField(blank=True)
    state = models.CharField(max_length=20, blank=True, help_text="Where it moved the Schedule to, if it did.")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.who} {self.what}"
