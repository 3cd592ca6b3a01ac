"""Neighbours and their positions, from a table or from GeoJSON points."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic import ValidationError

from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Origin
from calculator.assessment.document.problems import problems_in
from calculator.assessment.document.size_limits import MAX_FILE_BYTES, MAX_RECEIVERS
from calculator.exchange.importing.grids import decoded, pad, text_grid
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError, quoted, read_number

_HEADINGS = {
    "name": ("name", "neighbour", "neighbor", "receiver", "address", "fulladdress"),
    "x": ("x", "east", "easting", "nztmx"),
    "y": ("y", "north", "northing", "nztmy"),
    "longitude": ("longitude", "long", "lon", "lng"),
    "latitude": ("latitude", "lat"),
    "height_m": ("height", "heightm"),
    "use": ("use", "kindofbuilding"),
}
_OPTIONAL_FIELDS = ("name", "height_m", "use")
_COLUMNS = (
    "It needs the columns name, x and y (in metres), or name, latitude and longitude. Height and use are optional."
)


class Listed(NamedTuple):
    receivers: list[Receiver]
    origin: Origin | None
    """What their positions are measured from, if the file gave degrees."""


class _Point(NamedTuple):
    place: str
    """Where it is in the file, for a message."""
    values: dict[str, Any]
    """By the keys of `_HEADINGS`."""


def read_neighbours(content: bytes, origin: Origin | None) -> Listed:
    """Read a file of neighbours. Degrees become metres from `origin`, or from the first neighbour if there is none."""
    if len(content) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MB.")
    text, _ = decoded(content)
    points = _geojson_points(text) if text.lstrip().startswith("{") else _table_points(text)

    receivers: list[Receiver] = []
    in_degrees = False
    for place, values in points:
        if len(receivers) == MAX_RECEIVERS:
            raise UnreadableError(f"The file has more than the limit of {MAX_RECEIVERS} neighbours.")
        in_degrees = "latitude" in values
        try:
            if in_degrees:
                location = Origin(latitude=values.pop("latitude"), longitude=values.pop("longitude"))
                origin = origin or location
                x_m, y_m = origin.to_metres(location.longitude, location.latitude)
            else:
                x_m, y_m = values.pop("x"), values.pop("y")
            values["position"] = [_to_centimetre(x_m), _to_centimetre(y_m)]
            receivers.append(Receiver.model_validate(values))
        except ValidationError as error:
            raise UnreadableError(f"{place}: {problems_in(error)[0].message}") from None
    if not receivers:
        raise UnreadableError(f"There are no neighbours in this file. {_COLUMNS}")
    return Listed(receivers, origin if in_degrees else None)


def _to_centimetre(coordinate_m: Any) -> Any:
    """Round a number. GeoJSON may hold anything in its place, which is left for validation to refuse."""
    return round(coordinate_m, 2) if isinstance(coordinate_m, float) else coordinate_m


def _field_of(heading: str) -> str | None:
    """The key of `_HEADINGS` that a column or a property stands for."""
    word = re.sub(r"\((?:m|degrees)\)|[^a-z]", "", heading.lower())
    for field, words in _HEADINGS.items():
        if word in words:
            return field
    return None


def _read_values(place: str, texts: Mapping[str, str], decimal_comma: bool = False) -> dict[str, Any]:
    """Each field's value from its text. A coordinate may not be blank."""
    values: dict[str, Any] = {}
    try:
        for field, text in texts.items():
            if field in ("x", "y"):
                values[field] = read_number(text, "m", decimal_comma)
            elif field in ("latitude", "longitude"):
                values[field] = read_number(text, "degrees", decimal_comma)
            elif text.strip():
                values[field] = noise_specs.RECEIVER[field].read(text, decimal_comma)
    except UnreadableError as error:
        raise UnreadableError(f"{place}: {error}") from None
    return values


def _table_points(text: str) -> list[_Point]:
    grid = text_grid(text, _heading_score, 2 * MAX_RECEIVERS)
    rows = list(grid.rows.items())
    heading_cells = rows[0][1] if rows else []
    columns = _columns_to_read(heading_cells)

    points = []
    for row_number, cells in rows[1:]:
        pad(cells, len(heading_cells))
        texts = {field: cells[column] for field, column in columns.items()}
        place = f"Row {row_number}"
        points.append(_Point(place, _read_values(place, texts, decimal_comma=grid.separator == ";")))
    if "x" in columns and _look_like_degrees(points):
        raise UnreadableError("These x and y look like degrees, not metres. Head the columns longitude and latitude.")
    return points


def _heading_score(cells: list[str]) -> int:
    score = 0
    for cell in cells:
        if _field_of(cell):
            score += 1
    return score


def _columns_to_read(heading_cells: list[str]) -> dict[str, int]:
    """The first column of each field. Degrees are preferred to metres."""
    first_columns: dict[str, int] = {}
    for column, heading in enumerate(heading_cells):
        field = _field_of(heading)
        if field:
            first_columns.setdefault(field, column)
    if "latitude" in first_columns and "longitude" in first_columns:
        wanted = ("latitude", "longitude", *_OPTIONAL_FIELDS)
    elif "x" in first_columns and "y" in first_columns:
        wanted = ("x", "y", *_OPTIONAL_FIELDS)
    else:
        raise UnreadableError(f"This is no list of neighbours. {_COLUMNS}")
    columns = {}
    for field in wanted:
        if field in first_columns:
            columns[field] = first_columns[field]
    return columns


def _look_like_degrees(points: list[_Point]) -> bool:
    """Whether every x and y is small and close to the first, and some are finer than a millimetre.

    GIS programs head degrees X and Y too. Read as metres, they would put the whole street on one spot.
    """
    positions = [(point.values["x"], point.values["y"]) for point in points]
    has_fine_digits = False
    for x, y in positions:
        if math.dist((x, y), positions[0]) >= 0.5 or max(abs(x), abs(y)) > 180:
            return False
        if round(x, 3) != x or round(y, 3) != y:
            has_fine_digits = True
    return has_fine_digits


def _geojson_points(text: str) -> Iterator[_Point]:
    shapes = []
    try:
        data = json.loads(text)
        features = list(data["features"]) if data["type"] == "FeatureCollection" else [data]
        for feature in features:
            geometry = feature["geometry"]
            shapes.append((geometry["type"], list(geometry["coordinates"]), dict(feature.get("properties") or {})))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise UnreadableError("This is not GeoJSON with a geometry for every feature.") from None
    if data.get("crs") and not re.search(r"CRS84|4326|4167", json.dumps(data["crs"])):
        raise UnreadableError("This GeoJSON is not in longitude and latitude. Export it as WGS 84 (EPSG:4326).")
    in_metres = data.get("coordinate_system") == "plan metres"

    for feature_number, (kind, coordinates, properties) in enumerate(shapes, 1):
        place = f"Feature {feature_number}"
        if kind != "Point" or len(coordinates) < 2:
            raise UnreadableError(f"{place} is a {quoted(str(kind))}. Give a point at each building's nearest wall.")
        texts = {}
        for key, value in properties.items():
            field = _field_of(key)
            if field in _OPTIONAL_FIELDS and value is not None:
                texts[field] = str(value)
        values = _read_values(place, texts)
        if in_metres:
            values["x"], values["y"] = coordinates[:2]
        else:
            values["longitude"], values["latitude"] = coordinates[:2]
        yield _Point(place, values)
