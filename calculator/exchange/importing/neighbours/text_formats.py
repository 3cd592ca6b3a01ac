"""GeoJSON and KML."""

import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import shapely
from defusedxml import DefusedXmlException, ElementTree
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from calculator.exchange.importing.neighbours.features import DEGREES, PLAN_METRES, UNSTATED, Layer, field_of
from calculator.exchange.inputs.parsing import UnreadableError, quoted

_BAD_SHAPE = (ValueError, KeyError, IndexError, TypeError, AttributeError, OverflowError, shapely.errors.ShapelyError)


def geojson_layer(text: str) -> Layer:
    try:
        data = json.loads(text, object_hook=_without_unused_properties)
        features = list(data["features"]) if data["type"] == "FeatureCollection" else [data]
    except json.JSONDecodeError as error:
        raise UnreadableError(
            f"This is not GeoJSON, or it is cut short: see line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise UnreadableError("This is not GeoJSON, or it is cut short. Export it again.") from None
    layer = Layer(_geojson_system(data))
    for number, feature in enumerate(features, 1):
        place = f"Feature {number}"
        try:
            given = feature.get("geometry", feature)
            geometry = shape(given) if given else None
            properties = (feature.get("properties") or {}).items()
        except (*_BAD_SHAPE, RecursionError):
            raise UnreadableError(f"{place} is not a point, a line or an outline that can be read.") from None
        layer.add(place, geometry, properties)
    return layer


def _without_unused_properties(member: dict[str, Any]) -> dict[str, Any]:
    """Dropping them while the file is parsed saves most of the memory."""
    properties = member.get("properties")
    if "geometry" in member and isinstance(properties, dict):
        member["properties"] = {key: value for key, value in properties.items() if field_of(key)}
    return member


def _geojson_system(data: dict[str, Any]) -> str:
    if data.get("coordinate_system") == PLAN_METRES:
        return PLAN_METRES
    if not data.get("crs"):
        return UNSTATED
    stated = json.dumps(data["crs"])
    if "CRS84" in stated:
        return DEGREES
    code = re.search(r"EPSG\b.*?(\d{4,6})\b", stated[:500], re.IGNORECASE)
    if code is None:
        raise UnreadableError(f"The coordinate system {quoted(stated)} is unknown. Export it as NZTM or WGS 84.")
    return f"EPSG:{code[1]}"


def kml_layer(text: str) -> Layer:
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ParseError, DefusedXmlException):
        raise UnreadableError("This is not KML, or it is cut short. Export it again.") from None
    layer = Layer(DEGREES)
    for number, placemark in enumerate(root.iterfind(".//{*}Placemark"), 1):
        place = f"Placemark {number}"
        try:
            geometry = _kml_geometry(placemark)
        except _BAD_SHAPE:
            raise UnreadableError(f"{place} has coordinates that cannot be read.") from None
        properties = [("name", placemark.findtext("{*}name")), ("address", placemark.findtext("{*}address"))]
        for element in placemark.iterfind(".//{*}SimpleData"):
            properties.append((element.get("name", ""), element.text))
        for element in placemark.iterfind(".//{*}Data"):
            properties.append((element.get("name", ""), element.findtext("{*}value")))
        layer.add(place, geometry, properties)
    return layer


def _kml_geometry(placemark: Element) -> BaseGeometry | None:
    parts: list[BaseGeometry] = []
    for element in placemark.iterfind(".//{*}Polygon/{*}outerBoundaryIs"):
        parts.append(shapely.Polygon(_kml_points(element)))
    for element in placemark.iterfind(".//{*}LineString"):
        parts.append(shapely.LineString(_kml_points(element)))
    # Beside an outline or a line, a point only holds the label.
    if not parts:
        for element in placemark.iterfind(".//{*}Point"):
            parts.append(shapely.Point(_kml_points(element)[0]))
    if len(parts) > 1:
        return shapely.GeometryCollection(parts)
    return parts[0] if parts else None


def _kml_points(element: Element) -> list[list[float]]:
    text = element.findtext(".//{*}coordinates") or ""
    joined = ",".join(part.strip() for part in text.split(","))
    points = []
    for triple in joined.split():
        points.append([float(number) for number in triple.split(",")])
    return points
