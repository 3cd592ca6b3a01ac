"""A file's places set against a project's addresses, so that each address keeps its identity."""

import math
from collections.abc import Sequence
from typing import Any

from calculator.assessment import formatting
from calculator.assessment.document.model import Receiver
from calculator.exchange.importing.neighbours.outlines import holders
from calculator.exchange.importing.neighbours.reader import Places
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects.address_models import MAX_ADDRESSES, Address, facts_of
from calculator.projects.addresses.editing import ANOTHER_BUILDING_M, set_facts
from calculator.projects.models import Project

_UNNAMED = "Building at "
_FROM_A_FILE = ["name", "source_id", "facts", "agreed_facts", "key", "search_text", "street_order", "classed"]


class Merge:
    """What a file would change. Nothing is stored until `save`. Raises `UnreadableError` if it cannot be taken."""

    def __init__(self, project: Project, places: Places) -> None:
        self._project = project
        self._origin = places.origin
        stored = list(project.addresses.all())
        if places.origin and not project.origin and any(_point(address) for address in stored if not address.retired):
            raise UnreadableError(
                "This file is tied to the map, but the project’s addresses are in plain metres, so the two cannot be "
                "lined up. Give this file in the same metres, or retire those addresses first."
            )
        self.added: list[Address] = []
        self._matched: dict[Any, Address] = {}
        self._before = {address.pk: (address.name, address.source_id, address.facts) for address in stored}
        self._by_source_id = {address.source_id: address for address in stored if address.source_id}
        self._by_key: dict[str, list[Address]] = {}
        for address in stored:
            self._by_key.setdefault(address.key, []).append(address)

        # Ids come first, so that a name cannot claim an address that another row has by its id.
        unmatched = []
        for receiver, source_id in zip(places.receivers, places.source_ids, strict=True):
            known = self._by_source_id.get(source_id)
            if known and known.pk not in self._matched:
                self._update(known, receiver, source_id)
            else:
                unmatched.append((receiver, source_id))
        new = []
        for receiver, source_id in unmatched:
            known = self._namesake(receiver, source_id)
            if known:
                self._update(known, receiver, source_id)
            else:
                new.append((receiver, source_id))
        self._add(new, stored)

        self.updated = []
        for address in self._matched.values():
            if self._before[address.pk] != (address.name, address.source_id, address.facts):
                self.updated.append(address)
        self.same_count = len(self._matched) - len(self.updated)
        self.retired_count = sum(address.retired for address in self._matched.values())
        total = sum(not address.retired for address in stored) + len(self.added)
        if total > MAX_ADDRESSES:
            raise UnreadableError(
                f"The project would have {total:,} addresses, over the limit of {MAX_ADDRESSES:,}. Crop the file."
            )
        for address in (*self.added, *self.updated):
            address.derive()

    def _namesake(self, receiver: Receiver, source_id: str) -> Address | None:
        """The nearest free address of this name. One with another id, far away, is in another suburb."""
        found = []
        for address in self._by_key.get(formatting.address_key(_name_of(receiver)), ()):
            if address.pk in self._matched:
                continue
            point = _point(address)
            gap_m = math.dist(point, receiver.point) if point and receiver.point else 0
            if gap_m <= ANOTHER_BUILDING_M or not (source_id and address.source_id):
                found.append((address.retired, gap_m, address))
        return min(found, key=lambda choice: choice[:2])[2] if found else None

    def _update(self, address: Address, receiver: Receiver, source_id: str) -> None:
        facts = {**address.facts, **facts_of(receiver)}
        point = _point(address)
        if point and receiver.point and math.dist(point, receiver.point) > 1:
            # What the file does not give of where it is would be left behind.
            if receiver.position and not receiver.outline and not _is_around(facts.get("outline"), receiver.position):
                facts.pop("outline", None)
            if receiver.outline and not receiver.position and not _is_around(receiver.outline, point):
                facts.pop("position", None)
        set_facts(address, facts)
        if receiver.name.strip() and formatting.address_key(receiver.name) != address.key:
            address.name = _name_of(receiver)
        address.source_id = source_id or address.source_id
        self._matched[address.pk] = address

    def _add(self, new: Sequence[tuple[Receiver, str]], stored: Sequence[Address]) -> None:
        """Addresses and outlines come in separate files, so each joins the other if the project has it."""
        in_use = [address for address in stored if not address.retired]
        housed = self._house_stored(new, [address for address in in_use if "position" in address.facts])
        unnamed = [address for address in in_use if address.name.startswith(_UNNAMED) and "outline" in address.facts]
        points = {}
        for index, (receiver, _) in enumerate(new):
            if receiver.name and receiver.position and not receiver.outline:
                points[index] = receiver.position
        indexes = list(points)
        buildings = {}
        for number, building in holders(list(points.values()), [found.facts["outline"] for found in unnamed]).items():
            buildings[indexes[number]] = unnamed[building]

        for index, (receiver, source_id) in enumerate(new):
            if index in housed:
                continue
            holder = buildings.get(index)
            if holder and holder.name.startswith(_UNNAMED):
                self._update(holder, receiver, source_id)
                continue
            facts = facts_of(receiver)
            if holder:
                facts["outline"] = holder.facts["outline"]
            self.added.append(Address(project=self._project, name=_name_of(receiver), source_id=source_id, facts=facts))

    def _house_stored(self, new: Sequence[tuple[Receiver, str]], placed: Sequence[Address]) -> set[int]:
        """Give each stored address the new, unnamed outline that holds it. Returns the indexes of those outlines."""
        outlines = {}
        for index, (receiver, _) in enumerate(new):
            if receiver.outline and not receiver.name:
                outlines[index] = receiver.outline
        indexes = list(outlines)
        used = set()
        for number, outline in holders([found.facts["position"] for found in placed], list(outlines.values())).items():
            address = placed[number]
            building = facts_of(new[indexes[outline]][0])
            address.facts = {**building, **address.facts, "outline": building["outline"]}
            self._matched[address.pk] = address
            used.add(indexes[outline])
        return used

    @property
    def summary(self) -> str:
        return f"{len(self.added):,} new, {len(self.updated):,} changed and {self.same_count:,} unchanged"

    @property
    def renamed(self) -> list[str]:
        lines = []
        for address in self.updated:
            old_name = self._before[address.pk][0]
            if old_name != address.name and not old_name.startswith(_UNNAMED):
                lines.append(f"“{old_name}” to “{address.name}”")
        return lines

    def save(self, locked_project: Project) -> None:
        # One upsert is many times quicker than `bulk_update`.
        Address.objects.bulk_create(
            [*self.added, *self.updated],
            batch_size=1000,
            update_conflicts=True,
            update_fields=_FROM_A_FILE,
            unique_fields=["id"],
        )
        if self._origin:
            locked_project.origin_data = self._origin.model_dump(mode="json")


def _name_of(receiver: Receiver) -> str:
    x_m, y_m = receiver.point or (0, 0)
    return " ".join(receiver.name.split()) or f"{_UNNAMED}{_bearing(x_m, 'EW')}, {_bearing(y_m, 'NS')}"


def _bearing(metres: float, letters: str) -> str:
    return f"{abs(metres):.0f} m {letters[metres < 0]}"


def _point(address: Address) -> tuple[float, float] | None:
    place = {name: address.facts[name] for name in ("position", "outline") if name in address.facts}
    return Receiver.model_validate(place).point


def _is_around(outline: Sequence[Sequence[float]] | None, point: tuple[float, float]) -> bool:
    """Roughly: whether the point is within the outline's bounds."""
    if not outline:
        return False
    all_x_m, all_y_m = zip(*outline, strict=True)
    return bool(min(all_x_m) <= point[0] <= max(all_x_m) and min(all_y_m) <= point[1] <= max(all_y_m))
