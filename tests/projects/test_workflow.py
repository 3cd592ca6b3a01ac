import csv
import io
from datetime import date

import pytest

from calculator.projects.project_terms import Terms
from calculator.projects.schedules import workflow
from tests.builders import document, hours, machine
from tests.tabs import Tab, text_of
from tests.teams import DAY, DETAILS, ROLES, hidden, pdf_text


def waiting(team):
    return [role for role in ROLES if "Night paving" in text_of(getattr(team, role).get("/projects/"))]


def on(monkeypatch, today):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda value=None: today)


def test_each_step_waits_for_the_next_person(team):
    schedule = team.draft()
    team.save(schedule)
    assert waiting(team) == ["contractor"]
    team.submit(schedule)
    assert waiting(team) == ["manager"]
    team.move(team.manager, schedule, "send")
    assert waiting(team) == ["council"]
    team.move(team.council, schedule, "ask", "Finish by midnight.")
    assert waiting(team) == ["contractor"]
    team.submit(schedule)
    team.move(team.manager, schedule, "send")
    team.move(team.council, schedule, "accept")
    assert (waiting(team), schedule.state, schedule.revision_count) == ([], "accepted", 2)


def test_conditions_head_the_page_and_the_pdf(team):
    schedule = team.submitted(70, DAY)
    page = team.move(team.manager, schedule, "approve", "No reversing beepers.")
    assert schedule.state == "approved"
    assert "No reversing beepers." in text_of(page).partition("Recalculated just now")[0]
    pdf = pdf_text(team.contractor.get(f"{schedule.get_absolute_url()}1/schedule.pdf").content)
    assert "No reversing beepers." in pdf.partition("The work")[0]


def test_the_manager_cannot_approve_work_that_is_one_decibel_over(team):
    schedule = team.submitted(71, DAY)
    assert b'value="approve"' not in team.manager.get(schedule.get_absolute_url()).content
    assert "The council must see this work" in text_of(team.move(team.manager, schedule, "approve"))
    assert schedule.state == "submitted"


def test_a_return_needs_a_reason(team):
    schedule = team.submitted()
    assert "Say what must change." in text_of(team.move(team.manager, schedule, "return", " "))
    assert (schedule.state, schedule.events.count()) == ("submitted", 2)


def test_the_council_cannot_decide_before_it_is_sent(team):
    schedule = team.submitted()
    team.move(team.council, schedule, "accept")
    assert schedule.state == "submitted"


def test_a_decision_on_one_revision_never_lands_on_the_next(team):
    schedule = team.submitted(60, DAY)
    seen = hidden(team.manager.get(schedule.get_absolute_url()), "step")
    team.move(team.contractor, schedule, "withdraw")
    team.submit(schedule, activity="Something else.")
    page = text_of(team.move(team.manager, schedule, "approve", "Long conditions.", step=seen))
    assert schedule.state == "submitted"
    assert "your step was not taken" in page
    assert "Long conditions." in page


@pytest.mark.parametrize("key", ["title", "location", "activity", "why_night", "communication", "monitoring", "phone"])
def test_night_work_over_the_limits_needs_each_detail(team, key):
    schedule = team.draft()
    response = team.submit(schedule, **{key: ""})
    assert (schedule.state, list(response.context["form"].errors)) == ("draft", [key])
    assert schedule.details["checklist"] == ["alarms"]


def test_quiet_day_work_needs_only_what_and_where(team):
    schedule = team.draft(60, DAY)
    team.submit(schedule, why_night="", checklist=[], communication="", monitoring="", phone="")
    assert schedule.state == "submitted"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (document(machine()), "Enter the dates and times"),
        (document(hours=DAY), "no equipment"),
        (document(machine(), machine(distance_m=None), hours=DAY), "Finish the prediction"),
    ],
)
def test_an_unfinished_prediction_cannot_be_submitted(team, data, words):
    schedule = team.draft(data=data)
    assert words in text_of(team.submit(schedule))
    assert schedule.revision_count == 0


