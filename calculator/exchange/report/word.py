"""A report as a Word document, with real headings, tables and page numbers, so that it can be edited."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from calculator.exchange.report.model import Block, Report, whole_svg
from calculator.exchange.report.pdf import svg_as_png

_TEXT_WIDTH_MM = 170
_TALLEST_PICTURE_MM = 165
_MOST_ROWS_KEPT_TOGETHER = 8
_HEADING_SIZES_PT = {1: 19, 2: 13, 3: 11}
# The colours of a callout's text and of its background.
_TONE_COLOURS = {
    "over": ("961B10", "FDEBE8"),
    "check": ("6B4300", "FFF1CC"),
    "within": ("14633A", "E6F4EA"),
    "open": ("17232F", "EEF5F6"),
}


def write_word(report: Report) -> bytes:
    document = docx.Document()
    _set_properties(document.core_properties, report.title)
    _set_up_page(document.sections[0])
    _set_up_styles(document.styles, report.letters)
    _add_footer(document.sections[0], report)

    starts_page = False
    for block in report.blocks:
        _add_block(document, block, report)
        # A paragraph that held only a break could be pushed over, and leave a blank page.
        if starts_page:
            last = next(document.element.body.iterchildren(qn("w:p"), reversed=True))
            Paragraph(last, document).paragraph_format.page_break_before = True
        starts_page = block["kind"] == "page_break"

    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _set_properties(properties: Any, title: str) -> None:
    properties.title = title[:255]
    properties.author = ""
    properties.comments = ""
    properties.created = properties.modified = datetime.now(UTC)


def _set_up_page(section: Any) -> None:
    section.page_width = Mm(210)
    section.page_height = Mm(297)
    section.left_margin = section.right_margin = section.top_margin = Mm(20)


def _set_up_styles(styles: Any, letters: bool) -> None:
    normal = styles["Normal"]
    normal.font.name = "Arial"
    normal.font.size = Pt(12 if letters else 10)
    normal.element.rPr.append(_element("w:lang", val="en-NZ"))
    normal.paragraph_format.space_after = Pt(6)
    styles["Footer"].font.size = Pt(8)

    for border in styles["Table Grid"].element.xpath(".//w:tblBorders/*"):
        border.set(qn("w:color"), "C9D1D8")
    table_text = styles.add_style("Table text", WD_STYLE_TYPE.PARAGRAPH)
    table_text.base_style = normal
    table_text.font.size = Pt(8.5)
    table_text.paragraph_format.space_before = table_text.paragraph_format.space_after = Pt(2)

    for level, size_pt in _HEADING_SIZES_PT.items():
        heading = styles[f"Heading {level}"]
        # The template's headings name a theme font, which would win over ours.
        heading.element.rPr.rFonts.attrib.clear()
        heading.font.name = "Arial"
        heading.font.size = Pt(size_pt)
        heading.font.color.rgb = RGBColor.from_string("12283A")
        heading.paragraph_format.space_before = Pt(0 if level == 1 else 10)
        heading.paragraph_format.space_after = Pt(5)


def _add_footer(section: Any, report: Report) -> None:
    footer = section.footer.paragraphs[0]
    footer.add_run(report.footer)
    if not report.letters:
        footer.add_run(" · Page ")
        footer._p.append(_element("w:fldSimple", instr="PAGE"))
        footer.add_run(" of ")
        footer._p.append(_element("w:fldSimple", instr="NUMPAGES"))


def _add_block(document: Any, block: Block, report: Report) -> None:
    match block["kind"]:
        case "heading":
            document.add_heading(block["text"], block["level"])
        case "paragraph":
            _add_paragraph(document, block["text"], small=block["small"])
        case "callout":
            _add_callout(document, block["text"], block["tone"])
        case "bullets":
            for line in block["lines"]:
                document.add_paragraph(line, "List Bullet")
        case "facts" if block["rows"]:
            _add_table(document, (), (1, 2.8), block["rows"])
        case "table":
            _add_table(document, block["headings"], block["widths"], block["rows"])
        case "drawing":
            _add_picture(document, svg_as_png(whole_svg(block, report.images)), block["caption"])
        case "image":
            _add_picture(document, report.images[block["key"]], block["caption"])


def _add_paragraph(document: Any, text: str, *, small: bool) -> None:
    run = document.add_paragraph().add_run(text)
    run.font.size = Pt(9) if small else None


def _add_callout(document: Any, text: str, tone: str) -> None:
    text_colour, background_colour = _TONE_COLOURS[tone]
    paragraph = document.add_paragraph()
    paragraph._p.get_or_add_pPr().append(_element("w:shd", val="clear", fill=background_colour))
    if tone == "check":
        # Amber and green look alike in grey, so a doubt has a mark too.
        mark = paragraph.add_run("\xa0?\xa0")
        mark.bold = True
        mark.font.color.rgb = RGBColor.from_string("FFFFFF")
        mark._r.get_or_add_rPr().append(_element("w:shd", val="clear", fill=text_colour))
        paragraph.add_run(" ")
    run = paragraph.add_run(text)
    run.bold = True
    run.font.color.rgb = RGBColor.from_string(text_colour)


def _add_picture(document: Any, content: bytes, caption: str) -> None:
    picture = document.add_picture(io.BytesIO(content), width=Mm(_TEXT_WIDTH_MM))
    scale = min(1, Mm(_TALLEST_PICTURE_MM) / picture.height)
    picture.width = int(picture.width * scale)
    picture.height = int(picture.height * scale)
    picture._inline.attrib.update({"distL": "0", "distR": "0"})
    picture._inline.docPr.set("descr", caption)
    document.paragraphs[-1].paragraph_format.keep_with_next = True
    _add_paragraph(document, caption, small=True)


def _add_table(document: Any, headings: Sequence[str], shares: Sequence[float], rows: Sequence[Sequence[str]]) -> None:
    table = document.add_table(0, len(shares), "Table Grid")
    table.autofit = False
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Mm(_TEXT_WIDTH_MM * share / sum(shares))
    # Looking a style up by name for every cell would take most of the time.
    style_id = document.styles["Table text"].style_id
    if headings:
        _add_row(table, headings, style_id, is_heading=True, keep_with_next=True)
    is_short = len(rows) <= _MOST_ROWS_KEPT_TOGETHER
    for row_number, texts in enumerate(rows, 1):
        _add_row(table, texts, style_id, is_heading=False, keep_with_next=is_short and row_number < len(rows))
    document.add_paragraph(style="Table text")


def _add_row(table: Any, texts: Sequence[str], style_id: str, *, is_heading: bool, keep_with_next: bool) -> None:
    row = table.add_row()
    row._tr.get_or_add_trPr().append(_element("w:tblHeader" if is_heading else "w:cantSplit"))
    for cell, text in zip(row.cells, texts, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph._p.style = style_id
        run = paragraph.add_run(text)
        run.bold = True if is_heading else None
        if keep_with_next:
            paragraph.paragraph_format.keep_with_next = True
        if is_heading:
            cell._tc.get_or_add_tcPr().append(_element("w:shd", val="clear", fill="EEF5F6"))


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
