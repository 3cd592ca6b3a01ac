"""Our own CSV and workbook, read back from their input cells, so that a changed cell counts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from calculator.assessment import Document, formatting, parse_document
from calculator.assessment.methods import METHODS
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.workbooks import UNCALCULATED
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError, quoted
from calculator.exchange.inputs.spec import Field, Fields, nested
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.exchange.tables import headings
from calculator.exchange.tables.result_tables import TITLES

_SETTINGS_HEADINGS = ("Setting", "Value")
_HIGHEST_ROW_NO = 100_000


def _headings_by_folded_case() -> dict[str, str]:
    spellings = {}
    for heading in _SETTINGS_HEADINGS:
        spellings[heading.casefold()] = heading
    for method in METHODS.values():
        for specs in noise_specs.offered(method):
            for spec in specs.values():
                spellings[spec.heading.casefold()] = spec.heading
    return spellings


_SPELLINGS = _headings_by_folded_case()


class _Row(NamedTuple):
    location: str
    """Its number, with its sheet in a workbook. Empty for the settings, which are gathered from many rows."""
    cells: dict[str, str]
    """By heading."""
    decimal_comma: bool

    @property
    def place(self) -> str:
        """The start of a message about it."""
        return f"Row {self.location}" if self.location else "The settings"

    def value(self, spec: Field) -> Any:
        try:
            return spec.read(self.cells.get(spec.heading, ""), self.decimal_comma)
        except UnreadableError as error:
            raise UnreadableError(f"{self.place}, column “{spec.heading}”: {error}") from None

    def data(self, specs: Fields) -> dict[str, Any]:
        """These inputs, in the shape of their part of the document."""
        values = {}
        for spec in specs.values():
            values[spec.path] = self.value(spec)
        return nested(values)

    def index_in(self, heading: str, count: int) -> int:
        """An index from 0, from a cell that must hold a number from 1 to `count`."""
        number = self.value(Field("", heading))
        if number not in range(1, count + 1):
            raise UnreadableError(
                f"{self.place}, column “{heading}”, holds {quoted(self.cells.get(heading, ''))}: "
                f"enter a number from 1 to {count}."
            )
        return int(number) - 1


def is_ours(grids: Sequence[Grid]) -> bool:
    """Whether one of the first rows of any sheet is our mark."""
    for grid in grids:
        for cells in islice(grid.rows.values(), 10):
            if cells == [headings.MARK]:
                return True
    return False


def read_own(grids: Sequence[Grid], notices: list[str]) -> Document:
    """The document that our tables hold. Anything that the user should check is added to `notices`."""
    if any(grid.cut_short for grid in grids):
        raise UnreadableError(
            f"A WorksNoise file this long must start with “{headings.MARK}”. Remove what is above it."
        )
    tables = _rows_by_title(grids)
    for title in (headings.MARK, headings.NEIGHBOURS, headings.ACTIVITIES):
        if not tables[title]:
            raise UnreadableError(f"This WorksNoise file has lost its “{title}” table. Export it again.")
    _check_columns(headings.MARK, tables[headings.MARK], _SETTINGS_HEADINGS)
    date_notice = _date_order_notice(tables[headings.ACTIVITIES])
    if date_notice:
        notices.append(date_notice)

    data = _settings(tables[headings.MARK])
    data.setdefault("limits", {})["periods"] = _period_limits(tables[headings.PROJECT_LIMITS])
    data["limits"]["bands"] = _bands(tables[headings.BANDS])
    data["confirmations"] = _confirmations(tables[headings.CONFIRMATIONS])
    method = METHODS[data.get("method", "nzs6803")]
    offered = noise_specs.offered(method)
    _check_columns(headings.NEIGHBOURS, tables[headings.NEIGHBOURS], _always_written(offered.receiver))
    _check_columns(headings.EQUIPMENT, tables[headings.EQUIPMENT], _always_written(offered.item))

    receivers = []
    for row in tables[headings.NEIGHBOURS]:
        receiver = row.data(offered.receiver)
        # The table always says whether a neighbour is at a façade, but the document leaves the usual answer out.
        if receiver.get("facade") == method.facade_by_default:
            del receiver["facade"]
        receivers.append(receiver)
    data["receivers"] = receivers

    barriers = []
    for row in tables[headings.BARRIERS]:
        barriers.append(row.data(noise_specs.BARRIER))
    data.setdefault("plan", {})["barriers"] = barriers

    activities = [_activity(row) for row in tables[headings.ACTIVITIES]]
    for activity_index, rows in _rows_by_machine(tables[headings.EQUIPMENT], len(activities), len(receivers)):
        activities[activity_index]["items"].append(_machine(rows, offered.item))
    for activity_index, rows in _rows_by_machine(tables[headings.VIBRATION], len(activities), len(receivers)):
        activities[activity_index].setdefault("vibration", []).append(_machine(rows, SOURCE))
    data["activities"] = activities
    return parse_document(data)


def _rows_by_title(grids: Sequence[Grid]) -> defaultdict[str, list[_Row]]:
    """The rows of data of each table. A table is a title, a row of headings, and the rows up to the next title."""
    tables: defaultdict[str, list[_Row]] = defaultdict(list)
    for grid in grids:
        title = ""
        column_headings: list[str] = []
        for row_number, cells in grid.rows.items():
            if len(cells) == 1 and cells[0] in TITLES:
                title = cells[0]
                column_headings = []
            elif column_headings:
                location = f"{row_number} of “{grid.name}”" if grid.name else str(row_number)
                by_heading = dict(zip_longest(column_headings, cells, fillvalue=""))
                tables[title].append(_Row(location, by_heading, decimal_comma=grid.separator == ";"))
            elif len(cells) > 1:
                column_headings = [_SPELLINGS.get(cell.casefold(), cell) for cell in cells]
    return tables


def _always_written(specs: Fields) -> list[str]:
    """The headings of the inputs that every export has a column for."""
    written = []
    for spec in specs.values():
        if not spec.rare:
            written.append(spec.heading)
    return written


def _check_columns(title: str, rows: Sequence[_Row], needed: Iterable[str]) -> None:
    """Refuse a table that lacks a column, which would otherwise take its default and change the level unseen."""
    if not rows:
        return
    for heading in needed:
        if heading not in rows[0].cells:
            raise UnreadableError(f"The “{title}” table has lost its column “{heading}”. Restore it.")


def _date_order_notice(activity_rows: Sequence[_Row]) -> str:
    """A notice for the first date whose day and month could be swapped.

    A spreadsheet rewrites a CSV file's dates in its own order, which may be the American one.
    """
    for row in activity_rows:
        for spec in noise_specs.ACTIVITY.values():
            text = row.cells.get(spec.heading, "")
            if spec.kind != "day" or not re.match(r"\d\d?\W\d", text):
                continue
            day = row.value(spec)
            if day.day <= 12 and day.day != day.month:
                return f"Dates are read day first: {quoted(text)} is {formatting.day(day)}."
    return ""


def _settings(rows: Sequence[_Row]) -> dict[str, Any]:
    cells = {}
    for row in rows:
        cells[row.cells.get("Setting", "")] = row.cells.get("Value", "")
    settings = _Row("", cells, rows[0].decimal_comma)
    data = settings.data(noise_specs.SETTINGS)
    data["version"] = int(settings.value(Field("", "Document version")) or 1)
    return data


def _period_limits(rows: Sequence[_Row]) -> dict[str, Any]:
    limits = {}
    for row in rows:
        limits[row.cells.get(headings.PERIOD_KEY, "")] = row.data(noise_specs.PERIOD_LIMIT)
    return limits


def _bands(rows: Sequence[_Row]) -> list[dict[str, Any]]:
    _check_columns(headings.BANDS, rows, _always_written(noise_specs.BAND))
    return [row.data(noise_specs.BAND) for row in rows]


def _confirmations(rows: Sequence[_Row]) -> list[dict[str, str]]:
    _check_columns(headings.CONFIRMATIONS, rows, (headings.DOUBT_KEY, headings.REASON))
    confirmations = []
    for row in rows:
        confirmations.append({"doubt": row.cells[headings.DOUBT_KEY], "reason": row.cells[headings.REASON]})
    return confirmations


def _activity(row: _Row) -> dict[str, Any]:
    data = row.data(noise_specs.ACTIVITY)
    other_indexes = []
    for number in data.get("never_with", ()):
        if not number.isdecimal() or len(number) > 4:
            raise UnreadableError(f"{row.place}: list the other activities by their numbers.")
        other_indexes.append(int(number) - 1)
    return {**data, "never_with": other_indexes, "items": []}


def _rows_by_machine(
    rows: Sequence[_Row], activity_count: int, receiver_count: int
) -> Iterator[tuple[int, list[_Row]]]:
    """For each item or source, in order, the index of its activity and its row at each receiver."""
    machines: dict[tuple[int, int], dict[int, _Row]] = defaultdict(dict)
    for row in rows:
        activity_index = row.index_in(headings.ACTIVITY_NO, activity_count)
        machine_index = row.index_in(headings.ROW_NO, _HIGHEST_ROW_NO)
        receiver_index = row.index_in(headings.RECEIVER_NO, receiver_count)
        by_receiver = machines[activity_index, machine_index]
        if receiver_index in by_receiver:
            raise UnreadableError(
                f"{row.place} repeats another row's numbers. Give it a “{headings.ROW_NO}” of its own."
            )
        by_receiver[receiver_index] = row

    for activity_index, machine_index in sorted(machines):
        by_receiver = machines[activity_index, machine_index]
        if len(by_receiver) < receiver_count:
            first_row = next(iter(by_receiver.values()))
            raise UnreadableError(f"{first_row.place}: this equipment needs a row for every neighbour.")
        yield activity_index, [by_receiver[receiver_index] for receiver_index in range(receiver_count)]


def _machine(rows: Sequence[_Row], specs: Fields) -> dict[str, Any]:
    """An item or a vibration source, from its row at each receiver."""
    values = {}
    for path, spec in specs.items():
        if spec.per_receiver:
            values[path] = _one_or_all(_value_at_each_receiver(rows, spec))
        elif spec.kind == "json":
            # This is written at the first receiver only.
            values[path] = rows[0].value(spec)
        else:
            values[path] = _one_or_all(_values_that_must_agree(rows, spec))
    try:
        return noise_specs.item_data(values)
    except UnreadableError as error:
        raise UnreadableError(f"{rows[0].place}: {error}") from None


def _value_at_each_receiver(rows: Sequence[_Row], spec: Field) -> list[Any]:
    values = []
    for row in rows:
        value = row.value(spec)
        values.append(noise_specs.NEUTRAL[spec.path] if value is None else value)
    return values


def _values_that_must_agree(rows: Sequence[_Row], spec: Field) -> list[Any]:
    # At later neighbours a machine's cells are formulas, and one that gives a blank is saved with no result.
    stated = [rows[0]]
    for row in rows[1:]:
        if row.cells.get(spec.heading) != UNCALCULATED:
            stated.append(row)
    values = [row.value(spec) for row in stated]
    for row, value in zip(stated, values, strict=True):
        if value != values[0]:
            raise UnreadableError(
                f"{row.place}, column “{spec.heading}”, differs from row {rows[0].location}, which is the same machine."
            )
    return values


def _one_or_all(values: list[Any]) -> Any:
    """The one value if all are the same, and otherwise the list."""
    all_same = len(set(map(repr, values))) == 1
    return values[0] if all_same else values
