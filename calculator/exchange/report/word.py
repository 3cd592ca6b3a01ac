"""A report as a Word document, with real headings, tables and page numbers, so that it can be edited."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from calculator.exchange.report.model import Block, Report, full_caption, whole_svg
from calculator.exchange.report.pdf import svg_as_png
from calculator.exchange.report.word_fields import add_bookmark, add_caption, add_contents, element

_TEXT_WIDTH_MM = 170
_TALLEST_PICTURE_MM = 165
_LOGO_WIDTH_MM = 70
_TALLEST_LOGO_MM = 35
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
    if report.has_cover:
        _set_up_long_report(document)

    starts_page = False
    for block_index, block in enumerate(report.blocks):
        _add_block(document, block, report)
        if report.has_cover and block["kind"] == "heading":
            add_bookmark(_last_paragraph(document), block_index)
        # A paragraph that held only a break could be pushed over, and leave a blank page.
        if starts_page:
            _last_paragraph(document).paragraph_format.page_break_before = True
        starts_page = block["kind"] == "page_break"

    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _last_paragraph(document: Any) -> Paragraph:
    return Paragraph(next(document.element.body.iterchildren(qn("w:p"), reversed=True)), document)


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
    normal.element.rPr.append(element("w:lang", val="en-NZ"))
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


def _set_up_long_report(document: Any) -> None:
    document.sections[0].different_first_page_header_footer = True
    sizes_pt = {"Title": 26, "Subtitle": 18, "TOC Heading": 15, "Heading 1": 15, "Heading 2": 11, "Caption": 9}
    for name, size_pt in sizes_pt.items():
        style = document.styles[name]
        style.element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()
        style.font.name = "Arial"
        style.font.size = Pt(size_pt)
        style.font.italic = False
        style.font.color.rgb = RGBColor.from_string("52606D" if name == "Caption" else "12283A")
    for name in ("Heading 1", "TOC Heading"):
        document.styles[name].paragraph_format.space_before = Pt(18)
        document.styles[name].paragraph_format.space_after = Pt(6)
    document.styles["Subtitle"].paragraph_format.space_after = Pt(24)
    document.styles["Caption"].paragraph_format.space_before = Pt(6)
    document.styles["Caption"].paragraph_format.space_after = Pt(4)


def _add_footer(section: Any, report: Report) -> None:
    footer = section.footer.paragraphs[0]
    footer.add_run(report.footer)
    if not report.letters:
        footer.add_run(" · Page ")
        footer._p.append(element("w:fldSimple", instr="PAGE"))
        footer.add_run(" of ")
        footer._p.append(element("w:fldSimple", instr="NUMPAGES"))


def _add_block(document: Any, block: Block, report: Report) -> None:
    match block["kind"]:
        case "cover":
            _add_cover(document, block, report)
        case "contents":
            add_contents(document, report.blocks, _TEXT_WIDTH_MM)
        case "heading" if not block.get("listed", True):
            document.add_paragraph(block["text"], "TOC Heading")
        case "heading":
            document.add_heading(block["text"], block["level"])
        case "paragraph" if "mark" in block:
            _add_marked(document, block["mark"], block["text"])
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
            if block.get("caption"):
                _add_caption(document, block).paragraph_format.keep_with_next = True
            _add_table(document, block["headings"], block["widths"], block["rows"])
        case "drawing":
            _add_picture(document, svg_as_png(whole_svg(block, report.images)), block)
        case "image":
            _add_picture(document, report.images[block["key"]], block)


def _add_cover(document: Any, block: Block, report: Report) -> None:
    top = document.add_paragraph()
    top.paragraph_format.space_after = Mm(30 if block["key"] else 55)
    if block["key"]:
        logo = top.add_run().add_picture(io.BytesIO(report.images[block["key"]]), width=Mm(_LOGO_WIDTH_MM))
        _fit(logo, _TALLEST_LOGO_MM, "The project’s logo")
    document.add_paragraph(block["title"], "Title")
    document.add_paragraph(block["subtitle"], "Subtitle")
    for line in block["lines"]:
        document.add_paragraph().add_run(line).font.size = Pt(13)


def _add_marked(document: Any, mark: str, text: str) -> None:
    text_colour, background_colour = _TONE_COLOURS["check"]
    paragraph = document.add_paragraph()
    borders = element("w:pBdr")
    borders.append(element("w:left", val="single", sz="18", space="4", color=text_colour))
    paragraph._p.get_or_add_pPr().extend([borders, element("w:shd", val="clear", fill=background_colour)])
    run = paragraph.add_run(f"{mark}\n")
    run.bold = True
    run.font.size = Pt(9)
    run.font.color.rgb = RGBColor.from_string(text_colour)
    paragraph.add_run(text)
    paragraph.paragraph_format.space_after = Pt(8)


def _add_caption(document: Any, block: Block) -> Any:
    if "number" in block:
        return add_caption(document, block)
    _add_paragraph(document, block["caption"], small=True)
    return _last_paragraph(document)


def _add_paragraph(document: Any, text: str, *, small: bool) -> None:
    run = document.add_paragraph().add_run(text)
    run.font.size = Pt(9) if small else None


def _add_callout(document: Any, text: str, tone: str) -> None:
    text_colour, background_colour = _TONE_COLOURS[tone]
    paragraph = document.add_paragraph()
    paragraph._p.get_or_add_pPr().append(element("w:shd", val="clear", fill=background_colour))
    if tone == "check":
        # Amber and green look alike in grey, so a doubt has a mark too.
        mark = paragraph.add_run("\xa0?\xa0")
        mark.bold = True
        mark.font.color.rgb = RGBColor.from_string("FFFFFF")
        mark._r.get_or_add_rPr().append(element("w:shd", val="clear", fill=text_colour))
        paragraph.add_run(" ")
    run = paragraph.add_run(text)
    run.bold = True
    run.font.color.rgb = RGBColor.from_string(text_colour)


def _add_picture(document: Any, content: bytes, block: Block) -> None:
    picture = document.add_picture(io.BytesIO(content), width=Mm(_TEXT_WIDTH_MM))
    _fit(picture, _TALLEST_PICTURE_MM, full_caption(block))
    _last_paragraph(document).paragraph_format.keep_with_next = True
    _add_caption(document, block)


def _fit(picture: Any, tallest_mm: float, description: str) -> None:
    scale = min(1, Mm(tallest_mm) / picture.height)
    picture.width = int(picture.width * scale)
    picture.height = int(picture.height * scale)
    picture._inline.attrib.update({"distL": "0", "distR": "0"})
    picture._inline.docPr.set("descr", description)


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
    row._tr.get_or_add_trPr().append(element("w:tblHeader" if is_heading else "w:cantSplit"))
    for cell, text in zip(row.cells, texts, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph._p.style = style_id
        run = paragraph.add_run(text)
        run.bold = True if is_heading else None
        if keep_with_next:
            paragraph.paragraph_format.keep_with_next = True
        if is_heading:
            cell._tc.get_or_add_tcPr().append(element("w:shd", val="clear", fill="EEF5F6"))
