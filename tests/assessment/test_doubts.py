"""Doubts and the check verdict. Expected levels are the guide's equations, worked here in plain Python."""

from math import log10

import pytest

from calculator.assessment import assess, parse_document
from tests.builders import FRIDAY, GUIDE_ROWS, MONDAY, activity, assessed, document, hours, machine

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
# Nineteen days, so the typical limits: 75 dB by day, and 60 dB from 06:30.
DAYS = hours("07:30", "17:00", MONDAY, "2027-03-19", days=WEEKDAYS)
EARLY = {**DAYS, "start": "06:30"}
EVENING = hours("19:00", "23:00")
AUCKLAND = {"holiday_region": "AUK"}
HOARDING = {"barriers": [{"points": [[5, -200], [5, 200]], "height_m": 2.4}]}


def slow_db(lp_10m, distance_m, site_length_m):
    return lp_10m - 20 * log10(distance_m / 10) + 10 * log10(0.07 + 0.6 ** (site_length_m / distance_m)) + 3


def slow(name, lp_10m=80, distance_m=15, site_length_m=300):
    row = {"name": name, "lp_10m": lp_10m, "movement": "slow"}
    return {**row, "distance_m": distance_m, "site_length_m": site_length_m}


def fast(distance_m=40, **fields):
    return {"movement": "fast", "distance_m": distance_m, "quantity": 12, "speed_kmh": 20, **fields}


def job(*items, when=DAYS, **fields):
    return assessed(document(*items, hours=when, **{"options": AUCKLAND, **fields}))


def verdict(result):
    return result.judgement.status.code


def rules(result):
    return [doubt.rule for doubt in result.doubts]


PLANER = slow("Planer", 84)


def test_a_planer_on_a_long_site_is_to_be_checked_and_its_figure_stays():
    result = job(PLANER)
    (doubt,) = result.open_doubts
    assert (verdict(result), result.exceeds, result.results[0].overall.code) == ("check", False, "check")
    assert doubt.question == "Does Planer cover all 300 m every 15 minutes?"
    assert (result.results[0].laeq, doubt.entered_value) == pytest.approx([slow_db(84, 15, 300)] * 2)
    assert doubt.cautious_value == pytest.approx(slow_db(84, 15, 50))
    assert doubt.effect_db == pytest.approx(slow_db(84, 15, 50) - slow_db(84, 15, 300))


def test_the_cautious_value_makes_it_over():
    result = job(PLANER)
    taken = assess(result.doubts[0].with_cautious_value(result.document))
    assert (verdict(taken), taken.doubts, taken.document.activities[0].items[0].site_length_m) == ("over", [], 50)


def test_a_confirmation_makes_it_within_until_what_it_confirmed_changes():
    result = job(PLANER)
    confirmed = result.doubts[0].confirmed(result.document, "It mills at 20 m a minute")
    after = assess(confirmed)
    assert (verdict(after), after.open_doubts) == ("within", [])
    assert (after.doubts[0].confirmation, after.doubts[0].decides) == ("It mills at 20 m a minute", True)

    def with_row(**changes):
        data = confirmed.model_dump(mode="json")
        data["activities"][0]["items"][0].update(changes)
        return assess(parse_document(data))

    assert verdict(with_row(distance_m=15.5)) == "within"
    longer = with_row(site_length_m=400)
    assert (verdict(longer), longer.live_confirmations) == ("check", ())


def test_confirming_one_of_two_like_rows_leaves_the_other_open():
    result = job(slow("Planer", 83), slow("Planer", 83))
    after = assess(result.doubts[0].confirmed(result.document, "Timed"))
    assert [doubt.place[-1] for doubt in after.open_doubts] == [1]


