"""A list or a register as a spreadsheet with no formulas. Users' text stays text."""

import io
from collections.abc import Callable, Sequence

import xlsxwriter

from calculator.exchange.exporting.csv_file import cell_text, csv_bytes
from calculator.exchange.tables.cells import Cell, Table

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WIDEST = 60
_ROWS_MEASURED = 200


def table_csv(tables: Sequence[Table]) -> bytes:
    """With a title above each table only if there are several."""
    lines: list[list[Cell]] = []
    for table in tables:
        if len(tables) > 1:
            lines += [[], [table.title]] if lines else [[table.title]]
        if table.rows:
            lines.append(list(table.headings))
        lines += [list(row.values()) for row in table.rows]
    return csv_bytes(lines)


def table_workbook(tables: Sequence[Table]) -> bytes:
    """A sheet for each table, with its headings frozen and a filter on each."""
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True})
    bold = book.add_format({"bold": True, "bottom": 1})
    for table in tables:
        sheet = book.add_worksheet(table.title)
        if not table.rows:
            sheet.write_string(0, 0, "There are none.")
            continue
        sheet.write_row(0, 0, table.headings, bold)
        for row_index, row in enumerate(table.rows, start=1):
            for column, cell in enumerate(row.values()):
                # `write` would take text in braces for an array formula.
                if isinstance(cell, str):
                    sheet.write_string(row_index, column, cell)
                elif cell is not None:
                    sheet.write_number(row_index, column, cell)
        for column, heading in enumerate(table.headings):
            longest = max(len(str(row[heading] or "")) for row in table.rows[:_ROWS_MEASURED])
            sheet.set_column(column, column, min(_WIDEST, max(longest, len(heading)) + 3))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.headings) - 1)
    book.close()
    return output.getvalue()


# The media type and the writer, by the ending of the file's name.
TABLE_FORMATS: dict[str, tuple[str, Callable[[Sequence[Table]], bytes]]] = {
    "csv": ("text/csv; charset=utf-8", table_csv),
    "xlsx": (XLSX, table_workbook),
}


def table_text(table: Table) -> str:
    """In columns, for a terminal."""
    if not table.rows:
        return ""
    lines = [table.headings]
    for row in table.rows:
        lines.append(
            [" ".join(cell.split()) if isinstance(cell, str) else cell_text(cell) or "–" for cell in row.values()]
        )
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)
