"""The crew's briefing, and a Schedule copied for the next site."""

import io

import pytest
from django.test import Client
from pypdf import PdfReader

from calculator.projects.schedules.details import CHECKLIST
from tests.builders import machine
from tests.on_site import accept, add_addresses, record, stop_the_calendar, work
from tests.tabs import text_of
from tests.teams import pdf_text, png


@pytest.fixture
def job(team, monkeypatch):
    stop_the_calendar(monkeypatch)
    add_addresses(team)
    return team.submitted(data=work())


def link(team, schedule):
    return team.contractor.get(f"{schedule.get_absolute_url()}briefing").url


def test_a_crew_reads_it_with_no_account_and_learns_nothing_private(team, job):
    accept(team, job, "No <b>saws</b> after #11.")
    record(team, job, "postpone", 2, to="8/3/2027")
    url = link(team, job)
    page, pdf = Client().get(url), Client().get(f"{url}briefing.pdf")
    assert b"No &lt;b&gt;saws&lt;/b&gt; after #11." in page.content
    assert "No <b>saws</b> after #11." in pdf_text(pdf.content)
    for text in (text_of(page), pdf_text(pdf.content)):
        for words in (
            "Accepted by the council on 15 Feb 2027",
            "9 pm to 5 am, starting on 1 March, 3 March and 8 March 2027",
            "No work on 2 March 2027",
            "1 × Paver",
            "Reversing alarms are broadband",
            "1 Test Road, 10 m away",
            "The supervisor, 000 0000",
        ):
            assert words in text
        assert "baby" not in text
    for secret in (job.link_token, str(job.id), "@example.com"):
        assert secret.encode() not in page.content
    assert Client().get(url.replace("crew", "check")).status_code == 404


def test_it_says_when_it_is_not_approved_or_has_been_replaced(team, job):
    url = link(team, job)

    def says():
        return text_of(Client().get(f"{url}1/"))

    assert "Not approved. Do not do this work" in says()
    accept(team, job)
    assert "Do not do" not in says()
    team.move(team.contractor, job, "revise", "Rain.")
    team.submit(job, title="Second thoughts")
    assert "A change is not approved yet" in says()
    assert "Second thoughts" not in says()
    accept(team, job)
    assert "revision 1, which has been replaced" in says()
    assert "Second thoughts" in says()
    record(team, job, "complete", 3)
    assert "Do no more work under it" in says()
    team.move(team.council, job, "reopen", "Complaints.")
    assert "Not approved. Do not do this work" in says()


def test_a_replaced_link_shows_nothing(team, job):
    old = link(team, job)
    team.manager.post(f"{job.get_absolute_url()}briefing")
    assert [Client().get(url).status_code for url in (old, link(team, job))] == [404, 200]


def test_a_big_job_fits_one_page(team, job):
    data = work()
    data["activities"][0]["items"] = [machine(60, name=f"Machine {number}", time_pct=50) for number in range(25)]
    schedule = team.draft(data=data)
    team.submit(schedule, checklist=list(CHECKLIST))
    accept(team, schedule, "Keep the doors of the generator shut. " * 20)
    content = Client().get(f"{link(team, schedule)}briefing.pdf").content
    assert len(PdfReader(io.BytesIO(content)).pages) == 1
    assert "Machine 24" in pdf_text(content)


def test_a_copy_keeps_the_crew_and_the_words_but_not_the_site(team, job):
    data = work(plan={"barriers": [{"name": "Fence", "points": [[0, 0], [9, 0]], "height_m": 2}]})
    data["activities"][0]["items"] = [machine(30, name="Paver", quantity=2, time_pct=5, screening_db=10)]
    data["confirmations"] = [{"doubt": "quiet-0123456789ab", "reason": "Measured there"}]
    original = team.draft(data=data)
    team.submit(original, picture=png())
    accept(team, original)
    assert "Measured there" in str(original.sheet.draft)
    page = team.contractor.post(f"{original.get_absolute_url()}copy", follow=True)
    copy = team.project.schedules.get(number=3)
    assert "It is not finished" in text_of(page)
    assert (copy.state, copy.revision_count, copy.picture, copy.title) == ("draft", 0, None, "Copy of Night paving")
    assert (copy.details["activity"], copy.details.get("location")) == ("Paving the lane.", None)
    assert {"Paver", "2", "21:00", "05:00"} <= set(copy.sheet.draft.values())
    for words in ("2027", "Measured there", "Fence", "Test Road", "screening", "distance_m"):
        assert words not in str(copy.sheet.draft)
    assert [event.what for event in copy.events.all()] == ["started it as a copy of Schedule 2"]
