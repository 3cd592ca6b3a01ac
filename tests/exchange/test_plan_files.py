"""The site plan in and out of files."""

import json
import math
import re
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import ImageColor

from calculator.assessment import assess
from calculator.assessment.document.plan import Origin
from calculator.cli import main
from calculator.config.environment import tile_sources
from calculator.exchange.drawings import bands, houses
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.report.site_plan import plan_blocks
from calculator.exchange.tables import headings
from tests.builders import GUIDE_ROWS, activity, assessed, document, hours, machine
from tests.exchange.lists import read
from tests.plans import TOWNS, busy_site, ground_m, pump, site, street, wall
from tests.shaking import shaker
from tests.spreadsheets import opened, recalculated, table

METHODS = ({}, {"method": "bs5228"}, {"method": "fta"}, {"method": "hk", "options": {"hk_arithmetic": "exact"}})
NIGHT = hours("21:00", "05:00")


@pytest.fixture
def exported(tmp_path):
    def export(data):
        given, out = tmp_path / "site.json", tmp_path / "site.geojson"
        given.write_text(json.dumps(data))
        return None if main(["export", str(given), "--out", str(out)]) else json.loads(out.read_text())

    return export


@pytest.mark.parametrize("level_db", [45, 62, 80, 91])
@pytest.mark.parametrize(("x", "y"), [(0, 0), (1_757_209.3, 5_920_482.8)], ids=["origin", "NZTM"])
def test_one_machines_contours_are_circles_of_the_calculated_radius(exported, level_db, x, y):
    found = exported(site(pump(x, y, lp_10m=level_db), at=[(x + 50, y)]))
    assert found["coordinate_system"] == "plan metres"
    written = [each["properties"]["laeq"] for each in found["features"]]
    assert written == list(range(written[0], written[-1] + 1, 5))
    assert written[0] <= 45
    assert written[-1] > level_db + 3
    for feature in found["features"]:
        line, radius_m = (
            feature["geometry"]["coordinates"],
            10 ** ((level_db + 23 - feature["properties"]["laeq"]) / 20),
        )
        assert feature["properties"]["activity"] == "Activity 1"
        assert line[0] == line[-1]
        assert [math.dist(point, (x, y)) for point in line] == pytest.approx([radius_m] * len(line), rel=0.01)


@pytest.mark.parametrize("level_db", [100, 120])
def test_a_very_loud_machines_contours_are_whole_circles_too(exported, level_db):
    for feature in exported(site(pump(lp_10m=level_db)))["features"]:
        line, radius_m = (
            feature["geometry"]["coordinates"],
            10 ** ((level_db + 23 - feature["properties"]["laeq"]) / 20),
        )
        assert line[0] == line[-1]
        assert [math.hypot(*point) for point in line] == pytest.approx([radius_m] * len(line), rel=0.01)


@pytest.mark.parametrize("town", TOWNS[2:])
def test_on_a_map_they_are_in_longitude_and_latitude(exported, town):
    found = exported(site(pump(), plan={"origin": {"latitude": town[0], "longitude": town[1]}}, hours=NIGHT))
    assert found["coordinate_system"].startswith("longitude and latitude")
    [limit] = [each for each in found["features"] if each["properties"]["limit"]]
    radii_m = [ground_m(town, point[::-1]) for point in limit["geometry"]["coordinates"]]
    assert radii_m == pytest.approx([10 ** ((103 - 45) / 20)] * len(radii_m), rel=0.01)


def test_with_nothing_placed_there_is_no_file(exported, capsys):
    assert exported(document(*GUIDE_ROWS)) is None
    assert "no equipment has a position" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("level_db", "words"), [(55, "The bold line is the limit"), (80, "is off this drawing"), (120, "too far away")]
)
def test_the_report_says_where_the_limit_is(level_db, words):
    [block] = plan_blocks(assessed(site(pump(lp_10m=level_db), hours=NIGHT)))
    assert words in json.dumps(block)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    "plan",
    [
        {"origin": {"latitude": -41.286512, "longitude": 174.776236}},
        {"image": {"key": "a" * 64, "width_px": 400, "height_px": 300, "width_m": 312.5}, "north_deg": 20},
    ],
    ids=["map", "image"],
)
def test_a_plan_comes_back_from_an_export(ending, plan):
    result = assessed(busy_site(plan=plan))
    again = assess(read(EXPORTS[ending].write(result)).document)
    assert [each.laeq for each in again.results] == [each.laeq for each in result.results]
    assert again.document.plan.model_copy(update={"barriers": ()}) == result.document.plan.model_copy(
        update={"barriers": ()}
    )
    assert [each.outline for each in again.document.activities[0].items] == [
        each.outline for each in result.document.activities[0].items
    ]


