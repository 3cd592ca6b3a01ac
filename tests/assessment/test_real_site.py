"""Entries that the formulas accept, but whose figure a meter would overturn. Expected values are worked here."""

from datetime import date, datetime
from math import log10

import pytest

from calculator.assessment.analysis.setbacks import governing_outcome, setbacks
from calculator.assessment.analysis.suggestions import suggestions
from tests.builders import FRIDAY, MONDAY, SATURDAY, SUNDAY, activity, assessed, document, hours, machine, outcome
from tests.plans import wall

EARLY = hours("06:30", "07:30")
NIGHT = hours("21:00", "05:00")
HOUSE = [{"position": [30, 0]}]


def screening_db(row, *barriers, receivers=HOUSE, **fields):
    found = outcome({"lp_10m": 80, **row}, receivers=receivers, plan={"barriers": barriers}, **fields)
    return found.items[0].screening_db


# LAFmax


def test_the_maximum_is_at_least_the_average():
    limits = {"reason": "Condition 4", "periods": {"weekday_night": {"laeq_db": 85}}}
    found = outcome(machine(74, quantity=4), hours=NIGHT, limits=limits)
    assert found.lafmax_at_least == pytest.approx(74 + 10 * log10(4))
    assert (found.lafmax, found.lafmax_is_bound, found.margin_db) == (None, True, -5)


@pytest.mark.parametrize(
    "row",
    [{"time_pct": 2}, {"movement": "fast", "quantity": 4, "speed_kmh": 40}, {"movement": "slow", "site_length_m": 90}],
)
def test_and_at_least_one_machine_running_at_its_nearest(row):
    assert outcome(machine(77, **row), hours=EARLY).lafmax_at_least == pytest.approx(77)


def test_the_bound_can_fail_a_limit_but_never_pass_one():
    assert outcome(machine(76, time_pct=2), hours=EARLY).periods[0].lafmax_margin_db == -1
    assert outcome(machine(70, time_pct=2), hours=EARLY).periods[0].lafmax_margin_db is None


# Moving plant and barriers

SHORT = wall([3, -5], [3, 5])
SLOW = {"position": [0, 0], "movement": "slow"}
GATED = (wall([3, -100], [3, 7]), wall([3, 7.6], [3, 100]))


def test_a_slow_point_takes_the_least_screening_along_its_site_length():
    assert screening_db({**SLOW, "site_length_m": 100}, SHORT) == 0
    at_its_end_db = screening_db({"position": [0, 4]}, SHORT)
    assert screening_db({**SLOW, "site_length_m": 8}, SHORT) == pytest.approx(at_its_end_db)
    assert at_its_end_db > 3


def test_however_narrow_the_gap_that_it_passes():
    assert screening_db({**SLOW, "site_length_m": 100}, *GATED) == 0


def test_a_fast_point_gets_nothing_and_is_told_to_draw_its_road():
    row = {"lp_10m": 80, "position": [0, 0], "movement": "fast", "speed_kmh": 20}
    found = outcome(row, receivers=HOUSE, plan={"barriers": [wall([3, -900], [3, 900])]})
    assert found.items[0].screening_db == 0
    assert any("barriers are not counted" in warning for warning in found.warnings)


@pytest.mark.parametrize(("method", "movement"), [("nzs6803", "stationary"), ("fta", "slow")])
def test_a_machine_that_may_stand_anywhere_on_a_line_is_heard_through_the_gate(method, movement):
    row = {"route": [[0, -60], [0, 60]], "movement": movement}
    # The sight line past the gate's near post meets the line 7 × 30 / 27 m along.
    expected_db = 10 * log10(1 + (7 / 27) ** 2)
    assert screening_db(row, *GATED, method=method) == pytest.approx(expected_db, abs=0.001)


def test_lanes_side_by_side_are_as_long_as_their_diagonal():
    lanes = [[0, -10], [0, 10], [-2, 10], [-2, -10], [-4, -10], [-4, 10]]
    found = outcome({"lp_10m": 80, "movement": "slow", "route": lanes}, receivers=HOUSE)
    factor = 0.07 + 0.6 ** ((20**2 + 4**2) ** 0.5 / 30)
    assert found.laeq == pytest.approx(83 - 20 * log10(3) + 10 * log10(factor))


