"""Our own CSV and workbook, read back from their input cells, so that a changed cell counts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product, zip_longest
from typing import Any, NamedTuple

from calculator.assessment import Document, formatting, parse_document
from calculator.assessment.methods import METHODS
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.workbooks import UNCALCULATED
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError, quoted
from calculator.exchange.inputs.spec import Field, nested
from calculator.exchange.inputs.vibration_specs import SOURCE
from calculator.exchange.tables import result_tables
from calculator.exchange.tables.cells import ACTIVITY_NO, RECEIVER_NO, ROW_NO
from calculator.exchange.tables.vibration_tables import SOURCES

_SETTINGS_HEADINGS = ("Setting", "Value")
_INPUT_HEADINGS = (
    field.heading for method in METHODS.values() for part in noise_specs.offered(method) for field in part.values()
)
_SPELLINGS = {heading.casefold(): heading for heading in (*_SETTINGS_HEADINGS, *_INPUT_HEADINGS)}


class _Row(NamedTuple):
    place: str
    cells: dict[str, str]
    decimal_comma: bool

    def value(self, field: Field) -> Any:
        try:
            return field.read(self.cells.get(field.heading, ""), self.decimal_comma)
        except UnreadableError as error:
            raise UnreadableError(f"{self.place}, column “{field.heading}”: {error}") from None

    def values(self, of: Iterable[Field]) -> dict[str, Any]:
        return {field.path: self.value(field) for field in of}

    def position(self, heading: str, count: int) -> int:
        number = self.value(Field("", heading))
        if number not in range(1, count + 1):
            raise UnreadableError(
                f"{self.place}, column “{heading}”, holds {quoted(self.cells.get(heading, ''))}: "
                f"enter a number from 1 to {count}."
            )
        return int(number) - 1


def is_ours(grids: Sequence[Grid]) -> bool:
    return any([result_tables.MARK] in islice(grid.rows.values(), 10) for grid in grids)


def read_own(grids: Sequence[Grid], notices: list[str]) -> Document:
    if any(grid.cut_short for grid in grids):
        raise UnreadableError(
            f"A WorksNoise file this long must start with “{result_tables.MARK}”. Remove what is above it."
        )
    sections: dict[str, list[_Row]] = defaultdict(list)
    for title, row in _rows(grids):
        sections[title].append(row)
    for title in (result_tables.MARK, "Neighbours", "Activities"):
        if not sections[title]:
            raise UnreadableError(f"This WorksNoise file has lost its “{title}” table. Export it again.")
    _check_columns(result_tables.MARK, sections[result_tables.MARK], _SETTINGS_HEADINGS)
    notices += _slashed_dates(sections["Activities"])
    listed = {row.cells.get("Setting", ""): row.cells.get("Value", "") for row in sections[result_tables.MARK]}
    settings = sections[result_tables.MARK][0]._replace(place="The settings", cells=listed)
    data = nested(settings.values(noise_specs.SETTINGS.values()))
    data["version"] = int(settings.value(Field("", "Document version")) or 1)
    periods = {
        row.cells.get(result_tables.PERIOD_KEY, ""): nested(row.values(noise_specs.PERIOD_LIMIT.values()))
        for row in sections["Project limits"]
    }
    data["limits"] = {**data.get("limits", {}), "periods": periods}
    method = METHODS[data.get("method", "nzs6803")]
    specs = noise_specs.offered(method)
    for title, part in (("Neighbours", specs.receiver), ("Equipment", specs.item)):
        _check_columns(title, sections[title], (f.heading for f in part.values() if f.path not in noise_specs.RARE))
    data["receivers"] = [nested(row.values(specs.receiver.values())) for row in sections["Neighbours"]]
    for receiver in data["receivers"]:
        if receiver.get("facade") == method.facade_by_default:
            del receiver["facade"]
    data["plan"] = {
        **data.get("plan", {}),
        "barriers": [nested(row.values(noise_specs.BARRIER.values())) for row in sections["Barriers"]],
    }
    data["activities"] = [_activity(row) for row in sections["Activities"]]
    for a, rows in _by_item(sections["Equipment"], len(data["activities"]), len(data["receivers"])):
        data["activities"][a]["items"].append(_item(rows, specs.item))
    for a, rows in _by_item(sections[SOURCES], len(data["activities"]), len(data["receivers"])):
        data["activities"][a].setdefault("vibration", []).append(_item(rows, SOURCE))
    return parse_document(data)


def _check_columns(title: str, rows: Sequence[_Row], needed: Iterable[str]) -> None:
    """A column that was renamed or deleted would otherwise take its default, and change the level unseen."""
    if rows and (lost := [heading for heading in needed if heading not in rows[0].cells]):
        raise UnreadableError(f"The “{title}” table has lost its column “{lost[0]}”. Restore it.")


def _slashed_dates(rows: Sequence[_Row]) -> list[str]:
    """A spreadsheet rewrites a CSV file's dates in its own order, which may be the American one."""
    for row, field in product(rows, noise_specs.ACTIVITY.values()):
        text = row.cells.get(field.heading, "")
        if field.kind == "day" and re.match(r"\d\d?\W\d", text) and (day := row.value(field)).month != day.day <= 12:
            return [f"Dates are read day first: {quoted(text)} is {formatting.day(day)}."]
    return []


