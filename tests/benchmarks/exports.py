"""Exports against the bare writers, and their memory at ten times the rows.

An export is timed from the document's data to a whole temporary file: parsing, `assess`, the doubts, setbacks and
suggestions, every cell and formula, and the writing. A bare writer is handed the same cells ready made.
"""

import csv
import io
import json
import tempfile
from functools import partial
from unittest import mock

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from calculator.exchange.exporting import csv_file
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.exporting.workbook import writer
from calculator.exchange.tables.result_tables import all_tables
from tests.benchmarks.timing import YEAR_OF_NIGHTS, job_of, medians_ms, peak_mb
from tests.builders import activity, assessed

_CALLS = ("write_string", "write_number", "write_formula", "write_blank", "set_row")


def _export(ending, data):
    EXPORTS[ending].temporary_file(assessed(data)).close()


def _csv_ms(data):
    text = EXPORTS["csv"].write(assessed(data)).decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))

    def bare():
        with tempfile.TemporaryFile("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)

    return medians_ms(partial(_export, "csv", data), bare, rounds=7)


def _calls_by_sheet(data):
    """What an export asks of XlsxWriter for each cell and row: the method's name and its arguments."""
    calls = {}

    def recorder(name):
        return lambda sheet, *arguments: calls.setdefault(sheet.name, []).append((name, arguments))

    with mock.patch.multiple(Worksheet, **{name: recorder(name) for name in _CALLS}):
        _export("xlsx", data)
    return calls


def _workbook_ms(data):
    calls = _calls_by_sheet(data)

    def bare():
        with tempfile.TemporaryFile() as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
            for sheet_name, sheet_calls in calls.items():
                sheet = book.add_worksheet(sheet_name)
                methods = {name: getattr(sheet, name) for name in _CALLS}
                for name, arguments in sheet_calls:
                    methods[name](*arguments)

    return medians_ms(partial(_export, "xlsx", data), bare, rounds=1)


def _json_ms(data):
    ready = result_data(assessed(data))
    return medians_ms(lambda: json.dumps(result_data(assessed(data))), lambda: json.dumps(ready), rounds=3)


def _writing_mb(ending, data):
    """The doubts, setbacks and suggestions are worked out first. The equipment's rows are made as they are written."""
    result = assessed(data)
    tables = list(all_tables(result))
    with (
        mock.patch.object(csv_file, "all_tables", return_value=tables),
        mock.patch.object(writer, "all_tables", return_value=tables),
    ):
        return peak_mb(lambda: EXPORTS[ending].temporary_file(result).close())


def _hong_kong(rows, neighbours):
    item = {"ref": "C.2.14", "distance_m": [20 + 3 * number for number in range(neighbours)]}
    return {
        "method": "hk",
        "receivers": [{}] * neighbours,
        "activities": [activity(*[item] * rows, hours=YEAR_OF_NIGHTS)],
    }


def _report(name, times_ms, aim=""):
    ours_ms, bare_ms = times_ms
    print(f"  {name}: {ours_ms:,.0f} ms against {bare_ms:,.0f} ms, {ours_ms / bare_ms:.1f} times{aim}")


def run():
    usual, large = job_of(200, 10, YEAR_OF_NIGHTS), job_of(200, 100, YEAR_OF_NIGHTS)
    print("Exports of 200 rows at 100 neighbours, each against its bare writer")
    _report("CSV", _csv_ms(large), " (aim: 5)")
    _report("Workbook", _workbook_ms(large), " (aim: 2)")
    _report("The result as JSON", _json_ms(large))
    print("Other shapes")
    _report("CSV of 20 rows at 1,000 neighbours", _csv_ms(job_of(20, 1000, YEAR_OF_NIGHTS)))
    _report("Workbook of 50 rows at 50 neighbours by Hong Kong's tables", _workbook_ms(_hong_kong(50, 50)))
    print("Peak memory, from 2,000 rows of equipment to 20,000")
    for ending in ("csv", "xlsx"):
        print(f"  writing {ending}: {_writing_mb(ending, usual):.1f} to {_writing_mb(ending, large):.1f} MB")
    usual_mb, large_mb = peak_mb(partial(_export, "csv", usual)), peak_mb(partial(_export, "csv", large))
    print(f"  the calculation and a CSV file together: {usual_mb:.1f} to {large_mb:.1f} MB")
