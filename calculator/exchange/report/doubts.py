"""What a reader must see beside the verdict: the questions that decide it, the answers given, and the warnings."""

import re
from collections.abc import Iterator, Sequence

from calculator.assessment import Result
from calculator.assessment.results.doubt import Doubt
from calculator.exchange.report import model
from calculator.exchange.report.model import Block
from calculator.exchange.tables.doubt_lines import confirmed_doubts, doubt_line, other_doubts
from calculator.exchange.tables.row_warnings import row_warnings

_MOST_WARNINGS = 200
_QUESTION_COLUMNS = {"About": 3, "Question": 5, "As entered": 2.6, "Cautious answer": 2.8}
_CONFIRMATION_COLUMNS = {
    "About": 2.6,
    "Question": 4,
    "Confirmed": 2.2,
    "Reason given": 3.2,
    "If it is wrong": 2.6,
    "Effect": 1.4,
}


def doubt_blocks(result: Result) -> list[Block]:
    """The open doubts that decide the verdict, each confirmation, and every row's warnings. Empty with none."""
    blocks = []
    if result.open_doubts:
        blocks += [model.heading("Questions that decide the verdict", 3), _questions(result, result.open_doubts)]
    blocks += _confirmations(result)
    blocks += _warnings(result)
    return blocks


def other_doubt_blocks(result: Result) -> list[Block]:
    """The doubts that cannot change the verdict, which belong with the working."""
    doubts = other_doubts(result)
    if not doubts:
        return []
    return [model.heading("Questions that do not change the verdict"), _questions(result, doubts)]


def _questions(result: Result, doubts: Sequence[Doubt]) -> Block:
    rows = []
    for doubt in doubts:
        line = doubt_line(result, doubt)
        rows.append((line.subject, line.question, _unbroken(line.as_entered), _unbroken(line.cautious)))
    return model.table(_QUESTION_COLUMNS, rows)


def _confirmations(result: Result) -> Iterator[Block]:
    rows = []
    has_deciding = False
    for doubt in confirmed_doubts(result):
        line = doubt_line(result, doubt)
        effect = line.effect
        if doubt.decides:
            effect += " *"
            has_deciding = True
        rows.append(
            (line.subject, line.question, _unbroken(line.as_entered), line.reason, _unbroken(line.cautious), effect)
        )
    if not rows:
        return
    yield model.heading("Entries that were questioned, and confirmed", 3)
    yield model.table(_CONFIRMATION_COLUMNS, rows)
    if has_deciding:
        yield model.paragraph("* The verdict rests on this confirmation.", small=True)


def _unbroken(text: str) -> str:
    """Keep each figure on one line with its unit."""
    return re.sub(r"(?<=\d) (?=(?:dB|mm/s|m|%)(?!\w))", "\xa0", text)


def _warnings(result: Result) -> Iterator[Block]:
    warnings = row_warnings(result)
    if not warnings:
        return
    yield model.heading("Warnings", 3)
    yield model.bullets(warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        yield model.paragraph(f"These are the first {_MOST_WARNINGS}. The workbook holds them all.", small=True)
