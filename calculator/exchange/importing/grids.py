"""Delimited text as a grid of cells, in whichever encoding and with whichever separator a spreadsheet wrote it."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from charset_normalizer import from_bytes

from calculator.assessment.document.size_limits import MAX_FILE_BYTES, MAX_RECEIVERS
from calculator.exchange.exporting.csv_file import unguarded
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.storable import storable

# A distance and a screening column for each neighbour, and room for the rest.
MOST_COLUMNS = 2 * MAX_RECEIVERS + 100
_BYTE_ORDER_MARKS = (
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
    hidden_columns: set[int] = field(default_factory=set)
    """By number, from 1."""
    hidden: bool = False
    """A hidden sheet, whose rows are not read."""
    feet_elsewhere: bool = False
    """The file mentions feet somewhere that its rows do not show, such as a cell's format."""
    title_rows: set[int] = field(default_factory=set)
    """Rows known to be the titles of activities."""
    notice: str = ""
    """How it was rearranged, if it was."""
    refusal: str = ""
    """Why it could not be rearranged."""


def trimmed(cells: list[str]) -> list[str]:
    """A row's cells, filtered, without the spaces around them and without its trailing blank cells."""
    cells = [storable(cell).strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise UnreadableError(f"This has more than {MOST_COLUMNS:,} columns, which is the limit.")
    return cells


def pad(cells: list[str], width: int) -> None:
    """Add blank cells to a row until it is this wide."""
    while len(cells) < width:
        cells.append("")


def fill_down(grid: Grid, column_number: int, top: int, bottom: int) -> None:
    """Copy a merged cell's text into each later row that it covers."""
    top_cells = grid.rows.get(top, [])
    if len(top_cells) < column_number:
        return
    for row_number in range(top + 1, min(bottom, next(reversed(grid.rows))) + 1):
        cells = grid.rows.get(row_number)
        if cells:
            pad(cells, column_number)
            cells[column_number - 1] = top_cells[column_number - 1]


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding if that had to be guessed."""
    marked_encoding = evident_encoding(content[:2000])
    guessed_encoding = ""
    try:
        text = content.decode(marked_encoding or "utf-8")
    except UnicodeDecodeError:
        if marked_encoding:
            raise UnreadableError(
                "This file is damaged or cut short: its text cannot be decoded. Save it again."
            ) from None
        guessed_encoding = _legacy_encoding(content[:200_000])
        text = content.decode(guessed_encoding, "replace")
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")

    control = _CONTROL.search(text)
    if control:
        line_number = len(text[: control.end()].splitlines())
        if line_number > 1 and not guessed_encoding:
            raise UnreadableError(f"Line {line_number} holds an invisible control character. Type that line again.")
        raise UnreadableError("This is not a plant list: it is neither text nor an .xlsx workbook.")
    return text, guessed_encoding


def evident_encoding(start: bytes) -> str:
    """The encoding that a byte-order mark or the zero bytes of UTF-16 show. Empty if there is no such sign."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if start.count(0) <= len(start) / 4:
        return ""
    zeros_come_second = start[1::2].count(0) > start[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def _legacy_encoding(content: bytes) -> str:
    """The likeliest encoding of text that is not valid UTF-8."""
    as_utf8 = _beyond_ascii(content, "utf-8")
    is_mostly_utf8 = 3 * as_utf8.count("\ufffd") < len(as_utf8)
    if is_mostly_utf8:
        return "utf-8"
    # Our own files hold this word, and a spreadsheet may have saved them again in any code page.
    for encoding in _LATIN:
        if "façade" in content.decode(encoding, "replace").lower():
            return encoding
    # A list has too little text for statistics to tell Latin code pages apart, so they only judge other scripts.
    latin = max(_LATIN, key=lambda encoding: _usual_share(content, encoding))
    if _usual_share(content, latin) > 0.7 or not re.search(rb"[\x80-\xff]{2}", content):
        return latin
    match = from_bytes(content, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return match.encoding if match else latin


def _beyond_ascii(content: bytes, encoding: str) -> str:
    return re.sub(r"[\x00-\x7f]+", "", content.decode(encoding, "replace"))


def _usual_share(content: bytes, encoding: str) -> float:
    """The share of the characters beyond ASCII that are usual in a list, when it is read in this encoding."""
    characters = _beyond_ascii(content, encoding)
    return sum(character in _USUAL for character in characters) / max(1, len(characters))


def text_grid(text: str, score: Callable[[list[str]], int], most_rows: int) -> Grid:
    """Split text into cells. `score` rates a row as a row of headings, which shows the separator."""
    declared = re.match(r'"?sep=([,;\t|])"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE)
    if declared:
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = max("\t;,|", key=lambda separator: _separator_score(text, separator, score))

    grid = Grid({}, separator=separator)
    # Strict, because an unclosed quotation mark would otherwise swallow every later row.
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t", strict=True
    )
    row_number = 0
    try:
        for row_number, row in enumerate(reader, 1):
            cells = trimmed([_cell_text(cell) for cell in row])
            if not cells:
                continue
            if len(grid.rows) == most_rows:
                grid.cut_short = True
                break
            grid.rows[row_number] = cells
    except csv.Error:
        raise UnreadableError(
            f"Row {row_number + 1} has a quotation mark that is not closed where its cell ends. Mend that cell."
        ) from None
    return grid


def _separator_score(text: str, separator: str, score: Callable[[list[str]], int]) -> tuple[float, int]:
    """The best score of the early rows under this separator, then how many of them it splits."""
    reader = csv.reader(io.StringIO(text[:100_000], newline=None), delimiter=separator)
    best_score = 0.0
    first_cells = []
    rows_split = 0
    for row in islice(reader, 60):
        best_score = max(best_score, score(row[:60]))
        if len(row) > 1:
            rows_split += 1
            first_cells.append(next(filter(None, row), ""))
    # Headings down the left count for more than one lone heading, and for less than a row of them.
    if score(first_cells) > 1:
        best_score = max(best_score, 1.5)
    return best_score, rows_split


def _cell_text(cell: str) -> str:
    """A cell without the marks that stop a spreadsheet from taking it for a number or a formula."""
    kept_as_text = re.fullmatch(r'="([^"]*)"', cell)
    return kept_as_text[1] if kept_as_text else unguarded(cell)
