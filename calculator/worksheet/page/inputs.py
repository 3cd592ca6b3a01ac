"""Labelled inputs for the fields of a draft.

A long sheet has thousands, so they are built without templates or `format_html`, which takes ten times as long. Each
text is escaped where it is put in. A name that ends in `_html` holds markup, or text that is escaped already.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from html import escape

from django.utils.safestring import SafeString

from calculator.assessment import Problem
from calculator.assessment.formatting import plain
from calculator.exchange.inputs.noise_specs import for_method
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.worksheet.draft import days, feet
from calculator.worksheet.draft.model import FIELDS, Draft, key_of
from calculator.worksheet.overrides import Overrides

# These tables are by a field's path. First, the words of a list's blank choice, where it has one.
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
    "title": "Untitled calculation",
    "place": "x, y",
    "points": "x, y; x, y",
    "zone.points": "x, y; x, y",
    "scale_ends": "x, y; x, y",
}
_LABELS_HTML = {
    "quantity": '<span class="unless-fast">Quantity</span><span class="if-fast">Quantity, passes per hour</span>',
    "level": "Level",
    "level_kind": "Kind of level",
}
# The label of the input "name", by the kind of part.
_NAME_LABELS = {"i": "Name", "v": "Name", "b": "Name", "a": "Name of this activity", "r": "Name or address"}


class Form:
    """Draws inputs, and keeps what each showed for the page that has no JavaScript."""

    def __init__(self, draft: Draft, editable: bool, problems: Mapping[str, Problem], overrides: Overrides) -> None:
        self.draft = draft
        self._editable = editable
        self._problems = problems
        self._overrides = overrides
        self._shown: dict[str, str] = {}

    @property
    def shown_json(self) -> str:
        """The text of each input drawn so far, by its key. A template must ask for this after its last input."""
        return json.dumps(self._shown, separators=(",", ":"))

    @cached_property
    def _locked_keys(self) -> set[str]:
        return set(self._overrides.imposed(self.draft))

    def is_locked(self, key: str) -> bool:
        """Whether a project sets this input."""
        return key in self._locked_keys

    def _is_disabled(self, key: str) -> bool:
        return not self._editable or key in self._locked_keys

    def control(self, spec: Field, key: str, about: str = "", choices: Mapping[str, str] | None = None) -> SafeString:
        """An input with its label and hint.

        `about` tells a screen reader whose input this is, where the layout tells everyone else.
        """
        if choices is None:
            choices = spec.choices
        label_html = _label(spec, key, about)
        class_html = escape(f"field field--{spec.kind} field--{_last_step(spec.path)}")
        if spec.kind == "several":
            boxes_html = self._boxes(spec, key, {value: escape(words) for value, words in choices.items()})
            return SafeString(f'<fieldset class="{class_html}"><legend>{label_html}</legend>{boxes_html}</fieldset>')
        if spec.kind == "flag" and not choices:
            return SafeString(f'<div class="{class_html}">{self._boxes(spec, key, {"yes": label_html})}</div>')

        text = feet.from_draft(spec, self.draft[key])
        if spec.kind == "day":
            text = days.from_draft(text)
        input_html = self._select(spec, key, text, choices) if choices else self._text_box(spec, key, text, about)
        key_html = escape(key)
        hint_html = f'<small id="hint-{key_html}">{escape(spec.hint)}</small>' if spec.hint else ""
        return SafeString(
            f'<div class="{class_html}"><label for="{key_html}">{label_html}</label>{input_html}{hint_html}</div>'
        )

    def _attributes(self, spec: Field, key: str) -> str:
        """The attributes that a list and a text box share."""
        problem = self._problems.get(key)
        key_html = escape(key)
        attributes_html = f'id="{key_html}" name="{key_html}"'
        if problem or spec.hint:
            attributes_html += f' aria-describedby="error-{key_html} hint-{key_html}"'
        if self._is_disabled(key):
            attributes_html += " disabled"
        if problem and not problem.missing:
            attributes_html += ' aria-invalid="true"'
        return attributes_html

    def _select(self, spec: Field, key: str, text: str, choices: Mapping[str, str]) -> str:
        options = {}
        if spec.path in _BLANK_CHOICES:
            options[""] = _BLANK_CHOICES[spec.path]
        options.update(choices)
        if text and text not in options and spec.kind != "choice":
            # An imported value that is not on offer is still the one in use.
            options[text] = text

        if text in options:
            chosen = text
        elif spec.path == "facade":
            chosen = "yes" if self.draft.method.facade_by_default else "no"
        else:
            chosen = next(iter(options))
        self._shown[key] = chosen
        return f"<select {self._attributes(spec, key)}>{_options(tuple(options.items()), chosen)}</select>"

    def _text_box(self, spec: Field, key: str, text: str, about: str) -> str:
        self._shown[key] = text
        attributes_html = self._attributes(spec, key)
        if spec.kind == "prose" or spec.path == "readings":
            # A browser drops the first line break in a textarea, which must not be one that was typed.
            return f'<textarea {attributes_html} rows="2">\n{escape(text)}</textarea>'
        placeholder = _placeholder(spec)
        if spec.path == "name" and key[0] in "rb" and not text:
            # In the plan's list, nothing else tells one unnamed neighbour or barrier from the next.
            placeholder = about
        type_html = _input_type(spec)
        return f'<input {type_html} {attributes_html} value="{escape(text)}" placeholder="{escape(placeholder)}">'

    def _boxes(self, spec: Field, key: str, choices_html: Mapping[str, str]) -> str:
        """A checkbox for each choice, given its value and the markup of its label."""
        text = self.draft[key]
        if not text and spec.path in _TICKED_WHEN_BLANK:
            ticked = list(choices_html)
        else:
            ticked = [value for value in choices_html if value in text.split()]
        self._shown[key] = " ".join(ticked) or NONE_TICKED

        key_html = escape(key)
        boxes_html = ""
        for value, label_html in choices_html.items():
            value_html = escape(value)
            states_html = " checked" if value in ticked else ""
            if self._is_disabled(key):
                states_html += " disabled"
            boxes_html += (
                f'<label class="tick"><input type="checkbox" id="{key_html}={value_html}" name="{key_html}" '
                f'value="{value_html}"{states_html}><span>{label_html}</span></label>'
            )
        return boxes_html


@dataclass(frozen=True)
class Inputs:
    """One part's inputs for a template: `inputs.quantity`, or `inputs.start` for "hours.start"."""

    form: Form
    part: str
    receiver_id: str = ""
    about: str = ""

    def __getitem__(self, name: str) -> SafeString:
        """Empty for an input that the method does not read."""
        spec = _specs_by_name(self.part[0])[name]
        if not self.form.draft.method.reads(spec.path):
            return SafeString("")
        return self.control(spec)

    def control(self, spec: Field) -> SafeString:
        receiver_id = self.receiver_id if spec.per_receiver else ""
        key = key_of(self.part, spec.path, receiver_id)
        return self.form.control(for_method(spec, self.form.draft.method), key, self.about)

    def controls(self, specs: Iterable[Field]) -> SafeString:
        return SafeString("".join(self.control(spec) for spec in specs))

    @property
    def of_method(self) -> SafeString:
        """The method's own inputs, apart from those that have a set place on the page."""
        method_key = self.form.draft.method.key
        return self.controls(spec for spec in FIELDS[self.part[0]].values() if spec.in_details_of(method_key))