def _rows(grids: Sequence[Grid]) -> Iterator[tuple[str, _Row]]:
    for grid in grids:
        title, headings = "", None
        for number, cells in grid.rows.items():
            if len(cells) == 1 and cells[0] in result_tables.TITLES:
                title, headings = cells[0], None
            elif headings is None:
                headings = [_SPELLINGS.get(cell.casefold(), cell) for cell in cells] if len(cells) > 1 else None
            else:
                place = f"Row {number}" + (f" of “{grid.name}”" if grid.name else "")
                yield title, _Row(place, dict(zip_longest(headings, cells, fillvalue="")), grid.separator == ";")


def _activity(row: _Row) -> dict[str, Any]:
    data = nested(row.values(noise_specs.ACTIVITY.values()))
    others = data.get("never_with", ())
    if not all(each.isdecimal() and len(each) < 5 for each in others):
        raise UnreadableError(f"{row.place}: list the other activities by their numbers.")
    return {**data, "never_with": [int(each) - 1 for each in others], "items": []}


def _by_item(rows: Sequence[_Row], activities: int, receivers: int) -> Iterator[tuple[int, list[_Row]]]:
    """Each item's rows, one for each neighbour."""
    items: dict[tuple[int, int], dict[int, _Row]] = defaultdict(dict)
    for row in rows:
        at = items[row.position(ACTIVITY_NO, activities), row.position(ROW_NO, 100_000)]
        if at.setdefault(row.position(RECEIVER_NO, receivers), row) is not row:
            raise UnreadableError(f"{row.place} repeats another row's numbers. Give it a “{ROW_NO}” of its own.")
    for (a, _), at in sorted(items.items(), key=lambda pair: pair[0]):
        if len(at) < receivers:
            raise UnreadableError(f"{next(iter(at.values())).place}: this equipment needs a row for every neighbour.")
        yield a, [at[r] for r in range(receivers)]


def _item(rows: Sequence[_Row], specs: noise_specs.Fields) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for path, field in specs.items():
        # At later neighbours a machine's cells are formulas, and one that gives a blank is saved with no result.
        stated = [row for row in rows[1:] if field.per_receiver or row.cells.get(field.heading) != UNCALCULATED]
        sources = [rows[0]] if field.kind == "json" else [rows[0], *stated]
        each = [row.value(field) for row in sources]
        if field.per_receiver:
            each = [noise_specs.NEUTRAL[path] if value is None else value for value in each]
        elif odd := [row for row, value in zip(sources, each, strict=True) if value != each[0]]:
            raise UnreadableError(
                f"{odd[0].place}, column “{field.heading}”, differs from r{rows[0].place[1:]}, which is the "
                "same machine."
            )
        values[path] = each if len(set(map(repr, each))) > 1 else each[0]
    try:
        return noise_specs.item_data(values)
    except UnreadableError as error:
        raise UnreadableError(f"{rows[0].place}: {error}") from None