@pytest.mark.parametrize(
    ("name", "longest_m"), [("Paver", 50), ("Trencher", 50), ("Dozer", 100), ("Thingummy", 100), ("Grader", 200)]
)
def test_the_longest_likely_site_length_depends_on_the_machine(name, longest_m):
    assert job(slow(name, distance_m=60, site_length_m=longest_m)).doubts == []
    (doubt,) = job(slow(name, distance_m=60, site_length_m=longest_m + 20)).doubts
    assert doubt.cautious_value == pytest.approx(slow_db(80, 60, longest_m))


def test_a_water_cart_really_does_cover_the_site():
    assert job(slow("Water cart", site_length_m=900)).doubts == []


def test_a_new_name_does_not_hide_the_librarys_kind():
    assert rules(job(fast(ref="C.5.31", name="Truck"))) == ["not_a_vehicle"]


def test_a_drawn_traverse_takes_its_cautious_length_without_being_redrawn():
    row = {"name": "Planer", "lp_10m": 84, "movement": "slow", "route": [[0, -150], [0, 150]]}
    result = job(row, receivers=[{"position": [15, 0]}])
    assert result.cautious.results[0].laeq == pytest.approx(slow_db(84, 15, 50))


def test_a_doubt_that_cannot_change_the_verdict_decides_nothing():
    result = job(slow("Planer", 84, distance_m=150))
    assert (verdict(result), rules(result), result.open_doubts) == ("within", ["site_length"], [])


def test_nor_does_a_small_one_beside_one_that_can():
    assert [doubt.subject for doubt in job(PLANER, slow("Paver", 55)).open_doubts] == ["Planer"]


def test_doubts_that_are_over_only_together_all_decide():
    # As entered each is 66.9 dB, and with 50 m 72.5 dB: 73.6 dB with one answer, and 75.52 dB with both.
    result = job(slow("Planer", 79.03), slow("Paver", 79.03))
    assert [round(doubt.cautious_value, 1) for doubt in result.open_doubts] == [73.6, 73.6]


def test_a_doubt_counts_where_only_an_overlap_would_be_over():
    activities = [activity(slow("Planer", 80), hours=DAYS), activity(machine(73), hours=DAYS)]
    result = assessed({"activities": activities, "options": AUCKLAND})
    assert [found.overall.code for found in (*result.results, *result.combined)] == ["within", "within", "check"]
    assert verdict(result) == "check"


@pytest.mark.parametrize(
    ("row", "rule", "effect_db"),
    [
        (fast(ref="C.2.34", speed_kmh=80), "speed", 10 * log10(80 / 50)),
        (fast(ref="C.2.34", time_pct=25), "passing_time", 10 * log10(4)),
        # 110 dB of sound power is 82 dB at 10 m, and the entry gives 76.
        (fast(ref="D.9.38"), "averaged_entry", 6),
        (fast(name="Paver", lp_10m=80), "not_a_vehicle", 3 - 20 * log10(4) - 10 * log10(12 / 20 / 40) + 2),
        (fast(ref="C.2.34", lmax_10m=70), "maximum", 10),
    ],
)
def test_doubts_about_passing_vehicles(row, rule, effect_db):
    (doubt,) = job(row).doubts
    assert (doubt.rule, doubt.effect_db) == (rule, pytest.approx(effect_db))


def test_two_doubts_on_one_row_each_have_their_own_effect_and_both_count():
    result = job(fast(ref="C.2.34", speed_kmh=100, time_pct=25))
    assert [doubt.effect_db for doubt in result.doubts] == pytest.approx([10 * log10(2), 10 * log10(4)])
    assert result.cautious.results[0].laeq - result.results[0].laeq == pytest.approx(10 * log10(8))


def test_a_kind_that_is_not_known_raises_no_doubt_about_its_kind():
    assert job(fast(name="Unit 7", lp_10m=80)).doubts == []


def test_an_alternative_that_is_quieter_is_no_doubt():
    assert job(fast(name="Paver", lp_10m=80, quantity=500, speed_kmh=5)).doubts == []