def test_libreoffice_works_out_routes_and_barriers_to_the_same_levels():
    results = [assessed(busy_site(**method)) for method in METHODS]
    for result, content in zip(results, recalculated(*map(EXPORTS["xlsx"].write, results)), strict=True):
        book, items = opened(content), [item for each in result.results for item in each.items]
        assert sum(item.by_barrier for item in items) > 4
        for title, heading, expected in (
            ("Working", headings.ITEM_LEVEL, [item.laeq for item in items]),
            ("Totals", headings.TOTAL, [each.laeq for each in result.results]),
            ("Totals", headings.LEAST_MAXIMUM, [each.lafmax_at_least for each in result.results]),
            ("Working", headings.MAXIMUM, [item.lafmax for item in items]),
        ):
            shown = [
                None if row.get(heading, "") in ("", "not predicted") else row[heading] for row in table(book, title)
            ]
            assert shown == pytest.approx(expected, abs=0.01), f"{result.method.name}: {heading}"


def test_the_manuals_examples_are_accepted():
    manual = (Path(__file__).parents[2] / "docs/site-plan.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(json|csv)\n(.*?)```", manual, re.DOTALL))
    assert all(each.by_barrier for each in assessed(json.loads(blocks["json"])).results[0].items)
    assert [each.height_m for each in read_places("file", blocks["csv"].encode(), None).receivers] == [4.5, 1.5]
    urls = re.findall(r"WORKSNOISE_TILE_URL='(.*)'", manual)
    assert [tile_sources(url, "Credit")[0] for url in urls] == [
        "https://basemaps.linz.govt.nz",
        "https://tile.openstreetmap.org",
    ]


def points(*coordinates, **more):
    features = [
        {"type": "Feature", "properties": {"Address": f"{n} Rimu St"}, "geometry": {"type": "Point", "coordinates": at}}
        for n, at in enumerate(coordinates, 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


@pytest.mark.parametrize(
    "content",
    [
        "Name,x (m),y (m),Height,Use\r\n1 Tōtara St,10.5,-20,4.5,commercial\r\n\r\n2 Rimu St,30,40,,\r\n".encode(
            "utf-8-sig"
        ),
        "use;northing;easting;address;height\ncommercial;-20;10,5;1 Tōtara St;4,5\n;40;30;2 Rimu St".encode("utf-16"),
    ],
    ids=["commas", "semicolons"],
)
def test_neighbours_from_a_table(content):
    listed = read_places("file", content, None)
    assert listed.origin is None
    assert [(each.name, each.position, each.height_m, each.use) for each in listed.receivers] == [
        ("1 Tōtara St", (10.5, -20), 4.5, "commercial"),
        ("2 Rimu St", (30, 40), 1.5, "residential"),
    ]


@pytest.mark.parametrize("origin", [None, Origin(latitude=-41.29, longitude=174.77)])
@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\n1 Rimu St,-41.286,174.776\n2 Rimu St,-41.287,174.778",
        points([174.776, -41.286], [174.778, -41.287, 9]),
    ],
)
def test_neighbours_in_degrees_are_their_ground_distance_apart(text, origin):
    first, second = read_places("file", text.encode(), origin).receivers
    assert second.name == "2 Rimu St"
    assert second.position[0] > first.position[0]
    assert second.position[1] < first.position[1]
    assert math.dist(first.position, second.position) == pytest.approx(
        ground_m((-41.286, 174.776), (-41.287, 174.778)), abs=0.03
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "needs the columns"),
        ("name,x,y", "no neighbours"),
        ("name,distance\nA,10", "needs the columns"),
        ("name,x,y\nA,1,2\nB,ten,2", "Row 3"),
        ("name,x,y\nA,1", "Row 2"),
        ("name,x,y,height\nA,1,2,-3", "Row 2: Enter a height"),
        ("name,lat,lon\nA,174.7,-41.2", "Longitude and latitude are swapped"),
        ("x,y\n" + "1,2\n" * 20_001, "limit of 20,000"),
        ("{", "not GeoJSON"),
        ('{"type": "Feature", "geometry": null}', "Feature 1 has no position"),
        ('{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[]]}}', "Feature 1"),
        (points([5920000, 1757000]), "Easting and northing are swapped"),
        (points([174, -41], crs={"properties": {"name": "EPSG:999999"}}), "is unknown"),
        (points(["174", None]), "Feature 1"),
        (points([math.nan, 1], coordinate_system="plan metres"), "Feature 1"),
    ],
    ids=lambda each: each[:30],
)
def test_a_bad_list_of_neighbours_says_what_is_wrong(text, words):
    with pytest.raises(UnreadableError, match=words):
        read_places("file", text.encode(), None)


