"""Limits and verdicts. Every limit here is typed from Table 1 of the NZTA guide."""

from datetime import date, datetime, timedelta

import pytest

from tests.builders import FRIDAY, MONDAY, SATURDAY, SUNDAY, activity, assessed, hours, machine, outcome

GOOD_FRIDAY = "2027-03-26"
DURATIONS = ("short", "typical", "long")
QUIET = (45, 75, 45, 75, 45, 75)
# LAeq then LAFmax, for each duration in turn.
RESIDENTIAL = {
    (MONDAY, FRIDAY): {
        "06:30-07:30": (65, 75, 60, 75, 55, 75),
        "07:30-18:00": (80, 95, 75, 90, 70, 85),
        "18:00-20:00": (75, 90, 70, 85, 65, 80),
        "20:00-06:30": QUIET,
    },
    (SATURDAY,): {
        "06:30-07:30": QUIET,
        "07:30-18:00": (80, 95, 75, 90, 70, 85),
        "18:00-20:00": QUIET,
        "20:00-06:30": QUIET,
    },
    (SUNDAY, GOOD_FRIDAY): {
        "06:30-07:30": QUIET,
        "07:30-18:00": (55, 85, 55, 85, 55, 85),
        "18:00-20:00": QUIET,
        "20:00-06:30": QUIET,
    },
}
BUSINESS = {
    (MONDAY, SATURDAY, SUNDAY, GOOD_FRIDAY): {
        "07:30-18:00": (80, None, 75, None, 70, None),
        "18:00-07:30": (85, None, 80, None, 75, None),
    }
}
ROWS = [
    pytest.param(use, day, *times.split("-"), cells, id=f"{use} {day} {times}")
    for use, table in (("residential", RESIDENTIAL), ("commercial", BUSINESS), ("industrial", BUSINESS))
    for days, periods in table.items()
    for day in days
    for times, cells in periods.items()
]


def later(clock, minutes):
    return f"{datetime.strptime(clock, '%H:%M') + timedelta(minutes=minutes):%H:%M}"


def limits(when, use="residential", **options):
    found = outcome(machine(), hours=when, receivers=[{"use": use}], options=options)
    return [(each.period.laeq_db, each.period.lafmax_db) for each in found.periods]


@pytest.mark.parametrize(("use", "day", "start", "end", "cells"), ROWS)
def test_first_and_last_minute_of_every_period_have_its_limits(use, day, start, end, cells):
    for column, duration in enumerate(DURATIONS):
        for minute in (start, later(end, -1)):
            when = hours(minute, later(minute, 1), day)
            assert limits(when, use, duration=duration) == [cells[2 * column : 2 * column + 2]]


@pytest.mark.parametrize("boundary", ["06:30", "07:30", "18:00", "20:00"])
@pytest.mark.parametrize("day", [MONDAY, SATURDAY, SUNDAY])
def test_two_minutes_across_a_boundary_touch_both_periods(day, boundary):
    assert len(limits(hours(later(boundary, -1), later(boundary, 1), day))) == 2


def test_lowest_limit_of_the_periods_worked_is_the_limit():
    found = outcome(machine(71), hours=hours("07:00", "17:00"))
    assert [each.laeq_margin_db for each in found.periods] == [65 - 71, 80 - 71]
    assert (found.limit, found.exceeds, found.verdict) == (65, True, "Over the limits by up to 6 dB")


@pytest.mark.parametrize(("level_db", "exceeds"), [(80, False), (80.49, False), (80.5, True)])
def test_level_is_rounded_half_up_before_it_is_judged(level_db, exceeds):
    assert outcome(machine(level_db), hours=hours()).exceeds is exceeds


@pytest.mark.parametrize(("days", "limit_db"), [(1, 80), (13, 80), (14, 75), (139, 75), (140, 70)])
def test_duration_band_counts_the_first_and_last_day(days, limit_db):
    last_day = str(date.fromisoformat(MONDAY) + timedelta(days - 1))
    assert limits(hours(last_day=last_day), "commercial") == [(limit_db, None)]


def test_duration_spans_all_the_activities():
    days = (MONDAY, "2027-03-15")
    result = assessed({"activities": [activity(machine(), hours=hours(first_day=day)) for day in days]})
    assert [each.limit for each in result.results] == [75, 75]
    assert "15 days" in result.method.criteria_note(result.document)


def test_no_hours_no_verdict():
    found = outcome(machine(120))
    assert (found.limit, found.exceeds, found.periods, found.verdict) == (None, None, [], "Not judged")


# Maxima follow equation 2, as from a point with no quantity or time term.


def test_drive_by_maximum_can_fail_where_the_average_passes():
    lorry = {"ref": "C.2.34", "distance_m": 15, "movement": "fast", "quantity": 12, "speed_kmh": 30}
    found = outcome(lorry, hours=hours("06:30", "07:30"))
    assert (found.laeq, found.lafmax) == pytest.approx((62.260, 79.478), abs=0.001)
    assert (found.periods[0].laeq_margin_db, found.periods[0].lafmax_margin_db) == (65 - 62, 75 - 79)
    assert found.exceeds is True


def test_highest_maximum_counts_with_screening_but_not_quantity_or_time():
    loud = machine(lmax_10m=100, distance_m=100, quantity=5, time_pct=20, screening_db=5)
    off = machine(lmax_10m=120, included=False)
    assert outcome(loud, machine(lmax_10m=74), off).lafmax == pytest.approx(100 - 20 + 3 - 5)


@pytest.mark.parametrize(("lmax_10m", "margin_db"), [(80, None), (97, -5)])
def test_with_one_maximum_unknown_the_rest_can_fail_but_not_pass(lmax_10m, margin_db):
    found = outcome(machine(lmax_10m=lmax_10m), machine(name="Pump"), hours=hours())
    assert found.periods[0].lafmax_margin_db == margin_db
    assert "LAFmax is not predicted for Pump: no maximum level is known, so only its least is given." in found.warnings


def test_no_maximum_is_made_up():
    assert outcome({"ref": "C.2.14", "distance_m": 20}, hours=hours()).lafmax is None
