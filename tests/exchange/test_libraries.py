"""What the libraries behind the importers do, left to themselves, that a user must not meet."""

import io
import json
import sqlite3
import struct
from contextlib import closing

import pyproj
import pytest
import shapefile
import shapely

from calculator.assessment import InvalidDocumentError
from calculator.exchange.importing import confined
from calculator.exchange.importing.images import read_image
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.importing.neighbours.well_known import from_wkb
from calculator.exchange.inputs.parsing import UnreadableError
from tests.exchange.lists import HEADINGS, items_of, read
from tests.exchange.test_images import one_page_pdf, redrawn
from tests.exchange.test_neighbour_files import EAST, NORTH, geopackage
from tests.fuzz.mutations import unzipped, zipped
from tests.spreadsheets import converted, open_document, saved, workbook

# LINZ's definition of the New Zealand Map Grid puts this point at 41° S, 173° E on the 1949 datum.
NZMG_ORIGIN = (2_510_000, 6_023_150)


def places(content):
    return read_places("file", content, None)


def changed_geopackage(sql, *values):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(geopackage())
        database.execute(sql, values)
        database.commit()
        return database.serialize()


def one_point(name="1 Rimu St", encoding="utf-8", point=(EAST, NORTH), **beside):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("name", "C")
        writer.point(*point)
        writer.record(name)
    files = {ending: part.getvalue() for ending, part in parts.items()} | beside
    return zipped({f"a.{ending}": part for ending, part in files.items()})


def test_deep_collections_do_not_crash_geos():
    def nested(depth):
        return f"WKT\n{'GEOMETRYCOLLECTION(' * depth}POINT(5 30){')' * depth}".encode()

    assert places(nested(19)).receivers[0].position == (5, 30)
    wkb = struct.pack("<BII", 1, 7, 1) * 100_000 + shapely.Point(EAST, NORTH).wkb
    for content in (nested(20), nested(100_000), changed_geopackage("UPDATE a SET geom = ?", b"GP\0\1\1\0\0\0" + wkb)):
        with pytest.raises(UnreadableError, match="more than 20 deep"):
            places(content)


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("byte_order", [0, 1])
@pytest.mark.parametrize("height", [None, 3])
def test_every_plain_shape_passes_the_check_on_depth(flavor, byte_order, height):
    yard = shapely.box(0, 0, 9, 9).difference(shapely.box(2, 2, 4, 4))
    parts = [shapely.MultiPolygon([yard] * 30), shapely.LineString([(0, 0), (1, 1)]), shapely.Point(1, 2)]
    shape = shapely.GeometryCollection(parts * 2)
    if height:
        shape = shapely.force_3d(shape, height)
    assert from_wkb(shapely.to_wkb(shape, flavor=flavor, byte_order=byte_order)) == shape


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'WKT\n"CIRCULARSTRING(0 0,1 1,2 0)"', "Row 2: A shape is curved"),
        (b"WKT\nPOINT(1e999 5)", "Row 2 has a coordinate that is not a number"),
        (b'{"type": "Polygon", "coordinates": [[[0, 0], [NaN, 1], [1, 0], [0, 0]]]}', "Feature 1 has a coordinate"),
        (changed_geopackage("ALTER TABLE a ADD name AS (zeroblob(30000000))"), "GeoPackage is damaged"),
    ],
    ids=["curve", "infinite", "not a number", "generated column"],
)
def test_a_shape_that_cannot_be_used_is_named(content, words):
    with pytest.raises(UnreadableError, match=words):
        places(content)


def test_the_old_datum_is_shifted_or_else_refused():
    stated = pyproj.CRS(27200).to_wkt("WKT1_ESRI")
    found = places(one_point(point=NZMG_ORIGIN, prj=stated))
    # The two datums are about 200 m apart, nearly all of it northwards.
    assert (found.origin.latitude + 41) * 111_000 == pytest.approx(200, abs=20)
    assert "only to within about 4 m" in found.notes[0]
    with pytest.raises(UnreadableError, match="datum is unknown"):
        places(one_point(point=NZMG_ORIGIN, prj=stated.replace("1949", "unnamed")))


def test_a_modern_system_under_another_name_is_read():
    found = places(one_point(prj=pyproj.CRS(2193).to_wkt("WKT1_ESRI").replace("NZGD_2000", "unnamed")))
    assert (found.origin.longitude, found.notes) == (173, [])


def test_proj_never_fetches_a_grid():
    # NZTM needs no grid, so nothing would be fetched here even if this failed.
    pyproj.network.set_network_enabled(True)
    places(geopackage())
    was_enabled = pyproj.network.is_network_enabled()
    pyproj.network.set_network_enabled(False)
    assert not was_enabled


@pytest.mark.parametrize(
    ("stated", "encoding"),
    [("88591", "latin-1"), ("ANSI 1252", "cp1252"), ("OEM 850", "cp850"), ("65001", "utf-8"), ("UTF-8\n", "utf-8"),
     ("", "utf-8"), ("", "cp1252"), ("System", "cp1252")],
)  # fmt: skip
def test_a_shapefiles_encoding(stated, encoding):
    assert places(one_point("Café Rosé", encoding, cpg=stated)).receivers[0].name == "Café Rosé"


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_an_error_in_an_older_workbook_is_not_taken_for_a_blank(ending):
    books = []
    for quantity in ("=1+2", "=1/0"):
        books.append(saved(workbook(Plant=[[*HEADINGS.split(","), "Qty"], ["Tōtara pump", 68, 40, quantity]])))
    sound, faulty = converted(books, ending)
    assert [(item.name, item.quantity) for item in items_of(sound)] == [("Tōtara pump", 3)]
    with pytest.raises(UnreadableError, match="shows an error"):
        read(faulty)


def test_one_long_cell_repeated_does_not_fill_the_server():
    parts = unzipped(open_document([["a" * 30_000]]))
    parts["content.xml"] = parts["content.xml"].replace(b"-row>", b'-row table:number-rows-repeated="4000">', 1)
    with pytest.raises(UnreadableError, match="too large"):
        read(zipped(parts))


def test_a_pdf_too_slow_to_draw_is_stopped(monkeypatch):
    monkeypatch.setattr(confined, "MOST_SECONDS", 1)
    endless = one_page_pdf(b"0 0 m 200 1 l 199 100 l 1 99 l f\n" * 200_000)
    with pytest.raises(UnreadableError, match="seconds to draw"):
        read_image(endless)


def test_a_turned_pdf_page_is_upright():
    # Red on the left, and marked to be turned a quarter clockwise.
    page = redrawn(one_page_pdf(b"1 0 0 rg 0 0 100 10 re f", height=10, more=b"/Rotate 90"))
    assert page.size == (200, 4000)
    assert (page.getpixel((100, 100)), page.getpixel((100, 3900))) == ((255, 0, 0), (255, 255, 255))


def test_an_unknown_fields_name_is_cut_short():
    with pytest.raises(InvalidDocumentError, match=r"^a{60}: There is no such field\.$"):
        read(json.dumps({"activities": [{}], "a" * 60_000: 1}))
