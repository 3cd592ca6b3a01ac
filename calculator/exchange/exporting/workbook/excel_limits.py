"""What Excel cannot hold. XlsxWriter would drop or cut it in silence, or write a file that Excel calls damaged."""

from collections.abc import Iterable

from calculator.exchange.exporting.workbook.sheets import PlacedTable
from calculator.exchange.inputs.parsing import UnreadableError

MOST_ROWS = 1_048_576
MOST_CELL_CHARACTERS = 32_767
MOST_FORMULA_CHARACTERS = 8_192
_WAYS_OUT = "Export it as CSV, or split the assessment in two."


def check_fits(tables: Iterable[PlacedTable]) -> None:
    """Raises `UnreadableError`. Only a total's formula grows with the document, so no other needs a check."""
    for table in tables:
        _check_rows(table)
        _check_texts(table)
        _check_formulas(table)


def _check_rows(table: PlacedTable) -> None:
    rows = table.sheet_row(table.row_count)
    if rows > MOST_ROWS:
        raise UnreadableError(
            f"This is too large for a workbook: “{table.title}” would end at row {rows:,}, "
            f"and a sheet in Excel has {MOST_ROWS:,} rows. {_WAYS_OUT}"
        )


def _check_texts(table: PlacedTable) -> None:
    for heading, contents in table.contents.items():
        # Excel counts in UTF-16, where an emoji is two characters.
        length = len(contents.longest_text.encode("utf-16-le")) // 2
        if length > MOST_CELL_CHARACTERS:
            raise UnreadableError(
                f"This is too large for a workbook: a cell under “{heading}” in “{table.title}” would have "
                f"{length:,} characters, and Excel allows {MOST_CELL_CHARACTERS:,}. {_WAYS_OUT}"
            )


def _check_formulas(table: PlacedTable) -> None:
    for formulas in table.formulas.values():
        for heading, formula in formulas.items():
            # Its equals sign counts too.
            if len(formula) + 1 > MOST_FORMULA_CHARACTERS:
                raise UnreadableError(
                    f"Too many activities run at once for a workbook: the formula for “{heading}” would be longer than "
                    f"the {MOST_FORMULA_CHARACTERS:,} characters that Excel allows. "
                    "Export it as CSV, or combine some of the activities."
                )
