"""Conventions that hold for a whole file: its decimal mark, and whether on-times are fractions."""

import re
from collections.abc import Iterable

from calculator.exchange.importing.grids import Grid
from calculator.exchange.importing.plant_list.headings import Column
from calculator.exchange.importing.understanding import Choices, Question, Understanding
from calculator.exchange.inputs.parsing import quoted, split_number

_FIGURE = re.compile(r"[-+−]?\s*([\d.,]*\d)\s*[^\d.,]{0,8}")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def uses_decimal_commas(grid: Grid, cells: Iterable[str], choices: Choices, found: Understanding) -> bool:
    if not grid.separator:
        return False
    figures = [match[1] for cell in cells if (match := _FIGURE.fullmatch(cell))]
    doubtful = [figure for figure in figures if _EITHER.fullmatch(figure)]
    plain = (figure for figure in figures if not _EITHER.fullmatch(figure))
    marks = {last[1] for figure in plain if (last := re.search(r"([.,])\d+$", figure)) and figure.count(last[1]) == 1}
    # Spreadsheets separate with semicolons where the comma is the decimal mark, but so do some people.
    if doubtful and (len(marks) == 2 or (not marks and grid.separator == ";")):
        text = (
            f"{quoted(doubtful[0])} could be about a thousand or about one, as the file does not show its decimal mark."
        )
        options = {"point": "The decimal mark is a point: 1,200.5", "comma": "The decimal mark is a comma: 1.200,5"}
        return found.ask(choices, Question("decimal", text, options)) == "comma"
    return choices.get("decimal", "comma" if marks == {","} else "") == "comma"


def times_are_fractions(
    column: Column, cells: Iterable[str], decimal_comma: bool, choices: Choices, found: Understanding
) -> bool:
    bare = [parts[0] for cell in cells if (parts := split_number(cell, decimal_comma)) and not parts[1] and parts[0]]
    if not bare or (min(bare) >= 1 and max(bare) > 1):
        return choices.get("times") == "fraction"
    if column.says(r"\b(fraction|0 1|0 to 1)\b") and max(bare) <= 1 and "times" not in choices:
        return True
    text = (
        f"{'The times' if max(bare) <= 1 else 'Some times'} in {column} are 1 or less, with no % sign, "
        "so they could be fractions or percentages: 20 dB apart."
    )
    options = {"fraction": "Fractions: 0.5 means half the time", "percent": "Percentages: 0.5 means 0.5 %"}
    return found.ask(choices, Question("times", text, options)) != "percent"
