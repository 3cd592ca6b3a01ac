"""Labelled inputs for the fields of a draft. Built in Python, because a long sheet has thousands."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calculator.assessment import Problem
from calculator.assessment.formatting import plain
from calculator.assessment.methods import particular_name, reads
from calculator.exchange.inputs.noise_specs import for_method
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.worksheet.draft import feet
from calculator.worksheet.draft.model import FIELDS, Draft, key_of

_BLANK_CHOICES = {
    "options.duration": "As long as these dates",
    "options.holiday_region": "No region",
    "screening_kind": "Nothing",
    "area_rating": "From the kind of area",
    "area_type": "Not given",
    "ref": "Choose, or enter a ppv",
    "kp": "Choose",
    "soil_class": "As measured, or as typed",
}
_TICKED_WHEN_BLANK = ("hours.days", "included", "occupied", "floor_resonance")
_PLACEHOLDERS = {
    "hours.start": "hh:mm",
    "hours.end": "hh:mm",
    "title": "Untitled calculation",
    "place": "x, y",
    "points": "x, y; x, y",
    "scale_ends": "x, y; x, y",
}
_LABELS = {
    "quantity": format_html(
        '<span class="unless-fast">Quantity</span><span class="if-fast">{}</span>', "Quantity, passes per hour"
    ),
    "level": "Level",
    "level_kind": "Kind of level",
}
_PLACED = {"options.duration", "options.holiday_region", "site_length_m"}
_NAMES = {"i": "Name", "v": "Name", "b": "Name", "a": "Name of this activity", "r": "Name or address"}


@dataclass
class Form:
    """Draws inputs, and keeps what each showed for the page that has no JavaScript."""

    draft: Draft
    editable: bool
    problems: Mapping[str, Problem]
    defaults: Mapping[str, str]
    """What a blank choice means under this method."""
    locked: Container[str] = ()
    shown: dict[str, str] = field(default_factory=dict)

    def _disabled(self, key: str) -> str:
        return "" if self.editable and key not in self.locked else " disabled"

    def control(self, spec: Field, key: str, about: str = "", choices: Mapping[str, str] | None = None) -> SafeString:
        """`about` tells a screen reader whose input this is, where the layout tells everyone else."""
        choices = spec.choices if choices is None else choices
        unit = format_html(' <span class="unit">({})</span>', spec.unit) if spec.unit else ""
        whose = format_html('<span class="sr">, {}</span>', about) if about else ""
        label = format_html(
            "{}{}{}", _NAMES[key[0]] if spec.path == "name" else _LABELS.get(spec.path, spec.label), unit, whose
        )
        css = f"field field--{spec.kind} field--{spec.path.rpartition('.')[2]}"
        if spec.kind == "several":
            return format_html(
                '<fieldset class="{}"><legend>{}</legend>{}</fieldset>', css, label, self._boxes(spec, key, choices)
            )
        if spec.kind == "flag" and not choices:
            return format_html('<div class="{}">{}</div>', css, self._boxes(spec, key, {"yes": label}))
        hint = format_html('<small id="hint-{}">{}</small>', key, spec.hint) if spec.hint else ""
        return format_html(
            '<div class="{}"><label for="{}">{}</label>{}{}</div>',
            css,
            key,
            label,
            self._input(spec, key, choices, about),
            hint,
        )

    def _input(self, spec: Field, key: str, choices: Mapping[str, str], about: str) -> SafeString:
        text, problem = feet.from_draft(spec, self.draft[key]), self.problems.get(key)
        common = (
            format_html('id="{0}" name="{0}" aria-describedby="error-{0} hint-{0}"', key)
            if problem or spec.hint
            else format_html('id="{0}" name="{0}"', key)
        )
        common += SafeString(self._disabled(key) + (' aria-invalid="true"' if problem and not problem.missing else ""))
        if choices:
            options = {**({"": _BLANK_CHOICES[spec.path]} if spec.path in _BLANK_CHOICES else {}), **choices}
            if text and text not in options and spec.kind != "choice":
                # An imported value that is not on offer is still the one in use.
                options[text] = text
            chosen = self.shown[key] = text if text in options else self.defaults.get(spec.path, next(iter(options)))
            rows = ((value, " selected" if value == chosen else "", words) for value, words in options.items())
            return format_html(
                "<select {}>{}</select>", common, format_html_join("", '<option value="{}"{}>{}</option>', rows)
            )
        self.shown[key] = text
        if spec.kind == "prose" or spec.path == "readings":
            return format_html('<textarea {} rows="2">\n{}</textarea>', common, text)
        kind = {"number": 'type="text" inputmode="decimal"', "day": 'type="date"'}.get(spec.kind, 'type="text"')
        if spec.path.startswith("plan."):
            # A phone's decimal keypad has no minus sign.
            kind = 'type="text"'
        blank = _PLACEHOLDERS.get(spec.path, "" if spec.default is None else plain(spec.in_unit(spec.default), 1))
        if spec.path == "name" and key[0] in "rb" and not text:
            # In the plan's list, nothing else tells one unnamed neighbour or barrier from the next.
            blank = about
        return format_html('<input {} {} value="{}" placeholder="{}">', SafeString(kind), common, text, blank)

    def _boxes(self, spec: Field, key: str, choices: Mapping[str, str]) -> SafeString:
        text = self.draft[key]
        ticked = [value for value in choices if value in text.split() or (not text and spec.path in _TICKED_WHEN_BLANK)]
        self.shown[key] = " ".join(ticked) or NONE_TICKED
        off = self._disabled(key)
        rows = ((key, value, " checked" * (value in ticked) + off, words) for value, words in choices.items())
        return format_html_join(
            "",
            '<label class="tick"><input type="checkbox" id="{0}={1}" name="{0}" '
            'value="{1}"{2}><span>{3}</span></label>',
            rows,
        )


@dataclass(frozen=True)
class Inputs:
    """One part's inputs for a template: `inputs.quantity`, or `inputs.start` for "hours.start"."""

    form: Form
    part: str
    receiver: str = ""
    about: str = ""

    def __getitem__(self, name: str) -> SafeString:
        specs = FIELDS[self.part[0]]
        spec = specs.get(name) or {path.rpartition(".")[2]: each for path, each in specs.items()}[name]
        return self.control(spec) if reads(self.form.draft.method, spec.path) else SafeString("")

    def control(self, spec: Field) -> SafeString:
        key = key_of(self.part, spec.path, self.receiver if spec.per_receiver else "")
        return self.form.control(for_method(spec, self.form.draft.method), key, self.about)

    @property
    def of_method(self) -> SafeString:
        """The method's own inputs, apart from those that have a set place on the page."""
        own = self.form.draft.method.own_fields - _PLACED
        specs = (spec for path, spec in FIELDS[self.part[0]].items() if particular_name(path) in own)
        return SafeString("".join(map(self.control, specs)))
