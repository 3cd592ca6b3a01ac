"""Where each table lies in the workbook, so that a formula can name any cell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from calculator.assessment import Result
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Cell, Row, Table
from calculator.exchange.tables.grid_table import GridTable, holds_figures

WORKING = "Working"
ENERGY = "Energy counted"
# Columns that are there only so that the workbook can be imported again.
NOT_PRINTED = (
    headings.ACTIVITY_NO,
    headings.RECEIVER_NO,
    headings.ROW_NO,
    *(spec.heading for spec in noise_specs.ITEM.values() if spec.kind == "json"),
)
_OTHER_SHEET = "As exported"
_SHEET_ORDER = ("Summary", "Questions", headings.EQUIPMENT, WORKING, "Details", _OTHER_SHEET)
_SHEET_OF_TABLE = {
    headings.MARK: "Summary",
    headings.TOTALS: "Summary",
    headings.DOUBTS: "Questions",
    headings.PERIODS: "Summary",
    headings.EQUIPMENT: headings.EQUIPMENT,
    WORKING: WORKING,
    headings.NEIGHBOURS: "Details",
    headings.ACTIVITIES: "Details",
    headings.BARRIERS: "Details",
    headings.PROJECT_LIMITS: "Details",
    headings.BANDS: "Details",
    headings.CONFIRMATIONS: "Details",
}


class Line(NamedTuple):
    """A row as it is written. Both parts are by heading."""

    cells: Row
    formulas: dict[str, str]


class Contents(NamedTuple):
    """What must be known of a column before its first row is written."""

    longest_text: str = ""
    has_number: bool = False

    def with_cells(self, cells: Iterable[Cell]) -> "Contents":
        longest_text, has_number = self
        for cell in cells:
            if isinstance(cell, str):
                if len(cell) > len(longest_text):
                    longest_text = cell
            elif cell is not None:
                has_number = True
        return Contents(longest_text, has_number)


@dataclass
class PlacedTable:
    """A table at its place on a sheet. Its methods count the rows of data from 0."""

    title: str
    sheet: str
    contents: dict[str, Contents]
    """By heading, in the order of the columns."""
    row_count: int
    top: int = 0
    """The sheet's row of its title, from 0. The headings and then the data follow."""
    rows: list[Row] = field(default_factory=list)
    """Empty for the equipment, its working and the sums, whose lines are made as they are written."""
    formulas: defaultdict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    """Of `rows`, by row and then heading."""

    def __post_init__(self) -> None:
        self.headings = list(self.contents)
        self.columns = {heading: column for column, heading in enumerate(self.headings)}
        self._letters = {heading: xl_col_to_name(column) for heading, column in self.columns.items()}

    def lines(self) -> Iterator[Line]:
        for row, cells in enumerate(self.rows):
            yield Line(cells, self.formulas.get(row, {}))

    def sheet_row(self, row: int) -> int:
        return self.top + 2 + row

    def cell(self, row: int, heading: str, seen_from: "PlacedTable") -> str:
        """A cell's name, as a formula in the table `seen_from` must write it."""
        name = f"{self._letters[heading]}{self.sheet_row(row) + 1}"
        if seen_from.sheet == self.sheet:
            return name
        return f"{self.sheet}!{name}"

    def column_range(self, rows: range, heading: str, seen_from: "PlacedTable") -> str:
        """The name of these rows of one column."""
        return f"{self.cell(rows[0], heading, seen_from)}:{self.cell(rows[-1], heading, self)}"


def place_tables(tables: Iterable[Table | GridTable]) -> dict[str, PlacedTable]:
    """Each table of the workbook by its title, in the order of the sheets."""
    unplaced = []
    for table in tables:
        if isinstance(table, GridTable):
            unplaced += _split_equipment(table)
        else:
            unplaced.append(_held_table(table))

    placed = {}
    for sheet in _SHEET_ORDER:
        top = 0
        for placed_table in unplaced:
            if placed_table.sheet == sheet:
                placed_table.top = top
                placed[placed_table.title] = placed_table
                # Past its title, its headings, its rows and a blank row.
                top += placed_table.row_count + 3
    return placed


def equipment_rows(result: Result) -> list[range]:
    """For each of `result.results`, its rows in the equipment table. The working table has the same rows."""
    ranges = []
    start = 0
    for outcome in result.results:
        ranges.append(range(start, start + len(outcome.run.items)))
        start += len(outcome.run.items)
    return ranges


def total_row(result: Result, activity_index: int, receiver_index: int) -> int:
    """The row of one activity at one receiver in the table of totals. It is also its index in `result.results`."""
    return activity_index * len(result.document.receivers) + receiver_index


def _held_table(table: Table) -> PlacedTable:
    contents = {}
    for heading in table.headings:
        contents[heading] = Contents().with_cells(row[heading] for row in table.rows)
    sheet = _SHEET_OF_TABLE.get(table.title, _OTHER_SHEET)
    return PlacedTable(table.title, sheet, contents, len(table.rows), rows=table.rows)


def _split_equipment(table: GridTable) -> list[PlacedTable]:
    """The equipment's inputs and its working as two tables, row for row, because one is too wide for a page."""
    names = table.headings[:3]
    if headings.LIBRARY_NAME in table.headings:
        names.append(headings.LIBRARY_NAME)
    calculated = table.headings[table.headings.index(headings.START_LEVEL) : table.headings.index(headings.WARNINGS)]
    inputs = [heading for heading in table.headings if heading not in (*calculated, headings.WARNINGS)]
    working = [*names, *calculated, ENERGY, headings.WARNINGS]

    contents = _contents_of(table) | {ENERGY: Contents(has_number=True)}
    parts = []
    for title, part_headings in ((table.title, inputs), (WORKING, working)):
        part_contents = {heading: contents[heading] for heading in part_headings}
        parts.append(PlacedTable(title, _SHEET_OF_TABLE[title], part_contents, table.row_count))
    return parts


def _contents_of(table: GridTable) -> dict[str, Contents]:
    contents = dict.fromkeys(table.headings, Contents())
    for block in table.blocks():
        for heading in table.headings:
            column = block.columns[heading]
            if holds_figures(column):
                contents[heading] = Contents(has_number=True)
            else:
                contents[heading] = contents[heading].with_cells(column.flat)
    return contents
