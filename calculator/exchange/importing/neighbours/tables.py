"""A table of places: a column of WKT, or two of coordinates."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

import shapely
from shapely.geometry.base import BaseGeometry

from calculator.exchange.exporting.csv_file import unguarded
from calculator.exchange.importing.grids import pad, text_grid
from calculator.exchange.importing.neighbours.features import DEGREES, Layer, field_of
from calculator.exchange.importing.neighbours.well_known import from_wkt
from calculator.exchange.inputs.parsing import UnreadableError, read_number

COLUMNS = "It needs the columns name, x and y, or name, latitude and longitude, or a column of WKT."
_MOST_TITLE_ROWS = 10
_WRAPPED_JSON = re.compile(r"\s*(?:```|//)[^{]{0,500}\{\s*\"")
_Row = tuple[int, list[str]]


def text_layer(text: str) -> Layer:
    if _WRAPPED_JSON.match(text):
        raise UnreadableError("This GeoJSON has a comment or a code fence round it. Keep only the part from { to }.")
    separator = text_grid(text, _heading_score, 1).separator
    return table_layer(_rows(text, separator), decimal_comma=separator == ";")


def _rows(text: str, separator: str) -> Iterator[_Row]:
    """One at a time, as an export from LINZ has 36 columns and few are wanted."""
    file = io.StringIO(text, newline="")
    reader = csv.reader(file, delimiter=separator, skipinitialspace=separator != "\t", strict=True)
    row_number = 0
    try:
        for row_number, cells in enumerate(reader, 1):
            if "".join(cells).strip():
                yield row_number, cells
    except csv.Error:
        raise UnreadableError(f"Row {row_number + 1} has a quotation mark that is not closed. Mend it.") from None


def table_layer(numbered_rows: Iterable[_Row], decimal_comma: bool = False) -> Layer:
    rows = iter(numbered_rows)
    headings = _heading_row(rows)
    columns = _first_columns(headings)
    has_degrees = "latitude" in columns and "longitude" in columns
    wanted = [index for index, heading in enumerate(headings) if field_of(heading) not in (None, "wkt")]

    layer = Layer(decimal_comma=decimal_comma)
    uses_wkt = "wkt" in columns
    for row_number, cells in rows:
        place = f"Row {row_number}"
        if "".join(cells[len(headings) :]).strip():
            raise UnreadableError(f"{place} has more cells than there are headings. Put quotes round any with a comma.")
        pad(cells, len(headings))
        if not layer.features and has_degrees:
            # Degrees leave no doubt of the system, so WKT is preferred only for the outlines that it can hold.
            uses_wkt = uses_wkt and "POLYGON" in cells[columns["wkt"]].upper()
            if not uses_wkt:
                layer.system = DEGREES
        try:
            if uses_wkt:
                geometry = from_wkt(cells[columns["wkt"]])
            elif has_degrees:
                geometry = _point(cells[columns["longitude"]], cells[columns["latitude"]], "degrees", decimal_comma)
            else:
                geometry = _point(cells[columns["x"]], cells[columns["y"]], "m", decimal_comma)
        except UnreadableError as error:
            raise UnreadableError(f"{place}: {error}") from None
        layer.add(place, geometry, [(headings[index], unguarded(cells[index])) for index in wanted])
    return layer


def _heading_row(rows: Iterator[_Row]) -> list[str]:
    for _, cells in islice(rows, _MOST_TITLE_ROWS):
        fields = _first_columns(cells).keys()
        if "wkt" in fields or fields >= {"x", "y"} or fields >= {"latitude", "longitude"}:
            return cells
    raise UnreadableError(f"This is no list of places. {COLUMNS}")


def _first_columns(headings: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(headings):
        name = field_of(heading)
        if name:
            columns.setdefault(name, index)
    return columns


def _heading_score(cells: list[str]) -> int:
    return len(_first_columns(cells))


def _point(x_text: str, y_text: str, unit: str, decimal_comma: bool) -> BaseGeometry:
    if not x_text.strip() or not y_text.strip():
        raise UnreadableError("A coordinate is missing. Fill it in, or remove the row.")
    return shapely.Point(read_number(x_text, unit, decimal_comma), read_number(y_text, unit, decimal_comma))
