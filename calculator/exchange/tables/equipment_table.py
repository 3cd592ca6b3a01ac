"""The table of equipment: each item at each receiver, with its inputs, corrections and level."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from calculator.acoustics.decibels import energy_sum
from calculator.assessment import Result
from calculator.assessment.results.item_grid import ItemGrid
from calculator.assessment.results.item_results import known, level_origin
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import figure, input_cell
from calculator.exchange.tables.formulas import formulas_for
from calculator.exchange.tables.grid_table import Block, Column, GridTable, across, down
from calculator.exchange.tables.input_tables import shown_specs

_ROWS_IN_A_BLOCK = 2_000
# An item's own cells are formatted once in each block, so a long list still takes a few receivers at a time.
_FEWEST_RECEIVERS_IN_A_BLOCK = 10
_NAME = noise_specs.ITEM["name"].heading
_ENTRY = noise_specs.ITEM["entry"].heading


def equipment_table(result: Result) -> GridTable:
    equipment = _Equipment(result)
    item_count = sum(len(activity.items) for activity in result.document.activities)
    row_count = item_count * len(result.document.receivers)
    return GridTable(headings.EQUIPMENT, equipment.headings(), row_count, equipment.blocks)


class _Equipment:
    def __init__(self, result: Result) -> None:
        self._result = result
        self._formulas = formulas_for(result.document)
        self._values_by_activity = []
        all_values = []
        for activity in result.document.activities:
            of_activity = [noise_specs.item_values(item) | {"name": item.label} for item in activity.items]
            self._values_by_activity.append(of_activity)
            all_values += of_activity
        self._specs = shown_specs(noise_specs.offered(result.method).item, result.method, all_values)
        self._correction_headings = self._find_correction_headings()

    def _grids(self, activity_index: int) -> Iterator[ItemGrid]:
        item_count = len(self._values_by_activity[activity_index])
        if not item_count:
            return
        receivers = range(len(self._result.document.receivers))
        step = max(_FEWEST_RECEIVERS_IN_A_BLOCK, _ROWS_IN_A_BLOCK // item_count)
        for start in receivers[::step]:
            yield ItemGrid(self._result, activity_index, receivers[start : start + step])

    def _all_grids(self) -> Iterator[ItemGrid]:
        for activity_index in range(len(self._values_by_activity)):
            yield from self._grids(activity_index)

    def _find_correction_headings(self) -> list[str]:
        """A heading for each correction that has a spreadsheet formula, then for any other that an item has."""
        found = []
        for key, heading in headings.CORRECTIONS.items():
            if key in self._formulas.corrections and heading not in found:
                found.append(heading)
        for grid in self._all_grids():
            for term, correction_db in grid.corrections:
                heading = headings.correction_heading(term.key)
                if heading not in found and not np.isnan(correction_db).all():
                    found.append(heading)
        return found

    def headings(self) -> list[str]:
        inputs = [spec.heading for spec in self._specs if spec.heading not in (_NAME, _ENTRY)]
        ranking = [headings.SOURCE_LEVEL, headings.SOURCES] if self._formulas.sources else []
        in_order = [
            "Activity",
            "Neighbour",
            _NAME,
            headings.LIBRARY_NAME,
            *inputs,
            *headings.WORKED_OUT.values(),
            headings.LIBRARY_LEVEL,
            "Level from",
            headings.START_LEVEL,
            *self._correction_headings,
            headings.ITEM_LEVEL,
            *ranking,
            headings.MACHINES,
            headings.SHARE,
            headings.MAXIMUM,
            headings.LEAST_MAXIMUM,
            headings.WARNINGS,
            headings.ACTIVITY_NO,
            headings.RECEIVER_NO,
            headings.ROW_NO,
            # The copy of the library entry is long, so it goes last and is written once.
            _ENTRY,
        ]
        empty = self._empty_headings()
        return [heading for heading in in_order if heading not in empty]

    def _empty_headings(self) -> set[str]:
        """The columns that are left out because no row has a value in them."""
        empty = {*headings.WORKED_OUT.values(), headings.MACHINES, headings.LIBRARY_NAME}
        if not self._result.method.reads("lmax_10m"):
            empty |= {headings.MAXIMUM, headings.LEAST_MAXIMUM}
        for grid in self._all_grids():
            for heading, figures in (_worked_out_columns(grid) | _maximum_columns(grid)).items():
                if not np.isnan(figures).all():
                    empty.discard(heading)
            if grid.levels.machines is not None:
                empty.discard(headings.MACHINES)
            if any(item.entry for item in grid.levels.plant.items):
                empty.discard(headings.LIBRARY_NAME)
        return empty

    def blocks(self) -> Iterator[Block]:
        for activity_index, all_values in enumerate(self._values_by_activity):
            own_columns = self._own_columns(activity_index)
            for grid in self._grids(activity_index):
                columns = own_columns | _receiver_columns(grid) | _worked_out_columns(grid) | _level_columns(grid)
                columns |= _correction_columns(grid, self._correction_headings)
                for spec in self._specs:
                    if spec.per_receiver:
                        columns[spec.heading] = _input_at_receivers(spec, all_values, grid.receivers)
                if self._formulas.sources:
                    columns |= _ranking_columns(grid)
                columns[_ENTRY] = _at_first_receiver(own_columns[_ENTRY], grid.receivers)
                yield Block(grid.laeq.shape, columns)

    def _own_columns(self, activity_index: int) -> dict[str, Column]:
        """The columns that are the same at every receiver."""
        document = self._result.document
        items = document.activities[activity_index].items
        columns = {
            "Activity": down([document.activity_name(activity_index)]),
            headings.LIBRARY_NAME: down(item.entry.title if item.entry else None for item in items),
            headings.LIBRARY_LEVEL: down(figure(item.entry.level_10m_db) if item.entry else None for item in items),
            "Level from": down(map(level_origin, items)),
            headings.START_LEVEL: down(figure(item.level_10m_db) for item in items),
            headings.ACTIVITY_NO: down([activity_index + 1]),
            headings.ROW_NO: down(range(1, len(items) + 1)),
        }
        all_values = self._values_by_activity[activity_index]
        for spec in self._specs:
            if not spec.per_receiver:
                columns[spec.heading] = down(input_cell(spec, values[spec.path]) for values in all_values)
        return columns


def _receiver_columns(grid: ItemGrid) -> dict[str, Column]:
    return {
        "Neighbour": across(map(grid.document.receiver_name, grid.receivers)),
        headings.RECEIVER_NO: across(index + 1 for index in grid.receivers),
    }


def _input_at_receivers(spec: Field, all_values: Sequence[dict[str, Any]], receivers: range) -> Column:
    given = [values[spec.path] for values in all_values]
    if not any(isinstance(value, tuple) for value in given):
        return down(input_cell(spec, value) for value in given)
    rows = []
    for value in given:
        if isinstance(value, tuple):
            rows.append([input_cell(spec, value[index]) for index in receivers])
        else:
            rows.append([input_cell(spec, value)] * len(receivers))
    return np.array(rows, dtype=object)


def _at_first_receiver(column: Column, receivers: range) -> Column:
    if receivers.start > 0:
        return down([None])
    cells = np.full((len(column), len(receivers)), None)
    cells[:, :1] = column
    return cells


def _worked_out_columns(grid: ItemGrid) -> dict[str, Column]:
    columns = {}
    for path, heading in headings.WORKED_OUT.items():
        columns[heading] = grid.worked_out.get(path, np.array([[np.nan]]))
    return columns


def _correction_columns(grid: ItemGrid, correction_headings: list[str]) -> dict[str, Column]:
    columns = dict.fromkeys(correction_headings, np.where(np.isnan(grid.laeq), np.nan, 0.0))
    for term, correction_db in grid.corrections:
        heading = headings.correction_heading(term.key)
        if heading in columns:
            columns[heading] = np.where(np.isnan(correction_db), columns[heading], correction_db)
    return columns


def _level_columns(grid: ItemGrid) -> dict[str, Column]:
    columns = {
        headings.ITEM_LEVEL: grid.laeq,
        headings.SHARE: 100 * grid.shares,
        **_maximum_columns(grid),
        headings.WARNINGS: _warnings(grid),
    }
    if grid.levels.machines is not None:
        # A count is shown in full, and not as a figure.
        columns[headings.MACHINES] = np.where(grid.counted, grid.part_of(grid.levels.machines), 0.0).astype(object)
    return columns


def _maximum_columns(grid: ItemGrid) -> dict[str, Column]:
    included = grid.levels.plant.included
    return {
        headings.MAXIMUM: np.where(included, grid.part_of(grid.levels.item_max_db), np.nan),
        headings.LEAST_MAXIMUM: np.where(included, grid.part_of(grid.levels.item_at_least_db), np.nan),
    }


def _ranking_columns(grid: ItemGrid) -> dict[str, Column]:
    """What each row is ranked by, where only the loudest count. The rows of one passing vehicle are one source."""
    items = grid.levels.plant.items
    levels_db = np.where(grid.counted, grid.laeq, 0.0)
    sources = np.zeros(levels_db.shape, dtype=int)
    rows_by_vehicle: dict[float | None, list[int]] = {}
    for row, item in enumerate(items):
        if item.movement == "fast":
            rows_by_vehicle.setdefault(item.level_10m_db, []).append(row)
        else:
            sources[row] = math.ceil(item.quantity) * grid.counted[row]
    for rows in rows_by_vehicle.values():
        counted = grid.counted[rows]
        levels_db[rows] = np.where(counted, energy_sum(np.where(counted, grid.laeq[rows], np.nan)), 0.0)
        # The first of its rows that is counted takes the vehicle's place.
        sources[rows] = counted & (counted.cumsum(axis=0) == 1)
    return {headings.SOURCE_LEVEL: levels_db, headings.SOURCES: sources.astype(object)}


def _warnings(grid: ItemGrid) -> Column:
    paths = grid.levels.paths
    distances_m = grid.part_of(paths.distance_m).tolist()
    screenings_db = grid.part_of(paths.screening_db).tolist()
    rows = []
    for row, item in enumerate(grid.levels.plant.items):
        note = item.entry.note if item.entry else ""
        cells = []
        paths_of_row = zip(grid.receivers, distances_m[row], screenings_db[row], strict=True)
        for receiver, distance_m, screening_db in paths_of_row:
            texts = []
            for caution in grid.warnings.at(row, receiver, known(distance_m), screening_db):
                texts.append(caution.text)
            texts.append(note)
            cells.append(" ".join(texts).strip())
        rows.append(cells)
    return np.array(rows, dtype=object)
