"""A sheet that can still be changed: a Schedule's draft, or a typical activity."""

from calculator.exchange.exporting.document_json import write_json
from calculator.projects.record.archive import Archive, Missing
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet
from calculator.worksheet.overrides import Overrides


def add_sheet(archive: Archive, folder: str, sheet: Sheet, overrides: Overrides, pictures_folder: str) -> Reading:
    """What was typed comes first, so that it is kept even if it cannot be calculated. Nothing is stored."""
    archive.data(f"{folder}/As typed.json", "The text of each input, finished or not.", sheet.draft)
    sheet.overrides = overrides
    editor = editor_for(sheet)
    overrides.settle(editor.draft, editor.catalogue)
    reading = Reading(editor.draft, editor.catalogue)
    if reading.document.plan.image:
        archive.picture(pictures_folder, reading.document.plan.image.key, "A site plan’s picture.")
    path = f"{folder}/Document.json"
    unfinished = reading.unfinished()
    if unfinished:
        archive.missing.append(Missing(path, f"It is unfinished, so it is here only as typed. {unfinished}"))
    else:
        archive.add(path, "Its inputs, which WorksNoise can import.", write_json(reading.document))
    return reading
