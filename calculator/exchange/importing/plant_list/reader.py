"""Reads a plant list, as someone else laid it out: first its columns, then its rows, then the document."""

from collections.abc import Iterator, Sequence

from calculator.assessment.document import size_limits
from calculator.exchange.importing.columns import Column, with_role
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list import bands, checks, numerals, receivers, stages
from calculator.exchange.importing.plant_list.column_roles import columns_of
from calculator.exchange.importing.plant_list.document import make_document
from calculator.exchange.importing.plant_list.headings import IGNORE, LEVELS
from calculator.exchange.importing.plant_list.item_level import find_entry, read_level
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.importing.plant_list.item_values import read_values
from calculator.exchange.importing.plant_list.layout import Layout
from calculator.exchange.importing.plant_list.lines import lines_of, title_of
from calculator.exchange.importing.understanding import GROUP, ITEM, Choices, Line, Understanding
from calculator.exchange.inputs.parsing import UnreadableError
from equipment_library.catalogue import Catalogue

NO_LIST = "It needs a row of headings, such as Equipment, Level at 10 m and Distance, with equipment beneath."
_ROLES_WITHOUT_FIGURES = ("name", "ref", "activity", "neighbour", "movement", IGNORE)


def read_plant_list(grid: Grid, layout: Layout, choices: Choices, catalogue: Catalogue, found: Understanding) -> None:
    """Fill in `found` with how the list was understood, and with its document if nothing is left to settle."""
    if grid.refusal:
        raise UnreadableError(grid.refusal)
    if grid.notice:
        found.notices.append(grid.notice)
    checks.refuse_too_many_distances(layout)
    found.columns = columns_of(layout, choices, found)
    found.lines = lines_of(grid, layout, found.columns, choices, catalogue)
    item_lines = [line for line in found.lines if line.kind == ITEM]
    checks.refuse_too_many_rows(grid, item_lines, found.columns)
    fault = _fault_of_whole_list(layout, item_lines, found.columns)
    if fault:
        found.faults.append(fault)
        return
    if grid.separator == "," and layout.headings:
        checks.check_stray_commas(item_lines, len(layout.headings), found)

    rows = _read_rows(item_lines, grid.separator, choices, catalogue, found)
    checks.ask_about_totals(rows, choices, found)
    _name_activities(found.lines, rows)
    receiver_names = receivers.read_distances_and_screening(rows, found.columns, choices, found)
    rows = stages.rows_by_stage(rows, found)
    if len(receiver_names) == 1 and with_role(found.columns, "neighbour"):
        receiver_names, rows = receivers.fold_by_neighbour(rows)

    found.groups = len({row.activity for row in rows})
    rows_by_activity: dict[str, list[ItemRow]] = {}
    for row in rows:
        activity_name = "" if choices.get("merge") else row.activity
        rows_by_activity.setdefault(activity_name, []).append(row)

    checks.report_rows_left_out(grid, layout, found)
    checks.report_hidden_rows(grid, rows, found)
    checks.report_hidden_columns(grid, found)
    checks.report_separate_activities(list(rows_by_activity), found)
    refusal = size_limits.size_refusal(len(rows), len(receiver_names), len(rows_by_activity))
    if refusal:
        raise UnreadableError(refusal)
    method_key = choices.get("method") or choices.get("list_method") or "nzs6803"
    make_document(method_key, receiver_names, rows_by_activity, catalogue, found)


def _fault_of_whole_list(layout: Layout, item_lines: Sequence[Line], columns: Sequence[Column]) -> str:
    """Why the rows cannot be read as one plant list. Empty if they can."""
    is_recognised = layout.heading_rows or with_role(columns, *LEVELS, "ref")
    if not item_lines or not is_recognised:
        return f"This does not look like a plant list. {NO_LIST}"
    other_headings = checks.second_table(item_lines, columns)
    if other_headings:
        return f"Row {other_headings.number} starts another table, with other headings. Import each by itself."
    return ""


def _read_rows(
    item_lines: Sequence[Line], separator: str, choices: Choices, catalogue: Catalogue, found: Understanding
) -> list[ItemRow]:
    """Settle how the list writes its numbers, then read each row's machine."""
    columns = found.columns
    decimal_comma = numerals.uses_decimal_commas(separator, _figure_cells(item_lines, columns), choices, found)
    times_are_fractions = False
    time_columns = with_role(columns, "time_pct")
    if time_columns:
        times = [line.cells[time_columns[0].index] for line in item_lines]
        times_are_fractions = numerals.times_are_fractions(time_columns[0], times, decimal_comma, choices, found)

    rows = []
    for line in item_lines:
        row = ItemRow(line, columns, decimal_comma, found)
        read_values(row, times_are_fractions)
        read_level(row)
        find_entry(row, choices, catalogue)
        bands.keep_bands(row, catalogue)
        rows.append(row)
    return rows


def _figure_cells(item_lines: Sequence[Line], columns: Sequence[Column]) -> Iterator[str]:
    for line in item_lines:
        for column in columns:
            if column.role not in _ROLES_WITHOUT_FIGURES:
                yield line.cells[column.index]


def _name_activities(lines: Sequence[Line], rows: Sequence[ItemRow]) -> None:
    """Name each row's activity, from the title above it and its activity column."""
    row_by_number = {row.line.number: row for row in rows}
    first_spellings: dict[str, str] = {}
    title = ""
    stage = ""
    for line in lines:
        if line.kind == GROUP:
            title = title_of(line)
            stage = ""
            line.meaning = "starts an activity"
        elif line.kind == ITEM:
            # A blank means the activity above, as under a merged cell.
            stage = row_by_number[line.number].text("activity") or stage
            name = _activity_name(title, stage)
            row_by_number[line.number].activity = first_spellings.setdefault(name.casefold(), name)


def _activity_name(title: str, stage: str) -> str:
    name = title or stage
    if title and stage and stage != title:
        name = f"{title}: {stage}"
    return " ".join(name.split())
