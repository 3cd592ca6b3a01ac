"""How far away limits are met. Limits are from the NZTA guide's Table 1."""

import math

import pytest

from calculator.assessment.analysis.setbacks import setbacks
from tests.builders import GUIDE_ROWS, assessed, document, hours, machine, outcome, unfinished

NIGHT = hours("21:00", "23:00")
LORRY = {"ref": "C.2.34", "movement": "fast", "quantity": 8, "speed_kmh": 20, "distance_m": 30}


def test_point_source_setback_is_equation_2_turned_round():
    # 84 dB at 10 m falls under 45.5 dB at 10 × 10^(38.5 / 20) = 841.4 m.
    (found,) = setbacks(outcome(machine(84), hours=NIGHT))
    assert (found.measure, found.limit_db, found.activity_m, found.items_m) == ("LAeq", 45, 842, [842])


@pytest.mark.parametrize("rows", [GUIDE_ROWS, [LORRY], [{**GUIDE_ROWS[0], "site_length_m": 400, "screening_db": 5}]])
def test_each_setback_meets_its_limit_and_a_metre_nearer_does_not(rows):
    found = setbacks(outcome(*rows))
    assert [each.limit_db for each in found if each.measure == "LAeq"] == [75, 70, 60, 55, 45]
    for each in found:
        for plant, metres in [(rows, each.activity_m), *zip(([row] for row in rows), each.items_m, strict=True)]:

            def level_db(distance_m, plant=plant, measure=each.measure):
                return getattr(outcome(*({**row, "distance_m": distance_m} for row in plant)), measure.lower())

            assert level_db(metres) < each.limit_db + 0.5
            assert metres == 1 or level_db(metres - 1) >= each.limit_db + 0.5


def test_setback_uses_that_neighbours_screening():
    # 20 dB less is a tenth of 841.4 m.
    result = assessed(document(machine(84, screening_db=[0, 20]), hours=NIGHT, receivers=[{}, {}]))
    assert [setbacks(each)[0].activity_m for each in result.results] == [842, 85]


def test_limit_that_is_not_met_within_10_km():
    assert setbacks(outcome(machine(110), hours=NIGHT))[0].activity_m == math.inf


def test_activity_with_an_unfinished_row_has_no_setback_of_its_own():
    (found,) = setbacks(unfinished(document(machine(84), machine(lp_10m=None), hours=NIGHT)).results[0])
    assert (found.activity_m, found.items_m) == (None, [842, None])


def test_activity_has_no_lafmax_setback_while_an_item_has_no_maximum():
    # The lorry's 83 dB at 10 m falls under 75.5 dB at 10 × 10^(7.5 / 20) = 23.7 m.
    found = setbacks(outcome(LORRY, machine(100), hours=NIGHT))[-1]
    assert (found.measure, found.activity_m, found.items_m) == ("LAFmax", None, [24, None])
