"""Shapes in WKT and WKB. Before 3.15, GEOS crashes the whole process on one that is nested very deeply."""

import re
import struct

import shapely
from shapely.geometry.base import BaseGeometry

from calculator.exchange.inputs.parsing import UnreadableError, quoted

_MOST_DEPTH = 20
_POINT, _LINE, _POLYGON = 1, 2, 3
_COLLECTIONS = (4, 5, 6, 7)
_CURVED = "A shape is curved or is a surface. Export the layer with straight lines."
_TOO_DEEP = f"A shape holds collections more than {_MOST_DEPTH} deep. Export it as plain points, lines or outlines."


def from_wkt(text: str) -> BaseGeometry:
    depth = 0
    for bracket in re.findall(r"[()]", text):
        depth += 1 if bracket == "(" else -1
        if depth > _MOST_DEPTH:
            raise UnreadableError(_TOO_DEEP)
    if re.search("CURVE|CIRCULAR|SURFACE", text.upper()):
        raise UnreadableError(_CURVED)
    try:
        return shapely.from_wkt(text.strip())
    except (shapely.errors.ShapelyError, UnicodeError):
        raise UnreadableError(f"{quoted(text)} is not a point, a line or an outline in WKT.") from None


def from_wkb(content: bytes) -> BaseGeometry:
    """Damage raises whatever it meets first."""
    offset = 0
    parts_left = [1]
    while parts_left:
        if not parts_left[-1]:
            parts_left.pop()
            continue
        parts_left[-1] -= 1
        offset, part_count = _past_shape(content, offset)
        if part_count:
            parts_left.append(part_count)
        if len(parts_left) > _MOST_DEPTH:
            raise UnreadableError(_TOO_DEEP)
    return shapely.from_wkb(content)


def _past_shape(content: bytes, offset: int) -> tuple[int, int]:
    """Where the next shape starts, and how many parts follow if this one is a collection."""
    whole_number = (">I", "<I")[content[offset]]
    (code,) = struct.unpack_from(whole_number, content, offset + 1)
    # A third or fourth coordinate is shown by the thousands, or in older files by the top two bits.
    thousands, kind = divmod(code & 0x3FFFFFFF, 1000)
    if thousands > 3 or kind not in (_POINT, _LINE, _POLYGON, *_COLLECTIONS):
        raise UnreadableError(_CURVED)
    has_z = thousands in (1, 3) or bool(code & 0x80000000)
    has_m = thousands in (2, 3) or bool(code & 0x40000000)
    point_bytes = 8 * (2 + has_z + has_m)
    offset += 5
    if kind == _POINT:
        return offset + point_bytes, 0
    (count,) = struct.unpack_from(whole_number, content, offset)
    offset += 4
    if kind == _LINE:
        return offset + count * point_bytes, 0
    if kind in _COLLECTIONS:
        return offset, count
    for _ in range(count):
        (point_count,) = struct.unpack_from(whole_number, content, offset)
        offset += 4 + point_count * point_bytes
    return offset, 0
