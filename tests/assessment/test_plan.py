"""Distances, routes and roads that are measured on the site plan."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely

from calculator.assessment.analysis.contour_grid import grid_levels
from calculator.assessment.analysis.contours import contours
from calculator.assessment.document.plan import Origin
from calculator.assessment.noise.item_arrays import Plant
from tests.builders import assessed, document, hours, refusals, unfinished
from tests.plans import TOWNS, busy_site, ground_m, lorries, pump, site, wall

EXACT = {
    "nzs6803": {},
    "bs5228": {"method": "bs5228"},
    "fta": {"method": "fta"},
    "fta general": {"method": "fta", "options": {"fta_assessment": "general"}},
    "hk exact": {"method": "hk", "options": {"hk_arithmetic": "exact"}},
}
TABLES = {"method": "hk"}
IMAGE = {"key": "0" * 64, "width_px": 400, "height_px": 300}


def levels(data):
    return [[each.laeq, each.lafmax, *(item.laeq for item in each.items)] for each in assessed(data).results]


@pytest.mark.parametrize("method", [*EXACT.values(), TABLES], ids=[*EXACT, "hk tables"])
def test_a_plan_and_the_same_distances_typed_give_the_same_levels(method):
    slow = {"lp_10m": 77, "movement": "slow"}
    drawn = [pump(lmax_10m=90), {**slow, "route": [[-10, 10], [50, 10]]}]
    typed = [
        {"lp_10m": 80, "lmax_10m": 90, "distance_m": [50, 130], "fixed_position": True},
        {**slow, "distance_m": [30, 110], "site_length_m": 60, "fixed_position": True},
    ]
    on_plan = levels(site(*drawn, at=((30, 40), (50, 120)), **method))
    assert on_plan == [pytest.approx(each) for each in levels(document(*typed, receivers=[{}, {}], **method))]


@pytest.mark.parametrize("method", EXACT.values(), ids=EXACT)
def test_a_long_straight_road_is_the_typed_road(method):
    [[drawn_db, *_]] = levels(site(lorries([-4999, 0], [4999, 0]), at=[(0, 20)], **method))
    [[typed_db, *_]] = levels(document(lorries(distance_m=20) | {"route": None}, **method))
    assert drawn_db == pytest.approx(typed_db, abs=0.02)


def test_a_road_that_is_only_a_point_says_what_it_is_taken_for():
    result = assessed(site(pump(movement="fast", speed_kmh=30, quantity=20)))
    assert "taken as a long straight road" in result.results[0].items[0].cautions[0].text


def test_distance_is_on_the_slant():
    result = assessed(site(pump(height_m=1), at=[(24, 0)], receiver={"height_m": 8}))
    assert result.results[0].items[0].distance_m == pytest.approx(25)


def test_a_neighbour_off_the_plan_keeps_its_typed_distance():
    data = document(pump(distance_m=[999, 100]), receivers=[{"position": [10, 0]}, {}])
    assert [each[0] for each in levels(data)] == pytest.approx([83, 63])


@pytest.mark.parametrize("at", [(20, 30), (-60, 0), (140, 1), (90, 40), (300, -200)], ids=str)
@pytest.mark.parametrize("route", [[(0, 0), (100, 0)], [(0, 0), (100, 0), (100, 0), (120, 80), (40, 90)]], ids=len)
def test_a_drawn_road_is_many_point_sources(route, at):
    """Twenty vehicles an hour at 30 km/h leave one on each 1,500 m. The formula's −33 is a rounded −33.01."""
    energy = 0
    for start, end in pairwise(route):
        spots = np.linspace(start, end, 4001)[1::2]
        energy += (1e8 * 100 / ((spots - at) ** 2).sum(axis=1)).mean() * math.dist(start, end) / 1500
    assert levels(site(lorries(*route), at=[at]))[0][0] == pytest.approx(10 * math.log10(energy) + 3, abs=0.04)


