"""Writes the placed tables, formatted to read and to print."""

import io
import textwrap
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

import xlsxwriter

from calculator.assessment import Result
from calculator.exchange.exporting.workbook.input_rules import is_live_input, validation_rule
from calculator.exchange.exporting.workbook.item_formulas import add_item_formulas
from calculator.exchange.exporting.workbook.pairs import add_pair_sums
from calculator.exchange.exporting.workbook.sheets import ENERGY, NOT_PRINTED, WORKING, PlacedTable, place_tables
from calculator.exchange.exporting.workbook.total_formulas import add_total_formulas
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Cell, Figure, Row
from calculator.exchange.tables.formulas import formulas_for

_LINE_HEIGHT_PT = 13
_TALLEST_ROW_PT = 409
_NARROWEST_COLUMN = 7
_A4_PAPER = 9
_ADVICE = (
    "Change a yellow cell, and the working, totals and verdicts follow. "
    "Limits, questions, notes, warnings and the sheet “As exported” do not: "
    "import this workbook into WorksNoise to renew them."
)


def write_workbook(result: Result) -> bytes:
    placed = place_tables(result)
    formulas = formulas_for(result.document)
    add_item_formulas(result, formulas, placed)
    add_total_formulas(result, formulas, placed)
    if formulas.in_pairs:
        add_pair_sums(result, placed)

    tables_by_sheet: dict[str, list[PlacedTable]] = {}
    for table in placed.values():
        tables_by_sheet.setdefault(table.sheet, []).append(table)

    output = io.BytesIO()
    # Arial, or a twin of the same widths, is on every system, so the text wraps as was reckoned.
    options = {"in_memory": True, "default_format_properties": {"font_name": "Arial"}}
    with xlsxwriter.Workbook(output, options) as book:

        @cache
        def style(**properties: Any) -> Any:
            return book.add_format({"valign": "top", "font_size": 10, **properties})

        book.set_properties({"title": result.document.title})
        for sheet_name, tables in tables_by_sheet.items():
            _SheetWriter(book.add_worksheet(sheet_name), tables, style).write()
    return output.getvalue()


