"""Tells a file's format by its content, and reads its layers. Archives, shapefiles and GeoPackages are opened here."""

import codecs
import io
import re
import sqlite3
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import PurePosixPath

import numpy as np
import shapefile
from shapely.geometry import shape

from calculator.assessment.document.size_limits import MAX_UNPACKED_BYTES
from calculator.exchange.importing.grids import decoded
from calculator.exchange.importing.neighbours.features import MOST_FEATURES, UNSTATED, Layer, field_of
from calculator.exchange.importing.neighbours.tables import table_layer, text_layer
from calculator.exchange.importing.neighbours.text_formats import geojson_layer, kml_layer
from calculator.exchange.importing.neighbours.well_known import from_wkb
from calculator.exchange.importing.workbooks import workbook_grids
from calculator.exchange.inputs.parsing import UnreadableError, quoted

# 20,000 of LINZ's addresses take about 22 MB as GeoJSON.
MAX_PLACES_BYTES = 25 * 1024 * 1024
FORMATS = "CSV, Excel, GeoJSON, KML, KMZ, a zipped shapefile or a GeoPackage"
_ZIP_START = b"PK\x03\x04"
_SQLITE_START = b"SQLite format 3\x00"
_SHAPEFILE_START = b"\x00\x00\x27\x0a"
_ENDINGS = (".shp", ".gpkg", ".csv", ".tsv", ".geojson", ".json", ".kml", ".kmz", ".zip", ".xlsx")
# A GeoPackage's geometry is WKB behind eight bytes and a bounding box, whose kind is in the fourth byte.
_BOX_BYTES = (0, 32, 48, 48, 64)


def read_layers(name: str, content: bytes) -> list[Layer]:
    """Only layers that hold something."""
    if len(content) > MAX_PLACES_BYTES:
        raise UnreadableError(f"The file is over the limit of {MAX_PLACES_BYTES >> 20} MB. Crop it, or zip it.")
    # Shapely warns of a coordinate that is no number. It is refused later, with its row.
    with np.errstate(all="ignore"):
        layers = [layer for layer in _Opener().layers(name, content, depth=0) if layer.features]
    if sum(len(layer.features) for layer in layers) > MOST_FEATURES:
        raise UnreadableError(f"The file has more than {MOST_FEATURES:,} features. Crop it to the streets nearby.")
    return layers


