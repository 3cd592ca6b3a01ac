"""Whatever lowers a level is promised, and nothing that the method sets aside."""

import pytest

from calculator.assessment.analysis.commitments import commitments
from tests.builders import activity, assessed, document, hours, machine
from tests.plans import pump, site, wall


def promised(data):
    return " ".join(commitments(assessed(data)))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "Machine: use a machine that is no louder than 67 dB at 10 m."),
        ({"time_pct": 20}, "at most 3 minutes in any 15"),
        ({"screening_db": 10, "screening_kind": "hidden"}, "screened from Neighbour 1 (completely hidden)"),
        ({"screening_db": 25, "screening_kind": "enclosure"}, "in an enclosure that takes off 25 dB"),
        ({"movement": "fast", "quantity": 4, "speed_kmh": 30}, "at most 4 passes an hour, at about 30 km/h"),
        ({"movement": "slow", "site_length_m": 40}, "keep it moving along 40 m"),
        ({"included": False}, "Machine: do not use it."),
    ],
)
def test_a_row(fields, words):
    assert words in promised(document(machine(**fields)))


def test_a_library_machine_at_full_work_promises_only_its_hours_and_the_list():
    assert commitments(assessed(document({"ref": "C.2.14", "distance_m": 50}, hours=hours()))) == [
        "Work only Mon 1 Mar 2027, 08:00 to 17:00.",
        "Use only the plant that is listed, in no greater numbers and no nearer to the neighbours.",
    ]


def test_a_screen_is_promised_to_the_neighbours_that_get_it():
    data = document(machine(screening_db=[0, 5]), receivers=[{"name": "Open"}, {"name": "Behind"}])
    assert "keep it screened from Behind, by enough to take off 5 dB" in promised(data)


def test_a_drawn_barrier_is_promised_only_if_it_screens_something():
    assert "at least 3 m high and 40 m long" in promised(site(pump(), barriers=[wall((5, -20), (5, 20))]))
    assert "high" not in promised(site(pump(), barriers=[wall((-5, -20), (-5, 20))]))


def test_an_input_that_the_method_sets_aside_is_not_promised():
    row = machine(time_pct=40)
    assert "at most 40 % of the time" in promised(document(row, method="fta"))
    assert "40 %" not in promised(document(row, method="fta", options={"fta_assessment": "general"}))


def test_activities_that_never_run_together_are_promised_once():
    activities = [
        activity(machine(), name="Sawing", hours=hours(), never_with=[1]),
        activity(machine(), name="Breaking", hours=hours(), never_with=[0]),
    ]
    assert promised({"activities": activities}).count("Never run Sawing and Breaking at the same moment.") == 1


def test_vibration():
    blast = {"model": "blasting", "charge_kg": 2, "distance_m": 200}
    words = promised({"activities": [activity(vibration=[blast])], "receivers": [{"name": "Hall", "occupied": False}]})
    assert "at most 2 kg at one instant" in words
    assert "only while nobody is in Hall" in words
