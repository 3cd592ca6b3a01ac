"""The programme's pages and files.

Each job gives 44 dB at 1 Test Road, against a night limit of 45 dB. Two together give 44 + 10 log 2 = 47 dB.
"""

import io
import re
from datetime import UTC, date, datetime

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculator.exchange.exporting.calendar_file import CalendarEvent, calendar_bytes
from calculator.projects.offer_models import Offer
from calculator.projects.team.new_project import start_project
from tests.builders import document, hours, machine
from tests.tabs import text_of
from tests.teams import pdf_text

OFFER = {"kind": "respite", "offered_on": "1/3/2021", "offered_by": "The liaison", "what": "A motel", "notes": "Unwell"}


def job(first_day, last_day, level_db=44, name="1 Test Road", start="21:00", end="05:00"):
    return document(machine(level_db), hours=hours(start, end, first_day, last_day), receivers=[{"name": name}])


@pytest.fixture
def home(team):
    address = team.project.addresses.create(name="1 Test Road")
    team.project.addresses_changed()
    return f"{team.url}programme/addresses/{address.id}"


@pytest.fixture
def clash(team, home):
    """They share the nights of Tuesday 4 to Thursday 6 May."""
    team.submitted(data=job("2027-05-03", "2027-05-06"))
    team.submitted(data=job("2027-05-04", "2027-05-07"))
    return team


def page(team, path="", who="manager"):
    response = getattr(team, who).get(f"{team.url}programme{path}")
    assert response.status_code == 200
    return response


def test_two_jobs_that_pass_alone_are_over_together(clash, home):
    response = page(clash)
    assert "over the limits at 1 address, on 3 nights in all. The longest run is 3 nights" in text_of(response)
    assert [cell.mark for cell in response.context["rows"][0].cells if cell.mark] == ["·", "2", "2", "2", "·"]
    assert "47 dB, 2 over" in text_of(page(clash, "/nights/2027-05-04"))
    assert "0 of 1" in text_of(page(clash, "/nights/2027-05-03"))
    assert text_of(clash.council.get(home)).count("47 dB, 2 over") == 3


@pytest.mark.parametrize("with_address", [False, True])
@pytest.mark.parametrize("path", ["", ".pdf", ".xlsx", ".ics", "/respite", "/nights/9999-12-31"])
def test_an_empty_programme_opens(team, path, with_address):
    if with_address:
        team.project.addresses.create(name="1 Test Road")
    assert page(team, path).content


@pytest.mark.parametrize("query", ["start=soon", "start=0001-01-01", "start=9999-12-31", "start=%00&page=x"])
def test_a_strange_window_still_shows_the_chart(clash, query):
    assert len(page(clash, f"?{query}").context["rows"]) == 1


def test_a_long_programme_is_shown_four_weeks_at_a_time(clash):
    clash.submitted(data=job("2027-09-06", "2027-10-08", 60))
    window = page(clash, "?start=6/9/2027").context["window"]
    assert (window.days[0], window.days[-1], window.later) == (date(2027, 9, 6), date(2027, 10, 3), date(2027, 10, 4))


def test_drafts_count_only_when_asked_and_never_for_the_council(team, home):
    team.submitted(data=job("2027-05-03", "2027-05-06"))
    team.save(team.draft(data=job("2027-05-04", "2027-05-07")), title="Half an idea")
    assert "no address that was assessed is over" in text_of(page(team))
    assert "on 3 nights in all" in text_of(page(team, "?drafts=1"))
    for path in ("", ".ics", "/nights/2027-05-04"):
        assert b"Half an idea" in page(team, f"{path}?drafts=1").content
        assert b"Half an idea" not in page(team, f"{path}?drafts=1", "council").content


def test_a_schedule_that_cannot_be_placed_is_named(team, home):
    team.draft(data=job("2027-05-03", "2027-05-06", name="9 Other Street"))
    response = page(team, "?drafts=1")
    assert response.context["outlook"].tone == "check"
    assert "None of its neighbours is one of the project’s addresses" in text_of(response)
    assert "None of its neighbours" in pdf_text(page(team, ".pdf?drafts=1").content)


def test_an_address_that_is_over_only_by_day_is_named(team, home):
    team.submitted(data=job("2027-05-03", "2027-05-04", 75, start="08:00", end="17:00"))
    response = page(team)
    assert "Outside the night, the work is over the limits at 1 address." in text_of(response)
    assert home.encode() in response.content
    assert text_of(team.manager.get(home)).count("75 dB, 5 over") == 2


def test_those_due_an_offer_are_listed(clash):
    clash.set_terms({"respite.most_in_a_row": "3", "respite.relocation_db": "48"})
    assert page(clash).context["triggers"] == []
    clash.set_terms({"respite.most_in_a_row": "2", "respite.relocation_db": "46"})
    assert "rule is broken at 1 address. Relocation is to be offered at 1 address." in text_of(page(clash))
    assert "Up to 47 dB, on 4 to 6 May 2027." in text_of(page(clash, "/respite"))


