"""The month's report to the council. It reads the same whoever prints it, and names no complainant."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from django.db.models import Q
from django.utils import timezone

from calculator import __version__
from calculator.assessment import formatting
from calculator.assessment.everyday import dates_words
from calculator.assessment.results.verdict import Status
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.projects.complaint_models import Contact, ContactKind
from calculator.projects.complaints import records
from calculator.projects.complaints.circumstances import measured_words
from calculator.projects.complaints.privacy import Withholder
from calculator.projects.models import Project, Schedule
from calculator.projects.monitoring_models import Action, Reading
from calculator.projects.schedules.approval import approvals
from calculator.projects.schedules.later_clashes import mark_later_clashes
from calculator.projects.schedules.night_log import Log

_STEPS = {"action": "First action", "investigation": "Investigation", "follow_up": "Follow-up", "closure": "Closure"}


def month_after(first: date) -> date:
    return (first + timedelta(31)).replace(day=1)


def monthly_report(project: Project, first: date) -> Report:
    month = _Month(project, first)
    title = f"Noise and vibration report, {first:%B %Y}"
    blocks = [
        model.heading(title, 1),
        month.summary(),
        model.heading("Work done"),
        *month.work_done(),
        model.heading("Readings against limits"),
        *month.readings_table(),
        model.heading("Exceedances and what was done"),
        *month.exceedances(),
        model.heading("Complaints"),
        *month.complaints_table(),
        model.heading(f"Work planned for {month.end:%B %Y}"),
        *month.next_work(),
    ]
    return Report(title, f"{project} · {first:%B %Y} · WorksNoise {__version__}", blocks)


def _table_or(words: str, columns: dict[str, float], rows: Sequence[Sequence[str]]) -> Block:
    return model.table(columns, rows) if rows else model.paragraph(words)


def _lines(*texts: str) -> str:
    return "\n".join(filter(None, texts))


def _dates(days: Sequence[date]) -> str:
    return dates_words(sorted(days), most=31) if days else "None"


def _measured(reading: Reading) -> str:
    lines = measured_words(reading).replace(", ", "\n")
    if reading.lafmax_db is None and reading.details.get("lafmax_limit_db"):
        return _lines(lines, "No LAFmax")
    return lines


def _limits(reading: Reading) -> str:
    lines = []
    for measure, limit_db in (("LAeq", reading.limit_db), ("LAFmax", reading.details.get("lafmax_limit_db"))):
        if limit_db is not None:
            lines.append(f"{formatting.plain(limit_db, 1)} dB {measure}")
    if reading.kind == Reading.Kind.VIBRATION:
        lines += _vibration_limits(reading)
    return _lines(*lines) or "–"


def _vibration_limits(reading: Reading) -> list[str]:
    """Those that are exceeded, or else the nearest. Each has its own figure, which may not be the sensor's."""
    exceeded = []
    met = []
    for name, value_mm_s, limit_mm_s, is_over in reading.details.get("lines", []):
        if limit_mm_s is None:
            continue
        words = f"{name}: {formatting.significant(value_mm_s)} against {formatting.significant(limit_mm_s)}"
        if is_over:
            exceeded.append(words)
        else:
            met.append((value_mm_s / limit_mm_s, words))
    if met and not exceeded:
        return [max(met)[1]]
    return exceeded


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time()))


