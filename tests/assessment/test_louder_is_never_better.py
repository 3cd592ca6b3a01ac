"""No edit that makes a real job louder improves its level or its verdict, in any method.

The exceptions are a step in a source's own table, and a bend at which a wall changes height.
"""

import math
from copy import deepcopy
from itertools import pairwise

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import MONDAY, assessed, document, hours, outcome, seeded

METHODS = {
    "nzs6803": {"method": "nzs6803", "options": {"holiday_region": "AUK"}},
    "bs5228": {"method": "bs5228", "options": {"assessment_period_h": 12}},
    "fta": {"method": "fta"},
    "fta general": {"method": "fta", "options": {"fta_assessment": "general"}},
    "hk exact": {"method": "hk", "options": {"hk_arithmetic": "exact"}},
    "hk tables": {"method": "hk"},
}
# BS 5228-1 Table F.2 drops from 0.08 to 0.06 just past a ratio of 10.
TABLE_F2_STEP_DB = 10 * math.log10(0.08 / 0.06)
STEPPED_BEND_DB = 2
RANK = {"no_limit": 0, "within": 0, "check": 1, "over": 2}
ON_PLAN = [name for name in METHODS if name != "hk tables"]
many = settings(seeded, max_examples=60)


def halves(low, high):
    return st.integers(int(2 * low), int(2 * high)).map(lambda number: number / 2)


@st.composite
def rows(draw, name):
    row = {"lp_10m": draw(halves(55, 95)), "quantity": draw(st.integers(2, 6))}
    if name == "hk tables":
        return {**row, "distance_m": draw(halves(5, 400)), "fixed_position": True}
    movement = draw(st.sampled_from(["stationary", "slow", "fast"]))
    row |= {"movement": movement, "distance_m": draw(halves(5, 400)), "time_pct": draw(halves(5, 100))}
    row["screening_db"] = draw(st.sampled_from([0, 5, 10]))
    if movement == "slow":
        row["site_length_m"] = draw(halves(5, 300))
    if movement == "fast":
        row["speed_kmh"] = draw(halves(5, 80))
    if name == "bs5228":
        row["duration_h"] = draw(halves(0.5, 12))
    return row


@st.composite
def jobs(draw, name):
    start_h = draw(st.integers(0, 23))
    end_h = (start_h + draw(st.integers(1, 12))) % 24
    when = hours(f"{start_h:02}:00", f"{end_h:02}:00", MONDAY, f"2027-03-{draw(st.integers(1, 20)):02}")
    receiver = {"use": draw(st.sampled_from(["residential", "residential", "commercial"]))}
    if name == "bs5228":
        receiver["soft_ground_pct"] = draw(st.sampled_from([0, 50, 100]))
    if name == "fta":
        receiver["ground_factor"] = draw(st.sampled_from([0, 0.66]))
    plant = draw(st.lists(rows(name), min_size=1, max_size=3))
    return document(*plant, hours=when, receivers=[receiver], **METHODS[name])


def first_row(job):
    return job["activities"][0]["items"][0]


def assert_no_better(before, after, allowed_db=1e-6):
    old, new = assessed(before), assessed(after)
    for was, now in zip(old.results, new.results, strict=True):
        assert now.laeq >= was.laeq - allowed_db
        assert (now.lafmax_at_least or 0) >= (was.lafmax_at_least or 0) - allowed_db
    if all(now.laeq >= was.laeq for was, now in zip(old.results, new.results, strict=True)):
        assert RANK[new.judgement.status.code] >= RANK[old.judgement.status.code]


def nearer(job, share):
    first_row(job)["distance_m"] *= share


def more_machines(job, share):
    first_row(job)["quantity"] += 1


def louder_machine(job, share):
    first_row(job)["lp_10m"] += 10 * share


def more_of_the_time(job, share):
    row = first_row(job)
    row["time_pct"] = min(100, row.get("time_pct", 100) / share)
    if "duration_h" in row:
        row["duration_h"] = min(12, row["duration_h"] / share)


def less_screening(job, share):
    first_row(job)["screening_db"] = first_row(job).get("screening_db", 0) * share


def longer_shift(job, share):
    when = job["activities"][0]["hours"]
    when["end"] = f"{(int(when['end'][:2]) + math.ceil(10 * share)) % 24:02}:00"


