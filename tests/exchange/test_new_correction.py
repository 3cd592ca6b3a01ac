"""A correction that the tables and the spreadsheet formulas know nothing of."""

import csv
import io

import pytest

from calculator.assessment.methods import METHODS
from calculator.assessment.noise.item_arrays import Term
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.tables import headings
from tests.builders import GUIDE_ROWS, assessed, document
from tests.spreadsheets import opened, recalculated, table

HEADING = "Correction for tonal character (dB)"


@pytest.fixture
def result(monkeypatch):
    """The guide's three rows, with 5 dB added to the slow one, which is the first."""
    method_class = type(METHODS["nzs6803"])
    usual_terms = method_class.terms

    def terms(method, plant, paths, options):
        tonal = Term("tonal_character", 5.0, "tonal character", "a test", plant.slow)
        return [*usual_terms(method, plant, paths, options), tonal]

    monkeypatch.setattr(method_class, "terms", terms)
    return assessed(document(*GUIDE_ROWS))


def test_it_has_a_column_in_the_csv_file(result):
    rows = list(csv.reader(io.StringIO(EXPORTS["csv"].write(result).decode("utf-8-sig"))))
    title_row = rows.index([headings.EQUIPMENT])
    column = rows[title_row + 1].index(HEADING)
    item_rows = rows[title_row + 2 : title_row + 5]
    assert [float(row[column]) for row in item_rows] == [5, 0, 0]


def test_the_recalculated_workbook_counts_it(result):
    [content] = recalculated(EXPORTS["xlsx"].write(result))
    book = opened(content)
    working = table(book, "Working")
    assert [row[HEADING] for row in working] == [5, 0, 0]
    # The guide prints 70, 58 and 52 dB.
    assert [round(row[headings.ITEM_LEVEL]) for row in working] == [75, 58, 52]
    assert table(book, headings.TOTALS)[0][headings.TOTAL] == pytest.approx(result.results[0].laeq, abs=0.01)
