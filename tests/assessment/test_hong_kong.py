"""The GW-TM's steps, worked on paper. Its tables are in the conformance cases."""

from math import log10

import pytest

from tests.builders import MONDAY, activity, assessed, document, hours, outcome, refusals

EVENING, EXACT = hours("19:00", "23:00"), {"hk_arithmetic": "exact"}


def pme(power_db, **fields):
    """At 100 m Table 5 takes off 48 dB and the façade adds 3, so the level is the sound power less 45."""
    return {"lwa": power_db, "distance_m": 100, **fields}


def permit(*items, receiver=None, **fields):
    return outcome(*items, method="hk", receivers=[receiver or {}], **fields)


def steps(found):
    return {each.name.partition(".")[0]: each.value for each in found.procedure}


def together(*activities, **receiver):
    return assessed({"method": "hk", "receivers": [receiver], "activities": activities})


def test_the_thirteen_steps():
    receiver = {
        **{"name": "Flats", "area_type": "urban", "other_permits_db": 2, "reverberation_db": 1},
        **{"barrier": "substantial", "boundary_m": 30, "site_depth_m": 80, "site_width_m": 60},
    }
    # 100 and 112 dB make 112.5, and that and 112 dB make 115.5, so 116. Table 5 gives 42 dB at 30 + 80 / 4 m.
    found = permit({"lwa": 112, "quantity": 2}, {"lwa": 100, "in_view": True}, receiver=receiver, hours=EVENING)
    assert list(steps(found).values()) == [
        *("Flats", "B", "65 dB", "+ 3 dB", "− 2 dB", "66 dB", "50 m", "116 dB", "74 dB"),
        # The energy sum is 115 dB, so 100 dB is not more than 15 dB below it.
        *("none", "+ 4 dB", "78 dB", "shall not be issued"),
    ]


@pytest.mark.parametrize(
    ("items", "expected_db"),
    [
        # 100 and 100 make 103, and that and 110 make 111. From the top, 110.5 and then 111 too.
        ([pme(110), pme(100, quantity=2)], 111 - 45),
        # Four of 97 dB make 103, which adds 1 dB. Taken from the top, each would add nothing.
        ([pme(110), pme(97, quantity=4)], 111 - 45),
        ([pme(110), pme(98)], 111 - 45),
        ([pme(110), pme(97.4)], 110 - 45),
        ([pme(110), pme(120, included=False)], 110 - 45),
        # The notional 110.5 is 111 before Table 5, so 63 dB. With 83 − 28 = 55 dB that is 63.5, so 64.
        ([pme(110), pme(98), pme(83, distance_m=10, fixed_position=True)], 64 + 3),
        ([pme(100, distance_m=10, fixed_position=True, quantity=2)], 100 - 28 + 3 + 3),
        ([pme(110, distance_m=1000)], 110 - 68 + 3),
    ],
)
def test_sums_by_the_tables(items, expected_db):
    assert permit(*items).laeq == expected_db


def test_each_neighbour_has_its_own_sum():
    items = pme(110, distance_m=[100, 50]), pme(100, distance_m=[100, 10], fixed_position=True)
    result = assessed(document(*items, method="hk", receivers=[{}, {}]))
    # 62 and 52 make 62.5; 68 and 72 make 73.5.
    assert [each.laeq for each in result.results] == [63 + 3, 74 + 3]


@pytest.mark.parametrize(
    ("depth_m", "width_m", "distance_m"),
    [(80, 60, 30 + 20), (400, 400, 30 + 50), (400, 8, 30 + 10), (8, 400, 30 + 2)],
    ids=["half way to the centre", "at most 50 m in", "a strip end on", "a strip side on"],
)
def test_the_notional_source(depth_m, width_m, distance_m):
    site = {"boundary_m": 30, "site_depth_m": depth_m, "site_width_m": width_m}
    found = permit({"lwa": 110}, pme(100, fixed_position=True), receiver=site)
    assert [each.distance_m for each in found.items] == [distance_m, 100]


@pytest.mark.parametrize(
    ("barrier", "seen_db", "correction"),
    [
        ("none", None, "none"),
        ("substantial", None, "− 10 dB"),
        ("substantial", 104, "− 5 dB"),
        ("substantial", 105, "none"),
        ("adjacent", None, "− 5 dB"),
        ("adjacent", 90, "none"),
    ],
)
def test_a_barrier_counts_only_if_what_is_in_view_is_quiet(barrier, seen_db, correction):
    in_view = [pme(seen_db, in_view=True)] if seen_db else []
    found = permit(pme(120), *in_view, receiver={"barrier": barrier})
    assert steps(found)["10"] == correction
    assert found.laeq == 75 - {"none": 0, "− 5 dB": 5, "− 10 dB": 10}[correction]


