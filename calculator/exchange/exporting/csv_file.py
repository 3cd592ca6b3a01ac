"""CSV that opens properly in Excel."""

import csv
import io
import re
from collections.abc import Iterable

from calculator.assessment import Result, formatting
from calculator.exchange.inputs.parsing import show_number
from calculator.exchange.tables.cells import Cell, Figure
from calculator.exchange.tables.result_tables import all_tables

# A spreadsheet runs text that starts so. An apostrophe stops it, and is itself guarded so that reading can undo it.
_RUNS = re.compile(r"'*\s*[=+\-@\t\r]")


def guarded(text: str) -> str:
    return f"'{text}" if _RUNS.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RUNS.match(text) else text


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return guarded(cell or "")
    return formatting.fixed(cell) if isinstance(cell, Figure) else show_number(cell)


def csv_bytes(rows: Iterable[Iterable[Cell]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(cell_text, row) for row in rows)
    # Without the byte-order mark, Excel reads macrons and "façade" in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def write_csv(result: Result) -> bytes:
    rows: list[Iterable[Cell]] = []
    for table in all_tables(result):
        rows += [[table.title], table.headings, *(row.values() for row in table.rows), []]
    return csv_bytes(rows[:-1])
