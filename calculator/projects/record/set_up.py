"""The project's terms, screening, team, measured equipment and history."""

from collections.abc import Iterable
from functools import partial

from calculator.assessment import formatting
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.tables.cells import Row
from calculator.projects.complaints.records import deadline_days
from calculator.projects.models import Event, Project
from calculator.projects.monitoring.kits import settings_of
from calculator.projects.record.archive import Archive, when, yes_or_no
from calculator.projects.screening import questions


def add_set_up(archive: Archive, project: Project) -> None:
    what = "The conditions, the limits in force, any relaxed terms and the Tier 2 screening."
    archive.made("Project/Conditions and limits.pdf", what, partial(_terms_pdf, project))
    what = "The same as data: the manager’s terms, those that the council agreed and those that it declined."
    archive.data("Project/Conditions and limits.json", what, _terms_data(project))
    archive.table("Project/People.csv", "The team as it is now.", partial(_people, project))
    what = "Machines that the project measured for itself."
    archive.table("Project/Measured equipment.csv", what, partial(_measurements, project))
    what = "Every step, comment and change, with who made it."
    archive.table("Project/History.csv", what, partial(history_rows, project.events.select_related("schedule")))


def _terms_data(project: Project) -> dict[str, object]:
    monitoring = settings_of(project)
    return {
        "name": project.name,
        "sample": project.sample,
        "conditions": project.conditions,
        "contacts": project.contacts,
        "phone": project.phone,
        "terms": project.terms_data,
        "agreed": project.agreed_data,
        "declined": project.declined_data,
        "screening": project.screening,
        "origin": project.origin_data,
        "complaint_deadline_days": deadline_days(project),
        "calibration_months": monitoring.calibration_months,
        "wind_limit_m_s": monitoring.wind_limit_m_s,
        "over_prediction_db": monitoring.over_prediction_db,
    }


def _terms_pdf(project: Project) -> bytes:
    title = f"{project}: conditions and limits"
    terms = project.in_force
    days = deadline_days(project)
    facts = [
        ("Assessed by", terms.rules.name),
        ("Designation conditions", project.conditions),
        ("Contacts", project.contacts),
        ("Whom neighbours can ring", project.phone),
        ("A complaint is closed within", "" if days is None else formatting.counted(days, "day")),
    ]
    blocks = [model.heading(title, 1), model.facts(facts), model.heading("The terms in force")]
    in_force = []
    for name, texts in terms.described().items():
        in_force.append((name, "\n".join(f"{label}: {text}" for label, text in texts.items() if text)))
    blocks.append(model.facts(in_force))
    blocks += _relaxed(project)
    if project.screening:
        answers = [(words, yes_or_no(project.screening[key])) for key, words in questions.QUESTIONS.items()]
        blocks += [model.heading("Tier 2 screening"), model.paragraph(questions.outcome(project.screening))]
        blocks.append(model.table({"Question": 8, "Answer": 1}, answers))
    return write_pdf(Report(title, title, blocks))


def _relaxed(project: Project) -> list[Block]:
    agreement = project.agreement
    answers = [(term, "Not yet agreed") for term in agreement.waiting]
    for declined in agreement.declined:
        answers.append((declined.term, f"Declined by {declined.who}: {declined.reason}"))
    if not answers:
        return []
    rows = [(term.name, "\n".join(map(str, agreement.changes(term))), answer) for term, answer in answers]
    return [
        model.heading("Relaxed terms that do not apply"),
        model.table({"Term": 2, "What it would change": 4, "The council’s answer": 3}, rows),
    ]


def _people(project: Project) -> list[Row]:
    rows: list[Row] = []
    for member in project.members.select_related("user").order_by("id"):
        user = member.user
        rows.append({"Name": user.get_full_name(), "Email": user.email, "Role": member.get_role_display()})
    return rows


def _measurements(project: Project) -> list[Row]:
    rows: list[Row] = []
    for measurement in project.measurements.all():
        rows.append(
            {
                "Reference": measurement.entry.ref,
                "Equipment": measurement.equipment,
                "Level (dB)": measurement.level_db,
                "Measured at (m)": measurement.distance_m,
                "Measured by": measurement.measured_by,
                "Measured on": when(measurement.measured_on),
                "Withdrawn": yes_or_no(measurement.withdrawn),
            }
        )
    return rows


def history_rows(events: Iterable[Event]) -> list[Row]:
    """Oldest first."""
    rows: list[Row] = []
    for event in sorted(events, key=lambda event: event.pk):
        rows.append(
            {
                "When": when(event.at),
                "Schedule": event.schedule.number if event.schedule else None,
                "Revision": event.revision_number or None,
                "Who": event.who,
                "Email": event.email,
                "What": event.what,
                "Comment or conditions": event.comment,
            }
        )
    return rows
