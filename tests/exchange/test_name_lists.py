"""Lists of names with no levels."""

import json

import pytest

from calculator.cli import main
from calculator.exchange.importing import understand
from calculator.exchange.importing.name_list.phrases import read_phrase, split
from equipment_library.catalogue import packaged_catalogue


def read(text, **choices):
    return understand(text.encode(), choices, packaged_catalogue())


@pytest.mark.parametrize(
    "text",
    ["2x {}", "2 x {}", "2×{}", "{} x2", "{} x 2", "x2 {}", "2 no. {}", "2no {}", "two {}", "2 {}", "{} (2)", "{}: 2"],
)
@pytest.mark.parametrize("name", ["13t digger", "6 wheeler", "roller", "6x4 tipper"])
def test_a_count_is_taken_from_the_name(text, name):
    assert read_phrase(text.format(name))[:2] == (name, 2)


@pytest.mark.parametrize(
    "name",
    ["6 wheeler", "six wheeler", "13t digger", "5 tonne digger", "1.7t digger", "6x4 tipper", "4 x 4 ute", "ute 4x4",
     "360 digger", "4 inch pump", "20 kVA genset", "two stroke saw", "Cat 320", "2 t roller"],
)  # fmt: skip
def test_a_size_is_not_a_count(name):
    assert read_phrase(name)[:2] == (name, None)


def test_a_distance_is_taken_from_the_name():
    assert read_phrase("a pair of rollers at 30m") == ("rollers", 2, 30)


def test_a_line_is_split_between_machines_only():
    line = "1. digger (13t, tracked), truck and trailer & saw and 1.5t roller."
    assert split(line) == ["digger (13t, tracked)", "truck and trailer", "saw", "1.5t roller"]


@pytest.mark.parametrize(
    "text",
    [
        "2x 13t digger, 6 wheeler, plate compactor",
        "For Monday:\n- two 13t digger\n- 6 wheeler\n- plate compactor",
        "Paving: 13t digger: 2; 6 wheeler & plate compactor",
        "Equipment\n13t digger x2\n6 wheeler\nplate compactor",
        "Plant,Qty\n13t digger,2\n6 wheeler,1\nplate compactor,1",
    ],
)
def test_a_list_is_ready_to_calculate_however_it_is_laid_out(text):
    found = read(text, distance="30")
    items = found.document.activities[0].items
    assert [(item.name, item.quantity) for item in items] == [
        ("13t digger", 2),
        ("6 wheeler", 1),
        ("plate compactor", 1),
    ]
    assert "excavator" in items[0].entry.equipment.lower()
    assert not found.gaps
    assert len(found.matches) == 3


def test_an_unknown_name_stops_the_import_until_it_is_settled():
    text = "plate compactor, thingamajig"
    assert read(text).document is None
    assert len(read(text, **{"row.2": "skip"}).document.activities[0].items) == 1
    assert read(text, **{"row.2": "C.2.14"}).document.activities[0].items[1].entry.ref == "C.2.14"


def test_a_level_in_running_text_is_not_replaced_by_the_librarys():
    assert read("plate compactor 95 dB, 13t digger", distance="30").document is None


def test_the_command_names_its_matches_or_refuses_with_candidates(tmp_path, capsys):
    path = tmp_path / "list.txt"
    path.write_text("plate compactor, 900t digger")
    command = ["calc", str(path), "--distance", "30", "--format", "json"]
    assert main(command) == 1
    assert "--row 2=C." in capsys.readouterr().err
    assert main([*command, "--row", "2=skip"]) == 0
    assert "“plate compactor”, is taken as " in json.loads(capsys.readouterr().out)["import_notes"][0]


def test_a_count_in_words_is_taken_in_a_table_too():
    (item,) = read("Plant,Distance (m)\ntwo diggers,30").document.activities[0].items
    assert item.quantity == 2
