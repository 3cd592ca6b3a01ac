"""Every Schedule: its frozen revisions, its draft, its decisions and its nights."""

import json
from functools import partial

from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.tables.cells import Row
from calculator.progress import tracked
from calculator.projects.models import Member, Revision, Schedule
from calculator.projects.record.archive import Archive, Missing, when, yes_or_no
from calculator.projects.record.names import folder_name
from calculator.projects.record.set_up import history_rows
from calculator.projects.record.sheets import add_sheet
from calculator.projects.schedules import details, freezing, letters, reports, workflow
from calculator.projects.schedules.approval import APPROVED_STATES
from calculator.projects.schedules.night_log import dates_of
from calculator.projects.schedules.sheet_overrides import overrides_of
from calculator.projects.schedules.standing import Standing
from calculator.projects.schedules.views.register import register_rows, with_night_counts


def add_schedules(archive: Archive, manager: Member) -> None:
    schedules = manager.project.schedules.order_by("number")
    what = "A line for each Schedule, with its latest verdict and its status."
    archive.table("Schedules/Register.csv", what, lambda: register_rows(with_night_counts(schedules), _folder))
    # One at a time, because a sheet or a revision can be megabytes long.
    schedule_ids = list(schedules.values_list("pk", flat=True))
    for schedule_id in tracked(schedule_ids, len(schedule_ids), "Printing the Schedules"):
        schedule = schedules.get(pk=schedule_id)
        folder = _folder(schedule)
        what = "Its steps, decisions and comments."
        archive.table(f"{folder}/History.csv", what, partial(history_rows, schedule.events.all()))
        archive.table(f"{folder}/Nights.csv", "What became of each shift.", partial(_nights, schedule))
        for number in range(1, schedule.revision_count + 1):
            with archive.attempt(f"{folder}/Revision {number}"):
                _add_revision(archive, folder, schedule.revisions.get(number=number))
        if schedule.is_open:
            with archive.attempt(f"{folder}/Draft"):
                _add_draft(archive, folder, schedule, manager)


def _folder(schedule: Schedule) -> str:
    return "Schedules/" + folder_name(f"{schedule.number:03} {schedule.title}")


def _add_revision(archive: Archive, schedule_folder: str, revision: Revision) -> None:
    folder = f"{schedule_folder}/Revision {revision.number}"
    schedule = revision.schedule
    archive.frozen(folder, revision)
    for key in revision.pictures.values_list("key", flat=True):
        archive.picture(schedule_folder, key, "A location plan, or a site plan’s picture.")
    content = revision.content
    # A site plan with nothing placed on it is not printed, so the revision does not list its picture.
    plan_image = content["document"].get("plan", {}).get("image")
    if plan_image:
        archive.picture(schedule_folder, plan_image["key"], "A site plan’s picture.")
    what = f"The report of this revision. {revision.status}."
    archive.made(f"{folder}/Schedule.pdf", what, lambda: write_pdf(reports.schedule_report(content, revision)))
    archive.data(f"{folder}/Document.json", "Its inputs, which WorksNoise can import.", content["document"])
    if content.get("letter_addresses"):
        what = "The addresses that were to get a letter."
        archive.table(f"{folder}/Letter drop.csv", what, lambda: letters.address_table(revision).rows)
    # Any other revision's letters were never to be delivered, and its frozen text has their words.
    was_approved = schedule.events.filter(revision_number=revision.number, state__in=APPROVED_STATES).exists()
    if content["letters"] and was_approved:
        what = "The letters to neighbours. They are printed afresh, so their date is the day of this record."
        archive.made(f"{folder}/Letters.pdf", what, lambda: write_pdf(reports.letters_report(revision)))


def _add_draft(archive: Archive, schedule_folder: str, schedule: Schedule, manager: Member) -> None:
    folder = f"{schedule_folder}/Draft"
    rows: list[Row] = [{"Detail": label, "Text": text} for label, text in details.in_words(schedule.details).items()]
    archive.table(f"{folder}/Details.csv", "What the draft says beyond its prediction.", lambda: rows)
    if schedule.picture_id:
        archive.picture(schedule_folder, schedule.picture_id, "The draft’s location plan.")
    reading = add_sheet(archive, folder, schedule.sheet, overrides_of(schedule), schedule_folder)
    path = f"{folder}/Draft.pdf"
    cause = workflow.why_not_ready(reading)
    if cause:
        archive.missing.append(Missing(path, f"The draft is not ready to print. {cause}"))
        return
    with archive.attempt(path):
        content = json.loads(freezing.frozen_text(schedule, manager, Standing(reading.result, schedule)))
        archive.add(path, "The draft as it stands. It is not submitted.", write_pdf(reports.schedule_report(content)))


def _nights(schedule: Schedule) -> list[Row]:
    rows: list[Row] = []
    for night in schedule.nights.all():
        names = dates_of(schedule, night.revision_number).names
        rows.append(
            {
                "Shift starting on": when(night.day),
                "Worked": yes_or_no(night.worked),
                "Activities": "; ".join(names[index] for index in night.activities),
                "Moved to": when(night.moved_to),
                "Start, if not as planned": night.start,
                "End, if not as planned": night.end,
                "Outside the approval": night.outside,
                "Note": night.note,
                "Under revision": night.revision_number,
            }
        )
    return rows