def test_a_short_drawn_road_is_set_against_a_long_one():
    row = {"ref": "C.2.34", "movement": "fast", "quantity": 60, "speed_kmh": 20, "route": [[0, -5], [0, 5]]}
    result = job(row, when=EARLY, receivers=[{"position": [25, 0]}])
    assert (verdict(result), rules(result)) == ("check", ["short_road"])
    assert result.doubts[0].cautious_value == pytest.approx(80 + 10 * log10(60 / 20 / 25) - 2)


def test_low_machines_and_windows_are_doubted_only_behind_a_barrier():
    row = {"lp_10m": 80, "position": [0, 0], "height_m": 0.1}
    receivers = [{"position": [20, 0], "height_m": 0.2}]
    assert job(row, receivers=receivers).doubts == []
    result = job(row, receivers=receivers, plan=HOARDING)
    usual = job({**row, "height_m": 1.5}, receivers=[{"position": [20, 0]}], plan=HOARDING)
    assert rules(result) == ["low_machine", "low_window"]
    assert result.cautious.results[0].laeq == pytest.approx(usual.results[0].laeq)


@pytest.mark.parametrize("screen", [{"position": [0, 0]}, {"distance_m": 120, "screening_db": 10}])
def test_a_tower_crane_is_not_screened_unless_its_height_is_entered(screen):
    site = {"receivers": [{"position": [120, 0]}], "plan": HOARDING}
    (doubt,) = job({"ref": "C.4.48", **screen}, **site).doubts
    assert (doubt.rule, doubt.cautious_value) == ("tall_machine", pytest.approx(76 - 20 * log10(12) + 3))
    assert job({"ref": "C.4.48", "height_m": 2, **screen}, **site).doubts == []


def test_with_no_region_any_anniversary_day_may_be_a_holiday():
    auckland_week = hours("07:30", "17:00", "2027-02-01", "2027-02-05")
    result = job(machine(72), when=auckland_week, options={})
    (doubt,) = result.open_doubts
    assert (doubt.rule, doubt.entered_value, doubt.cautious_value) == ("anniversary_day", 80, 55)
    assert verdict(assess(doubt.with_cautious_value(result.document))) == "over"
    assert job(machine(72), when=auckland_week, options={"holiday_region": "OTA"}).doubts == []
    assert job(machine(72), when={**auckland_week, "skip_holidays": True}, options={}).doubts == []
    assert job(machine(72), when=hours(last_day=FRIDAY), options={}).doubts == []


def test_a_roller_near_a_house_needs_its_vibration_assessed():
    result = job({"ref": "C.5.20", "distance_m": 25})
    (doubt,) = result.open_doubts
    assert (verdict(result), doubt.rule, doubt.unit) == ("check", "no_vibration", "mm/s")
    assert doubt.cautious_value == pytest.approx(276 * 2**0.5 * (0.6 / 26.7) ** 1.5)
    assert verdict(assess(doubt.with_cautious_value(result.document))) == "over"
    assert job({"ref": "C.5.20", "distance_m": 101}).doubts == []


def test_one_answer_adds_the_vibration_of_every_such_row():
    result = job({"ref": "C.5.20", "distance_m": 90}, {"ref": "C.1.9", "distance_m": 95})
    (doubt,) = result.doubts
    added = doubt.with_cautious_value(result.document).activities[0].vibration
    assert [(source.model, source.ref) for source in added] == [("vibratory_compaction", None), ("fta", "FTAV.14")]


def shaking(**source):
    return assessed({"activities": [activity(hours=DAYS, vibration=[source])], "options": AUCKLAND})


def test_a_roller_starts_and_stops_unless_the_user_says_not():
    roller = {"model": "vibratory_compaction", "distance_m": 55, "drums": 1, "amplitude_mm": 0.8, "drum_width_m": 2}
    result = shaking(**roller)
    assert (verdict(result), result.doubts[0].cautious_value) == ("check", pytest.approx(177 * 0.8**1.5 / 57**1.3))
    assert verdict(shaking(**roller, phase="steady")) == "within"


