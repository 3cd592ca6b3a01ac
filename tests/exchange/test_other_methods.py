"""Files under the British, American and Hong Kong methods. The engine's own figures are tested elsewhere."""

import copy

import pytest

from calculator.assessment import assess
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.importing import understand
from calculator.exchange.tables import headings
from equipment_library.catalogue import packaged_catalogue
from tests.builders import activity, assessed, hours
from tests.exchange.test_reports import READERS
from tests.exchange.test_round_trip import ENDINGS, alike, imported_again
from tests.spreadsheets import changed, opened, recalculated, table

EVENINGS, LATE = hours("17:00", "23:30", last_day="2027-03-12"), hours("21:00", "03:00")
TRUCKS = {"name": "Trucks", "lwa": 108, "movement": "fast", "quantity": 24, "speed_kmh": 25, "distance_m": [50, 90]}


def works(method, receivers, first, second, **options):
    activities = [activity(*first, name="Digging", hours=EVENINGS), activity(*second, name="Pumping", hours=LATE)]
    return {"method": method, "options": options, "receivers": receivers, "activities": activities}


def american(**options):
    return works(
        "fta",
        [{"name": "House", "ground_factor": 0.4, "ambient_ldn_db": 68}, {"name": "Shop", "use": "commercial"}],
        [
            {"ref": "FTA.11", "distance_m": [60.96, 30], "time_pct": 40},
            {"lp_50ft": 88, "distance_m": [91.44, 200], "quantity": 3, "screening_db": [0, 5]},
            {"lp_measured": 90, "measured_at_m": 7.62, "distance_m": 70},
            TRUCKS,
        ],
        [
            {"ref": "C.2.14", "distance_m": 100},
            {"ref": "C.2.14", "distance_m": 100},
            {"ref": "C.2.14", "distance_m": 100},
        ],
        **options,
    )


def permit(*more, **options):
    site = {"boundary_m": 30, "site_depth_m": 90, "site_width_m": 60}
    return works(
        "hk",
        [
            {"name": "Flats", "area_type": "urban", "barrier": "substantial", "reverberation_db": 2, **site},
            {"name": "School"},
        ],
        [
            {"ref": "CNP 081", "distance_m": [None, 320], "quantity": 3},
            {"lwa": 96.6, "distance_m": [None, 320], "in_view": True},
            {"ref": "CNP 101", "distance_m": [42, 150], "quantity": 2, "fixed_position": True},
            *more,
        ],
        [{"ref": "CNP 282", "distance_m": [20, 200], "fixed_position": True}],
        **options,
    )


WORKS = {
    "british": works(
        "bs5228",
        [
            {"name": "House", "soft_ground_pct": 80, "height_m": 4, "ambient_db": {"evening": 58}},
            {"name": "Office", "use": "commercial", "near_main_road": True},
        ],
        [
            {"ref": "F.1 excavator 120 kW", "distance_m": [150, 30], "duration_h": 3, "screening_db": 2},
            {"lwa": 99, "movement": "slow", "site_length_m": 130, "distance_m": [50, 12], "time_pct": 60},
            {**TRUCKS, "twin_engine": True, "angle_of_view_deg": 70},
        ],
        [{"ref": "C.2.14", "distance_m": 200, "screening_db": [10, 0], "height_m": 6}],
        assessment_period_h=6,
        holiday_region="SCT",
    ),
    "detailed": american(),
    "general": american(fta_assessment="general"),
    "tables": permit(permit_days=30),
    "exact": permit(TRUCKS, {"lwa": 112, "distance_m": 80, "time_pct": 30, "screening_db": 8}, hk_arithmetic="exact"),
}
# The works, a cell of the first activity or neighbour, what is typed in it, and the same change to the document.
EDITS = [
    ("british", ("Equipment", 0, "Hours worked (h)"), 5, {"duration_h": 5}),
    ("british", ("Equipment", 0, "Screening (dB)"), 8, {"screening_db": [8, 2]}),
    ("british", ("Equipment", 1, "Site length (m)"), 42, {"site_length_m": 42}),
    ("british", ("Neighbours", 0, "Soft ground (%)"), 20, {"soft_ground_pct": 20}),
    ("detailed", ("Equipment", 0, "Distance (ft)"), 100, {"distance_m": [30.48, 30]}),
    ("detailed", ("Neighbours", 0, "Ground factor G"), 0.1, {"ground_factor": 0.1}),
    ("general", ("Equipment", 2, "Distance (ft)"), 50, {"distance_m": [15.24, 70]}),
    ("general", ("Equipment", 1, "Quantity"), 1, {"quantity": 1}),
    ("tables", ("Equipment", 0, "Quantity"), 7, {"quantity": 7}),
    ("tables", ("Equipment", 1, "Typed level (dB)"), 110, {"lwa": 110}),
    ("tables", ("Equipment", 2, "Distance (m)"), 15, {"distance_m": [15, 150]}),
    ("tables", ("Equipment", 1, "Counted"), "no", {"included": False}),
    ("tables", ("Neighbours", 0, "Site depth (m)"), 20, {"site_depth_m": 20}),
    ("exact", ("Equipment", 1, "In view past the barrier"), "no", {"in_view": False}),
    ("exact", ("Neighbours", 0, "To the site boundary (m)"), 5, {"boundary_m": 5}),
]
ON_TIME = ("Equipment", 0, "On-time (%)")


