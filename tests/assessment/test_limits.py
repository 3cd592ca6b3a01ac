"""Each limit on a document: accepted at it, and refused by name just past it."""

from datetime import date, timedelta

import pytest

from calculator.assessment import engine, timetable
from tests.builders import activity, document, hours, machine, refusals
from tests.plans import pump, site, wall

ON_MAP = {"origin": {"latitude": -37, "longitude": 175}}


def row(**fields):
    return document(machine(**fields))


def sized(items, receivers=1):
    return document(*[machine()] * items, receivers=[{}] * receivers)


def spanning(last_day):
    return document(machine(), hours=hours(first_day="2027-03-01", last_day=last_day))


def reserving(count):
    days = [str(date(2027, 4, 1) + timedelta(days=number)) for number in range(count)]
    return document(machine(), hours=hours(reserve_days=days))


def zigzag(point_count):
    return wall(*((900 + number, 5 + number % 2) for number in range(point_count)))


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
        (reserving(100), reserving(101), "at most 100"),
        (site(pump(), barriers=[zigzag(2)] * 50), site(pump(), barriers=[zigzag(2)] * 51), "at most 50"),
        (site(pump(), barriers=[zigzag(50)]), site(pump(), barriers=[zigzag(51)]), "at most 50"),
        (
            site(*[pump()] * 20, barriers=[zigzag(50)] * 50),
            site(*[pump()] * 21, barriers=[zigzag(49)] * 48 + [zigzag(29)]),
            "50,001, past the limit of 50,000",
        ),
        (site(pump(), at=[(0.5, 0)]), site(pump(), at=[(0.49, 0)]), "on top of"),
        (site(pump(), at=[(10_000, 0)]), site(pump(), at=[(10_000.1, 0)]), "limit of 10 km"),
        (
            site(pump(20_000), at=[(19_950, 0)], plan=ON_MAP),
            site(pump(20_000.1), at=[(19_950, 0)], plan=ON_MAP),
            "over 20 km",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit(at, past, words):
    assert refusals(at) == {}
    [message] = refusals(past).values()
    assert words in message


@pytest.mark.parametrize(
    ("module", "name", "limit", "words"),
    [
        (timetable, "MAX_OVERLAPS", 3, "overlap in more than"),
        (engine, "MAX_OVERLAP_RECEIVER_PAIRS", 6, "overlaps times"),
    ],
)
def test_a_limit_on_overlaps_scaled_down(monkeypatch, module, name, limit, words):
    def in_pairs(count):
        """Each pair works on a day of its own, and there are two neighbours."""
        activities = []
        for number in range(count):
            activities += [activity(machine(), hours=hours(first_day=f"2031-07-0{number + 1}"))] * 2
        return {"activities": activities, "receivers": [{}, {}]}

    monkeypatch.setattr(module, name, limit)
    assert refusals(in_pairs(3)) == {}
    [message] = refusals(in_pairs(4)).values()
    assert words in message
