"""Where each table lies in the workbook, so that a formula can name any cell."""

from dataclasses import dataclass, field

from xlsxwriter.utility import xl_rowcol_to_cell

from calculator.assessment import Result
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Row, Table
from calculator.exchange.tables.result_tables import all_tables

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


@dataclass
class PlacedTable:
    """A table at its place on a sheet. Its methods count the rows of data from 0."""

    table: Table
    sheet: str
    top: int
    """The sheet's row of its title, from 0. The headings and then the data follow."""
    headings: list[str]
    formulas: dict[tuple[int, str], str] = field(default_factory=dict)
    """By row and heading."""

    def __post_init__(self) -> None:
        self.columns = {heading: column for column, heading in enumerate(self.headings)}

    def sheet_row(self, row: int) -> int:
        return self.top + 2 + row

    def cell(self, row: int, heading: str, seen_from: "PlacedTable") -> str:
        """A cell's name, as a formula in the table `seen_from` must write it."""
        name = str(xl_rowcol_to_cell(self.sheet_row(row), self.columns[heading]))
        if seen_from.sheet == self.sheet:
            return name
        return f"{self.sheet}!{name}"

    def column_range(self, rows: range, heading: str, seen_from: "PlacedTable") -> str:
        """The name of these rows of one column."""
        return f"{self.cell(rows[0], heading, seen_from)}:{self.cell(rows[-1], heading, self)}"


def place_tables(result: Result) -> dict[str, PlacedTable]:
    """Each table of the workbook by its title, in the order of the sheets."""
    tables = []
    for table in all_tables(result):
        if table.title == headings.EQUIPMENT:
            tables += _split_equipment(table)
        else:
            tables.append(table)

    placed = {}
    for sheet in _SHEET_ORDER:
        top = 0
        for table in tables:
            if _SHEET_OF_TABLE.get(table.title, _OTHER_SHEET) == sheet:
                placed[table.title] = PlacedTable(table, sheet, top, table.headings)
                # Past its title, its headings, its rows and a blank row.
                top += len(table.rows) + 3
    return placed


def equipment_rows(result: Result) -> list[range]:
    """For each of `result.results`, its rows in the equipment table. The working table has the same rows."""
    ranges = []
    start = 0
    for outcome in result.results:
        ranges.append(range(start, start + len(outcome.items)))
        start += len(outcome.items)
    return ranges


def total_row(result: Result, activity_index: int, receiver_index: int) -> int:
    """The row of one activity at one receiver in the table of totals. It is also its index in `result.results`."""
    return activity_index * len(result.document.receivers) + receiver_index


def _split_equipment(table: Table) -> list[Table]:
    """The equipment's inputs and its working as two tables, row for row, because one is too wide for a page."""
    names = table.headings[:3]
    if headings.LIBRARY_NAME in table.headings:
        names.append(headings.LIBRARY_NAME)
    calculated = table.headings[table.headings.index(headings.START_LEVEL) : table.headings.index(headings.WARNINGS)]
    input_rows = []
    working_rows = []
    for row in table.rows:
        inputs = dict(row)
        working = {}
        for heading in names:
            working[heading] = row[heading]
        for heading in calculated:
            working[heading] = inputs.pop(heading)
        working[ENERGY] = _energy(row)
        working[headings.WARNINGS] = inputs.pop(headings.WARNINGS)
        input_rows.append(inputs)
        working_rows.append(working)
    return [Table(table.title, input_rows), Table(WORKING, working_rows)]


def _energy(row: Row) -> float:
    """What a row adds to its total's energy sum."""
    level_db = row[headings.ITEM_LEVEL]
    is_counted = row[noise_specs.ITEM["included"].heading] == "yes"
    if not isinstance(level_db, float) or not is_counted:
        return 0.0
    machines = float(row.get(headings.MACHINES, 1) or 0)
    return float(10 ** (level_db / 10) * machines)
