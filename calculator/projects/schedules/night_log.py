"""An approved Schedule's nights as they turn out: worked, postponed or left undone. Each change is in the history."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from django.utils import timezone

from calculator.assessment import formatting, parse_document
from calculator.assessment.document.model import Hours
from calculator.assessment.everyday import clock_words, dates_words, is_night_shift
from calculator.assessment.methods import METHODS
from calculator.assessment.timetable import DAY_MIN, minutes, planned_days
from calculator.projects.models import Event, Member, Revision, Schedule
from calculator.projects.night_models import Night
from calculator.projects.schedules.approval import APPROVED_STATES, Approval
from calculator.projects.schedules.shift_plan import shifts_now
from calculator.projects.schedules.workflow import RefusedError


class NeedsRevisionError(RefusedError):
    """Only a new revision could allow it."""


class Dates(NamedTuple):
    """What one revision asks for. Days are those on which a shift starts, by the activity's position."""

    names: Sequence[str]
    hours: Mapping[int, Hours]
    planned: Mapping[int, Sequence[date]]
    reserve: Mapping[int, Sequence[date]]

    def allowed_on(self, day: date) -> set[int]:
        allowed = set()
        for activity_index in self.hours:
            if day in self.planned.get(activity_index, ()) or day in self.reserve.get(activity_index, ()):
                allowed.add(activity_index)
        return allowed

    @property
    def noun(self) -> str:
        return "night" if all(map(is_night_shift, self.hours.values())) else "shift"


@lru_cache(maxsize=256)
def dates_of(schedule: Schedule, number: int) -> Dates:
    """Kept, because a revision never changes and can be megabytes long."""
    document = parse_document(Revision.objects.get(schedule=schedule, number=number).content["document"])
    hours = {}
    planned = {}
    reserve = {}
    for activity_index, activity in enumerate(document.activities):
        own = activity.hours
        if own and (activity.items or activity.vibration):
            holidays = METHODS[document.method].holidays(document.options, own.first_day.year, own.last_day.year)
            hours[activity_index] = own
            planned[activity_index] = planned_days(own, frozenset(holidays))
            reserve[activity_index] = sorted(set(own.reserve_days).difference(planned[activity_index]))
    names = [document.activity_name(index) for index in range(len(document.activities))]
    return Dates(names, hours, planned, reserve)


def named(day: date) -> str:
    return f"{day:%a} {formatting.day(day)}"


def span_min(start: str, end: str) -> tuple[int, int]:
    """From the midnight before a shift starts."""
    return minutes(start), minutes(end) + (DAY_MIN if end <= start else 0)


