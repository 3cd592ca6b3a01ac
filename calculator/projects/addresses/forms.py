from django.http import HttpRequest

from calculator.assessment.document.model import Receiver
from calculator.assessment.document.size_limits import MAX_RECEIVERS
from calculator.projects.form_fields import SharedForm, Typed, texts_of
from calculator.projects.project_terms import Terms


class NeighbourForm(SharedForm):
    """Changes the neighbour `before`, or adds one if that is None."""

    def __init__(self, request: HttpRequest, terms: Terms, before: Receiver | None) -> None:
        self.terms = terms
        self.before = before
        super().__init__(request, texts_of(before or Receiver(), terms.receiver_fields))
        for spec in terms.receiver_fields:
            blank = "" if spec.path == "use" else "Not known"
            self.fields[spec.path] = Typed(spec, required=spec.path == "name", blank=blank)

    def receivers(self) -> tuple[Receiver, ...] | None:
        """The project's neighbours with this one added or changed, or None if the form has a fault."""
        paths = [spec.path for spec in self.terms.receiver_fields]
        typed = self.parsed(Receiver, paths)
        if typed is None:
            return None
        namesake = self.terms.receiver(typed.name)
        if namesake is not None and namesake != self.before:
            self.add_error("name", "The project already has a neighbour of this name.")
            return None
        if self.before:
            receivers = []
            for receiver in self.terms.receivers:
                receivers.append(typed if receiver == self.before else receiver)
            return tuple(receivers)
        if len(self.terms.receivers) >= MAX_RECEIVERS:
            self.add_error("name", f"A project holds at most {MAX_RECEIVERS} neighbours.")
            return None
        return (*self.terms.receivers, typed)