def test_no_permit_is_offered_for_an_activity_that_is_over_with_another():
    result = together(activity(pme(107), hours=EVENING), activity(pme(107), hours=EVENING))
    assert [each.laeq for each in (*result.results, *result.combined)] == [62, 62, 65]
    assert steps(result.results[0])["13"] == "shall not be issued"
    assert "65 dB against 63" in result.results[0].procedure[-1].note


@pytest.mark.parametrize(("seen_db", "site_db"), [(95, 115 - 45 - 5), (105, 116 - 45)])
def test_a_machine_in_view_costs_an_overlapping_activity_its_barrier(seen_db, site_db):
    hidden, seen = activity(pme(115), hours=EVENING), activity(pme(seen_db, in_view=True), hours=EVENING)
    result = together(hidden, seen, barrier="substantial")
    assert [each.margin_db for each in result.findings(0)] == [63 - site_db]
    assert result.exceeds
    assert steps(result.results[0])["13"] == "shall not be issued"
    assert together(hidden, {**seen, "never_with": [0]}, barrier="substantial").exceeds is False


@pytest.mark.parametrize(
    ("last_day", "permit_days", "limit_db"),
    [("2027-03-14", None, 63), ("2027-03-15", None, 60), (MONDAY, 14, 63), (MONDAY, 15, 60), ("2027-03-15", 5, 60)],
)
def test_a_permit_of_14_days_or_fewer_has_3_db_more(last_day, permit_days, limit_db):
    when = hours("19:00", "23:00", MONDAY, last_day)
    assert permit(pme(100), hours=when, options={"permit_days": permit_days}).limit == limit_db


@pytest.mark.parametrize(("power_db", "value"), [(108, "may be issued"), (109, "shall not be issued")])
def test_a_level_equal_to_the_limit_may_have_a_permit(power_db, value):
    # Table 3 gives the hand-held breaker CNP 023 a sound power of 108 dB.
    assert steps(permit(pme(power_db, ref="CNP 023"), hours=EVENING))["13"] == value


@pytest.mark.parametrize(
    ("day", "limit_db"),
    # Good Friday and the day after it are general holidays, though in 2027 not statutory. 26 April is New Zealand's.
    [("2027-03-26", 63), ("2027-03-27", 63), ("2027-07-01", 63), ("2027-04-26", None), ("2027-03-06", None)],
)
def test_daytime_is_restricted_only_on_general_holidays(day, limit_db):
    assert permit(pme(100), hours=hours("07:00", "19:00", day)).limit == limit_db


@pytest.mark.parametrize("use", ["commercial", "industrial"])
def test_a_business_is_not_a_noise_sensitive_receiver(use):
    found = permit(pme(130), hours=EVENING, receiver={"use": use})
    assert (found.verdict, steps(found)["13"]) == ("No limit applies", "no limit applies")


def test_without_hours_no_permit_is_offered():
    assert steps(permit(pme(80)))["13"] == "not judged"


@pytest.mark.parametrize(("screening_db", "taken_db"), [(5, 10), (12, 12)])
def test_exact_arithmetic_counts_one_screen_once(screening_db, taken_db):
    item = pme(110.4, distance_m=42, quantity=3, time_pct=50, screening_db=screening_db)
    found = permit(item, options=EXACT, receiver={"barrier": "substantial"})
    assert found.laeq == pytest.approx(110.4 - 20 * log10(42) - 8 + 10 * log10(1.5) - taken_db + 3)


@pytest.mark.parametrize(
    "fields",
    [
        {"time_pct": 50},
        {"screening_db": 5},
        {"quantity": 1.5},
        {"movement": "fast", "speed_kmh": 20},
        {"distance_m": 60},
    ],
    ids=lambda fields: next(iter(fields)),
)
def test_what_the_tables_cannot_use_points_to_exact_arithmetic(fields):
    data = document(pme(100), pme(100, **fields), method="hk")
    ((at, message),) = refusals(data).items()
    assert next(iter(fields)) in at
    assert "choose exact arithmetic" in message
    assert refusals({**data, "options": EXACT}) == {}


@pytest.mark.parametrize(
    ("receiver", "field"),
    [
        ({"boundary_m": 30, "site_depth_m": 80}, "site_width_m"),
        ({"area_rating": "A", "area_type": "urban"}, "area_rating"),
        ({"reverberation_db": 1.5}, "reverberation_db"),
    ],
)
def test_a_neighbour_at_odds_is_refused(receiver, field):
    (at,) = refusals(document(pme(100), method="hk", receivers=[receiver]))
    assert at.endswith(field)


@pytest.mark.parametrize(("distance_m", "how"), [(300, "less 57 dB by Table 5"), (301, "less 58 dB by 20 log d + 8")])
def test_step_9_says_when_it_is_past_table_5(distance_m, how):
    assert [each.note for each in permit(pme(110, distance_m=distance_m)).procedure if each.name[0] == "9"] == [how]
