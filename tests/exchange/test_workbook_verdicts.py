"""LibreOffice's verdicts, where they turn on a doubt, a bound, a band or an averaging period."""

import math

import pytest

from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.tables import headings
from tests.builders import activity, assessed, document, hours, machine
from tests.exchange.test_doubts_in_files import CHECK, LONG, MILLING, PLANER
from tests.spreadsheets import changed, opened, recalculated, table

BAND = {"days": ["mon"], "start": "06:30", "end": "22:30", "laeq_db": 75, "lafmax_db": 78}
LONG_DAY = hours("08:00", "23:00")
LORRY = {"lp_10m": 85, "movement": "fast", "speed_kmh": 10, "quantity": 10, "distance_m": 10}
GENERAL = {"method": "fta", "options": {"fta_assessment": "general"}}
SPLIT_ROAD = document(
    {"lp_10m": 72, "distance_m": 10},
    LORRY,
    {**LORRY, "included": False},
    {"lp_10m": 71, "distance_m": 10},
    LORRY,
    **GENERAL,
)
# Each document, and what is typed into its first row.
BOOKS = {
    "amber": (MILLING, {}),
    "amber, nearer": (MILLING, {"Distance (m)": 10}),
    "doubt far off": (document({**PLANER, "distance_m": 60}, hours=hours(), options=LONG), {}),
    "doubt, more": (document({**PLANER, "distance_m": 60}, hours=hours(), options=LONG), {"Quantity": 4}),
    "brief saw": (document(machine(70, time_pct=0.1), hours=hours("21:00", "23:00")), {"Typed level (dB)": 74}),
    "band": (
        document(machine(70, time_pct=10), hours=hours("21:00", "22:00"), limits={"reason": "Plan", "bands": [BAND]}),
        {"Typed level (dB)": 77},
    ),
    "general": (
        document(
            {"lp_50ft": 95, "distance_m": 15.24}, hours=hours(), method="fta", options={"fta_assessment": "general"}
        ),
        {"Screening (dB)": 10},
    ),
    "split road": (SPLIT_ROAD, {}),
    "day and evening": (
        {
            "method": "bs5228",
            "options": {"assessment_period_h": 12},
            "receivers": [{}, {}],
            "activities": [
                activity(machine(70, duration_h=2), machine(60), machine(90, included=False), hours=LONG_DAY),
                activity(machine(65, duration_h=6), hours=hours()),
            ],
        },
        {"Typed level (dB)": 77},
    ),
}


@pytest.fixture(scope="module")
def books():
    contents = []
    for data, typed in BOOKS.values():
        changes = {("Equipment", 0, heading): value for heading, value in typed.items()}
        contents.append(changed(EXPORTS["xlsx"].write(assessed(data)), changes))
    return dict(zip(BOOKS, map(opened, recalculated(*contents)), strict=True))


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("amber", CHECK),
        # 85 + 10 log 0.07 is 73 dB, against 70.
        ("amber, nearer", "Over the limits by up to 3 dB"),
        ("doubt far off", "Within the limits"),
        # Four planers give 67 dB on 300 m, but 74 dB on 50 m.
        ("doubt, more", CHECK),
        # It averages 47 dB, but is 77 dB while it cuts: against 45 and 75.
        ("brief saw", "Over the limits by up to 2 dB"),
        # It averages 70 dB, but is 80 dB while it runs: against the band's 75 and 78.
        ("band", "Over the limits by up to 2 dB"),
    ],
)
def test_the_verdict_follows(books, name, verdict):
    assert table(books[name], "Totals")[0]["Verdict"] == verdict


def test_the_bound_follows_and_can_fail_a_limit(books):
    assert table(books["brief saw"], "Totals")[0][headings.LEAST_MAXIMUM] == pytest.approx(77)
    assert table(books["brief saw"], "Periods worked")[0][headings.MAX_MARGIN] == -2


def test_a_general_assessment_takes_no_screening(books):
    assert table(books["general"], "Totals")[0][headings.TOTAL] == pytest.approx(95)


def test_one_vehicle_on_two_rows_is_one_source(books):
    # Each row of lorries gives 85 - 10 - 5 = 70 dB. Together they pass the machine of 71 dB, which drops out.
    stored = opened(EXPORTS["xlsx"].write(assessed(SPLIT_ROAD)))
    for book in (books["split road"], stored):
        assert table(book, "Totals")[0][headings.TOTAL] == pytest.approx(10 * math.log10(10**7.2 + 2e7))
        assert [row[headings.SOURCES] for row in table(book, "Working")] == [1, 1, 0, 1, 0]


def test_hours_worked_are_averaged_over_each_period(books):
    def level_db(*energies):
        return pytest.approx(10 * math.log10(sum(energies)))

    day = level_db(1e8 * 2 / 12, 1e6)
    evening = level_db(1e8 * 2 / 4, 1e6)
    second = level_db(10**6.5 * 6 / 12)
    together = level_db(1e8 * 2 / 12, 1e6, 10**6.5 * 6 / 12)
    shown = [row[headings.ITEM_LEVEL] for row in table(books["day and evening"], "Periods worked")]
    assert shown == [day, evening, day, evening, second, second, together, together]
    assert table(books["day and evening"], "Totals")[0][headings.TOTAL] == evening
