"""A project's addresses in memory, as its terms in force judge them."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache

from calculator.assessment import Document, formatting
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Origin, Plan
from calculator.exchange.inputs import noise_specs
from calculator.projects.address_models import Address, receiver_of
from calculator.projects.form_fields import texts_of
from calculator.projects.models import Project
from calculator.projects.project_terms import STATED_FACTS, judged_as

# A sheet whose 0, 0 is farther than this from the project's is of some other place.
_FARTHEST_ORIGIN_M = 50_000


class AddressBook:
    """`receivers` holds each address that is in use by its id, in street order."""

    def __init__(self, project: Project) -> None:
        self.origin = project.origin
        self.receivers: dict[str, Receiver] = {}
        self._ids_by_key: dict[str, list[str]] = {}
        self._fields = project.in_force.receiver_fields
        self._texts: dict[str, dict[str, str]] = {}
        self._placed: dict[Origin | None, dict[str, Receiver]] = {}
        in_force = project.in_force.by_address_id()
        rows = Address.objects.filter(project=project, retired=False).values_list("id", "name", "key", "facts")
        for address_id, name, key, facts in rows.iterator():
            receiver = receiver_of(address_id, name, facts)
            if receiver.address_id in in_force:
                receiver = judged_as(receiver, in_force[receiver.address_id])
            self.receivers[receiver.address_id] = receiver
            self._ids_by_key.setdefault(key, []).append(receiver.address_id)
        self.any_placed = any(receiver.point for receiver in self.receivers.values())

    def id_for(self, name: str) -> str:
        """The id of the one address that a typed name means, or ""."""
        ids = self._ids_by_key.get(formatting.address_key(name), [])
        if len(ids) > 1:
            wanted = formatting.folded(name)
            ids = [found for found in ids if formatting.folded(self.receivers[found].name) == wanted]
        return ids[0] if len(ids) == 1 else ""

    def identified(self, document: Document) -> Document:
        """The document, with an id for each neighbour that has only an address's name."""
        receivers = []
        for receiver in document.receivers:
            address_id = receiver.address_id or self.id_for(receiver.name)
            receivers.append(receiver.model_copy(update={"address_id": address_id}))
        return document.model_copy(update={"receivers": tuple(receivers)})

    def texts(self, address_id: str) -> Mapping[str, str]:
        """What a sheet's inputs must hold for an address, by path, but for its name and where it is."""
        if address_id not in self._texts:
            receiver = self.receivers[address_id]
            specs = [spec for spec in self._fields if spec.path != "name"]
            for path in STATED_FACTS:
                if path in receiver.model_fields_set:
                    specs.append(noise_specs.RECEIVER[path])
            self._texts[address_id] = texts_of(receiver, specs)
        return self._texts[address_id]

    def placed_on(self, plan: Plan) -> Mapping[str, Receiver]:
        """The addresses that have a position, in the plan's own metres. None, if the plan has other axes."""
        if plan.image or (plan.origin is None) != (self.origin is None):
            return {}
        placed = self._placed.get(plan.origin)
        if placed is None:
            placed = {receiver.address_id: receiver for receiver in self._about(plan.origin)}
            # The project's own origin is the usual one, and one other is enough to keep.
            kept = {origin: found for origin, found in self._placed.items() if origin == self.origin}
            self._placed = {**kept, plan.origin: placed}
        return placed

    def _about(self, origin: Origin | None) -> Iterator[Receiver]:
        own = self.origin
        if origin and own and math.hypot(*own.to_metres(origin.longitude, origin.latitude)) > _FARTHEST_ORIGIN_M:
            return
        for receiver in self.receivers.values():
            if receiver.point is None:
                continue
            if origin and own and origin != own:
                yield _moved(receiver, own, origin)
            else:
                yield receiver


def _moved(receiver: Receiver, old: Origin, new: Origin) -> Receiver:
    def moved(point: tuple[float, float]) -> tuple[float, float]:
        x_m, y_m = new.to_metres(*old.to_degrees(point))
        return round(x_m, 2), round(y_m, 2)

    position = moved(receiver.position) if receiver.position else None
    outline = tuple(map(moved, receiver.outline)) if receiver.outline else None
    return receiver.model_copy(update={"position": position, "outline": outline})


def book_of(project: Project) -> AddressBook:
    return _book(project, project.terms_code)


@lru_cache(maxsize=4)
def _book(project: Project, terms_code: str) -> AddressBook:
    """Kept, because each keystroke in a Schedule's sheet needs it. The code changes with any address or term."""
    return AddressBook(project)
