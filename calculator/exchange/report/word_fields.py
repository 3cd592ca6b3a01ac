"""The parts of a Word document that Word itself keeps up to date: the contents, and captions' numbers."""

from collections.abc import Sequence
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from calculator.exchange.report.model import Block


def element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def add_caption(document: Any, block: Block) -> Any:
    caption = document.add_paragraph(f"{block['label']} ", "Caption")
    _begin_field(caption, rf"SEQ {block['label']} \* ARABIC")
    caption.add_run(str(block["number"]))
    _end_field(caption)
    caption.add_run(f": {block['caption']}")
    return caption


def add_bookmark(heading: Any, block_index: int) -> None:
    start = element("w:bookmarkStart", id=str(block_index), name=_bookmark(block_index))
    heading._p.pPr.addnext(start)
    heading._p.append(element("w:bookmarkEnd", id=str(block_index)))


def add_contents(document: Any, blocks: Sequence[Block], width_mm: float) -> None:
    """The entries are written out. Only Word knows where its pages break, so it is asked to fill in their numbers."""
    style = document.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
    style.base_style = document.styles["Normal"]
    style.paragraph_format.space_after = Pt(4)
    # No dotted leader: it would lead to nothing in a reader that does not update the fields.
    style.paragraph_format.tab_stops.add_tab_stop(Mm(width_mm), WD_TAB_ALIGNMENT.RIGHT)
    document.add_paragraph("Contents", "TOC Heading").paragraph_format.page_break_before = True

    entry = None
    for block_index, block in enumerate(blocks):
        if block["kind"] != "heading" or block["level"] != 1 or not block.get("listed", True):
            continue
        is_first = entry is None
        entry = document.add_paragraph(style=style)
        if is_first:
            _begin_field(entry, r'TOC \o "1-1" \h \z')
        link = element("w:hyperlink", anchor=_bookmark(block_index))
        runs_before = len(entry.runs)
        entry.add_run(f"{block['text']}\t")
        _begin_field(entry, rf"PAGEREF {_bookmark(block_index)} \h")
        _end_field(entry)
        link.extend([run._r for run in entry.runs[runs_before:]])
        entry._p.append(link)
    if entry is not None:
        _end_field(entry)
        document.settings.element.find(qn("w:compat")).addprevious(element("w:updateFields", val="true"))


def _bookmark(block_index: int) -> str:
    return f"_Toc{block_index:09}"


def _begin_field(paragraph: Any, instruction: str) -> None:
    code = element("w:instrText")
    code.text = instruction
    for part in (element("w:fldChar", fldCharType="begin"), code, element("w:fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)


def _end_field(paragraph: Any) -> None:
    paragraph.add_run()._r.append(element("w:fldChar", fldCharType="end"))
