"""What a reader must see beside the verdict."""

from collections.abc import Iterator

from calculator.assessment import Result
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables.row_warnings import row_warnings

_MOST_WARNINGS = 200


def doubt_blocks(result: Result) -> list[Block]:
    """Every row's warnings. Empty if there are none."""
    return list(_warnings(result))


def _warnings(result: Result) -> Iterator[Block]:
    warnings = row_warnings(result)
    if not warnings:
        return
    yield model.heading("Warnings", 3)
    yield model.bullets(warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        yield model.paragraph(f"These are the first {_MOST_WARNINGS}. The workbook holds them all.", small=True)
