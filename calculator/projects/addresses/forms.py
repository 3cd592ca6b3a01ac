from datetime import time
from typing import Any

from django.http import HttpRequest

from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.projects.address_models import MAX_ADDRESSES, Address, SensitiveTime, facts_of
from calculator.projects.addresses.editing import set_facts
from calculator.projects.form_fields import PlainForm, SharedForm, Text, Typed, prose, texts_of
from calculator.projects.models import Project
from calculator.projects.project_terms import STATED_FACTS

FULL = f"A project holds at most {MAX_ADDRESSES:,} addresses. Retire some first."
_PLACE = Field("place", "Coordinates", "points", unit="m", hint="East, then north, of the project’s 0, 0.")


class AddressForm(SharedForm):
    """Changes the address `before`, or adds one if that is None."""

    def __init__(self, request: HttpRequest, project: Project, before: Address | None, *, posted: bool = True) -> None:
        self.project = project
        self.before = before
        terms = project.terms
        receiver = before.receiver if before else Receiver()
        optional = [noise_specs.RECEIVER[path] for path in STATED_FACTS if terms.rules.reads(path)]
        self.specs = [*terms.receiver_fields, *optional]
        # An outline decides where a building is, and comes only from a file.
        if not receiver.outline:
            self.specs.append(_PLACE)
        stored = texts_of(receiver, self.specs)
        for spec in optional:
            if spec.path not in receiver.model_fields_set:
                stored[spec.path] = ""
        stored["notes"] = before.notes if before else ""
        super().__init__(request, stored, posted=posted)
        for spec in self.specs:
            blank = "" if spec.path == "use" else "Not known"
            self.fields[spec.path] = Typed(spec, required=spec.path == "name", blank=blank)
        self.fields["notes"] = prose(
            "Contact notes", "Only contractors and managers see these. They are in no letter, report or link.", 2
        )

    def clean_place(self) -> Any:
        points = self.cleaned_data["place"]
        if points and len(points) > 1:
            self.add_error("place", "Give one point, such as 120, 45.")
        return points

    def address(self) -> Address | None:
        """The address as typed, not yet saved, or None if the form has a fault."""
        typed = self.parsed(Receiver, [spec.path for spec in self.specs])
        if typed is None:
            return None
        in_use = self.project.addresses.filter(retired=False)
        key = formatting.address_key(typed.name)
        namesake = in_use.filter(key=key).first()
        if namesake and (self.before is None or self.before.key != key):
            self.add_error("name", f"The project already has this address, as “{namesake}”.")
            return None
        if self.before is None and in_use.count() >= MAX_ADDRESSES:
            self.add_error("name", FULL)
            return None

        address = self.before or Address(project=self.project)
        on_form = {"position" if spec is _PLACE else spec.attribute for spec in self.specs}
        kept = {name: value for name, value in address.facts.items() if name not in on_form}
        set_facts(address, {**kept, **facts_of(typed)})
        address.name = typed.name
        address.notes = self.cleaned_data["notes"]
        return address


class SensitiveTimeForm(PlainForm):
    what = Text(label="What happens", max_length=200, help_text="Such as “Exams”.")
    first_day = Typed(Field("first_day", "First day", "day"), required=True)
    last_day = Typed(Field("last_day", "Last day", "day"))
    start = Typed(Field("start", "From", "clock", hint="Blank for all day."))
    end = Typed(Field("end", "Until", "clock"))

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        if self.errors:
            return typed
        typed["last_day"] = typed["last_day"] or typed["first_day"]
        if typed["last_day"] < typed["first_day"]:
            self.add_error("last_day", "The last day is before the first.")
        if bool(typed["start"]) != bool(typed["end"]):
            self.add_error("end" if typed["start"] else "start", "Give both times, or neither for all day.")
        return typed

    def add_to(self, address: Address) -> None:
        values = dict(self.cleaned_data)
        for name in ("start", "end"):
            if values[name]:
                values[name] = time.fromisoformat(values[name].replace("24:", "00:"))
        # A double click adds it once.
        SensitiveTime.objects.get_or_create(address=address, **values)