class _Month:
    def __init__(self, project: Project, first: date) -> None:
        self.project = project
        self.first = first
        self.end = month_after(first)
        self.today = timezone.localdate()
        self.withholder = Withholder(project)
        self.deadline_days = records.deadline_days(project)
        readings = project.readings.filter(started_at__lt=_midnight(self.end)).select_related("address")
        # A log that starts in the month before can run into this one.
        self.all_readings = []
        for reading in readings.prefetch_related("actions").defer("kit").reverse():
            end = reading.start + timedelta(minutes=reading.minutes)
            if reading.start.date() >= first or end > datetime.combine(first, time()):
                self.all_readings.append(reading)
        self.readings = [reading for reading in self.all_readings if not reading.withdrawn]
        self.contacts = list(
            project.register.filter(day__lt=self.end, withdrawn="").select_related("address").reverse()
        )
        self.complaints = [contact for contact in self.contacts if contact.is_complaint and contact.day >= first]
        self.carried = []
        for contact in self.contacts:
            was_open = contact.is_open or (contact.closure_on or date.min) >= first
            if contact.is_complaint and contact.day < first and was_open:
                self.carried.append(contact)
        approved = approvals(project.events.all())
        self.logs = []
        for schedule in project.schedules.order_by("number").prefetch_related("nights"):
            if schedule.pk in approved:
                self.logs.append(Log(schedule, approved[schedule.pk]))

    def summary(self) -> Block:
        readings = "None recorded"
        if self.readings:
            statuses = [reading.status for reading in self.readings]
            readings = f"{len(statuses)}, of which {statuses.count(Status.OVER)} over a limit"
            unsettled = sum(status is not Status.OVER and not status.passes for status in statuses)
            if unsettled:
                readings += f" and {unsettled} not judged"
        complaints = "None recorded"
        if self.complaints:
            still_open = sum(contact.is_open for contact in self.complaints)
            complaints = f"{len(self.complaints)}, of which {still_open} still open"
        if self.carried:
            still_open = sum(contact.is_open for contact in self.carried)
            complaints += f". From earlier months: {len(self.carried)}, of which {still_open} still open"
        prepared = f"{formatting.day(self.today)}, from the records as they stood that day"
        if self.today < self.end:
            prepared += ". The month had not ended."
        return model.facts(
            [("Project", self.project.name), ("Prepared", prepared), ("Readings", readings), ("Complaints", complaints)]
        )

    def _planned(self, log: Log, first: date, end: date) -> list[date]:
        """Approved shifts that have no record of being worked."""
        end = min(end, log.approval.withdrawn_on or end)
        return [day for day in log.shifts if first <= day < end and not log.record_of(day)]

    def _named(self, schedule: Schedule) -> str:
        return self.withholder.text(_lines(str(schedule), schedule.location))

    def work_done(self) -> list[Block]:
        rows = []
        outside = []
        for log in self.logs:
            worked = []
            for day, night in log.nights.items():
                if night.worked and self.first <= day < self.end:
                    worked.append(day)
                    if night.outside:
                        outside.append(f"Schedule {log.schedule.number}, {formatting.day(day)}: {night.outside}")
            planned = self._planned(log, self.first, self.end)
            if worked or planned:
                rows.append((self._named(log.schedule), _dates(worked), _dates(planned)))
        columns = {"Schedule": 4.0, "Shifts recorded as worked": 3, "Approved, with no record yet": 3}
        blocks = [_table_or("No approved Schedule had work in this month.", columns, rows)]
        if outside:
            blocks += [model.paragraph("Work outside its approval:"), model.bullets(outside)]
        return blocks

    def readings_table(self) -> list[Block]:
        rows = []
        for reading in sorted(self.readings, key=lambda reading: reading.judged_at):
            kind = "" if reading.kind == Reading.Kind.SURVEY else reading.get_kind_display()
            rows.append(
                (
                    _lines(str(reading), kind, formatting.day(reading.judged_at), f"{reading.judged_at:%H:%M}"),
                    reading.address.name,
                    _measured(reading),
                    _limits(reading),
                    "–" if reading.predicted_db is None else formatting.level(reading.predicted_db),
                    self.withholder.text(_lines(reading.verdict_words, *reading.flags)),
                )
            )
        columns = {"Reading": 2.0, "Where": 2.2, "Measured": 2.4, "Limit": 3.4, "Predicted": 1.7, "Verdict": 3}
        blocks = [_table_or("No reading was recorded.", columns, rows)]
        if rows:
            note = "The prediction is LAeq. Measured levels are after any corrections, and are judged to the whole dB."
            if any(reading.kind == Reading.Kind.LOG for reading in self.readings):
                note += " A meter log shows the quarter-hour that was worst against its limit."
            if any(reading.kind == Reading.Kind.VIBRATION for reading in self.readings):
                note += " Vibration limits are in mm/s, each with the figure at the place where it applies."
            blocks.append(model.paragraph(note, small=True))
        for reading in self.all_readings:
            if reading.withdrawn:
                words = f"{reading} ({measured_words(reading)}) was withdrawn: {reading.withdrawn_reason}"
                blocks.append(model.paragraph(self.withholder.text(words), small=True))
        return blocks

    def exceedances(self) -> list[Block]:
        """With every action that was open during the month, whenever its reading was taken."""
        during = Q(opened_at__lt=_midnight(self.end)) & (Q(closed_at=None) | Q(closed_at__gte=_midnight(self.first)))
        actions = self.project.actions.filter(during | Q(reading__in=self.readings)).exclude(reading__withdrawn=True)
        rows = []
        for action in actions.select_related("reading__address"):
            rows.append((self._day(action.reading), self.withholder.text(action.what), self._outcome(action)))
        for reading in self.readings:
            if reading.status is Status.OVER and not reading.actions.all():
                found = f"{reading} at {reading.address}: {reading.verdict_words}."
                rows.append((self._day(reading), found, "No action is recorded."))
        none = "No reading was found to be over a limit." if self.readings else "There were no readings to judge."
        return [_table_or(none, {"Date": 1.6, "What was found": 5.9, "What was done": 4.1}, rows)]

    def _day(self, reading: Reading | None) -> str:
        return formatting.day(reading.judged_at) if reading else "–"

    def _outcome(self, action: Action) -> str:
        state = f"Closed on {formatting.day(timezone.localdate(action.closed_at))}." if action.closed_at else "Open."
        return _lines(self.withholder.about(action.reading, action.outcome), state)

    def complaints_table(self) -> list[Block]:
        columns = {"Complaint": 2.8, "What was reported": 3.6, "What was done": 5.2}
        blocks = [_table_or("No complaint was recorded.", columns, list(map(self._row, self.complaints)))]
        carried = list(map(self._row, self.carried))
        others = [contact.kind for contact in self.contacts if contact.day >= self.first]
        if carried:
            blocks += [model.heading("Carried over from earlier months", 3), model.table(columns, carried)]
        counts = [
            formatting.counted(others.count(ContactKind.LETTER), "letter drop"),
            formatting.counted(others.count(ContactKind.VISIT), "visit"),
            formatting.counted(others.count(ContactKind.CALL), "call or message", "calls or messages"),
        ]
        blocks.append(model.paragraph(f"Other contact with neighbours: {formatting.listed(counts)}."))
        if self.complaints or carried:
            blocks.append(model.paragraph("Names, phone numbers and house numbers are withheld.", small=True))
        return blocks

    def _row(self, contact: Contact) -> tuple[str, str, str]:
        shown = self.withholder.contact(contact)
        steps = []
        for name, label in _STEPS.items():
            text, day = getattr(shown, name), getattr(shown, f"{name}_on")
            if text:
                steps.append(f"{label}, {formatting.day(day)}: {text}" if day else f"{label}: {text}")
        which = _lines(f"{shown} ({records.status_of(shown, self.deadline_days).lower()})", shown.when, shown.place)
        done = _lines(*steps) or "Nothing is recorded yet."
        return which, shown.description, _lines(done, records.lateness(shown, self.deadline_days, self.today))

    def next_work(self) -> list[Block]:
        after = month_after(self.end)
        submitted = self.project.schedules.filter(first_day__lt=after, last_day__gte=self.end, revision_count__gt=0)
        waiting = list(submitted.filter(state__in=("submitted", "with_council")).order_by("number"))
        mark_later_clashes([*waiting, *(log.schedule for log in self.logs)])
        rows = []
        for log in self.logs:
            days = self._planned(log, self.end, after)
            days += [day for day, night in log.nights.items() if night.worked and self.end <= day < after]
            if days:
                # The register's verdict is the latest revision's, which may not be the approved one.
                is_latest = log.approval.number == log.schedule.revision_count
                verdict = log.schedule.verdict if is_latest else f"See revision {log.approval.number}."
                rows.append(
                    (self._named(log.schedule), _dates(days), f"Revision {log.approval.number} is approved", verdict)
                )
        for schedule in waiting:
            assert schedule.first_day
            assert schedule.last_day
            span = f"{formatting.day(schedule.first_day)} to {formatting.day(schedule.last_day)}"
            state = f"Revision {schedule.revision_count} is {schedule.get_state_display().lower()}"
            rows.append((self._named(schedule), span, state, schedule.verdict))
        columns = {"Schedule": 3.4, "Dates": 2.4, "Approval": 2.2, "Predicted": 3.8}
        return [_table_or("No Schedule is approved or waiting for approval for that month.", columns, rows)]
