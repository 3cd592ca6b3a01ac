"""A Schedule takes the project's addresses that its work can affect."""

import pytest

from calculator.assessment.document import size_limits
from calculator.assessment.document.plan import Origin
from calculator.exchange.report import model
from calculator.projects.schedules.compact import compact
from calculator.projects.schedules.referral import why_council
from tests.builders import document, machine
from tests.tabs import Tab, text_of
from tests.teams import NIGHT

ORIGIN = {"latitude": -36.9, "longitude": 174.7}
# 60 dB at 10 m is 35 dB, which is 10 under the night limit, at about 180 m; or 250 m with a façade's 3 dB.
STREET = {"1 Near Road": (0, 100), "3 Near Road": (20, 110), "1 Far Road": (2000, 100), "3 Far Road": (2020, 110)}
NEAR, FAR = list(STREET)[:2], list(STREET)[2:]


@pytest.fixture
def street(team):
    team.project.origin_data = ORIGIN
    team.project.save()
    for name, position in STREET.items():
        team.project.addresses.create(name=name, facts={"position": position})
    team.project.addresses_changed()
    return team


def drawn(team, receivers=({},), **plan):
    activity = {"hours": NIGHT, "zone": {"points": [[0, 0], [30, 0]]}, "items": [{"name": "Pump", "lp_10m": 60}]}
    data = {"receivers": list(receivers), "activities": [activity], "plan": plan or {"origin": ORIGIN}}
    return team.draft(data=data)


def tab_on(team, schedule):
    return Tab(team.contractor, schedule.sheet.get_absolute_url())


def parts(tab):
    draft = tab.stored.draft
    return {draft.get(f"{part}.name", ""): part for part in draft["doc:receivers"].split()}


def test_those_within_reach_join_and_the_rest_are_covered(street):
    schedule = drawn(street)
    street.submit(schedule)
    content = schedule.revisions.get().content
    assert [receiver["name"] for receiver in content["document"]["receivers"]] == NEAR
    assert "2 of 2 assessed. Another 2 are beyond reach of the work." in content["verdict"]["text"]
    assert (schedule.verdict_status, why_council(schedule)) == ("within", "")


def test_they_follow_the_work_as_it_is_drawn(street):
    tab = tab_on(street, drawn(street))
    assert list(parts(tab)) == NEAR
    zone_key = tab.stored.draft["doc:activities"] + ".zone.points"
    assert list(parts(tab.type(zone_key, "2000, 0; 2030, 0"))) == FAR
    assert list(parts(tab.type(zone_key, "3500, 0; 3530, 0"))) == ["3 Far Road"]


def test_they_cannot_be_removed_moved_or_reclassed(street):
    tab = tab_on(street, drawn(street))
    part = parts(tab)["1 Near Road"]
    assert "so it stays" in tab.act(f"remove:{part}:it").text
    tab.fill({f"{part}.place": "0, 900", f"{part}.use": "industrial", f"{part}.name": "Elsewhere"})
    draft = tab.stored.draft
    assert [draft[f"{part}.{path}"] for path in ("place", "use", "name")] == ["0, 100", "residential", "1 Near Road"]


def test_a_new_schedule_has_the_project_s_origin_and_shows_the_street(street):
    street.contractor.post(f"{street.url}new")
    tab = tab_on(street, street.project.schedules.get())
    assert set(parts(tab)) == set(STREET)
    assert float(tab.stored.draft["doc.plan.origin.latitude"]) == ORIGIN["latitude"]


def test_a_sheet_with_another_origin_gets_them_in_its_own_metres(street):
    longitude, latitude = Origin(**ORIGIN).to_degrees((2000, 0))
    tab = tab_on(street, drawn(street, origin={"latitude": latitude, "longitude": longitude}))
    assert list(parts(tab)) == FAR
    place = tab.stored.draft[parts(tab)["1 Far Road"] + ".place"]
    assert [float(number) for number in place.split(",")] == pytest.approx([0, 100], abs=0.1)


def test_a_plan_with_its_own_axes_covers_nobody(street):
    schedule = drawn(street, [{"name": "Mine", "position": [0, 500]}], north_deg=0)
    assert "0 of 4 assessed" in tab_on(street, schedule).text
    assert "has its own axes" in text_of(street.contractor.get(schedule.get_absolute_url()))


def test_work_that_is_not_drawn_covers_nobody(street):
    schedule = street.submitted(data=document(machine(40), hours=NIGHT, receivers=[{"name": "1 near rd"}]))
    assert "1 of 4 assessed" in schedule.verdict
    assert "leaves out" in why_council(schedule)


def test_an_address_with_no_position_is_still_left_out(street):
    street.manager.post(f"{street.url}addresses", {"name": "The school", "use": "residential"})
    schedule = drawn(street)
    assert "2 of 3 assessed. Left out: The school." in tab_on(street, schedule).text
    street.submit(schedule)
    assert schedule.verdict_status == "check"


def test_a_typed_name_becomes_its_address_once(street):
    tab = tab_on(street, drawn(street)).act("add_receiver")
    typed = parts(tab)[""]
    tab.type(f"{typed}.name", "1 near rd").reload()
    assert tab.stored.draft["doc:receivers"].count("r") == 2
    assert parts(tab)["1 Near Road"] == typed


def test_an_address_added_within_reach_after_submission_needs_the_council(street):
    schedule = drawn(street)
    street.submit(schedule)
    street.manager.post(f"{street.url}addresses", {"name": "2 Near Road", "use": "residential", "place": "0, -100"})
    schedule.refresh_from_db()
    assert "2 of 3 assessed" in why_council(schedule)


def test_too_many_within_reach_cannot_be_submitted(street):
    for number in range(size_limits.MAX_RECEIVERS - 1):
        street.project.addresses.create(name=f"Flat {number}", facts={"position": (number % 40, 50 + number // 40)})
    street.project.addresses_changed()
    schedule = drawn(street)
    assert "2,001 addresses are within reach" in text_of(street.submit(schedule))
    assert schedule.state == "draft"


def test_a_street_s_pages_lead_with_the_count_and_list_everyone(street):
    """With the façade's 3 dB, 60 dB at 10 m is over 45 dB within about 75 m."""
    for number in range(20):
        street.project.addresses.create(name=f"Flat {number}", facts={"position": (number, 30)})
    street.project.addresses_changed()
    schedule = drawn(street)
    for page in (street.save(schedule), street.submit(schedule)):
        assert "20 of 22 homes are over the night limit" in text_of(page)
        assert "3 Near Road" in text_of(page)


def test_folding_a_long_table_loses_no_row():
    rows = [[f"Flat {number}"] for number in range(40)]
    neighbours, plant = compact([model.table({"Neighbour": 1}, rows), model.table({"Equipment": 1}, rows)])
    assert neighbours["more_rows"]
    assert neighbours["rows"] + neighbours["more_rows"] == plant["rows"] == rows
