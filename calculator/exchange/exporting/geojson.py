"""The contours as GeoJSON."""

import json
from collections.abc import Iterator
from typing import Any

from calculator.acoustics.decibels import Floats
from calculator.assessment import Result
from calculator.assessment.analysis.contours import Contours, contours
from calculator.assessment.document.plan import Origin
from calculator.exchange.drawings import scene
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.tables import advice


def write_geojson(result: Result) -> bytes:
    """Each activity's contours, in degrees if the plan is on the map and otherwise in metres."""
    drawn = []
    for outcome in advice.worst_outcomes(result):
        found = contours(outcome)
        if found:
            drawn.append((outcome.activity, found))
    if not drawn:
        raise UnreadableError("There are no contours, because no equipment has a position. Place it on the site plan.")

    origin = result.document.plan.on_map
    features: list[dict[str, Any]] = []
    notes: list[str] = []
    for activity_name, found in drawn:
        features += _features(activity_name, found, origin)
        notes += filter(None, (found.note, scene.shortfall(found)))
    collection = {
        "type": "FeatureCollection",
        "coordinate_system": "longitude and latitude (WGS 84)" if origin else "plan metres",
        "notes": notes,
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def _features(activity_name: str, found: Contours, origin: Origin | None) -> Iterator[dict[str, Any]]:
    for level_db, lines_m in found.lines.items():
        properties = {
            "activity": activity_name,
            "laeq": int(level_db) if level_db.is_integer() else level_db,
            "limit": level_db == found.limit_db,
            "facade": found.at_facade,
        }
        for line_m in lines_m:
            geometry = {"type": "LineString", "coordinates": _coordinates(line_m, origin)}
            yield {"type": "Feature", "properties": properties, "geometry": geometry}


def _coordinates(line_m: Floats, origin: Origin | None) -> list[list[float]]:
    points_m: list[list[float]] = line_m.round(3).tolist()
    if not origin:
        return points_m
    points_deg = []
    for x_m, y_m in points_m:
        longitude, latitude = origin.to_degrees((x_m, y_m))
        points_deg.append([round(longitude, 8), round(latitude, 8)])
    return points_deg
