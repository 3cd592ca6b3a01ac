"""Addresses and outlines from GIS files."""

import io
import sqlite3
import zipfile

import pyproj
import pytest
import shapefile
import shapely

from calculator.assessment import parse_document
from calculator.assessment.document.plan import Origin
from calculator.exchange.importing.neighbours.documents import with_neighbours
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.inputs.parsing import UnreadableError
from equipment_library.catalogue import packaged_catalogue

# By NZTM's definition, its false easting lies on 173° E.
EAST, NORTH = 1_600_000, 5_400_000
ADDRESSES = b'name,x,y\n"1 Rimu St, Aro",25,5\n2 Rimu St,28,5'
OUTLINES = b'WKT\n"POLYGON((20 0,30 0,30 10,20 10,20 0))"\n"POLYGON((40 0,44 0,44 4,40 4,40 0))"'


def zipped_shapefile():
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("full_addre", "C")
        writer.point(EAST, NORTH)
        writer.record("1 Tōtara St")
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.prj", pyproj.CRS(2193).to_wkt("WKT1_ESRI"))
        for ending, part in parts.items():
            archive.writestr(f"a.{ending}", part.getvalue())
    return file.getvalue()


def geopackage():
    database = sqlite3.connect(":memory:")
    database.executescript("""
        CREATE TABLE gpkg_geometry_columns AS SELECT 'a' table_name, 'geom' column_name, 1 srs_id;
        CREATE TABLE gpkg_spatial_ref_sys AS
            SELECT 1 srs_id, 'EPSG' organization, 2193 organization_coordsys_id, '' definition;
        CREATE TABLE a (geom, full_address);""")
    database.execute("INSERT INTO a VALUES (?, '1 Tōtara St')", [b"GP\0\1\1\0\0\0" + shapely.Point(EAST, NORTH).wkb])
    database.commit()
    content = database.serialize()
    database.close()
    return content


@pytest.mark.parametrize("make", [zipped_shapefile, geopackage])
def test_a_binary_file_is_read_in_its_stated_system(make):
    places = read_places("file", make(), None)
    assert (places.receivers[0].name, places.origin.longitude) == ("1 Tōtara St", 173)
    with pytest.raises(UnreadableError, match="km from the site"):
        read_places("file", make(), Origin(latitude=-37, longitude=175))
    with pytest.raises(UnreadableError, match="damaged"):
        read_places("file", make()[:300], None)


@pytest.mark.parametrize("files", [(ADDRESSES, OUTLINES), (OUTLINES, ADDRESSES)])
def test_addresses_share_an_outline_whichever_file_comes_first(files):
    items = [{"lp_10m": 80, "position": [0, 0]}]
    document = parse_document({"receivers": [{"name": "1 Rimu Street"}], "activities": [{"items": items}]})
    notes = []
    for content in files:
        document, file_notes = with_neighbours(document, "file", content, packaged_catalogue())
        notes += file_notes
    walls = ((20, 0), (30, 0), (30, 10), (20, 10))
    assert [receiver.outline for receiver in document.receivers] == [walls, walls]
    assert "Left out 1 shed" in " ".join(notes)
