"""People acting at once, each on a connection of their own. `.ci/run` runs these on PostgreSQL as well as SQLite."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connections

from tests.tabs import Tab
from tests.teams import DAY, DETAILS, person

pytestmark = pytest.mark.django_db(transaction=True)
ROUNDS = 4


def at_once(*jobs):
    barrier = threading.Barrier(len(jobs))

    def run(job):
        try:
            connections["default"].ensure_connection()
            barrier.wait()
            return job()
        finally:
            connections.close_all()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def posting(client, url, **fields):
    return lambda: client.post(url, fields).status_code


def deciding(client, schedule, move):
    return posting(client, f"{schedule.get_absolute_url()}step", move=move, step=schedule.step, comment="Because.")


def check_one_wins(schedule, jobs):
    """`jobs` gives each contender by the state that it would bring about."""
    events = schedule.events.count()
    statuses = dict(zip(jobs, at_once(*jobs.values()), strict=True))
    schedule.refresh_from_db()
    assert statuses == {state: 302 if state == schedule.state else 200 for state in jobs}
    assert schedule.events.count() == events + 1


def test_two_managers_and_a_contractor_make_one_decision(team):
    other = team.join(person("other"), "manager")
    for _ in range(ROUNDS):
        schedule = team.submitted(60, DAY)
        jobs = {
            "approved": deciding(team.manager, schedule, "approve"),
            "returned": deciding(other, schedule, "return"),
            "draft": deciding(team.contractor, schedule, "withdraw"),
        }
        check_one_wins(schedule, jobs)


def test_two_officers_make_one_decision(team):
    other = team.join(person("other"), "council")
    for _ in range(ROUNDS):
        schedule = team.submitted()
        team.move(team.manager, schedule, "send")
        jobs = {
            "accepted": deciding(team.council, schedule, "accept"),
            "changes_asked": deciding(other, schedule, "ask"),
        }
        check_one_wins(schedule, jobs)


def test_two_submissions_make_one_revision(team):
    for _ in range(ROUNDS):
        schedule = team.draft()
        url = schedule.get_absolute_url()
        statuses = at_once(*(posting(each, url, submit="", **DETAILS) for each in (team.contractor, team.manager)))
        assert (sorted(statuses), schedule.revisions.count()) == ([200, 302], 1)


def test_a_keystroke_is_either_in_the_revision_or_refused(team):
    for _ in range(ROUNDS):
        schedule = team.draft(60)
        tab = Tab(team.manager, schedule.sheet.get_absolute_url())
        typed, _ = at_once(
            lambda tab=tab: tab.type("i3.quantity", "10").response.status_code,
            posting(team.contractor, schedule.get_absolute_url(), submit="", **DETAILS),
        )
        level_db = schedule.revisions.get().content["result"]["results"][0]["laeq"]
        assert (typed, round(level_db)) in ((200, 70), (403, 60))


def test_schedules_started_at_once_get_their_own_numbers(team):
    for _ in range(ROUNDS):
        at_once(*(posting(each, f"{team.url}new") for each in (team.contractor, team.manager)))
    assert sorted(each.number for each in team.project.schedules.all()) == list(range(1, 2 * ROUNDS + 1))


def test_neighbours_added_at_once_are_both_kept(team):
    managers = team.manager, team.join(person("other"), "manager")
    for n in range(ROUNDS):
        url = f"{team.url}neighbours"
        at_once(*(posting(each, url, name=f"{n} {each.user.email}", use="residential") for each in managers))
    team.project.refresh_from_db()
    assert team.project.addresses.count() == 2 * ROUNDS


def test_one_invitation_lets_in_one_of_two(team):
    link = team.project.invitations.create(role="council").get_absolute_url()
    assert sorted(at_once(*(posting(person(name), link) for name in ("one", "two")))) == [302, 404]
