"""The table of limits with their own hours, as fields of the terms' form."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.forms.boundfield import BoundField

from calculator.assessment.document.model import Band
from calculator.assessment.document.size_limits import MAX_BANDS
from calculator.assessment.methods import Method
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.projects.form_fields import PlainForm, Typed

_SPARE_ROWS = 2


class BandRow(NamedTuple):
    number: int
    fields: list[BoundField]
    remove: BoundField | None
    """None for a row that is empty."""


def _path(row: int, name: str) -> str:
    return f"limits.bands.{row}.{name}"


def stored_texts(bands: Sequence[Band]) -> dict[str, str | list[str]]:
    """What each input shows. Every possible row is here, so that a row that someone else adds is kept."""
    texts: dict[str, str | list[str]] = {}
    for row in range(MAX_BANDS):
        for name, spec in noise_specs.BAND.items():
            value = getattr(bands[row], name) if row < len(bands) else None
            texts[_path(row, name)] = list(value or ()) if spec.kind == "several" else spec.show(value)
    return texts


class BandRows:
    """Adds its fields to a form, and reads them back."""

    def __init__(self, form: PlainForm, method: Method) -> None:
        self.form = form
        self.specs = dict(noise_specs.BAND)
        if not method.reads("lmax_10m"):
            del self.specs["lafmax_db"]
        for row in range(MAX_BANDS):
            for name, spec in self.specs.items():
                form.fields[_path(row, name)] = _field(spec, method)
            form.fields[_path(row, "remove")] = forms.BooleanField(label="Remove these hours", required=False)

    def _is_filled(self, row: int) -> bool:
        return any(self.form[_path(row, name)].value() for name in self.specs)

    @property
    def shown(self) -> list[BandRow]:
        """The rows in use, and a few empty ones."""
        filled = [row for row in range(MAX_BANDS) if self._is_filled(row)]
        count = min(MAX_BANDS, max(filled, default=-1) + 1 + _SPARE_ROWS)
        rows = []
        for row in range(count):
            fields = [self.form[_path(row, name)] for name in self.specs]
            remove = self.form[_path(row, "remove")] if row in filled else None
            rows.append(BandRow(row + 1, fields, remove))
        return rows

    def bands(self) -> tuple[Band, ...]:
        """The rows as typed, from a form whose every field could be read. A fault is put on the form."""
        cleaned = dict(self.form.cleaned_data)
        bands = []
        for row in range(MAX_BANDS):
            values = {}
            for name in self.specs:
                if cleaned[_path(row, name)] not in (None, []):
                    values[name] = cleaned[_path(row, name)]
            if not values or cleaned[_path(row, "remove")]:
                continue
            self._ask_for_what_is_missing(row, values)
            band = self.form.validated(Band, values, _path(row, ""))
            if band:
                bands.append(band)
        return tuple(bands)

    def _ask_for_what_is_missing(self, row: int, values: dict[str, Any]) -> None:
        if "days" not in values:
            self.form.add_error(_path(row, "days"), "Tick the days that these hours are on.")
        for name, other in (("start", "end"), ("end", "start")):
            if other in values and name not in values:
                self.form.add_error(_path(row, name), "Enter both times, or neither for the whole day.")
        if "laeq_db" not in values and "lafmax_db" not in values:
            self.form.add_error(_path(row, "laeq_db"), "Enter the limit for these hours.")


def _field(spec: Field, method: Method) -> forms.Field:
    if spec.kind != "several":
        return Typed(spec)
    choices = noise_specs.uses(method) if spec.path == "uses" else spec.choices
    return forms.MultipleChoiceField(
        label=spec.label, choices=list(choices.items()), widget=forms.CheckboxSelectMultiple, required=False
    )
