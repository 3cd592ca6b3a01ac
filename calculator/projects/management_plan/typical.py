"""Adding, reading and removing the typical activities."""

from django.db import transaction

from calculator.projects.models import Member
from calculator.projects.plan_models import TypicalActivity
from calculator.projects.schedules.sheet_overrides import typical_overrides
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet


def current_reading(typical: TypicalActivity) -> Reading:
    """With the project's terms and addresses as they are now. Nothing is stored."""
    sheet = typical.sheet
    sheet.overrides = typical_overrides(typical, may_edit=True)
    editor = editor_for(sheet)
    sheet.overrides.settle(editor.draft, editor.catalogue)
    return Reading(editor.draft, editor.catalogue)


@transaction.atomic
def add_typical(manager: Member, stage: str, draft: Draft) -> TypicalActivity:
    draft.forget_removed(())
    title = " ".join(draft["doc.title"].split())[:200]
    # With no owner, only the project's members can open it, and it is never cleared as abandoned.
    sheet = Sheet.objects.create(owner="", title=title, draft=draft.values, revision=1)
    manager.record(f"added the typical activity “{title or stage}”")
    return manager.project.typical_activities.create(sheet=sheet, stage=stage)


@transaction.atomic
def remove_typical(manager: Member, typical: TypicalActivity) -> None:
    sheet = typical.sheet
    manager.record(f"removed the typical activity “{sheet.title or typical.stage}”")
    typical.delete()
    sheet.delete()