@pytest.mark.parametrize("gap_m", [0, 0.5])
def test_barriers_that_meet_do_not_leak(gap_m):
    pump = {"position": [0, 0]}
    halves = (wall([6, -300], [6, 0]), wall([6, 300], [6, gap_m]))
    assert screening_db(pump, *halves) == pytest.approx(screening_db(pump, wall([6, -300], [6, 300])))


def test_a_kerb_joined_to_a_short_barrier_does_not_lengthen_it():
    kerbs = (wall([3, -300], [3, -5], height_m=0.2), wall([3, 5], [3, 300], height_m=0.2))
    pump = {"position": [0, 0]}
    assert screening_db(pump, SHORT, *kerbs) == pytest.approx(screening_db(pump, SHORT))


def test_beside_a_step_down_sound_goes_over_the_lower_part():
    pump = {"position": [0, 0]}
    stepped = (wall([6, -300], [6, 0.01], height_m=6), wall([6, 0.01], [6, 300], height_m=2))
    all_low_db = screening_db(pump, wall([6, -300], [6, 300], height_m=2))
    assert screening_db(pump, *stepped) == pytest.approx(all_low_db, abs=0.01)


# The other methods


def test_the_ftas_general_assessment_takes_no_screening():
    found = outcome(
        {"lp_10m": 90, "distance_m": 100, "screening_db": 10}, method="fta", options={"fta_assessment": "general"}
    )
    assert found.laeq == pytest.approx(70)
    assert any("takes no screening" in warning for warning in found.warnings)


def two_hours_in_twelve(when):
    return outcome(machine(70, duration_h=2), method="bs5228", options={"assessment_period_h": 12}, hours=when)


@pytest.mark.parametrize(
    ("when", "period_h"),
    [
        (None, 12),
        (hours("08:00", "18:00"), 12),
        (hours("19:00", "23:00"), 4),
        (hours("23:00", "05:00"), 8),
        (hours("08:00", "12:00", SATURDAY), 6),
        (hours("14:00", "22:00", SATURDAY), 10),
        (hours("08:00", "22:00", SUNDAY), 12),
    ],
)
def test_bs_5228_averages_over_no_more_than_table_e1s_period(when, period_h):
    assert two_hours_in_twelve(when).laeq == pytest.approx(70 + 10 * log10(2 / period_h))


def test_a_shift_that_spans_two_periods_is_judged_in_each():
    levels_db = [worked.laeq_db for worked in two_hours_in_twelve(hours("15:00", "22:00")).periods]
    assert levels_db == pytest.approx([70 + 10 * log10(2 / 12), 70 + 10 * log10(2 / 4)])


def test_hong_kongs_national_day_moves_only_once():
    # 1 October 2028 is a Sunday, so the 2nd is the holiday.
    def limit(day):
        return outcome({"ref": "CNP 081", "distance_m": 20}, method="hk", hours=hours(first_day=day)).limit

    assert (limit("2028-10-02"), limit("2028-10-03")) == (63, None)


def test_the_calendar_says_where_matariki_runs_out():
    assert any("Matariki" in note for note in outcome(machine(), hours=hours(first_day="2053-07-01")).notes)
    assert not any("Matariki" in note for note in outcome(machine(), hours=hours(first_day="2052-07-01")).notes)


def test_blasting_is_judged_on_the_ground_where_that_is_higher():
    blast = {"model": "blasting", "charge_kg": 20, "distance_m": 100}
    receivers = [{"foundation": "piles", "floor_resonance": False}]
    result = assessed({"receivers": receivers, "activities": [activity(hours=hours(), vibration=[blast])]})
    assert result.all_vibration[0].checks[0].value == pytest.approx(1140 * (100 / 20**0.5) ** -1.6)


# Setbacks