class _SheetWriter:
    def __init__(self, sheet: Any, tables: list[PlacedTable], style: Callable[..., Any]) -> None:
        self._sheet = sheet
        self._tables = tables
        self._style = style
        self._widths = _column_widths(tables)

    def write(self) -> None:
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, width)
        for placed in self._tables:
            self._write_table(placed)
        self._set_up_printing()
        if self._sheet.name in (headings.EQUIPMENT, WORKING):
            self._sheet.repeat_rows(1)
            self._sheet.freeze_panes(2, 3)

    def _set_up_printing(self) -> None:
        last_table = self._tables[-1]
        last_row = last_table.sheet_row(len(last_table.table.rows) - 1)
        last_column = 0
        for placed in self._tables:
            for heading, column in placed.columns.items():
                if heading not in NOT_PRINTED:
                    last_column = max(last_column, column)
        sheet = self._sheet
        sheet.print_area(0, 0, last_row, last_column)
        sheet.set_landscape()
        sheet.set_paper(_A4_PAPER)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.hide_gridlines(2)

    def _write_table(self, placed: PlacedTable) -> None:
        title, rows = placed.table
        self._sheet.write_string(placed.top, 0, title, self._style(bold=True, font_size=13))
        self._sheet.set_row(placed.top, 20)
        alignments = {heading: _alignment(heading, rows) for heading in placed.headings}
        self._write_headings(placed, alignments)
        for row in range(len(rows)):
            self._write_row(placed, row, alignments)
        if title == headings.TOTALS:
            self._write_advice(placed.top - 1)

    def _write_headings(self, placed: PlacedTable, alignments: dict[str, str]) -> None:
        sheet_row = placed.top + 1
        last_row = sheet_row + len(placed.table.rows)
        texts_and_widths = []
        for heading, column in placed.columns.items():
            texts_and_widths.append((heading, self._widths[column]))
            align = alignments[heading]
            style = self._style(bold=True, text_wrap=True, bg_color="#12283a", font_color="white", align=align)
            self._sheet.write_string(sheet_row, column, heading, style)
            rule = validation_rule(heading)
            if rule:
                self._sheet.data_validation(sheet_row + 1, column, last_row, column, rule)
        self._fit_row(sheet_row, texts_and_widths)

    def _write_row(self, placed: PlacedTable, row: int, alignments: dict[str, str]) -> None:
        title, rows = placed.table
        sheet_row = placed.sheet_row(row)
        last_column = len(self._widths) - 1
        texts_and_widths: list[tuple[str, int]] = []
        for heading, column in placed.columns.items():
            cell = rows[row][heading]
            formula = placed.formulas.get((row, heading))
            style = self._style(**_cell_format(title, heading, cell, formula), align=alignments[heading])
            width = self._widths[column]
            if title == headings.MARK and column > 0:
                # A setting can be a paragraph, so it takes the rest of the sheet's width.
                self._sheet.merge_range(sheet_row, column, sheet_row, last_column, "", style)
                width = sum(self._widths.values()) - self._widths[0]
            self._write_cell(sheet_row, column, cell, formula, style)
            if isinstance(cell, str) and heading not in NOT_PRINTED:
                texts_and_widths.append((cell, width))
        self._fit_row(sheet_row, texts_and_widths)

    def _write_cell(self, sheet_row: int, column: int, cell: Cell, formula: str | None, style: Any) -> None:
        if isinstance(cell, float):
            # XlsxWriter keeps 16 digits of a number but all of a formula's value, and a copy must equal its original.
            cell = float(f"{cell:.16g}")
        if formula:
            # The engine's value is stored beside the formula, for viewers that do not calculate.
            self._sheet.write_formula(sheet_row, column, f"={formula}", style, "" if cell is None else cell)
        elif isinstance(cell, str):
            # Never plain `write`, which would run a name such as =1+1.
            # Even `write_string` takes <r>...</r> for its own markup, unless something follows it.
            if cell.endswith("</r>"):
                cell += " "
            self._sheet.write_string(sheet_row, column, cell, style)
        else:
            self._sheet.write(sheet_row, column, cell, style)

    def _write_advice(self, sheet_row: int) -> None:
        self._sheet.merge_range(sheet_row, 0, sheet_row, len(self._widths) - 1, "", self._style())
        self._sheet.set_row(sheet_row, 42)
        self._sheet.write_string(sheet_row, 0, _ADVICE, self._style(italic=True, text_wrap=True, valign="vcenter"))

    def _fit_row(self, sheet_row: int, texts_and_widths: Iterable[tuple[str, int]]) -> None:
        """Set a row's height for its wrapped text. LibreOffice and most viewers would otherwise cut the text off."""
        most_lines = 1
        for text, width in texts_and_widths:
            most_lines = max(most_lines, _line_count(text, width))
        self._sheet.set_row(sheet_row, min(_TALLEST_ROW_PT, 3 + _LINE_HEIGHT_PT * most_lines))


def _column_widths(tables: list[PlacedTable]) -> dict[int, int]:
    """The width in characters of each column of a sheet. No word of a heading is broken."""
    widths: dict[int, int] = {}
    for placed in tables:
        for heading, column in placed.columns.items():
            longest_word = max(map(len, heading.split()))
            widths[column] = max(widths.get(column, _NARROWEST_COLUMN), longest_word + 1, _cell_width(placed, heading))
    return widths


def _cell_width(placed: PlacedTable, heading: str) -> int:
    """The width that the cells of one table's column ask for."""
    if placed.table.title == headings.MARK:
        return 30 if heading == "Setting" else 0
    if heading in NOT_PRINTED:
        return 0
    longest = 0
    for row in placed.table.rows:
        cell = row[heading]
        if isinstance(cell, str):
            longest = max(longest, len(cell))
    # A table of many columns must still be legible when it is shrunk to the page.
    widest = 17 if len(placed.columns) > 12 else 34
    return min(longest + 1, widest)


def _alignment(heading: str, rows: list[Row]) -> str:
    """Centre a column of figures, so that each stays under its heading and cannot run into the words beside it."""
    if heading == "Value":
        return "left"
    has_unit = heading.endswith(")")
    if has_unit or any(isinstance(row[heading], int | float) for row in rows):
        return "center"
    return "left"


def _cell_format(title: str, heading: str, cell: Cell, formula: str | None) -> dict[str, Any]:
    properties = {"bottom": 1, "bottom_color": "#dfe5ea", "text_wrap": heading not in NOT_PRINTED}
    if heading == ENERGY:
        properties["num_format"] = "0.00E+00"
    elif isinstance(cell, Figure) or (formula and title == WORKING):
        properties["num_format"] = "0.00"
    elif not formula and is_live_input(title, heading):
        properties["bg_color"] = "#fff9db"
    return properties


@lru_cache(maxsize=4096)
def _line_count(text: str, width: int) -> int:
    count = 0
    for line in text.splitlines():
        count += len(textwrap.wrap(line, width)) or 1
    return count