def grid_at_neighbours(result):
    activity = result.document.activities[0]
    plant, found = Plant(activity.items, activity.zone), []
    for at_neighbour in result.results:
        x_m, y_m = (np.array([each, each + 7]) for each in at_neighbour.neighbour.position)
        found.append(grid_levels(at_neighbour, plant, x_m, y_m)[0][0, 0])
    return found


@pytest.mark.parametrize("barriers", [True, False])
@pytest.mark.parametrize("ground", [{}, {"soft_ground_pct": 80, "ground_factor": 0.5, "height_m": 2}])
@pytest.mark.parametrize("method", EXACT.values(), ids=EXACT)
def test_the_contours_grid_has_the_tables_level_at_a_neighbour(method, ground, barriers):
    data = busy_site(receiver=ground, **method)
    data["activities"][0]["items"][3] |= {"screening_db": 10, "screening_kind": "enclosure"}
    data["plan"]["barriers"] *= barriers
    result = assessed(data)
    assert grid_at_neighbours(result) == pytest.approx([each.laeq for each in result.results])


def full_grid_db(data):
    """At 10,000 places round the origin, with each place's distance from it."""
    result = assessed(data)
    axis_m = np.linspace(-900, 700, 100)
    levels_db = grid_levels(result.results[0], Plant(result.document.activities[0].items), axis_m, axis_m).total_db
    return levels_db, axis_m[None, :], axis_m[:, None]


def test_a_full_grid_follows_the_guides_equation_for_slow_plant():
    at_a_point = {"lp_10m": 80, "position": [0, 0], "movement": "slow", "site_length_m": 120}
    on_a_route = {"lp_10m": 77, "route": [[-100, 50], [200, 50]], "movement": "slow"}
    levels_db, x_m, y_m = full_grid_db(site(at_a_point, on_a_route))
    energy = 0
    to_route_m = np.hypot(x_m - np.clip(x_m, -100, 200), y_m - 50)
    for level_db, length_m, distance_m in ((80, 120, np.hypot(x_m, y_m)), (77, 300, np.maximum(1, to_route_m))):
        share = np.minimum(1, 0.07 + 0.6 ** (length_m / distance_m))
        energy = energy + 10 ** (level_db / 10) * (10 / distance_m) ** 2 * share
    assert levels_db == pytest.approx(10 * np.log10(energy) + 3, abs=0.03)


def test_a_full_grid_follows_equation_f2_over_soft_ground():
    levels_db, x_m, y_m = full_grid_db(site(pump(), method="bs5228", receiver={"soft_ground_pct": 100}))
    distance_m = np.hypot(x_m, y_m)
    beyond = distance_m > 30
    assert levels_db[beyond] == pytest.approx(80 - (25 * np.log10(distance_m[beyond] / 10) - 2) + 3, abs=0.01)


def test_the_grid_has_the_tables_level_with_hong_kongs_tables():
    result = assessed(site(pump(quantity=3), pump(20, 5, lp_10m=84), at=[(61, 9), (-33, 80)], **TABLES))
    assert grid_at_neighbours(result) == [each.laeq for each in result.results]


def test_hong_kongs_tables_refuse_a_drawn_barrier():
    assert "screens no single machine" in str(refusals(site(pump(), barriers=[wall((5, -9), (5, 9))], **TABLES)))


def test_a_contour_passes_through_places_that_the_table_gives_its_level():
    data = busy_site()
    del data["activities"][0]["items"][3]
    spots = np.concatenate(contours(assessed(data).results[0]).lines[60])[::10]
    data["receivers"] = [{"position": spot} for spot in spots.tolist()]
    errors_db = np.abs([each.laeq - 60 for each in assessed(data).results])
    # At the edge of a barrier's shadow the level jumps, and the line lies somewhere in the jump.
    assert np.percentile(errors_db, 75) < 0.1


def test_contours_name_what_they_leave_out():
    result = assessed(site(pump(), {"name": "Saw", "lp_10m": 90, "distance_m": 20}, hours=hours("21:00", "05:00")))
    found = contours(result.results[0])
    assert (found.left_out, found.limit_db) == (["Saw"], 45)


