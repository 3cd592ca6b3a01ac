"""A log's rows as text, one at a time, so that a week of seconds is never all in memory as cells."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

import openpyxl

from calculator.assessment.document.size_limits import MAX_LOG_BYTES, MAX_LOG_ROWS, MAX_UNPACKED_BYTES
from calculator.exchange.importing.grids import evident_encoding
from calculator.exchange.importing.other_workbooks import is_other_workbook, other_workbook_grids
from calculator.exchange.importing.workbooks import MOST_SHEETS
from calculator.exchange.inputs.parsing import UnreadableError

NO_LOG = "This is not a meter log"
_MOST_WORKBOOK_COLUMNS = 400


class Sheet(NamedTuple):
    name: str
    rows: Callable[[], Iterator[list[str]]]


def ways_to_read(content: bytes) -> Iterator[list[Sheet]]:
    """A workbook's sheets; or a text file as one sheet, under each separator in turn."""
    if len(content) > MAX_LOG_BYTES:
        raise UnreadableError(f"This is over the limit of {MAX_LOG_BYTES >> 20} MB. Export it a week at a time.")
    if not content.strip():
        raise UnreadableError("This file is empty.")
    if is_other_workbook(content):
        grids = other_workbook_grids(content, MAX_LOG_ROWS, errors_are_gaps=True)
        yield [Sheet(grid.name, grid.rows.values().__iter__) for grid in grids if not grid.hidden]
    elif content.startswith(b"PK"):
        yield _workbook_sheets(content)
    else:
        encoding = evident_encoding(content[:2000]) or "utf-8"
        if "\0" in content[:2000].decode(encoding, "replace") or content.startswith(b"%PDF"):
            raise UnreadableError(
                f"{NO_LOG}: it is not text or a workbook. Export it from the meter's software as CSV."
            )
        for separator in "\t;,|":
            yield [Sheet("", partial(_text_rows, content, encoding, separator))]


def _text_rows(content: bytes, encoding: str, separator: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding, errors="replace", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    try:
        yield from reader
    except csv.Error:
        raise UnreadableError(f"Line {reader.line_num} has a quotation mark that is never closed.") from None


def _workbook_sheets(content: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise UnreadableError(f"This unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB. Save it as CSV.")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    except UnreadableError:
        raise
    except Exception:
        # A damaged archive or its XML can fail in many ways, all of which mean the same to the user.
        raise UnreadableError(f"{NO_LOG}: it is a zip file, or a damaged workbook.") from None
    return [Sheet(sheet.title, partial(_workbook_rows, sheet)) for sheet in book.worksheets[:MOST_SHEETS]]


def _workbook_rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()
    try:
        for row in sheet.iter_rows(values_only=True):
            yield [_cell_text(value) for value in row[:_MOST_WORKBOOK_COLUMNS]]
    except Exception:
        raise UnreadableError("This workbook is damaged or cut short. Open it in Excel and save it again.") from None


def _cell_text(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return "" if value is None else str(value)
