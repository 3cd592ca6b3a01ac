"""Exports that span several blocks of rows, and those that Excel could not hold."""

import csv
import io
import json
import math

import pytest

from calculator.assessment.document.size_limits import MAX_ACTIVITIES
from calculator.cli import main
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.workbook import excel_limits
from calculator.exchange.importing import understand
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.tables import headings
from equipment_library.catalogue import packaged_catalogue
from tests.builders import activity, assessed, document, hours, machine
from tests.spreadsheets import opened
from tests.tabs import Tab

# By the GW-TM's tables, each neighbour's sum has two rows for each machine and 44 more: 144 with 50 machines.
HONG_KONG = {
    "method": "hk",
    "receivers": [{}] * 2000,
    "activities": [activity({"lwa": 90, "distance_m": 50, "quantity": 50})] * 4,
}


def at_once(count, **fields):
    return {"activities": [activity(machine(lmax_10m=90), hours=hours("21:00", "23:00"))] * count, **fields}


def test_every_row_of_a_long_table_has_its_own_inputs_and_level():
    items = []
    for row in range(70):
        items.append({"lp_10m": 60 + row / 2, "distance_m": [10 + row + 3 * number for number in range(61)]})
    content = EXPORTS["csv"].write(assessed(document(*items, receivers=[{}] * 61)))
    lines = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    top = lines.index([headings.EQUIPMENT]) + 1
    rows = [dict(zip(lines[top], line, strict=True)) for line in lines[top + 1 : lines.index([], top)]]
    assert len(rows) == 70 * 61
    for index, row in enumerate(rows):
        receiver, item = divmod(index, 70)
        distance_m = 10 + item + 3 * receiver
        assert (row[headings.RECEIVER_NO], row[headings.ROW_NO]) == (str(receiver + 1), str(item + 1))
        assert row["Distance (m)"] == str(distance_m)
        level_db = 60 + item / 2 - 20 * math.log10(distance_m / 10) + 3
        assert float(row[headings.ITEM_LEVEL]) == pytest.approx(level_db, abs=0.0051)
        assert ("limits this method to 200 m" in row[headings.WARNINGS]) == (distance_m > 200)


def test_sums_past_the_last_row_of_a_sheet_are_refused_and_an_earlier_file_is_kept(tmp_path, capsys):
    source, out = tmp_path / "job.json", tmp_path / "job.xlsx"
    source.write_text(json.dumps(HONG_KONG))
    out.write_text("yesterday's")
    assert main(["export", str(source), "--out", str(out)]) == 1
    last_row = 2 + 4 * 2000 * 144
    assert f"would end at row {last_row:,}, and a sheet in Excel has 1,048,576 rows" in capsys.readouterr().err
    assert out.read_text() == "yesterday's"


def test_a_sheet_may_be_filled_to_its_last_row(monkeypatch):
    result = assessed({**HONG_KONG, "receivers": [{}]})
    last_row = 2 + 4 * 144
    monkeypatch.setattr(excel_limits, "MOST_ROWS", last_row)
    assert opened(EXPORTS["xlsx"].write(result))["Sums"].max_row == last_row
    monkeypatch.setattr(excel_limits, "MOST_ROWS", last_row - 1)
    with pytest.raises(UnreadableError, match="Export it as CSV"):
        EXPORTS["xlsx"].write(result)


def test_a_text_too_long_for_a_cell_is_refused_and_not_cut(monkeypatch):
    result = assessed(document(machine(name="🚜" * 50)))
    longest = max(len(cell.encode("utf-16-le")) // 2 for cell in _texts(opened(EXPORTS["xlsx"].write(result))))
    monkeypatch.setattr(excel_limits, "MOST_CELL_CHARACTERS", longest)
    assert EXPORTS["xlsx"].write(result).startswith(b"PK")
    monkeypatch.setattr(excel_limits, "MOST_CELL_CHARACTERS", longest - 1)
    with pytest.raises(UnreadableError, match=f"would have {longest} characters"):
        EXPORTS["xlsx"].write(result)


def _texts(book):
    for sheet in book:
        for row in sheet.iter_rows(values_only=True):
            yield from (cell for cell in row if isinstance(cell, str) and not cell.startswith("Change a yellow"))


def test_the_formulas_of_many_activities_at_once_fit_excel():
    formulas = list(_texts(opened(EXPORTS["xlsx"].write(assessed(at_once(60))), formulas=True)))
    assert 4_000 < max(map(len, formulas)) <= 8_192
    # No function has more than an argument for each activity and one besides, and Excel allows 255.
    assert MAX_ACTIVITIES + 1 <= 255


@pytest.mark.django_db
def test_the_page_says_why_too_many_activities_at_once_give_no_workbook(client):
    tab = Tab.holding(client, at_once(MAX_ACTIVITIES, receivers=[{}] * 200))
    assert "Too many activities run at once for a workbook" in tab.then("xlsx").text
    assert headings.MARK.encode() in tab.then("csv").getvalue()


def test_an_export_too_large_to_import_points_to_json():
    with pytest.raises(UnreadableError, match=r"limit of 10 MB.* export that sheet as a JSON document"):
        understand(b"PK\x03\x04" + bytes(10 * 2**20), {}, packaged_catalogue())