def test_a_report_names_the_activities_that_its_plan_leaves_out():
    data = site(pump(), hours=hours())
    assert "leave out" not in str(list(plan_blocks(assessed(data))))
    data["activities"].append(activity(machine(90), name="Paving", hours=NIGHT))
    assert "leave out Paving: not placed" in str(list(plan_blocks(assessed(data))))
    assert not list(plan_blocks(assessed(document(machine(90)))))


@pytest.mark.parametrize(("ppv_mm_s", "said"), [(0.4, False), (3, True)])
def test_a_report_says_when_a_mark_is_for_vibration(ppv_mm_s, said):
    # The floor doubles it, and Category A is 1 mm/s by day.
    data = site(pump(), hours=hours())
    data["activities"][0]["vibration"] = [shaker(ppv_mm_s)]
    assert ("vibration too, which is over at Neighbour 1." in str(list(plan_blocks(assessed(data))))) is said


def drawing_of(data):
    [block] = plan_blocks(assessed(data))
    return ElementTree.fromstring(block["svg"])


@pytest.mark.parametrize("plan", [{}, {"image": {"key": "a" * 64, "width_px": 400, "height_px": 300, "width_m": 300}}])
def test_the_key_is_as_pale_as_the_bands(plan):
    drawing = drawing_of(site(pump(), hours=NIGHT, plan=plan))
    filled = drawing.find(".//{*}g[@fill-rule='evenodd']")
    colours = {band.get("fill") for band in filled}
    swatches = [path for path in drawing.findall(".//{*}path[@stroke]") if path.get("fill") in colours]
    assert {swatch.get("fill-opacity") for swatch in swatches} == {filled.get("opacity")}


def test_close_things_get_numbers_that_do_not_collide_and_a_key():
    machines = [pump(x, 0, name=f"Pump <{x}>") for x in range(4)]
    drawing = drawing_of(site(*machines, at=[(2, 18)], barriers=[wall((-200, 6), (200, 6))], hours=NIGHT))
    spots = []
    for badge in drawing.find("{*}svg").findall("{*}g[@class='badge']"):
        spots.append([float(number) for number in re.findall(r"[\d.]+", badge.get("transform"))])
    assert len(spots) == 6
    assert min(math.dist(*pair) for pair in combinations(spots, 2)) >= 16
    # From the machines to the house is over half of the frame, however long the barrier is.
    assert spots[0][1] - spots[4][1] > int(drawing.find("{*}svg").get("height")) / 2
    assert {"Pump <3>", "Barrier 1, 3 m"} < set(drawing.itertext())


def test_a_street_is_counted_by_band_and_only_its_worst_are_named():
    # 80 dB at 10 m is 69, 63, 49 and 43 dB at these façades, and the limit is 45.
    at = [(50, 0), *[(100, 0)] * 2, *[(500, 0)] * 3, *[(1000, 0)] * 10]
    words = list(drawing_of(site(pump(), at=at, hours=NIGHT)).itertext())
    assert [text[-4:].strip() for text in words if text.endswith(")")] == ["(1)", "(2)", "(3)", "(10)"]
    assert sum(text.startswith("Neighbour") for text in words) == 5
    assert "Neighbour 1, 69 dB" in words


def test_bands_and_marks_can_be_told_apart_without_colour():
    greys = [ImageColor.getcolor(colour, "L") for colour in bands.COLOURS]
    assert all(lighter - darker >= 10 for lighter, darker in pairwise(greys))
    assert len({mark.path for mark in houses.MARKS}) == len(houses.MARKS)


def test_rows_that_follow_a_zone_are_drawn_and_exported(exported):
    [block] = plan_blocks(assessed(street(20)))
    assert "Work zone, 812 m long" in block["svg"]
    assert "leave out" not in block["caption"]
    assert any(feature["properties"]["limit"] for feature in exported(street(20))["features"])