@pytest.fixture(scope="module")
def calculated():
    """Every workbook of this module, from one run of LibreOffice."""
    books = {name: EXPORTS["xlsx"].write(assessed(data)) for name, data in WORKS.items()}
    books |= {(name, cell): changed(books[name], {cell: typed}) for name, cell, typed, _ in EDITS}
    books["on-time"] = changed(books["tables"], {ON_TIME: 50})
    return dict(zip(books, recalculated(*books.values()), strict=True))


def check_agrees(content, result):
    book, outcomes = opened(content), [*result.results, *result.combined]
    periods = [period for each in outcomes for period in each.periods]
    for title, heading, expected in [
        ("Working", headings.ITEM_LEVEL, [item.laeq for each in result.results for item in each.items]),
        ("Totals", headings.TOTAL, [each.laeq for each in outcomes]),
        ("Totals", "Verdict", [each.verdict for each in outcomes]),
        ("Periods worked", headings.ITEM_LEVEL, [each.laeq_db for each in periods]),
        ("Periods worked", headings.MARGIN, [each.laeq_margin_db for each in periods]),
    ]:
        assert [row[heading] for row in table(book, title)] == pytest.approx(expected, abs=0.01), f"{title}: {heading}"


@pytest.mark.parametrize("name", WORKS)
def test_the_workbook_stores_and_recalculates_the_engines_figures(calculated, name):
    result = assessed(WORKS[name])
    check_agrees(EXPORTS["xlsx"].write(result), result)
    check_agrees(calculated[name], result)


@pytest.mark.parametrize(("name", "cell", "values"), [(name, cell, values) for name, cell, _, values in EDITS], ids=str)
def test_a_changed_cell_is_followed_and_imported(calculated, name, cell, values):
    data, (title, row, _) = copy.deepcopy(WORKS[name]), cell
    (data["receivers"] if title == "Neighbours" else data["activities"][0]["items"])[row].update(values)
    check_agrees(calculated[name, cell], assessed(data))
    check_agrees(calculated[name, cell], assess(understand(calculated[name, cell], {}, packaged_catalogue()).document))


def test_an_on_time_that_the_tables_cannot_use_spoils_the_total(calculated):
    assert table(opened(calculated["on-time"]), "Totals")[0][headings.TOTAL].startswith("#")


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("name", WORKS)
def test_round_trip(name, ending):
    result = assessed(WORKS[name])
    assert result_data(imported_again(result, ending)) == alike(result_data(result))


@pytest.mark.parametrize("ending", READERS)
@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("british", ["BS 5228-1:2009+A1:2014", "category C: ambient 58 dB", "Noise insulation (E.4)", "Table F.2"]),
        ("detailed", ["Federal Transit Administration", "200 ft", "30-day Ldn", "All the activities together"]),
        ("general", ["not among the two loudest"]),
        ("tables", ["first revision", "12. Corrected Noise Level", "shall not be issued"]),
    ],
)
def test_a_report_speaks_its_own_method(name, phrases, ending):
    text = READERS[ending](EXPORTS[ending].write(assessed(WORKS[name])))
    assert [words for words in phrases if words not in text] == []
    assert "NZS 6803" not in text
    assert "LAFmax" not in text
