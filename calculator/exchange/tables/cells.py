"""The parts that a result's tables are made of."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from calculator.assessment.document.values import at_receiver
from calculator.exchange.inputs.spec import Field


class Figure(float):
    """A calculated number, shown to two decimals. An input is shown in full."""


Cell: TypeAlias = str | float | None
Row: TypeAlias = dict[str, Cell]


class Table(NamedTuple):
    title: str
    rows: list[Row]
    """Every row has the same headings, in the same order."""

    @property
    def headings(self) -> list[str]:
        return list(self.rows[0])


def figure(value: float | None) -> Figure | None:
    return None if value is None else Figure(value)


def input_cell(spec: Field, value: Any) -> Cell:
    if value is None:
        return None
    if spec.kind == "number":
        return spec.in_unit(value)
    if spec.kind == "choice":
        return spec.choices.get(value, value)
    return spec.show(value)


def input_cells(specs: Iterable[Field], values: Mapping[str, Any], receiver_index: int = 0) -> Row:
    """A cell for each input. One that differs between receivers is given at this receiver."""
    row: Row = {}
    for spec in specs:
        value = values[spec.path]
        if spec.per_receiver:
            value = at_receiver(value, receiver_index)
        row[spec.heading] = input_cell(spec, value)
    return row


def drop_empty_columns(rows: list[Row], headings: Iterable[str]) -> None:
    """Remove from the rows each of these columns that has no value in any row."""
    for heading in set(headings):
        if all(row[heading] is None for row in rows):
            for row in rows:
                del row[heading]
