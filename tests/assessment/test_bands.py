"""A plan's or a consent's own hours."""

import pytest

from tests.builders import FRIDAY, MONDAY, SATURDAY, SUNDAY, document, hours, machine, outcome, refusals

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
CITY = [
    {"days": WEEKDAYS, "start": "06:30", "end": "22:30", "laeq_db": 75, "lafmax_db": 90},
    {"days": ["sun"], "start": "09:00", "end": "19:00", "laeq_db": 65},
    {"start": "22:00", "end": "23:30", "uses": ["residential"], "laeq_db": 60},
]
GOOD_FRIDAY = "2027-03-26"


def limits(bands=CITY):
    return {"reason": "District plan", "bands": bands}


@pytest.mark.parametrize(
    ("when", "use", "expected_db"),
    [
        (hours("06:30", "22:30"), "residential", [75]),
        (hours("22:00", "23:30"), "residential", [75, 60]),
        (hours("23:00", "01:00"), "residential", [60, 45]),
        (hours("23:00", "23:30"), "commercial", [85]),
        (hours("10:00", "12:00", SATURDAY), "residential", [80]),
        (hours("10:00", "12:00", SUNDAY), "residential", [65]),
        (hours("10:00", "12:00", GOOD_FRIDAY), "residential", [65]),
    ],
)
def test_each_minute_takes_the_first_band_that_covers_it_and_else_the_standards(when, use, expected_db):
    found = outcome(machine(), hours=when, limits=limits(), receivers=[{"use": use}])
    assert [worked.period.laeq_db for worked in found.periods] == expected_db


def test_a_band_is_on_each_minutes_own_date():
    friday_nights = [{"days": ["fri"], "start": "22:00", "end": "06:00", "laeq_db": 70}]
    assert outcome(machine(), hours=hours("22:00", "00:00", FRIDAY), limits=limits(friday_nights)).limit == 70
    assert outcome(machine(), hours=hours("22:00", "02:00", FRIDAY), limits=limits(friday_nights)).limit == 45


def test_a_band_needs_a_limit():
    data = document(machine(), hours=hours(first_day=MONDAY), limits=limits([{"start": "07:00", "end": "09:00"}]))
    assert list(refusals(data).values()) == ["Enter the limit for these hours."]
