"""Turns a list that is laid across the page, or lists that stand side by side, into one list down the page."""

from dataclasses import replace
from itertools import islice

from calculator.exchange.importing.columns import heading_words
from calculator.exchange.importing.grids import MOST_COLUMNS, Grid, pad, trimmed
from calculator.exchange.importing.plant_list.headings import DISTANCES, LEVELS, SOME_LEVEL, heading_score, role_of
from calculator.exchange.importing.plant_list.layout import ROWS_SEARCHED, Layout, layout_of, mentions_feet
from calculator.exchange.importing.plant_list.lines import is_total_label
from calculator.exchange.inputs.parsing import quoted
from equipment_library.catalogue import canonical_ref

_ANY_LEVEL = (*LEVELS, SOME_LEVEL)
_UNLIKE_LISTS = (
    "Lists with different headings stand side by side here. Give them the same headings, or import each by itself."
)


def rearranged(grid: Grid) -> Grid:
    """The grid as one list with a machine to a row. Most are that already."""
    if not grid.rows:
        return grid
    if _is_across(grid):
        return _turned(grid)
    early_numbers = islice(grid.rows, ROWS_SEARCHED)
    heading_row = max(early_numbers, key=lambda number: heading_score(grid.rows[number]))
    starts = _list_starts(grid.rows[heading_row])
    if len(starts) > 1:
        return _stacked(grid, heading_row, starts)
    return grid


def _table_rows(grid: Grid) -> dict[int, list[str]]:
    """The rows with more than one filled cell. Any other is a title or a note."""
    rows = {}
    for number, cells in grid.rows.items():
        if len(cells) - cells.count("") > 1:
            rows[number] = cells
    return rows


def _first_filled(cells: list[str]) -> int:
    return cells.index(next(filter(None, cells)))


def _is_across(grid: Grid) -> bool:
    """Whether the headings run down the left, with levels or references beside one of them."""
    rows = _table_rows(grid)
    if len(rows) < 2 or max(rows) > min(MOST_COLUMNS, min(rows) + ROWS_SEARCHED):
        return False
    left = min(map(_first_filled, rows.values()))
    has_levels = False
    for cells in rows.values():
        beside = list(filter(None, cells[left + 1 :]))
        if heading_score(cells) > 1 and any(map(_heads_figures, beside)):
            return False
        role = role_of(cells[left])
        if role in _ANY_LEVEL and any(cell[0].isdigit() for cell in beside):
            has_levels = True
        if role == "ref" and any(map(canonical_ref, beside)):
            has_levels = True
    labels = [cells[left] for cells in rows.values()]
    return has_levels and (heading_score(labels) > 1 or not labels[0])


def _heads_figures(cell: str) -> bool:
    is_value = cell[0].isdigit() or canonical_ref(cell)
    return not is_value and role_of(cell) in (*_ANY_LEVEL, *DISTANCES, "ref", "quantity")


def _turned(grid: Grid) -> Grid:
    table = _table_rows(grid)
    columns: dict[int, list[str]] = {}
    for number, cells in table.items():
        for column_number, cell in enumerate(cells, 1):
            if cell:
                turned_row = columns.setdefault(column_number, [])
                pad(turned_row, number - 1)
                turned_row.append(cell)
    rows = dict(sorted(columns.items()))
    # The corner above the headings, beside the names, is often blank or says only "Parameter".
    headings = rows[min(rows)]
    corner_index = min(table) - 1
    if "name" not in map(role_of, headings) and not role_of(headings[corner_index]):
        headings[corner_index] = "Equipment"

    notice = "The machines run across the page, so the list is turned: its column B is row 2 here, and so on."
    left_out = []
    for number, cells in grid.rows.items():
        if number not in table:
            left_out.append(f"row {number} ({quoted(cells[-1])})")
    if left_out:
        notice += f" Left out before turning: {'; '.join(left_out)}."
    return replace(
        grid,
        rows=rows,
        hidden_rows=grid.hidden_columns,
        hidden_columns=grid.hidden_rows,
        feet_elsewhere=mentions_feet(grid),
        notice=notice,
    )


