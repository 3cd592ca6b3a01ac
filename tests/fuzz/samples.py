"""Sound files of each kind, for the fuzzer to damage."""

import csv
import io
import json
import re
from datetime import date, time
from pathlib import Path

import pyproj
import shapefile
from PIL import Image

from calculator.exchange.exporting.formats import EXPORTS
from tests import shaking
from tests.builders import GUIDE_ROWS, assessed, document, hours
from tests.exchange import test_meters
from tests.exchange.test_images import encoded, one_page_pdf
from tests.exchange.test_neighbour_files import ADDRESSES, EAST, NORTH, OUTLINES, geopackage, zipped_shapefile
from tests.fuzz.mutations import unzipped, zipped
from tests.plans import busy_site
from tests.spreadsheets import open_document, saved, workbook

LISTS = (
    "Plant list\nEquipment,Level at 10 m,Distance (m),Ref,Qty,On-time,Barrier\nKerbs\nPump,68,40,,2,50%,5\n"
    "Digger,,25.5,C.2.14,1,100%,\nTotal,80\n",
    "Stage;Plant;LWA dB;No.;Hours;Distance to 1 Rimu St;Distance to School (ft);Screening\n"
    "Piling;Rig;112;1;4 h;30;200;partial\n;Crane;98,5;2;8;35;210;none\n",
    "Item\t63\t125\t250\t500\t1k\t2k\t4k\t8k\tLAeq\tLAmax\tDistance\tMovement\tQty\tSpeed\tNotes\n"
    "Saw\t72\t81\t79\t82\t80\t79\t75\t70\t86\t92\t20 m\tstatic\t1\t\tWet cut\n"
    "Lorry\t80\t76\t73\t70\t69\t66\t63\t58\t74\t80\t15\thaul\t9\t30 km/h\t\n",
    "Equipment,Pump,Saw\nLevel at 10 m,68,82\nDistance,40,20\nQuantity,2,1\n",
)
NAME_LISTS = (
    "2 x 13t digger\n6 wheeler x3\nconcrete saw (50%)\nroller at 25 m\n",
    "Milling:\n- road planer\n- two trucks\nPaving:\n1. paver\n2. Cat 320, 20 kVA genset and a vac truck\n",
    "Plant,Qty\nExcavator 20 t,2\nPlate compactor,1\n",
)
SURVEYS = (
    "Date,Time,Address,LAeq,LAFmax,Minutes,Position,Residual,Wind,Schedule,Job code\n"
    "2/3/2026,22:00,1 Test Road,52.5,61,15,facade,44,2,,A1\n1/3/2026,2am,1 Test Road,48,55,5,free field,40,0,,\n"
)
COMPLAINTS = (
    "Type,Date received,Time,Address,Name,Phone,Details,Status,Action,Action date,Date closed,Weather\n"
    "Noise,1/3/2026 11:30:00 PM,,1 Test Road,A,000 0000,Banging,Closed,Rang back,2/3/2026,2/3/2026,Wet\n"
    "Letter,2/3/2026,9am,2 Test Road,,,Notice,Open,,,,\n"
)
KML = b"""<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Placemark><name>1 Rimu St</name><ExtendedData><Data name="height"><value>4.5</value></Data></ExtendedData>
<Point><coordinates>173.0003,-41.5,0</coordinates></Point></Placemark>
<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>
173.0002,-41.5001 173.0004,-41.5001 173.0004,-41.4999 173.0002,-41.5001
</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>
<Placemark><LineString><coordinates>173,-41.5 173.001,-41.501</coordinates></LineString></Placemark>
</Document></kml>"""
SQUARE = [[EAST, NORTH], [EAST, NORTH + 10], [EAST + 10, NORTH + 10], [EAST + 10, NORTH], [EAST, NORTH]]


def _undated(content):
    """A workbook without the time at which it was made, so that a seed always gives the same case."""
    parts = unzipped(content)
    parts["docProps/core.xml"] = re.sub(rb"\d{4}-[\d:T-]+Z", b"2027-03-01T00:00:00Z", parts["docProps/core.xml"])
    return zipped(parts)