def test_a_setback_is_for_the_neighbour_that_needs_the_most():
    row = {"lp_10m": 81, "distance_m": [20, 100], "screening_db": [10, 0]}
    result = assessed(document(row, hours=NIGHT, receivers=[{"name": "Screened"}, {"name": "Open"}]))
    governing = governing_outcome(result, (0,))
    # 84 dB at the façade falls to 45.5 dB at 841.4 m.
    assert (governing.receiver, setbacks(governing)[0].activity_m) == ("Open", 842)


def test_a_setback_takes_nothing_from_a_drawn_barrier():
    plan = {"barriers": [wall([3, -900], [3, 900])]}
    (found,) = setbacks(outcome({"lp_10m": 81, "position": [0, 0]}, hours=NIGHT, receivers=HOUSE, plan=plan))
    assert (found.activity_m, "not counted" in found.note) == (842, True)


def test_overlapping_activities_have_a_setback_together():
    result = assessed({"activities": [activity(machine(84), hours=NIGHT)] * 2})
    (found,) = setbacks(governing_outcome(result, (0, 1)))
    assert (found.activity_m, found.items_m) == (1190, [842, 842])


def test_a_brief_loud_machine_has_a_setback_from_its_least_maximum():
    average, maximum = setbacks(outcome(machine(95, time_pct=2), hours=EARLY))
    # 95 dB falls to 75.5 dB at 94.4 m.
    assert (maximum.activity_m, maximum.at_least) == (95, True)
    assert average.activity_m < 95


# Advice


def test_advice_does_not_move_work_to_the_night_beside_a_house():
    row = {"lp_10m": 86, "distance_m": [15, 40]}
    result = assessed(document(row, hours=hours(), receivers=[{"use": "commercial"}, {}]))
    assert {found.kind for found in suggestions(result, 0, 0)} == {"time", "screening"}


def test_nor_where_only_the_vibration_would_be_worse():
    # At 130 m the floor has about 0.95 mm/s: within Category A by day, and over it at night.
    source = {"model": "vibratory_piling", "distance_m": 130}
    work = activity({"lp_10m": 83, "distance_m": [15, 5000]}, hours=hours(), vibration=[source])
    result = assessed({"activities": [work], "receivers": [{"use": "commercial"}, {}]})
    assert not result.vibration_excesses
    assert "hours" not in {found.kind for found in suggestions(result, 0, 0)}


@pytest.mark.parametrize(
    ("row", "receiver"), [({"height_m": 10}, {}), ({}, {"height_m": 18}), ({"name": "Drop hammer"}, {})]
)
def test_no_screen_is_offered_for_what_is_high(row, receiver):
    result = assessed(document(machine(85, **row), hours=hours(), receivers=[receiver]))
    assert "screening" not in {found.kind for found in suggestions(result, 0, 0)}


@pytest.mark.parametrize(("today", "next_day"), [(MONDAY, date(2027, 3, 2)), (FRIDAY, date(2027, 3, 8))])
def test_advice_at_7_pm_to_work_by_day_is_for_the_next_working_day(today, next_day):
    result = assessed(document(machine(78), hours=hours("21:00", "05:00", today)))
    first, *_ = suggestions(result, 0, 0, now=datetime.fromisoformat(f"{today} 19:00"))
    moved = first.result.document.activities[0].hours
    assert (moved.first_day, moved.last_day, moved.start) == (next_day, next_day, "07:30")
    assert "14 days" in first.assumption


def test_several_changes_are_each_listed_and_can_be_left_out():
    result = assessed(document(machine(99, name="Saw"), machine(99, name="Pump"), hours=hours()))
    together = suggestions(result, 0, 0)[-1]
    assert [change.words for change in together.changes] == [
        "Run Saw for only half of any period",
        "Run Pump for only half of any period",
        "Hide Saw behind a screen",
        "Hide Pump behind a screen",
    ]
    saw, pump = together.with_only(result.document, {0, 3}).activities[0].items
    assert (saw.time_pct, saw.screening_db, pump.time_pct, pump.screening_db) == (50, 0, 100, (10,))
