"""The lines of the equipment and its working, with a formula for each calculated cell."""

from collections.abc import Iterator

from calculator.assessment import Result
from calculator.assessment.document.model import Item
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, Line, PlacedTable, equipment_rows
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field, Fields
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Row
from calculator.exchange.tables.formulas import START, Formulas
from calculator.exchange.tables.grid_table import GridTable, as_cells

_INCLUDED = noise_specs.ITEM["included"].heading


class ItemLines:
    def __init__(self, result: Result, table: GridTable, formulas: Formulas, placed: dict[str, PlacedTable]) -> None:
        self._result = result
        self._table = table
        self._formulas = formulas
        self._specs = noise_specs.offered(result.method)
        self._inputs = placed[headings.EQUIPMENT]
        self._working = placed[WORKING]
        self._neighbours = placed[headings.NEIGHBOURS]
        self._setting_names = _setting_names(placed[headings.MARK], self._specs.settings, self._working)
        self._input_specs = [spec for spec in self._specs.item.values() if spec.heading in self._inputs.columns]
        self._copied = [spec.heading for spec in self._input_specs if not spec.per_receiver and spec.kind != "json"]

    def inputs(self) -> Iterator[Line]:
        all_cells = self._all_cells()
        for outcome, rows, shared_names in self._outcomes():
            paths = outcome.run.parts[0].paths
            for item_index, row in enumerate(rows):
                cells = next(all_cells)
                formulas = {}
                if outcome.receiver_index > 0:
                    formulas = self._following(row - outcome.receiver_index * len(rows))
                is_notional = paths.origin(item_index, outcome.receiver_index) == "notional"
                if is_notional and cells[headings.ITEM_LEVEL] is not None:
                    names = self._row_names(row, cells) | shared_names
                    formulas[headings.WORKED_OUT["distance_m"]] = self._notional_distance(row, names)
                yield Line(cells, formulas)

    def working(self) -> Iterator[Line]:
        all_cells = self._all_cells()
        for outcome, rows, shared_names in self._outcomes():
            for row, item in zip(rows, outcome.run.items, strict=True):
                cells = next(all_cells)
                cells[ENERGY] = _energy(cells)
                formulas = {}
                if cells[headings.ITEM_LEVEL] is not None:
                    names = self._row_names(row, cells) | shared_names
                    formulas = self._working_formulas(row, item, names)
                    if outcome.laeq is not None:
                        formulas[headings.SHARE] = self._share(row, names)
                elif not item.included:
                    formulas[ENERGY] = self._unfinished(row)
                yield Line(cells, formulas)

    def _all_cells(self) -> Iterator[Row]:
        table = self._table
        for block in table.blocks():
            for cells in block.rows(table.headings, as_cells):
                yield dict(zip(table.headings, cells, strict=True))

    def _outcomes(self) -> Iterator[tuple[Outcome, range, dict[str, str]]]:
        """Each activity at each receiver, with the rows of its items and the names that those rows share."""
        for outcome, rows in zip(self._result.results, equipment_rows(self._result), strict=True):
            if rows:
                names = self._setting_names | self._neighbour_names(outcome.receiver_index) | self._column_names(rows)
                yield outcome, rows, names

    def _following(self, first_row: int) -> dict[str, str]:
        """A machine is described once, at the first neighbour, and its other rows copy those cells."""
        formulas = {}
        for heading in self._copied:
            original = self._inputs.cell(first_row, heading, self._inputs)
            formulas[heading] = f'IF({original}="","",{original})'
        return formulas

    def _notional_distance(self, row: int, names: dict[str, str]) -> str:
        typed_distance = self._inputs.cell(row, self._specs.item["distance_m"].heading, self._working)
        return self._formulas.notional_m.format_map(names | {"distance_m": typed_distance})

    def _unfinished(self, row: int) -> str:
        """A row with no working must spoil the total if it is switched on, rather than add nothing."""
        included = self._inputs.cell(row, _INCLUDED, self._working)
        return f'IF({included}="yes",NA(),0)'

    def _working_formulas(self, row: int, item: Item, names: dict[str, str]) -> dict[str, str]:
        formulas = self._formulas
        working = self._working
        found = {headings.START_LEVEL: START.format_map(names)}
        for key, formula in formulas.corrections.items():
            found[headings.correction_heading(key)] = formula.format_map(names)
        # The sum spans every column of corrections, whether or not it has a formula.
        last_correction = working.headings[working.columns[headings.ITEM_LEVEL] - 1]
        last_cell = working.cell(row, last_correction, working)
        found[headings.ITEM_LEVEL] = f"SUM({names['start']}:{last_cell})"

        is_counted = f'{names["included"]}="yes"'
        energy = f"IF({is_counted},10^({names['laeq']}/10),0)"
        if formulas.sources:
            found[headings.SOURCE_LEVEL] = f"IF({is_counted},{formulas.source_level.format_map(names)},0)"
            found[headings.SOURCES] = f"IF({is_counted},{formulas.sources.format_map(names)},0)"
        if formulas.machines:
            found[headings.MACHINES] = f"IF({is_counted},{formulas.machines.format_map(names)},0)"
            energy += f"*{working.cell(row, headings.MACHINES, working)}"
        found[ENERGY] = energy
        if formulas.maximum:
            found[headings.MAXIMUM] = f'IF({is_counted},{self._maximum(item, names)},"")'
            loudest_10m = f"MAX({names['start']},{names['lmax_10m']})"
            at_least = formulas.maximum.format_map(names | {"maximum": loudest_10m})
            found[headings.LEAST_MAXIMUM] = f'IF({is_counted},{at_least},"")'
        return found

    def _maximum(self, item: Item, names: dict[str, str]) -> str:
        """A formula for LAFmax: from a typed maximum, or else from a library level that is a drive-by maximum."""
        from_typed = self._formulas.maximum.format_map(names | {"maximum": names["lmax_10m"]})
        from_library = '""'
        if item.entry and item.entry.drive_by:
            from_library = self._formulas.maximum.format_map(names | {"maximum": names["start"]})
        return f'IF({names["lmax_10m"]}="",{from_library},{from_typed})'

    def _share(self, row: int, names: dict[str, str]) -> str:
        energy = self._working.cell(row, ENERGY, self._working)
        return f'IF({names["included"]}="yes",100*{energy}/SUM({names["all_energy"]}),"")'

    # The methods below say which cells the names in a method's formulas stand for.

    def _row_names(self, row: int, cells: Row) -> dict[str, str]:
        inputs = self._inputs
        working = self._working
        names = {}
        for spec in self._input_specs:
            names[spec.path] = _in_metric(spec, inputs.cell(row, spec.heading, working))
        for path, heading in headings.WORKED_OUT.items():
            if cells.get(heading) is not None:
                names[path] = inputs.cell(row, heading, working)
        names.setdefault("maximum_screening_db", names["screening_db"])
        if "o_assessment_period_h" in self._setting_names:
            names.setdefault("assessment_period_h", self._setting_names["o_assessment_period_h"])
        names.setdefault("angle_of_view_deg", "180")

        names["library"] = inputs.cell(row, headings.LIBRARY_LEVEL, working)
        names["start"] = working.cell(row, headings.START_LEVEL, working)
        names["laeq"] = working.cell(row, headings.ITEM_LEVEL, working)
        if self._formulas.sources:
            names["source_level"] = working.cell(row, headings.SOURCE_LEVEL, working)
        for key in self._formulas.corrections:
            names[f"c_{key}"] = working.cell(row, headings.correction_heading(key), working)
        return names

    def _column_names(self, rows: range) -> dict[str, str]:
        working = self._working
        names = {
            "all_start": working.column_range(rows, headings.START_LEVEL, working),
            "all_laeq": working.column_range(rows, headings.ITEM_LEVEL, working),
            "all_energy": working.column_range(rows, ENERGY, working),
        }
        if self._formulas.sources:
            names["all_source_level"] = working.column_range(rows, headings.SOURCE_LEVEL, working)
            names["all_sources"] = working.column_range(rows, headings.SOURCES, working)
        for spec in self._input_specs:
            names[f"all_{spec.path}"] = self._inputs.column_range(rows, spec.heading, working)
        return names

    def _neighbour_names(self, receiver_index: int) -> dict[str, str]:
        names = {}
        for path, spec in self._specs.receiver.items():
            if spec.heading in self._neighbours.columns:
                cell = self._neighbours.cell(receiver_index, spec.heading, self._working)
                names[f"r_{path}"] = _in_metric(spec, cell)
        return names


def _setting_names(settings: PlacedTable, specs: Fields, seen_from: PlacedTable) -> dict[str, str]:
    row_by_heading = {}
    for row, cells in enumerate(settings.rows):
        row_by_heading[cells["Setting"]] = row
    names = {}
    for path, spec in specs.items():
        if spec.heading in row_by_heading:
            names[path.replace("options.", "o_")] = settings.cell(row_by_heading[spec.heading], "Value", seen_from)
    return names


def _energy(cells: Row) -> float:
    """What a row adds to its total's energy sum."""
    level_db = cells[headings.ITEM_LEVEL]
    if not isinstance(level_db, float) or cells[_INCLUDED] != "yes":
        return 0.0
    machines = float(cells.get(headings.MACHINES, 1) or 0)
    return float(10 ** (level_db / 10) * machines)


def _in_metric(spec: Field, cell: str) -> str:
    """A formula for a cell's value in the document's unit, where the sheet shows another."""
    if spec.scale == 1:
        return cell
    return f"({cell}*{spec.scale:.12g})"
