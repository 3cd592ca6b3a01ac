"""Writes the placed tables, formatted to read and to print."""

import tempfile
import textwrap
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any, BinaryIO, NamedTuple

import xlsxwriter

from calculator import progress
from calculator.assessment import Result
from calculator.exchange.exporting.workbook import pairs
from calculator.exchange.exporting.workbook.excel_limits import check_fits
from calculator.exchange.exporting.workbook.input_rules import is_live_input, validation_rule
from calculator.exchange.exporting.workbook.item_formulas import ItemLines
from calculator.exchange.exporting.workbook.sheets import ENERGY, NOT_PRINTED, WORKING, Line, PlacedTable, place_tables
from calculator.exchange.exporting.workbook.total_formulas import add_total_formulas
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Cell, Figure
from calculator.exchange.tables.formulas import formulas_for
from calculator.exchange.tables.grid_table import GridTable
from calculator.exchange.tables.result_tables import all_tables

_LINE_HEIGHT_PT = 13
_TALLEST_ROW_PT = 409
_NARROWEST_COLUMN = 7
_A4_PAPER = 9
_ADVICE = (
    "Change a yellow cell, and the working, totals and verdicts follow. "
    "Limits, questions, notes, warnings and the sheet “As exported” do not: "
    "import this workbook into WorksNoise to renew them."
)


def write_workbook(result: Result, file: BinaryIO) -> None:
    """Raises `UnreadableError`, before anything is written, if Excel could not hold the workbook."""
    placed, lines = _laid_out(result)
    check_fits(placed.values())
    tables_by_sheet: dict[str, list[PlacedTable]] = {}
    for table in placed.values():
        tables_by_sheet.setdefault(table.sheet, []).append(table)

    # XlsxWriter keeps each sheet in a file until the end. The folder sees that none outlasts a failure.
    with tempfile.TemporaryDirectory() as folder:
        # Arial, or a twin of the same widths, is on every system, so the text wraps as was reckoned.
        options = {"constant_memory": True, "tmpdir": folder, "default_format_properties": {"font_name": "Arial"}}
        with xlsxwriter.Workbook(file, options) as book:

            @cache
            def style(**properties: Any) -> Any:
                return book.add_format({"valign": "top", "font_size": 10, **properties})

            book.set_properties({"title": result.document.title})
            for sheet_name, tables in tables_by_sheet.items():
                _SheetWriter(book.add_worksheet(sheet_name), tables, style).write(lines)


def _laid_out(result: Result) -> tuple[dict[str, PlacedTable], dict[str, Iterable[Line]]]:
    """Each table's place, and its lines, which are not made until they are read. Both are by title."""
    tables = list(all_tables(result))
    placed = place_tables(tables)
    formulas = formulas_for(result.document)
    add_total_formulas(result, formulas, placed)
    lines: dict[str, Iterable[Line]] = {title: table.lines() for title, table in placed.items()}
    for table in tables:
        if isinstance(table, GridTable):
            item_lines = ItemLines(result, table, formulas, placed)
            lines[headings.EQUIPMENT] = item_lines.inputs()
            lines[WORKING] = item_lines.working()
    if formulas.in_pairs:
        pairs.place_pair_sums(result, placed)
        lines[pairs.TITLE] = pairs.pair_sum_lines(result, placed)
    return placed, lines


class _Column(NamedTuple):
    number: int
    heading: str
    width: int
    """That its text wraps to. 0 if it does not wrap."""
    style: Callable[[bool, bool], Any]
    """Of a cell, given whether it is a figure and whether it has a formula."""


