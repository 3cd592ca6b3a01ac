"""A file of addresses, of buildings or of both, read as neighbours."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely
from pydantic import ValidationError
from shapely.geometry.base import BaseGeometry

from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Origin
from calculator.assessment.document.problems import problems_in
from calculator.assessment.formatting import counted
from calculator.exchange.importing.neighbours.coordinates import Frame, on_plan
from calculator.exchange.importing.neighbours.features import Feature
from calculator.exchange.importing.neighbours.layers import read_layers
from calculator.exchange.importing.neighbours.outlines import few_points, holders, single_parts
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError, quoted

MAX_PLACES = 20_000
SHED_AREA_M2 = 25
_USES = {
    "residential": ("house", "home", "dwelling", "apartments", "detached", "flats"),
    "commercial": ("supermarket", "shop", "retail", "office", "offices"),
    "industrial": ("factory", "warehouse"),
}
_NO_USE = ("", "unknown", "yes")


@dataclass
class Places:
    receivers: list[Receiver]
    """In the file's order. Each has only the fields set that the file gave."""
    source_ids: list[str]
    """The file's own id for each, or ""."""
    origin: Origin | None
    """None only if none was given and the file is in plain metres."""
    notes: list[str]
    sheds: list[Receiver] = field(default_factory=list)
    """Left out, but an address from another file may lie in one."""


class _Place(NamedTuple):
    receiver: Receiver
    source_id: str
    is_shed: bool


def read_places(name: str, content: bytes, origin: Origin | None) -> Places:
    """Positions are in metres about `origin`, or about the middle of the data. Raises `UnreadableError`."""
    places = read_places_onto(name, content, Frame(origin))
    if places.sheds:
        places.notes.append(sheds_note(len(places.sheds)))
    return places


def sheds_note(count: int) -> str:
    return f"Left out {counted(count, 'shed')}: under {SHED_AREA_M2} m², with no address."


def read_places_onto(name: str, content: bytes, frame: Frame) -> Places:
    """As `read_places`, for a plan that may hold addresses of its own. So the sheds are not yet in the notes."""
    reader = _PlaceReader()
    notes = []
    for layer in read_layers(name, content):
        for feature in on_plan(layer, frame):
            reader.read(feature, layer.decimal_comma)
        notes += layer.notes
    if not reader.found:
        lines_only = " It holds only lines, which can be a work zone or barriers." if reader.line_count else ""
        raise UnreadableError(f"There are no neighbours in this file.{lines_only}")

    places = Places([], [], frame.origin, list(dict.fromkeys(notes)) + reader.notes())
    for place in _joined(reader.found, places.notes):
        if place.is_shed:
            places.sheds.append(place.receiver)
        else:
            places.receivers.append(place.receiver)
            places.source_ids.append(place.source_id)
    if len(places.receivers) > MAX_PLACES:
        raise UnreadableError(
            f"The file has {len(places.receivers):,} neighbours, over the limit of {MAX_PLACES:,}. "
            "Crop it to the streets nearby."
        )
    return places


def housed(address: Receiver, building: Receiver) -> Receiver:
    """The address, with the building's outline, and with its use and height unless the address has its own."""
    changes: dict[str, Any] = {"outline": building.outline}
    for name in ("use", "height_m"):
        if name in building.model_fields_set and name not in address.model_fields_set:
            changes[name] = getattr(building, name)
    return address.model_copy(update=changes)


def _joined(found: list[_Place], notes: list[str]) -> list[_Place]:
    """Each address takes the outline that holds it, which is then no neighbour of its own."""
    points = {}
    outlines = {}
    for index, place in enumerate(found):
        if place.receiver.outline:
            outlines[index] = place.receiver.outline
        elif place.receiver.position:
            points[index] = place.receiver.position
    point_indexes = list(points)
    outline_indexes = list(outlines)
    joined = dict(enumerate(found))
    pairs = holders(list(points.values()), list(outlines.values()))
    for point_number, outline_number in pairs.items():
        address = found[point_indexes[point_number]]
        building = found[outline_indexes[outline_number]]
        joined[point_indexes[point_number]] = address._replace(receiver=housed(address.receiver, building.receiver))
        joined.pop(outline_indexes[outline_number], None)
    if pairs:
        notes.append(f"Addresses joined to the outline that holds them: {len(pairs):,} of {len(points):,}.")
    return list(joined.values())


