import pytest

from calculator.assessment.formatting import address_key


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("12 Totara Street", "12  TŌTARA St."),
        ("3 St Heliers Bay Rd", "3 Saint Heliers Bay Road"),
        ("5 Long Dr, St Heliers", "5 Long Drive Saint Heliers"),
        ("5 Long Dr St Heliers", "5 Long Drive, St Heliers"),
        ("1 / 12 a O'Neill Ave", "1/12A O’Neill Avenue"),
        ("9 Mt Eden Rd", "9 Mount Eden Road"),
        ("4 Grove St", "4 Grove Street"),
    ],
)
def test_two_ways_of_writing_one_address(one, other):
    assert address_key(one) == address_key(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("1/12 Totara Street", "112 Totara Street"),
        ("1/12 Totara Street", "1-12 Totara Street"),
        ("12 Totara Street", "12A Totara Street"),
        ("12 Totara Street", "12 Totara Road"),
        ("3 St Heliers Road", "3 Street Heliers Road"),
        ("彌敦道1號", "彌敦道2號"),
        ("?", "!"),
    ],
)
def test_different_addresses(one, other):
    assert address_key(one) != address_key(other)
