"""A row's two names, the table of plant and a project's own hours, in every file."""

import pytest

from calculator.assessment import assess, parse_document
from calculator.assessment.analysis.assumptions import assumptions
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.methods import METHODS
from calculator.exchange.exporting.document_json import read_json
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.exporting.terminal_text import write_text
from calculator.exchange.inputs import diff
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.report.plant import plant_table
from tests.builders import assessed, document, hours, machine
from tests.exchange.lists import document_of, read
from tests.exchange.test_reports import printed
from tests.releases import FOLDER
from tests.spreadsheets import opened, table

RENAMED = {"name": "Road planer, 17 t", "ref": "C.5.9", "distance_m": 20}
BANDS = [
    {"name": "City centre", "days": ["mon", "tue"], "start": "06:30", "end": "22:30", "laeq_db": 75, "lafmax_db": 90},
    {"uses": ["commercial", "industrial"], "laeq_db": 65.5},
    {"name": "=1+1", "days": ["sun"], "start": "22:00", "end": "06:00", "lafmax_db": 70},
]
OWN_HOURS = document(machine(), hours=hours(), limits={"reason": "Rule E25", "bands": BANDS})


def naming_effects_db(**item):
    found = assumptions(assessed(document({"distance_m": 20, **item}, hours=hours())))
    return [assumption.effect_db for assumption in found if "its name suggests" in assumption.text]


@pytest.mark.parametrize(
    ("name", "ref", "effect_db"),
    [
        # BS 5228-1 Annex C: the 17 t planer is 82 dB and the mini planer 68.
        ("Road planer, 17 t", "C.5.9", 82 - 68),
        ("Road planer", "C.5.9", 82 - 68),
        # The only vibratory rig is 88 dB, and this power pack 69.
        ("Vibratory piling rig", "C.3.5", 88 - 69),
    ],
)
def test_a_name_that_suggests_a_louder_machine_is_an_assumption(name, ref, effect_db):
    assert naming_effects_db(name=name, ref=ref) == [pytest.approx(effect_db)]


@pytest.mark.parametrize(
    ("name", "ref"),
    [
        ("Small planer", "C.5.9"),
        ("Mini planer, 3 t", "C.5.7"),
        ("Digger, 25 t", "C.2.3"),
        ("Truck", "C.4.20"),
        ("Roller", "C.5.23"),
        ("Generator", "C.5.7"),
        ("North end", "C.5.9"),
    ],
)
def test_a_fair_name_or_a_quieter_one_is_not(name, ref):
    assert naming_effects_db(name=name, ref=ref) == []


def test_both_names_are_in_every_output():
    data = document(RENAMED, hours=hours())
    result = assessed(data)
    both = "Road planer, 17 t (library: Mini planer, 3 t, C.5.9)"
    assert both in write_text(result)
    assert both in printed(data, "pdf")
    assert both in printed(data, "docx")
    assert '"Road planer, 17 t","Mini planer, 3 t"' in EXPORTS["csv"].write(result).decode()
    book = opened(EXPORTS["xlsx"].write(result))
    for title in ("Equipment", "Working"):
        [row] = table(book, title)
        assert (row["Equipment"], row["Library name"]) == ("Road planer, 17 t", "Mini planer, 3 t")
    assert result_data(result)["results"][0]["items"][0]["library_name"] == "Mini planer, 3 t"


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_renamed_row_bands_and_confirmations_come_back(ending):
    confirmations = [{"doubt": "an old key", "reason": '=Seen, on "site"'}]
    result = assessed({**OWN_HOURS, **document(RENAMED, hours=hours()), "confirmations": confirmations})
    again = document_of(EXPORTS[ending].write(result))
    assert again.activities[0].items == result.document.activities[0].items
    assert again.limits == result.document.limits
    assert again.confirmations == result.document.confirmations


