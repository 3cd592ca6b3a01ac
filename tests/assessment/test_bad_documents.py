"""A bad document gets a message at the field that says how to mend it."""

import pytest

from tests.builders import MONDAY, activity, document, hours, machine, refusals


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        *(
            ({"distance_m": bad}, "distance_m", "Enter a distance over 0 and up to 10,000 m.")
            for bad in (0, -5, 10_001, float("nan"), float("inf"), "far", True)
        ),
        ({"distance_m": None}, "distance_m", "Enter the distance"),
        ({"distance_m": [10, 20]}, "distance_m", "there are 2 for 1 receiver"),
        ({"distance_m": [0]}, "distance_m.0", "Enter a distance"),
        ({"time_pct": 120}, "time_pct", "over 0 and up to 100 %"),
        ({"time_pct": 0}, "time_pct", "over 0 and up to 100 %"),
        ({"quantity": 0}, "quantity", "over 0"),
        ({"lp_10m": 151}, "lp_10m", "from 20 to 150 dB"),
        ({"lp_10m": None}, "lp_10m", "choose it from the library"),
        ({"lwa": 100}, "lwa", "Give one level"),
        ({"lp_10m": None, "lp_measured": 80}, "measured_at_m", "at which the level was measured"),
        ({"lp_10m": None, "lp_measured": 140, "measured_at_m": 100}, "lp_measured", "160 dB at 10 m"),
        ({"measured_at_m": 7}, "measured_at_m", "goes with lp_measured"),
        ({"screening_db": -5}, "screening_db", "from 0"),
        ({"movement": "slow"}, "site_length_m", "Enter the site length"),
        ({"movement": "fast"}, "speed_kmh", "Enter the speed"),
        ({"movement": "flying"}, "movement", "'stationary', 'slow' or 'fast'"),
        ({"distance": 10}, "distance", "Did you mean distance_m?"),
        ({"name": "a\x00b"}, "name", "control characters"),
    ],
)
def test_bad_row(changes, field, words):
    assert words in refusals(document(machine(**changes)))[f"activities.0.items.0.{field}"]


@pytest.mark.parametrize(
    ("when", "field", "words"),
    [
        (hours(last_day="2027-02-28"), "last_day", "Enter 1 Mar 2027 or later"),
        (hours(last_day="2027-02-30"), "last_day", "a real date"),
        (hours(last_day="2037-03-01"), "last_day", "at most 10 years"),
        (hours(days=["sat"]), "days", "no chosen day of the week."),
        (hours(first_day="2027-03-26", skip_holidays=True), "days", "not a public holiday"),
        (hours(start="25:00"), "start", "24-hour clock"),
        ({"first_day": MONDAY}, "end", "This is needed."),
    ],
)
def test_bad_hours(when, field, words):
    assert words in refusals(document(machine(), hours=when))[f"activities.0.hours.{field}"]


@pytest.mark.parametrize(
    ("data", "field", "words"),
    [
        ([], "", "JSON object"),
        ({"activities": []}, "activities", "at least 1"),
        (document(version=99), "version", "needs a later WorksNoise"),
        (document(method="guess"), "method", "nzs6803"),
        (document(options={"holiday_region": "Atlantis"}), "options.holiday_region", "Auckland"),
        (document(options={"holiday_region": "Wales"}), "options.holiday_region", "New Zealand region"),
        ({"activities": [activity(never_with=[0])]}, "activities.0.never_with", "other activities"),
        ({"activities": [activity(never_with=[1])]}, "activities.0.never_with", "other activities"),
        (document(*[machine()] * 1001), "", "at most 1,000 items"),
        (document(receivers=[{}] * 2001), "", "at most 2,000 neighbours"),
        ({"activities": [{}] * 101}, "", "at most 100 activities"),
        (document(*[machine()] * 201, receivers=[{}] * 500), "", "at most 100,000"),
    ],
)
def test_bad_document(data, field, words):
    assert words in refusals(data)[field]


def test_values_at_the_ends_of_their_ranges_are_accepted():
    rows = [{"lp_10m": 20, "distance_m": 10_000}, {"lp_10m": 150, "distance_m": 0.001, "time_pct": 0.001}]
    assert refusals(document(*rows, hours=hours(last_day="2037-02-28", days=["mon"]))) == {}
