"""Many neighbours in a report: the worst in full, and all of them in one compact table."""

from collections.abc import Iterator

from calculator.assessment import Result
from calculator.assessment.results.street import Street
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables.letter_drop import street_order
from calculator.exchange.tables.street_lines import MOST_IN_FULL, street_line

_WORST_IN_FULL = 5
_COLUMNS = {"Neighbour": 3.4, "Level": 1.2, "Margin, dB": 2.2, "Shifts over": 1.1}


def is_street(result: Result) -> bool:
    return len(result.document.receivers) > MOST_IN_FULL


def in_full(result: Result) -> list[int]:
    """The receivers whose figures are set out in full."""
    if not is_street(result):
        return list(range(len(result.document.receivers)))
    return Street(result).worst_first[:_WORST_IN_FULL]


def street_summary(result: Result) -> Iterator[Block]:
    if is_street(result):
        headline = Street(result).headline
        yield model.paragraph(f"{headline} The {_WORST_IN_FULL} worst are set out here, and all are listed further on.")


def every_neighbour(result: Result) -> Iterator[Block]:
    """In street order, two to a line."""
    if not is_street(result):
        return
    street = Street(result)
    lines = [street_line(street, index) for index in range(street.count)]
    lines.sort(key=lambda line: street_order(line.name))
    cells = [[line.name, line.level, line.words, str(line.shifts_over or "–")] for line in lines]
    cells.append([""] * len(_COLUMNS))
    rows = [[*cells[index], *cells[index + 1]] for index in range(0, len(lines), 2)]
    # A table's headings must differ, so the second set has a space after each.
    columns = {**_COLUMNS, **{f"{heading} ": width for heading, width in _COLUMNS.items()}}
    yield model.heading("Every neighbour")
    yield model.paragraph("The level is that of the loudest activity, or of those that overlap.", small=True)
    yield model.table(columns, rows)
