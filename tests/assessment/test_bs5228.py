"""BS 5228-1 where it prints no example. Its examples and tables are in the conformance cases."""

from datetime import date, timedelta
from math import log10

import pytest

from calculator.assessment.conformance.bs5228 import TABLE_E2, insulation_trigger, tenth_day
from calculator.assessment.timetable import clock, minutes
from equipment_library.catalogue import packaged_catalogue
from tests.builders import MONDAY, SATURDAY, SUNDAY, activity, assessed, document, hours, machine, outcome, refusals

INSULATION, REHOUSING, CHANGE = "Noise insulation (E.4)", "Temporary rehousing (E.4)", "5 dB change, day (E.3.3)"
FAR = {"lp_10m": 80, "distance_m": 200}
HARD_DB = 80 - 20 * log10(20) + 3
SOFT_DB = 80 - (25 * log10(20) - 2) + 3


def british(*items, receiver=None, **fields):
    return outcome(*items, method="bs5228", receivers=[receiver or {}], **fields)


def findings(*activities, receiver=None, **options):
    data = {"method": "bs5228", "activities": activities, "receivers": [receiver or {}], "options": options}
    return {each.name: each for each in assessed(data).findings(0)}


def days(count, level_db=80, start="08:00", end="18:00", first_day=MONDAY, **fields):
    last_day = date.fromisoformat(first_day) + timedelta(count - 1)
    return activity(machine(level_db, **fields), hours=hours(start, end, first_day, last_day.isoformat()))


@pytest.mark.parametrize(
    ("item", "receiver", "expected_db"),
    [
        ({}, {"soft_ground_pct": 100}, SOFT_DB),
        ({}, {"soft_ground_pct": 25}, 0.75 * HARD_DB + 0.25 * SOFT_DB),
        ({}, {"soft_ground_pct": 100, "height_m": 2.5}, SOFT_DB),
        ({}, {"soft_ground_pct": 100, "height_m": 8.75}, (HARD_DB + SOFT_DB) / 2),
        ({"height_m": 15}, {"soft_ground_pct": 100}, HARD_DB),
        ({"screening_db": 4}, {"soft_ground_pct": 100}, SOFT_DB),
        ({"screening_db": 5}, {"soft_ground_pct": 100}, HARD_DB - 5),
        ({"distance_m": 20}, {"soft_ground_pct": 100}, 83 - 20 * log10(2)),
        ({}, {"facade": False}, HARD_DB - 3),
        ({"movement": "slow", "site_length_m": 500}, {}, HARD_DB + 10 * log10(0.34)),
        ({"movement": "slow", "site_length_m": 20}, {}, HARD_DB),
    ],
)
def test_ground_screening_and_slow_plant(item, receiver, expected_db):
    assert british({**FAR, **item}, receiver=receiver).laeq == pytest.approx(expected_db)


def test_a_haul_road_takes_its_angle_and_twin_engines_but_no_soft_ground():
    road = {"lwa": 110, "movement": "fast", "quantity": 20, "speed_kmh": 20, "distance_m": 100}
    found = british({**road, "angle_of_view_deg": 18, "twin_engine": True}, receiver={"soft_ground_pct": 100})
    assert found.laeq == pytest.approx(110 - 33 - 20 - 10 + 3 + 3)


@pytest.mark.parametrize(
    ("ambient_db", "limit_db"), [(None, 65), (62.4, 65), (62.5, 70), (67.4, 70), (67.5, 75), (75, 75), (76, 76)]
)
def test_the_abc_category_follows_the_rounded_ambient(ambient_db, limit_db):
    assert british(machine(), hours=hours(), receiver={"ambient_db": {"day": ambient_db}}).limit == limit_db


@pytest.mark.parametrize(("level_db", "exceeds"), [(79, False), (81, True)])
def test_note_2_asks_whether_the_total_rises_by_more_than_3_db(level_db, exceeds):
    assert british(machine(level_db), hours=hours(), receiver={"ambient_db": {"day": 80}}).exceeds == exceeds


@pytest.mark.parametrize(("main_road", "day_db"), [(False, 70), (True, 75)])
def test_fixed_limits(main_road, day_db):
    found = findings(days(1, 70, "08:00", "21:00"), receiver={"near_main_road": main_road})
    assert found["Fixed limit, 07:00–19:00 (E.2)"].margin_db == day_db - 70
    assert found["Fixed limit, 19:00–22:00 (E.2)"].margin_db == day_db - 80
    office = {"use": "commercial", "near_main_road": main_road}
    assert british(machine(), hours=hours(), receiver=office).limit == day_db
    assert british(machine(), hours=hours("19:00", "07:00"), receiver=office).verdict == "No limit applies"


@pytest.mark.parametrize(
    ("ambient_db", "level_db", "count", "value"),
    [
        # 65 dB on 62 dB is a rise of 4.8 dB, and on 63 dB one of 4.1 dB.
        (62, 65, 31, "significant"),
        (63, 65, 31, "not significant"),
        (50, 64, 31, "not significant"),
        (62, 65, 30, "under a month"),
        (None, 90, 31, "not judged"),
    ],
)
def test_the_5_db_change_needs_the_rise_the_cut_off_and_a_month(ambient_db, level_db, count, value):
    assert findings(days(count, level_db), receiver={"ambient_db": {"day": ambient_db}})[CHANGE].value == value


def test_the_5_db_change_says_how_few_days_make_up_its_month():
    found = findings(days(1), days(1, first_day="2027-04-05"), receiver={"ambient_db": {"day": 50}})
    assert "on 2 days in a span of 36" in found[CHANGE].note


