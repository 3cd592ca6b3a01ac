"""The programme as a workbook, a PDF and a calendar. They are passed around, so none holds personal notes."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from django.utils import timezone

from calculator.assessment import formatting
from calculator.assessment.everyday import runs_of_days
from calculator.exchange.drawings.programme_charts import nights_svg, timeline_svg
from calculator.exchange.exporting import calendar_file
from calculator.exchange.exporting.calendar_file import CalendarEvent
from calculator.exchange.exporting.plain_tables import XLSX, table_workbook
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.tables.cells import Row, Table
from calculator.projects.models import State
from calculator.projects.programme.chart import WINDOW_DAYS, Window
from calculator.projects.programme.outlook import Outlook

_MOST_NIGHT_ROWS = 100_000
_MOST_PRINTED_ROWS = 300
_ROWS_TO_A_DRAWING = 30
_ONLY_ASSESSED = "Levels are predictions. A Schedule counts only at the addresses that it assessed."


def _figure(value_db: float) -> float | None:
    """Cut, not rounded, so that 60.496 dB is still 60 dB when printed."""
    return math.floor(round(float(value_db) * 100, 6)) / 100 if math.isfinite(value_db) else None


def _schedules(outlook: Outlook) -> Table:
    rows: list[Row] = []
    for job in outlook.jobs.values():
        rows.append({"Schedule": str(job.schedule), "Status": job.schedule.get_state_display(), "Dates": job.dates})
    return Table("Schedules", rows)


def _left_out(outlook: Outlook) -> Table:
    return Table("Left out", [{"Schedule": str(schedule), "Why": why} for schedule, why in outlook.left_out])


def _triggers(outlook: Outlook) -> Table:
    rows: list[Row] = [{"Address": due.place.name, "Rule": due.rule, "Why": due.words} for due in outlook.triggers]
    return Table("Respite and relocation", rows)


def _offers(outlook: Outlook) -> Table:
    rows: list[Row] = []
    for offers in outlook.offers.values():
        for offer in offers:
            rows.append(
                {
                    "Address": offer.address.name,
                    "Offer": f"{offer.get_kind_display()}: {offer.what}",
                    "Offered by": offer.offered_by,
                    "Offered on": str(offer.offered_on),
                    "Answer": offer.get_answer_display(),
                    "Answered on": str(offer.answered_on or ""),
                }
            )
    return Table("Offers", rows)


def _addresses(outlook: Outlook) -> Table:
    sums = outlook.sums
    loudest_night_db = np.fmax.reduce(sums.night_db, axis=0, initial=-np.inf)
    days_over = (sums.day_excess_db > 0).sum(axis=0)
    only_by_day = sorted(set(np.flatnonzero(days_over).tolist()) - set(outlook.worst_first))
    rows: list[Row] = []
    for column in outlook.worst_first + only_by_day:
        rows.append(
            {
                "Address": outlook.places[column].name,
                "Nights over": int(sums.nights_over[column]),
                "Most in a row": int(sums.longest_run[column]),
                "Loudest night (dB)": _figure(loudest_night_db[column]),
                "Days over": int(days_over[column]),
            }
        )
    return Table("Addresses", rows)


def _nights_over(outlook: Outlook) -> Table:
    sums = outlook.sums
    rows: list[Row] = []
    for row, column in np.argwhere(sums.over)[:_MOST_NIGHT_ROWS].tolist():
        rows.append(
            {
                "Night of": str(sums.days[row]),
                "Address": outlook.places[column].name,
                "Level (dB)": _figure(sums.night_db[row, column]),
                "Over by (dB)": _figure(sums.night_excess_db[row, column]),
            }
        )
    return Table("Nights over", rows)


def _title(outlook: Outlook) -> str:
    return f"{outlook.project}: programme{' with drafts' if outlook.what_if else ''}"


def _as_at() -> str:
    return f"As at {formatting.day(timezone.localdate())}"


def workbook(outlook: Outlook, _window: Window | None) -> bytes:
    lines = [outlook.headline, outlook.rule_words, _ONLY_ASSESSED, f"{_as_at()}."]
    if outlook.sums.over.sum() > _MOST_NIGHT_ROWS:
        lines.append(f"“Nights over” has only the earliest {_MOST_NIGHT_ROWS:,} of {outlook.sums.over.sum():,} rows.")
    tables = [Table("Summary", [{_title(outlook): line} for line in lines])]
    for make in (_schedules, _left_out, _addresses, _nights_over, _triggers, _offers):
        tables.append(make(outlook))
    return table_workbook(tables)


def _printed(table: Table, *widths: float) -> Iterator[Block]:
    if not table.rows:
        return
    rows = []
    for row in table.rows[:_MOST_PRINTED_ROWS]:
        texts = []
        for value in row.values():
            texts.append(formatting.fixed(value, 0) if isinstance(value, float | int) else value or "–")
        rows.append(texts)
    yield model.heading(table.title)
    yield model.table(dict(zip(table.headings, widths, strict=True)), rows)
    if len(table.rows) > len(rows):
        yield model.paragraph(f"These are the first {len(rows)} of {len(table.rows):,}. The Excel file has them all.")


def _drawings(outlook: Outlook, window: Window) -> Iterator[Block]:
    jobs = list(outlook.jobs.values())
    for start in range(0, len(jobs), _ROWS_TO_A_DRAWING):
        days = {str(job.schedule): job.days for job in jobs[start : start + _ROWS_TO_A_DRAWING]}
        yield model.drawing(timeline_svg(days, window.first_day, window.last_day), "The days on which shifts start.")
    heard = window.columns
    columns = heard[:_ROWS_TO_A_DRAWING]
    if not columns:
        return
    sums = outlook.sums
    names = [outlook.places[column].name for column in columns]
    svg = nights_svg(
        names, window.days, sums.night_db[window.rows, columns], sums.night_excess_db[window.rows, columns]
    )
    caption = (
        f"Decibels over the limit, on the nights of {formatting.day(window.days[0])} to "
        f"{formatting.day(window.days[-1])}. A dot is work that is not over."
    )
    if len(heard) > len(columns):
        caption += f" These are the worst {len(columns)} of {len(heard):,} addresses."
    if window.day_count > WINDOW_DAYS:
        caption += " The tables cover the whole programme."
    yield model.drawing(svg, caption)


def pdf(outlook: Outlook, window: Window | None) -> bytes:
    blocks = [model.heading(_title(outlook), 1), model.callout(outlook.headline, outlook.tone)]
    blocks.append(model.paragraph(f"{outlook.rule_words} {_ONLY_ASSESSED}"))
    blocks += _printed(_left_out(outlook), 1, 2)
    if window:
        blocks += _drawings(outlook, window)
    blocks += _printed(_schedules(outlook), 4, 3, 4)
    blocks += _printed(_triggers(outlook), 3, 1.8, 8)
    blocks += _printed(_offers(outlook), 3, 4, 3, 2.2, 2, 2.2)
    blocks += _printed(_addresses(outlook), 5, 2, 2, 3, 2)
    return write_pdf(Report(_title(outlook), f"{_title(outlook)} · {_as_at()}", blocks))


def calendar(outlook: Outlook, _window: Window | None) -> bytes:
    """An event for each run of days. Its id outlasts a change of dates, so a second import moves it."""
    events = []
    for job in outlook.jobs.values():
        schedule = job.schedule
        for number, run in enumerate(runs_of_days(job.days), 1):
            event = CalendarEvent(
                uid=f"{schedule.id}-{number}",
                first_day=run[0],
                last_day=run[-1],
                summary=str(schedule),
                description=f"{schedule.get_state_display()}. A shift starts on each of these days.",
                location=schedule.location,
                tentative=schedule.state not in (State.APPROVED, State.ACCEPTED),
            )
            events.append(event)
    return calendar_file.calendar_bytes(_title(outlook), events, timezone.now())


# The media type and the writer, by the ending of the file's name.
FORMATS: dict[str, tuple[str, Callable[[Outlook, Window | None], bytes]]] = {
    "xlsx": (XLSX, workbook),
    "pdf": ("application/pdf", pdf),
    "ics": (calendar_file.MEDIA_TYPE, calendar),
}
