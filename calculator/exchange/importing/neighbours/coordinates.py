"""A file's shapes, brought into plan metres. A system that it does not state is told by where the shapes then lie."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyproj
import shapely

from calculator.acoustics.decibels import Floats
from calculator.acoustics.geometry import Point, degrees_per_m
from calculator.assessment.document.plan import Origin
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.exchange.importing.neighbours.features import DEGREES, PLAN_METRES, UNSTATED, Feature, Layer
from calculator.exchange.inputs.parsing import UnreadableError, quoted

NZTM = "EPSG:2193"
# The corners of the North, South and Stewart Islands in NZTM, with room to spare.
_NZTM_LOWEST = (1_000_000, 4_700_000)
_NZTM_HIGHEST = (2_150_000, 6_250_000)
# A plan is flat, so it cannot span a country.
_MOST_SPREAD_M = 100_000
_WGS_84_RADIUS_M = 6_378_137
# What the EPSG dataset gives for NZTM itself.
_NEGLIGIBLE_ERROR_M = 1
_EXPORT = "Export it as NZTM (EPSG:2193) or WGS 84 (EPSG:4326)."
_NOT_TIED = (
    "This file is in map coordinates, but the plan is not tied to the map. Give x and y in the plan's metres, "
    "or remove any image and enter the latitude and longitude of 0, 0 under Background."
)


@dataclass
class Frame:
    """The plan that a file is read onto. One with no origin and nothing on it takes its origin from the file."""

    origin: Origin | None = None
    placed: tuple[Point, ...] = ()
    has_image: bool = False

    @property
    def has_own_axes(self) -> bool:
        return self.origin is None and (self.has_image or bool(self.placed))

    def gap_m(self, points_m: Floats) -> float:
        """From the site to the nearest of these points."""
        site = shapely.MultiPoint(self.placed or [(0, 0)]).envelope
        west, south, east, north = site.bounds
        nearest = np.clip(points_m, (west, south), (east, north))
        return float(np.hypot(*(points_m - nearest).T).min())


def on_plan(layer: Layer, frame: Frame) -> list[Feature]:
    """The layer's features in plan metres. This adds to the layer's notes, and may give the frame its origin."""
    geometries = np.array([feature.geometry for feature in layer.features], dtype=object)
    for index in np.flatnonzero(shapely.is_empty(geometries))[:1]:
        raise UnreadableError(f"{layer.features[index].place} has no position. Give it one, or remove it.")
    coordinates, owners = shapely.get_coordinates(geometries, include_z=True, return_index=True)
    if np.nan_to_num(coordinates[:, 2]).any():
        layer.notes.append("The third coordinate is ignored, as it is not the height of a window or a barrier.")
    points = coordinates[:, :2]

    def refuse_any(is_wrong: np.ndarray, fault: str) -> None:
        if is_wrong.any():
            raise UnreadableError(f"{layer.features[owners[is_wrong.argmax()]].place} {fault}")

    refuse_any(~(np.abs(points) < 1e8).all(axis=1), "has a coordinate that is not a number, or is far too large.")
    system = layer.system or _evident_system(points, frame, layer.notes)
    if system == PLAN_METRES or (frame.has_own_axes and _is_plans_own_grid(system, points, frame)):
        points_m = points
    else:
        degrees = _in_degrees(points, system, layer.notes)
        _check_axes(points, degrees, system, frame)
        refuse_any(~_on_earth(degrees), f"has coordinates that are not on the map. {_EXPORT}")
        if frame.has_own_axes:
            raise UnreadableError(_NOT_TIED)
        frame.origin = frame.origin or _middle(degrees)
        points_m = _in_metres(degrees, frame.origin)

    if frame.origin or frame.placed:
        gap_m = frame.gap_m(points_m)
        if gap_m > MAX_DISTANCE_M:
            raise UnreadableError(
                f"The nearest point in this file is {gap_m / 1000:,.0f} km from the site. "
                "Check that it is the right file, and that the plan is in the right place."
            )
    middle_m = np.quantile(points_m, 0.5, axis=0, method="lower")
    refuse_any(np.hypot(*(points_m - middle_m).T) > _MOST_SPREAD_M, "is over 100 km from the others. Check it.")

    moved = shapely.set_coordinates(shapely.force_2d(geometries), points_m.round(2))
    return [Feature(old.place, new, old.texts) for old, new in zip(layer.features, moved, strict=True)]


def _evident_system(points: Floats, frame: Frame, notes: list[str]) -> str:
    middle = np.median(points, axis=0)
    if _look_like_degrees(points) or _is_near(points, DEGREES, frame) or _is_near(points[:, ::-1], DEGREES, frame):
        notes.append("The coordinates are read as longitude and latitude.")
        return DEGREES
    if frame.has_own_axes:
        return PLAN_METRES
    if _within_nztm(middle) or _within_nztm(middle[::-1]):
        notes.append("The coordinates are read as NZTM.")
        return NZTM
    if frame.origin and frame.gap_m(points) > _MOST_SPREAD_M:
        raise UnreadableError(
            f"The coordinate system is unknown: {middle[0]:.0f}, {middle[1]:.0f} is not near the site "
            f"in degrees, NZTM or the plan's metres. {_EXPORT}"
        )
    notes.append("The coordinates are read as metres on the plan.")
    return PLAN_METRES


def _within_nztm(point: Floats) -> bool:
    return bool((point > _NZTM_LOWEST).all() and (point < _NZTM_HIGHEST).all())


def _look_like_degrees(points: Floats) -> bool:
    """Whether most are small and close together, and finer than a centimetre.

    GIS programs head degrees X and Y too. Read as metres, they would put the whole street on one spot.
    """
    middle = np.quantile(points, 0.5, axis=0, method="lower")
    is_close = np.hypot(*(points - middle).T) < 0.5
    is_cluster = is_close.mean() > 0.5 or len(points) == 1
    return bool(np.abs(middle).max() <= 360 and is_cluster and (points.round(2) != points).any())


def _is_near(points: Floats, system: str, frame: Frame) -> bool:
    if frame.origin is None:
        return False
    degrees = _in_degrees(points, system)
    degrees = degrees[_on_earth(degrees)]
    return len(degrees) > 0 and frame.gap_m(_in_metres(degrees, frame.origin)) <= MAX_DISTANCE_M


def _check_axes(points: Floats, degrees: Floats, system: str, frame: Frame) -> None:
    swapped = points[:, ::-1]
    if frame.origin:
        are_swapped = not _is_near(points, system, frame) and _is_near(swapped, system, frame)
    else:
        are_swapped = not _on_earth(degrees).any() and bool(_on_earth(_in_degrees(swapped, system)).all())
    if are_swapped or (system == NZTM and _within_nztm(np.median(swapped, axis=0))):
        axes = "Longitude and latitude" if np.abs(points).max() <= 360 else "Easting and northing"
        raise UnreadableError(f"{axes} are swapped in this file. Swap the two columns' headings, or export it again.")


def _is_plans_own_grid(system: str, points: Floats, frame: Frame) -> bool:
    """Whether the plan was itself laid out in this file's grid, as by typing NZTM coordinates."""
    is_in_metres = _crs(system).axis_info[0].unit_name == "metre"
    return is_in_metres and bool(frame.placed) and frame.gap_m(points) <= MAX_DISTANCE_M


