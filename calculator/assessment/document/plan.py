"""The site plan, as the document holds it. Equipment and neighbours carry their own positions."""

from typing import Annotated

from pydantic import Field, StrictBool

from calculator.acoustics import geometry
from calculator.acoustics.geometry import Point, degrees_per_m
from calculator.assessment.document import values
from calculator.assessment.document.size_limits import MAX_BARRIERS
from calculator.assessment.document.values import Part, between

# How wide an image is drawn until its scale is known.
UNSCALED_WIDTH_M = 200.0
USUAL_SITE_LENGTH_M = 50.0
_Pixels = Annotated[int, Field(ge=1, le=100_000, strict=True)]


class Barrier(Part):
    name: values.Name = ""
    points: values.Line | None = None
    height_m: Annotated[float, between(values.OVER_ZERO, 100, "a height", "m")] | None = None


class Zone(Part):
    """Where an activity's work is done: along a line, or anywhere in an area."""

    points: values.Line
    area: StrictBool = False
    advances: StrictBool = False
    """A line is worked from its first point to its last, an equal stretch in each shift."""

    @property
    def size(self) -> float:
        """A line's length in metres, or an area in square metres."""
        return geometry.area_m2(self.points) if self.area else geometry.length_m(self.points)

    @property
    def boundary(self) -> tuple[Point, ...]:
        return (*self.points, self.points[0]) if self.area else self.points

    @property
    def usual_site_length_m(self) -> float:
        """For a slow row that gives none."""
        return min(USUAL_SITE_LENGTH_M, geometry.span_m(self.points))


class Image(Part):
    """Its bottom left corner is at 0, 0."""

    key: Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
    """The SHA-256 of a picture that was uploaded to the server."""
    width_px: _Pixels
    height_px: _Pixels
    width_m: Annotated[float, between(1, 100_000, "a width", "m")] | None = None

    @property
    def size_m(self) -> Point:
        width_m = self.width_m or UNSCALED_WIDTH_M
        return width_m, width_m * self.height_px / self.width_px


class Origin(Part):
    """Where on Earth 0, 0 is. North is then up."""

    latitude: Annotated[float, between(-85, 85, "a latitude", "degrees")]
    longitude: Annotated[float, between(-180, 180, "a longitude", "degrees")]

    def to_degrees(self, point: Point) -> Point:
        """Longitude, then latitude."""
        east, north = degrees_per_m(self.latitude)
        return (self.longitude + east * point[0] + 180) % 360 - 180, self.latitude + north * point[1]

    def to_metres(self, longitude: float, latitude: float) -> Point:
        east, north = degrees_per_m(self.latitude)
        return ((longitude - self.longitude + 180) % 360 - 180) / east, (latitude - self.latitude) / north


class Plan(Part):
    image: Image | None = None
    origin: Origin | None = None
    north_deg: Annotated[float, between(-360, 360, "an angle", "degrees")] = 0.0
    """Which way north is on the image, clockwise from up."""
    barriers: Annotated[tuple[Barrier, ...], Field(max_length=MAX_BARRIERS)] = ()

    @property
    def unscaled(self) -> bool:
        return self.image is not None and self.image.width_m is None

    @property
    def on_map(self) -> Origin | None:
        """An image has its own axes, so an origin counts only without one."""
        return None if self.image else self.origin

    def barrier_name(self, index: int) -> str:
        return self.barriers[index].name.strip() or f"Barrier {index + 1}"
