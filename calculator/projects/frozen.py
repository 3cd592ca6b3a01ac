"""What the council is sent is frozen, with a fingerprint that shows any later change."""

import hashlib
import json
from functools import cached_property
from typing import Any

from django.db import models


class Frozen(models.Model):
    """It is stored as text, because a database may rewrite JSON and so change its fingerprint."""

    text = models.TextField()
    fingerprint = models.CharField(max_length=64)

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A {self._meta.verbose_name} is frozen.")
        self.fingerprint = self.fingerprint_now
        super().save(*args, **options)

    @property
    def fingerprint_now(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    @property
    def intact(self) -> bool:
        return self.fingerprint_now == self.fingerprint

    @cached_property
    def content(self) -> dict[str, Any]:
        return dict(json.loads(self.text))
