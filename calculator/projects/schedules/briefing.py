"""What a crew must know on site. It is read with no account, so it holds no contact note and no email address."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.utils import timezone

from calculator.assessment import Document, formatting, parse_document
from calculator.assessment.analysis.commitments import commitments
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.everyday import dates_words, shifts_words
from calculator.assessment.vibration import kinds
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.projects.models import Schedule, State
from calculator.projects.schedules import details
from calculator.projects.schedules.approval import APPROVED_STATES, approval_of
from calculator.projects.schedules.night_log import Log, dates_of, named
from calculator.projects.schedules.shift_plan import days_by_activity
from equipment_library.catalogue import packaged_catalogue

_MOST_NEAREST = 5


class Briefing:
    """Of the approved revision or, if no approval stands, the latest. `printed` is the one on the reader's paper."""

    def __init__(self, schedule: Schedule, printed: int | None = None) -> None:
        self._schedule = schedule
        self._printed = printed
        approval = approval_of(schedule)
        self._log = Log(schedule, approval) if approval and approval.stands else None
        self.number = self._log.approval.number if self._log else schedule.revision_count
        self._revision = schedule.revisions.get(number=self.number)
        self._details = self._revision.content["details"]
        self._document = parse_document(self._revision.content["document"])
        self.title = f"Crew briefing: {self._details['title']}"

    @property
    def parts(self) -> dict[str, list[Block]]:
        where = f"{self._details['location']} · {self._schedule.project} · Schedule {self._schedule.number}"
        return {
            "top": [model.paragraph(f"{where}, revision {self.number}"), *self._status()],
            "left": [*self._hours(), *self._whom_to_ring(), *self._plant(), *self._nearest()],
            "right": [*self._conditions(), *self._promises()],
        }

    def _status(self) -> Iterator[Block]:
        schedule = self._schedule
        if self._printed and self._printed != self.number:
            yield model.callout(
                f"Your printed briefing is of revision {self._printed}, which "
                f"{'has been replaced' if self._printed < self.number else 'is not approved'}. Use this one.",
                "over",
            )
        if not self._revision.intact:
            yield model.callout("This record has been altered in the database. Do not rely on it.", "over")
        if schedule.state == State.DROPPED:
            yield model.callout("Not going ahead. Do not do this work.", "over")
        elif self._log is None:
            yield model.callout("Not approved. Do not do this work until it is.", "over")
        elif schedule.completed_on:
            yield model.callout(f"Completed on {named(schedule.completed_on)}. Do no more work under it.", "over")
        else:
            event = self._log.approval.event
            approved = f"{State(event.state).label} on {formatting.day(timezone.localdate(event.at))}."
            if schedule.state in APPROVED_STATES:
                yield model.callout(approved, "open")
            else:
                yield model.callout(f"{approved} A change is not approved yet, so keep to this briefing.", "check")

    def _hours(self) -> Iterator[Block]:
        dates = dates_of(self._schedule, self.number)
        days = days_by_activity(self._log.shifts, len(dates.names)) if self._log else dates.planned
        lines = []
        for activity_index, hours in dates.hours.items():
            own_days = days.get(activity_index)
            name = f"{dates.names[activity_index]}: " if len(dates.hours) > 1 else ""
            if own_days:
                lines.append(f"{name}{shifts_words(hours, own_days)}, starting on {_every_date(own_days)}")
            else:
                lines.append(f"{name}No dates are left")
        if self._log and not self._schedule.completed_on:
            off = [day for day, night in self._log.nights.items() if not night.worked and day not in self._log.shifts]
            if off:
                lines.append(f"No work on {_every_date(off)}")
            if self._log.spare_days:
                lines.append(f"Only if the work is moved to them: {_every_date(self._log.spare_days)}")
        yield model.heading("Hours")
        yield model.bullets(lines)

    def _whom_to_ring(self) -> Iterator[Block]:
        project = self._schedule.project
        phone = self._details.get("phone") or project.phone
        yield model.heading("Whom to ring")
        if phone:
            yield model.paragraph(f"Give this to any neighbour who asks: {phone}")
        if project.contacts:
            yield model.paragraph(project.contacts)
        if not phone and not project.contacts:
            yield model.paragraph("Nobody is named. Ask the environment manager before you start.")

    def _plant(self) -> Iterator[Block]:
        yield model.heading("Plant allowed")
        for activity_index in range(len(self._document.activities)):
            lines = _plant_lines(self._document, activity_index)
            if lines and len(self._document.activities) > 1:
                yield model.heading(self._document.activity_name(activity_index), 3)
            if lines:
                yield model.bullets(lines)

    def _nearest(self) -> Iterator[Block]:
        for block in self._revision.content["report"]:
            if block["kind"] == "table" and block["headings"][-1] == "Nearest work":
                lines = []
                for name, _, distance in block["rows"][:_MOST_NEAREST]:
                    lines.append(name if distance == "–" else f"{name}, {distance} away")
                yield model.heading("Nearest neighbours")
                yield model.bullets(lines)
                return

    def _conditions(self) -> Iterator[Block]:
        decisions = self._schedule.events.filter(revision_number=self.number, state__in=APPROVED_STATES)
        comments = [event.comment for event in decisions.order_by("id") if event.comment]
        if comments:
            yield model.heading("Conditions of approval")
            for comment in comments:
                yield model.paragraph(comment)
        if self._schedule.project.conditions:
            yield model.heading("The project’s conditions")
            yield model.paragraph(self._schedule.project.conditions)

    def _promises(self) -> Iterator[Block]:
        result = assess_unfinished(self._document, packaged_catalogue())
        yield model.heading("Keep to these")
        yield model.bullets(commitments(result, with_hours=False))
        ticked = details.ticked(self._details)
        if ticked or self._details.get("mitigation"):
            yield model.heading("Mitigation promised")
        if ticked:
            yield model.bullets(ticked)
        if self._details.get("mitigation"):
            yield model.paragraph(self._details["mitigation"])


def _every_date(days: Sequence[date]) -> str:
    """Up to a point: a year of weekdays is given by its ends."""
    return dates_words(days, most=12)


def _plant_lines(document: Document, activity_index: int) -> list[str]:
    activity = document.activities[activity_index]
    lines = []
    for item in activity.items:
        quantity = formatting.plain(item.quantity)
        if item.included and item.movement == "fast":
            lines.append(f"{item.label}, {quantity} passes an hour")
        elif item.included:
            lines.append(f"{quantity} × {item.label}")
    for source in activity.vibration:
        lines.append(f"{kinds.label(source)} (vibration)")
    return lines