def _rows(text):
    rows = []
    for row in csv.reader(io.StringIO(text)):
        rows.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row])
    return rows


def _workbook(rows):
    book = workbook(Sheet=rows)
    book.active.merge_cells("A30:A31")
    return _undated(saved(book))


def plant_lists():
    rows = _rows(LISTS[0])
    return [*map(str.encode, LISTS), LISTS[0].encode("utf-16"), _workbook(rows), open_document(rows)]


def name_lists():
    return [text.encode() for text in NAME_LISTS]


def own_files():
    rows = [*GUIDE_ROWS, {"ref": "C.2.14", "distance_m": [30, 60]}]
    results = [assessed(busy_site()), assessed(shaking.shaking(*map(shaking.source, shaking.INPUTS), hours=hours()))]
    for method in ("nzs6803", "bs5228", "fta"):
        results.append(assessed(document(*rows, hours=hours(), receivers=[{}, {}], method=method)))
    files = [_undated(EXPORTS["xlsx"].write(results[0]))]
    for result in results:
        files += [EXPORTS["csv"].write(result), EXPORTS["json"].write(result)]
    return files


def _outline_shapefile():
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("height", "N", decimal=1)
        writer.poly([SQUARE])
        writer.record(4.5)
    files = {f"a.{ending}": part.getvalue() for ending, part in parts.items()}
    return zipped({**files, "a.prj": pyproj.CRS(2193).to_wkt("WKT1_ESRI"), "a.cpg": "UTF-8"})


def neighbours():
    features = []
    for kind, points in (("Point", SQUARE[0]), ("LineString", SQUARE[:3]), ("MultiPolygon", [[SQUARE]])):
        geometry = {"type": kind, "coordinates": points}
        features.append({"type": "Feature", "geometry": geometry, "properties": {"name": kind, "height": 3}})
    collection = {"type": "FeatureCollection", "crs": {"properties": {"name": "EPSG:2193"}}, "features": features}
    degrees = "name,latitude,longitude,height,use\n1 Rimu St,-41.5001,173.0002,4.5,house\nShop,-41.5004,173.001,,shop"
    return [
        *(ADDRESSES, OUTLINES, degrees.encode(), _workbook(_rows(degrees)), json.dumps(collection).encode()),
        b'name,WKT,height\nFence,"LINESTRING(0 9,20 9,30 15)",2\nA,"GEOMETRYCOLLECTION(POINT(5 30))",1.5',
        *(KML, zipped({"doc.kml": KML}), zipped(unzipped(zipped_shapefile())), _outline_shapefile(), geopackage()),
    ]


def meter_logs():
    events = [["", "", "Tran", "", "Vert", "", "Long", ""], ["Date", "Time", *["PPV", "Freq"] * 3]]
    events += [["", "", *["mm/s", "Hz"] * 3], [date(2027, 5, 17), time(10), 0.1, 12, 0.5, 30, 0.2, ">100"]]
    files = [test_meters.saved(events, ","), _workbook(test_meters.LAYOUTS["Brüel & Kjær"][:6])]
    for rows in test_meters.LAYOUTS.values():
        files.append(test_meters.saved(rows))
    return [*files, test_meters.saved(test_meters.LAYOUTS["Cirrus"][:4], ";", day="%d/%m/%y", comma=True)]


def surveys():
    return [SURVEYS.encode(), SURVEYS.encode(), _workbook(_rows(SURVEYS))]


def complaints():
    return [COMPLAINTS.encode(), COMPLAINTS.encode(), _workbook(_rows(COMPLAINTS))]


def pictures():
    picture = Image.linear_gradient("L").resize((24, 16)).convert("RGB")
    exif = Image.Exif()
    exif[274] = 6
    files = [encoded(picture, kind, exif=exif) for kind in ("png", "jpeg", "webp", "gif", "bmp", "tiff")]
    heic = (Path(__file__).parents[1] / "exchange" / "sideways.heic").read_bytes()
    return [*files, heic, one_page_pdf(b"1 0 0 rg 10 2 50 5 re f", height=10)]
