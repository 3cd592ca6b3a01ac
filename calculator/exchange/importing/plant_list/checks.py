"""Checks on a list as a whole, and the notices that account for each of its rows."""

import re
from collections.abc import Sequence

from calculator.assessment import formatting
from calculator.assessment.document import size_limits
from calculator.exchange.importing.columns import Column, plain, with_role
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list.headings import (
    DISTANCES,
    IGNORE,
    LEVELS,
    ROLES,
    SOME_LEVEL,
    heading_score,
    role_of,
)
from calculator.exchange.importing.plant_list.item_row import ItemRow
from calculator.exchange.importing.plant_list.layout import Layout
from calculator.exchange.importing.plant_list.lines import title_of
from calculator.exchange.importing.understanding import ITEM, SKIP, Choices, Line, Question, Understanding
from calculator.exchange.inputs.parsing import UnreadableError, quoted

_ANY_LEVEL = (*LEVELS, SOME_LEVEL)


def refuse_too_many_distances(layout: Layout) -> None:
    """Refuse a list of too many distances before its cells are read, which would take a long time."""
    indexes = []
    for index, heading in enumerate(layout.headings):
        if role_of(heading) in DISTANCES:
            indexes.append(index)
    if not indexes:
        return
    rows = [row for row in layout.body.values() if len(row) > indexes[0]]
    if len(rows) * len(indexes) <= size_limits.MAX_ITEM_RECEIVER_PAIRS:
        return
    # A row of totals or repeated headings is no item, so only rows with a figure for a distance are counted.
    item_count = 0
    for row in rows:
        for index in indexes:
            if index < len(row) and row[index][:1].isdigit():
                item_count += 1
                break
    refusal = size_limits.size_refusal(item_count, len(indexes), 1)
    if refusal:
        raise UnreadableError(refusal)


def refuse_too_many_rows(grid: Grid, item_lines: Sequence[Line], columns: Sequence[Column]) -> None:
    # A list with a column of neighbours repeats each item, so it has more rows than items.
    too_many_items = len(item_lines) > size_limits.MAX_ITEMS and not with_role(columns, "neighbour")
    if grid.cut_short or too_many_items:
        raise UnreadableError(
            f"One assessment holds at most {size_limits.MAX_ITEMS:,} items of equipment, and this list has more. "
            "Split it in two."
        )


def second_table(item_lines: Sequence[Line], columns: Sequence[Column]) -> Line | None:
    """The first line that is really the headings of another table."""
    level_columns = with_role(columns, *_ANY_LEVEL)
    for line in item_lines:
        for column in level_columns:
            cell = line.cells[column.index]
            if cell[:1].isalpha() and role_of(cell) in _ANY_LEVEL and heading_score(line.cells) > 1:
                return line
    return None


def check_stray_commas(item_lines: Sequence[Line], heading_count: int, found: Understanding) -> None:
    """Record a fault for a figure past the last heading. An unquoted comma moves every later cell of its row."""
    for line in item_lines:
        first_extra = next(filter(None, line.cells[heading_count:]), "")
        if first_extra[:1].isdigit():
            found.faults.append(
                f"Row {line.number} has more cells than there are headings: {quoted(first_extra)} has none. "
                "Is there a stray comma?"
            )


def ask_about_totals(rows: Sequence[ItemRow], choices: Choices, found: Understanding) -> None:
    """Ask about each row that could be a total. A total that is taken for a machine counts the others twice."""
    some_are_named = any(row.values["name"] or row.values["ref"] for row in rows)
    for row in rows:
        if row.line.key in choices or row.values["ref"]:
            continue
        name = row.values["name"]
        if re.search(r"\b(sub ?)?totals?\b(?! station)", plain(name)):
            text = f"Row {row.line.number}, {quoted(name)}, could be a machine or a total."
        elif some_are_named and not name and not row.filled(*DISTANCES):
            text = f"Row {row.line.number} has no name or distance, so it could be a machine or a total."
        else:
            continue
        found.questions.append(Question(row.line.key, text, {ITEM: "A machine", SKIP: "Leave the row out"}))


def report_rows_left_out(grid: Grid, layout: Layout, found: Understanding) -> None:
    first_heading_row = min(layout.heading_rows, default=0)
    left_out = []
    for number, cells in grid.rows.items():
        if number < first_heading_row:
            left_out.append(f"row {number}, above the headings ({quoted(' '.join(cells))})")
    for line in found.lines:
        if line.kind == SKIP:
            left_out.append(f"row {line.number}, {line.meaning} ({quoted(title_of(line))})")
    if left_out:
        found.notices.append(f"Not equipment: {'; '.join(left_out)}.")


def report_hidden_rows(grid: Grid, rows: Sequence[ItemRow], found: Understanding) -> None:
    hidden = []
    for row in rows:
        if row.line.number in grid.hidden_rows and str(row.line.number) not in hidden:
            hidden.append(str(row.line.number))
    if hidden:
        found.notices.append(f"Hidden in the workbook, but counted: row {formatting.listed(hidden, 20)}.")


def report_hidden_columns(grid: Grid, found: Understanding) -> None:
    for column in found.columns:
        if column.index + 1 in grid.hidden_columns and any(line.cells[column.index] for line in found.lines):
            use = "and not used" if column.role == IGNORE else f"but used as “{ROLES.get(column.role, 'Level')}”"
            found.notices.append(f"Column {column.label} is hidden in the workbook, {use}.")


def report_separate_activities(activity_names: Sequence[str], found: Understanding) -> None:
    if len(activity_names) > 1:
        quoted_names = []
        for name in activity_names:
            quoted_names.append(quoted(name or "the first rows"))
        names = formatting.listed(quoted_names, 6)
        found.notices.append(
            f"{names} become separate activities, taken not to run together. If they do, merge them or give them hours."
        )
