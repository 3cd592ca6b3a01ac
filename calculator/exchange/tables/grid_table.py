"""A table that is too long to hold. Its rows are made a block at a time, as they are read."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calculator.exchange.tables.cells import Cell, Figure

Column: TypeAlias = NDArray[Any]
"""A column's cells in one block, as a grid with a row for each item and a column for each receiver.

One row or column may stand for all of them, so a cell that repeats is made and formatted once.
A grid of floats holds figures, with NaN for a blank. A grid of objects holds cells.
"""


class Block(NamedTuple):
    shape: tuple[int, ...]
    """The numbers of items and of receivers."""
    columns: dict[str, Column]

    def rows(self, headings: Sequence[str], shown: Callable[[Column], Column]) -> Iterator[tuple[Any, ...]]:
        """Every item at the first receiver, then at the next. `shown` turns a column into what the rows hold."""
        columns = []
        for heading in headings:
            grid = np.broadcast_to(shown(self.columns[heading]), self.shape)
            columns.append(grid.T.ravel().tolist())
        return zip(*columns, strict=True)


class GridTable(NamedTuple):
    title: str
    headings: list[str]
    row_count: int
    blocks: Callable[[], Iterator[Block]]


def down(cells: Iterable[Cell]) -> Column:
    """A cell for each item, which is the same at every receiver."""
    return np.array(list(cells), dtype=object).reshape(-1, 1)


def across(cells: Iterable[Cell]) -> Column:
    """A cell for each receiver, which is the same for every item."""
    return down(cells).T


def holds_figures(column: Column) -> bool:
    return column.dtype.kind == "f"


def converted(column: Column, convert: Callable[[Any], object]) -> Column:
    values = list(map(convert, column.ravel().tolist()))
    return np.array(values, dtype=object).reshape(column.shape)


def as_cells(column: Column) -> Column:
    if holds_figures(column):
        return converted(column, _figure_or_blank)
    return column


def _figure_or_blank(value: float) -> Figure | None:
    return None if math.isnan(value) else Figure(value)