def test_a_pile_passes_shallow_ground_on_its_way_down():
    (doubt,) = shaking(model="percussive_piling", distance_m=12, energy_j=10_000, toe_depth_m=25, kp=5).doubts
    assert doubt.cautious_value == pytest.approx(3 * 100 / (12**2 + 2**2) ** 0.65)


@pytest.mark.parametrize(
    ("ref", "options", "rule", "confirmable"),
    [
        ("C.3.1", {}, "percussive_piling", False),
        ("C.2.19", {}, "not_table_3", True),
        ("CNP 081", {"hk_arithmetic": "exact"}, "exact_arithmetic", False),
    ],
)
def test_what_gives_no_hong_kong_permit(ref, options, rule, confirmable):
    row = {"ref": ref, "distance_m": 290}
    site = {"method": "hk", "options": options, "receivers": [{"area_rating": "C"}]}
    result = job(row, when=EVENING, **site)
    assert (verdict(result), rules(result), result.results[0].procedure[-1].value) == ("check", [rule], "not decided")
    confirmed = assess(result.doubts[0].confirmed(result.document, "Accepted in writing"))
    assert verdict(confirmed) == ("within" if confirmable else "check")
    by_day = job(row, when=hours(), **site)
    assert (verdict(by_day), by_day.doubts) == ("no_limit", [])


def test_the_guides_examples_raise_no_question():
    dozer = {"ref": "C.2.12", "movement": "slow", "distance_m": 50, "site_length_m": 100, "time_pct": 60}
    for result in (job(*GUIDE_ROWS), job(dozer)):
        assert (verdict(result), result.doubts) == ("within", [])


def _at(distance_m, *refs):
    return [{"ref": ref, "distance_m": distance_m} for ref in refs]


def _moving(ref, distance_m, site_length_m):
    return {"ref": ref, "movement": "slow", "distance_m": distance_m, "site_length_m": site_length_m}


def _roller(distance_m):
    roller = {"model": "vibratory_compaction", "drums": 2, "amplitude_mm": 0.5, "drum_width_m": 1.2}
    return [{**roller, "distance_m": distance_m}]


ORDINARY_JOBS = {
    "trench": activity(*_at(25, "C.2.25", "C.2.41"), fast(25, ref="C.2.34", quantity=4), hours=DAYS),
    "kerb": activity({**_at(60, "C.4.73")[0], "time_pct": 30}, *_at(60, "C.4.21"), hours=DAYS),
    "earthworks": activity(_moving("C.2.12", 70, 80), *_at(70, "C.2.14"), fast(90, ref="C.2.33"), hours=DAYS),
    "paving": activity(_moving("C.5.31", 80, 40), _moving("C.2.39", 80, 60), hours=DAYS, vibration=_roller(80)),
    "pour": activity(*_at(35, "C.3.25", "C.4.21"), hours=DAYS),
    "lift": activity(*_at(30, "C.5.37"), hours=DAYS),
    "bored piles": activity(
        *_at(45, "C.3.16"), hours=DAYS, vibration=[{"model": "fta", "ref": "FTAV.9", "distance_m": 45}]
    ),
    "breaking, far off": activity(*_at(150, "C.1.9"), hours=DAYS),
    "night lighting": activity(*_at(200, "C.3.33"), hours=hours("20:00", "05:00", MONDAY, FRIDAY)),
    "night milling": activity(_moving("C.5.7", 30, 40), *_at(30, "C.2.34"), hours=hours("21:00", "05:00")),
}


def test_ten_ordinary_jobs_raise_at_most_one_question_between_them():
    results = [assessed({"activities": [work], "options": AUCKLAND}) for work in ORDINARY_JOBS.values()]
    assert sum(len(result.open_doubts) for result in results) <= 1
    assert sum(verdict(result) == "within" for result in results) >= 8
