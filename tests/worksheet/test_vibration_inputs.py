"""Bad and missing inputs for vibration, through the API and the page."""

import json
import random
import re

import pytest

from calculator.assessment.vibration.kinds import KINDS
from equipment_library.stored import forget_catalogue
from tests.builders import hours, refusals
from tests.shaking import INPUTS, READINGS, shaker, shaking, source
from tests.tabs import Tab, text_of

AT = "activities.0.vibration.0."
NO_HAMMER = {"mass_t": None, "drop_m": None}
# The ends of what each field accepts.
EXTREMES = {
    "distance_m": (1e-6, 10_000),
    "drums": (1, 4),
    "amplitude_mm": (1e-6, 10),
    "drum_width_m": (1e-6, 5),
    "energy_j": (1, 1e8),
    "mass_t": (0.001, 300),
    "drop_m": (0.001, 100),
    "toe_depth_m": (0, 200),
    "charge_kg": (1e-6, 10_000),
    "fwd_mass_kg": (1, 50_000),
    "fwd_drop_m": (0.001, 100),
    "readings": ([[0.01, 1000], [0.1, 0.02], [0.1, 0.01]], [[0.01, 0.002], [1, 1000], [1000, 0.001]]),
}
OPTIONAL = {
    "measured": {"ppv_10m_mm_s": (1e-6, 1000), "attenuation_per_m": (0, 1)},
    "fta": {"ppv_25ft_in_s": (1e-6, 40), "exponent": (0.5, 2)},
}


@pytest.fixture
def client(client, db):
    """Vibration needs none of the stored library, which is slow to load."""
    yield client
    forget_catalogue()


def first_source(tab):
    return re.search(r'name="(v\d+)\.distance_m@', tab.html)[1]


def missing_input_cases():
    """Each kind of source without its distance, and then without each input that it needs."""
    cases = []
    for model in INPUTS:
        cases.append((source(model, None), "distance_m", "distance"))
    for model, kind in KINDS.items():
        for name in kind.needs:
            cases.append((source(model, **{name: None}), name, ""))
    return cases


@pytest.mark.parametrize(
    ("one", "name", "words"),
    [
        *missing_input_cases(),
        (source("tunnelling", 0), "distance_m", "over 0"),
        (source("tunnelling", [10, 20]), "distance_m", ""),
        (source("tunnelling", charge_kg=5), "charge_kg", "does not use this"),
        (source("stone_columns", probability_pct=10), "probability_pct", "50, 33 or 5"),
        (source("vibratory_compaction", phase="all"), "phase", "steady"),
        (source("vibratory_compaction", drums=1.5), "drums", "whole"),
        (source("percussive_piling", energy_j=None), "mass_t", "or the energy"),
        (source("percussive_piling", energy_j=None, mass_t=4), "drop_m", "its drop"),
        (source("percussive_piling", mass_t=4, drop_m=1), "energy_j", "two ways"),
        (source("blasting", charge_kg=-1), "charge_kg", "over 0"),
        (source("blasting", charge_kg="10"), "charge_kg", "Enter a charge"),
        (source("blasting", site_constant=5), "site_constant", "10 to 516"),
        (source("measured", ref=None), "ref", "Choose a machine"),
        (source("measured", ref="NZV.21"), "ref", "NZV.1 to NZV.20"),
        (source("measured", ref="FTAV.1"), "ref", "NZV.1 to NZV.20"),
        (source("fta", ref="C.2.14"), "ref", "FTAV.1 to FTAV.14"),
        *((source("measured", ref=ref), "soil_class", "Choose your site") for ref in ("NZV.4", "NZV.6", "NZV.20")),
        (source("measured", soil_class="I", scala_blows=3), "scala_blows", "one way"),
        (source("measured", ref=None, ppv_10m_mm_s=3, scala_blows=3), "frequency_hz", "frequency"),
        (source("fwd", readings=READINGS[:2]), "readings", "3"),
        (source("fwd", readings=[[1, 3], [1, 2], [1, 1]]), "readings", "one distance"),
        (source("fwd", readings=[[1, 1], [2, 2], [3, 3]]), "readings", "do not fall"),
        (source("fwd", readings=[[1, 1000], [1.001, 1], [1.002, 0.001]]), "readings", "faster than any ground"),
        (source("fwd", **NO_HAMMER, drum_diameter_m=1.5), "blows_per_m", "A roller's energy"),
    ],
)
def test_the_message_is_at_the_field(one, name, words):
    [(field, message)] = refusals(shaking(one)).items()
    assert field == AT + name
    assert words in message


