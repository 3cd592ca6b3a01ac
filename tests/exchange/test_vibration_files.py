"""Vibration in pasted readings, in exports and on the command line."""

import json

import pytest

from calculator.cli import main
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs.parsing import UnreadableError, read_pairs
from tests.builders import assessed, hours, machine
from tests.exchange.test_round_trip import ENDINGS, alike, imported_again
from tests.shaking import INPUTS, shaking, source
from tests.teams import pdf_text

BUILDINGS = [
    {"name": "Flats", "foundation": "low_rise", "storeys": 2, "floor_resonance": False},
    {"name": "Store", "use": "industrial", "structure": "reinforced", "occupied": False},
]
EVERY_KIND = [
    *(source(model, [30, 45.5]) for model in INPUTS),
    source("vibratory_piling", name="=Sheets, 2", phase="start_up", probability_pct=33, frequency_hz=25),
    source("percussive_piling", energy_j=None, mass_t=4, drop_m=0.6, toe_depth_m=0),
    source("measured", scala_blows=0, transient=True),
    source("measured", ref=None, ppv_10m_mm_s=2.5, attenuation_per_m=0),
    source("measured", soil_class="III"),
    source("fta", ppv_25ft_in_s=0.003, exponent=1.1),
    source("blasting", site_constant=516),
]


@pytest.mark.parametrize(
    "text",
    [
        "0.2\t10.4\r\n0.3\t9.8\r\n0.45\t8.4\r\n",
        "Distance (m)\tppv (mm/s)\n0.2\t10.4\n\n0.3\t9.8\n0.45\t8.4",
        "0,2\t10,4\n0,3\t9,8\n0,45\t8,4",
        "0.2\t0.3\t0.45\n10.4\t9.8\t8.4",
        "0.2 10.4\n0.3  9.8\n0.45 8.4",
        "0.2,10.4\n0.3,9.8\n0.45,8.4",
        "0.2, 10.4; 0.3, 9.8; 0.45, 8.4",
    ],
)
def test_pasted_readings(text):
    assert read_pairs(text) == [[0.2, 10.4], [0.3, 9.8], [0.45, 8.4]]


@pytest.mark.parametrize("text", ["0,2 10,4\n0,3 9,8", "1\t0.2\t10\n2\t0.3\t9\n3\t0.4\t8", "0.2 10.4\n0.3", "0.2 ten"])
def test_readings_that_could_be_misread_are_refused(text):
    with pytest.raises(UnreadableError):
        read_pairs(text)


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(("method", "items"), [("nzs6803", []), ("fta", [machine()])])
def test_every_kind_comes_back_from_an_export(ending, method, items):
    result = assessed(shaking(*EVERY_KIND, hours=hours(), items=items, receivers=BUILDINGS, method=method))
    assert result_data(imported_again(result, ending)) == alike(result_data(result))


def test_the_report_works_every_kind():
    text = pdf_text(EXPORTS["pdf"].write(assessed(shaking(*map(source, INPUTS), hours=hours()))))
    assert text.count("Vibration working:") == len(INPUTS)
    assert "Predicted noise" not in text


@pytest.fixture
def calc(tmp_path, capsys):
    """By day at 30 m, 266 / d^1.3 is 3.196 mm/s, and twice that on the floor."""
    path = tmp_path / "piling.json"
    path.write_text(json.dumps(shaking(source("vibratory_piling"), hours=hours())))

    def run(*options):
        assert main(["calc", str(path), *options]) == 0
        return capsys.readouterr().out

    return run


def test_calc_as_a_table(calc):
    text = " ".join(calc().split())
    assert "3.2 mm/s on open ground. Over Category B" in text
    assert "6.39 mm/s over B 1 mm/s, met from 125 m (rough) 5 mm/s, met from 37 m" in text


def test_calc_as_csv(calc):
    assert ",3.1961,Over Category B,not needed," in calc("--format", "csv")


def test_calc_as_json(calc):
    [result] = json.loads(calc("--format", "json"))["results"]
    [found] = result["vibration"]
    assert (result["laeq"], found["airblast_db"], found["category_exceeded"]) == (None, None, "B")
    assert found["floor_mm_s"] == pytest.approx([6.392, 6.392], abs=1e-3)
    assert [(each["setback_a_rough"], each["setback_b_rough"]) for each in found["criteria"]] == [
        (True, False),
        (False, False),
    ]
