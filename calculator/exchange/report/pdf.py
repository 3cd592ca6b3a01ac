"""A report as a PDF, typeset by Typst."""

import io
import json
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import typst
from PIL import Image

from calculator.exchange.drawings.site_plan import PICTURE
from calculator.exchange.report.model import Block, Report, callout, full_caption, page_break, whole_svg

# Typst's own fonts cover European and Pacific scripts. Searching the machine's is slow, so it waits for a need.
_OTHER_SCRIPTS = re.compile(r"[\u0530-\u1cff\u2600-\U0010ffff]")
_EAST_ASIAN = re.compile(r"[\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7ff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]")
# An unbroken run of letters would spill into the next column, or off the page. A fingerprint has 64.
_LONG_IN_CELL = re.compile(r"[^\s/-]{14}(?=[^\s/-]{6})")
_LONG_IN_TEXT = re.compile(r"[^\s/-]{65,}")
_ZERO_WIDTH_SPACE = "\u200b"


def write_pdf(report: Report) -> bytes:
    sources = {"main.typ": (files(__package__) / "report.typ").read_bytes()}
    blocks = []
    for block_index, block in enumerate(report.blocks):
        if block["kind"] in ("drawing", "image"):
            file_name = f"picture{block_index}.svg"
            sources[file_name] = _as_svg(block, report.images).encode()
            blocks.append({"kind": block["kind"], "caption": _breakable(full_caption(block)), "file": file_name})
        elif block["kind"] == "table":
            blocks.append({**block, "rows": _breakable_rows(block["rows"]), "caption": _breakable(full_caption(block))})
        else:
            blocks.append({key: _breakable(value) for key, value in block.items()})
        if block["kind"] == "cover" and block["key"]:
            sources["logo.svg"] = _as_svg(block, report.images).encode()
    drawn = "".join(block["svg"] for block in report.blocks if block["kind"] == "drawing")
    other_letters = _OTHER_SCRIPTS.findall(
        report.title + report.footer + json.dumps(blocks, ensure_ascii=False) + drawn
    )
    warning = _font_warning(set(other_letters))
    if warning and report.has_cover:
        blocks.insert(1, callout(warning, "check"))
    elif warning:
        # Letters are posted, so the warning to their sender has a page to itself.
        blocks = [callout(warning, "check"), *([page_break()] if report.letters else []), *blocks]
    data = {"title": report.title, "footer": report.footer, "letters": report.letters, "blocks": blocks}
    data["has_cover"] = report.has_cover
    return _compile(sources, json.dumps(data, ensure_ascii=False), bool(other_letters), format="pdf")


def write_one_page_pdf(title: str, footer: str, qr_svg: str, parts: Mapping[str, Sequence[Block]]) -> bytes:
    """`parts` holds the blocks of the "top", and of the "left" and "right" columns. The type shrinks to fit them."""
    data: dict[str, Any] = {"title": _breakable(title), "footer": _breakable(footer)}
    for name, blocks in parts.items():
        data[name] = []
        for block in blocks:
            data[name].append({key: _breakable(value) for key, value in block.items()})
    other_letters = _OTHER_SCRIPTS.findall(json.dumps(data, ensure_ascii=False))
    warning = _font_warning(set(other_letters))
    if warning:
        data["top"].append(callout(warning, "check"))
    sources = {"main.typ": (files(__package__) / "one_page.typ").read_bytes(), "qr.svg": qr_svg.encode()}
    return _compile(sources, json.dumps(data, ensure_ascii=False), bool(other_letters), format="pdf")


def svg_as_png(svg: str) -> bytes:
    page = b'#set page(width: 170mm, height: auto, margin: 0mm)\n#image("picture.svg", width: 100%)'
    return _compile(
        {"main.typ": page, "picture.svg": svg.encode()}, "", bool(_OTHER_SCRIPTS.search(svg)), format="png", ppi=200
    )


def _font_warning(letters: set[str]) -> str:
    """Names the fonts to install, if the machine's cannot print all of these."""
    east_asian = {letter for letter in letters if _EAST_ASIAN.match(letter)}
    fonts = []
    if not _can_print(east_asian):
        fonts.append("Noto Sans CJK (fonts-noto-cjk on Debian or Ubuntu)")
    if not _can_print(letters - east_asian):
        fonts.append("Noto Sans for that script, or Noto Color Emoji (fonts-noto on Debian or Ubuntu)")
    if not fonts:
        return ""
    return (
        "Some characters show as boxes, because the computer that made this PDF has no font for them. "
        f"Install {' and '.join(fonts)} there, restart WorksNoise and make the PDF again. Or use the Word file."
    )


def _can_print(letters: set[str]) -> bool:
    """Typst draws a box in silence, except in PDF/A, which forbids one."""
    if not letters:
        return True
    page = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.report"
    try:
        _compile({"main.typ": page}, " ".join(sorted(letters)), True, format="pdf", pdf_standards=["a-2b"])
    except typst.TypstError as error:
        return "could not be displayed" not in str(error)
    return True


def _compile(sources: dict[str, bytes], data: str, use_system_fonts: bool, **options: Any) -> bytes:
    compiled = typst.compile(sources, sys_inputs={"report": data}, ignore_system_fonts=not use_system_fonts, **options)  # type: ignore[call-overload]
    assert isinstance(compiled, bytes)
    return compiled


def _breakable(value: Any) -> Any:
    """A text, or a list of them, in which a very long word may break at any letter."""
    if isinstance(value, list):
        return [_breakable(part) for part in value]
    if isinstance(value, str):
        return _LONG_IN_TEXT.sub(lambda word: _ZERO_WIDTH_SPACE.join(word[0]), value)
    return value


def _breakable_rows(rows: list[list[str]]) -> list[list[str]]:
    """A table's rows, in which a long word may break every 14 letters."""
    breakable = []
    for row in rows:
        cells = []
        for cell in row:
            cells.append(_LONG_IN_CELL.sub(r"\g<0>" + _ZERO_WIDTH_SPACE, cell))
        breakable.append(cells)
    return breakable


def _as_svg(block: Block, images: Mapping[str, bytes]) -> str:
    if block["kind"] == "drawing":
        return whole_svg(block, images)
    # Typst takes only text files from memory, so a picture goes inside a drawing of its own size.
    width_px, height_px = Image.open(io.BytesIO(images[block["key"]])).size
    size = f'width="{width_px}" height="{height_px}"'
    frame = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{PICTURE} {size}/></svg>'
    return whole_svg({**block, "svg": frame}, images)
