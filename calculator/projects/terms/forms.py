from collections.abc import Iterator

from django import forms
from django.forms.boundfield import BoundField
from django.http import HttpRequest

from calculator.assessment.document.model import Receiver
from calculator.assessment.formatting import plain
from calculator.exchange.inputs import noise_specs
from calculator.projects.form_fields import PlainForm, SharedForm, Text, Typed, prose, texts_of
from calculator.projects.models import Project
from calculator.projects.project_terms import MARGIN, RESPITE, Terms, limit_fields
from calculator.projects.terms.band_rows import BandRows, stored_texts
from calculator.worksheet.page.limit_week import LimitDay, limit_week

_REASON = "limits.reason"


class DeclineForm(PlainForm):
    reason = prose("Why it is declined", "The manager reads this, and it goes in the history.", rows=2)

    def clean_reason(self) -> str:
        if not self.cleaned_data["reason"]:
            raise forms.ValidationError("Say why it is declined.")
        return str(self.cleaned_data["reason"])


class TermsForm(SharedForm):
    WORDS = ("name", "conditions", "phone", "contacts")

    name = Text(label="Name of the project", max_length=200)
    conditions = prose("Designation conditions", "Those on noise and vibration. Each Schedule quotes them.", 4)
    phone = Text(
        label="Whom neighbours can ring",
        max_length=200,
        required=False,
        help_text="Each new Schedule starts with this.",
    )
    contacts = prose("Contacts", "Site staff, the agency and the council, with their numbers.")

    def __init__(self, request: HttpRequest, project: Project, *, posted: bool = True) -> None:
        terms = project.terms
        periods = terms.periods
        self.before = terms
        self.settings = [*terms.setting_fields, MARGIN]
        self.specs = [*self.settings, *limit_fields(periods), *RESPITE.values()]

        stored = {name: getattr(project, name) for name in self.WORDS}
        stored.update(texts_of(terms, self.specs))
        stored.update(stored_texts(terms.limits.bands))
        super().__init__(request, stored, posted=posted)

        for spec in self.specs:
            blank = "No region" if spec.path == "options.holiday_region" else ""
            self.fields[spec.path] = Typed(spec, required=spec.path == "options.duration", blank=blank)
        for key, period in periods.items():
            self._show_standard_limit(key, "laeq_db", period.laeq_db)
            self._show_standard_limit(key, "lafmax_db", period.lafmax_db)
        self.band_rows = BandRows(self, terms.rules)

    def _show_standard_limit(self, period_key: str, name: str, limit_db: float | None) -> None:
        if limit_db is not None:
            field = self.fields[noise_specs.limit_field(period_key, name).path]
            field.widget.attrs["placeholder"] = plain(limit_db)

    @property
    def word_fields(self) -> list[BoundField]:
        return [self[name] for name in self.WORDS]

    @property
    def setting_fields(self) -> list[BoundField]:
        return [self[spec.path] for spec in self.settings if spec.path != _REASON]

    @property
    def respite_fields(self) -> list[BoundField]:
        return [self[spec.path] for spec in RESPITE.values()]

    @property
    def has_respite(self) -> bool:
        return any(field.value() for field in self.respite_fields)

    @property
    def reason_field(self) -> BoundField:
        return self[_REASON]

    @property
    def limit_rows(self) -> Iterator[tuple[str, list[BoundField]]]:
        for key, period_name in self.before.period_names.items():
            yield period_name, [self[spec.path] for spec in limit_fields([key])]

    @property
    def week(self) -> list[LimitDay]:
        """The limits at a home under the terms as saved, agreed or not."""
        return limit_week(self.before.week(Receiver()))

    def terms(self) -> Terms | None:
        """The terms as typed, or None if the form has a fault."""
        paths = [spec.path for spec in self.specs]
        terms = self.parsed(Terms, paths, method=self.before.method)
        if terms is None:
            return None
        terms = terms.with_limits(bands=self.band_rows.bands())
        if terms.limits.given and not terms.limits.reason:
            self.add_error(_REASON, "Say where these limits come from, such as the condition's number.")
        return None if self.errors else terms