class Log:
    """Whoever changes it holds the Schedule's lock, and makes a new `Log` to see the change."""

    def __init__(self, schedule: Schedule, approval: Approval) -> None:
        self.schedule = schedule
        self.approval = approval
        self.dates = dates_of(schedule, approval.number)
        self.nights = {night.day: night for night in schedule.nights.all()}
        self.shifts = shifts_now(self.dates.planned, self.nights.values(), approval.number, schedule.completed_on)

    def record_of(self, day: date) -> Night | None:
        """A new revision states its own dates, so a postponement under an earlier one no longer counts."""
        night = self.nights.get(day)
        return night if night and (night.worked or night.revision_number == self.approval.number) else None

    @property
    def spare_days(self) -> list[date]:
        """The reserve dates that nothing has taken."""
        days: set[date] = set()
        for reserve in self.dates.reserve.values():
            days.update(reserve)
        return sorted(day for day in days if day not in self.shifts and not self.record_of(day))

    def worked(
        self, member: Member, day: date, activities: Collection[int] = (), times: Sequence[str] = (), note: str = ""
    ) -> Event:
        """Whatever really happened is taken, and is flagged if it was not approved. `times` are its start and end."""
        self._require_unrecorded(day)
        if day > timezone.localdate():
            raise RefusedError(f"{named(day)} has not come yet, so it cannot be recorded as worked.")
        first_day = min(hours.first_day for hours in self.dates.hours.values())
        last_day = max(hours.last_day for hours in self.dates.hours.values())
        near = first_day - timedelta(366) <= day <= last_day + timedelta(366)
        if not near and not self.dates.allowed_on(day):
            raise RefusedError(f"{named(day)} is more than a year from this Schedule’s dates. Check the year.")
        chosen = set(activities) or self.shifts.get(day) or self.dates.allowed_on(day) or set(self.dates.hours)
        start, end = times or ("", "")
        outside = self._outside(day, chosen, start, end)
        self._keep(day, worked=True, activities=sorted(chosen), start=start, end=end, outside=outside, note=note)
        what = f"recorded work on {named(day)}"
        if start:
            what += f", {clock_words(start)} to {clock_words(end)}"
        if outside:
            what += ", outside the approval"
        return member.record(what, f"{outside}\n{note}".strip(), self.schedule)

    def postpone(self, member: Member, day: date, to: date | None, note: str = "") -> Event:
        """With no `to`, the shift is just not worked."""
        self._require_unrecorded(day)
        if day not in self.shifts:
            raise RefusedError(f"No work is planned to start on {named(day)}.")
        if to:
            self._require_open_to(day, to)
        self._keep(day, worked=False, activities=sorted(self.shifts[day]), moved_to=to, note=note)
        what = f"moved the work of {named(day)} to {named(to)}" if to else f"recorded no work on {named(day)}"
        return member.record(what, note, self.schedule)

    def undo(self, member: Member, day: date) -> Event:
        night = self.record_of(day)
        if night is None:
            raise RefusedError(f"Nothing is recorded for {named(day)}.")
        onward = self.record_of(night.moved_to) if night.moved_to else None
        if onward and onward.moved_to:
            raise RefusedError(f"That work was moved again, from {named(onward.day)}. Undo that move first.")
        night.delete()
        what = "work" if night.worked else "a move" if night.moved_to else "no work"
        return member.record(f"withdrew the record of {what} on {named(day)}", schedule=self.schedule)

    def complete(self, member: Member, last_day: date) -> Event:
        self._require_unfinished()
        if last_day > timezone.localdate():
            raise RefusedError(f"{named(last_day)} has not come yet. Mark the work as complete when it is.")
        later = [night.day for night in self.nights.values() if night.worked and night.day > last_day]
        if later:
            raise RefusedError(f"Work is recorded after that, on {dates_words(later)}.")
        if last_day not in self.shifts and not (last_day in self.nights and self.nights[last_day].worked):
            raise RefusedError(
                f"No work is planned or recorded to start on {named(last_day)}. Give the date on which the last "
                f"{self.dates.noun} started, or record that one first."
            )
        self._set_completion(last_day)
        return member.record(f"marked the work as complete, last worked on {named(last_day)}", schedule=self.schedule)

    def resume(self, member: Member) -> Event:
        if self.schedule.completed_on is None:
            raise RefusedError("The work is not marked as complete.")
        self._set_completion(None)
        return member.record("marked the work as not complete after all", schedule=self.schedule)

    def _set_completion(self, last_day: date | None) -> None:
        self.schedule.completed_on = last_day
        self.schedule.save(update_fields=["completed_on"])

    def _keep(self, day: date, **fields: object) -> None:
        self.schedule.nights.filter(day=day).delete()
        self.schedule.nights.create(day=day, revision_number=self.approval.number, **fields)

    def _require_unfinished(self) -> None:
        if self.schedule.completed_on:
            raise RefusedError("The work is marked as complete. Undo that first.")

    def _require_unrecorded(self, day: date) -> None:
        completed_on = self.schedule.completed_on
        if completed_on and day > completed_on:
            self._require_unfinished()
        if self.record_of(day):
            raise RefusedError(f"{named(day)} is already recorded. To correct it, undo that record first.")

    def _require_open_to(self, day: date, to: date) -> None:
        self._require_unfinished()
        if not self.approval.stands:
            raise RefusedError("This Schedule is no longer approved, so no date is open to move to.")
        if to == day:
            raise RefusedError("Choose another date to move it to.")
        unapproved = self.shifts[day] - self.dates.allowed_on(to)
        if unapproved:
            raise NeedsRevisionError(
                f"{self._not_a_date_for(to, unapproved)} The work was not assessed or approved for it, so this move "
                "needs a new revision."
            )
        if self.record_of(to):
            raise RefusedError(f"{named(to)} is already recorded. Undo that record, or choose another date.")

    def _not_a_date_for(self, day: date, activities: Collection[int]) -> str:
        sentence = f"{named(day)} is not an approved or reserve date"
        if len(self.dates.hours) > 1:
            sentence += f" for {formatting.listed([self.dates.names[index] for index in sorted(activities)])}"
        return f"{sentence}."

    def _outside(self, day: date, activities: set[int], start: str, end: str) -> str:
        sentences = []
        # The day of the withdrawal counts as after it, because its night is still to come.
        withdrawn_on = self.approval.withdrawn_on
        if withdrawn_on and day >= withdrawn_on:
            sentences.append("The Schedule was no longer approved.")
        unapproved = activities - self.dates.allowed_on(day)
        if day < timezone.localdate(self.approval.event.at):
            if self._approved_earlier(day):
                unapproved = set()
            else:
                sentences.append("The Schedule was not yet approved.")
        if unapproved:
            sentences.append(self._not_a_date_for(day, unapproved))
        if start and not self._within_hours(activities, start, end):
            sentences.append(f"{clock_words(start).capitalize()} to {clock_words(end)} is outside the approved hours.")
        return " ".join(sentences)

    def _approved_earlier(self, day: date) -> bool:
        for event in self.schedule.events.filter(state__in=APPROVED_STATES):
            if timezone.localdate(event.at) <= day and dates_of(self.schedule, event.revision_number).allowed_on(day):
                return True
        return False

    def _within_hours(self, activities: set[int], start: str, end: str) -> bool:
        approved_min: set[int] = set()
        for activity_index in activities:
            hours = self.dates.hours[activity_index]
            approved_min.update(range(*span_min(hours.start, hours.end)))
        planned = [self.dates.hours[index] for index in activities]
        return approved_min.issuperset(range(*recorded_span_min(planned, start, end)))


def recorded_span_min(planned: Sequence[Hours], start: str, end: str) -> tuple[int, int]:
    """A night shift that got going only after midnight still belongs to the evening before."""
    start_min, end_min = span_min(start, end)
    if all(is_night_shift(hours) and start < hours.end for hours in planned):
        return start_min + DAY_MIN, end_min + DAY_MIN
    return start_min, end_min
