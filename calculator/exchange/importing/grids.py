"""Delimited text as a grid of cells, in whichever encoding and with whichever separator a spreadsheet wrote it."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from charset_normalizer import from_bytes

from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.exchange.exporting.csv_file import unguarded
from calculator.exchange.inputs.parsing import UnreadableError

MOST_COLUMNS = 1_100
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write, and Baltic, which has macrons. Likeliest first.
_LATIN = ("cp1252", "mac_roman", "cp850", "cp1257")
_OTHER_SCRIPTS = ("cp950", "gb18030", "cp932", "cp949", "cp1251")
_USUAL = frozenset("àáâäçèéêëíîïñóôöùúûüßāēīōūÄÉÖÜĀĒĪŌŪ–—‘’“”…•°²³×±½£€Ø\xa0")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
csv.field_size_limit(MAX_FILE_BYTES)


@dataclass
class Grid:
    rows: dict[int, list[str]]
    """By row number, from 1, without blank rows or trailing blank cells."""
    name: str = ""
    separator: str = ""
    """Empty for a workbook."""
    hidden_rows: set[int] = field(default_factory=set)
    cut_short: bool = False


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise UnreadableError(f"This has more than {MOST_COLUMNS:,} columns, which is the limit.")
    return cells


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding if that had to be guessed."""
    start = content[:2000]
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "")
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text, guess = content.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError:
        if encoding:
            raise UnreadableError(
                "This file is damaged or cut short: its text cannot be decoded. Save it again."
            ) from None
        guess = _legacy_encoding(content[:200_000])
        text = content.decode(guess, "replace")
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")
    if control := _CONTROL.search(text):
        line = len(text[: control.end()].splitlines())
        if line > 1 and not guess:
            raise UnreadableError(f"Line {line} holds an invisible control character. Type that line again.")
        raise UnreadableError("This is not a plant list: it is neither text nor an .xlsx workbook.")
    return text, guess


def _legacy_encoding(content: bytes) -> str:
    def beyond_ascii(name: str) -> str:
        return re.sub(r"[\x00-\x7f]+", "", content.decode(name, "replace"))

    def usual_share(name: str) -> float:
        characters = beyond_ascii(name)
        return sum(each in _USUAL for each in characters) / max(1, len(characters))

    as_utf8 = beyond_ascii("utf-8")
    if 3 * as_utf8.count("\ufffd") < len(as_utf8):
        return "utf-8"
    for name in _LATIN:
        if "façade" in content.decode(name, "replace").lower():
            return name
    # A list has too little text for statistics to tell Latin code pages apart, so they only judge other scripts.
    latin = max(_LATIN, key=usual_share)
    if usual_share(latin) > 0.7 or not re.search(rb"[\x80-\xff]{2}", content):
        return latin
    match = from_bytes(content, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return match.encoding if match else latin


def text_grid(text: str, score: Callable[[list[str]], int], most_rows: int) -> Grid:
    """The separator is the one under which some early row scores best as a row of headings."""

    def merit(separator: str) -> tuple[int, int]:
        rows = list(islice(csv.reader(io.StringIO(text[:100_000], newline=None), delimiter=separator), 60))
        return max((score(row[:60]) for row in rows), default=0), sum(len(row) > 1 for row in rows)

    if declared := re.match(r'"?sep=([,;\t|])"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max("\t;,|", key=merit)
    grid = Grid({}, separator=separator)
    # Strict, because an unclosed quotation mark would otherwise swallow every later row.
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t", strict=True
    )
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if cells := trimmed([_text(cell) for cell in row]):
                if len(grid.rows) == most_rows:
                    grid.cut_short = True
                    break
                grid.rows[number] = cells
    except csv.Error:
        raise UnreadableError(
            f"Row {number + 1} has a quotation mark that is not closed where its cell ends. Mend that cell."
        ) from None
    return grid


def _text(cell: str) -> str:
    kept_as_text = re.fullmatch(r'="([^"]*)"', cell)
    return kept_as_text[1] if kept_as_text else unguarded(cell)
