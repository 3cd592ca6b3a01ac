"""Tables 2 to 5 of the NZTA guide, and the FTA's limits for damage."""

import pytest

from calculator.assessment.analysis.assumptions import assumptions
from tests.builders import SUNDAY, assessed, hours, machine
from tests.shaking import predicted, shaker, shaking, source

DAY, NIGHT = hours("06:30", "20:00"), hours("20:00", "06:30")
HOME, SHOP, FACTORY, EMPTY = {}, {"use": "commercial"}, {"use": "industrial"}, {"occupied": False}
ROLLER, BLAST, TUNNEL = source("vibratory_compaction"), source("blasting"), source("tunnelling")


def limits(one, measure, when=DAY, **building):
    found = (each.criterion for each in predicted(one, when, **building).checks)
    return [(each.category_a, each.category_b) for each in found if each.measure == measure]


@pytest.mark.parametrize(
    ("building", "one", "measure", "by_day", "at_night"),
    [
        (HOME, ROLLER, "floor", [(1, 5)], [(0.3, 1)]),
        (HOME, BLAST, "floor", [(5, 10)], [(5, 10)]),
        (SHOP, ROLLER, "floor", [(2, 5)], []),
        (FACTORY, ROLLER, "floor", [(2, 5)], []),
        (SHOP, BLAST, "floor", [(2, 5)], []),
        (EMPTY, ROLLER, "floor", [], []),
        (EMPTY, BLAST, "floor", [], []),
        *((each, ROLLER, "foundation", [(5, 7.5)], [(5, 7.5)]) for each in (HOME, SHOP, EMPTY)),
        *((each, BLAST, "foundation", [(5, 15)], [(5, 15)]) for each in (HOME, SHOP, EMPTY)),
        *((each, BLAST, "airblast", [(120, 133)], [(120, 133)]) for each in (HOME, SHOP)),
        (EMPTY, BLAST, "airblast", [(None, 133)], [(None, 133)]),
        (HOME, TUNNEL, "ground_borne", [(35, 40)], [(30, 35)]),
        *((each, TUNNEL, "ground_borne", [], []) for each in (SHOP, EMPTY)),
    ],
)
def test_tables_3_and_5(building, one, measure, by_day, at_night):
    assert [limits(one, measure, when, **building) for when in (DAY, NIGHT)] == [by_day, at_night]


@pytest.mark.parametrize(
    ("frequency_hz", "light_mm_s"), [(None, 15), (4, 15), (9.5, 17.5), (15, 20), (27.5, 35), (40, 50), (100, 50)]
)
@pytest.mark.parametrize(("transient", "share"), [(True, 1), (False, 0.5)])
def test_table_4(frequency_hz, light_mm_s, transient, share):
    one = shaker(1, frequency_hz=frequency_hz, transient=transient)
    assert limits(one, "foundation", structure="reinforced") == [(5, 50 * share)]
    for structure in ("light", "engineered", "fragile"):
        assert limits(one, "foundation", structure=structure) == [(5, pytest.approx(light_mm_s * share))]


@pytest.mark.parametrize(
    ("model", "mm_s"),
    # The measured roller's 29 Hz gives half of 20 + 30 × 14 / 25.
    [("percussive_piling", 15), ("dynamic_compaction", 15), ("measured", 18.4)]
    + [(model, 7.5) for model in ("vibratory_piling", "stone_columns", "tunnelling", "fwd", "fta")],
)
def test_which_work_is_transient(model, mm_s):
    assert limits(source(model), "foundation")[0] == (5, pytest.approx(mm_s))


@pytest.mark.parametrize(
    ("structure", "in_s"), [("reinforced", 0.5), ("engineered", 0.3), ("light", 0.2), ("fragile", 0.12)]
)
def test_the_ftas_limits_join_the_guides(structure, in_s):
    for one, method in [(source("fta"), "nzs6803"), (ROLLER, "fta")]:
        assert limits(one, "foundation", method=method, structure=structure)[1:] == [(None, pytest.approx(25.4 * in_s))]


@pytest.mark.parametrize("method", ["bs5228", "fta", "hk"])
def test_the_guides_categories_hold_under_every_method(method):
    assert limits(ROLLER, "floor", NIGHT, method=method) == [(0.3, 1)]


@pytest.mark.parametrize(
    ("when", "parts"),
    [
        (hours("06:29", "12:00"), ["day", "night"]),
        (hours("12:00", "20:01"), ["day", "night"]),
        (hours("19:59", "23:00"), ["day", "night"]),
        (hours("23:00", "06:31"), ["day", "night"]),
        (hours("06:30", "20:00", SUNDAY), ["day"]),
        (hours("20:00", "06:30", SUNDAY), ["night"]),
    ],
)
def test_a_minute_in_a_period_brings_its_criteria(when, parts):
    assert limits(TUNNEL, "floor", when) == [{"day": (1, 5), "night": (0.3, 1)}[part] for part in parts]
    assert limits(TUNNEL, "ground_borne", when) == [{"day": (35, 40), "night": (30, 35)}[part] for part in parts]


