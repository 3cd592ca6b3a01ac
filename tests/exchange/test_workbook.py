"""The exported workbook: LibreOffice must work its formulas out to the engine's figures."""

import copy

import pytest
from hypothesis import Phase, given, settings

from calculator.assessment import assess
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.importing import understand
from calculator.exchange.tables import headings
from equipment_library.catalogue import packaged_catalogue
from tests.builders import GUIDE_ROWS, activity, assessed, document, hours, machine, seeded
from tests.spreadsheets import cells, changed, opened, recalculated, table
from tests.strategies import AWKWARD_NAMES, documents

WORKS = {
    "receivers": [{"name": "House"}, {"name": "Shop", "use": "commercial"}],
    "activities": [
        activity(*GUIDE_ROWS, hours=hours()),
        activity(
            machine(60, lmax_10m=80), {"ref": "C.2.34", "distance_m": 90}, machine(90, included=False), hours=hours()
        ),
    ],
}
# The row of the Equipment sheet, what is typed in it, and the same change to that item of the document.
EDITS = {
    "distance": (0, {"Distance (m)": 12}, (0, 0), {"distance_m": [12, 50]}),
    "second distance": (4, {"Distance (m)": 8}, (0, 1), {"distance_m": [80, 8]}),
    "level": (1, {"Typed level (dB)": 95}, (0, 1), {"lp_10m": 95}),
    "kind of level": (0, {"Typed level is a": "Sound power"}, (0, 0), {"lp_10m": None, "lwa": 82}),
    "quantity and time": (1, {"Quantity": 30, "Time (%)": 40}, (0, 1), {"quantity": 30, "time_pct": 40}),
    "movement": (0, {"Type": "Fast", "Speed (km/h)": 20}, (0, 0), {"movement": "fast", "speed_kmh": 20}),
    "screening": (0, {"Screening (dB)": 10}, (0, 0), {"screening_db": [10, 0]}),
    "switched off": (0, {"Counted": "no"}, (0, 0), {"included": False}),
    "switched on": (8, {"Counted": "yes"}, (1, 2), {"included": True}),
    "maximum": (6, {"Maximum at 10 m (dB)": 105}, (1, 0), {"lmax_10m": 105}),
}
SPOILERS = {
    "blank distance": {"Distance (m)": None},
    "words": {"Quantity": "two"},
    "no level": {"Typed level (dB)": None},
}


def typed_in(row, values):
    return {("Equipment", row, heading): value for heading, value in values.items()}


def random_documents():
    found = []

    @settings(seeded, max_examples=8, phases=[Phase.generate])
    @given(documents())
    def collect(data):
        found.append(data)

    collect()
    return found


@pytest.fixture(scope="module")
def randoms():
    return [assessed(data) for data in random_documents()]


@pytest.fixture(scope="module")
def calculated(randoms):
    """Every workbook of this module, from one run of LibreOffice."""
    works = EXPORTS["xlsx"].write(assessed(WORKS))
    books = {
        "guide": EXPORTS["xlsx"].write(assessed(document(*GUIDE_ROWS))),
        "open air": changed(works, {("Neighbours", 0, "At a façade"): "no"}),
        **{name: changed(works, typed_in(row, values)) for name, (row, values, *_) in EDITS.items()},
        **{name: changed(works, typed_in(1, values)) for name, values in SPOILERS.items()},
        **{n: EXPORTS["xlsx"].write(result) for n, result in enumerate(randoms)},
    }
    return dict(zip(books, recalculated(*books.values()), strict=True))


def check_agrees(content, result):
    book, outcomes = opened(content), [*result.results, *result.combined]

    def check(title, heading, expected):
        shown = [None if row[heading] in ("", "not predicted") else row[heading] for row in table(book, title)]
        assert shown == pytest.approx(expected, abs=0.01), f"{title}: {heading}"

    check("Totals", headings.TOTAL, [each.laeq for each in outcomes])
    check("Totals", headings.MAXIMUM, [None if each.lafmax_is_bound else each.lafmax for each in outcomes])
    check("Totals", headings.LEAST_MAXIMUM, [each.lafmax_at_least for each in outcomes])
    check("Totals", "Verdict", [each.verdict for each in outcomes])
    check("Working", headings.ITEM_LEVEL, [item.laeq for each in result.results for item in each.items])
    periods = [period for each in outcomes for period in each.periods]
    check("Periods worked", headings.MARGIN, [each.laeq_margin_db for each in periods])
    check("Periods worked", headings.MAX_MARGIN, [each.lafmax_margin_db for each in periods])


def test_the_guide_example(calculated):
    book = opened(calculated["guide"])
    # The figures on the calculator screen in section 4 of the NZTA guide.
    assert [round(row[headings.ITEM_LEVEL]) for row in table(book, "Working")] == [70, 58, 52]
    assert round(table(book, "Totals")[0][headings.TOTAL]) == 71


def test_random_documents(calculated, randoms):
    for n, result in enumerate(randoms):
        check_agrees(calculated[n], result)


@pytest.mark.parametrize("name", EDITS)
def test_a_changed_input_is_followed_and_imported(calculated, name):
    *_, (a, i), values = EDITS[name]
    data = copy.deepcopy(WORKS)
    data["activities"][a]["items"][i].update(values)
    check_agrees(calculated[name], assessed(data))
    check_agrees(calculated[name], assess(understand(calculated[name], {}, packaged_catalogue()).document))


def test_a_changed_neighbour_is_followed(calculated):
    receivers = [{**WORKS["receivers"][0], "facade": False}, WORKS["receivers"][1]]
    check_agrees(calculated["open air"], assessed({**WORKS, "receivers": receivers}))


@pytest.mark.parametrize("name", SPOILERS)
def test_a_bad_input_gives_an_error_and_not_a_lower_total(calculated, name):
    total = table(opened(calculated[name]), "Totals")[0]
    assert total[headings.TOTAL].startswith("#")
    assert total["Verdict"].startswith("#")


def test_values_are_stored_for_viewers_that_do_not_calculate():
    check_agrees(EXPORTS["xlsx"].write(assessed(WORKS)), assessed(WORKS))


def test_every_correction_and_total_is_a_formula():
    book = opened(EXPORTS["xlsx"].write(assessed(document(*GUIDE_ROWS))), formulas=True)
    figures = [cell for row in cells(book, "Working") for heading, cell in row.items() if heading.endswith("(dB)")]
    assert {cell.data_type for cell in (*figures, cells(book, "Totals")[0][headings.TOTAL])} == {"f"}


def test_names_stay_text():
    book = opened(
        EXPORTS["xlsx"].write(assessed(document(*(machine(name=name) for name in AWKWARD_NAMES)))), formulas=True
    )
    assert {row["Equipment"].data_type for row in cells(book, "Equipment")} == {"s"}


def test_each_sheet_prints_one_page_wide():
    for sheet in opened(EXPORTS["xlsx"].write(assessed(WORKS))):
        assert (sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("landscape", True)
