"""The table of equipment: each item at each receiver, with its inputs, corrections and level."""

import math

from calculator.assessment import Result
from calculator.assessment.results.item_results import ItemResult, level_origin
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.tables import headings
from calculator.exchange.tables.cells import Figure, Row, drop_empty_columns, figure, input_cells
from calculator.exchange.tables.formulas import formulas_for
from calculator.exchange.tables.input_tables import shown_specs


def equipment_rows(result: Result) -> list[Row]:
    all_values = []
    for activity in result.document.activities:
        for item in activity.items:
            all_values.append(noise_specs.item_values(item))
    specs = shown_specs(noise_specs.offered(result.method).item, result.method, all_values)
    correction_headings = _correction_headings(result)

    is_ranked = bool(formulas_for(result.document).sources)

    rows = []
    for outcome in result.results:
        rankings = _ranking_cells(outcome) if is_ranked else [{} for _ in outcome.items]
        for item_index, ranking in enumerate(rankings):
            rows.append(_item_row(outcome, item_index, specs, correction_headings, ranking))

    optional = [*headings.WORKED_OUT.values(), headings.MACHINES, headings.LIBRARY_NAME]
    if not result.method.reads("lmax_10m"):
        optional += [headings.MAXIMUM, headings.LEAST_MAXIMUM]
    drop_empty_columns(rows, optional)
    return rows


def _correction_headings(result: Result) -> list[str]:
    """A heading for each correction that has a spreadsheet formula, then for any other that an item has."""
    with_formulas = formulas_for(result.document).corrections
    found = []
    for key, heading in headings.CORRECTIONS.items():
        if key in with_formulas:
            found.append(heading)
    for outcome in result.results:
        for item_result in outcome.items:
            for step in item_result.steps[1:]:
                heading = headings.correction_heading(step.key)
                if heading not in found:
                    found.append(heading)
    return found


def _item_row(
    outcome: Outcome, item_index: int, specs: list[Field], correction_headings: list[str], ranking: Row
) -> Row:
    item_result = outcome.items[item_index]
    item = item_result.item
    values = noise_specs.item_values(item)
    values["name"] = item_result.name
    inputs = input_cells(specs, values, outcome.receiver_index)
    # The copy of the library entry is long, so it goes last and is written once.
    entry_heading = noise_specs.ITEM["entry"].heading
    entry_copy = inputs.pop(entry_heading)
    name_heading = noise_specs.ITEM["name"].heading
    name = inputs.pop(name_heading)
    share = item_result.share
    return {
        "Activity": outcome.activity,
        "Neighbour": outcome.receiver,
        name_heading: name,
        headings.LIBRARY_NAME: item.entry.title if item.entry else None,
        **inputs,
        **_worked_out_cells(item_result),
        headings.LIBRARY_LEVEL: figure(item.entry.level_10m_db if item.entry else None),
        "Level from": level_origin(item),
        headings.START_LEVEL: figure(item.level_10m_db),
        **_correction_cells(item_result, correction_headings),
        headings.ITEM_LEVEL: figure(item_result.laeq),
        **ranking,
        headings.MACHINES: _machines_counted(item_result),
        headings.SHARE: None if share is None else Figure(100 * share),
        headings.MAXIMUM: figure(item_result.lafmax if item.included else None),
        headings.LEAST_MAXIMUM: figure(item_result.lafmax_at_least if item.included else None),
        headings.WARNINGS: _warnings(item_result),
        headings.ACTIVITY_NO: outcome.activities[0] + 1,
        headings.RECEIVER_NO: outcome.receiver_index + 1,
        headings.ROW_NO: item_index + 1,
        entry_heading: entry_copy if outcome.receiver_index == 0 else None,
    }


def _worked_out_cells(item_result: ItemResult) -> Row:
    measured = item_result.measured
    cells: Row = {}
    for path, heading in headings.WORKED_OUT.items():
        cells[heading] = figure(measured.get(path))
    return cells


def _correction_cells(item_result: ItemResult, correction_headings: list[str]) -> Row:
    if item_result.laeq is None:
        return dict.fromkeys(correction_headings)
    cells: Row = dict.fromkeys(correction_headings, Figure(0))
    for step in item_result.steps[1:]:
        cells[headings.correction_heading(step.key)] = Figure(step.db)
    return cells


def _ranking_cells(outcome: Outcome) -> list[Row]:
    """What each row is ranked by, where only the loudest count. The rows of one passing vehicle are one source."""
    energy_by_vehicle: dict[float | None, float] = {}
    for item_result in outcome.items:
        item = item_result.item
        if item.included and item.movement == "fast" and item_result.laeq is not None:
            energy = energy_by_vehicle.get(item.level_10m_db, 0.0)
            energy_by_vehicle[item.level_10m_db] = energy + 10 ** (item_result.laeq / 10)

    cells: list[Row] = []
    placed = set()
    for item_result in outcome.items:
        item = item_result.item
        if item_result.laeq is None or not item.included:
            level_db, sources = 0.0, 0
        elif item.movement == "fast":
            level_db = 10 * math.log10(energy_by_vehicle[item.level_10m_db])
            sources = 0 if item.level_10m_db in placed else 1
            placed.add(item.level_10m_db)
        else:
            level_db, sources = item_result.laeq, math.ceil(item.quantity)
        cells.append({headings.SOURCE_LEVEL: Figure(level_db), headings.SOURCES: sources})
    return cells


def _machines_counted(item_result: ItemResult) -> float | None:
    if item_result.machines is None:
        return None
    return 0.0 if item_result.share is None else item_result.machines


def _warnings(item_result: ItemResult) -> str:
    warnings = [caution.text for caution in item_result.cautions]
    if item_result.item.entry:
        warnings.append(item_result.item.entry.note)
    return " ".join(warnings).strip()
