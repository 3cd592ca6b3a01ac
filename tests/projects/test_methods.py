"""A Schedule in a project of each other method, from draft to decision."""

import pytest

from calculator.projects.project_terms import Terms
from tests.builders import activity, hours, machine
from tests.tabs import text_of
from tests.teams import confirmed


def submitted(team, method, *activities, confirm=True, **receiver):
    team.project.terms_data = team.project.agreed_data = Terms(method=method).model_dump(mode="json")
    team.project.save()
    receivers = [{"name": "1 Test Road", "facade": True, **receiver}]
    data = {"method": method, "receivers": receivers, "activities": activities}
    return team.submitted(data=confirmed(data, "The Authority accepted it") if confirm else data)


def approves(team, schedule):
    team.move(team.manager, schedule, "approve")
    return schedule.state == "approved"


# The night limits: category A of Table E.1; FTA's 8-hour Leq; the GW-TM's rating A, for a long permit.
@pytest.mark.parametrize(
    ("method", "limit_db", "name"), [("bs5228", 45, "BS 5228-1"), ("fta", 70, "FTA"), ("hk", 45, "GW-TM")]
)
@pytest.mark.parametrize("over_db", [0, 1])
def test_only_work_within_the_methods_own_limit_can_be_approved(team, method, limit_db, name, over_db):
    schedule = submitted(team, method, activity(machine(limit_db + over_db), hours=hours("23:00", "07:00")))
    assert f"by {name}" in text_of(team.manager.get(schedule.get_absolute_url()))
    assert approves(team, schedule) == (not over_db)


def test_activities_that_are_over_only_together_go_to_the_council(team):
    halves = [activity(machine(82), hours=hours(*times)) for times in (("08:00", "12:00"), ("13:00", "17:00"))]
    assert not approves(team, submitted(team, "fta", *halves))


def test_work_that_gets_no_permit_verdict_goes_to_the_council(team):
    schedule = submitted(team, "hk", activity(machine(40), hours=hours("23:00", "07:00")), confirm=False)
    assert schedule.verdict_status == "check"
    assert "no figure can settle" in text_of(team.move(team.manager, schedule, "approve"))
    assert schedule.state == "submitted"