@pytest.mark.parametrize(("day", "start", "end", "averaging_h", "trigger_db"), TABLE_E2)
def test_work_for_half_of_each_averaging_time_may_be_3_db_louder(day, start, end, averaging_h, trigger_db):
    half = hours(start, clock(minutes(start) + 30 * averaging_h), day)
    assert insulation_trigger(assessed(tenth_day(half, trigger_db))) == pytest.approx(trigger_db + 3)


@pytest.mark.parametrize("day", ["2027-03-13", "2027-03-14"])
def test_an_hour_across_a_weekend_midnight_is_a_whole_hour(day):
    assert insulation_trigger(assessed(tenth_day(hours("23:30", "00:30", day), 55))) == pytest.approx(55)


@pytest.mark.parametrize(("tenth", "eligible"), [("2027-03-15", True), ("2027-03-16", False)])
def test_ten_days_in_any_fifteen(tenth, eligible):
    assert findings(days(9), days(1, first_day=tenth))[INSULATION].exceeds == eligible


@pytest.mark.parametrize(("nights", "eligible"), [(9, False), (10, True)])
def test_a_night_is_one_day_of_working(nights, eligible):
    assert findings(days(nights, 60, "22:00", "06:00"))[INSULATION].exceeds == eligible


@pytest.mark.parametrize(("last", "eligible"), [("2027-08-31", True), ("2027-09-01", False)])
def test_more_than_forty_days_in_six_months(last, eligible):
    forty = activity(machine(80), hours=hours("08:00", "18:00", MONDAY, "2027-07-13", days=["mon", "tue"]))
    assert "and 40 in 6 months" in findings(forty)[INSULATION].note
    assert findings(forty, days(1, first_day=last))[INSULATION].exceeds == eligible


@pytest.mark.parametrize(
    ("level_db", "ambient_db", "expected"),
    [(55, None, (False, False)), (56, None, (True, False)), (65, None, (True, False)), (66, None, (True, True)),
     (65, 60, (False, False)), (66, 60, (True, False)), (70, 60, (True, False)), (71, 60, (True, True))],
)  # fmt: skip
def test_insulation_and_rehousing_take_the_higher_of_trigger_and_ambient(level_db, ambient_db, expected):
    found = findings(days(10, level_db, "23:00", "05:00"), receiver={"ambient_db": {"night": ambient_db}})
    assert (found[INSULATION].exceeds, found[REHOUSING].exceeds) == expected


@pytest.mark.parametrize(
    ("end", "worked_h", "period_h", "level_db"),
    # Each comes to 76 dB over Table E.2's ten hours: 3 h of 81.2 dB, or half of every hour at 79 dB.
    [("18:00", 3, 10, 81.2), ("13:00", 3, 5, 81.2), ("13:00", 3, 10, 81.2), ("18:00", 0.5, 1, 79)],
)
@pytest.mark.parametrize(("less_db", "count"), [(0, "1 day"), (1, "0 days")])
def test_hours_worked_are_averaged_once(end, worked_h, period_h, level_db, less_db, count):
    found = findings(days(1, level_db - less_db, end=end, duration_h=worked_h), assessment_period_h=period_h)
    assert f"on {count} in" in found[INSULATION].note


def test_activities_in_turn_share_the_ten_hours():
    # Five hours each of 78 and 70 dB make 75.6 dB, though the louder alone makes 75.0 dB.
    morning, afternoon = days(1, 78, end="13:00"), days(1, 70, start="13:00")
    assert "on 0 days" in findings(morning)[INSULATION].note
    assert "on 1 day" in findings(morning, afternoon)[INSULATION].note


@pytest.mark.parametrize(
    ("day", "region", "holiday"),
    [
        ("2027-08-30", None, True),
        ("2027-08-30", "SCT", False),
        ("2027-08-02", "SCT", True),
        ("2027-07-12", "NIR", True),
        ("2027-04-26", None, False),
    ],
)
def test_a_bank_holiday_counts_in_table_e2_but_not_in_abc(day, region, holiday):
    assert ("on 1 day" in findings(days(1, 70, first_day=day), holiday_region=region)[INSULATION].note) == holiday
    assert british(machine(), hours=hours(first_day=day), options={"holiday_region": region}).limit == 65


@pytest.mark.parametrize(
    ("day", "end", "limit_db"), [(MONDAY, "19:01", 55), (SATURDAY, "13:01", 55), (SUNDAY, "23:01", 45)]
)
def test_a_minute_into_the_next_period_takes_its_limit(day, end, limit_db):
    assert british(machine(), hours=hours("08:00", end, day)).limit == limit_db


@pytest.mark.parametrize(
    ("item", "options", "field"),
    [
        ({"duration_h": 3}, {}, "duration_h"),
        ({"duration_h": 11}, {"assessment_period_h": 10}, "duration_h"),
        ({"movement": "slow"}, {}, "site_length_m"),
        ({}, {"holiday_region": "AUK"}, "holiday_region"),
    ],
)
def test_inputs_that_it_cannot_use(item, options, field):
    (at,) = refusals(document(machine(**item), method="bs5228", options=options))
    assert at.endswith(field)


@pytest.mark.parametrize("query", ["excavator 120 kW", "120kw digger", "tracked excavator 120 kW"])
def test_search_offers_the_table_f1_estimate_only_when_preferred(query):
    def estimates(prefer):
        return [each.lwa for each in packaged_catalogue().search(query, prefer)[:5] if each.source == "bs5228_f"]

    # 83 + 11 log 120 = 105.9.
    assert (estimates({"bs5228_f"}), estimates(())) == ([106], [])
