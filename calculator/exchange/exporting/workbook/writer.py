"""Writes the placed tables, formatted to read and to print."""

import io
import textwrap
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import xlsxwriter

from calculator.assessment import Result
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.document.values import OVER_ZERO
from calculator.assessment.methods import METHODS
from calculator.exchange.exporting.workbook.linking import Linker
from calculator.exchange.exporting.workbook.pairs import PairSums
from calculator.exchange.exporting.workbook.sheets import ENERGY, NOT_PRINTED, WORKING, Placed, place_tables
from calculator.exchange.inputs import noise_specs
from calculator.exchange.tables import result_tables
from calculator.exchange.tables.cells import Cell, Figure, Row
from calculator.exchange.tables.formulas import formulas_for

_ITEM_FIELDS = [spec for method in METHODS.values() for spec in noise_specs.offered(method).item.values()]
_OF_NEIGHBOURS = ("facade", "soft_ground_pct", "ground_factor", "barrier", "reverberation_db")
_LIVE_INPUTS = {
    "Equipment": {
        *(f.heading for f in _ITEM_FIELDS if f.kind not in ("json", "points")),
        *result_tables.WORKED_OUT.values(),
    }
    - {"Reference", "Screened by"},
    "Neighbours": {noise_specs.RECEIVER[path].heading for path in _OF_NEIGHBOURS},
}
_LINE_PT, _TALLEST_PT = 13, 409
_ADVICE = (
    "Change a yellow cell, and the working, totals and verdicts follow. "
    "Limits, notes, warnings and the sheet “As exported” do not: import this workbook into WorksNoise to renew them."
)
_CHOICES = {
    noise_specs.ITEM["movement"].heading: noise_specs.MOVEMENTS.values(),
    **{spec.heading: ("yes", "no") for spec in noise_specs.ITEM.values() if spec.kind == "flag"},
    noise_specs.RECEIVER["barrier"].heading: noise_specs.BARRIERS.values(),
    "Typed level is a": noise_specs.LEVEL_KINDS.values(),
    noise_specs.RECEIVER["facade"].heading: ("yes", "no"),
}
_RANGES = {
    noise_specs.ITEM[path].heading: span
    for path, span in {
        "level": (20, 178),
        "lmax_10m": (20, 150),
        "distance_m": (OVER_ZERO, MAX_DISTANCE_M),
        "time_pct": (OVER_ZERO, 100),
        "screening_db": (0, 50),
    }.items()
}


def write_workbook(result: Result) -> bytes:
    placed = place_tables(result)
    Linker(result, placed).link()
    if formulas_for(result.document).in_pairs:
        PairSums(result, placed).link()
    output = io.BytesIO()
    # Arial, or a twin of the same widths, is on every system, so the text wraps as was reckoned.
    options = {"in_memory": True, "default_format_properties": {"font_name": "Arial"}}
    with xlsxwriter.Workbook(output, options) as book:
        book.set_properties({"title": result.document.title})
        style = cache(lambda **options: book.add_format({"valign": "top", "font_size": 10, **options}))
        for name in dict.fromkeys(each.sheet for each in placed.values()):
            _write_sheet(book.add_worksheet(name), [each for each in placed.values() if each.sheet == name], style)
    return output.getvalue()


def _write_sheet(sheet: Any, placed: list[Placed], style: Any) -> None:
    widths: dict[int, int] = {}
    for each in placed:
        for heading, column in each.columns.items():
            longest = max((len(cell) for row in each.table.rows if isinstance(cell := row[heading], str)), default=0)
            if each.table.title == result_tables.MARK:
                wanted = 0 if column else 20
            else:
                # A table of many columns must still be legible when it is shrunk to the page.
                wanted = 0 if heading in NOT_PRINTED else min(longest + 1, 17 if len(each.columns) > 12 else 34)
            widths[column] = max(widths.get(column, 7), wanted, *(len(word) + 1 for word in heading.split()))
    for column, width in widths.items():
        sheet.set_column(column, column, width)
    for each in placed:
        _write_table(sheet, each, style, widths)
    bottom = placed[-1].top + len(placed[-1].table.rows) + 1
    printed = max(column for each in placed for heading, column in each.columns.items() if heading not in NOT_PRINTED)
    sheet.print_area(0, 0, bottom, printed)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(0.4, 0.4, 0.5, 0.7)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.hide_gridlines(2)
    if sheet.name in ("Equipment", WORKING):
        sheet.repeat_rows(1)
        sheet.freeze_panes(2, 3)


