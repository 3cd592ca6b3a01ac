"""Lists as reports print them: across the page, side by side or by stage, and saved again as people save them."""

import csv
import io
import random
import re

import pytest

from calculator.exchange.inputs.parsing import UnreadableError
from tests.exchange.lists import at_facade, document_of, notices, read, together, totals

# A list, and the level of each of its activities. A sound power is 28 dB above the level at 10 m.
LAYOUTS = {
    "across": (
        "Item,Paver,Road saw,Tipper\nLAeq at 10 m,77.5,87,79\nNo. of units,1,1,3\nOn-time %,80,25,50\n"
        "Distance (m),30,45.5,60",
        [together(at_facade(77.5, 30, 1, 80), at_facade(87, 45.5, 1, 25), at_facade(79, 60, 3, 50))],
    ),
    "across, with a blank corner": (
        ",Auger,Pump\nSWL,108,96.5\nDistance (m),50,20",
        [together(at_facade(80, 50), at_facade(68.5, 20))],
    ),
    "side by side": (
        "Stage 1,,,,Piling rig,,\nMachine,LwA,Distance (m),,Machine,LwA,Distance (m)\n"
        "Grader,108.5,40,,Auger,111,25\nRoller,103,40,,,,\nTotal,109.6,40,,,111,25",
        [together(at_facade(80.5, 40), at_facade(75, 40)), together(at_facade(83, 25))],
    ),
    "one list in two halves": (
        "Plant,SWL,Distance (m),Plant,SWL,Distance (m)\nGrader,108,40,Auger,111,25\nRoller,103.5,40,,,",
        [together(at_facade(80, 40), at_facade(75.5, 40), at_facade(83, 25))],
    ),
    "titles in the headings": (
        "Road plant,SWL,Distance (m),Bridge plant,SWL,Distance (m)\nGrader,108,40,Auger,111,25",
        [together(at_facade(80, 40)), together(at_facade(83, 25))],
    ),
    "stages under one heading": (
        "Machine,SWL,Distance (m),Quantity,,\n,,,Site clearance,Piling,Handover\n"
        "Chipper,114.5,50,1,-,\nCrane,99,35,,2,1\nAuger,111,35,0,1,",
        [
            together(at_facade(86.5, 50)),
            together(at_facade(71, 35, 2), at_facade(83, 35)),
            together(at_facade(71, 35)),
        ],
    ),
    "numbered stages": (
        "Plant,Qty phase 1,Qty phase 2,Total qty,Level at 10 m,Distance (m)\nDozer,2,1,3,81,70\nPump,,4,4,65.5,30",
        [together(at_facade(81, 70, 2)), together(at_facade(81, 70), at_facade(65.5, 30, 4))],
    ),
    "ticked stages": (
        "Plant,Qty,SWL,Distance (m),Stage A,Stage B\nDozer,2,109,70,x,\nPump,3,93,30,x,x",
        [together(at_facade(81, 70, 2), at_facade(65, 30, 3)), together(at_facade(65, 30, 3))],
    ),
    "a stage that sounds like screening": (
        "Plant,SWL,Distance (m),Earthworks,Drainage,Barriers,Paving,Finishing\nDozer,109,70,1,2,3,4,5",
        [together(at_facade(81, 70, count)) for count in range(1, 6)],
    ),
    "ranges and words": (
        "Plant,Level at 10 m,Distance (m),Qty,On-time,Shielding\n"
        "Saw,84.5-88,40,two,20-30%,Partial\nPump,68,20,1,continuous,Full",
        [together(at_facade(88, 40, 2, 30, 5), at_facade(68, 20, screening_db=10))],
    ),
    "lowest and highest": (
        "Plant,SWL,,Distance (m)\n,Min,Max,\nSaw,108,114.5,40\nPump,96,,20",
        [together(at_facade(86.5, 40), at_facade(68, 20))],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_read(name):
    text, levels = LAYOUTS[name]
    assert totals(text) == levels


def saved_again(text, chance):
    rows = list(csv.reader(io.StringIO(text)))
    separator = chance.choice(",;\t|")
    case = chance.choice([str, str.upper, str.lower])
    decimal_mark = chance.choice(".,")
    margin = [""] * chance.choice([0, 0, 1, 2])
    saved_rows = chance.choice([[], [["Appendix C"]], [["Valley Road upgrade"], ["Plant schedule"], []]])
    has_blank_rows = chance.random() < 0.3
    for index, row in enumerate(rows):
        if has_blank_rows and index > 1:
            saved_rows.append([])
        saved_rows.append(margin + [case(re.sub(r"(?<=\d)\.(?=\d)", decimal_mark, cell)) for cell in row])
    saved_rows += chance.choice([[], [[], ["Note: from the supplier's data."]]])
    file = io.StringIO()
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(file, delimiter=separator, quoting=quoting).writerows(saved_rows)
    return file.getvalue()


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_saved_again_is_read_the_same(name):
    text, levels = LAYOUTS[name]
    chance = random.Random(name)
    for _ in range(25):
        again = saved_again(text, chance)
        assert read(again).document, again
        assert totals(again) == levels, again


@pytest.mark.parametrize(
    ("name", "activities"),
    [
        ("side by side", ["Stage 1", "Piling rig"]),
        ("stages under one heading", ["Site clearance", "Piling", "Handover"]),
        ("numbered stages", ["phase 1", "phase 2"]),
    ],
)
def test_activities_take_their_titles(name, activities):
    assert [activity.name for activity in document_of(LAYOUTS[name][0]).activities] == activities


def test_unlike_lists_side_by_side_are_refused():
    with pytest.raises(UnreadableError, match="side by side"):
        read("Plant,SWL,Plant,Level at 10 m\nSaw,112,Pump,68")


@pytest.mark.parametrize("cell", ["TBC", "1.5.2"])
def test_a_bad_cell_does_not_lose_its_stage(cell):
    found = read(f"Plant,SWL,Distance (m),Demolition,Piling\nSaw,112,40,1,{cell}\nPump,96,40,1,2")
    assert found.document is None
    assert f"column E (Piling), holds “{cell}”" in found.faults[0]


def test_a_machine_in_no_stage_is_named():
    assert "Row 3: no stage uses it" in notices("Plant,SWL,Demolition,Piling\nSaw,112,1,2\nPump,96,-,")


def test_counts_under_unknown_headings_are_asked_about():
    text = "Plant,SWL,Distance (m),North,South\nSaw,112,40,2,3"
    assert [question.key for question in read(text).questions] == ["column.D", "column.E"]
    answers = {"column.D": "stage_quantity", "column.E": "stage_quantity"}
    assert totals(text, answers) == [together(at_facade(84, 40, 2)), together(at_facade(84, 40, 3))]
