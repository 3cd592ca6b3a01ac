"""The nights as they turn out, and the programme that follows them."""

from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculator.assessment.programme.sums import Programme
from calculator.projects.schedules import footprints
from calculator.projects.schedules.footprints import project_jobs
from calculator.projects.schedules.working import working_at
from tests.builders import activity, hours, machine
from tests.on_site import NIGHTS, accept, add_addresses, record, stop_the_calendar, work
from tests.tabs import text_of
from tests.teams import hidden


@pytest.fixture
def job(team, monkeypatch):
    stop_the_calendar(monkeypatch)
    add_addresses(team)
    return accept(team, team.submitted(data=work()))


def days(team, **options):
    """The days of March on which each job starts a shift."""
    jobs = project_jobs(team.project, **options)
    return {name: [day.day for day in footprint.days] for name, footprint in jobs.footprints.items()}


def left_out(team, **options):
    return {schedule.number: why for schedule, why in project_jobs(team.project, **options).left_out}


def retype(schedule, ending, text):
    sheet = schedule.sheet
    sheet.refresh_from_db()
    [key] = [key for key in sheet.draft if key.endswith(ending)]
    sheet.draft[key] = text
    sheet.revision += 1
    sheet.save()


def test_two_jobs_are_summed_at_an_address(team, job):
    team.submitted(data=work())
    key = str(team.project.addresses.get(name="1 Test Road").id)
    # Each is 60 dB at the façade, and two are 3 dB more.
    assert Programme(project_jobs(team.project).footprints, [key]).loudest_db[0] == pytest.approx(63.0, abs=0.1)


def test_drafts_count_only_when_asked_for_and_never_for_the_council(team, job):
    team.draft(data=work())
    team.save(team.draft(data=work()), drop="")
    assert list(days(team)) == ["Schedule 1"]
    assert list(days(team, what_if=True)) == ["Schedule 1", "Schedule 2"]
    assert list(days(team, what_if=True, visible_to=team.member(team.council))) == ["Schedule 1"]


def test_what_cannot_be_placed_is_named(team, job):
    team.submitted(data=work(names=["9 Other Street"]))
    team.submitted(data=work(names=["1 Test Rd", "2 Test Road", "9 Other Street"]))
    team.submitted(data=work(names=["1 Test Road"]))
    team.draft(data=work(when=None))
    assert list(days(team, what_if=True)) == ["Schedule 1", "Schedule 3", "Schedule 4"]
    assert left_out(team, what_if=True) == {
        2: "None of its neighbours is one of the project’s addresses.",
        3: "It is not counted at 9 Other Street, which the project does not list.",
        4: "It is not counted at 2 Test Road, where it was not assessed.",
        5: "It has work with no dates.",
    }


def test_a_revision_with_no_address_ids_is_matched_by_name_once_the_addresses_exist(team):
    schedule = team.submitted(data=work(names=["1 TEST RD", "2 Test Road"]))
    assert not schedule.revisions.get().content["document"]["receivers"][0].get("address_id")
    assert days(team) == {}
    add_addresses(team)
    assert (days(team), left_out(team)) == ({"Schedule 1": [1, 2, 3]}, {})


def test_opening_the_programme_assesses_nothing_in_a_fixed_number_of_queries(team, job, monkeypatch):
    def queries():
        with monkeypatch.context() as patch, CaptureQueriesContext(connection) as captured:
            patch.delattr(footprints, "_worked_out")
            project_jobs(team.project)
        return len(captured)

    for_one = queries()
    for _ in range(3):
        team.submitted(data=work())
    record(team, job, "worked", 1)
    assert queries() == for_one


def test_a_night_moves_to_a_reserve_date_and_back(team, job):
    assert "moved the work of Tue 2 Mar 2027 to Mon 8 Mar 2027" in text_of(
        record(team, job, "postpone", 2, to="8/3/2027", note="Rain")
    )
    assert (days(team), job.events.first().comment) == ({"Schedule 1": [1, 3, 8]}, "Rain")
    record(team, job, "postpone", 8, to="4/3/2027")
    assert days(team) == {"Schedule 1": [1, 3, 4]}
    assert "Undo that move first" in text_of(record(team, job, "undo", 2))
    record(team, job, "undo", 8)
    record(team, job, "undo", 2)
    assert days(team) == {"Schedule 1": [1, 2, 3]}
    assert job.events.first().what == "withdrew the record of a move on Tue 2 Mar 2027"


def test_a_move_outside_the_approval_offers_a_new_revision(team, job):
    page = record(team, job, "postpone", 2, to="6/3/2027", note="Rain")
    assert "Sat 6 Mar 2027 is not an approved or reserve date" in text_of(page)
    assert b"The work of Tue 2 Mar 2027 must move to Sat 6 Mar 2027. Rain</textarea>" in page.content
    assert not job.nights.exists()
    team.move(team.contractor, job, "revise", "Rain", step=hidden(page, "step"))
    assert job.state == "draft"


