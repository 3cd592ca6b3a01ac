"""Zones, outlines and reserve dates come back whole from every export."""

import pytest

from calculator.assessment import assess
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.importing import understand
from equipment_library.catalogue import packaged_catalogue
from tests.builders import activity, assessed, hours
from tests.plans import wall
from tests.tabs import Tab

NIGHTS = hours("21:00", "05:00", "2027-05-03", "2027-05-05", reserve_days=["2027-05-09", "2027-05-11"])
STREET = {
    "receivers": [
        {"name": "1 Aro St", "outline": [[10, 30], [20, 30], [20, 38]], "address_id": "abc"},
        {"name": "2 Aro St", "position": [90, -40]},
    ],
    "activities": [
        activity(
            {"ref": "C.5.7", "movement": "slow"}, zone={"points": [[0, 0], [200, 0]], "advances": True}, hours=NIGHTS
        ),
        activity({"ref": "C.2.14"}, zone={"points": [[0, -9], [40, -9], [40, 9]], "area": True}),
        activity({"ref": "C.4.76", "position": [5, 5]}, hours=hours()),
    ],
    "plan": {"barriers": [wall((0, 15), (30, 15))]},
}


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_round_trip(ending):
    before = assessed(STREET)
    after = assess(understand(EXPORTS[ending].write(before), {}, packaged_catalogue()).document)
    for name in ("zone", "hours"):
        kept = [getattr(work, name) for work in after.document.activities]
        assert kept == [getattr(work, name) for work in before.document.activities]
    assert (after.document.receivers[0].outline, after.document.receivers[0].address_id) == (
        ((10, 30), (20, 30), (20, 38)),
        "abc",
    )
    assert [found.laeq for found in after.results] == pytest.approx([found.laeq for found in before.results])


@pytest.mark.django_db
def test_reserve_dates_are_typed_day_first_and_a_bad_one_withholds_the_verdict(client):
    tab = Tab.holding(client, {**STREET, "activities": STREET["activities"][:1]})
    key = next(key for key in tab.stored.draft if key.endswith("reserve_days"))
    assert tab.value(key) == "Sun 9 May 2027; Tue 11 May 2027"
    assert "with 6 and 7 June 2027 in reserve" in tab.type(key, "6/6/2027, 7/6/2027").text
    assert "is not a date" in tab.type(key, "soon").text
    assert "No verdict yet" in tab.type(key, "1/1/1900").text