def _crs(system: str) -> pyproj.CRS:
    assert system != UNSTATED
    try:
        crs = pyproj.CRS.from_epsg(system[5:]) if system.startswith("EPSG:") else pyproj.CRS.from_wkt(system)
    except pyproj.exceptions.CRSError:
        crs = None
    if crs is None or not (crs.is_projected or crs.is_geographic):
        raise UnreadableError(f"The coordinate system {quoted(system)} is unknown. {_EXPORT}")
    return crs


def _in_degrees(points: Floats, system: str, notes: list[str] | None = None) -> Floats:
    if system == DEGREES:
        return points
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        transformer = pyproj.Transformer.from_crs(_crs(system), DEGREES, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise UnreadableError(f"The coordinate system {quoted(system)} cannot be converted. {_EXPORT}") from None
    degrees = np.column_stack(transformer.transform(points[:, 0].tolist(), points[:, 1].tolist()))
    if notes is not None and np.isfinite(degrees).all():
        _check_accuracy(transformer, system, notes)
    return degrees


def _check_accuracy(transformer: pyproj.Transformer, system: str, notes: list[str]) -> None:
    """PROJ silently takes a datum that it does not know for WGS 84. For New Zealand's old one, that is 200 m out."""
    with suppress(pyproj.exceptions.ProjError):
        # There is none where the two systems are taken as the same.
        transformer = transformer.get_last_used_operation()
    ellipsoid = _crs(system).ellipsoid
    is_modern = ellipsoid is not None and abs(ellipsoid.semi_major_metre - _WGS_84_RADIUS_M) < 1
    if "ballpark" in transformer.description.lower() and not is_modern:
        raise UnreadableError(f"The file's datum is unknown, so its positions could be 200 m out. {_EXPORT}")
    if transformer.accuracy > _NEGLIGIBLE_ERROR_M:
        notes.append(f"Its coordinate system converts only to within about {transformer.accuracy:g} m.")


def _on_earth(degrees: Floats) -> np.ndarray:
    """LINZ gives the Chatham Islands a longitude over 180."""
    return np.asarray((np.abs(degrees) <= (360, 85)).all(axis=1))


def _middle(degrees: Floats) -> Origin:
    longitude, latitude = np.quantile(degrees, 0.5, axis=0, method="lower").tolist()
    return Origin(latitude=round(latitude, 6), longitude=round((longitude + 180) % 360 - 180, 6))


def _in_metres(degrees: Floats, origin: Origin) -> Floats:
    """As `Origin.to_metres`, for many points at once."""
    offsets = degrees - (origin.longitude, origin.latitude)
    offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
    return offsets / degrees_per_m(origin.latitude)
