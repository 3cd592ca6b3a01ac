"""Whether a submitted Schedule must go to the council."""

from calculator.assessment import Document, Result, formatting, parse_document
from calculator.projects.addresses.book import AddressBook, book_of
from calculator.projects.addresses.coverage import coverage_of
from calculator.projects.models import Schedule
from calculator.projects.project_terms import Terms
from calculator.projects.schedules.adding import Adding
from calculator.projects.schedules.cautious import cautious_result


def why_council(schedule: Schedule) -> str:
    """Why the manager alone cannot approve the latest revision. Empty if they can."""
    if schedule.called_in:
        return "The council must see this work, because it called in or reopened an earlier revision."
    agreement = schedule.project.agreement
    document = parse_document(schedule.revisions.get(number=schedule.revision_count).content["document"])
    book = book_of(schedule.project)
    document = book.identified(document)
    cause = _cause(schedule, agreement.in_force, book, document)
    if not cause:
        return ""
    if agreement.waiting and not _cause(schedule, agreement.proposed, book, document):
        cause = "it has not yet agreed the terms that would excuse it"
    return f"The council must see this work, because {cause}."


def _cause(schedule: Schedule, terms: Terms, book: AddressBook, document: Document) -> str:
    result = terms.judge(document)
    if result is None:
        return "it cannot be judged by the project’s terms as they now are"
    by_margin = f" by {formatting.plain(terms.margin_db)} dB or more" if terms.margin_db else ""
    if _past_margin(result, terms.margin_db):
        return f"it is over the limits{by_margin}"
    cautious = cautious_result(result)
    if _past_margin(cautious, terms.margin_db):
        return f"with the cautious answer to each point to check, it is over the limits{by_margin}"
    if _has_doubt_with_no_figure(result, cautious):
        return "it has an open question that no figure can settle"
    coverage = coverage_of(book, result.document, result.catalogue)
    if coverage.absent:
        return f"it leaves out some of the project’s neighbours ({coverage.tally})"
    adding = Adding(schedule, cautious, terms.respite)
    if adding.over_together(terms.margin_db):
        return f"together with other work, it is over the limits{by_margin}"
    if adding.breaches:
        return "it breaks the project’s respite rule"
    return ""


def _has_doubt_with_no_figure(result: Result, cautious: Result) -> bool:
    """Whether a doubt leaves nothing to set against the margin, as when Hong Kong's procedure decides no permit."""
    if result.open_doubts and not cautious.exceeds:
        return True
    without_figure = [doubt for doubt in result.doubts if doubt.confirmation is None and not doubt.has_alternative]
    return bool(without_figure and cautious.exceeds)


def _past_margin(result: Result, allowed_db: float) -> bool:
    # A margin in decibels does not excuse vibration.
    if result.vibration_excesses:
        return True
    margins_db = [excess.margin_db for excess in result.joint_excesses]
    if result.worst.exceeds:
        margins_db.append(result.worst.margin_db)
    return any(margin_db is None or -margin_db >= allowed_db for margin_db in margins_db)
