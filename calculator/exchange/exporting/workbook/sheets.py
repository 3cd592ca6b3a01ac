"""Where each table lies in the workbook, so that a formula can name any cell."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_rowcol_to_cell

from calculator.assessment import Result
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import result_tables
from calculator.exchange.tables.cells import ACTIVITY_NO, RECEIVER_NO, ROW_NO, Row, Table

WORKING, ENERGY = "Working", "Energy counted"
NOT_PRINTED = (
    ACTIVITY_NO,
    RECEIVER_NO,
    ROW_NO,
    *(f.heading for f in noise_specs.ITEM.values() if f.kind == "json"),
)
_SHEETS = {
    "Summary": (result_tables.MARK, "Totals", "Periods worked"),
    "Equipment": ("Equipment",),
    WORKING: (WORKING,),
    "Details": ("Neighbours", "Activities", "Barriers", "Project limits"),
}
_OTHER_SHEET = "As exported"


@dataclass
class Placed:
    table: Table
    sheet: str
    top: int
    """The row of its title, from 0. The headings and then the data follow."""
    formulas: dict[tuple[int, str], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.columns = {heading: n for n, heading in enumerate(self.table.headings)}

    def cell(self, row: int, heading: str, seen_from: "Placed") -> str:
        name = xl_rowcol_to_cell(self.top + 2 + row, self.columns[heading])
        return str(name if seen_from.sheet == self.sheet else f"{self.sheet}!{name}")

    def span(self, first: tuple[int, str], last: tuple[int, str], seen_from: "Placed") -> str:
        return f"{self.cell(*first, seen_from)}:{self.cell(*last, self)}"


def place_tables(result: Result) -> dict[str, Placed]:
    placed: dict[str, Placed] = {}
    next_row: dict[str, int] = {}
    for table in (part for whole in result_tables.all_tables(result) for part in _printable(whole)):
        sheet = next((name for name, titles in _SHEETS.items() if table.title in titles), _OTHER_SHEET)
        placed[table.title] = Placed(table, sheet, next_row.get(sheet, 0))
        next_row[sheet] = placed[table.title].top + len(table.rows) + 3
    order = [*_SHEETS, _OTHER_SHEET]
    return dict(sorted(placed.items(), key=lambda pair: order.index(pair[1].sheet)))


def _printable(table: Table) -> Sequence[Table]:
    """The equipment table is too wide for a page, so its working gets a sheet of its own, row for row."""
    if table.title != "Equipment":
        return [table]
    headings = table.headings
    calculated = [each for each in headings[headings.index(result_tables.START_LEVEL) :] if each not in NOT_PRINTED]
    warnings = calculated.pop()
    inputs = [{name: cell for name, cell in row.items() if name not in (*calculated, warnings)} for row in table.rows]
    working = [
        {**{name: row[name] for name in (*headings[:3], *calculated)}, ENERGY: _energy(row), warnings: row[warnings]}
        for row in table.rows
    ]
    return [Table(table.title, inputs), Table(WORKING, working)]


def _energy(row: Row) -> float:
    level_db = row[result_tables.ITEM_LEVEL]
    if not isinstance(level_db, float) or row[noise_specs.ITEM["included"].heading] != "yes":
        return 0.0
    return float(10 ** (level_db / 10) * float(row.get(result_tables.MACHINES, 1) or 0))