@contextmanager
def _damage_reported(what: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except UnreadableError:
        raise
    except Exception:
        # A binary format can fail in many ways, all of which mean the same to the user.
        raise UnreadableError(f"This {what} is damaged, locked or cut short. Export it again.") from None


class _Opener:
    """Counts what is unpacked across every archive of one file."""

    def __init__(self) -> None:
        self._unpacked_bytes = 0

    def layers(self, name: str, content: bytes, depth: int) -> list[Layer]:
        if content.startswith(_ZIP_START):
            with _damage_reported("zip file"), zipfile.ZipFile(io.BytesIO(content)) as archive:
                self._count(archive, depth)
                if "xl/workbook.xml" in archive.namelist():
                    return [_workbook_layer(content)]
                return self._archive_layers(archive, depth)
        if content.startswith(_SQLITE_START):
            with _damage_reported("GeoPackage"):
                return _geopackage_layers(content)
        if content.startswith(_SHAPEFILE_START):
            raise UnreadableError(f"{quoted(name)} is one part of a shapefile. Zip it with its .dbf and .prj files.")
        return [_layer_of_text(content)]

    def _count(self, archive: zipfile.ZipFile, depth: int) -> None:
        self._unpacked_bytes += sum(member.file_size for member in archive.infolist())
        if self._unpacked_bytes > MAX_UNPACKED_BYTES:
            raise UnreadableError(f"This unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. Crop it.")
        if depth > 1:
            raise UnreadableError("This holds zip files inside zip files. Unpack it first.")

    def _archive_layers(self, archive: zipfile.ZipFile, depth: int) -> list[Layer]:
        members = {member.lower(): member for member in archive.namelist()}

        def beside(path: PurePosixPath, ending: str) -> bytes:
            member = members.get(str(path.with_suffix(ending)))
            return archive.read(member) if member else b""

        layers = []
        for lower_name, member in members.items():
            path = PurePosixPath(lower_name)
            # A Mac adds a hidden twin of each file.
            if path.suffix not in _ENDINGS or path.name.startswith("."):
                continue
            try:
                if path.suffix == ".shp":
                    found = [_shapefile_layer(archive.read(member), beside(path, ".dbf"), beside(path, ".cpg"))]
                else:
                    found = self.layers(member, archive.read(member), depth + 1)
            except UnreadableError as error:
                raise UnreadableError(f"In {quoted(PurePosixPath(member).name)}: {error}") from None
            for layer in found:
                layer.system = layer.system or beside(path, ".prj").decode("utf-8-sig", "replace").strip()
            layers += found
        if not layers:
            raise UnreadableError(f"This zip file holds nothing that can be read. Use {FORMATS}.")
        return layers


def _layer_of_text(content: bytes) -> Layer:
    try:
        text, guessed = decoded(content)
    except UnreadableError as error:
        if "plant list" in str(error):
            raise UnreadableError(f"This kind of file cannot be read. Use {FORMATS}.") from None
        raise
    start = text[:1000].lstrip()
    if start.startswith("{"):
        layer = geojson_layer(text)
    elif start.startswith("<"):
        layer = kml_layer(text)
    else:
        layer = text_layer(text)
    if guessed:
        layer.notes.append(f"The file is not valid Unicode, and was read as {guessed}. Check any accented names.")
    return layer


def _workbook_layer(content: bytes) -> Layer:
    sheets = [sheet for sheet in workbook_grids(content, MOST_FEATURES) if sheet.rows]
    if not sheets:
        return Layer()
    if sheets[0].cut_short:
        raise UnreadableError("This workbook is too long to read whole. Save it as CSV.")
    layer = table_layer(sheets[0].rows.items())
    if len(sheets) > 1:
        layer.notes.append(f"Only the sheet {quoted(sheets[0].name)} is read.")
    return layer


def _shapefile_layer(shapes: bytes, table: bytes, code_page: bytes) -> Layer:
    if not table:
        raise UnreadableError("The shapefile has no .dbf file, which holds its names. Zip all its parts together.")
    layer = Layer()
    encoding = _named_encoding(code_page) or _table_encoding(table, layer.notes)
    with _damage_reported("shapefile"):
        reader = shapefile.Reader(
            shp=io.BytesIO(shapes), dbf=io.BytesIO(table), encoding=encoding, encodingErrors="replace"
        )
        headings = [column[0] for column in reader.fields[1:] if field_of(column[0])]
        records = reader.iterRecords(fields=headings, deleted_as_None=True)
        for number, (outline, record) in enumerate(zip(reader.iterShapes(), records, strict=True), 1):
            if record is not None:
                geometry = shape(outline.__geo_interface__) if outline and outline.points else None
                layer.add(f"Feature {number}", geometry, zip(headings, record, strict=True))
    return layer


def _named_encoding(code_page: bytes) -> str:
    """Python's name for what a .cpg file says, or "". ArcGIS writes 88591 for ISO 8859-1, and bare code pages."""
    name = re.sub(r"ANSI|OEM|ISO|WINDOWS|CP|[^A-Z\d]", "", code_page[:40].decode("ascii", "ignore").upper())
    if name.startswith("8859"):
        name = f"iso8859-{name[4:]}"
    elif name.isdecimal():
        name = f"cp{name}"
    try:
        return codecs.lookup(name).name
    except LookupError:
        return ""


def _table_encoding(table: bytes, notes: list[str]) -> str:
    """For a .dbf whose encoding is not stated. Its records follow a header, whose length is at byte 8."""
    try:
        table[int.from_bytes(table[8:10], "little") :].decode()
    except UnicodeDecodeError:
        notes.append("The shapefile does not state its encoding, and was read as cp1252. Check any accented names.")
        return "cp1252"
    return "utf-8"


def _geopackage_layers(content: bytes) -> list[Layer]:
    layers = []
    with closing(sqlite3.connect(":memory:")) as database:
        # These two bytes ask for a write-ahead log, which a database in memory cannot have.
        database.deserialize(content[:18] + b"\x01\x01" + content[20:])
        database.execute("PRAGMA trusted_schema = OFF")
        # A generated column could otherwise make a gigabyte out of nothing.
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(content))
        # A view is a query of the file's own, which might never end.
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if not tables >= {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"}:
            raise UnreadableError("This database is not a GeoPackage of points, lines or outlines.")
        listed = database.execute(
            "SELECT table_name, column_name, organization, organization_coordsys_id, definition "
            "FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
        )
        for table, column, authority, code, definition in listed.fetchall():
            if table not in tables:
                raise UnreadableError(f"The layer {quoted(table)} is not a table. Export it again.")
            layer = Layer(UNSTATED)
            if str(authority).upper() == "EPSG":
                layer.system = f"EPSG:{int(code)}"
            elif definition and definition != "undefined":
                layer.system = definition
            _read_table(database, table, column, layer)
            layers.append(layer)
    return layers


def _read_table(database: sqlite3.Connection, table: str, geometry_column: str, layer: Layer) -> None:
    escaped = table.replace('"', '""')
    rows = database.execute(f'SELECT * FROM "{escaped}"')
    headings = [column[0] for column in rows.description]
    for number, row in enumerate(rows, 1):
        values = dict(zip(headings, row, strict=True))
        blob = values.pop(geometry_column)
        geometry = from_wkb(blob[8 + _BOX_BYTES[blob[3] >> 1 & 7] :]) if blob else None
        layer.add(f"Feature {number} of {quoted(table)}", geometry, values.items())
