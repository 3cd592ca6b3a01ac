"""An .xls or .ods workbook as grids of text. Calamine gives their values, but not their formats."""

import io
import json
import re
import zipfile
from typing import Any

from calculator.assessment.document.size_limits import MAX_UNPACKED_BYTES
from calculator.exchange.importing import confined
from calculator.exchange.importing.grids import Grid, fill_down, trimmed
from calculator.exchange.importing.workbooks import MOST_SHEETS, format_unit
from calculator.exchange.inputs.parsing import UnreadableError, show_number
from calculator.storable import storable

FORMATS_UNSEEN = (
    "In an .xls or .ods file, hidden rows and columns are read like any other, and a unit that only a cell's format "
    "shows is not read. Check for both, or save it as .xlsx."
)
_XLS_START = b"\xd0\xcf\x11\xe0"
_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_UNREADABLE = (
    "This .xls or .ods workbook is damaged, is too large or has a password. "
    "Save it as .xlsx, with no password, or as CSV."
)
_ERROR_CELL = (
    "A cell in this workbook shows an error, such as #REF!, which in an .xls or .ods file cannot be told from a blank. "
    "Mend it, or save the workbook as .xlsx."
)
# An .xls FORMULA record whose result is an error, or a BOOLERR record that is one.
_XLS_ERROR = re.compile(
    rb"\x06\x00.{8}\x02.[\x00\x07\x0f\x17\x1d\x24\x2a]...\xff\xff|\x05\x02\x08\x00.{6}[\x00\x07\x0f\x17\x1d\x24\x2a]\x01",
    re.DOTALL,
)
# An .xls FORMAT record: its type, length and index, then the count and width of its characters.
_XLS_FORMAT = re.compile(rb"\x1e\x04.\x00..(.)\x00([\x00\x01])", re.DOTALL)
_ODS_FORMAT_LABEL = re.compile(rb"<number:text>([^<]{1,20})<")


def is_other_workbook(content: bytes) -> bool:
    return content.startswith(_XLS_START) or (content.startswith(b"PK") and _ODS_TYPE in content[:200])


def other_workbook_grids(content: bytes, most_rows: int, *, errors_are_gaps: bool = False) -> list[Grid]:
    """Calamine reads an error as a blank, which in a list would silently take a default."""
    try:
        formats = _xls_formats(content) if content.startswith(_XLS_START) else _ods_formats(content)
        printed = confined.output_of("calamine_process.py", content, str(most_rows))
        if not errors_are_gaps and _has_error_cell(content):
            raise UnreadableError(_ERROR_CELL)
    except UnreadableError:
        raise
    except Exception:
        # A damaged archive can fail in many ways, all of which mean the same to the user.
        raise UnreadableError(_UNREADABLE) from None
    sheets = json.loads(printed)
    if len(sheets) > MOST_SHEETS:
        raise UnreadableError(f"This workbook has more than {MOST_SHEETS} sheets, which is the limit.")

    feet_elsewhere = any(format_unit(number_format) == "ft" for number_format in formats)
    some_are_visible = not all(sheet["hidden"] for sheet in sheets)
    grids = []
    for sheet in sheets:
        if sheet["hidden"] and some_are_visible:
            grids.append(Grid({}, storable(sheet["name"]), hidden=True))
        else:
            grid = _grid(sheet, most_rows)
            grid.feet_elsewhere = feet_elsewhere
            grids.append(grid)
    return grids


def _grid(sheet: dict[str, Any], most_rows: int) -> Grid:
    grid = Grid({}, storable(sheet["name"]), cut_short=len(sheet["rows"]) > most_rows)
    for number, values in sheet["rows"]:
        cells = trimmed([_cell_text(value) for value in values])
        if cells:
            grid.rows[number] = cells
    for (top_index, column_index), (bottom_index, _) in sheet["merges"]:
        fill_down(grid, column_index + 1, top_index + 1, bottom_index + 1)
    return grid


def _cell_text(value: str | float | bool) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    return show_number(value)


def _has_error_cell(content: bytes) -> bool:
    if content.startswith(_XLS_START):
        return bool(_XLS_ERROR.search(content))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b':value-type="error"' in archive.read("content.xml")


def _xls_formats(content: bytes) -> list[str]:
    formats = []
    for record in _XLS_FORMAT.finditer(content):
        is_wide = record[2] == b"\x01"
        length = record[1][0] * (2 if is_wide else 1)
        formats.append(
            content[record.end() : record.end() + length].decode("utf-16-le" if is_wide else "latin-1", "replace")
        )
    return formats


def _ods_formats(content: bytes) -> list[str]:
    formats = []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise UnreadableError(f"This unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB.")
        for name in {"content.xml", "styles.xml"}.intersection(archive.namelist()):
            for label in _ODS_FORMAT_LABEL.findall(archive.read(name)):
                formats.append(label.decode(errors="replace").replace("&apos;", "'"))
    return formats
