"""The parts that a result's tables are made of."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from calculator.assessment.document.values import at_receiver
from calculator.exchange.inputs.spec import Field

ACTIVITY_NO, RECEIVER_NO, ROW_NO = "Activity no.", "Neighbour no.", "Row no."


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


def input_cell(field: Field, value: Any) -> Cell:
    if value is None or field.kind == "number":
        return None if value is None else field.in_unit(value)
    return field.choices.get(value, value) if field.kind == "choice" else field.show(value)


def input_cells(of: Iterable[Field], values: Mapping[str, Any], receiver: int = 0) -> Row:
    return {
        each.heading: input_cell(
            each, at_receiver(values[each.path], receiver) if each.per_receiver else values[each.path]
        )
        for each in of
    }


def without_empty(rows: list[Row], headings: Iterable[str]) -> list[Row]:
    empty = {heading for heading in headings if all(row[heading] is None for row in rows)}
    return [{heading: cell for heading, cell in row.items() if heading not in empty} for row in rows]
