"""Where a wrong guess would change the level, the reader asks. A bad cell is named."""

import json

import pytest

from calculator.cli import main
from tests.exchange.lists import HEADINGS, at_facade, notices, read, together, totals
from tests.spreadsheets import saved, workbook

UNKNOWN_LEVEL = "Equipment,Noise level dB,Distance (m)\nPump,96,40"
TWO_SHEETS = workbook(Day=[HEADINGS.split(","), ["Saw", 84, 40]], Night=[HEADINGS.split(","), ["Pump", 68, 40]])
# A list, the question that it raises, and the level for each answer.
DOUBTS = {
    "kind of level": (UNKNOWN_LEVEL, "column.B", {"lwa": at_facade(68, 40), "lp_10m": at_facade(96, 40)}),
    "fractions": (
        f"{HEADINGS},On-time\nPump,68,40,0.5",
        "times",
        {"fraction": at_facade(68, 40, time_pct=50), "percent": at_facade(68, 40, time_pct=0.5)},
    ),
    "a time of 1": (
        f"{HEADINGS},On-time\nPump,68,40,1",
        "times",
        {"fraction": at_facade(68, 40), "percent": at_facade(68, 40, time_pct=1)},
    ),
    "decimal mark": (
        "Equipment;Level at 10 m;Distance (m)\nPump;68;1.200",
        "decimal",
        {"comma": at_facade(68, 1200), "point": at_facade(68, 1.2)},
    ),
    "feet or metres": (
        "Distances in feet\nEquipment,Level at 10 m,Distance\nPump,68,100",
        "column.C",
        {"distance_ft": at_facade(68, 30.48), "distance_m": at_facade(68, 100)},
    ),
    "engine load": (f"{HEADINGS},Engine load %\nPump,68,40,50", "column.D", {"ignore": at_facade(68, 40)}),
    "hours or per cent": (f"{HEADINGS},Operating time\nPump,68,40,8", "column.D", {"ignore": at_facade(68, 40)}),
    "barrier height": (f"{HEADINGS},Barrier (m)\nPump,68,40,2.4", "column.D", {"ignore": at_facade(68, 40)}),
    "fleet number": (f"Plant no.,{HEADINGS}\n17,Pump,68,40", "column.A", {"ignore": at_facade(68, 40)}),
    "levels that disagree": (f"{HEADINGS},SWL\nPump,68,40,110", "column.D", {"ignore": at_facade(68, 40)}),
    "nameless figure": (f"{HEADINGS}\nPump,68,40\n,68,", "row.3", {"skip": at_facade(68, 40)}),
    "a total by another name": (
        f"{HEADINGS}\nPump,68,40\nTotal earthworks,68,40",
        "row.3",
        {"skip": at_facade(68, 40)},
    ),
    "attenuation": (
        f"{HEADINGS},Attenuation (dB)\nPump,68,40,12",
        "column.D",
        {"ignore": at_facade(68, 40), "screening_db": at_facade(68, 40, screening_db=12)},
    ),
    "another measure": ("Plant,LA90 at 10 m (dB),Distance (m)\nPump,68,40", "column.B", {"lp_10m": at_facade(68, 40)}),
    "a count for one stage": (f"{HEADINGS},Stage 1\nPump,68,40,2", "column.D", {"ignore": at_facade(68, 40)}),
    "two sheets": (saved(TWO_SHEETS), "sheet", {"Day": at_facade(84, 40), "Night": at_facade(68, 40)}),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_is_asked_about_and_settled(name):
    content, key, levels = DOUBTS[name]
    found = read(content)
    assert (found.document, [question.key for question in found.questions]) == (None, [key])
    for answer, level_db in levels.items():
        assert answer in found.questions[0].options
        assert totals(content, {key: answer}) == [together(level_db)]


def test_a_name_that_matches_several_entries_is_asked_about():
    text = "Plant,Distance (m)\nPump,20"
    found = read(text)
    assert found.document is None
    assert len(found.questions[0].options) > 2
    assert "Enter this machine's level" in read(text, {"row.2": "item"}).gaps[0]
    # Any entry may be given. BS 5228-1 Table C.2, no. 14: 79 dB at 10 m.
    assert totals(text, {found.questions[0].key: "C.2.14"}) == [together(at_facade(79, 20))]


@pytest.mark.parametrize(
    ("row", "place"),
    [
        ("Saw,84,next door,1", "column C (Distance (m)), holds “next door”"),
        ("Saw,84,20-30,1", "column C (Distance (m)), holds “20-30”"),
        ("Saw,84,-5,1", "column C (Distance (m)), holds “-5”"),
        ("Saw,80/85,20,1", "column B (Level at 10 m), holds “80/85”"),
        ("Saw,840,20,1", "column B (Level at 10 m), holds “840”"),
        ("Saw,#REF!,20,1", "column B (Level at 10 m), holds “#REF!”"),
        ("Saw,84,20,1 or 2", "column D (Qty), holds “1 or 2”"),
    ],
)
def test_a_bad_cell_is_named_by_row_column_and_content(row, place):
    found = read(f"{HEADINGS},Qty\nPump,68,40,1\n{row}")
    assert found.document is None
    assert [fault.split(": ")[0] for fault in found.faults] == [f"Row 3, {place}"]


def test_a_second_table_is_not_read_under_the_first_ones_headings():
    found = read(f"{HEADINGS}\nPump,68,40\nEquipment,Sound power,Distance (m)\nSaw,112,20")
    assert found.faults == ["Row 3 starts another table, with other headings. Import each by itself."]


def test_a_figure_in_a_name_that_may_be_a_count_is_pointed_out():
    assert "“Trucks (4)” is taken as one machine" in notices(f"{HEADINGS}\nTrucks (4),68,40")


def test_a_stray_comma_does_not_shift_a_row():
    assert "Row 2 has more cells than there are headings" in read(f"{HEADINGS}\nPump,68,1,200").faults[0]


def test_a_machine_with_no_level_is_not_dropped():
    found = read(f"{HEADINGS}\nPump,68,40\nZorbulator,,30")
    assert [gap.split(":")[0] for gap in found.gaps] == ["Row 3, “Zorbulator”"]


def test_the_command_names_the_option_that_settles_a_doubt(tmp_path, capsys):
    path = tmp_path / "list.csv"
    path.write_text(UNKNOWN_LEVEL)
    assert main(["calc", str(path)]) == 1
    assert "--column B=lwa" in capsys.readouterr().err
    assert main(["calc", str(path), "--column", "B=lwa", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["laeq"] == together(at_facade(68, 40))


def test_the_command_gives_a_distance_only_to_rows_that_have_none(tmp_path, capsys):
    path = tmp_path / "list.csv"
    path.write_text(f"{HEADINGS}\nPump,68,40\nSaw,84,")
    assert main(["calc", str(path)]) == 1
    assert "--distance METRES" in capsys.readouterr().err
    assert main(["calc", str(path), "--distance", "60", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["laeq"] == together(at_facade(68, 40), at_facade(84, 60))
