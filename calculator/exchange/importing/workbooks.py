"""An .xlsx workbook as grids of text, within bounds that a damaged or enormous file cannot get round."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from calculator.assessment.document.size_limits import MAX_UNPACKED_BYTES
from calculator.exchange.importing.grids import Grid, trimmed
from calculator.exchange.inputs.parsing import UnreadableError, show_number
from calculator.exchange.tables.result_tables import MARK

_MOST_CELLS = 3_000_000
_MOST_SHEETS = 100
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell [^>]{0,40}?ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]{0,300}?hidden="(?:1|true)")[^>]{0,300}?\br="(\d{1,7})"')
_CELL_WITH_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^>]{0,200})><(?:\w+:)?f\b[^>]{0,200}?(?:/>|>[^<]*</(?:\w+:)?f>)(<(?:\w+:)?v>[^<])?"
)
UNCALCULATED = "(a formula with no saved result)"


def workbook_grids(content: bytes, most_rows: int) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns of each feature that it skips, such as a drop-down list.
            warnings.simplefilter("ignore")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise UnreadableError(f"This unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB.")
            if "xl/workbook.xml" not in archive.namelist():
                raise UnreadableError("This is not an .xlsx workbook. Save the plant list as .xlsx or CSV.")
            return _Reader(archive, most_rows).grids(content)
    except UnreadableError:
        raise
    except Exception:
        # A damaged archive or its XML can fail in many ways, all of which mean the same to the user.
        raise UnreadableError("This workbook is damaged or cut short. Open it in Excel and save it again.") from None


class _Reader:
    def __init__(self, archive: zipfile.ZipFile, most_rows: int) -> None:
        self._archive, self._most_rows, self._cells_left = archive, most_rows, _MOST_CELLS

    def grids(self, content: bytes) -> list[Grid]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets
        if len(sheets) > _MOST_SHEETS:
            raise UnreadableError(f"This workbook has more than {_MOST_SHEETS} sheets, which is the limit.")
        return [self._grid(sheet) for sheet in sheets]

    def _spend(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise UnreadableError(
                f"This workbook has more than {_MOST_CELLS:,} cells, which is the limit. Copy the list to a new one."
            )

    def _grid(self, sheet: Any) -> Grid:
        # In the mode that bounds its memory, openpyxl tells nothing of merges, hidden rows or missing results.
        xml = self._archive.read(sheet._worksheet_path)
        unsaved = {
            place[1].decode()
            for attributes, saved in _CELL_WITH_FORMULA.findall(xml)
            if not saved and b't="str"' not in attributes and (place := re.search(rb'\br="(\w+)"', attributes))
        }
        grid = Grid({}, sheet.title, hidden_rows={int(number) for number in _HIDDEN_ROW.findall(xml)})
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), 1):
            self._spend(len(row) + 1)
            if cells := trimmed(
                [
                    UNCALCULATED if unsaved and getattr(cell, "coordinate", "") in unsaved else _text(cell)
                    for cell in row
                ]
            ):
                if number == 1 and cells[0] == MARK:
                    self._most_rows = _MOST_CELLS
                if len(grid.rows) == self._most_rows:
                    grid.cut_short = True
                    break
                grid.rows[number] = cells
        for span in _MERGED.findall(xml):
            self._fill_down(grid, span.decode())
        return grid

    def _fill_down(self, grid: Grid, span: str) -> None:
        column, top, _, bottom = (bound or 1 for bound in range_boundaries(span))
        first = grid.rows.get(top, [])
        if len(first) >= column:
            self._spend(abs(bottom - top))
            for number in range(top + 1, bottom + 1):
                if cells := grid.rows.get(number):
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = first[column - 1]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return (value or "").replace("_x000D_", "\r")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        # A per cent sign in quotation marks is only a label, and does not multiply by 100.
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            return f"{value * 100:.12g}%"
        label = re.search(r'"\s*(ft|feet|mph|%)\s*"', cell.number_format)
        return show_number(value) + (f" {label[1]}" if label else "")
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
