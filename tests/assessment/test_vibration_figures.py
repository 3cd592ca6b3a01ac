"""Each expected figure is printed in the NZTA guide or the FTA's chapter 12, or is worked from their equations."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculator.assessment.vibration.formulas import fitted
from calculator.assessment.vibration.kinds import KINDS
from equipment_library.catalogue.vibration import vibration_entries
from tests.builders import seeded
from tests.shaking import INPUTS, READINGS, predicted, shaker, source


def ppv(*args, **fields):
    return predicted(source(*args, **fields)).ppv_mm_s


def warnings(*args, **fields):
    return " ".join(predicted(source(*args, **fields)).cautions)


def test_every_kind_has_an_example():
    assert set(INPUTS) == set(KINDS)


@pytest.mark.parametrize(
    ("one", "mm_s"),
    [
        (source("vibratory_compaction", 15, probability_pct=33), 2.159),
        (source("vibratory_compaction", 15, drums=1, amplitude_mm=1.2, drum_width_m=2.1, phase="start_up"), 5.806),
        (source("vibratory_piling", 22, probability_pct=50, phase="steady"), 0.792),
        (source("percussive_piling", 30), 5.451),
        (source("dynamic_compaction", 50), 10.86),
        (source("stone_columns", 20), 1.433),
        (source("tunnelling", 35), 1.770),
        (source("blasting", 150), 2.372),
        (source("measured", 40), 1.466),
        (source("measured", 40, attenuation_per_m=0.003), 3.199),
        (source("fta", 30.48), 2.045),
    ],
)
def test_worked_examples(one, mm_s):
    assert predicted(one).ppv_mm_s == pytest.approx(mm_s, rel=5e-4)


@pytest.mark.parametrize(
    ("chance", "ks", "kt", "kv", "kc"), [(50, 75, 65, 60, 33), (33.3, 143, 106, 126, 44), (5, 276, 177, 266, 95)]
)
def test_table_13s_scaling_factors(chance, ks, kt, kv, kc):
    roller = {"drums": 1, "amplitude_mm": 1, "drum_width_m": 1, "probability_pct": chance}
    assert ppv("vibratory_compaction", 9, **roller) == pytest.approx(ks / 10**1.5)
    assert ppv("vibratory_compaction", 9, phase="start_up", **roller) == pytest.approx(kt / 10**1.3)
    assert ppv("stone_columns", 10, probability_pct=chance) == pytest.approx(kc / 10**1.4)
    for phase, exponent in [(None, 1.3), ("all", 1.3), ("start_up", 1.2), ("steady", 1.4)]:
        assert ppv("vibratory_piling", 10, probability_pct=chance, phase=phase) == pytest.approx(kv / 10**exponent)


def test_tonnes_and_a_drop_give_the_energy():
    # 4 t through 0.6 m is 23,544 J, and the toe is 10 m away.
    assert ppv("percussive_piling", 6, energy_j=None, mass_t=4, drop_m=0.6) == pytest.approx(3 * 23_544**0.5 / 10**1.3)


def test_table_12():
    assert fitted(predicted(source("fwd")).source) == pytest.approx((0.304, -0.562, 0.856), abs=5e-4)
    ours = [ppv("fwd", metres) for metres in (2, 5, 10, 15, 20)]
    assert ours[:3] == pytest.approx([38.0, 22.7, 15.4], abs=0.05)
    assert ours == pytest.approx([37.6, 22.5, 15.2, 12.1, 10.3], rel=0.015)


def test_a_rollers_energy_is_equation_17():
    drum = {"drum_diameter_m": 1.5, "blows_per_m": 30, "peak_load_kn": 250, "amplitude_mm": 1.8}
    no_hammer = {"mass_t": None, "drop_m": None}
    assert ppv("fwd", **no_hammer, **drum) == pytest.approx(ppv("fwd", **no_hammer, energy_j=1.5 * 30 * 250e3 * 1.8e-3))


def test_table_11_with_the_loss_of_each_storey_compounded():
    found = predicted(shaker(1.5), foundation="low_rise", storeys=2)
    assert found.foundation_mm_s == pytest.approx((0.525, 1.185))
    assert found.floor_mm_s == pytest.approx((0.66, 1.88), abs=0.005)
    # The guide prints 1.6 to 4.2, from rounded steps.
    assert "as Table 11 does, would give 1.66 to 4.22 mm/s" in list(found.working)[-1][2]


@pytest.mark.parametrize(
    ("foundation", "factors"),
    [
        ("slab", (1, 1)),
        ("house", (0.56, 1)),
        ("low_rise", (0.35, 0.79)),
        ("spread_footings", (0.22, 0.56)),
        ("piles", (0.2, 0.56)),
    ],
)
def test_tables_9_and_10_are_judged_on_the_top_of_the_range(foundation, factors):
    found = predicted(shaker(1), foundation=foundation, storeys=1, floor_resonance=False)
    assert found.foundation_mm_s == pytest.approx(factors)
    assert found.floor_mm_s == pytest.approx((0.79 * factors[0], 0.89 * factors[1]))
    assert [each.value for each in found.checks] == pytest.approx([0.89 * factors[1], 0.89 * factors[1], factors[1]])


def test_with_nothing_said_a_floor_resonates_on_a_slab():
    assert predicted(shaker(1)).floor_mm_s == (2, 2)


# 8 kg at 200 m is a scaled distance of 100, so the level is 20 log(K / 2e-8) − 58.
@pytest.mark.parametrize(("constant", "level_db"), [(None, 135.98), (10, 115.98), (516, 150.23)])
def test_airblast(constant, level_db):
    found = predicted(source("blasting", 200, charge_kg=8, site_constant=constant))
    assert (found.airblast_db, found.ground_borne_db, found.vdb) == (pytest.approx(level_db, abs=0.005), None, None)


@pytest.mark.parametrize(("metres", "level_db"), [(10, 73), (100, 19)])
def test_ground_borne_noise(metres, level_db):
    found = predicted(source("tunnelling", metres))
    assert (found.ground_borne_db, found.airblast_db) == (pytest.approx(level_db), None)


@pytest.mark.parametrize(
    ("fields", "vdb"),
    # Table 12-2 gives 104 VdB at 25 ft. A peak of 0.4 in/s is a root mean square of 0.1, which is 100 VdB.
    [({}, 104 - 30), ({"exponent": 1.1}, 104 - 22), ({"ppv_25ft_in_s": 0.4}, 100 - 30)],
)
def test_vdb_at_250_feet(fields, vdb):
    assert predicted(source("fta", 76.2, **fields)).vdb == pytest.approx(vdb)


def test_a_typed_ppv_wins_and_says_so():
    assert ppv("measured", 10, ppv_10m_mm_s=2) == 2
    assert "typed ppv is used" in warnings("measured", ppv_10m_mm_s=2)


def test_each_fta_entrys_level_agrees_with_its_ppv():
    entries = [each for each in vibration_entries().values() if each.model == "fta"]
    assert (len(entries), len(vibration_entries())) == (14, 34)
    for each in entries:
        assert each.lv_25ft_vdb == pytest.approx(20 * math.log10(each.ppv_25ft_in_s / 4e-6), abs=2.5), each.ref


@pytest.mark.parametrize(
    ("soil", "per_m"),
    [
        ({}, 0.029),
        ({"soil_class": "I"}, 0.01),
        ({"soil_class": "II"}, 0.003),
        ({"soil_class": "III"}, 0.0003),
        ({"attenuation_per_m": 0}, 0),
        ({"scala_blows": 0}, 0.0364 * 29 / 5),
        ({"scala_blows": 4}, 0.0364 * math.exp(-1.884) * 29 / 5),
        ({"scala_blows": 4, "frequency_hz": 10}, 0.0364 * math.exp(-1.884) * 2),
    ],
)
def test_the_soil(soil, per_m):
    # The Hamm 3410 gave 7 mm/s at 10 m, at 29 Hz.
    assert ppv("measured", 40, **soil) == pytest.approx(3.5 * math.exp(-30 * per_m))
    assert ("takes your ground to be silty sand" in warnings("measured", 40, **soil)) == (not soil)


@pytest.mark.parametrize(
    ("model", "name", "low", "high"),
    [
        ("vibratory_compaction", "distance_m", 2, 110),
        ("vibratory_compaction", "amplitude_mm", 0.4, 1.72),
        ("vibratory_compaction", "drum_width_m", 0.75, 2.2),
        ("vibratory_piling", "distance_m", 1, 100),
        ("percussive_piling", "toe_depth_m", 0.75, 27),
        ("percussive_piling", "energy_j", 1500, 85_000),
        ("dynamic_compaction", "distance_m", 5, 100),
        ("dynamic_compaction", "energy_j", 1e6, 12e6),
        ("stone_columns", "distance_m", 8, 100),
        ("tunnelling", "distance_m", 10, 100),
    ],
)
def test_table_13s_ranges(model, name, low, high):
    warned = [bool(warnings(model, **{name: value})) for value in (0.99 * low, low, high, 1.01 * high)]
    assert warned == [True, False, False, True]


def test_a_piles_range_is_measured_from_its_toe():
    assert not warnings("percussive_piling", 110, toe_depth_m=10)
    assert "1 to 111 m. At 113 m" in warnings("percussive_piling", 110, toe_depth_m=27)


def test_readings_stand_for_their_own_scaled_distances():
    # The hammer has 7.5 times the test's energy, so the sensors at 0.2 to 1.5 m scale by 2.74.
    assert not warnings("fwd", 4)
    assert "0.55 to 4.1 m" in warnings("fwd", 5)


def test_swapped_columns_of_readings_are_noticed():
    assert "distance comes first" in warnings("fwd", readings=[pair[::-1] for pair in READINGS])


def test_a_setback_outside_the_formulas_range_is_rough():
    # 266 / d^1.3, doubled on the floor, falls to 1, 5, 0.3 and 1 mm/s; undoubled, to 5 and 7.5.
    found = predicted(source("vibratory_piling")).setbacks
    assert [each.distance_m for each in found] == pytest.approx([125.0, 36.2, 315.6, 125.0, 21.3, 15.6], abs=0.05)
    assert [each.rough for each in found] == [True, False, True, True, False, False]


def test_a_setback_nearer_than_the_formulas_range_is_rough():
    # 95 / d^1.4 is 5 mm/s at 8.2 m and 7.5 mm/s at 6.1 m, and the formula starts at 8 m.
    assert [each.rough for each in predicted(source("stone_columns"), occupied=False).setbacks] == [False, True]


@seeded
@given(
    st.sampled_from(list(INPUTS)),
    st.floats(1, 300),
    st.fixed_dictionaries(
        {
            "use": st.sampled_from(["residential", "commercial"]),
            "structure": st.sampled_from(["light", "engineered", "reinforced", "fragile"]),
            "foundation": st.sampled_from(["slab", "house", "low_rise", "spread_footings", "piles"]),
            "storeys": st.integers(0, 6),
            "floor_resonance": st.booleans(),
        }
    ),
    st.none() | st.floats(4, 80),
)
def test_each_setback_gives_back_its_criterion(model, distance_m, building, frequency_hz):
    def at(metres):
        return predicted(source(model, metres, frequency_hz=frequency_hz), **building)

    for setback in at(distance_m).setbacks:
        moved = at(min(10_000, max(0.1, setback.distance_m)))
        [value] = (each.value for each in moved.checks if each.criterion == setback.criterion)
        if setback.distance_m == 0:
            assert value <= setback.limit
        elif setback.distance_m == math.inf:
            assert value > setback.limit
        else:
            assert setback.limit * (1 - 1e-6) <= value <= setback.limit