@pytest.mark.parametrize("town", TOWNS)
@pytest.mark.parametrize(("north", "east"), [(0.002, 0), (0, 0.003), (-0.015, 0.02)])
def test_map_distances_are_ground_distances(town, north, east):
    origin = Origin(latitude=town[0], longitude=town[1])
    ends = (town[0] + 0.001, town[1] - 0.001), (town[0] + north, town[1] + east)
    machine, house = (origin.to_metres(longitude, latitude) for latitude, longitude in ends)
    result = assessed(site(pump(*machine), at=[house], plan={"origin": origin.model_dump()}))
    assert result.results[0].items[0].distance_m == pytest.approx(ground_m(*ends), rel=2e-4)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (site(pump(), plan={"image": IMAGE}), "no scale yet"),
        (site(pump(50, 0.2)), "Neighbour 1 is on top of this"),
        (site(lorries([0, 0], [100, 0])), "Neighbour 1 is on top of this"),
        (site(pump(1_757_000, 5_920_000)), "past the limit of 10 km"),
        (site(lorries([5, 5], [5, 5]), barriers=[wall((9, -9), (9, 9))]), "Draw a line"),
        (site(pump(0, -490e3), at=[(50, -490e3)], plan={"origin": {"latitude": -37, "longitude": 175}}), "over 20 km"),
        (document(pump()), "or place it on the plan"),
    ],
)
def test_a_bad_placing_gets_a_message_and_no_figure(data, words):
    assert words in " ".join(refusals(data).values())
    outcome = unfinished(data).results[0]
    assert (outcome.laeq, outcome.exceeds) == (None, None)


@pytest.mark.parametrize(
    "position", [[1], [1, 2, 3], ["1", 2], [math.nan, 0], [1e300, 0], "1, 2", [None, 0], [True, 1]]
)
def test_bad_coordinates_are_refused(position):
    assert any(".position" in field for field in refusals(site({**pump(), "position": position})))
    assert any(".points" in field for field in refusals(site(pump(), barriers=[{"points": [position, [0, 0]]}])))


def in_zone(zone, *at, **fields):
    crew = (
        {"lp_10m": 80},
        {"lp_10m": 77, "movement": "slow", "height_m": 3},
        lorries() | {"route": None},
        pump(-30, 5),
    )
    data = site(*crew, at=at, **fields)
    data["activities"][0]["zone"] = zone
    return data


@pytest.mark.parametrize("barriers", [[], [wall((20, -6), (90, -6))]], ids=["open", "screened"])
@pytest.mark.parametrize("area", [False, True])
@pytest.mark.parametrize("method", EXACT.values(), ids=EXACT)
def test_the_contours_grid_has_the_tables_level_round_a_zone(method, area, barriers):
    zone = {"points": [[0, 0], [200, 0], [260, 90]], "area": area}
    result = assessed(in_zone(zone, (50, -20), (100, 80), (300, 100), barriers=barriers, **method))
    assert grid_at_neighbours(result) == pytest.approx([outcome.laeq for outcome in result.results])


@pytest.mark.parametrize("area", [False, True])
def test_a_zones_contour_keeps_the_calculated_distance_from_it(area):
    data = site({"lp_10m": 77}, at=[(0, -50)])
    corners = [[0, 0], [800, 0], [800, 300]]
    data["activities"][0]["zone"] = {"points": corners, "area": area}
    found = contours(assessed(data).results[0])
    # 77 dB at 10 m and 3 dB of façade is 60 dB at 100 m. An area has no contour inside it.
    [line] = found.lines[60]
    shape = shapely.Polygon(corners) if area else shapely.LineString(corners)
    assert shapely.distance(shapely.points(line), shape) == pytest.approx(100, rel=0.02)
    assert found.left_out == []


def test_a_zones_contours_say_when_they_leave_barriers_out():
    outcome = assessed(in_zone({"points": [[0, 0], [200, 0]]}, (50, -20), barriers=[wall((20, -6), (90, -6))])).results[
        0
    ]
    assert "not in the zone's contours" in contours(outcome, effort=50_000).note
    assert "not in the zone's contours" not in contours(outcome, effort=1_000_000).note
