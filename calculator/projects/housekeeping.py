"""Deleting abandoned sheets and the images that nothing uses."""

import re
from datetime import timedelta
from typing import NamedTuple

from django.core.management import call_command
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calculator.projects.models import Revision
from calculator.projects.plan_models import ManagementPlan, PlanVersion
from calculator.worksheet.models import Picture, Sheet

_PICTURE_KEY = re.compile(r"[0-9a-f]{64}")


class Cleared(NamedTuple):
    sheets: int
    pictures: int


def clear_abandoned(days: int, *, dry_run: bool = False) -> Cleared:
    """Anonymous sheets unchanged for that long, and images as old that nothing shows. Never a shared or a project's."""
    before = timezone.now() - timedelta(days)
    abandoned = Sheet.objects.filter(changed_at__lt=before, frozen=False, schedule=None).exclude(owner="")
    keys_in_use = _picture_keys_in_use(Sheet.objects.exclude(pk__in=abandoned.values("pk")))
    old_pictures = Picture.objects.filter(uploaded_at__lt=before, schedule=None, revision=None).only("key")
    unused_keys = set(old_pictures.values_list("key", flat=True)) - keys_in_use
    if dry_run:
        return Cleared(abandoned.count(), len(unused_keys))

    sheet_count = 0
    for sheet_id in list(abandoned.values_list("pk", flat=True)):
        # Locked and tested again, in case its owner has just come back.
        with transaction.atomic():
            sheet = abandoned.select_for_update(of=["self"]).filter(pk=sheet_id).only("pk").first()
            if sheet:
                deleted, _ = sheet.delete()
                if deleted:
                    sheet_count += 1

    picture_count = 0
    for key in unused_keys:
        deleted, _ = old_pictures.filter(key=key).delete()
        picture_count += deleted
    call_command("clearsessions")
    return Cleared(sheet_count, picture_count)


def _picture_keys_in_use(kept_sheets: QuerySet[Sheet]) -> set[str]:
    keys = set()
    # Undo can bring an image back, so a sheet's history counts too.
    for draft_and_history in kept_sheets.values_list("draft", "history").iterator(50):
        keys.update(_PICTURE_KEY.findall(str(draft_and_history)))
    # A revision's own sheet can be opened again.
    for text in Revision.objects.values_list("text", flat=True).iterator(50):
        keys.update(_PICTURE_KEY.findall(text))
    keys.update(ManagementPlan.objects.exclude(logo=None).values_list("logo", flat=True))
    keys.update(PlanVersion.pictures.through.objects.values_list("picture", flat=True))
    return keys
