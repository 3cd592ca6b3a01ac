"""The library in the database: filled from the packaged files, and read back as a catalogue."""

import time
from typing import Any

from django.db import transaction
from django.db.models import Count, Max
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from equipment_library.catalogue import Catalogue, Entry, packaged_catalogue
from equipment_library.models import LOCAL, Equipment

# How long another process can go on using an entry that an administrator has changed.
_RECHECK_S = 5.0


class _Cache:
    """This process's copy of the catalogue."""

    catalogue = Catalogue(())
    version: object = None
    checked_at = -_RECHECK_S


def stored_catalogue() -> Catalogue:
    if time.monotonic() - _Cache.checked_at >= _RECHECK_S:
        version = Equipment.objects.aggregate(Count("pk"), Max("changed_at"))
        if version != _Cache.version:
            _Cache.catalogue = Catalogue(row.to_entry() for row in Equipment.objects.iterator())
            _Cache.version = version
        _Cache.checked_at = time.monotonic()
    return _Cache.catalogue


@receiver([post_save, post_delete], sender=Equipment)
def forget_catalogue(**_: Any) -> None:
    _Cache.checked_at = -_RECHECK_S


@transaction.atomic
def load_library() -> int:
    """Add or correct the published entries, and leave local ones alone. Returns how many changed."""
    stored = Equipment.objects.in_bulk(field_name="ref")
    changed = []
    for entry in packaged_catalogue():
        row = stored.get(entry.ref)
        if row is None or (row.source != LOCAL and row.to_entry() != entry):
            changed.append(Equipment.from_entry(entry))
    updated = [*Entry.model_fields, "changed_at"]
    updated.remove("ref")
    Equipment.objects.bulk_create(changed, update_conflicts=True, unique_fields=["ref"], update_fields=updated)
    forget_catalogue()
    return len(changed)