def test_a_prediction_changed_since_it_was_seen_is_not_submitted(team):
    schedule = team.draft()
    seen = hidden(team.contractor.get(schedule.get_absolute_url()), "seen")
    Tab(team.manager, schedule.sheet.get_absolute_url()).type("i3.quantity", "10")
    page = text_of(team.submit(schedule, seen=seen))
    assert schedule.state == "draft"
    assert "changed after you opened this page" in page
    assert "up to 25 dB" in page


def test_two_people_filling_in_one_draft_lose_nothing(team):
    schedule = team.draft()
    url, base = schedule.get_absolute_url(), hidden(team.save(schedule), "base")
    team.manager.post(url, {**DETAILS, "base": base, "monitoring": "Every night.", "location": "North end"})
    page = text_of(team.save(schedule, base=base, communication="A visit.", location="South end"))
    assert [schedule.details[key] for key in ("monitoring", "communication")] == ["Every night.", "A visit."]
    assert schedule.details["location"] == "North end"
    assert "someone else changed this to “North end”" in page


def test_the_comment_is_saved_with_the_draft_and_used_once(team):
    schedule = team.draft()
    assert "Urgent, please." in text_of(team.save(schedule, comment="Urgent, please."))
    team.submit(schedule, comment="Urgent, please.")
    assert schedule.events.first().comment == "Urgent, please."
    assert team.move(team.contractor, schedule, "withdraw").context["form"]["comment"].value() == ""


def test_work_that_is_off_stops_waiting_and_can_come_back(team):
    schedule = team.draft()
    team.save(schedule, drop="")
    assert (schedule.state, waiting(team)) == ("dropped", [])
    team.submit(schedule)
    assert waiting(team) == ["manager"]


@pytest.mark.parametrize(
    ("today", "start", "days"),
    [
        (date(2027, 2, 22), date(2027, 3, 1), 5),
        (date(2027, 2, 27), date(2027, 3, 1), 0),
        # Good Friday is 26 March 2027, and Easter Monday the 29th.
        (date(2027, 3, 24), date(2027, 3, 31), 3),
        # Only 17 and 18 December, and 11 and 12 January: Resource Management Act, section 2, "working day".
        (date(2026, 12, 17), date(2027, 1, 13), 4),
    ],
)
def test_working_days(today, start, days):
    assert workflow.working_days(Terms(), today, start) == days


@pytest.mark.parametrize(
    ("today", "words"),
    [
        (date(2027, 2, 22), None),
        (date(2027, 2, 23), "4 working days before the start"),
        (date(2027, 3, 2), "after the work was due to start"),
    ],
)
def test_short_notice_is_warned_of_and_recorded(team, monkeypatch, today, words):
    on(monkeypatch, today)
    schedule = team.draft()
    for page in (team.save(schedule), team.submit(schedule) and team.manager.get(schedule.get_absolute_url())):
        assert words in text_of(page) if words else "Short notice" not in text_of(page)
    team.move(team.manager, schedule, "send")
    assert schedule.events.first().what == "sent it to the council" + (f", {words}" if words else "")


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ({}, ["2", "1"]),
        ({"q": "SUM"}, ["2"]),
        ({"state": "with_council"}, ["1"]),
        ({"since": "2027-03-02"}, ["2"]),
        ({"until": "2027-03-01"}, ["1"]),
    ],
)
def test_the_register_is_filtered_and_exported(team, query, numbers):
    team.move(team.manager, team.submitted(), "send")
    team.submit(team.draft(60, hours(first_day="2027-03-03")), title="=SUM(A1)")
    assert [str(each.number) for each in team.council.get(team.url, query).context["page"]] == numbers
    exported = team.council.get(f"{team.url}register.csv", query).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(exported)))
    assert [row["Schedule"] for row in rows] == numbers
    assert not any(row["Name"].startswith("=") for row in rows)
