"""The site plan's page, its uploads, and who may use them."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from PIL import Image

from tests.builders import hours
from tests.plans import pump, site, street, wall
from tests.tabs import Tab, text_of
from tests.teams import png

pytestmark = pytest.mark.usefixtures("library")
# The parts of `on_plan`'s sheet.
PUMP, HOUSE = "i3.place", "r1.place"


def on_plan(client, data=None):
    tab = Tab.holding(client, data or site(pump(), at=[(100, 0)], hours=hours()))
    return tab.send([], show="plan")


def upload(client, tab, kind, content, holds=""):
    """A file of places is also taken past its preview."""
    file = SimpleUploadedFile("file", content) if isinstance(content, bytes) else content
    response = client.post(f"/sheets/{tab.id}/plan/upload", {"kind": kind, kind: file}, follow=True)
    if "/places/" not in response.request["PATH_INFO"]:
        return response
    return client.post(f"{response.request['PATH_INFO']}?holds={holds}", follow=True)


def picture_url(response):
    return re.search(r"/sheets/[\w-]+/plan/[0-9a-f]{64}", response.content.decode())[0]


def scale(tab, ends, length):
    return tab.reload().fill({"doc.scale_ends": ends, "doc.scale_length_m": length}).act("scale")


def test_an_image_with_no_scale_gives_no_figure_and_loses_nothing(client):
    tab = on_plan(client)
    assert "no scale yet" in text_of(upload(client, tab, "image", png()))
    assert (tab.reload().total, tab.value(HOUSE)) == ("–", "100, 0")
    assert "First mark the two ends" in scale(tab, "5, 5; 5, 5", "50").text
    assert "Enter the real length" in scale(tab, "0, 0; 100, 0", "-5").text
    assert "The image is 100 m wide" in scale(tab, "0, 0; 100, 0", "50").text
    assert tab.total == "63"


def test_a_new_scale_keeps_things_on_their_spots(client):
    tab = on_plan(client)
    upload(client, tab, "image", png())
    scale(tab, "0, 0; 100, 0", "100")
    assert scale(tab, "0, 0; 100, 0", "10").total == "83"
    assert tab.value(HOUSE) == "10, 0"
    assert tab.act("undo").total == "63"


def too_many_pixels():
    file = io.BytesIO()
    Image.new("1", (8000, 6300)).save(file, "png")
    return file.getvalue()


@pytest.mark.parametrize(
    ("kind", "content", "words"),
    [
        ("image", lambda: bytes(25 * 2**20 + 1), "limit of 25 MB"),
        ("image", too_many_pixels, "limit of 50 megapixels"),
        ("image", lambda: b"%PDF-1.7", "not an image"),
        ("neighbours", lambda: b"name,x,y\nA,1,2\nB,?,2", "Row 3"),
        ("neighbours", lambda: b"name,lat,lon\nA,-41,174", "not tied to the map"),
    ],
)
def test_a_bad_upload_says_why_and_changes_nothing(client, kind, content, words):
    tab = on_plan(client)
    before = tab.stored.draft
    assert words in text_of(upload(client, tab, kind, content()))
    assert tab.stored.draft == before


def test_imported_neighbours_are_moved_or_added_and_can_be_undone(client):
    tab = on_plan(client).type("r1.name", "1 Rimu St")
    assert "Placed 2 neighbours" in text_of(upload(client, tab, "neighbours", b"name,x,y\n1 RIMU ST,0,10\nShop,9,20"))
    assert (tab.reload().total, len(tab.stored.draft["doc:receivers"].split())) == ("83", 2)
    assert tab.act("undo").total == "63"


def test_the_preview_is_a_map_and_changes_nothing(client):
    tab = on_plan(client)
    before = tab.stored.draft
    fields = {"kind": "neighbours", "neighbours": SimpleUploadedFile("a.csv", b"name,x,y\nShop,9,20")}
    response = client.post(f"/sheets/{tab.id}/plan/upload", fields, follow=True)
    assert (b"<svg" in response.content, tab.stored.draft) == (True, before)
    assert Client().post(response.request["PATH_INFO"]).status_code == 403


def test_a_zone_from_a_file_joins_the_pieces_of_a_road(client):
    tab = on_plan(client, site({"lp_10m": 80}, at=[(100, 0)]))
    pieces = b'name,wkt\nA,"LINESTRING (0 -50, 0 0)"\nB,"LINESTRING (0 0, 0 70)"'
    assert "a line 120 m long" in text_of(upload(client, tab, "neighbours", pieces, "zone"))
    assert tab.reload().total == "63"
    apart = pieces.replace(b"(0 0, 0 70)", b"(9 0, 9 70)")
    assert "2 that do not join" in text_of(upload(client, tab, "neighbours", apart, "zone"))


def test_barriers_from_a_file_keep_their_names_and_heights(client):
    tab = on_plan(client)
    upload(client, tab, "neighbours", b'name,height,wkt\nHoarding,2.4,"LINESTRING (5 -50, 5 50)"', "barriers")
    draft = tab.stored.draft
    barrier = draft["doc:barriers"]
    assert [draft[f"{barrier}.{name}"] for name in ("name", "height_m", "points")] == [
        "Hoarding",
        "2.4",
        "5, -50; 5, 50",
    ]


def test_neighbours_in_degrees_tie_an_empty_plan_to_the_map(client):
    tab = Tab(client, "/new").type("doc.title", "Map").send([], show="plan")
    upload(client, tab, "neighbours", b"name,lat,lon\nA,-41.286512,174.776236")
    assert (tab.value("doc.plan.origin.latitude"), tab.value(HOUSE)) == ("-41.286512", "0, 0")


@pytest.mark.parametrize("key", [PUMP, HOUSE])
def test_bad_coordinates_give_a_message_and_no_figure(client, key):
    tab = on_plan(client)
    for text in ("12", "1, 2, 3", "x, y", "nan, 1", "1e999, 0", "99999999, 0", "1,5 2,5", "5, 5; 5, 5", "1, 2; " * 51):
        tab.type(key, text)
        assert (tab.response.status_code, tab.total) == (200, "–"), text
        assert 'class="error"' in tab.html, text
        assert tab.value(key) == text


def test_bad_settings_give_no_verdict(client):
    tab = on_plan(client, site(pump(), at=[(100, 0)], barriers=[wall((5, 9), (5, 20))], hours=hours()))
    [barrier] = tab.stored.draft["doc:barriers"].split()
    for key, text in (
        (f"{barrier}.points", "1, 2"),
        (f"{barrier}.points", "1, 2; 3"),
        (f"{barrier}.height_m", "0"),
        ("doc.plan.origin.latitude", "174"),
        ("doc.plan.origin.longitude", "174"),
    ):
        before = tab.value(key)
        assert "No verdict yet" in tab.type(key, text).text, text
        assert "Within the limits" in tab.type(key, before).text


def test_a_neighbour_on_top_of_a_machine(client):
    tab = on_plan(client).type(HOUSE, "0, 0")
    assert (tab.total, "is on top of this" in tab.text) == ("–", True)
    assert tab.type(HOUSE, "0, 100").total == "63"


def test_the_table_leads_to_an_unfinished_barrier(client):
    tab = on_plan(client).send([], show="table")
    assert "Finish the site plan" not in tab.text
    assert "Finish the site plan" in tab.act("add_barrier").text


def test_one_distance_for_every_row_leaves_placed_rows_alone(client):
    tab = Tab.holding(client, site(pump(), {"lp_10m": 80, "distance_m": 10}, at=[(100, 0)]))
    assert "Set the distance of 1 row. Rows on the site plan keep" in tab.act("distances:a2:r1:100").text
    assert tab.total == "66"
    assert "One distance for every row" not in Tab.holding(client, site(pump(), pump())).text


def test_a_reader_sees_the_image_but_cannot_upload(client):
    tab, stranger = on_plan(client), Client()
    url = picture_url(upload(client, tab, "image", png()))
    assert stranger.get(url)["Content-Type"] == "image/png"
    assert upload(stranger, tab, "image", png("red")).status_code == 403
    assert stranger.get(url.replace(tab.id, on_plan(stranger).id)).status_code == 404
    shared = Tab(client, tab.then("share").redirect_chain[-1][0])
    assert upload(client, shared, "neighbours", b"x,y\n1,2").status_code == 403
    tab.reload().act("remove_image")
    assert [stranger.get(address).status_code for address in (url, url.replace(tab.id, shared.id))] == [404, 200]


def test_unnamed_neighbours_and_barriers_can_be_told_apart(client):
    tab = on_plan(client, site(pump(), at=[(100, 0), (0, 100)], barriers=[wall((5, -9), (5, 9))]))
    assert re.findall(r'name="[rb]\d+\.name"[^>]* placeholder="([^"]*)"', tab.html) == [
        "Neighbour 1",
        "Neighbour 2",
        "Barrier 1",
    ]


def test_a_zone_is_typed_measured_refused_and_removed(client):
    tab = on_plan(client, site({"lp_10m": 80}, at=[(50, 100)], hours=hours()))
    assert "300 m long" in tab.type("a2.zone.points", "0, 0; 300, 0").text
    assert (tab.total, "leave out" in tab.text) == ("63", False)
    for text in ("1, 2", "5, 5; 5, 5", "1, 2; x"):
        assert 'data-for="a2.zone.points"' in tab.type("a2.zone.points", text).html, text
        assert "No verdict yet" in tab.text, text
    tab.type("a2.zone.points", "0, 0; 300, 0")
    assert "Removed the work zone" in tab.act("remove_zone:a2").text
    assert (tab.total, tab.act("undo").total) == ("–", "63")


def test_a_street_has_inputs_for_the_selected_house_only(client):
    tab = on_plan(client, street(300))
    assert len(re.findall(r'name="r\d+\.name"', tab.html)) == 1
