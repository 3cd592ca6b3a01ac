"""The contours as GeoJSON."""

import json

from calculator.assessment import Result
from calculator.assessment.analysis.contours import contours
from calculator.exchange.drawings import scene
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.tables import advice


def write_geojson(result: Result) -> bytes:
    origin = result.document.plan.on_map
    drawn = [(outcome, found) for outcome in advice.worst_outcomes(result) if (found := contours(outcome))]
    if not drawn:
        raise UnreadableError("There are no contours, because no equipment has a position. Place it on the site plan.")
    features = [
        {
            "type": "Feature",
            "properties": {
                "activity": outcome.activity,
                "laeq": int(level_db) if level_db.is_integer() else level_db,
                "limit": level_db == found.limit_db,
                "facade": found.at_facade,
            },
            "geometry": {
                "type": "LineString",
                "coordinates": [
                    [round(each, 8) for each in origin.to_degrees((x_m, y_m))] if origin else [x_m, y_m]
                    for x_m, y_m in line.round(3).tolist()
                ],
            },
        }
        for outcome, found in drawn
        for level_db, lines in found.lines.items()
        for line in lines
    ]
    collection = {
        "type": "FeatureCollection",
        "coordinate_system": "longitude and latitude (WGS 84)" if origin else "plan metres",
        "notes": [words for _, found in drawn for words in (found.note, scene.shortfall(found)) if words],
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
