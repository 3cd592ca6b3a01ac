"""The PDF and the Word file, read back. Levels are those of the guide's example in section 4."""

import io
import json

import docx
import pytest
from PIL import Image
from pypdf import PdfReader

from calculator.cli import main
from calculator.exchange.exporting.formats import EXPORTS, REPORTS
from calculator.exchange.report import model
from calculator.exchange.report.model import Report
from tests.builders import GUIDE_ROWS, assessed, document, hours, machine
from tests.teams import pdf_text

TYPED = [
    "Ōtāhuhu kōhanga, Whangārei ĀĒĪŌŪ āēīōū",
    '#panic("x") *b* _i_ $x$ `c` @r <l> \\ // -- ...',
    "<b>&amp;</b> </w:t> ]]> {{ 7 }} 'q'",
]


def word_text(content):
    body = docx.Document(io.BytesIO(content)).element.body
    return " ".join(each.text for each in body.xpath(".//w:t"))


READERS = {"pdf": pdf_text, "docx": word_text}
each_format = pytest.mark.parametrize("ending", READERS)


def printed(data, ending):
    return READERS[ending](EXPORTS[ending].write(assessed(data)))


@each_format
def test_a_calculation_shows_its_verdict_working_and_credits(ending):
    text = printed(document(*GUIDE_ROWS, {"ref": "C.2.14", "distance_m": 1000}, hours=hours("21:00", "05:00")), ending)
    # The generator: 73 − 20 log(80 / 10) + 3.
    for words in ("Over the limits by up to 26 dB", "71 dB", "73.00 at 10 m", "18.06", "57.94", "© BSI"):
        assert words in text


@each_format
def test_work_with_no_hours_is_not_said_to_comply(ending):
    text = printed(document(machine(40)), ending)
    assert "Not judged" in text
    assert "Within the limits" not in text


@each_format
@pytest.mark.parametrize("typed", TYPED)
def test_text_prints_as_typed_in_every_kind_of_block(ending, typed):
    blocks = [
        model.heading(typed),
        model.paragraph(typed),
        model.callout(typed, "over"),
        model.bullets([typed]),
        model.facts([("Name", typed)]),
        model.table({"Name": 1}, [[typed]]),
    ]
    assert READERS[ending](REPORTS[ending][1](Report(typed, "", blocks))).count(typed) == len(blocks)


@each_format
@pytest.mark.parametrize("typed", TYPED)
def test_names_with_markup_do_not_break_the_chart(ending, typed):
    data = document(machine(name=typed), machine(), hours=hours(), title=typed, receivers=[{"name": typed}])
    assert typed in printed(data, ending)


@each_format
@pytest.mark.parametrize(("kind", "size"), [("png", (400, 300)), ("jpeg", (30, 900))])
def test_a_picture_fits_on_one_page(ending, kind, size):
    file = io.BytesIO()
    Image.new("RGB", size, "teal").save(file, kind)
    content = REPORTS[ending][1](Report("Plan", "", [model.image("k", "The plan")], {"k": file.getvalue()}))
    if ending == "pdf":
        [page] = PdfReader(io.BytesIO(content)).pages
        assert [each.image.size for each in page.images] == [size]
    else:
        [shape] = docx.Document(io.BytesIO(content)).inline_shapes
        assert max(shape.width.mm, shape.height.mm) <= 170
        assert shape.width / shape.height == pytest.approx(size[0] / size[1], rel=0.01)


def test_a_long_table_keeps_every_row_and_numbers_its_pages():
    data = document(*(machine(name=f"Machine {n}.") for n in range(200)), hours=hours())
    content = EXPORTS["pdf"].write(assessed(data))
    pages, text = PdfReader(io.BytesIO(content)).pages, pdf_text(content)
    assert all(f"Machine {n}." in text for n in range(200))
    assert all(f"Page {n} of {len(pages)}" in text for n in range(1, len(pages) + 1))


@pytest.mark.parametrize("comment", ["word " * 1990 + "End.", "a\n" * 200 + "End."], ids=["words", "lines"])
def test_a_comment_longer_than_a_page_runs_on_to_the_next(comment):
    content = REPORTS["pdf"][1](Report("", "", [model.table({"Step": 3, "Comment": 1}, [["", comment]])]))
    first, *_, last = PdfReader(io.BytesIO(content)).pages
    assert ("End." in first.extract_text(), "End." in last.extract_text()) == (False, True)


def test_word_has_page_number_fields():
    footer = docx.Document(io.BytesIO(EXPORTS["docx"].write(assessed(document(machine()))))).sections[0].footer
    assert footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


@each_format
def test_the_command_line_makes_them(ending, tmp_path):
    source, out = tmp_path / "job.json", tmp_path / f"job.{ending}"
    source.write_text(json.dumps(document(*GUIDE_ROWS)))
    assert main(["export", str(source), "--out", str(out)]) == 0
    assert "71 dB" in READERS[ending](out.read_bytes())
