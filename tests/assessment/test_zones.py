"""Work zones, outlines and shifts. Expected values come from plain geometry, or from machines placed one by one."""

import math
import random
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest

from calculator.assessment import parse_document
from calculator.assessment.analysis.reach import within_reach
from calculator.assessment.document.model import Receiver
from calculator.assessment.results.shifts import Shifts
from calculator.assessment.results.street import Street
from equipment_library.catalogue import packaged_catalogue
from tests.builders import FRIDAY, MONDAY, activity, assessed, hours, refusals
from tests.plans import wall

LINE = {"points": [[0, 0], [400, 0]]}
YARD = {"points": [[0, 0], [40, 0], [40, 30], [0, 30]], "area": True}
NIGHTS = hours("21:00", "05:00", MONDAY, "2027-03-04")
MACHINE = {"name": "Machine", "lp_10m": 72}


def job(*items, zone=LINE, at=((100, 30),), barriers=(), method="nzs6803", **fields):
    receivers = [place if isinstance(place, dict) else {"position": list(place)} for place in at]
    work = activity(*items, zone=zone, **fields)
    return {"method": method, "receivers": receivers, "activities": [work], "plan": {"barriers": list(barriers)}}


@pytest.mark.parametrize("method", ["nzs6803", "bs5228", "fta"])
@pytest.mark.parametrize(("place", "distance_m"), [((100, 30), 30), ((430, -40), 50)])
def test_with_no_barrier_the_figures_are_those_of_the_nearest_distance_typed(method, place, distance_m):
    rows = [
        MACHINE,
        {**MACHINE, "movement": "slow", "site_length_m": 35},
        {**MACHINE, "movement": "fast", "speed_kmh": 20},
    ]
    source = {"model": "vibratory_piling"}
    (in_zone,) = assessed(job(*rows, at=[place], method=method, vibration=[source])).results
    typed_rows = [{**row, "distance_m": distance_m} for row in rows]
    typed = job(*typed_rows, zone=None, at=[{}], method=method, vibration=[{**source, "distance_m": distance_m}])
    (expected,) = assessed(typed).results
    assert [row.laeq for row in in_zone.items] == pytest.approx([row.laeq for row in expected.items])
    assert in_zone.vibration[0].ppv_mm_s == pytest.approx(expected.vibration[0].ppv_mm_s)


@pytest.mark.parametrize(("length_m", "site_length_m"), [(400, 50), (20, 20)])
def test_a_slow_row_takes_50_m_or_the_zones_length(length_m, site_length_m):
    result = assessed(job({**MACHINE, "movement": "slow"}, zone={"points": [[0, 0], [length_m, 0]]}, at=[(5, 10)]))
    assert result.results[0].laeq == pytest.approx(75 + 10 * math.log10(0.07 + 0.6 ** (site_length_m / 10)))


def test_a_row_with_its_own_place_keeps_it():
    assert assessed(job({**MACHINE, "position": [100, 130]})).results[0].items[0].distance_m == pytest.approx(100)


def test_an_outline_is_assessed_at_the_wall_nearest_each_piece_of_work():
    house = {"outline": [[84, 5], [99, 5], [99, 15], [84, 15]], "position": [90, 10]}
    (found,) = assessed(job(MACHINE, {**MACHINE, "position": [120, 10]}, zone=YARD, at=[house])).results
    assert [row.distance_m for row in found.items] == pytest.approx([44, 21])
    assert any("errs high" in note for note in found.notes)


@pytest.mark.parametrize(
    ("zone", "words"),
    [
        ({"points": [[0, 0], [0, 0]]}, "from end to end"),
        ({"points": [[0, 0], [9, 0]], "area": True}, "three corners"),
        ({"points": [[0, 0], [9, 9], [9, 0], [0, 9]], "area": True}, "cross"),
        ({**YARD, "advances": True}, "Only a line"),
        ({"points": [[0, 0], [200, 0], [200, 90], [0, 90]], "area": True}, "Neighbour 1 is in the work zone"),
    ],
)
def test_a_bad_zone_is_refused_with_its_cause(zone, words):
    assert words in " ".join(refusals(job(MACHINE, zone=zone, barriers=[wall((0, 99), (9, 99))])).values())


def spots_in(zone):
    """Every 10 cm of a line. For an area, every 15 cm of its sides and every 70 cm inside it."""
    corners = zone["points"] + zone["points"][:1] if zone.get("area") else zone["points"]
    spots = []
    for start, end in pairwise(corners):
        spots += np.linspace(start, end, int(math.dist(start, end) / (0.15 if zone.get("area") else 0.1))).tolist()
    if zone.get("area"):
        spots += [[x_m, y_m] for x_m in np.arange(0.3, 40, 0.7).tolist() for y_m in np.arange(0.3, 30, 0.7).tolist()]
    return spots