def test_annex_e4_counts_days_over_all_the_schedules(team):
    team.project = start_project(team.manager.user, "British", "bs5228").project
    team.url = team.project.get_absolute_url()
    team.join(team.contractor, "contractor")
    team.project.addresses.create(name="1 Test Road")
    team.project.addresses_changed()
    # Two weeks of five days, each at 80 dB against the trigger of 75 dB, make the 10 days in 15 that it asks for.
    for first_day, last_day, words in (("10", "14", "Too few days"), ("17", "21", "Eligible: over the trigger on 10")):
        data = job(f"2027-05-{first_day}", f"2027-05-{last_day}", 80, start="08:00", end="18:00")
        team.draft(data={**data, "method": "bs5228"})
        assert words in text_of(page(team, "?drafts=1"))


@pytest.mark.parametrize("relaxed", ["5", ""])
@pytest.mark.parametrize("name", ["most_in_a_row", "most_in_a_week", "most_in_a_month"])
def test_relaxing_a_rule_in_force_waits_for_the_council(team, name, relaxed):
    team.set_terms({f"respite.{name}": "3"})
    assert (getattr(team.project.in_force.respite, name), team.project.not_agreed) == (3, False)
    for _ in range(2):
        team.set_terms({f"respite.{name}": relaxed, "respite.relocation_db": "70"})
        rule = team.project.in_force.respite
        assert (getattr(rule, name), rule.relocation_db, team.project.not_agreed) == (3, 70, True)
    team.agree()
    assert (getattr(team.project.in_force.respite, name), team.project.not_agreed) == (5 if relaxed else None, False)


@pytest.mark.parametrize("typed", ["-1", "2.5", "many"])
def test_a_rule_that_makes_no_sense_is_refused(team, typed):
    assert "respite.most_in_a_row" in team.set_terms({"respite.most_in_a_row": typed}).context["form"].errors


def test_the_council_sees_an_offer_and_its_answer_but_no_notes(clash, home):
    for _ in range(2):
        clash.contractor.post(home, OFFER)
    answer = {"offer": Offer.objects.get().pk, "answer": "accepted", "answered_on": "28/2/2021", "notes": "Has a dog"}
    assert "before the offer was made" in text_of(clash.manager.post(home, answer))
    clash.manager.post(home, {**answer, "answered_on": "2/3/2021"})
    assert Offer.objects.get().notes == "Unwell\nHas a dog"
    assert "Has a dog" in text_of(clash.contractor.get(home))
    assert "Respite: accepted on 2 Mar 2021" in text_of(clash.council.get(home))
    sheet = openpyxl.load_workbook(io.BytesIO(page(clash, ".xlsx").content))["Offers"]
    seen = [text_of(clash.council.get(url)) for url in (home, f"{clash.url}history")]
    for text in (*seen, pdf_text(page(clash, ".pdf").content), str(list(sheet.values))):
        assert "A motel" in text
        assert "Unwell" not in text
        assert "dog" not in text


def test_the_workbook_has_each_night_that_is_over(clash):
    sheet = openpyxl.load_workbook(io.BytesIO(page(clash, ".xlsx").content))["Nights over"]
    rows = list(sheet.values)[1:]
    assert [row[:3] for row in rows] == [(f"2027-05-0{day}", "1 Test Road", 47.01) for day in (4, 5, 6)]


def test_the_calendar_ends_each_run_on_the_day_after(clash):
    assert b"DTSTART;VALUE=DATE:20270503\r\nDTEND;VALUE=DATE:20270507\r\n" in page(clash, ".ics").content


def test_calendar_text_is_escaped_and_folded_between_characters():
    event = CalendarEvent("1", date(2027, 5, 3), date(2027, 5, 3), "a,b;c\\\r\nEND:VEVENT" + "ā" * 90)
    content = calendar_bytes("Test", [event], datetime(2027, 1, 1, tzinfo=UTC))
    assert max(len(line.decode().encode()) for line in content.split(b"\r\n")) == 75
    assert r"SUMMARY:a\,b\;c\\\nEND:VEVENT" + "ā" * 90 + "\r\n" in content.decode().replace("\r\n ", "")


def test_more_schedules_need_no_more_queries(clash):
    def queries():
        page(clash)
        with CaptureQueriesContext(connection) as captured:
            page(clash)
        return len(captured)

    with_two = queries()
    for _ in range(3):
        clash.submitted(data=job("2027-05-03", "2027-05-06"))
    assert queries() == with_two


def test_the_chart_counts_the_addresses_over_on_each_night(clash):
    window = page(clash, "").context["window"]
    counts = {day.day: count for day, count in zip(window.days, window.counts_over, strict=True) if count}
    assert counts == {4: 1, 5: 1, 6: 1}
    assert "Addresses over, in all 1 1 1" in text_of(page(clash, ""))


def test_a_page_below_the_programme_keeps_its_tab_marked(clash):
    html = page(clash, "/nights/2027-05-04").content.decode().partition('aria-label="Project"')[2]
    assert re.findall(r'aria-current="\w+">(\w+)', html) == ["Programme"]
