"""Dates, the Tonight button, and what a new row starts with. 1 March 2027 is a Monday."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from tests.builders import activity, hours, machine
from tests.tabs import Tab

pytestmark = pytest.mark.usefixtures("library")


@pytest.fixture(autouse=True)
def _monday_morning(monkeypatch):
    # It is still Sunday in UTC.
    now = datetime(2027, 3, 1, 9, tzinfo=ZoneInfo("Pacific/Auckland"))
    monkeypatch.setattr(timezone, "now", lambda: now)


def sheet(client, *items, **more):
    return Tab.holding(client, {"activities": [activity(*items, **more)]})


def test_dates_are_read_day_first_and_shown_with_their_weekday(client):
    tab = sheet(client, machine(60))
    shown_by_typed = {
        "2/3/27": "Tue 2 Mar 2027",
        "2.3.27": "Tue 2 Mar 2027",
        "2027-03-02": "Tue 2 Mar 2027",
        "Tuesday, 2nd of March 2027": "Tue 2 Mar 2027",
        "tomorrow": "Tue 2 Mar 2027",
        "2/3": "Tue 2 Mar 2027",
        "28 Feb": "Sun 28 Feb 2027",
        "3 Jan": "Mon 3 Jan 2028",
        "3/25/2027": "3/25/2027",
    }
    for typed, shown in shown_by_typed.items():
        assert tab.type("a2.hours.first_day", typed).value("a2.hours.first_day") == shown
    assert "is not a date" in tab.text


def test_a_weekday_that_contradicts_its_date_is_refused(client):
    assert "2 Mar 2027 is a Tuesday" in sheet(client, machine(60)).type("a2.hours.first_day", "Mon 2/3/27").text


def test_tonight_replaces_the_dates_and_can_be_undone(client):
    tab = sheet(client, machine(60), hours=hours("21:00", "05:00", first_day="2027-04-05", last_day="2027-04-09"))
    assert "Mon 1 Mar 2027, 21:00 to 05:00 next morning" in tab.act("tonight:a2").text
    assert tab.act("undo").value("a2.hours.last_day") == "Fri 9 Apr 2027"


def test_tonight_alone_gives_a_verdict_with_the_schedule_button_beside_it(client):
    tab = sheet(client, machine(60))
    assert "to-schedule" not in tab.html
    assert "Mon 1 Mar 2027, 20:00 to 06:00" in tab.act("tonight:a2").text
    assert "Make a Schedule" in tab.html.partition('id="live-verdict"')[2]


def test_times_with_no_date_are_offered_tonight_which_after_midnight_is_tomorrow(client):
    tab = sheet(client, machine(60)).fill({"a2.hours.start": "1am", "a2.hours.end": "4am"})
    assert "It is tonight" in tab.text
    assert "Tue 2 Mar 2027, 01:00 to 04:00" in tab.act("tonight:a2").text


@pytest.mark.parametrize(("distances_m", "taken"), [((18, 18), "18"), ((18, 30), ""), ((18,), "")])
def test_a_new_row_takes_a_distance_that_several_rows_share(client, distances_m, taken):
    tab = sheet(client, *[{"lp_10m": 70, "distance_m": distance_m} for distance_m in distances_m])
    assert tab.act("add:a2:r1:C.2.14").value(f"i{3 + len(distances_m)}.distance_m@r1") == taken


def test_an_unlikely_quantity_is_queried(client):
    tab = sheet(client, machine(60))
    assert "Are there really 21" in tab.type("i3.quantity", "21").text
    assert "Are there really" not in tab.type("i3.quantity", "2").text


def test_the_address_is_asked_for_once_there_is_plant(client):
    assert "Which neighbour" not in Tab(client, "/new").text
    tab = sheet(client, machine(60))
    assert "Which neighbour" in tab.text
    assert tab.html.count('name="r1.name"') == 1
