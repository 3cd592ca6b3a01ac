"""The When card: an activity's dates and times."""

from dataclasses import dataclass

from django.utils import timezone
from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.document.model import Activity
from calculator.assessment.results.week import hours_name
from calculator.assessment.timetable import WEEKDAYS
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import show_day
from calculator.worksheet.draft import days
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page import problems
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.problems import Problems
from calculator.worksheet.page.selection import Selection


@dataclass
class WhenCard:
    reading: Reading
    selection: Selection
    form: Form

    @property
    def _activity(self) -> Activity:
        return self.reading.document.activities[self.selection.activity_index]

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.form, self.selection.activity_id)

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def never_with_input(self) -> SafeString:
        """A box to tick for each other activity."""
        other_names = {}
        for activity_index, activity_id in enumerate(self.reading.activities):
            if activity_id != self.selection.activity_id:
                other_names[activity_id] = self.reading.document.activity_name(activity_index)
        key = key_of(self.selection.activity_id, "never_with")
        return self.form.control(noise_specs.ACTIVITY["never_with"], key, choices=other_names)

    @property
    def has_folded_choice(self) -> bool:
        """Whether a folded-away choice has been made, and so must be in sight."""
        hours = self._activity.hours
        if hours is not None and (hours.skip_holidays or len(set(hours.days)) < len(WEEKDAYS)):
            return True
        options = self.reading.document.options
        for name in ("duration", "holiday_region"):
            if getattr(options, name) and not self.form.is_locked(key_of(DOC, f"options.{name}")):
                return True
        return bool(self._activity.never_with or self.has_reserve_days)

    @property
    def has_reserve_days(self) -> bool:
        return bool(self._typed("reserve_days"))

    def _typed(self, name: str) -> str:
        return self.reading.draft[key_of(self.selection.activity_id, f"hours.{name}")].strip()

    @property
    def has_times_but_no_date(self) -> bool:
        return bool(self._typed("start") and self._typed("end") and not self._typed("first_day"))

    @property
    def notes(self) -> list[str]:
        result = self.reading.result
        hours = self._activity.hours
        # What was typed is repeated in words, so that a slip in the day or the month shows.
        if hours is None or result.timetable is None:
            first_day = days.day_in(self._typed("first_day"))
            return [f"From {show_day(first_day)}."] if first_day else []
        notes = [f"{hours_name(hours)}.", result.method.criteria_note(result.document)]
        holidays = []
        for day in result.holidays_worked[self.selection.activity_index]:
            holidays.append(f"{result.holidays[day]} ({formatting.day(day)})")
        if holidays:
            notes.append(f"Includes {formatting.listed(holidays)}.")
        return notes

    @property
    def past_note(self) -> str:
        """A wrong year or month is easily typed, and changes which days are weekends and holidays."""
        hours = self._activity.hours
        if hours is None:
            return ""
        today = timezone.localdate()
        if hours.last_day < today:
            return "These dates are in the past."
        if hours.first_day < today:
            return "The first day is in the past."
        return ""

    @property
    def problems(self) -> Problems:
        return problems.on_when_card(self.reading, self.selection.activity_id)
