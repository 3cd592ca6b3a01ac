"""Predicted levels, against the NZTA guide's examples and its equations worked separately."""

import pytest

from calculator.assessment import assess
from calculator.assessment.document.starters import EXAMPLE
from calculator.assessment.formatting import level
from tests.builders import GUIDE_ROWS, activity, assessed, machine, outcome

AT_50_M = {"lp_10m": 81, "distance_m": 50}


def test_example_shows_what_the_guides_calculator_screen_shows():
    found = assess(EXAMPLE).results[0]
    assert [level(each.laeq) for each in (*found.items, found)] == ["70 dB", "58 dB", "52 dB", "71 dB"]


def test_calculator_screen_unrounded():
    found = outcome(*GUIDE_ROWS)
    assert [each.laeq for each in (*found.items, found)] == pytest.approx([70.491, 57.938, 52.260, 70.787], abs=0.001)


@pytest.mark.parametrize(
    ("row", "expected_db"),
    [
        pytest.param({"lwa": 109, "distance_m": 50}, 70.021, id="equation 1"),
        pytest.param(AT_50_M, 70.021, id="equation 2 prints 70"),
        pytest.param({**AT_50_M, "quantity": 4}, 76.041, id="equation 3 prints 76"),
        pytest.param({"lp_10m": 81, "distance_m": 10, "time_pct": 60}, 81.782, id="equation 5 prints 78.8, plus 3"),
        pytest.param(
            {"lp_10m": 80, "distance_m": 100, "movement": "fast", "quantity": 50, "speed_kmh": 20},
            80 + 16.990 - 13.010 - 20 - 2,
            id="equation 6",
        ),
        pytest.param(
            {**AT_50_M, "time_pct": 60, "movement": "slow", "site_length_m": 100},
            64.137,
            id="equation 8 prints 75.1, less 11",
        ),
        pytest.param({**AT_50_M, "movement": "slow", "site_length_m": 2}, 70.021, id="capped slow factor"),
        pytest.param({"lp_50ft": 80, "distance_m": 15.24}, 83, id="a 50 ft level at 50 ft"),
        pytest.param({"lp_measured": 90, "measured_at_m": 7, "distance_m": 70}, 73, id="ten times the distance"),
        pytest.param({**AT_50_M, "site_length_m": 100, "speed_kmh": 30}, 70.021, id="unused fields change nothing"),
    ],
)
def test_one_row(row, expected_db):
    assert outcome(row).laeq == pytest.approx(expected_db, abs=0.002)


def test_three_rows_sum_as_in_equation_4():
    assert outcome(machine(76), machine(69), machine(72)).laeq == pytest.approx(78.035, abs=0.001)


def test_library_entries_give_their_printed_levels():
    # Printed as 79 dB, a sound power of 107 dB, 79 to 91 dB, and a drive-by level of 80 dB.
    found = outcome(
        {"ref": "C.2.14", "distance_m": 40},
        {"ref": "D.11.27", "distance_m": 60},
        {"ref": "NM.21", "distance_m": 90, "time_pct": 25},
        {"ref": "C.2.34", "distance_m": 30, "movement": "fast", "quantity": 12, "speed_kmh": 15},
    )
    assert [each.laeq for each in found.items] == pytest.approx([69.959, 66.437, 68.895, 62.260], abs=0.001)


@pytest.mark.parametrize("row", GUIDE_ROWS, ids=lambda row: row["name"])
def test_free_field_is_3_db_less_for_every_movement(row):
    assert outcome(row).laeq - outcome(row, receivers=[{"facade": False}]).laeq == pytest.approx(3)


def test_row_switched_off_keeps_its_level_but_leaves_the_total():
    found = outcome(machine(70), machine(70), machine(90, name="Saw", included=False))
    assert found.laeq == pytest.approx(73.010, abs=0.001)
    assert found.items[2].laeq == pytest.approx(90)
    assert [each.share for each in found.items] == [pytest.approx(0.5), pytest.approx(0.5), None]
    assert "Switched off, and not in the total: Saw." in found.warnings


def test_each_neighbour_has_its_own_distance_and_screening():
    result = assessed(
        {
            "receivers": [{"name": "Near"}, {"name": "Far"}],
            "activities": [
                activity(machine(80, distance_m=[10, 100], screening_db=[5, 0]), name="Milling"),
                activity(machine(70), name="Paving"),
            ],
        }
    )
    assert [(each.activity, each.receiver, round(each.laeq, 6)) for each in result.results] == [
        ("Milling", "Near", 75),
        ("Milling", "Far", 60),
        ("Paving", "Near", 70),
        ("Paving", "Far", 70),
    ]


def test_working_shows_each_term_of_equation_6():
    steps = {step.key: step.db for step in outcome(GUIDE_ROWS[2]).items[0].steps}
    expected = {"level": 70, "passes": 16.021, "speed": -14.771, "road_distance": -16.990, "road_constant": -2}
    assert steps == pytest.approx(expected, abs=0.001)
