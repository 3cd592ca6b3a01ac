"""Everything that we export imports again to the same result."""

import pytest
from hypothesis import Phase, given, settings

from calculator.assessment import assess
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.inputs.parsing import UnreadableError
from tests.builders import activity, assessed, document, hours, machine, seeded
from tests.exchange.lists import at_facade, notices, read, together, totals
from tests.strategies import AWKWARD_NAMES, documents

ENDINGS = ("csv", "xlsx", "json")


def imported_again(result, ending):
    return assess(read(EXPORTS[ending].write(result)).document)


def alike(data):
    """A workbook keeps 16 digits of a number, and not the 17th."""
    if isinstance(data, dict):
        return {key: alike(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [alike(value) for value in data]
    return pytest.approx(data, abs=1e-9) if isinstance(data, float) else data


# Shrinking a failure would write hundreds of workbooks, and take minutes.
@settings(seeded, max_examples=20, phases=[Phase.generate])
@given(documents())
def test_random_documents(data):
    result = assessed(data)
    for ending in ENDINGS:
        again = imported_again(result, ending)
        assert result_data(again) == alike(result_data(result)), ending


@pytest.mark.parametrize("ending", ENDINGS)
def test_awkward_names_come_back_as_typed(ending):
    data = {
        "receivers": [{"name": name} for name in AWKWARD_NAMES[:3]],
        "activities": [activity(machine(name=name), name=name) for name in AWKWARD_NAMES],
    }
    again = imported_again(assessed(data), ending).document
    assert [each.name for each in again.receivers] == AWKWARD_NAMES[:3]
    assert [each.name for each in again.activities] == AWKWARD_NAMES
    assert [each.items[0].name for each in again.activities] == AWKWARD_NAMES


@pytest.fixture(scope="module")
def own_csv():
    pumps = {"lp_10m": 68, "distance_m": 40.5, "quantity": 2}
    return EXPORTS["csv"].write(assessed(document(pumps, hours=hours(last_day="2027-03-05")))).decode("utf-8-sig")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("WorksNoise calculation", "Checked by Sam\r\nWorksNoise calculation"),
        ("Quantity", "QUANTITY"),
        ("08:00", "8:00:00 AM"),
    ],
)
def test_an_export_that_was_touched_up_is_still_read(own_csv, old, new):
    assert totals(own_csv.replace(old, new)) == [together(at_facade(68, 40.5, quantity=2))]


def test_a_renamed_column_does_not_fall_back_to_its_default(own_csv):
    with pytest.raises(UnreadableError, match="lost its column “Quantity”"):
        read(own_csv.replace("Quantity", "Qty"))


def test_dates_that_a_spreadsheet_rewrote_are_spelt_out(own_csv):
    assert not notices(own_csv)
    assert "“3/1/2027” is 3 Jan 2027" in notices(own_csv.replace("2027-03-01", "3/1/2027"))