@pytest.mark.parametrize("seed", range(8))
def test_the_search_finds_the_loudest_of_a_dense_sweep_to_a_tenth_of_a_decibel(seed):
    """By reciprocity, a machine at each spot is heard at a house as one at the house is heard at each spot."""
    chance = random.Random(seed)
    zone = YARD if seed % 2 else {"points": [[-60, 10], [0, 25], [30, 12], [90, 28]]}
    barriers = []
    for start_m in (-70, -10, 35):
        ends = [(start_m + along_m, chance.uniform(31, 40)) for along_m in (0, chance.uniform(30, 65))]
        barriers.append(wall(*ends, height_m=chance.choice([2, 3, 4])))
    houses = [
        {"position": [chance.uniform(-20, 60), chance.uniform(45, 90)], "height_m": chance.choice([1.5, 4.5, 7])}
        for _ in range(5)
    ]
    rows = [{"ref": "C.2.14"}, {"ref": "C.5.7"}, {"lp_10m": 76}]
    found = assessed(job(*rows, zone=zone, at=houses, barriers=barriers))
    spots = spots_in(zone)
    for house, outcome in zip(houses, found.results, strict=True):
        swapped = [{**row, "position": house["position"], "height_m": house["height_m"]} for row in rows]
        swept_db = max(
            assessed(job(*swapped, zone=None, at=spots[start : start + 2000], barriers=barriers))
            .levels[0]
            .total_db.max()
            for start in range(0, len(spots), 2000)
        )
        assert outcome.laeq >= swept_db - 0.1
        # The sweep can only miss: it may step over the very edge of a shadow.
        assert outcome.laeq <= swept_db + 0.25


def test_a_tall_machine_in_a_zone_is_doubted_even_where_the_barrier_only_moves_the_loudest_point():
    result = assessed(job({"ref": "C.4.48"}, at=[(100, 25)], barriers=[wall((95, 3), (105, 3))]))
    assert result.results[0].items[0].screening_db == 0
    assert result.doubts[0].cautious_value == pytest.approx(76 - 20 * math.log10(2.5) + 3)


def test_a_line_that_advances_gives_each_house_its_own_nights():
    # 75 dB at 10 m rounds to over 45 dB within 298.5 m. Each night works 100 m of the 400.
    houses = [(-50, 0), (200, 20), (620, 0), (750, 0)]
    result = assessed(job(MACHINE, zone={**LINE, "advances": True}, at=houses, hours=NIGHTS))
    street = Street(result)
    nights = [date(2027, 3, 1) + timedelta(offset) for offset in range(4)]
    assert [street.days_over(index) for index in range(4)] == [nights[:3], nights, nights[3:], []]
    assert result.results[0].laeq == pytest.approx(75 - 20 * math.log10(5))
    assert street.headline == "3 of 4 homes are over the night limit, 1 by more than 20 dB."


def test_each_shift_is_judged_by_its_own_limits():
    result = assessed(job(MACHINE, hours=hours("08:00", "17:00", FRIDAY, "2027-03-08")))
    assert Street(result).days_over(0) == [date(2027, 3, 7)]


def test_two_crews_that_advance_are_over_together_only_while_both_are_near():
    # Each is 44 dB at the house from its nearest stretch, so only the two together are over 45 dB.
    quiet = {"lp_10m": 47}
    northwards = activity(quiet, zone={**LINE, "advances": True}, hours=NIGHTS)
    result = assessed({"receivers": [{"position": [150, 20]}], "activities": [northwards, northwards]})
    days, over = Shifts(result).over(result.runs[0, 1])
    assert (len(days), over[:, 0].tolist()) == (4, [False, True, False, False])


def test_reach_ends_10_db_under_the_limit():
    # 75 dB at 10 m rounds to 35 dB at 1,059 m.
    candidates = [Receiver(position=(200, y_m)) for y_m in (0.1, 1050, 1070, 20_000)]
    candidates += [Receiver(), Receiver(position=(200, 500), use="commercial")]

    def reached(**fields):
        return within_reach(parse_document(job(MACHINE, **fields)), candidates, packaged_catalogue()).tolist()

    assert reached(hours=NIGHTS) == [True, True, False, False, True, False]
    assert reached() == [True, True, True, False, True, True]