class _SheetWriter:
    """Writes from the top down: a row goes to disk, and can no longer be changed, once the next is begun."""

    def __init__(self, sheet: Any, tables: list[PlacedTable], style: Callable[..., Any]) -> None:
        self._sheet = sheet
        self._tables = tables
        self._style = style
        self._widths = _column_widths(tables)

    def write(self, lines: dict[str, Iterable[Line]]) -> None:
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, width)
        for placed in self._tables:
            self._write_table(placed, lines[placed.title])
        self._set_up_printing()
        if self._sheet.name in (headings.EQUIPMENT, WORKING):
            self._sheet.repeat_rows(1)
            self._sheet.freeze_panes(2, 3)

    def _set_up_printing(self) -> None:
        last_table = self._tables[-1]
        last_row = last_table.sheet_row(last_table.row_count - 1)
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

    def _write_table(self, placed: PlacedTable, lines: Iterable[Line]) -> None:
        if placed.title == headings.TOTALS:
            self._write_advice(placed.top - 1)
        self._sheet.write_string(placed.top, 0, placed.title, self._style(bold=True, font_size=13))
        self._sheet.set_row(placed.top, 20)
        self._write_headings(placed)
        columns = [self._column(placed, heading) for heading in placed.headings]
        last_column = len(self._widths) - 1
        lines = progress.tracked(lines, placed.row_count, f"Writing the table “{placed.title}”")
        for sheet_row, line in enumerate(lines, placed.sheet_row(0)):
            if placed.title == headings.MARK:
                # A setting can be a paragraph, so it takes the rest of the sheet's width.
                self._sheet.merge_range(sheet_row, 1, sheet_row, last_column, "", columns[1].style(False, False))
            self._write_row(sheet_row, columns, line)

    def _write_headings(self, placed: PlacedTable) -> None:
        sheet_row = placed.top + 1
        last_row = sheet_row + placed.row_count
        most_lines = 1
        for heading, column in placed.columns.items():
            most_lines = max(most_lines, _line_count(heading, self._widths[column]))
            align = _alignment(placed, heading)
            style = self._style(bold=True, text_wrap=True, bg_color="#12283a", font_color="white", align=align)
            self._sheet.write_string(sheet_row, column, heading, style)
            rule = validation_rule(heading)
            if rule:
                self._sheet.data_validation(sheet_row + 1, column, last_row, column, rule)
        self._fit_row(sheet_row, most_lines)

    def _column(self, placed: PlacedTable, heading: str) -> _Column:
        number = placed.columns[heading]
        width = self._widths[number]
        if heading in NOT_PRINTED:
            width = 0
        elif placed.title == headings.MARK and number > 0:
            width = sum(self._widths.values()) - self._widths[0]

        @cache
        def style(is_figure: bool, has_formula: bool) -> Any:
            properties = _cell_format(placed.title, heading, is_figure, has_formula)
            return self._style(**properties, align=_alignment(placed, heading))

        return _Column(number, heading, width, style)

    def _write_row(self, sheet_row: int, columns: list[_Column], line: Line) -> None:
        cells, formulas = line
        most_lines = 1
        for number, heading, width, style in columns:
            cell = cells[heading]
            formula = formulas.get(heading)
            self._write_cell(sheet_row, number, cell, formula, style(isinstance(cell, Figure), bool(formula)))
            if width and isinstance(cell, str):
                most_lines = max(most_lines, _line_count(cell, width))
        self._fit_row(sheet_row, most_lines)

    def _write_cell(self, sheet_row: int, column: int, cell: Cell, formula: str | None, style: Any) -> None:
        if formula:
            if isinstance(cell, float):
                # XlsxWriter keeps 16 digits of a number but all of a formula's value. A copy must equal its original.
                cell = float(f"{cell:.16g}")
            # The engine's value is stored beside the formula, for viewers that do not calculate.
            self._sheet.write_formula(sheet_row, column, f"={formula}", style, "" if cell is None else cell)
        elif isinstance(cell, str):
            # Never plain `write`, which would run a name such as =1+1.
            # Even `write_string` takes <r>...</r> for its own markup, unless something follows it.
            if cell.endswith("</r>"):
                cell += " "
            self._sheet.write_string(sheet_row, column, cell, style)
        elif cell is None:
            self._sheet.write_blank(sheet_row, column, None, style)
        else:
            self._sheet.write_number(sheet_row, column, cell, style)

    def _write_advice(self, sheet_row: int) -> None:
        self._sheet.merge_range(sheet_row, 0, sheet_row, len(self._widths) - 1, "", self._style())
        self._sheet.set_row(sheet_row, 42)
        self._sheet.write_string(sheet_row, 0, _ADVICE, self._style(italic=True, text_wrap=True, valign="vcenter"))

    def _fit_row(self, sheet_row: int, most_lines: int) -> None:
        """Set a row's height for its wrapped text. LibreOffice and most viewers would otherwise cut the text off."""
        self._sheet.set_row(sheet_row, min(_TALLEST_ROW_PT, 3 + _LINE_HEIGHT_PT * most_lines))
        # XlsxWriter remembers the height of every row, even of one that is already on disk.
        self._sheet.row_info.pop(sheet_row - 1, None)
        self._sheet.row_sizes.pop(sheet_row - 1, None)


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
    if placed.title == headings.MARK:
        return 30 if heading == "Setting" else 0
    if heading in NOT_PRINTED:
        return 0
    longest = len(placed.contents[heading].longest_text)
    # A table of many columns must still be legible when it is shrunk to the page.
    widest = 17 if len(placed.columns) > 12 else 34
    return min(longest + 1, widest)


def _alignment(placed: PlacedTable, heading: str) -> str:
    """Centre a column of figures, so that each stays under its heading and cannot run into the words beside it."""
    if heading == "Value":
        return "left"
    has_unit = heading.endswith(")")
    if has_unit or placed.contents[heading].has_number:
        return "center"
    return "left"


def _cell_format(title: str, heading: str, is_figure: bool, has_formula: bool) -> dict[str, Any]:
    properties = {"bottom": 1, "bottom_color": "#dfe5ea", "text_wrap": heading not in NOT_PRINTED}
    if heading == ENERGY:
        properties["num_format"] = "0.00E+00"
    elif is_figure or (has_formula and title == WORKING):
        properties["num_format"] = "0.00"
    elif not has_formula and is_live_input(title, heading):
        properties["bg_color"] = "#fff9db"
    return properties


@lru_cache(maxsize=4096)
def _line_count(text: str, width: int) -> int:
    count = 0
    for line in text.splitlines():
        count += len(textwrap.wrap(line, width)) or 1
    return count
