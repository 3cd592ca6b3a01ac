"""Gives each calculated cell of the equipment and its working a formula."""

from calculator.assessment import Result
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, PlacedTable, equipment_rows
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field, Fields
from calculator.exchange.tables import headings
from calculator.exchange.tables.formulas import START, Formulas


def add_item_formulas(result: Result, formulas: Formulas, placed: dict[str, PlacedTable]) -> None:
    if headings.EQUIPMENT not in placed:
        return
    writer = _ItemFormulas(formulas, noise_specs.offered(result.method), placed)
    for outcome, rows in zip(result.results, equipment_rows(result), strict=True):
        writer.add_outcome(outcome, rows)


class _ItemFormulas:
    def __init__(self, formulas: Formulas, specs: noise_specs.Offered, placed: dict[str, PlacedTable]) -> None:
        self._formulas = formulas
        self._specs = specs
        self._inputs = placed[headings.EQUIPMENT]
        self._working = placed[WORKING]
        self._neighbours = placed[headings.NEIGHBOURS]
        self._setting_names = _setting_names(placed[headings.MARK], specs.settings, self._working)

    def add_outcome(self, outcome: Outcome, rows: range) -> None:
        """Add the formulas of one activity at one receiver, whose items are in these rows."""
        if not rows:
            return
        shared_names = self._setting_names | self._neighbour_names(outcome.receiver_index) | self._column_names(rows)
        for row, item_result in zip(rows, outcome.items, strict=True):
            if outcome.receiver_index > 0:
                self._follow_first_neighbour(row, row - outcome.receiver_index * len(rows))
            if item_result.laeq is not None:
                names = self._row_names(row) | shared_names
                self._add_working(row, item_result, names)
                if outcome.laeq is not None:
                    self._add_share(row, rows, names)
            elif not item_result.item.included:
                self._add_unfinished(row)

    def _follow_first_neighbour(self, row: int, first_row: int) -> None:
        """A machine is described once, at the first neighbour, and its other rows copy those cells."""
        inputs = self._inputs
        for spec in self._specs.item.values():
            if not spec.per_receiver and spec.kind != "json" and spec.heading in inputs.columns:
                original = inputs.cell(first_row, spec.heading, inputs)
                inputs.formulas[row, spec.heading] = f'IF({original}="","",{original})'

    def _add_unfinished(self, row: int) -> None:
        """A row with no working must spoil the total if it is switched on, rather than add nothing."""
        included = self._inputs.cell(row, noise_specs.ITEM["included"].heading, self._working)
        self._working.formulas[row, ENERGY] = f'IF({included}="yes",NA(),0)'

    def _add_working(self, row: int, item_result: ItemResult, names: dict[str, str]) -> None:
        formulas = self._formulas
        working = self._working
        if item_result.distance_from == "notional":
            typed_distance = self._inputs.cell(row, self._specs.item["distance_m"].heading, working)
            notional_m = formulas.notional_m.format_map(names | {"distance_m": typed_distance})
            self._inputs.formulas[row, headings.WORKED_OUT["distance_m"]] = notional_m

        working.formulas[row, headings.START_LEVEL] = START.format_map(names)
        for key, formula in formulas.corrections.items():
            working.formulas[row, headings.correction_heading(key)] = formula.format_map(names)
        # The sum spans every column of corrections, whether or not it has a formula.
        last_correction = working.headings[working.columns[headings.ITEM_LEVEL] - 1]
        last_cell = working.cell(row, last_correction, working)
        working.formulas[row, headings.ITEM_LEVEL] = f"SUM({names['start']}:{last_cell})"

        is_counted = f'{names["included"]}="yes"'
        energy = f"IF({is_counted},10^({names['laeq']}/10),0)"
        if formulas.sources:
            for heading, formula in (
                (headings.SOURCE_LEVEL, formulas.source_level),
                (headings.SOURCES, formulas.sources),
            ):
                working.formulas[row, heading] = f"IF({is_counted},{formula.format_map(names)},0)"
        if formulas.machines:
            working.formulas[row, headings.MACHINES] = f"IF({is_counted},{formulas.machines.format_map(names)},0)"
            energy += f"*{working.cell(row, headings.MACHINES, working)}"
        working.formulas[row, ENERGY] = energy
        if formulas.maximum:
            working.formulas[row, headings.MAXIMUM] = f'IF({is_counted},{self._maximum(item_result, names)},"")'
            loudest_10m = f"MAX({names['start']},{names['lmax_10m']})"
            at_least = formulas.maximum.format(**names, maximum=loudest_10m)
            working.formulas[row, headings.LEAST_MAXIMUM] = f'IF({is_counted},{at_least},"")'

    def _maximum(self, item_result: ItemResult, names: dict[str, str]) -> str:
        """A formula for LAFmax: from a typed maximum, or else from a library level that is a drive-by maximum."""
        from_typed = self._formulas.maximum.format(**names, maximum=names["lmax_10m"])
        from_library = '""'
        entry = item_result.item.entry
        if entry and entry.drive_by:
            from_library = self._formulas.maximum.format(**names, maximum=names["start"])
        return f'IF({names["lmax_10m"]}="",{from_library},{from_typed})'

    def _add_share(self, row: int, rows: range, names: dict[str, str]) -> None:
        working = self._working
        energy = working.cell(row, ENERGY, working)
        all_energies = working.column_range(rows, ENERGY, working)
        working.formulas[row, headings.SHARE] = f'IF({names["included"]}="yes",100*{energy}/SUM({all_energies}),"")'

    # The methods below say which cells the names in a method's formulas stand for.

    def _row_names(self, row: int) -> dict[str, str]:
        inputs = self._inputs
        working = self._working
        names = {}
        for path, spec in self._specs.item.items():
            if spec.heading in inputs.columns:
                names[path] = _in_metric(spec, inputs.cell(row, spec.heading, working))
        for path, heading in headings.WORKED_OUT.items():
            if inputs.table.rows[row].get(heading) is not None:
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
        }
        if self._formulas.sources:
            names["all_source_level"] = working.column_range(rows, headings.SOURCE_LEVEL, working)
            names["all_sources"] = working.column_range(rows, headings.SOURCES, working)
        for path, spec in self._specs.item.items():
            if spec.heading in self._inputs.columns:
                names[f"all_{path}"] = self._inputs.column_range(rows, spec.heading, working)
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
    for row, cells in enumerate(settings.table.rows):
        row_by_heading[cells["Setting"]] = row
    names = {}
    for path, spec in specs.items():
        if spec.heading in row_by_heading:
            names[path.replace("options.", "o_")] = settings.cell(row_by_heading[spec.heading], "Value", seen_from)
    return names


def _in_metric(spec: Field, cell: str) -> str:
    """A formula for a cell's value in the document's unit, where the sheet shows another."""
    if spec.scale == 1:
        return cell
    return f"({cell}*{spec.scale:.12g})"
