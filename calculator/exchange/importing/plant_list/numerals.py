"""Conventions that hold for a whole file: its decimal mark, and whether on-times are fractions."""

import re
from collections.abc import Iterable

from calculator.exchange.importing.columns import Column
from calculator.exchange.importing.plant_list.worded_cells import top_of_range
from calculator.exchange.importing.understanding import Choices, Question, Understanding
from calculator.exchange.inputs.parsing import bare_number, quoted

_FIGURE = re.compile(r"[-+−]?\s*([\d.,]*\d)\s*[^\d.,]{0,8}")
_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_OPTIONS = {"point": "The decimal mark is a point: 1,200.5", "comma": "The decimal mark is a comma: 1.200,5"}
_TIME_OPTIONS = {"fraction": "Fractions: 0.5 means half the time", "percent": "Percentages: 0.5 means 0.5 %"}


def uses_decimal_commas(separator: str, cells: Iterable[str], choices: Choices, found: Understanding) -> bool:
    """Whether the decimal mark is a comma. Asks if the cells leave it open and it matters."""
    is_workbook = not separator
    if is_workbook:
        return False
    ambiguous = []
    marks = set()
    for cell in cells:
        match = _FIGURE.fullmatch(cell)
        if not match:
            continue
        figure = match[1]
        if _DECIMAL_OR_THOUSANDS.fullmatch(figure):
            ambiguous.append(figure)
            continue
        last_mark = re.search(r"([.,])\d+$", figure)
        if last_mark and figure.count(last_mark[1]) == 1:
            marks.add(last_mark[1])

    # Spreadsheets separate with semicolons where the comma is the decimal mark, but so do some people.
    mark_is_unclear = len(marks) == 2 or (not marks and separator == ";")
    if ambiguous and mark_is_unclear:
        text = (
            f"{quoted(ambiguous[0])} could be about a thousand or about one, "
            "as the file does not show its decimal mark."
        )
        return found.ask(choices, Question("decimal", text, _DECIMAL_OPTIONS)) == "comma"
    if "decimal" in choices:
        return choices["decimal"] == "comma"
    return marks == {","}


def takes_usage_factors(choices: Choices) -> bool:
    """Whether the method's normal input is a maximum level beside a usage factor, which is a fraction."""
    return (choices.get("method") or choices.get("list_method")) == "fta"


def times_are_fractions(
    column: Column, cells: Iterable[str], decimal_comma: bool, choices: Choices, found: Understanding
) -> bool:
    """Whether an on-time of 0.5, with no % sign, means half the time. Asks if the list does not say."""
    times = []
    for cell in cells:
        time = bare_number(top_of_range(cell, column.role, decimal_comma) or cell, decimal_comma)
        if time:
            times.append(time)
    if not times or (min(times) >= 1 and max(times) > 1):
        return choices.get("times") == "fraction"

    all_small = max(times) <= 1
    is_usage_factor = takes_usage_factors(choices) and not column.says(r"%|\b(per ?cent\w*|pct)\b")
    says_fraction = is_usage_factor or column.says(r"\b(fraction|0 1|0 to 1)\b")
    if all_small and says_fraction and "times" not in choices:
        return True
    subject = "The times" if all_small else "Some times"
    text = (
        f"{subject} in {column} are 1 or less, with no % sign, so they could be fractions or percentages: 20 dB apart."
    )
    return found.ask(choices, Question("times", text, _TIME_OPTIONS)) != "percent"
