import io
import json
import re

import docx
import pytest
from django.template.loader import render_to_string
from pypdf import PdfReader

from calculator.exchange.report import model
from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.report.word import write_word
from calculator.projects.management_plan.outline import Condition, Gap, Outline, Section
from calculator.projects.management_plan.printing import plan_blocks, plan_report
from tests.teams import pdf_text, png

TYPED = '#panic("x") *not bold* <b>$5</b> @here\r\nSecond line\vThird line'
HISTORY = [["1", "2 March 2026", "Test manager", "None", "Certified"]]
HEADINGS = ["1. Introduction", "2. Noise", "3. Training", "Where each designation condition is met", "Data credits"]


@pytest.fixture(scope="module")
def blocks():
    long_table = model.table({"Machine": 1}, [[f"Machine {number}"] for number in range(90)]) | {"caption": "Plant"}
    sections = [
        Section("introduction", "Introduction", "Replaced words.", TYPED, [model.image("map", "The site")]),
        Section("noise", "Noise", "Our words.", None, [model.heading("Sources", 3), long_table]),
        Section("training", "Training", "Accepted.", "Accepted.", [], [Gap("Name the trainer.", "/")]),
    ]
    conditions = [Condition("Train the crew.", "training"), Condition("Warn before blasting.", "blasting")]
    return json.loads(json.dumps(plan_blocks(Outline(sections, conditions, ["Addresses: a test file."]))))


@pytest.fixture(scope="module")
def report(blocks):
    images = {"logo": png().read(), "map": png("navy", (400, 100)).read()}
    return plan_report("Test project", "full", "Version 1", HISTORY, blocks, images, "ab" * 32)


def test_only_unaccepted_text_and_gaps_are_marked(blocks):
    assert [block["text"] for block in blocks if "mark" in block] == ["Our words.", "• Name the trainer."]


def test_a_condition_whose_section_has_gone_is_not_shown_as_met(blocks):
    assert [block for block in blocks if block["kind"] == "table"][-1]["rows"] == [
        ["Train the crew.", "3. Training"],
        ["Warn before blasting.", "Still missing: no section is named"],
    ]


def test_the_pdfs_contents_give_the_page_of_each_section(report):
    content = write_pdf(report)
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
    assert "Test project" in pages[0]
    assert "Page 1" not in pages[0]
    assert len(PdfReader(io.BytesIO(content)).pages[0].images) == 1
    for heading in HEADINGS:
        number = int(re.search(rf"{heading}[ .\u2060]+(\d+)", pages[1])[1])
        assert number > 2
        assert heading in pages[number - 1]
    assert "@here\nSecond line\nThird line" in pages[2]
    text = pdf_text(content)
    for words in ('#panic("x") *not bold* <b>$5</b>', "Figure 1: The site", "Table 1: Plant", "Table 2: Designation"):
        assert words in text
    for words in ("ab" * 32, "This plan is not complete", "not yet accepted by the environment manager Our words."):
        assert words in text
    assert "Replaced words" not in text


def test_word_has_real_styles_and_fields(report):
    document = docx.Document(io.BytesIO(write_word(report)))

    def styled(name):
        return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == name]

    assert styled("Heading 1") == HEADINGS
    assert styled("Heading 2") == ["Sources"]
    assert [entry.strip() for entry in styled("toc 1")] == HEADINGS
    assert styled("Caption")[:2] == ["Figure 1: The site", "Table 1: Plant"]
    assert '#panic("x") *not bold* <b>$5</b> @here\nSecond line\nThird line' in styled("Normal")
    body = document.element.body
    assert body.xpath(".//w:instrText")[0].text.startswith("TOC ")
    assert set(body.xpath(".//w:hyperlink/@w:anchor")) < set(body.xpath(".//w:bookmarkStart/@w:name"))
    marks = body.xpath(".//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("end")
    assert len(document.inline_shapes) == 2


def test_a_short_draft_with_no_logo_says_what_it_is():
    blocks = plan_blocks(Outline([Section("works", "The works", "Ours.", "Theirs.", [])], [], []))
    text = pdf_text(write_pdf(plan_report("Test project", "short", "Draft", [], blocks, {})))
    assert "A section for the project’s environmental management plan Draft" in text
    assert "No version has been issued." in text
    assert "not complete" not in text


def test_a_web_page_keeps_the_marks_and_captions(blocks):
    page = render_to_string("blocks.html", {"blocks": blocks, "pictures": "/pictures/"})
    for words in ("not yet accepted", "Still missing", "Table 1: Plant", "Figure 1: The site", "&lt;b&gt;$5"):
        assert words in page
