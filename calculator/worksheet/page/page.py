"""The calculator page, turned to one activity and one neighbour.

Whatever depends on the inputs lies in a live region. The whole page and the answer to a keystroke
fill those regions from the same templates.
"""

import json
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from urllib.parse import urlencode

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from calculator.assessment import Problem, formatting
from calculator.assessment.criteria.daily_noise import Finding
from calculator.assessment.criteria.periods import Period
from calculator.assessment.document.model import WEEKDAYS
from calculator.assessment.document.starters import STARTERS
from calculator.assessment.methods import USUAL_METHOD, reads
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.week import hours_name
from calculator.assessment.vibration.kinds import KINDS
from calculator.assessment.vibration.prediction import UNCERTAINTY
from calculator.exchange.drawings.site_plan import drawn_activities
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.vibration_specs import BUILDING
from calculator.exchange.tables.advice import findings_at
from calculator.exchange.tables.period_lines import PeriodLine, period_lines
from calculator.worksheet.draft import method_change
from calculator.worksheet.draft.model import DOC, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import Editor
from calculator.worksheet.models import Sheet
from calculator.worksheet.page.advice import Advice
from calculator.worksheet.page.inputs import Form, Inputs
from calculator.worksheet.page.matrix import Matrix
from calculator.worksheet.page.plan import PlanView
from calculator.worksheet.page.rows import Row
from calculator.worksheet.page.verdict import Verdict, WeekRow, verdict, week_rows
from calculator.worksheet.page.vibration import SourceRow, vibration_verdict

ROW_REGIONS = ("about", "derived", "notes", "working")
SOURCE_REGIONS = ("source_title", "source_result", "source_working")
_SHEET_REGIONS = (
    "tabs",
    "plant_title",
    "title_notes",
    "when_notes",
    "receiver_title",
    "receiver_notes",
    "limit_notes",
    "method_notes",
)
_WHEN_OPTIONS = ("doc.options.duration", "doc.options.holiday_region")


