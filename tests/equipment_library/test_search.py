"""Search, in the words used on a New Zealand site."""

import csv
import re
from pathlib import Path

import pytest

from equipment_library.catalogue import packaged_catalogue

search = packaged_catalogue().search
OVERSEAS = {"fta", "hong_kong"}


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("20t digger", "excavator"),
        ("excavater", "excavator"),
        ("excav", "excavator"),
        ("mini digger", "^mini tracked excavator"),
        ("genset", "generator"),
        ("truck", "(lorry|truck)(?! with)"),
        ("truck and trailer", "lorry"),
        ("rock breaker", "rockbreaker|breaker mounted"),
        ("jackhammer", "hand-held"),
        ("milling", "planer|milling"),
        ("hiab", "hiab|lifting boom"),
        ("wheel loader", "wheeled loader"),
        ("Chain Saws", "chain ?saw"),
    ],
)
def test_best_matches_are_that_machine_at_work_from_current_data(query, name):
    best = search(query)[:2]
    assert len(best) == 2
    for entry in best:
        assert re.search(name, entry.equipment.lower())
        assert entry.source != "bs5228_d"
        assert not entry.idling


def test_size_brings_machines_of_about_that_weight_first():
    weights_t = [entry.weight_t for entry in search("20t digger")]
    assert weights_t[:2] == pytest.approx([20] * 2, abs=3)
    assert weights_t[:10] == pytest.approx([20] * 10, rel=0.4)
    assert search("5 tonne digger")[0].weight_t == 5


def test_sheet_piling_does_not_lead_with_the_quiet_jacking_rigs():
    assert "Vibratory piling rig" in search("sheet piling")[0].equipment


@pytest.mark.parametrize("query", ["tracked excavator", "dump truck", "grader", "roller", "dozer"])
def test_current_working_entries_rank_above_historic_and_idling_ones(query):
    named = [entry for entry in search(query) if query in entry.equipment.lower() and "Unreliable" not in entry.note]
    second_best = [entry.source == "bs5228_d" or entry.idling for entry in named if entry.source not in OVERSEAS]
    assert set(second_best) == {False, True}
    assert second_best == sorted(second_best)


@pytest.mark.parametrize("query", ["dump truck", "grader", "roller", "dozer"])
def test_american_and_hong_kong_entries_rank_last_unless_preferred(query):
    named = [entry for entry in search(query) if query in entry.equipment.lower() and "Unreliable" not in entry.note]
    overseas = [entry.source in OVERSEAS for entry in named if not entry.idling]
    assert set(overseas) == {False, True}
    assert overseas == sorted(overseas)


@pytest.mark.parametrize("source", sorted(OVERSEAS))
@pytest.mark.parametrize("query", ["grader", "roller", "dozer", "generator", "truck", "concrete pump"])
def test_american_and_hong_kong_entries_rank_first_when_preferred(query, source):
    assert search(query, prefer={source})[0].source == source


def test_idling_entries_come_when_asked_for():
    assert search("excavator idling")[0].idling


@pytest.mark.parametrize(
    ("query", "refs"),
    [
        ("C2.14", ["C.2.14"]),
        ("c.2/14", ["C.2.14"]),
        ("Table C.2 no 14", ["C.2.14"]),
        ("C.12.1", ["C.12.1a", "C.12.1b"]),
        ("C.7.100", ["D.7.100"]),
        ("table c2", [f"C.2.{number}" for number in range(1, 47)]),
    ],
)
def test_references(query, refs):
    assert [entry.ref for entry in search(query)] == refs


def test_preferred_source_comes_first():
    assert search("grader", prefer={"bs5228_d"})[0].source == "bs5228_d"


def test_mulcher_is_not_taken_for_a_concrete_muncher():
    assert not any("Pulverizer" in entry.equipment for entry in search("mulcher"))


@pytest.mark.parametrize("query", ["xylophone", "(((", "0t", "C.99.1", "挖掘机"])
def test_nonsense_finds_nothing(query):
    assert search(query) == []


def test_nine_in_ten_trade_words_find_a_fitting_entry_first():
    """The words, and the names that count as fitting, are model-labelled."""
    with (Path(__file__).parent / "trade_words.csv").open() as file:
        rows = list(csv.DictReader(file))
    missed = []
    for row in rows:
        first = search(row["words"])[:1]
        named = first and re.search(row["fitting"], first[0].equipment, re.IGNORECASE)
        if not (named and first[0].level_10m_db >= float(row["least_db"] or 0) and not first[0].idling):
            missed.append(row["words"])
    assert len(missed) <= len(rows) / 10, missed


@pytest.mark.parametrize(("query", "name"), [("D6", "dozer"), ("20 tonner", "excavator"), ("table D6", "mixer")])
def test_a_size_alone_is_the_machine_that_crews_call_by_it(query, name):
    assert name in search(query)[0].equipment.lower()
