"""Each limit on a document: accepted at it, and refused by name just past it."""

import pytest

from tests.builders import activity, document, hours, machine, refusals


def row(**fields):
    return document(machine(**fields))


def sized(items, receivers=1):
    return document(*[machine()] * items, receivers=[{}] * receivers)


def spanning(last_day):
    return document(machine(), hours=hours(first_day="2027-03-01", last_day=last_day))


@pytest.mark.parametrize(
    ("at", "past", "words"),
    [
        (sized(1000), sized(1001), "1,000 items"),
        (sized(1, 2000), sized(1, 2001), "2,000 neighbours"),
        ({"activities": [activity(machine())] * 100}, {"activities": [activity(machine())] * 101}, "100 activities"),
        (sized(200, 500), sized(137, 730), "100,000 items times neighbours"),
        (row(distance_m=10_000), row(distance_m=10_000.01), "up to 10,000 m"),
        (row(distance_m=0.001), row(distance_m=0), "over 0"),
        (row(lp_10m=150), row(lp_10m=150.01), "20 to 150 dB"),
        (row(lp_10m=20), row(lp_10m=19.99), "20 to 150 dB"),
        (row(time_pct=100), row(time_pct=100.01), "up to 100 %"),
        (row(time_pct=0.001), row(time_pct=0), "over 0"),
        (spanning("2037-02-28"), spanning("2037-03-01"), "10 years"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit(at, past, words):
    assert refusals(at) == {}
    [message] = refusals(past).values()
    assert words in message