def _write_table(sheet: Any, placed: Placed, style: Any, widths: dict[int, int]) -> None:
    title, rows = placed.table
    sheet.write_string(placed.top, 0, title, style(bold=True, font_size=13))
    sheet.set_row(placed.top, 20)
    # Centred, a figure stays under its heading and cannot run into the words beside it.
    aligned = {heading: "center" if _holds_figures(heading, rows) else "left" for heading in placed.columns}
    _fit_row(sheet, placed.top + 1, ((heading, widths[column]) for heading, column in placed.columns.items()))
    for heading, column in placed.columns.items():
        look = style(bold=True, text_wrap=True, bg_color="#12283a", font_color="white", align=aligned[heading])
        sheet.write_string(placed.top + 1, column, heading, look)
        if rule := _rule(heading):
            sheet.data_validation(placed.top + 2, column, placed.top + 1 + len(rows), column, rule)
    for n, row in enumerate(rows):
        printed = ((row[name], widths[column]) for name, column in placed.columns.items() if name not in NOT_PRINTED)
        _fit_row(sheet, placed.top + 2 + n, printed)
        for (heading, cell), column in zip(row.items(), placed.columns.values(), strict=True):
            formula, options = (
                placed.formulas.get((n, heading)),
                {"bottom": 1, "bottom_color": "#dfe5ea", "text_wrap": heading not in NOT_PRINTED},
            )
            if heading == ENERGY:
                options["num_format"] = "0.00E+00"
            elif isinstance(cell, Figure) or (formula and title == WORKING):
                options["num_format"] = "0.00"
            elif not formula and heading in _LIVE_INPUTS.get(title, ()):
                options["bg_color"] = "#fff9db"
            at = placed.top + 2 + n, column
            if title == result_tables.MARK and column:
                _write_wide(sheet, at, cell, style(**options, align="left"), widths)
            else:
                _write_cell(sheet, at, cell, formula, style(**options, align=aligned[heading]))
    if title == "Totals":
        sheet.merge_range(placed.top - 1, 0, placed.top - 1, len(widths) - 1, "", style())
        sheet.set_row(placed.top - 1, 42)
        sheet.write_string(placed.top - 1, 0, _ADVICE, style(italic=True, text_wrap=True, valign="vcenter"))


def _holds_figures(heading: str, rows: list[Row]) -> bool:
    return heading != "Value" and (heading.endswith(")") or any(isinstance(row[heading], int | float) for row in rows))


def _fit_row(sheet: Any, row: int, cells: Iterable[tuple[Cell, int]]) -> None:
    """LibreOffice and most viewers do not grow a row to its wrapped text, and would cut the text off."""
    lines = max((_lines(cell, width) for cell, width in cells if isinstance(cell, str)), default=1)
    sheet.set_row(row, min(_TALLEST_PT, 3 + _LINE_PT * lines))


@lru_cache(maxsize=4096)
def _lines(text: str, width: int) -> int:
    return max(1, sum(len(textwrap.wrap(line, width)) or 1 for line in text.splitlines()))


def _rule(heading: str) -> dict[str, Any]:
    if heading in _CHOICES:
        return {"validate": "list", "source": list(_CHOICES[heading])}
    if heading not in _RANGES:
        return {}
    low, high = _RANGES[heading]
    span = f"over 0 and up to {high:,}" if low == OVER_ZERO else f"from {low} to {high}"
    limits = {"criteria": "between", "minimum": low, "maximum": high}
    return {"validate": "decimal", **limits, "error_message": f"Enter a number {span}, with no unit."}


def _write_wide(sheet: Any, at: tuple[int, int], cell: Cell, style: Any, widths: dict[int, int]) -> None:
    sheet.merge_range(*at, at[0], len(widths) - 1, "", style)
    _fit_row(sheet, at[0], [(cell, sum(widths.values()) - widths[0])])
    _write_cell(sheet, at, cell, None, style)


def _write_cell(sheet: Any, at: tuple[int, int], cell: Cell, formula: str | None, style: Any) -> None:
    if isinstance(cell, float):
        # XlsxWriter keeps 16 digits of a number but all of a formula's value, and a copy must equal its original.
        cell = float(f"{cell:.16g}")
    if formula:
        # The engine's value is stored beside the formula, for viewers that do not calculate.
        sheet.write_formula(*at, f"={formula}", style, "" if cell is None else cell)
    elif isinstance(cell, str):
        # Never plain `write`, which would run a name such as =1+1.
        # Even `write_string` takes <r>...</r> for its own markup, unless something follows it.
        sheet.write_string(*at, cell + " " * cell.endswith("</r>"), style)
    else:
        sheet.write(*at, cell, style)
