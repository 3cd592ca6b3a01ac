import csv
import io

import pytest

from calculator import __version__
from calculator.exchange.exporting.csv_file import guarded, unguarded
from calculator.exchange.exporting.formats import EXPORTS
from tests.builders import GUIDE_ROWS, activity, assessed, document, hours, machine


def rows_of(data):
    content = EXPORTS["csv"].write(assessed(data))
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def table(rows, title):
    headings, *rest = [*rows[rows.index([title]) + 1 :], []]
    return [dict(zip(headings, row, strict=True)) for row in rest[: rest.index([])]]


def test_the_guides_example_with_each_correction():
    rows = rows_of(document(*GUIDE_ROWS))
    first = table(rows, "Equipment")[0]
    names = ("Distance (m)", "For distance (dB)", "For movement (dB)", "For façade (dB)", "LAeq (dB)")
    assert [first[name] for name in names] == ["50", "-13.98", "-0.53", "3.00", "70.49"]
    assert table(rows, "Totals")[0]["Total LAeq (dB)"] == "70.79"
    assert ["Software", f"WorksNoise {__version__}"] in rows
    assert ["Method", "NZS 6803 (HIP method)"] in rows


def test_project_limits_carry_their_reason():
    limits = {"reason": "Condition 4", "periods": {"weekday_day": {"laeq_db": 60}}}
    [period] = table(rows_of(document(machine(70), hours=hours(), limits=limits)), "Periods worked")
    assert (period["LAeq margin (dB under)"], period["Basis"]) == ("-10", "project limit (Condition 4)")


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "'=1", "\t=1"])
def test_a_name_cannot_run_as_a_formula(name):
    rows = rows_of(document(machine(name=name, distance_m=5), title=name, receivers=[{"name": name}]))
    assert not [
        cell
        for row in rows
        for cell in row
        if cell.startswith(name) and not cell.startswith("'") and not cell[-1:].isdigit()
    ]
    assert table(rows, "Equipment")[0]["Equipment"] == "'" + name.strip()
    assert unguarded(guarded(name)) == name


def test_an_excess_that_no_total_shows_is_said_at_the_top():
    # Each half of the day is 82 - 3 = 79 dB over eight hours, within the FTA's 80. Together they are 82.
    halves = [activity(machine(85), hours=hours(*times)) for times in (("08:00", "12:00"), ("12:00", "16:00"))]
    text = EXPORTS["csv"].write(assessed({"method": "fta", "activities": halves})).decode()
    assert "8-hour Leq 82 dB against 80" in text[: text.index("Totals")]
