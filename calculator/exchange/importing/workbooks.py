"""An .xlsx workbook as grids of text, within bounds that a damaged or enormous file cannot get round."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from calculator.assessment.document.size_limits import MAX_UNPACKED_BYTES
from calculator.exchange.importing.grids import MOST_COLUMNS, Grid, fill_down, trimmed
from calculator.exchange.inputs.parsing import UnreadableError, show_number
from calculator.exchange.tables.headings import MARK

_MOST_CELLS = 3_000_000
MOST_SHEETS = 100
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell [^>]{0,40}?ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]{0,300}?hidden="(?:1|true)")[^>]{0,300}?\br="(\d{1,7})"')
_COLUMN = re.compile(rb"<(?:\w+:)?col ([^>]{0,300})>")
_CELL_WITH_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^>]{0,200})><(?:\w+:)?f\b[^>]{0,200}?(?:/>|>[^<]*</(?:\w+:)?f>)(<(?:\w+:)?v>[^<])?"
)
USE_JSON = "If WorksNoise exported it, export that sheet as a JSON document and import that, as it is far smaller."
UNCALCULATED = "(a formula with no saved result)"


def workbook_grids(content: bytes, most_rows: int) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns of each feature that it skips, such as a drop-down list.
            warnings.simplefilter("ignore")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise UnreadableError(
                    f"This unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. {USE_JSON}"
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise UnreadableError("This is not an .xlsx workbook. Save the plant list as .xlsx or CSV.")
            return _WorkbookReader(archive, most_rows).grids(content)
    except UnreadableError:
        raise
    except Exception:
        # A damaged archive or its XML can fail in many ways, all of which mean the same to the user.
        raise UnreadableError("This workbook is damaged or cut short. Open it in Excel and save it again.") from None


class _WorkbookReader:
    def __init__(self, archive: zipfile.ZipFile, most_rows: int) -> None:
        self._archive = archive
        self._most_rows = most_rows
        self._cells_read = 0

    def grids(self, content: bytes) -> list[Grid]:
        """A grid for each sheet. A hidden one is left empty, unless all are hidden."""
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets
        if len(sheets) > MOST_SHEETS:
            raise UnreadableError(f"This workbook has more than {MOST_SHEETS} sheets, which is the limit.")
        grids = []
        for sheet in book.worksheets:
            grids.append(self._grid(sheet) if sheet in sheets else Grid({}, sheet.title, hidden=True))
        return grids

    def _count_cells(self, count: int) -> None:
        self._cells_read += count
        if self._cells_read > _MOST_CELLS:
            raise UnreadableError(
                f"This workbook has more than {_MOST_CELLS:,} cells, which is the limit. Copy the list to a new one."
            )

    def _grid(self, sheet: Any) -> Grid:
        # In the mode that bounds its memory, openpyxl tells nothing of merges, hidden rows or missing results.
        xml = self._archive.read(sheet._worksheet_path)
        uncalculated = _uncalculated_cells(xml)
        grid = Grid({}, sheet.title, hidden_rows=set(map(int, _HIDDEN_ROW.findall(xml))))
        grid.hidden_columns = _hidden_columns(xml)
        sheet.reset_dimensions()
        for row_number, row in enumerate(sheet.iter_rows(), 1):
            # An empty row also takes time to read.
            self._count_cells(len(row) or 1)
            cells = trimmed([_cell_text(cell, uncalculated) for cell in row])
            if not cells:
                continue
            if row_number == 1 and cells[0] == MARK:
                # Our own workbook has a row for every item at every neighbour, so it may be far longer than a list.
                self._most_rows = _MOST_CELLS
            if len(grid.rows) == self._most_rows:
                grid.cut_short = True
                break
            grid.rows[row_number] = cells
        for merged_range in _MERGED.findall(xml):
            self._fill_down(grid, merged_range.decode())
        return grid

    def _fill_down(self, grid: Grid, merged_range: str) -> None:
        """Copy a merged cell's text into each later row that it covers."""
        column_number, top, _, bottom = (bound or 1 for bound in range_boundaries(merged_range))
        if len(grid.rows.get(top, [])) >= column_number:
            self._count_cells(abs(bottom - top))
            fill_down(grid, column_number, top, bottom)


def _hidden_columns(xml: bytes) -> set[int]:
    numbers: set[int] = set()
    for attributes in _COLUMN.findall(xml)[:MOST_COLUMNS]:
        first = re.search(rb'\bmin="(\d{1,5})"', attributes)
        last = re.search(rb'\bmax="(\d{1,5})"', attributes)
        if first and last and re.search(rb'hidden="(1|true)"|\bwidth="0"', attributes):
            numbers.update(range(int(first[1]), min(int(last[1]), MOST_COLUMNS) + 1))
    return numbers


def _uncalculated_cells(xml: bytes) -> set[str]:
    """The names, such as B7, of a sheet's cells that have a formula and no saved result."""
    names = set()
    for attributes, saved_result in _CELL_WITH_FORMULA.findall(xml):
        # A result that is text can be empty.
        if saved_result or b't="str"' in attributes:
            continue
        name = re.search(rb'\br="(\w+)"', attributes)
        if name:
            names.add(name[1].decode())
    return names


def _cell_text(cell: Any, uncalculated: set[str]) -> str:
    if uncalculated and getattr(cell, "coordinate", "") in uncalculated:
        return UNCALCULATED
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        # openpyxl undoes the escape of an underscore only in shared strings, and ours are written in their cells.
        return value.replace("_x000D_", "\r").replace("_x005F_", "_")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number_text(value, cell.number_format)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _number_text(number: float, number_format: str) -> str:
    """A number, with the unit that its format shows."""
    # A per cent sign in quotation marks is only a label, and does not multiply by 100.
    format_without_labels = re.sub(r'"[^"]*"|\\.', "", number_format)
    if "%" in format_without_labels:
        return f"{number * 100:.12g}%"
    return f"{show_number(number)} {format_unit(number_format)}".strip()


@lru_cache(maxsize=256)
def format_unit(number_format: str) -> str:
    """The unit that a number format shows, whether its letters are quoted, escaped or bare."""
    for_positives = number_format[:255].split(";")[0]
    label = re.sub(r"\[[^\]]*\]|[_*].|general|[\\\"\d#?.,()\s]", "", for_positives.lower())
    if re.match(r"ft|feet|foot|['′’]$", label):
        return "ft"
    return label if label in ("m", "km", "yd", "yds", "mph", "km/h", "%") else ""
