"""What every format is read into: shapes in the file's own coordinates, each with the few properties that matter."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from shapely.geometry.base import BaseGeometry

from calculator.exchange.inputs.parsing import UnreadableError
from calculator.storable import storable

# What a layer's `system` can be, besides an authority's code or a definition in WKT.
UNSTATED = ""
DEGREES = "EPSG:4326"
PLAN_METRES = "plan metres"

# Enough for the most addresses, with a house and a shed for each.
MOST_FEATURES = 60_000
# A shapefile cuts a heading to ten letters, as in "full_addre".
_HEADINGS = {
    "full_address": ("fulladdress",),
    "cut_address": ("fulladdre", "fulladd"),
    "name": ("name", "neighbour", "neighbor", "receiver", "receptor", "address", "streetaddress", "property"),
    "x": ("x", "east", "easting", "eastings", "nztmx", "nztme", "nztmeasting", "shapex", "pointx", "xcoord"),
    "y": ("y", "north", "northing", "northings", "nztmy", "nztmn", "nztmnorthing", "shapey", "pointy", "ycoord"),
    "longitude": ("longitude", "long", "lon", "lng", "gdxcoord"),
    "latitude": ("latitude", "lat", "gdycoord"),
    "wkt": ("wkt", "geometry", "geom", "thegeom", "wktgeom"),
    "height_m": ("height", "heightm"),
    "use": ("use", "kindofbuilding", "buildinguse", "buildingtype", "building"),
    "address_id": ("addressid",),
    "building_id": ("buildingid", "buildingi"),
    "lifecycle": ("addresslifecycle",),
}


class Feature(NamedTuple):
    place: str
    """Where it is in the file, for a message."""
    geometry: BaseGeometry
    texts: dict[str, str]
    """By the keys of `_HEADINGS`. None is blank."""

    @property
    def name(self) -> str:
        return self.texts.get("full_address") or self.texts.get("cut_address") or self.texts.get("name", "")


@dataclass
class Layer:
    system: str = UNSTATED
    features: list[Feature] = field(default_factory=list)
    decimal_comma: bool = False
    notes: list[str] = field(default_factory=list)

    def add(self, place: str, geometry: BaseGeometry | None, properties: Iterable[tuple[str, Any]]) -> None:
        if geometry is None:
            raise UnreadableError(f"{place} has no position. Give it one, or remove it.")
        if len(self.features) == MOST_FEATURES:
            raise UnreadableError(f"The file has more than {MOST_FEATURES:,} features. Crop it to the streets nearby.")
        self.features.append(Feature(place, geometry, _texts(properties)))


@lru_cache(maxsize=1024)
def field_of(heading: str) -> str | None:
    """The key of `_HEADINGS` that a column or a property stands for."""
    word = re.sub(r"\((?:m|degrees|nztm|nztm2000|wgs ?84)\)|[^a-z]", "", heading.lower())
    for name, words in _HEADINGS.items():
        if word in words:
            return name
    return None


def _texts(properties: Iterable[tuple[str, Any]]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for heading, value in properties:
        name = field_of(heading)
        if name is None or value is None:
            continue
        # A Mac may store a macron apart from its letter.
        text = unicodedata.normalize("NFC", " ".join(storable(str(value)).split()))
        # LINZ's number, address and unaccented address are all cut to much the same heading. The address is longest.
        is_fuller = name == "cut_address" and len(text) > len(texts.get(name, ""))
        if text and (name not in texts or is_fuller):
            texts[name] = text
    return texts
