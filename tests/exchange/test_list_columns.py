"""A column that could change a level is used, asked about or remarked on, in every kind of file."""

import shutil
import subprocess

import pytest

from calculator.assessment import assess, parse_document
from calculator.exchange.exporting.document_json import document_data
from calculator.exchange.inputs.parsing import UnreadableError
from tests.exchange.lists import HEADINGS, at_facade, document_of, items_of, notices, read, together, totals
from tests.spreadsheets import saved, workbook

BANDS = "63 Hz,125 Hz,250 Hz,500 Hz,1 kHz,2 kHz,4 kHz,8 kHz"
# BS 5228-1 Table C.2, no. 14, which comes to 79 dB(A) at 10 m; and the same with the A-weighting applied.
SPECTRUM_DB = (85, 78, 77, 77, 73, 71, 68, 63)
WEIGHTED_DB = (58.8, 61.9, 68.4, 73.8, 73, 72.2, 69, 61.9)


@pytest.mark.parametrize(
    "heading",
    ["Usage factor²", "On-time (%)3", "Duty cycle [1]", "On-time % (note 2)", "usagePct", "USE_PCT", "Usage*"],
)
def test_a_footnote_mark_or_code_style_does_not_hide_a_heading(heading):
    assert totals(f"{HEADINGS},{heading}\nSaw,84,40,30") == [together(at_facade(84, 40, time_pct=30))]


@pytest.mark.parametrize(
    ("heading", "level_db"), [("SWL1", 112), ("LWA¹", 112), ("spl10m", 84), ("laeq_10m", 84), ("LAeq at 10 m²", 84)]
)
def test_nor_a_level(heading, level_db):
    assert totals(f"Plant,{heading},dist_m\nSaw,{level_db},40") == [together(at_facade(84, 40))]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Distance (m)", 40), ("Adopted distance (m)", 40), ("Distance (ft)", 131), ("Visible from the house", "Partly")],
)
def test_no_neighbour_is_made_of_a_column_that_is_none(heading, cell):
    document = document_of(f"{HEADINGS},{heading}\nSaw,84,40,{cell}")
    assert [receiver.name for receiver in document.receivers] == [""]


def test_two_distances_to_nobody_in_particular_are_asked_about():
    text = f"{HEADINGS},Distance used (m)\nSaw,84,40,25"
    assert {question.key for question in read(text).questions} == {"column.C", "column.D"}
    assert totals(text, {"column.C": "ignore"}) == [together(at_facade(84, 25))]


def test_two_neighbours_may_be_equally_far():
    assert len(totals("Plant,SWL,Distance to school (m),Distance to hall (m)\nSaw,112,40,40")) == 2


def test_a_pair_of_levels_at_10_m_is_a_range():
    (item,) = items_of("Plant,Min level at 10 m,Max level at 10 m\nSaw,80,86")
    assert (item.lp_10m, item.lmax_10m) == (86, None)


@pytest.mark.parametrize("heading", ["Reflections (dB)", "Tonal penalty", "Correction (dB)", "Qty per day", "Fleet"])
def test_an_unused_column_that_could_raise_a_level_is_asked_about(heading):
    text = f"{HEADINGS},{heading}\nSaw,84,40,5"
    assert [question.key for question in read(text).questions] == ["column.D"]
    assert totals(text, {"column.D": "ignore"}) == [together(at_facade(84, 40))]


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [("Reflections (dB)", 0, "only zeros"), ("Ground", "Soft", "only lower"), ("Correction", -4, "only lower")],
)
def test_any_other_gets_a_note(heading, cell, words):
    text = f"{HEADINGS},{heading}\nSaw,84,40,{cell}"
    assert words in notices(text)
    assert totals(text) == [together(at_facade(84, 40))]


def test_a_usage_factor_is_a_fraction_only_under_the_fta_method():
    text = "Equipment,Lmax at 25 ft,Use factor,Distance (ft)\nSaw,90,0.2,100"
    (item,) = items_of(text, {"method": "fta"})
    assert (item.lp_measured, item.time_pct) == (90, 20)
    assert read(text).is_asking("times")


@pytest.mark.parametrize(
    ("heading", "level_db", "bands_db"),
    [("Level at 10 m", 79, SPECTRUM_DB), ("SWL", 107, SPECTRUM_DB), ("Level at 10 m", 79, WEIGHTED_DB)],
)
def test_octave_bands_are_kept_and_leave_the_level_alone(heading, level_db, bands_db):
    text = f"Plant,{BANDS},{heading},Distance (m)\nDigger,{','.join(map(str, bands_db))},{level_db},40"
    document = parse_document(document_data(document_of(text)))
    assert document.activities[0].items[0].entry.spectrum_db == pytest.approx(SPECTRUM_DB, abs=0.11)
    assert assess(document).results[0].laeq == together(at_facade(79, 40))


def test_bands_that_do_not_add_up_to_the_level_are_not_kept():
    text = f"Plant,{BANDS},Level at 10 m\nDigger,{','.join(map(str, SPECTRUM_DB))},97"
    assert items_of(text)[0].entry is None
    assert "octave bands are not used" in notices(text)


def _book(**more_sheets):
    rows = [["Plant", "Level at 10 m", "Distance", "Screening"], ["Saw", 84, 100, 5]]
    return workbook(**more_sheets, Plant=rows)


@pytest.mark.parametrize("number_format", [r"0\ \f\t", '0" ft."', '#,##0.0" Feet"_);(0)', r"0\'", 'General" ft"'])
def test_feet_in_a_format_are_feet(number_format):
    book = _book()
    book["Plant"]["C2"].number_format = number_format
    assert totals(saved(book)) == [together(at_facade(84, 30.48, screening_db=5))]


def test_whatever_is_hidden_is_named():
    book = _book(Night=[HEADINGS.split(","), ["Pump", 68, 40]])
    book["Night"].sheet_state = "hidden"
    book["Plant"].column_dimensions["D"].hidden = True
    book["Plant"].row_dimensions[2].hidden = True
    said = notices(saved(book))
    assert "not read: sheet “Night”" in said
    assert "Column D (Screening) is hidden" in said
    assert "counted: row 2" in said


def test_a_cover_sheet_is_passed_over():
    book = _book(Front=[["Plant schedule", "Stage"], ["Issued for consent", "Draft"]])
    assert totals(saved(book)) == [together(at_facade(84, 100, screening_db=5))]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_workbooks_are_read_and_never_take_feet_for_metres(kind, tmp_path):
    book = _book(Night=[HEADINGS.split(","), ["Pump", 68, 40]])
    book["Night"].sheet_state = "hidden"
    book.active = book["Plant"]
    book["Plant"]["C2"].number_format = '0" ft"'
    (tmp_path / "list.xlsx").write_bytes(saved(book))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", kind, "list.xlsx"], cwd=tmp_path, check=True)
    content = (tmp_path / f"list.{kind}").read_bytes()

    assert [question.key for question in read(content).questions] == ["column.C"]
    assert totals(content, {"column.C": "distance_ft"}) == [together(at_facade(84, 30.48, screening_db=5))]
    assert "not read: sheet “Night”" in notices(content)
    with pytest.raises(UnreadableError, match="damaged"):
        read(content[:700])
