"""What is stored: sheets, their uploads and pictures, and the counts behind the rate limits."""

import hashlib
import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculator.exchange.importing.images import Raster
from calculator.worksheet.overrides import Overrides


class Sheet(models.Model):
    """A calculation as it was typed, finished or not."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.CharField(
        max_length=64,
        db_index=True,
        help_text="A hash of the cookie of the browser that may edit it. Empty if a host holds it.",
    )
    frozen = models.BooleanField(default=False, help_text="A shared copy, which nobody may edit.")
    title = models.CharField(max_length=200, blank=True)
    draft = models.JSONField()
    revision = models.PositiveIntegerField(default=0)
    history = models.JSONField(default=dict, help_text="What Undo and Redo would change.")
    applied = models.JSONField(default=list, help_text="Recent browser tabs, each with the number of its last edit.")
    edits_this_minute = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)

    overrides = Overrides()

    def __str__(self) -> str:
        return self.title or "Untitled calculation"

    def get_absolute_url(self) -> str:
        return reverse("sheet", args=[self.id])


class Tally(models.Model):
    """How often one address has done one thing in one hour."""

    key = models.CharField(primary_key=True, max_length=100)
    hour = models.PositiveIntegerField(db_index=True)
    count = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.key


class Upload(models.Model):
    """A plant list or a file of places, kept while its preview is being checked."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    sheet = models.OneToOneField(Sheet, models.CASCADE)
    name = models.CharField(max_length=200)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def keep(cls, sheet: Sheet, name: str, content: bytes) -> Self:
        """In place of any earlier one. Call this in the transaction that locked the sheet."""
        cls.objects.filter(sheet=sheet).delete()
        return cls.objects.create(sheet=sheet, name=name[:200], content=content)


class Picture(models.Model):
    """An uploaded image. It is named by its content, so whatever refers to it can never see it change."""

    key = models.CharField(primary_key=True, max_length=64)
    content = models.BinaryField()
    media_type = models.CharField(max_length=20)
    uploaded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key

    @classmethod
    def keep(cls, raster: Raster) -> Self:
        """Store the image, or renew its date if it is stored already."""
        key = hashlib.sha256(raster.content).hexdigest()
        values = {"content": raster.content, "media_type": raster.media_type, "uploaded_at": timezone.now()}
        picture, _ = cls.objects.update_or_create(values, key=key)
        return picture
