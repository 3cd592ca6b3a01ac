"""Ordinary Django forms that read typing as the calculator does, and that two people can fill in at once."""

import json
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any, TypeVar

import pydantic
from django import forms
from django.http import HttpRequest
from django.utils import timezone

from calculator.assessment.document.problems import problems_in
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import Field, nested, value_at
from calculator.storable import storable, storable_json

Model = TypeVar("Model", bound=pydantic.BaseModel)
# A meter's clock can be an hour out after daylight saving.
_CLOCK_LEEWAY = timedelta(hours=1)


def _tidied(text: str) -> str:
    return storable(text).replace("\r\n", "\n").replace("\r", " ").strip()


class Text(forms.CharField):
    """Text that every database and report can hold."""

    def to_python(self, value: Any) -> str:
        return _tidied(value or "")

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # No maxlength: a browser would silently cut what is pasted.
        return {}


def prose(label: str, help_text: str = "", rows: int = 3) -> Text:
    return Text(
        label=label, help_text=help_text, required=False, max_length=10_000, widget=forms.Textarea({"rows": rows})
    )


class Typed(forms.Field):
    """One of the document's own fields. `blank` labels an empty first choice, if a list is to have one."""

    def __init__(self, spec: Field, *, required: bool = False, blank: str = "") -> None:
        widget: forms.Widget
        if spec.choices:
            choices = list(spec.choices.items())
            if blank:
                choices.insert(0, ("", blank))
            widget = forms.Select(choices=choices)
        elif spec.kind == "day":
            widget = forms.TextInput({"placeholder": "dd/mm/yyyy"})
        elif spec.kind == "number":
            widget = forms.TextInput({"inputmode": "decimal"})
        else:
            widget = forms.TextInput()
        super().__init__(label=spec.heading, help_text=spec.hint, required=required, widget=widget)
        self.spec = spec

    def to_python(self, value: Any) -> Any:
        try:
            return self.spec.read(_tidied(value or ""))
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


def texts_of(part: object, specs: Iterable[Field]) -> dict[str, str]:
    """What each field of a part of the document shows in its input, by the field's path."""
    return {spec.path: spec.show(value_at(part, spec.path)) for spec in specs}


class PlainForm(forms.Form):
    use_required_attribute = False

    def refuse_future(self, name: str, day: date | None, clock: time | None) -> None:
        """A form starts on today, so last night's time is easily put on the wrong day, with its limits and its work."""
        if day is None or clock is None:
            return
        if datetime.combine(day, clock) > timezone.localtime().replace(tzinfo=None) + _CLOCK_LEEWAY:
            self.add_error(name, f"{clock:%H:%M} on that day has not come yet. Check the date.")

    def parsed(self, model: type[Model], paths: Iterable[str], **fixed: Any) -> Model | None:
        """The typed fields as a part of the document, with each of its faults shown at its field."""
        if self.errors:
            return None
        values = {path: self.cleaned_data[path] for path in paths}
        return self.validated(model, {**nested(values), **fixed})

    def validated(self, model: type[Model], data: Mapping[str, Any], prefix: str = "") -> Model | None:
        """The same from plain data. `prefix` is what the names of the part's fields start with."""
        try:
            return model.model_validate(data)
        except pydantic.ValidationError as error:
            for problem in problems_in(error):
                self.add_error(self._first_field_under(prefix + problem.field), problem.message)
            return None

    def _first_field_under(self, path: str) -> str | None:
        for name in self.fields:
            if name == path or name.startswith(f"{path}."):
                return name
        return None


class SharedForm(PlainForm):
    """A form that two people can have open at once.

    It carries what it first showed, in `base`. A field that was left alone takes whatever is stored now, and one that
    two people changed is shown to the second before anything is saved.
    """

    base = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest, stored: Mapping[str, str | list[str]], *, posted: bool = True) -> None:
        """`posted` is False where the request is a post of another form on the same page."""
        now = _as_posted(stored)
        self.clashes: dict[str, list[str]] = {}
        if request.method != "POST" or not posted:
            super().__init__(initial={**stored, "base": json.dumps(now)})
            return
        data = request.POST.copy()
        base = _decoded(request.POST.get("base", ""))
        for name in now.keys() & base.keys():
            mine = _comparable(data.getlist(name))
            if mine == base[name]:
                data.setlist(name, now[name])
            elif now[name] not in (base[name], mine):
                self.clashes[name] = now[name]
        data["base"] = json.dumps(now)
        super().__init__(data, request.FILES)

    def rebase(self, stored: Mapping[str, str | list[str]]) -> None:
        """For a form that is shown again after part of it was saved."""
        self.data["base"] = json.dumps(_as_posted(stored))  # type: ignore[index]

    def clean(self) -> dict[str, Any] | None:
        for name, theirs in self.clashes.items():
            choices = dict(getattr(self.fields[name].widget, "choices", ()))
            words = "; ".join(choices.get(value, value) for value in theirs)
            self.add_error(
                name,
                f"While you were typing, someone else changed this to “{words}”. Save again to replace that with "
                "what is here.",
            )
        return self.cleaned_data


def _as_posted(stored: Mapping[str, str | list[str]]) -> dict[str, list[str]]:
    posted = {}
    for name, value in stored.items():
        texts = [value] if isinstance(value, str) else value
        posted[name] = _comparable(texts)
    return posted


def _comparable(texts: Iterable[str]) -> list[str]:
    """A field's texts, tidied and in order, without the empty ones."""
    kept = []
    for text in texts:
        tidied = _tidied(text)
        if tidied:
            kept.append(tidied)
    return sorted(kept)


def _decoded(text: str) -> dict[str, Any]:
    try:
        return dict(storable_json(text))
    except (ValueError, TypeError, RecursionError):
        return {}