class _PlaceReader:
    """Turns features into places, and counts what the user should be told."""

    def __init__(self) -> None:
        self.found: list[_Place] = []
        self.line_count = 0
        self._retired_count = 0
        self._most_moved_m = 0.0
        self._has_building_heights = False
        self._other_uses: dict[str, None] = {}

    def read(self, feature: Feature, decimal_comma: bool) -> None:
        if feature.texts.get("lifecycle", "").casefold() == "retired":
            self._retired_count += 1
            return
        source_id = feature.texts.get("address_id", "")
        if not source_id and "building_id" in feature.texts:
            source_id = f"building {feature.texts['building_id']}"
        try:
            values = self._values(feature, decimal_comma)
            for number, part in enumerate(single_parts(feature.geometry), 1):
                self._add(part, values, f"{source_id}/{number}" if source_id and number > 1 else source_id)
        except UnreadableError as error:
            raise UnreadableError(f"{feature.place}: {error}") from None
        except ValidationError as error:
            raise UnreadableError(f"{feature.place}: {problems_in(error)[0].message}") from None

    def _values(self, feature: Feature, decimal_comma: bool) -> dict[str, Any]:
        values: dict[str, Any] = {}
        if feature.name:
            values["name"] = feature.name
        if "height_m" in feature.texts:
            values["height_m"] = noise_specs.RECEIVER["height_m"].read(feature.texts["height_m"], decimal_comma)
        use = self._use(feature.texts.get("use", ""))
        if use:
            values["use"] = use
        return values

    def _use(self, text: str) -> str | None:
        word = text.casefold()
        if word in _NO_USE:
            return None
        for use, words in _USES.items():
            if word == use or word in words:
                return use
        try:
            return str(noise_specs.RECEIVER["use"].read(text))
        except UnreadableError:
            self._other_uses[text] = None
            return None

    def _add(self, part: BaseGeometry, values: dict[str, Any], source_id: str) -> None:
        is_shed = False
        if isinstance(part, shapely.Point):
            place: dict[str, Any] = {"position": shapely.get_coordinates(part)[0].tolist()}
        elif isinstance(part, shapely.Polygon):
            outline, moved_m = few_points(part)
            place = {"outline": outline}
            # The halves of an outline that crosses itself cancel, which would make a house a shed.
            is_shed = "name" not in values and part.area < SHED_AREA_M2 and shapely.make_valid(part).area < SHED_AREA_M2
            self._most_moved_m = max(self._most_moved_m, moved_m)
            self._has_building_heights |= "height_m" in values
        else:
            self.line_count += 1
            return
        self.found.append(_Place(Receiver.model_validate({**values, **place}), source_id, is_shed))

    def notes(self) -> list[str]:
        notes = []
        if self.line_count:
            notes.append(f"Left out {counted(self.line_count, 'line')}, as a neighbour is a point or an outline.")
        if self._retired_count:
            notes.append(f"Retired addresses left out: {self._retired_count:,}.")
        if self._most_moved_m:
            notes.append(f"Detailed outlines are simplified, which moves a wall by {self._most_moved_m:.2f} m at most.")
        if self._has_building_heights:
            notes.append("Each building's height is taken as that of the window assessed.")
        if self._other_uses:
            kinds = ", ".join(map(quoted, list(self._other_uses)[:8]))
            notes.append(f"Taken as homes, which have the strictest limits: {kinds}. Change any that are not.")
        return notes
