"""CSV that opens properly in Excel."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from typing import BinaryIO

from calculator.assessment import Result, formatting
from calculator.exchange.inputs.parsing import show_number
from calculator.exchange.tables.cells import Cell, Figure
from calculator.exchange.tables.grid_table import Column, GridTable, converted, holds_figures
from calculator.exchange.tables.result_tables import all_tables

# Without it, Excel reads macrons and "façade" in a legacy code page.
_BYTE_ORDER_MARK = codecs.BOM_UTF8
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
    return _BYTE_ORDER_MARK + _lines(map(cell_text, row) for row in rows)


def write_csv(result: Result, file: BinaryIO) -> None:
    """Every table with its title and headings, and a blank row between tables."""
    file.write(_BYTE_ORDER_MARK)
    for index, table in enumerate(all_tables(result)):
        if index:
            file.write(_lines([[]]))
        file.write(_lines([[table.title], table.headings]))
        if isinstance(table, GridTable):
            for block in table.blocks():
                file.write(_lines(block.rows(table.headings, _column_texts)))
        else:
            file.write(_lines(map(cell_text, row.values()) for row in table.rows))


def _lines(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def _column_texts(column: Column) -> Column:
    if holds_figures(column):
        return formatting.all_fixed(column)
    return converted(column, cell_text)
