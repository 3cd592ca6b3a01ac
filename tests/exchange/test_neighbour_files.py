"""Addresses and outlines from GIS files."""

import io
import sqlite3
import zipfile

import openpyxl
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


def test_a_kmz_is_read():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        point = "<Point><coordinates>173,-41.001,0</coordinates></Point>"
        archive.writestr("doc.kml", f"<kml><Placemark><name>1 Tōtara St</name>{point}</Placemark></kml>")
        archive.writestr("files/pin.png", b"\x89PNG")
    [receiver] = read_places("a.kmz", file.getvalue(), Origin(latitude=-41, longitude=173)).receivers
    assert receiver.name == "1 Tōtara St"
    # A degree of latitude is 111.05 km at 41° S.
    assert receiver.position == pytest.approx((0, -111.05), abs=0.1)


def test_an_excel_list_is_read_below_its_title():
    book = openpyxl.Workbook()
    for row in (["Letter drop"], [], ["Address", "X", "Y", "Use"], ["1 Tōtara St", 25.5, -5, "Shop"]):
        book.active.append(row)
    file = io.BytesIO()
    book.save(file)
    [receiver] = read_places("a.xlsx", file.getvalue(), None).receivers
    assert (receiver.name, receiver.position, receiver.use) == ("1 Tōtara St", (25.5, -5), "commercial")


def test_a_macron_stored_apart_joins_its_letter():
    [receiver] = read_places("a.csv", "name,x,y\nTo\u0304tara,1,2".encode(), None).receivers
    assert receiver.name == "T\u014dtara"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"name,x,y\nA,,2", "Row 2: A coordinate is missing"),
        (b'{"type": "Point",\n"coordinates": [1 2]}', "line 2"),
        (b'```json\n{"type": "Point"}\n```', "code fence"),
        (b'// Houses\n{"type": "Point"}', "comment"),
    ],
)
def test_a_refusal_names_the_cause(content, words):
    with pytest.raises(UnreadableError, match=words):
        read_places("file", content, None)


def moved_into_outline(**details):
    outline = {"outline": [[20, 0], [30, 0], [30, 10], [20, 10]], "height_m": 4.5, **details}
    receivers = [outline, {"name": "1 Rimu St", "position": [90, 90]}]
    items = [{"lp_10m": 80, "position": [0, 0], "screening_db": [0, 5]}]
    document = parse_document({"receivers": receivers, "activities": [{"items": items}]})
    return with_neighbours(document, "file", b"name,x,y\n1 Rimu St,25,5", packaged_catalogue())


def test_an_address_that_moves_into_a_nameless_outline_takes_it_over():
    document, _ = moved_into_outline()
    [receiver] = document.receivers
    assert (receiver.name, receiver.outline[0], receiver.height_m) == ("1 Rimu St", (20, 0), 4.5)
    assert document.activities[0].items[0].screening_db in (5, (5,))


def test_a_nameless_outline_with_typed_details_is_kept_with_a_note():
    document, notes = moved_into_outline(structure="fragile")
    assert len(document.receivers) == 2
    assert "Kept 1 nameless outline" in " ".join(notes)
