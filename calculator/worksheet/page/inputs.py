"""Labelled inputs for the fields of a draft. Built in Python, because a long sheet has thousands."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from django.utils.html import format_html, format_html_join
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
_LABELS = {
    "quantity": format_html(
        '<span class="unless-fast">Quantity</span><span class="if-fast">{}</span>', "Quantity, passes per hour"
    ),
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

    def _is_disabled(self, key: str) -> bool:
        return not self._editable or key in self._locked_keys

    def control(self, spec: Field, key: str, about: str = "", choices: Mapping[str, str] | None = None) -> SafeString:
        """An input with its label and hint.

        `about` tells a screen reader whose input this is, where the layout tells everyone else.
        """
        if choices is None:
            choices = spec.choices
        label = _label(spec, key, about)
        css_class = f"field field--{spec.kind} field--{_last_step(spec.path)}"
        if spec.kind == "several":
            boxes = self._boxes(spec, key, choices)
            return format_html('<fieldset class="{}"><legend>{}</legend>{}</fieldset>', css_class, label, boxes)
        if spec.kind == "flag" and not choices:
            return format_html('<div class="{}">{}</div>', css_class, self._boxes(spec, key, {"yes": label}))

        text = feet.from_draft(spec, self.draft[key])
        if spec.kind == "day":
            text = days.from_draft(text)
        element = self._select(spec, key, text, choices) if choices else self._text_box(spec, key, text, about)
        hint = format_html('<small id="hint-{}">{}</small>', key, spec.hint) if spec.hint else ""
        return format_html('<div class="{}"><label for="{}">{}</label>{}{}</div>', css_class, key, label, element, hint)

    def _attributes(self, spec: Field, key: str) -> SafeString:
        """The attributes that a list and a text box share."""
        problem = self._problems.get(key)
        pattern = 'id="{0}" name="{0}"'
        if problem or spec.hint:
            pattern += ' aria-describedby="error-{0} hint-{0}"'
        if self._is_disabled(key):
            pattern += " disabled"
        if problem and not problem.missing:
            pattern += ' aria-invalid="true"'
        return format_html(pattern, key)

    def _select(self, spec: Field, key: str, text: str, choices: Mapping[str, str]) -> SafeString:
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

        rows = []
        for value, words in options.items():
            selected = " selected" if value == chosen else ""
            rows.append((value, selected, words))
        options_html = format_html_join("", '<option value="{}"{}>{}</option>', rows)
        return format_html("<select {}>{}</select>", self._attributes(spec, key), options_html)

    def _text_box(self, spec: Field, key: str, text: str, about: str) -> SafeString:
        self._shown[key] = text
        attributes = self._attributes(spec, key)
        if spec.kind == "prose" or spec.path == "readings":
            # A browser drops the first line break in a textarea, which must not be one that was typed.
            return format_html('<textarea {} rows="2">\n{}</textarea>', attributes, text)
        placeholder = _placeholder(spec)
        if spec.path == "name" and key[0] in "rb" and not text:
            # In the plan's list, nothing else tells one unnamed neighbour or barrier from the next.
            placeholder = about
        input_type = _input_type(spec)
        return format_html('<input {} {} value="{}" placeholder="{}">', input_type, attributes, text, placeholder)

    def _boxes(self, spec: Field, key: str, choices: Mapping[str, str]) -> SafeString:
        """A checkbox for each choice."""
        text = self.draft[key]
        if not text and spec.path in _TICKED_WHEN_BLANK:
            ticked = list(choices)
        else:
            ticked = [value for value in choices if value in text.split()]
        self._shown[key] = " ".join(ticked) or NONE_TICKED

        rows = []
        for value, words in choices.items():
            states = " checked" if value in ticked else ""
            if self._is_disabled(key):
                states += " disabled"
            rows.append((key, value, states, words))
        return format_html_join(
            "",
            '<label class="tick"><input type="checkbox" id="{0}={1}" name="{0}" value="{1}"{2}>'
            "<span>{3}</span></label>",
            rows,
        )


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


def _label(spec: Field, key: str, about: str) -> SafeString:
    words = _NAME_LABELS[key[0]] if spec.path == "name" else _LABELS.get(spec.path, spec.label)
    unit = format_html(' <span class="unit">({})</span>', spec.unit) if spec.unit else ""
    whose = format_html('<span class="sr">, {}</span>', about) if about else ""
    return format_html("{}{}{}", words, unit, whose)


def _input_type(spec: Field) -> SafeString:
    if spec.path.startswith("plan."):
        # These can be negative, and a phone's decimal keypad has no minus sign.
        return SafeString('type="text"')
    if spec.kind == "number":
        return SafeString('type="text" inputmode="decimal"')
    # A date is text too, because a browser's own date input puts the month first in some languages.
    return SafeString('type="text"')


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
