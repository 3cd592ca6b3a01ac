"""A report is a list of blocks. They are plain data, so a revision can freeze them, and hold text, never markup."""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple, TypeAlias

from calculator.exchange.drawings.site_plan import PICTURE

Block: TypeAlias = dict[str, Any]


class Report(NamedTuple):
    title: str
    footer: str
    blocks: Sequence[Block]
    images: Mapping[str, bytes] = {}
    """The content of each `image` block, by its key."""
    letters: bool = False
    """Letters are set larger, and have no page numbers."""

    @property
    def has_cover(self) -> bool:
        """Its title is then on the cover, and its headings of level 1 are sections."""
        return bool(self.blocks) and self.blocks[0]["kind"] == "cover"


def cover(title: str, subtitle: str, lines: Iterable[str], logo_key: str = "") -> Block:
    return {"kind": "cover", "title": title, "subtitle": subtitle, "lines": list(lines), "key": logo_key}


def contents() -> Block:
    """Starts a page, and lists each heading of level 1 that does not say `"listed": False`."""
    return {"kind": "contents"}


def heading(text: str, level: int = 2) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def paragraph(text: str, *, small: bool = False) -> Block:
    return {"kind": "paragraph", "text": text, "small": small}


def marked(mark: str, text: str) -> Block:
    """A paragraph that is set apart as unfinished, under the words `mark`."""
    return paragraph(text) | {"mark": mark}


def full_caption(block: Block) -> str:
    """A table or picture that has a "label" and a "number" is captioned as "Table 2: ..."."""
    if "number" in block:
        return f"{block['label']} {block['number']}: {block['caption']}"
    return str(block.get("caption", ""))


def callout(text: str, tone: str) -> Block:
    """`tone` is "over", "check", "within" or "open"."""
    return {"kind": "callout", "text": text, "tone": tone}


def bullets(items: Iterable[str]) -> Block:
    return {"kind": "bullets", "lines": list(items)}


def facts(pairs: Iterable[tuple[str, str]]) -> Block:
    """Labels with their texts. A label with no text is left out."""
    rows = []
    for label, text in pairs:
        if text:
            rows.append([label, text])
    return {"kind": "facts", "rows": rows}


def table(columns: Mapping[str, float], rows: Iterable[Sequence[str]]) -> Block:
    """`columns` gives each heading's share of the width."""
    return {
        "kind": "table",
        "headings": list(columns),
        "widths": list(columns.values()),
        "rows": [list(row) for row in rows],
    }


def drawing(svg: str, caption: str, key: str = "") -> Block:
    """`svg` is drawn by us, with users' text escaped in it. It shows the picture `key` where it has `PICTURE`."""
    return {"kind": "drawing", "svg": svg, "caption": caption, "key": key}


def svg_with_picture(block: Block, address: str) -> str:
    """A drawing whose picture is fetched from `address`."""
    return str(block["svg"]).replace(PICTURE, f'<image href="{escape(address)}"')


def media_type_of(picture: bytes) -> str:
    """Every picture is stored as one of these two."""
    return "image/png" if picture.startswith(b"\x89PNG") else "image/jpeg"


def whole_svg(block: Block, images: Mapping[str, bytes]) -> str:
    """A drawing with its picture inside it."""
    content = images.get(block["key"], b"")
    if not content:
        return re.sub(f"{PICTURE}[^>]*/>", "", block["svg"])
    return svg_with_picture(block, f"data:{media_type_of(content)};base64,{base64.b64encode(content).decode()}")


def image(key: str, caption: str) -> Block:
    return {"kind": "image", "key": key, "caption": caption}


def page_break() -> Block:
    return {"kind": "page_break"}