def _list_starts(headings: list[str]) -> list[int]:
    """The index at which each list starts. A list has a column of names, and then a level or a reference."""
    roles = [role_of(heading) for heading in headings]
    names = [index for index, role in enumerate(roles) if role == "name"]
    if len(names) < 2:
        return []
    first = _first_filled(headings)
    words = [heading_words(heading) for heading in headings]
    starts = [index for index in range(first, len(words)) if words[index] == words[first]]
    # "Day plant, SWL, Night plant, SWL" repeats every heading but its first.
    if len(starts) == 1 and names[0] == first:
        starts = [index for index in names if words[index + 1 : index + 2] == words[first + 1 : first + 2]]
    for start, end in zip(starts, [*starts[1:], len(roles)], strict=False):
        list_roles = set(roles[start:end])
        if "name" not in list_roles or list_roles.isdisjoint((*_ANY_LEVEL, "ref")):
            return []
    return starts


def _stacked(grid: Grid, heading_row: int, starts: list[int]) -> Grid:
    ends = [*starts[1:], MOST_COLUMNS]
    title_row, titles = _titles(grid, heading_row, starts, ends)
    layouts = []
    for start, end in zip(starts, ends, strict=True):
        layouts.append(_layout_between(grid, start, end, title_row))
    headings = layouts[0].headings
    for layout in layouts:
        if not layout.heading_rows or _later_headings(layout) != _later_headings(layouts[0]):
            return replace(grid, refusal=_UNLIKE_LISTS)
    first_headings = [grid.rows[heading_row][start] for start in starts]
    if not titles and len(set(map(heading_words, first_headings))) > 1:
        titles = first_headings

    step = 10 ** max(2, len(str(max(grid.rows))))
    stacked = replace(grid, rows={}, hidden_rows=set(), hidden_columns=set(), title_rows=set())
    stacked.feet_elsewhere = mentions_feet(grid)
    top = layouts[0].heading_rows[0]
    for number, cells in grid.rows.items():
        if number < top - 1 and number != title_row:
            stacked.rows[number] = cells
    # The headings move up a row, to leave room for the first list's title beneath them.
    margin = [""] * starts[0]
    stacked.rows[top - 1] = margin + headings
    for index, layout in enumerate(layouts):
        offset = index * step
        if titles:
            stacked.rows[top + offset] = [*margin, titles[index]]
            stacked.title_rows.add(top + offset)
        for number, cells in layout.body.items():
            stacked.rows[number + offset] = margin + _with_total_label(cells, grid.rows[number])
            if number in grid.hidden_rows:
                stacked.hidden_rows.add(number + offset)
        for column_number in grid.hidden_columns:
            if starts[index] < column_number <= ends[index]:
                stacked.hidden_columns.add(column_number - starts[index] + starts[0])
    stacked.notice = (
        f"{len(starts)} lists stand side by side, and are read one below another: "
        f"row {step + top + 1} here is row {top + 1} of the second."
    )
    if not titles:
        stacked.notice += " They have no titles, so they are taken as one list."
    return stacked


def _with_total_label(cells: list[str], whole_row: list[str]) -> list[str]:
    """One "Total" at the left of the page can label the totals of every list."""
    label = whole_row[_first_filled(whole_row)]
    has_own_name = any(cell[:1].isalpha() for cell in cells)
    if is_total_label(label) and not cells[0] and not has_own_name:
        return [label, *cells[1:]]
    return cells


def _later_headings(layout: Layout) -> list[str]:
    return trimmed([heading_words(heading) for heading in layout.headings[1:]])


def _titles(grid: Grid, heading_row: int, starts: list[int], ends: list[int]) -> tuple[int, list[str]]:
    """The number of the nearest row above the headings with one cell over each list, and those cells."""
    for number in range(heading_row - 1, heading_row - 4, -1):
        cells = grid.rows.get(number, [])
        titles = []
        for start, end in zip(starts, ends, strict=True):
            filled = list(filter(None, cells[start:end]))
            if len(filled) == 1 and role_of(filled[0]) not in (*_ANY_LEVEL, *DISTANCES):
                titles.append(filled[0])
        if len(titles) == len(starts):
            return number, titles
    return 0, []


def _layout_between(grid: Grid, start: int, end: int, title_row: int) -> Layout:
    rows = {}
    for number, cells in grid.rows.items():
        part = trimmed(cells[start:end])
        if part and number != title_row:
            rows[number] = part
    return layout_of(Grid(rows))