@pytest.mark.parametrize("model", INPUTS)
def test_the_most_extreme_inputs_give_finite_figures_and_a_page(client, model):
    choose = random.Random(model).choice
    extremes = {name: EXTREMES[name] for name in ("distance_m", *INPUTS[model]) if name in EXTREMES}
    extremes.update(OPTIONAL.get(model, {}))
    sources = []
    for _ in range(10):
        inputs = {name: choose(ends) for name, ends in extremes.items()}
        sources.append(source(model, **inputs))
    data = shaking(*sources, receivers=[{"storeys": 20, "foundation": "piles"}])
    response = client.post("/api/v1/calculate", data, "application/json")
    assert response.status_code == 200, response.json()
    found = json.loads(response.content, parse_constant=pytest.fail)["results"][0]["vibration"]
    assert [entry["ppv_mm_s"] >= 0 for entry in found] == [True] * 10
    page = Tab.holding(client, data)
    assert page.text.count("mm/s on open ground.") == 10
    assert not re.search(r"\b(nan|inf)\b", page.html)


@pytest.mark.parametrize("model", INPUTS)
def test_the_api_refuses_nonsense_in_every_field(client, model):
    for value in (-1, 1e300, "?", [[]], {}):
        names = {"distance_m", *KINDS[model].fields}
        data = shaking(*(source(model, **{name: value}) for name in names))
        response = client.post("/api/v1/calculate", data, "application/json")
        assert response.status_code == 422
        assert {error["field"].split(".")[4] for error in response.json()["errors"]} >= names - {"ref"}


@pytest.mark.parametrize("model", INPUTS)
def test_nonsense_typed_in_any_number_leaves_a_message_and_no_figure(client, model):
    tab = Tab.holding(client, shaking(source(model), hours=hours()))
    part, choose = first_source(tab), random.Random(model).choice
    inputs = re.findall(rf'<input type="text" inputmode="decimal" id="({part}\.[^"]+)"[^>]* value="([^"]*)"', tab.html)
    assert len(inputs) >= 2
    for key, before in inputs:
        tab.type(key, choose(["-1", "1e308", "1e999", "nan", "ten", "1 2"]))
        assert f'id="error-{key}"' in tab.html
        assert "on open ground" not in tab.text
        assert "No verdict on vibration" in tab.text
        assert "on open ground" in tab.type(key, before).text


@pytest.mark.parametrize("text", ["1 2 3", "1 2; 3", "0 0; 1 1; 2 2", "1 9; 2 -8; 3 7", "1 9", ";", "1 2;" * 201])
def test_bad_readings_leave_a_message_and_no_figure(client, text):
    tab = Tab.holding(client, shaking(source("fwd")))
    key = f"{first_source(tab)}.readings"
    assert f'id="error-{key}"' in tab.type(key, text).html
    assert "on open ground" not in tab.text


def test_a_bad_building_gives_no_figure(client):
    tab = Tab.holding(client, shaking(shaker(0.1), hours=hours()))
    assert "Vibration is within Category A" in tab.text
    assert 'id="error-r1.storeys"' in tab.type("r1.storeys", "two").html
    assert "on open ground" not in tab.text
    assert "within Category A" not in tab.text


def test_an_unfinished_source_withholds_a_pass(client):
    tab = Tab.holding(client, shaking(shaker(0.1), source("blasting", charge_kg=None), hours=hours()))
    assert "No verdict on vibration yet. Blasting is not finished." in tab.text


def test_an_unfinished_source_is_not_exported(client):
    response = Tab.holding(client, shaking(source("blasting", charge_kg=None))).then("pdf")
    assert "Vibration from Blasting" in text_of(response)


def test_choosing_another_machine_replaces_the_stored_entry(client):
    tab = Tab.holding(client, shaking(source("measured", 10)))
    assert "7 mm/s on open ground" in tab.text
    assert "12.4 mm/s on open ground" in tab.type(f"{first_source(tab)}.ref", "NZV.17").text


def test_energy_is_typed_in_kilojoules(client):
    tab = Tab.holding(client, shaking(source("percussive_piling", energy_j=None)))
    assert "5.45 mm/s on open ground" in tab.type(f"{first_source(tab)}.energy_j", "25").text
