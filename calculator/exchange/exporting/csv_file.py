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
_STARTS_A_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def guarded(text: str) -> str:
    """The text, with an apostrophe in front if a spreadsheet would run it."""
    if _STARTS_A_FORMULA.match(text):
        return f"'{text}"
    return text


def unguarded(text: str) -> str:
    """The reverse of `guarded`."""
    if text.startswith("'") and _STARTS_A_FORMULA.match(text):
        return text[1:]
    return text


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return guarded(cell)
    if isinstance(cell, Figure):
        return formatting.fixed(cell)
    return show_number(cell)


def csv_bytes(rows: Iterable[Iterable[Cell]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(map(cell_text, row))
    # Without the byte-order mark, Excel reads macrons and "façade" in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def write_csv(result: Result) -> bytes:
    """Every table with its title and headings, and a blank row between tables."""
    rows: list[Iterable[Cell]] = []
    for table in all_tables(result):
        if rows:
            rows.append([])
        rows.append([table.title])
        rows.append(table.headings)
        for row in table.rows:
            rows.append(row.values())
    return csv_bytes(rows)
