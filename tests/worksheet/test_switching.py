"""Changing a sheet's method. A machine of 80 dB at 10 m gives 70.3 dB in the open at 100 ft, and 60 dB at 100 m."""

import pytest

from calculator.assessment.conformance import SECTIONS
from calculator.assessment.methods import METHODS
from tests.builders import document
from tests.tabs import DISTANCE, Tab, text_of
from tests.worksheet.test_importing import Import

pytestmark = pytest.mark.usefixtures("library")
METHOD = "doc.method"


@pytest.fixture
def american(client):
    return Tab.holding(client, document({"lp_10m": 80, "distance_m": 100}, method="fta"))


def test_metres_are_shown_as_feet_and_come_back_unchanged(american):
    assert (american.value(DISTANCE), american.total) == ("328.08", "60")
    assert american.type(METHOD, "bs5228").value(DISTANCE) == "100"


@pytest.mark.parametrize("text", ["100", " 100 ", "100 ft", "100,0", "30.48 m"])
def test_feet_stay_feet_under_a_metric_method(american, text):
    assert american.type(DISTANCE, text).total == "70"
    assert "Distances are now in m" in american.type(METHOD, "nzs6803").text
    assert american.total == "73"
    assert american.type(METHOD, "fta").total == "70"


def test_feet_typed_before_the_page_showed_the_switch_are_feet(american):
    assert american.send([[50, METHOD, "nzs6803"], [51, DISTANCE, "100"]]).total == "73"


def test_one_distance_for_every_row_is_in_feet(american):
    assert american.act("distances:a2:r1:100").total == "70"


@pytest.mark.parametrize(("heading", "total"), [("Distance (ft)", "70"), ("Distance (m)", "60")])
def test_an_imported_list_keeps_its_own_unit(american, heading, total):
    assert Import(american, f"Equipment\tLevel at 10 m\t{heading}\nPump\t80\t100").finish("replace").total == total


def test_an_imported_distance_with_no_unit_is_asked_about(american):
    preview = Import(american, "Equipment\tLevel at 10 m\tDistance\nPump\t80\t100")
    assert "gives no unit" in preview.text
    assert preview.change({"answer.column.C": "distance_ft"}).finish("replace").total == "70"


@pytest.mark.parametrize("method", ["bs5228", "fta", "hk"])
def test_a_round_trip_loses_nothing(client, method):
    tab = Tab(client).fill({"doc.options.holiday_region": "AUK", "i3.lmax_10m": "95"})
    before = dict(tab.stored.draft)
    assert "Kept, but not used by this method" in tab.type(METHOD, method).text
    assert 'name="i3.lmax_10m"' not in tab.reload().html
    assert tab.type(METHOD, "nzs6803").total == "71"
    assert {**tab.stored.draft, METHOD: ""} == {**before, METHOD: ""}


def test_a_hidden_input_neither_counts_nor_blocks(american):
    american.type(METHOD, "bs5228").fill({"r1.soft_ground_pct": "100"})
    assert american.total == "60"
    american.type("r1.ambient_db.day", "loud")
    assert american.type(METHOD, "nzs6803").total == "63"
    assert "ambient levels and soft ground" in american.text


def test_a_row_that_the_tables_cannot_use_is_named(client):
    tab = Tab(client).type(METHOD, "hk")
    assert "has no passing vehicles" in tab.text
    assert "may be issued" not in tab.text


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"nzs6803"}))
def test_the_sheet_links_to_its_method(client, method):
    assert f'href="/method/others/#{method}"' in Tab(client).type(METHOD, method).html
    assert f'<h2 id="{method}">' in client.get("/method/others/").content.decode()


def test_the_page_of_other_methods_shows_their_limits(client):
    text = text_of(client.get("/method/others/"))
    for line in ("Nights 23:00–07:00 45 50 55", "Loudest 30 days 75 80 85", "Night 22:00–07:00 80 100 100"):
        assert line in text


def test_the_conformance_page_shows_every_case(client):
    assert 'href="/method/conformance/"' in client.get("/method/").content.decode()
    text = text_of(client.get("/method/conformance/"))
    assert "printed 74, ours 73.41" in text
    for section in SECTIONS:
        for case in section.cases:
            assert f"{case.place} {case.printed} {case.ours}" in text


def test_metres_from_a_tab_that_has_not_seen_the_switch_stay_metres(client):
    first = Tab(client).type("doc.title", "Two tabs")
    Tab(client, first.url).type("doc.method", "fta")
    assert first.type(DISTANCE, "30.48").value(DISTANCE) == "100"
