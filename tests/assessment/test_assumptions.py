"""Each assumption's effect, from the published tables and decibel arithmetic done by hand."""

from math import log10

import pytest

from calculator.assessment.analysis.assumptions import assumptions
from tests.builders import activity, assessed, document, hours

NIGHT = hours("21:00", "05:00")


def digger(**fields):
    """BS 5228-1 Table C.2, row 14: 79 dB at 10 m."""
    return {"ref": "C.2.14", "distance_m": 50, **fields}


def found(data):
    return assumptions(assessed(data))


def limits(**night):
    return {"reason": "Condition 3", "periods": {"weekday_night": night}}


def works(*items, hours=NIGHT, **fields):
    return document(*(items or [digger()]), hours=hours, **{"options": {"duration": "long"}, **fields})


@pytest.mark.parametrize(
    ("data", "words", "effect_db"),
    [
        (works(digger(lp_10m=72)), "below C.2.14", 79 - 72),
        (works(digger(lwa=100)), "below C.2.14", 79 - (100 - 28)),
        # Guide Table 8 gives the asphalt paver as 60 to 68 dB.
        (works(digger(ref="NM.1", lp_10m=60)), "low in the range", 68 - 60),
        # Table C.2: the 22 t excavator is 52 dB idling (row 4) and 78 dB at work (row 3).
        (works(digger(ref="C.2.4")), "idling", 78 - 52),
        # Table C.12, row 8, has an on-time of 50 %.
        (works(digger(ref="C.12.8")), "piling cycle", 10 * log10(2)),
        (works(digger(time_pct=25)), "25 % of the time", 10 * log10(4)),
        # Guide equation 7, with the site as long as the distance.
        (works(digger(movement="slow", site_length_m=50)), "move along 50 m", -10 * log10(0.07 + 0.6)),
        (works(digger(screening_db=8)), "screened", 8),
        (works(receivers=[{"facade": False}]), "No façade", 3),
        (works(digger(), digger(included=False)), "switched off", 10 * log10(2)),
        # Guide Table 1, long works at night: 75 dB for a business and 45 dB for a home.
        (works(receivers=[{"use": "commercial"}]), "commercial", 75 - 45),
        # By day: 80 dB for short works, 75 dB for typical and 70 dB for long.
        (works(hours=hours(), options={"duration": "short"}), "raises the limits", 80 - 70),
        (works(hours=hours(), options={"duration": "typical"}), "raises the limits", 75 - 70),
        (works(hours=hours(), options={}), "raises the limits", 80 - 70),
        (works(limits=limits(laeq_db=60)), "Condition 3", 60 - 45),
        (works(digger(lmax_10m=90), limits=limits(lafmax_db=80)), "Condition 3", 80 - 75),
        (
            works(limits=limits(above_background_db=10), receivers=[{"background_db": {"night": 48}}]),
            "Condition 3",
            48 + 10 - 45,
        ),
        (
            {"activities": [activity(digger(), hours=NIGHT, never_with=[1]), activity(digger(), hours=NIGHT)]},
            "never to run at the same moment",
            10 * log10(2),
        ),
    ],
)
def test_each_assumption_alone(data, words, effect_db):
    [only] = found(data)
    assert words in only.text
    assert only.effect_db == pytest.approx(effect_db)


@pytest.mark.parametrize(
    "data",
    [
        works(),
        works(digger(lp_10m=85)),
        works(limits=limits(laeq_db=40)),
        works(options={"duration": "short"}),
        works(digger(movement="slow", site_length_m=1)),
    ],
    ids=["nothing", "a louder level", "a stricter limit", "short works at night", "hardly moving"],
)
def test_what_lowers_nothing_is_not_listed(data):
    assert found(data) == []


def test_the_effect_on_the_total_is_told_apart_from_that_on_the_row():
    [only] = found(works(digger(), digger(screening_db=10)))
    assert only.effect_db == pytest.approx(10 * log10(2 / 1.1))
    assert only.effect == "2.6 dB (10.0 dB on its row)"


def test_the_effect_is_taken_at_the_neighbour_where_it_is_greatest():
    [only] = found(works(digger(screening_db=[0, 12, 5]), receivers=[{}, {}, {}]))
    assert only.effect_db == pytest.approx(12)


def test_they_are_ranked_and_a_level_with_no_source_comes_last():
    typed = {"name": "Pump", "lp_10m": 20, "distance_m": 1000}
    data = works(typed, digger(time_pct=50, screening_db=10, lp_10m=74))
    assert [each.effect for each in found(data)] == ["10.0 dB", "5.0 dB", "3.0 dB", "not known"]
