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
from calculator.exchange.importing.grids import decoded, text_grid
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
_COLUMNS = (
    "It needs the columns name, x and y (in metres), or name, latitude and longitude. Height and use are optional."
)


class Listed(NamedTuple):
    receivers: list[Receiver]
    origin: Origin | None
    """What their positions are measured from, if the file gave degrees."""


def read_neighbours(content: bytes, origin: Origin | None) -> Listed:
    """Degrees become metres from `origin`, or from the first neighbour if there is none."""
    if len(content) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MB.")
    text, in_degrees = decoded(content)[0], False
    receivers: list[Receiver] = []
    for place, values in _features(text) if text.lstrip().startswith("{") else _rows(text):
        if len(receivers) == MAX_RECEIVERS:
            raise UnreadableError(f"The file has more than the limit of {MAX_RECEIVERS} neighbours.")
        try:
            if in_degrees := "latitude" in values:
                where = Origin(latitude=values.pop("latitude"), longitude=values.pop("longitude"))
                origin = origin or where
                values["x"], values["y"] = origin.to_metres(where.longitude, where.latitude)
            position = [
                round(each, 2) if isinstance(each, float) else each for each in (values.pop("x"), values.pop("y"))
            ]
            receivers.append(Receiver.model_validate({**values, "position": position}))
        except ValidationError as error:
            raise UnreadableError(f"{place}: {problems_in(error)[0].message}") from None
    if not receivers:
        raise UnreadableError(f"There are no neighbours in this file. {_COLUMNS}")
    return Listed(receivers, origin if in_degrees else None)


def _meaning(heading: str) -> str | None:
    word = re.sub(r"\((?:m|degrees)\)|[^a-z]", "", heading.lower())
    return next((name for name, words in _HEADINGS.items() if word in words), None)


def _read(place: str, cells: Mapping[str, str], decimal_comma: bool = False) -> dict[str, Any]:
    try:
        return {
            name: noise_specs.RECEIVER[name].read(text, decimal_comma)
            if name in noise_specs.RECEIVER
            else read_number(text, "m" if name in "xy" else "degrees", decimal_comma)
            for name, text in cells.items()
            if text.strip() or name not in noise_specs.RECEIVER
        }
    except UnreadableError as error:
        raise UnreadableError(f"{place}: {error}") from None


def _rows(text: str) -> Iterator[tuple[str, dict[str, Any]]]:
    grid = text_grid(text, lambda row: sum(map(bool, map(_meaning, row))), 2 * MAX_RECEIVERS)
    (_, headings), *body = grid.rows.items() or [(0, [])]
    columns = {name: n for n, heading in reversed(list(enumerate(headings))) if (name := _meaning(heading))}
    pair = next((pair for pair in (("latitude", "longitude"), ("x", "y")) if set(pair) <= set(columns)), None)
    if pair is None:
        raise UnreadableError(f"This is no list of neighbours. {_COLUMNS}")
    rows = []
    for number, cells in body:
        wanted = (name for name in (*pair, "name", "height_m", "use") if name in columns)
        own = {name: cells[columns[name]] if columns[name] < len(cells) else "" for name in wanted}
        rows.append((f"Row {number}", _read(f"Row {number}", own, grid.separator == ";")))
    if "x" in pair and rows and _like_degrees([(values["x"], values["y"]) for _, values in rows]):
        raise UnreadableError("These x and y look like degrees, not metres. Head the columns longitude and latitude.")
    yield from rows


def _like_degrees(points: list[tuple[float, float]]) -> bool:
    """GIS programs head degrees X and Y too. Read as metres, they would put the whole street on one spot."""
    together = all(math.dist(point, points[0]) < 0.5 and max(map(abs, point)) <= 180 for point in points)
    return together and any(round(each, 3) != each for point in points for each in point)


def _features(text: str) -> Iterator[tuple[str, dict[str, Any]]]:
    try:
        data = json.loads(text)
        features = list(data["features"]) if data["type"] == "FeatureCollection" else [data]
        shapes = [
            (each["geometry"]["type"], list(each["geometry"]["coordinates"]), dict(each.get("properties") or {}))
            for each in features
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise UnreadableError("This is not GeoJSON with a geometry for every feature.") from None
    system = json.dumps(data.get("crs", ""))
    if data.get("crs") and not re.search(r"CRS84|4326|4167", system):
        raise UnreadableError("This GeoJSON is not in longitude and latitude. Export it as WGS 84 (EPSG:4326).")
    names = ("x", "y") if data.get("coordinate_system") == "plan metres" else ("longitude", "latitude")
    for number, (kind, coordinates, properties) in enumerate(shapes, 1):
        place = f"Feature {number}"
        if kind != "Point" or len(coordinates) < 2:
            raise UnreadableError(f"{place} is a {quoted(str(kind))}. Give a point at each building's nearest wall.")
        own = {
            name: str(value)
            for key, value in properties.items()
            if (name := _meaning(key)) in noise_specs.RECEIVER and name and value is not None
        }
        yield place, {**_read(place, own), **dict(zip(names, coordinates, strict=False))}
