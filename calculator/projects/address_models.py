import uuid
from typing import Any

from django.db import models

from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.projects.project_terms import limit_facts

MAX_ADDRESSES = 20_000


class Address(models.Model):
    """One of a project's neighbours. Whoever changes one calls `Project.addresses_changed`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="addresses")
    name = models.CharField(max_length=200)
    source_id = models.TextField(blank=True, help_text="Its id in the file that it came from.")
    facts = models.JSONField(default=dict, help_text="What is known of it, as the fields of a document's receiver.")
    agreed_facts = models.JSONField(default=dict, help_text="The facts that raise limits, as the council agreed them.")
    notes = models.TextField(blank=True, help_text="For the contractor and the manager alone.")
    retired = models.BooleanField(default=False)
    # Worked out by `derive`, for the database to search, sort and filter by.
    key = models.TextField()
    search_text = models.TextField()
    street_order = models.TextField()
    classed = models.BooleanField(default=False, help_text="It is, or was agreed to be, other than a plain home.")

    class Meta:
        ordering = ["street_order", "id"]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **options: Any) -> None:
        self.derive()
        super().save(*args, **options)

    def derive(self) -> None:
        for name, value in derived(self.name, self.facts, self.agreed_facts).items():
            setattr(self, name, value)

    @property
    def receiver(self) -> Receiver:
        return receiver_of(self.id, self.name, self.facts)


class SensitiveTime(models.Model):
    """Days when noise matters more at an address, such as exams. With no times, it is the whole of each day."""

    address = models.ForeignKey(Address, models.CASCADE, related_name="sensitive_times")
    first_day = models.DateField()
    last_day = models.DateField()
    start = models.TimeField(null=True)
    end = models.TimeField(null=True, help_text="If it is before the start, it is on the next day.")
    what = models.CharField(max_length=200)

    class Meta:
        ordering = ["first_day", "id"]

    def __str__(self) -> str:
        when = formatting.day(self.first_day)
        if self.last_day != self.first_day:
            when += f" to {formatting.day(self.last_day)}"
        if self.start and self.end:
            when += f", {self.start:%H:%M} to {self.end:%H:%M}"
        return f"{self.what}: {when}"


def receiver_of(address_id: uuid.UUID, name: str, facts: dict[str, Any]) -> Receiver:
    return Receiver.model_validate({**facts, "name": name, "address_id": str(address_id)})


def facts_of(receiver: Receiver) -> dict[str, Any]:
    """Only what was given, so that the rest is left to each Schedule."""
    return receiver.model_dump(mode="json", exclude_unset=True, exclude_none=True, exclude={"name", "address_id"})


def derived(name: str, facts: dict[str, Any], agreed_facts: dict[str, Any]) -> dict[str, Any]:
    key = formatting.address_key(name)
    numbers: list[str] = []
    words = []
    for word in key.split():
        if word[0].isdigit():
            digits = "".join(letter for letter in word if letter.isdigit())
            # The last number is the house's, and any before it are a flat's.
            numbers.insert(0, digits.zfill(6) + word)
        elif word not in ("/", "-"):
            words.append(word)
    return {
        "key": key,
        "search_text": f"{formatting.searchable(name)} {key}",
        "street_order": " ".join([*words, *numbers]),
        "classed": bool(limit_facts(facts) or agreed_facts),
    }