class Page:
    starters, vibration_kinds, vibration_uncertainty = STARTERS, KINDS, UNCERTAINTY

    def __init__(
        self, sheet: Sheet, editor: Editor, *, show: str = "", editable: bool = False, start: str = ""
    ) -> None:
        self.sheet, self.editor, self.editable, self._start = sheet, editor, editable, start
        self.reading = reading = Reading(editor.draft, editor.catalogue)
        self.result, self.document, self.method = reading.result, reading.document, reading.result.method
        asked = show.split(":")[::-1]
        self.activity = next((part for part in asked if part in reading.activities), reading.activities[0])
        self.receiver = next((part for part in asked if part in reading.receivers), reading.receivers[0])
        self.a, self.r = reading.activities.index(self.activity), reading.receivers.index(self.receiver)
        self.on_plan = next((part for part in asked if part in ("plan", "table")), "") == "plan"
        self.outcome = self.result.outcome(self.a, self.r)
        self.many_activities, self.many_receivers = len(reading.activities) > 1, len(reading.receivers) > 1
        self.rows = [
            Row(self, part, each) for part, each in zip(reading.items[self.a], self.outcome.items, strict=True)
        ]

        self.sources = [
            SourceRow(self, *each) for each in zip(reading.sources[self.a], self.outcome.vibration, strict=True)
        ]

    @property
    def url(self) -> str:
        return self.sheet.get_absolute_url() + self.query

    @cached_property
    def query(self) -> str:
        query = {
            "start": "" if self.sheet.revision else self._start,
            "show": ":".join([*[self.activity, self.receiver] * bool(self.a or self.r), *["plan"] * self.on_plan]),
        }
        return f"?{urlencode({k: v for k, v in query.items() if v}, safe=':')}".rstrip("?")

    # Live regions

    def region(self, name: str, row: Row | SourceRow | None = None) -> SafeString:
        return render_to_string(f"worksheet/regions.html#{name}", {"page": self, "row": row})

    def changed_regions(self, parts: Collection[str]) -> SafeString:
        """What can have changed, given that only these parts' inputs did."""
        only_rows = all(part.startswith("i") for part in parts)
        # Under such a method one row's inputs bear on the working and the messages of the others.
        every_row = not only_rows or self.method.rows_interact

        def regions() -> Iterator[tuple[str, str]]:
            names = ["headline", "verdict", *["matrix"] * (self.many_activities or self.many_receivers)]
            if self.on_plan:
                yield from ((name, self.region(name)) for name in (*names, "tabs", "title_notes"))
                yield from self.plan.regions()
                return
            names += () if only_rows else (*_SHEET_REGIONS, *["surveys"] * bool(self.sources))
            yield from ((name, self.region(name)) for name in names)
            for row in self.rows:
                yield f"{row.id}-level", row.level
                if every_row or row.id in parts:
                    yield from ((f"{row.id}-{name}", self.region(name, row)) for name in ROW_REGIONS)
            for source in self.sources if not only_rows else ():
                yield from ((f"{source.id}-{name}", self.region(name, source)) for name in SOURCE_REGIONS)

        return _swaps(regions())

    def advice_regions(self) -> SafeString:
        return _swaps((name, self.region(name)) for name in ("help", "scene" if self.on_plan else "setbacks"))

    # Inputs

    @cached_property
    def form(self) -> Form:
        problems = {key: problem for own in self.reading.problems.values() for key, problem in own.items()}
        return Form(
            self.editor.draft,
            self.editable,
            problems,
            {"facade": "yes" if self.method.facade_by_default else "no"},
            self.sheet.overrides.imposed(self.editor.draft),
        )

    @property
    def settings(self) -> Inputs:
        return Inputs(self.form, DOC)

    @property
    def activity_inputs(self) -> Inputs:
        return Inputs(self.form, self.activity)

    @property
    def receiver_inputs(self) -> Inputs:
        return Inputs(self.form, self.receiver)

    @property
    def never_with(self) -> SafeString:
        others = {part: name for part, name in self.activity_tabs if part != self.activity}
        return self.form.control(
            noise_specs.ACTIVITY["never_with"], key_of(self.activity, "never_with"), choices=others
        )

    @property
    def limit_rows(self) -> Iterator[tuple[Period, list[SafeString]]]:
        for key, period in self.method.all_periods(self.document).items():
            specs = [noise_specs.limit_field(key, name) for name in noise_specs.PERIOD_LIMIT][
                : 3 if self.has_maxima else 2
            ]
            yield period, [self.form.control(spec, key_of(DOC, spec.path), period.name) for spec in specs]

    @property
    def building_inputs(self) -> SafeString:
        return SafeString("".join(map(self.receiver_inputs.control, BUILDING)))

    @property
    def has_maxima(self) -> bool:
        return reads(self.method, "lmax_10m")

    @property
    def backgrounds(self) -> list[SafeString]:
        specs = [spec for path, spec in noise_specs.RECEIVER.items() if path.startswith("background_db.")]
        return [self.form.control(spec, key_of(self.receiver, spec.path)) for spec in specs]

    @property
    def shown(self) -> str:
        return json.dumps(self.form.shown, separators=(",", ":"))

    # What the templates say

    @property
    def activity_tabs(self) -> list[tuple[str, str]]:
        return [(part, self.document.activity_name(a)) for a, part in enumerate(self.reading.activities)]

    @property
    def receiver_tabs(self) -> list[tuple[str, str]]:
        return [(part, self.document.receiver_name(r)) for r, part in enumerate(self.reading.receivers)]

    @property
    def absent_neighbours(self) -> list[str]:
        return self.sheet.overrides.absent(self.editor.draft)

    @property
    def neighbour(self) -> str:
        named = self.many_receivers or self.document.receivers[self.r].name.strip()
        return self.outcome.receiver if named else "the neighbour"

    @property
    def use(self) -> str:
        return noise_specs.uses(self.method)[self.document.receivers[self.r].use].lower()

    @property
    def at_facade(self) -> bool:
        return self.method.at_facade(self.document.receivers[self.r])

    @property
    def usual_method(self) -> bool:
        return self.method is USUAL_METHOD

    @property
    def kept_aside(self) -> str:
        return method_change.kept_aside(self.editor.draft)

    @property
    def findings(self) -> list[tuple[str, list[Finding]]]:
        return findings_at(self.result, self.r, [self.a])

    @property
    def from_starter(self) -> bool:
        return bool(self.editor.draft[key_of(self.activity, "starter")])

    def problems_of(self, part: str) -> dict[str, Problem]:
        own = self.reading.problems.get(part, {})
        return {key: problem for key, problem in own.items() if key.partition("@")[2] in ("", self.receiver)}

    @cached_property
    def problems(self) -> dict[str, dict[str, Problem]]:
        """By the card that shows them."""
        found = self.reading.problems
        whole = found.get(DOC, {})
        options = {key: each for key, each in whole.items() if key.startswith("doc.options.")}
        when = {key: options.pop(key) for key in _WHEN_OPTIONS if key in options}
        limits = {key: each for key, each in whole.items() if key.startswith("doc.limits.")}
        receiver = found.get(self.receiver, {})
        backgrounds = {key: each for key, each in receiver.items() if ".background_db." in key}
        return {
            "title": {
                key: each
                for key, each in whole.items()
                if not key.startswith(("doc.options.", "doc.limits.", "doc.plan."))
            },
            "when": {**found.get(self.activity, {}), **when},
            "method": options,
            "receiver": {key: each for key, each in receiver.items() if key not in backgrounds},
            "limits": {**limits, **backgrounds},
        }

    @property
    def when_is_particular(self) -> bool:
        """Whether a folded-away choice has been made, and so must be in sight."""
        activity, options = self.document.activities[self.a], self.document.options
        hours = activity.hours
        some_days = hours is not None and (hours.skip_holidays or len(set(hours.days)) < len(WEEKDAYS))
        return bool(some_days or activity.never_with or options.duration or options.holiday_region)

    @property
    def when_notes(self) -> Iterator[str]:
        hours = self.document.activities[self.a].hours
        if hours is None or self.result.timetable is None:
            return
        # In words, because a browser may show its date inputs month first.
        yield f"{hours_name(hours)}."
        yield self.method.criteria_note(self.document)
        if days := self.result.holidays_worked[self.a]:
            yield f"Includes {formatting.listed([f'{self.result.holidays[day]} ({formatting.day(day)})' for day in days])}."

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """On the noise, and on the vibration."""
        return [each for each in (verdict(self.reading, self.a, self.r), vibration_verdict(self)) if each]

    @property
    def judged(self) -> list[tuple[Outcome, list[PeriodLine]]]:
        """The outcomes whose periods are listed: this activity's, and its worst overlaps."""
        own, *overlaps = self.result.involving(self.a, self.r)
        listed = (own, *sorted(overlaps, key=lambda each: each.severity)[:3])
        return [(each, list(period_lines(each))) for each in listed if each.exceeds is not None]

    @cached_property
    def week(self) -> list[WeekRow]:
        ready = self.outcome.whole and self.result.timetable is not None and not self.outcome.periods
        return list(week_rows(self.outcome)) if ready else []

    @property
    def criteria_note(self) -> str:
        return self.method.criteria_note(self.document)

    @cached_property
    def plan(self) -> PlanView:
        return PlanView(self)

    @property
    def has_plan(self) -> bool:
        return bool(drawn_activities(self.result))

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self.reading, self.a, self.r)

    @cached_property
    def advice(self) -> Advice:
        return Advice(self.result, self.a, self.r)


def _swaps(regions: Iterable[tuple[str, str]]) -> SafeString:
    return SafeString("".join(f'<div id="live-{name}" hx-swap-oob="innerHTML">{html}</div>' for name, html in regions))