def test_the_approved_revision_counts_until_another_is_submitted_and_its_worked_nights_stay(team, job):
    record(team, job, "worked", 1)
    team.move(team.contractor, job, "revise", "Rain")
    retype(job, "hours.last_day", "2/3/2027")
    assert days(team) == {"Schedule 1": [1, 2, 3]}
    revised = {"Schedule 1": [2], "Schedule 1, revision 1": [1]}
    assert days(team, what_if=True) == revised
    team.submit(job)
    assert days(team) == revised
    team.move(team.manager, job, "return", "No.")
    assert days(team) == {"Schedule 1": [1, 2, 3]}
    team.save(job, drop="")
    assert days(team) == {"Schedule 1, revision 1": [1]}


@pytest.mark.parametrize(
    ("fields", "outside"),
    [
        ({"day": "4/3/2027"}, ""),
        ({"day": "1/3/2027", "start": "00:30", "end": "04:00"}, ""),
        ({"day": "28/2/2027"}, "Sun 28 Feb 2027 is not an approved or reserve date."),
        ({"day": "1/3/2027", "start": "21:00", "end": "05:30"}, "9 pm to 5:30 am is outside the approved hours."),
        ({"day": "1/2/2027"}, "The Schedule was not yet approved. Mon 1 Feb 2027 is not an approved or reserve date."),
    ],
)
def test_work_outside_the_approval_is_taken_and_flagged(team, job, fields, outside):
    team.contractor.post(f"{job.get_absolute_url()}nights", {"do": "worked", **fields})
    night = job.nights.get()
    assert night.outside == outside
    assert night.day in project_jobs(team.project).footprints["Schedule 1"].days
    assert ("1 shift outside approval" in text_of(team.council.get(team.url))) == bool(outside)


def test_a_night_recorded_late_is_not_flagged_if_the_revision_of_its_day_approved_it(team, job):
    team.move(team.contractor, job, "revise", "Rain")
    retype(job, "hours.first_day", "3/3/2027")
    team.submit(job)
    accept(team, job)
    job.events.filter(revision_number=2).update(at=datetime(2027, 3, 3, tzinfo=UTC))
    record(team, job, "worked", 1)
    assert (job.nights.get().outside, days(team)) == ("", {"Schedule 1": [1, 3]})


def test_a_reopened_schedule_has_no_date_to_move_to(team, job):
    team.move(team.council, job, "reopen", "Complaints.")
    job.events.update(at=datetime(2027, 2, 20, tzinfo=UTC))
    assert "no date is open" in text_of(record(team, job, "postpone", 2, to="4/3/2027"))
    record(team, job, "worked", 1)
    assert job.nights.get().outside == "The Schedule was no longer approved."


@pytest.mark.parametrize(
    ("action", "day", "fields", "message"),
    [
        ("worked", 8, {}, "has not come yet"),
        ("worked", 2, {}, "already recorded"),
        ("worked", "", {}, "This field is required"),
        ("worked", 1, {"start": "21:00"}, "Give both times"),
        ("postpone", 5, {}, "No work is planned"),
        ("postpone", 1, {"to": "2/3/2027"}, "already recorded"),
        ("complete", 1, {}, "Work is recorded after that"),
        ("complete", 8, {}, "has not come yet"),
        ("undo", 1, {}, "Nothing is recorded"),
    ],
)
def test_refusals_change_nothing(team, job, action, day, fields, message):
    record(team, job, "worked", 2)
    count = job.events.count()
    assert message in text_of(record(team, job, action, day, **fields))
    assert (job.events.count(), job.nights.count(), job.completed_on) == (count, 1, None)


def test_completion_frees_the_later_nights(team, job):
    record(team, job, "complete", 2)
    assert days(team) == {"Schedule 1": [1, 2]}
    assert "Completed 2 Mar 2027" in text_of(team.council.get(team.url))
    assert "marked as complete" in text_of(record(team, job, "worked", 3))
    record(team, job, "resume")
    assert days(team) == {"Schedule 1": [1, 2, 3]}


def test_each_activity_needs_the_date_that_it_moves_to(team, job):
    data = work()
    data["activities"].append(activity(machine(60), name="Marking", hours=hours("22:00", "02:00", "2027-03-03")))
    both = accept(team, team.submitted(data=data))
    assert "not an approved or reserve date for Marking" in text_of(record(team, both, "postpone", 3, to="8/3/2027"))
    record(team, both, "worked", 3, activities=["1"])
    found = working_at(team.project, datetime(2027, 3, 3, 23))
    assert [(one.schedule.number, one.activity) for one in found] == [(1, "Activity 1"), (2, "Marking")]


def test_what_was_working(team, job):
    team.submitted(data=work(when=NIGHTS))
    record(team, job, "worked", 1, start="22:00", end="06:00")
    record(team, job, "postpone", 2, to="8/3/2027")

    def shifts(*moment, **zone):
        found = working_at(team.project, datetime(2027, 3, *moment, **zone))
        return [(one.shift_day.day, one.night is not None) for one in found]

    assert [shifts(1, 21, 30), shifts(2, 5, 59), shifts(2, 6), shifts(2, 23)] == [[], [(1, True)], [], []]
    # 15:59 UTC is 04:59 the next morning in a New Zealand summer.
    assert [shifts(8, 15, 59, tzinfo=UTC), shifts(8, 16, tzinfo=UTC)] == [[(8, False)], []]
