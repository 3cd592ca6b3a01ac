"""The panel's words where noise and vibration disagree."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from tests.builders import activity, hours, machine
from tests.shaking import shaker
from tests.tabs import Tab

pytestmark = pytest.mark.usefixtures("library")
# 60 dB is within the day's limit and over the night's. 3 mm/s is 6 on the floor, past Category B's 5.
PILING = activity(machine(60), name="Piling", vibration=[shaker(3, name="Hammer")], hours=hours())
PAVING = activity(machine(60), name="Paving", hours=hours("21:00", "05:00"))


def test_only_noise_is_said_not_to_be_over_where_vibration_is(client):
    text = Tab.holding(client, {"activities": [PILING, PAVING]}).text
    assert "Vibration is over Category B." in text
    assert "Noise is not over here, but over elsewhere." in text


def test_vibration_from_another_activity_names_it(client):
    text = Tab.holding(client, {"activities": [PAVING, PILING]}).text
    assert "Vibration is over elsewhere. Hammer (Piling) at Neighbour 1." in text


@pytest.mark.parametrize(
    ("first_in_days", "last_in_days", "notes"),
    [(-9, -2, ["These dates are in the past."]), (-2, 2, ["The first day is in the past."]), (2, 9, [])],
)
def test_past_dates_get_a_note(client, first_in_days, last_in_days, notes):
    first_day = timezone.localdate() + timedelta(days=first_in_days)
    last_day = timezone.localdate() + timedelta(days=last_in_days)
    work = activity(machine(60), hours=hours(first_day=str(first_day), last_day=str(last_day)))
    assert re.findall(r">([^<>]+ in the past\.)<", Tab.holding(client, {"activities": [work]}).html) == notes


def test_a_renamed_machine_shows_the_librarys_name_too(client):
    rows = [{"ref": "C.5.9", "name": "Road planer, 17 t", "distance_m": 30}, {"ref": "C.2.14", "distance_m": 30}]
    html = Tab.holding(client, {"activities": [activity(*rows)]}).html
    [library_name] = re.findall(r"Library: ([^<]+)", html)
    assert library_name.startswith("Mini planer")


def test_the_warnings_of_rows_that_count_stand_by_the_verdict(client):
    idling = {"ref": "C.5.8", "distance_m": 30}
    here = activity({**idling, "name": "First"}, {**idling, "name": "Off", "included": False}, hours=hours())
    overlapping = activity({**idling, "name": "Second"}, hours=hours())
    verdict = Tab.holding(client, {"activities": [here, overlapping]}).html.partition('id="live-verdict"')[2]
    [names] = re.findall(r"<b>([^<]+):</b> This is the machine idling", verdict)
    assert [name in names for name in ("First", "Off", "Second")] == [True, False, True]
