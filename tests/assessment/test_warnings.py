import pytest

from calculator.assessment.formatting import listed
from tests.builders import GUIDE_ROWS, machine, outcome

PASSING = {"movement": "fast", "quantity": 8, "speed_kmh": 20, "distance_m": 30}
# BS 5228-1 prints 95 dB at 10 m for this drop hammer, with an on-time of 20 %.
HAMMER = {"ref": "D.4.63a", "distance_m": 10}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (machine(distance_m=200.1), "200 m"),
        (machine(distance_m=9.9), "Closer than 10 m"),
        ({"ref": "C.2.14", **PASSING}, "not a drive-by level"),
        ({"ref": "C.2.34", **PASSING, "quantity": 1}, "busiest 15 minutes"),
        ({"ref": "C.2.20", "distance_m": 30}, "idling"),
        ({"lp_10m": 110, "distance_m": 30}, "Is it a sound power?"),
        ({"lwa": 75, "distance_m": 30}, "Is it a level at 10 m?"),
        (machine(time_pct=0.6), "If you meant 60 %"),
        (machine(quantity=1.5), "not a whole number"),
        (machine(80, lmax_10m=70), "below the average"),
        ({**HAMMER, "time_pct": 20}, "counts that twice"),
    ],
)
def test_doubtful_row_is_warned_of(row, words):
    assert words in " ".join(outcome(row).warnings)


@pytest.mark.parametrize(
    "row", [*GUIDE_ROWS, machine(distance_m=200), machine(), {"ref": "C.2.34", **PASSING}, {"ref": "HIP.3", **PASSING}]
)
def test_sound_row_has_no_warning(row):
    assert outcome(row).warnings == []


def test_piling_average_is_not_reduced_again_and_its_loudest_level_is_offered():
    found = outcome(HAMMER)
    assert found.laeq == pytest.approx(95 + 3)
    # 10 log(100 / 20) is 6.99.
    assert [caution.offer_10m_db for caution in found.items[0].cautions] == [pytest.approx(101.99)]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["Pump", "Saw", "Lorry"], "Pump, Saw and Lorry"),
        (["1 Rimu Road, Naenae", "3 Rimu Road, Naenae"], "1 Rimu Road, Naenae and 3 Rimu Road, Naenae"),
        (["Planer, 17 t", "Sweeper", "Roller, 9 t"], "Planer, 17 t; Sweeper; and Roller, 9 t"),
    ],
)
def test_names_with_commas_stay_apart_in_a_list(names, words):
    assert listed(names) == words
