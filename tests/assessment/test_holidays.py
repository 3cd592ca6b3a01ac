"""Days that count as Sundays. Dates follow the Holidays Act 2003; limits are those of the NZTA guide's Table 1."""

from datetime import date

import pytest

from calculator.assessment.document.regions import REGIONS
from tests.builders import FRIDAY, MONDAY, SUNDAY, assessed, document, hours, machine, outcome

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def worked(when):
    return {each.period.key: each.period.laeq_db for each in outcome(machine(), hours=when).periods}


def test_shift_that_crosses_midnight_into_good_friday():
    assert worked(hours("22:00", "08:00", "2027-03-25")) == {
        "weekday_night": 45,
        "sunday_night": 45,
        "sunday_morning": 45,
        "sunday_day": 55,
    }


def test_skipping_holidays_still_judges_the_morning_of_one():
    assert worked(hours("22:00", "08:00", "2027-03-25", skip_holidays=True))["sunday_day"] == 55


def test_last_shift_runs_into_new_years_day():
    result = assessed(document(machine(), hours=hours("22:00", "08:00", "2026-12-31")))
    assert result.holidays_worked == [[date(2027, 1, 1)]]


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (FRIDAY, {"weekday_night": 45, "saturday_night": 45, "saturday_morning": 45}),
        (SUNDAY, {"sunday_night": 45, "weekday_night": 45, "weekday_morning": 65}),
    ],
)
def test_each_minute_takes_the_day_type_of_its_own_date(day, expected):
    assert worked(hours("23:00", "07:00", day)) == expected


def test_shift_that_ends_at_midnight_stays_in_its_day():
    assert worked(hours("22:00", "24:00", FRIDAY)) == {"weekday_night": 45}


def test_equal_start_and_end_is_24_hours():
    assert set(worked(hours("08:00", "08:00"))) == {
        f"weekday_{part}" for part in ("morning", "day", "evening", "night")
    }


@pytest.mark.parametrize(
    "day",
    [
        pytest.param("2027-02-06", id="Waitangi Day, a Saturday"),
        pytest.param("2027-02-08", id="Waitangi Day observed"),
        pytest.param("2027-04-26", id="Anzac Day observed"),
        pytest.param("2027-06-25", id="Matariki"),
        pytest.param("2027-12-28", id="Boxing Day observed"),
    ],
)
def test_holidays_and_observed_days_count_as_sundays(day):
    assert worked(hours(first_day=day)) == {"sunday_day": 55}


@pytest.mark.parametrize(
    ("region", "day", "limit_db"),
    [
        # Auckland keeps the Monday nearest 29 January, and Wellington the one nearest 22 January.
        ("Auckland", "2027-02-01", 55),
        ("waikato", "2027-02-01", 55),
        ("WGN", "2027-02-01", 80),
        ("Manawatu-Whanganui", "2027-01-25", 55),
        (None, "2027-02-01", 80),
    ],
)
def test_anniversary_day_counts_in_its_own_region(region, day, limit_db):
    assert outcome(machine(), hours=hours(first_day=day), options={"holiday_region": region}).limit == limit_db


@pytest.mark.parametrize("region", REGIONS)
def test_every_region_has_one_anniversary_day(region):
    result = assessed(document(machine(), hours=hours(), options={"holiday_region": region}))
    assert sum(day.year == 2027 and "Anniversary" in name for day, name in result.holidays.items()) == 1


@pytest.mark.parametrize(("skip", "limit_db"), [(False, 55), (True, 75)])
def test_easter_sets_the_limit_unless_it_is_skipped(skip, limit_db):
    when = hours("07:30", "18:00", MONDAY, "2027-04-09", days=WEEKDAYS, skip_holidays=skip)
    assert outcome(machine(), hours=when).limit == limit_db