@pytest.mark.parametrize(
    ("floor_mm_s", "verdict", "figure", "required"),
    [
        (1, "Within Category A", "1 mm/s", []),
        (1.001, "Over Category A", "just over 1 mm/s", ["assess"]),
        (5, "Over Category A", "5 mm/s", ["assess"]),
        (5.001, "Over Category B", "just over 5 mm/s", ["monitoring"]),
    ],
)
def test_a_limit_is_exceeded_only_above_it(floor_mm_s, verdict, figure, required):
    found = predicted(shaker(floor_mm_s / 2), DAY)
    assert (found.verdict, found.checks[0].figure) == (verdict, figure)
    assert [word for word in ("assess", "monitoring") if word in found.required] == required


@pytest.mark.parametrize(("level_db", "over"), [(35.49, ""), (35.51, "A"), (40.49, "A"), (40.51, "B")])
def test_decibels_are_rounded_before_they_are_judged(level_db, over):
    assert predicted(source("tunnelling", 10 ** ((127 - level_db) / 54)), DAY).checks[-1].over == over


@pytest.mark.parametrize(
    ("one", "verdict"),
    [
        (source("blasting", 150), "Over Category B for airblast"),
        (source("blasting", 50), "Over Category B"),
        (source("tunnelling", 35), "Over Category B for ground-borne noise"),
    ],
)
def test_the_verdict_says_when_it_is_the_sound_that_is_over(one, verdict):
    assert predicted(one, DAY).verdict == verdict


@pytest.mark.parametrize(("floor_mm_s", "exceeds", "over"), [(0.3, False, ""), (0.5, None, ""), (2, True, "A")])
def test_with_no_hours_only_what_holds_day_and_night_is_said(floor_mm_s, exceeds, over):
    found = predicted(shaker(floor_mm_s / 2))
    assert (found.exceeds, found.over) == (exceeds, over)


@pytest.mark.parametrize(
    ("from_mm_s", "below", "above"),
    [
        (0.14, "unlikely to feel", "stillest places"),
        (0.3, "stillest places", "at home may just feel"),
        (1, "at home may just feel", "likely to complain"),
        (10, "likely to complain", "more than a moment"),
    ],
)
def test_table_2(from_mm_s, below, above):
    assert below in predicted(shaker(0.499 * from_mm_s)).feeling
    assert above in predicted(shaker(0.5 * from_mm_s)).feeling


def test_nobody_is_at_home_in_a_shop_or_an_empty_building():
    assert [predicted(shaker(1), **each).feeling for each in (SHOP, EMPTY)] == ["People are likely to feel it.", ""]


def test_a_workplace_shaken_at_night_passes_with_a_warning():
    strong, weak = (predicted(shaker(mm_s), NIGHT, **SHOP) for mm_s in (1.1, 1))
    assert (strong.exceeds, list(weak.cautions)) == (False, [])
    assert "no limit inside a workplace at night" in next(strong.cautions)


def test_a_survey_is_needed_over_category_a_at_the_foundation():
    # 266 / d^1.3 is 5 mm/s at 21.3 m.
    receivers = [{"name": "Near"}, {"name": "Far"}, {"name": "Shed", **EMPTY}, {"name": "Piled", "foundation": "piles"}]
    result = assessed(shaking(source("vibratory_piling", [21, 22, 21, 21]), receivers=receivers))
    assert result.surveys == ["Near", "Shed"]


def test_sources_are_never_summed_and_leave_the_noise_alone():
    result = assessed(shaking(shaker(0.4), shaker(0.4), hours=hours(), items=[machine(60)]))
    assert (result.exceeds, result.results[0].laeq) == (False, pytest.approx(60))


def listed(one, **building):
    found = assumptions(assessed(shaking(one, hours=DAY, receivers=[building])))
    return {each.text: each.effect_db for each in found if each.text.startswith("Vibration")}


@pytest.mark.parametrize(
    ("one", "building", "words", "ratio"),
    [
        (source("stone_columns", probability_pct=50), {}, "more than a 5 % chance", 95 / 33),
        (source("vibratory_piling", 10, phase="steady"), {}, "starting and stopping", 10**0.2),
        (source("percussive_piling", kp=1), {}, "refusal", 5),
        (source("blasting", site_constant=10), {}, "site constant", 10),
        (source("blasting", frequency_hz=40), {}, "damage limit", 50 / 15),
        (source("measured", 110, soil_class="I"), {}, "damps more", 2.0138),
        (source("fta", ppv_25ft_in_s=0.322), {}, "typed ppv", 2),
        (source("fta", 76.2, exponent=2), {}, "fade faster", 10**0.5),
        (TUNNEL, {"foundation": "piles"}, "foundation", 1 / 0.56),
        (TUNNEL, {"storeys": 2}, "ground floor", 1 / 0.89**2),
        (TUNNEL, {"floor_resonance": False}, "resonate", 2),
        (TUNNEL, {"structure": "reinforced"}, "bear more", 25 / 7.5),
        (BLAST, {"structure": "reinforced"}, "bear more", 50 / 15),
        (source("stone_columns"), SHOP, "workplace", 2),
    ],
)
def test_a_lenient_choice_is_listed_with_its_effect(one, building, words, ratio):
    [(text, effect_db)] = listed(one, **building).items()
    assert words in text
    assert 10 ** (effect_db / 20) == pytest.approx(ratio, rel=1e-4)


def test_an_empty_building_is_listed_though_its_effect_has_no_figure():
    assert listed(TUNNEL, name="Shed", **EMPTY) == {"Vibration at Shed: it is taken to be empty.": None}


def test_cautious_choices_are_not_listed():
    assert listed(source("percussive_piling", kp=5)) == listed(source("measured", soil_class="III")) == {}