@cache
def _specs_by_name(kind: str) -> dict[str, Field]:
    """A kind of part's fields, by their paths and also by the last step of each path."""
    specs = {}
    for path, spec in FIELDS[kind].items():
        specs[_last_step(path)] = spec
    specs.update(FIELDS[kind])
    return specs


def _last_step(path: str) -> str:
    return path.rpartition(".")[2]


@lru_cache(maxsize=256)
def _options(options: tuple[tuple[str, str], ...], chosen: str) -> str:
    options_html = ""
    for value, words in options:
        selected_html = " selected" if value == chosen else ""
        options_html += f'<option value="{escape(value)}"{selected_html}>{escape(words)}</option>'
    return options_html


def _label(spec: Field, key: str, about: str) -> str:
    label_html = _LABELS_HTML.get(spec.path) or escape(spec.label)
    if spec.path == "name":
        label_html = _NAME_LABELS[key[0]]
    if spec.unit:
        label_html += f' <span class="unit">({escape(spec.unit)})</span>'
    if about:
        label_html += f'<span class="sr">, {escape(about)}</span>'
    return label_html


def _input_type(spec: Field) -> str:
    if spec.path.startswith("plan."):
        # These can be negative, and a phone's decimal keypad has no minus sign.
        return 'type="text"'
    if spec.kind == "number":
        return 'type="text" inputmode="decimal"'
    # A date is text too, because a browser's own date input puts the month first in some languages.
    return 'type="text"'


def _placeholder(spec: Field) -> str:
    if spec.kind == "clock":
        return "hh:mm"
    if spec.kind == "day":
        return "dd/mm/yyyy"
    if spec.path in _PLACEHOLDERS:
        return _PLACEHOLDERS[spec.path]
    if spec.default is None:
        return ""
    return plain(spec.in_unit(spec.default), 1)