def more_days(job, share):
    job["activities"][0]["hours"]["last_day"] = f"2027-{3 + math.ceil(6 * share):02}-20"


def another_row(job, share):
    job["activities"][0]["items"].append({**first_row(job), "lp_10m": 100 * share + 10})


def row_split_in_two(job, share):
    row = first_row(job)
    row["quantity"] -= 1
    job["activities"][0]["items"].append({**row, "quantity": 1})


def row_split_between_activities(job, share):
    row = first_row(job)
    row["quantity"] -= 1
    job["activities"].append({"hours": job["activities"][0]["hours"], "items": [{**row, "quantity": 1}]})


EDITS = [nearer, more_machines, louder_machine, more_of_the_time, less_screening, longer_shift, more_days, another_row]


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("edit", [*EDITS, row_split_in_two])
@seeded
@given(data=st.data(), share=st.floats(0.2, 0.99))
def test_a_louder_job_is_no_better(name, edit, data, share):
    before = data.draw(jobs(name))
    after = deepcopy(before)
    edit(after, share)
    allowed_db = 1e-6
    if name == "bs5228" and edit is nearer and first_row(before)["movement"] == "slow":
        allowed_db = TABLE_F2_STEP_DB
    assert_no_better(before, after, allowed_db)


@pytest.mark.parametrize("name", ON_PLAN)
@seeded
@given(data=st.data())
def test_plant_split_between_two_activities_is_no_better(name, data):
    before = data.draw(jobs(name))
    after = deepcopy(before)
    row_split_between_activities(after, 1)
    old, new = assessed(before), assessed(after)
    assert new.combined[0].laeq >= old.results[0].laeq - 1e-6
    assert RANK[new.judgement.status.code] >= RANK[old.judgement.status.code]


# On the plan. The work is west of x = 0, the barriers lie between 1 and 12, and the neighbours are east of 15.


def points(x_low, x_high, y_most=60):
    return st.tuples(halves(x_low, x_high), halves(-y_most, y_most)).map(list)


@st.composite
def placed_rows(draw):
    movement = draw(st.sampled_from(["stationary", "slow", "fast"]))
    row = {"ref": draw(st.sampled_from(["C.2.14", "C.2.34", "HIP.2"])), "movement": movement}
    row |= {"speed_kmh": 20, "quantity": 12} if movement == "fast" else {"site_length_m": draw(halves(5, 60))}
    if draw(st.booleans()):
        return {**row, "position": draw(points(-30, 0))}
    return {**row, "route": draw(st.lists(points(-30, 0), min_size=2, max_size=4, unique_by=tuple))}


@st.composite
def layouts(draw, name):
    """One wall that runs north, with bends, drawn as a barrier for each straight part."""
    ys_m = sorted(draw(st.lists(st.integers(-40, 40), min_size=3, max_size=5, unique=True)))
    corners = [[draw(halves(1, 12)), 2 * y_m] for y_m in ys_m]
    heights_m = st.sampled_from([1, 2, 3, 3, 3, 5])
    barriers = [{"points": list(part), "height_m": draw(heights_m)} for part in pairwise(corners)]
    receivers = [{"position": draw(points(15, 80)), "height_m": draw(st.sampled_from([1.5, 4.5]))} for _ in range(3)]
    plan = {"barriers": barriers}
    return deepcopy(document(draw(placed_rows()), hours=hours(), receivers=receivers, plan=plan, **METHODS[name]))


def between(start, end, share):
    return [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])]


def lower_barrier(job, share, index):
    barriers = job["plan"]["barriers"]
    barriers[index % len(barriers)]["height_m"] *= share


def shorter_barrier(job, share, index):
    barrier = job["plan"]["barriers"][index % len(job["plan"]["barriers"])]
    start, end = barrier["points"]
    barrier["points"] = [start, between(start, end, share)]


def barrier_removed(job, share, index):
    barriers = job["plan"]["barriers"]
    del barriers[index % len(barriers)]


