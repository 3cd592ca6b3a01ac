"""A report as a PDF, typeset by Typst."""

import io
import json
import re
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

import typst
from PIL import Image

from calculator.exchange.drawings.site_plan import PICTURE
from calculator.exchange.report.model import Block, Report, whole_svg

# Typst's own fonts cover European and Pacific scripts. Searching the machine's is slow, so it waits for a need.
_OTHER_SCRIPTS = re.compile(r"[\u0530-\u1cff\u2e80-\U0010ffff]")
# An unbroken run of letters would spill into the next column, or off the page. A fingerprint has 64.
_LONG_IN_CELL = re.compile(r"[^\s/-]{14}(?=[^\s/-]{6})")
_LONG_IN_TEXT = re.compile(r"[^\s/-]{65,}")


def write_pdf(report: Report) -> bytes:
    sources = {"main.typ": (files(__package__) / "report.typ").read_bytes()}
    blocks = [_filed(block, f"picture{n}.svg", report.images, sources) for n, block in enumerate(report.blocks)]
    data = json.dumps(
        {"title": report.title, "footer": report.footer, "letters": report.letters, "blocks": blocks},
        ensure_ascii=False,
    )
    return _compiled(sources, data, format="pdf")


def svg_as_png(svg: str) -> bytes:
    page = b'#set page(width: 170mm, height: auto, margin: 0mm)\n#image("picture.svg", width: 100%)'
    return _compiled({"main.typ": page, "picture.svg": svg.encode()}, "", format="png", ppi=200)


def _compiled(sources: dict[str, bytes], data: str, **options: Any) -> bytes:
    own_fonts = not _OTHER_SCRIPTS.search(data + sources.get("picture.svg", b"").decode())
    compiled = typst.compile(sources, sys_inputs={"report": data}, ignore_system_fonts=own_fonts, **options)  # type: ignore[call-overload]
    assert isinstance(compiled, bytes)
    return compiled


def _breakable(value: Any) -> Any:
    if isinstance(value, list):
        return [_breakable(each) for each in value]
    return _LONG_IN_TEXT.sub(lambda run: "\u200b".join(run[0]), value) if isinstance(value, str) else value


def _filed(block: Block, name: str, images: Mapping[str, bytes], sources: dict[str, bytes]) -> Block:
    if block["kind"] == "table":
        return {**block, "rows": [[_LONG_IN_CELL.sub("\\g<0>\u200b", cell) for cell in row] for row in block["rows"]]}
    if block["kind"] not in ("drawing", "image"):
        return {key: _breakable(value) for key, value in block.items()}
    drawing = block if block["kind"] == "drawing" else {**block, "svg": _frame(images[block["key"]])}
    sources[name] = whole_svg(drawing, images).encode()
    return {"kind": block["kind"], "caption": _breakable(block["caption"]), "file": name}


def _frame(picture: bytes) -> str:
    """Typst takes only text files from memory, so a picture goes inside a drawing of its own size."""
    size = 'width="{}" height="{}"'.format(*Image.open(io.BytesIO(picture)).size)
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{PICTURE} {size}/></svg>'
