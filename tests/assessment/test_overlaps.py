"""Activities that run at once. Each gives 78 dB, so two make 81.01 and three 82.77, against a daytime limit of 80."""

import pytest

from tests.builders import activity, assessed, hours, machine


def work(when, **fields):
    return activity(machine(78), hours=when, **fields)


def together(*activities):
    return assessed({"activities": list(activities)})


def groups(*activities):
    return {each.activities: round(each.laeq, 2) for each in together(*activities).combined}


def test_two_activities_pass_alone_and_fail_together():
    result = together(work(hours("08:00", "13:00"), name="Digging"), work(hours("12:00", "17:00"), name="Cutting"))
    (both,) = result.combined
    assert [each.exceeds for each in result.results] == [False, False]
    assert (both.activity, both.laeq, both.exceeds) == ("Digging + Cutting", pytest.approx(81.01, abs=0.001), True)
    assert result.exceeds is True
    assert result.worst is both


@pytest.mark.parametrize("other", [hours("12:00", "17:00"), hours("08:00", "12:00", "2027-03-02"), None])
def test_back_to_back_or_on_another_day_is_no_overlap(other):
    assert groups(work(hours("08:00", "12:00")), work(other)) == {}


def test_night_shift_overlaps_the_next_days_early_start():
    assert groups(work(hours("21:00", "05:00")), work(hours("04:00", "09:00", "2027-03-02"))) == {(0, 1): 81.01}


def test_sum_is_judged_only_in_the_periods_shared():
    result = together(work(hours("05:00", "12:00")), work(hours("11:00", "19:00")))
    assert [each.limit for each in (*result.results, *result.combined)] == [45, 75, 80]


def test_chain_of_overlaps_never_sums_its_two_ends():
    shifts = [hours("08:00", "11:00"), hours("10:00", "14:00"), hours("13:00", "17:00")]
    assert groups(*map(work, shifts)) == {(0, 1): 81.01, (1, 2): 81.01}


def test_three_at_once():
    assert groups(*[work(hours())] * 3) == {(0, 1, 2): 82.77}


def test_never_with_needs_saying_only_once():
    assert together(work(hours()), work(hours(), never_with=[0])).exceeds is False


def test_pair_kept_apart_still_each_overlap_a_third():
    assert groups(work(hours(), never_with=[1]), work(hours()), work(hours())) == {(0, 2): 81.01, (1, 2): 81.01}


def test_maxima_are_not_summed():
    result = together(*(activity(machine(lmax_10m=level_db), hours=hours()) for level_db in (85, 87)))
    assert result.combined[0].lafmax == pytest.approx(87 + 3)


def test_activity_with_no_hours_rules_out_an_overall_pass():
    result = together(work(hours()), work(None))
    assert result.exceeds is None
    assert "This activity has no hours, so it is not judged or added to the others." in result.results[1].warnings


@pytest.mark.parametrize("when", [None, hours("17:00", "23:00", "2027-03-05", "2027-03-07")])
@pytest.mark.parametrize("method", ["nzs6803", "bs5228", "fta", "hk"])
def test_the_verdicts_for_all_neighbours_at_once_are_those_shown_for_each(method, when):
    distances_m = [4 * 1.3**step for step in range(24)]
    receivers = [
        {"use": use, "occupied": number % 5 > 0} for number, use in enumerate(["residential", "commercial"] * 12)
    ]
    sources = [{"model": "vibratory_piling"}, {"model": "blasting", "charge_kg": 2}]
    work = activity(
        {"lp_10m": 88, "distance_m": distances_m},
        hours=when,
        vibration=[{**source, "distance_m": distances_m} for source in sources],
    )
    result = assessed({"method": method, "receivers": receivers, "activities": [work]})
    for found in result.results:
        shown_db = [worked.margin_db for worked in found.periods if worked.margin_db is not None]
        assert found.margin_db == min(shown_db, default=None)
        for row, source in enumerate(found.vibration):
            assert result.vibration[0].category[row, found.receiver_index] == ["", "A", "B"].index(source.over)
            assert result.vibration[0].not_judged[row, found.receiver_index] == (source.exceeds is None)