def clips_a_stepped_bend(job):
    """Whether a line of sight from a placed machine passes within 1 m of a corner where the wall changes height."""
    if "position" not in first_row(job):
        return False
    sights = shapely.MultiLineString(
        [[first_row(job)["position"], receiver["position"]] for receiver in job["receivers"]]
    )
    for part, next_part in pairwise(job["plan"]["barriers"]):
        if part["height_m"] != next_part["height_m"] and sights.distance(shapely.Point(part["points"][-1])) < 1:
            return True
    return False


@pytest.mark.parametrize("name", ON_PLAN)
@pytest.mark.parametrize("edit", [lower_barrier, shorter_barrier, barrier_removed])
@many
@given(data=st.data(), share=st.floats(0.2, 0.9), index=st.integers(0, 3))
def test_less_of_a_barrier_is_no_better(name, edit, data, share, index):
    before = data.draw(layouts(name))
    after = deepcopy(before)
    edit(after, share, index)
    assert_no_better(before, after, allowed_db=STEPPED_BEND_DB if clips_a_stepped_bend(before) else 0.05)


def barriers_cut_in_two(job, share):
    cut = []
    for barrier in job["plan"]["barriers"]:
        start, end = barrier["points"]
        middle = between(start, end, 0.5)
        cut += [{**barrier, "points": [middle, start]}, {**barrier, "points": [middle, end]}]
    job["plan"]["barriers"] = cut[::-1]


def route_drawn_backwards(job, share):
    if "route" in first_row(job):
        first_row(job)["route"].reverse()


def route_with_another_point(job, share):
    route = first_row(job).get("route")
    if route:
        route.insert(1, between(route[0], route[1], share))


def plan_turned_and_moved(job, share):
    cosine, sine = math.cos(6 * share), math.sin(6 * share)

    def turned(point):
        return [500 + cosine * point[0] - sine * point[1], sine * point[0] + cosine * point[1] - 300]

    for part in (first_row(job), *job["receivers"], *job["plan"]["barriers"]):
        if "position" in part:
            part["position"] = turned(part["position"])
        for name in part.keys() & {"route", "points"}:
            part[name] = [turned(point) for point in part[name]]


@pytest.mark.parametrize("name", ON_PLAN)
@pytest.mark.parametrize(
    "edit", [barriers_cut_in_two, route_drawn_backwards, route_with_another_point, plan_turned_and_moved]
)
@seeded
@given(data=st.data(), share=st.floats(0.2, 0.9))
def test_the_same_layout_drawn_another_way_has_the_same_levels(name, edit, data, share):
    before = data.draw(layouts(name))
    # Off the grid, so that no line of sight runs exactly through a corner, where rounding would pick the side.
    for receiver in before["receivers"]:
        receiver["position"] = [receiver["position"][0] + 0.0137, receiver["position"][1] + 0.0291]
    after = deepcopy(before)
    edit(after, share)
    expected_db = [found.laeq for found in assessed(before).results]
    assert [found.laeq for found in assessed(after).results] == pytest.approx(expected_db, abs=0.05)


def test_exception_table_f2_steps_down_past_a_ratio_of_10():
    def level_db(distance_m):
        row = {"lp_10m": 80, "movement": "slow", "site_length_m": 100, "distance_m": distance_m}
        return outcome(row, method="bs5228").laeq

    assert level_db(10) - level_db(9.999) == pytest.approx(TABLE_F2_STEP_DB, abs=0.01)


def test_exception_a_stepped_bend_can_count_as_two_ways_past():
    barriers = [{"points": [[1, 0], [4, 2]], "height_m": 2}, {"points": [[4, 2], [1, 4]], "height_m": 5}]
    row = {"ref": "C.2.14", "position": [0, 0]}
    before = document(row, receivers=[{"position": [15, 9]}], plan={"barriers": barriers}, **METHODS["hk exact"])
    after = deepcopy(before)
    lower_barrier(after, 0.5, 0)
    assert clips_a_stepped_bend(before)
    assert_no_better(before, after, STEPPED_BEND_DB)


def test_a_route_of_the_least_length_can_point_any_way():
    row = {"lp_10m": 80, "route": [[0.0, -6.0], [0.0, -6.5]]}
    job = document(row, receivers=[{"position": [15, 0]}], plan={"barriers": []})
    level_db = assessed(job).results[0].laeq
    plan_turned_and_moved(job, 0.25)
    assert assessed(job).results[0].laeq == pytest.approx(level_db)
