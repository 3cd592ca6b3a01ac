"""Numbers, times and dates as people type them. A foot is 0.3048 m and a mile 1.609344 km by definition."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculator.exchange.inputs.parsing import UnreadableError, read_clock, read_day, read_number, show_number
from tests.builders import seeded


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("50 m", "m", 50),
        (" 50\u00a0Metres ", "m", 50),
        ("５０", "m", 50),
        ("0.2km", "m", 200),
        ("100 ft", "m", 30.48),
        ("30.48 m", "ft", 100),
        ("12,5", "m", 12.5),
        (".5", "m", 0.5),
        ("0,500", "m", 0.5),
        ("1,200", "m", 1200),
        ("1 200", "m", 1200),
        ("1,200.5", "m", 1200.5),
        ("1.200,5", "m", 1200.5),
        ("1.200", "m", 1.2),
        ("60%", "%", 60),
        ("82 dB(A)", "dB", 82),
        ("−5", "dB", -5),
        ("30 kph", "km/h", 30),
        ("10 mph", "km/h", 16.09344),
        ("2 no.", "", 2),
        ("x2", "", 2),
        ("X 2", "", 2),
    ],
)
def test_numbers(text, unit, number):
    assert read_number(text, unit) == pytest.approx(number)


@pytest.mark.parametrize(("text", "number"), [("1,200", 1.2), ("1.200", 1200), ("12.5", 12.5)])
def test_numbers_in_a_file_with_decimal_commas(text, number):
    assert read_number(text, "m", decimal_comma=True) == number


@pytest.mark.parametrize(
    "text",
    [
        "",
        "far",
        "NaN",
        "inf",
        "1e999",
        "50-100",
        "50 to 100",
        "5 0",
        "1.2.3",
        "1/2",
        "10²",
        "1½",
        "<50",
        "50 dB",
        "1_0",
    ],
)
def test_what_is_not_one_distance_is_refused_with_advice(text):
    with pytest.raises(UnreadableError, match="Enter"):
        read_number(text, "m")


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_shown_number_reads_back_the_same(number):
    assert read_number(show_number(number), "m") == number


@pytest.mark.parametrize(
    ("clock", "texts"),
    [
        ("21:00", ["9pm", "9 P.M.", "2100", "21.00", "21", "21:00:00", "2100 hrs"]),
        ("07:30", ["7:30", "730", "7.30am", "07h30"]),
        ("00:00", ["midnight", "12am", "24:00", "0"]),
        ("12:00", ["noon", "12pm"]),
        ("00:30", ["12:30am"]),
    ],
)
def test_times(clock, texts):
    assert [read_clock(text) for text in texts] == [clock] * len(texts)


@pytest.mark.parametrize("text", ["", "25:00", "24:30", "7:60", "13pm", "7.5", "7-9", "late"])
def test_what_is_not_a_time_is_refused(text):
    with pytest.raises(UnreadableError, match="not a time"):
        read_clock(text)


@pytest.mark.parametrize(
    "text",
    [
        *("2027-09-01", "2027/9/1", "2027-09-01 00:00:00", "1/9/2027", "01/09/27", "1.9.2027", "1-Sep-27"),
        *("1 Sep 2027", "1 sept 2027", "1 Sep 27", "1st September, 2027"),
    ],
)
def test_dates_are_day_first(text):
    assert read_day(text) == date(2027, 9, 1)


@pytest.mark.parametrize("text", ["", "30/2/2027", "3/25/2027", "1 March", "tomorrow"])
def test_what_is_not_a_date_is_refused(text):
    with pytest.raises(UnreadableError, match="not a date"):
        read_day(text)
