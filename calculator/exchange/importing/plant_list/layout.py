"""Finds a list's rows of headings, and joins them into one heading for each column."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from calculator.exchange.importing.columns import Column, plain
from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list.headings import (
    DERIVED,
    DISTANCES,
    IGNORE,
    LEVELS,
    SOME_LEVEL,
    UNKNOWN,
    heading_score,
    measured_at_m,
    role_of,
)
from equipment_library.catalogue import canonical_ref

ROWS_SEARCHED = 60
_MOST_STACKED_ROWS = 3
_MENTION_OF_FEET = re.compile(r"^(ft|feet)\.?$|\bin (ft|feet)\b", re.IGNORECASE)
# Headings that are often merged across several columns.
_SPANNING_ROLES = (*DISTANCES, "screening_db", DERIVED, SOME_LEVEL, IGNORE)
# What the headings under a merged one look like, when they only tell its columns apart.
_SUBHEADING_ROLES = (UNKNOWN, *DISTANCES, "neighbour", *LEVELS, SOME_LEVEL)


@dataclass
class Layout:
    heading_rows: list[int]
    headings: list[str]
    body: dict[int, list[str]]
    """The rows below the headings, by their numbers."""
    mentions_feet: bool = False
    """In a title, a note or a column of units."""

    @cached_property
    def data_rows(self) -> list[list[str]]:
        rows = []
        for row in self.body.values():
            if len(_filled(row)) > 1 and heading_score(row) < 2:
                rows.append(row)
        return rows or list(self.body.values())

    def cells(self, column: Column) -> list[str]:
        """A column's filled cells, apart from rows that are a title or repeat the headings."""
        cells = []
        for row in self.data_rows:
            if column.index < len(row) and row[column.index]:
                cells.append(row[column.index])
        return cells


def layout_of(grid: Grid) -> Layout:
    early_rows = dict(islice(grid.rows.items(), ROWS_SEARCHED))
    heading_rows = _heading_rows(early_rows)
    if not heading_rows:
        return Layout([], [], grid.rows)
    headings = _joined_headings([early_rows[number] for number in heading_rows])
    body = {}
    for number, row in grid.rows.items():
        if number > heading_rows[-1]:
            body[number] = row
    return Layout(heading_rows, headings, body, mentions_feet(grid))


def _heading_rows(rows: dict[int, list[str]]) -> list[int]:
    """The number of the row that scores best as headings, with those of any rows that continue it."""
    if not rows:
        return []
    best = max(rows, key=lambda number: heading_score(rows[number]))
    has_one_column = all(len(row) == 1 for row in rows.values())
    least_score = 1 if has_one_column else 2
    if heading_score(rows[best]) < least_score:
        return []

    # A list often starts in column B or C.
    left = 0
    while not rows[best][left]:
        left += 1
    numbers = [best]
    for number in range(best + 1, best + _MOST_STACKED_ROWS):
        if not _continues_below(rows[best][left:], rows.get(number, [])[left:]):
            break
        numbers.append(number)
    if _continues_above(rows.get(best - 1, [])):
        numbers.insert(0, best - 1)
    return numbers


def _filled(row: list[str]) -> list[str]:
    return list(filter(None, row))


def _is_blank_or_title(row: list[str]) -> bool:
    """Whether nothing is filled, apart from perhaps the first cell."""
    return not any(row[1:])


def _continues_above(row: list[str]) -> bool:
    """Whether the row above the headings is a part of them."""
    if _is_blank_or_title(row):
        return False
    is_job_details = any(cell.endswith(":") for cell in row)
    least_score = 2 if row[0] else 1
    return not is_job_details and heading_score(row) >= least_score


def _continues_below(top: list[str], row: list[str]) -> bool:
    """Whether a row below the headings is a part of them, and not the first row of data."""
    if _is_blank_or_title(row):
        return False
    filled = _filled(row)
    spanning = ""
    for above, cell in zip_longest(top, row, fillvalue=""):
        spanning = above or spanning
        if not cell or cell == above or cell.startswith("("):
            continue
        is_machine_name = role_of(above) == "name" and (len(filled) == 1 or role_of(cell) == UNKNOWN)
        if is_machine_name or canonical_ref(cell) or _is_data_figure(cell, spanning):
            return False
    if not row[0] or row[0].startswith("("):
        return True
    return all(role_of(cell) != UNKNOWN or len(cell) < 6 for cell in filled)


def _is_data_figure(cell: str, heading_above: str) -> bool:
    is_figure = re.match(r"[-+<>~]?\d", cell) and not re.search(r"[a-z]{3}", cell, re.IGNORECASE)
    if not is_figure or role_of(cell) == IGNORE:
        return False
    # "10 m" under "Sound level" says where the level is.
    is_under_level = role_of(heading_above) in (SOME_LEVEL, DERIVED)
    return not (is_under_level and measured_at_m(cell) and "db" not in plain(cell))


def _joined_headings(rows: list[list[str]]) -> list[str]:
    """One heading for each column, from stacked rows. A merged heading is blank above all but its first column."""
    headings = []
    spanning = ""
    for top, *lower_cells in zip_longest(*rows, fillvalue=""):
        lower_parts = []
        for cell in lower_cells:
            if cell and cell != top and cell not in lower_parts:
                lower_parts.append(cell)
        below = " ".join(lower_parts)
        if not top and below and _spans(spanning, below):
            top = spanning
        spanning = top if below else ""
        headings.append(" ".join(f"{top} {below}".split()))
    return headings


def _spans(heading: str, below: str) -> bool:
    """Whether a heading to the left also covers a column that has only the lower heading `below`."""
    if role_of(heading) == DERIVED:
        return True
    if role_of(heading) == "quantity":
        return role_of(below) in (UNKNOWN, "activity")
    if role_of(heading) in LEVELS:
        return plain(below) in ("max", "maximum", "high", "highest", "upper", "to")
    return role_of(heading) in _SPANNING_ROLES and role_of(below) in _SUBHEADING_ROLES


def mentions_feet(grid: Grid) -> bool:
    if grid.feet_elsewhere:
        return True
    for row in grid.rows.values():
        for cell in row:
            if _MENTION_OF_FEET.search(cell):
                return True
    return False
