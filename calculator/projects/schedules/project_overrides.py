"""What a project fixes in every sheet that it holds."""

from calculator.projects.addresses.book import book_of
from calculator.projects.form_fields import texts_of
from calculator.projects.models import Project
from calculator.projects.project_terms import Terms
from calculator.projects.schedules.sheet_addresses import sheet_addresses
from calculator.worksheet.draft.from_document import limit_texts
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.overrides import Overrides

NOT_AGREED = "not yet agreed by the council"


def project_overrides(project: Project, note: str) -> Overrides:
    """The caller adds the holder's name and address, and whether the sheet may be edited."""
    if project.not_agreed:
        note += f" Its relaxed terms are {NOT_AGREED}, so they do not count here."
    measurements = project.measurements.filter(withdrawn=False)
    return Overrides(
        note=note,
        entries=[measurement.entry for measurement in measurements],
        settings=_settings(project.in_force),
        neighbours=sheet_addresses(book_of(project)),
    )


def _settings(terms: Terms) -> dict[str, str]:
    """The text of each of the sheet's settings that the project fixes, by its key in a draft."""
    settings = limit_texts(terms.limits)
    for path, text in texts_of(terms, terms.setting_fields).items():
        settings[key_of(DOC, path)] = text
    settings["doc.method"] = terms.method
    return settings
