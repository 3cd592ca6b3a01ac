"""A contractor on a phone records a week of rain, and opens the crew's briefing."""

from playwright.sync_api import expect

from tests.browser.driving import PHONE
from tests.browser.test_schedule import check, click, sign_in
from tests.on_site import accept, add_addresses, stop_the_calendar, work
from tests.teams import Team


def test_a_wet_week(new_page, live_server, monkeypatch):
    stop_the_calendar(monkeypatch)
    team = Team()
    add_addresses(team)
    schedule = accept(team, team.submitted(data=work()), "No saw cutting after 11 pm.")
    page = new_page(viewport=PHONE)
    page.goto(live_server.url + schedule.get_absolute_url())
    sign_in(page, "contractor")
    click(page, "Nights worked")
    click(page, "Worked 1 March")
    click(page, "Postpone 2 March")
    page.get_by_label("Move it to").fill("6/3/2027")
    click(page, "Record it")
    check(page, "Ask for the new date")
    page.get_by_label("Move it to").fill("8/3/2027")
    click(page, "Record it")
    expect(page.get_by_text("Moved to Mon 8 Mar")).to_be_visible()
    check(page, "Nights worked")
    click(page, "Schedule 1")
    click(page, "Crew briefing")
    check(page, "Plant allowed")
    expect(page.get_by_text("No work on 2 March 2027")).to_be_visible()
