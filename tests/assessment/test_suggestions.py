"""What would help. Each effect is checked by saving the changed document and assessing it afresh."""

import math

import pytest

from calculator.assessment import Problem
from calculator.assessment.analysis.quieter_plant import quieter_entry
from calculator.assessment.analysis.suggestions import suggestions
from calculator.assessment.document.model import Item
from equipment_library.catalogue import packaged_catalogue
from tests.builders import FRIDAY, SUNDAY, activity, assessed, document, hours, machine, unfinished
from tests.shaking import shaker, shaking

HIERARCHY = ["hours", "plant", "time", "screening", "together"]
# BS 5228-1 prints 78 dB at 10 m for this 22 t excavator.
DIGGER = {"ref": "C.2.3", "distance_m": 20}
LORRY = {"ref": "C.2.33", "movement": "fast", "quantity": 20, "speed_kmh": 20, "distance_m": 15}
NIGHTS = hours("21:00", "05:00", last_day=FRIDAY)
OVER = {
    "nights": document(DIGGER, LORRY, hours=NIGHTS),
    "early start": document(DIGGER, hours=hours("07:00", "17:00")),
    "whole week": document(DIGGER, hours=hours(last_day=SUNDAY)),
    "too loud by day": document({**DIGGER, "distance_m": 8}, machine(80), hours=hours()),
    "two neighbours": document({**DIGGER, "distance_m": [20, 30]}, hours=NIGHTS, receivers=[{}, {}]),
    "overlap": {"activities": [activity(machine(78), hours=hours())] * 2},
}


def offered(data):
    return suggestions(assessed(data), 0, 0)


@pytest.mark.parametrize("name", OVER)
def test_stated_effect_is_the_result_after_applying(name):
    before, found = assessed(OVER[name]), offered(OVER[name])
    assert found
    for each in found:
        after = assessed(each.result.document.model_dump(mode="json", exclude_defaults=True))
        involved = after.involving(0, 0)
        assert each.laeq == pytest.approx(involved[0].laeq)
        assert each.effect.startswith(f"{math.floor(involved[0].laeq + 0.5)} dB, ")
        assert each.margin_db == min(one.margin_db for one in involved)
        assert each.margin_db > min(one.margin_db for one in before.involving(0, 0))
        assert ("complies" in each.effect) is not any(one.exceeds for one in involved)


@pytest.mark.parametrize("name", OVER)
def test_order_is_the_guides_hierarchy(name):
    kinds = [each.kind for each in offered(OVER[name])]
    assert kinds == sorted(kinds, key=HIERARCHY.index)


def test_night_works_get_every_kind_and_only_new_hours_comply():
    found = offered(OVER["nights"])
    assert {each.kind for each in found} == set(HIERARCHY)
    assert {each.kind for each in found if each.complies} == {"hours"}


def test_half_the_time_is_3_db_and_a_screen_10():
    before_db = 78 - 20 * math.log10(2) + 3
    levels = {each.kind: each.laeq for each in offered(OVER["two neighbours"])}
    assert (levels["time"], levels["screening"]) == pytest.approx((before_db - 3.0103, before_db - 10), abs=1e-4)


def test_screen_is_credited_to_one_neighbour_only():
    (screen,) = (each for each in offered(OVER["two neighbours"]) if each.kind == "screening")
    assert screen.result.outcome(0, 1).laeq == pytest.approx(78 - 20 * math.log10(3) + 3)


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (OVER["early start"], "Work 07:30–17:00"),
        (OVER["whole week"], "Work Mon to Sat only"),
        (document(DIGGER, hours=hours(first_day="2027-03-24", last_day="2027-03-26")), "Skip public holidays"),
        (OVER["overlap"], "Never run this at the same time as Activity 2"),
    ],
)
def test_smallest_change_of_hours_comes_first(data, text):
    first = offered(data)[0]
    assert (first.text, first.complies) == (text, True)


@pytest.mark.parametrize("data", [document(machine(60), hours=hours()), document(machine(100))])
def test_nothing_is_offered_without_an_excess(data):
    assert offered(data) == []


def test_swap_cannot_comply_by_forgetting_a_typed_maximum():
    # 105 dB at 10 m is 102 dB at this façade, 7 over the daytime 95. A screen takes off 10.
    found = offered(document({**DIGGER, "lmax_10m": 105}, hours=hours()))
    assert {each.kind for each in found if each.complies} == {"screening"}


@pytest.mark.parametrize(
    ("other", "unread"),
    [(machine(distance_m=None), []), (machine(60), [Problem(("activities", 1, "items", 0, "quantity"), "Unread.")])],
)
def test_no_effect_is_stated_while_an_overlap_is_unfinished(other, unread):
    result = unfinished({"activities": [activity(row, hours=hours()) for row in (machine(82), other)]}, unread)
    assert result.outcome(0, 0).exceeds is True
    assert suggestions(result, 0, 0) == []


def test_stand_ins_are_quieter_at_work_current_and_about_as_big():
    catalogue = packaged_catalogue()
    pairs = [
        (own, other)
        for own in catalogue
        if own.source != "bs5228_d" and (other := quieter_entry(Item(entry=own), catalogue))
    ]
    assert len(pairs) > 20
    for own, other in pairs:
        assert "idling" not in other.equipment.lower()
        assert other.source != "bs5228_d"
        assert other.level_10m_db < own.level_10m_db
        if own.weight_t and other.weight_t:
            assert other.weight_t >= 0.9 * own.weight_t


@pytest.mark.parametrize(
    ("ppv_mm_s", "effect"), [(0.4, "70 dB, complies"), (3, "70 dB, noise complies here, but vibration is still over")]
)
def test_other_hours_are_not_said_to_comply_while_vibration_is_over(ppv_mm_s, effect):
    # The floor doubles it, and Category A is 1 mm/s by day.
    assert offered(shaking(shaker(ppv_mm_s), items=[machine(70)], hours=NIGHTS))[0].effect == effect