def test_a_band_that_has_lost_a_column_is_refused():
    text = EXPORTS["csv"].write(assessed(OWN_HOURS)).decode("utf-8-sig")
    with pytest.raises(UnreadableError, match="lost its column “Buildings”"):
        read(text.replace(",Buildings,", ",Who,"))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_of_the_first_release_imports(ending):
    original = assess(read_json((FOLDER / "1/nzs6803.json").read_bytes()))
    again = assess(document_of((FOLDER / f"1/export.{ending}").read_bytes()))
    assert again.document.limits == original.document.limits
    assert [outcome.laeq for outcome in again.results] == pytest.approx([outcome.laeq for outcome in original.results])


def test_reports_list_the_bands_and_their_reason():
    for text in (write_text(assessed(OWN_HOURS)), printed(OWN_HOURS, "pdf"), printed(OWN_HOURS, "docx")):
        for words in ("Rule E25", "City centre", "90 dB LAFmax", "65.5 dB LAeq", "commercial and industrial"):
            assert words in text
    assert result_data(assessed(OWN_HOURS))["limits_reason"] == "Rule E25"


def changes(old, new):
    return list(map(str, diff.changes(diff.described(parse_document(old)), diff.described(parse_document(new)))))


def test_a_changed_band_is_listed():
    raised = {**OWN_HOURS, "limits": {"reason": "Rule E25", "bands": [{**BANDS[0], "laeq_db": 80}, *BANDS[1:]]}}
    [change] = changes(OWN_HOURS, raised)
    assert change.startswith("Project limit, City centre")
    assert change.endswith("LAeq limit (dB): 75 → 80")


def test_bands_in_another_order_are_a_change():
    assert len(changes(OWN_HOURS, {**OWN_HOURS, "limits": {"reason": "Rule E25", "bands": BANDS[::-1]}})) == 2


def test_a_confirmation_is_listed_in_words():
    confirmed = {**OWN_HOURS, "confirmations": [{"doubt": "key", "reason": "Timed on site"}]}
    assert changes(OWN_HOURS, confirmed) == ["Confirmation, “Timed on site”: nothing → included"]


def test_the_table_of_plant_gives_each_input():
    rows = [
        {**RENAMED, "movement": "slow", "site_length_m": 40, "time_pct": 50, "screening_db": [5, 0], "height_m": 0.1},
        {"ref": "C.2.34", "lp_10m": 70, "movement": "fast", "speed_kmh": 80, "quantity": 4, "distance_m": 30},
    ]
    _, plant = plant_table(assessed(document(*rows, receivers=[{"name": "House"}, {"name": "Shop"}])))
    assert plant["rows"] == [
        [
            "Road planer, 17 t (library: Mini planer, 3 t, C.5.9)",
            "68 dB", "Slow, along 40 m", "1", "50 %", "0.1 m", "5 dB, at House",
        ],
        ["Lorry (C.2.34)", "70 dB, typed; library 80 dB", "Fast, 80 km/h", "4 an hour", "100 %", "1.5 m", "none"],
    ]  # fmt: skip


def test_heights_are_printed_where_a_barrier_counts():
    data = document(
        {"lp_10m": 80, "position": [0, 0]},
        receivers=[{"name": "Behind", "position": [0, 30], "height_m": 0.2}, {"name": "Open", "position": [0, -30]}],
        plan={"barriers": [{"name": "Hoarding", "points": [[-50, 5], [50, 5]], "height_m": 2.4}]},
    )
    *_, heights = plant_table(assessed(data))
    assert heights["rows"] == [["Heights of barriers", "Hoarding, 2.4 m"], ["Heights of windows", "Behind, 0.2 m"]]


def test_a_column_that_a_method_relabels_keeps_its_range():
    sheet = opened(EXPORTS["xlsx"].write(assessed(document(machine(), method="fta"))), formulas=True)["Equipment"]
    highest = {}
    for rule in sheet.data_validations.dataValidation:
        if rule.type == "decimal":
            [cells] = rule.sqref.ranges
            highest[sheet.cell(2, cells.min_col).value] = float(rule.formula2)
    assert highest["Distance (ft)"] == pytest.approx(MAX_DISTANCE_M / 0.3048)
    assert highest[f"{METHODS['fta'].time_label} (%)"] == 100
