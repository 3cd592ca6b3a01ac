"""The pages of logs, vibration and condition surveys, at both widths."""

import math

from playwright.sync_api import expect

from tests.browser.driving import PHONE, check_both_widths
from tests.builders import hours
from tests.meter_uploads import MONDAY, add_survey, add_vibration, address_of, table
from tests.on_site import accept, work
from tests.teams import Team


def test_from_a_file_to_an_exclusion(page, live_server):
    team = Team()
    address_of(team)
    accept(team, team.submitted(data=work(when=hours("21:00", "05:00", "2026-03-16", "2026-03-18"))))
    team.project.events.update(at="2026-02-01T00:00Z")
    session = team.contractor.cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    levels_db = [round(48 - 10 * math.cos(minute * math.tau / 1440), 1) for minute in range(7 * 1440)]
    levels_db[600:700] = [None] * 100

    page.goto(f"{team.url}monitoring/files")
    check_both_widths(page)
    file = {"name": "week.csv", "mimeType": "text/csv", "buffer": table(levels_db, MONDAY)}
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Address").select_option(label="1 Test Road")
    page.get_by_label("Where the meter stood").select_option("1")
    check_both_widths(page)
    page.get_by_role("button", name="Add to the register").click()
    page.get_by_role("link", name="Mon 16 Mar").click()
    page.get_by_text("Exclude a stretch").click()
    for label, text in (("From time", "3 am"), ("To time", "04:30"), ("Reason", "Rain")):
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Exclude", exact=True).click()
    expect(page.get_by_text("1 stretch excluded: Rain.")).to_be_visible()
    page.get_by_text("Exclude a stretch").click()
    check_both_widths(page)

    shaken = add_vibration(team, vertical_ppv="11", vertical_hz="30", transverse_ppv="2", transverse_hz="12")
    team.manager.post(f"{team.url}monitoring/condition-surveys", {"add": "", "name": "1 Test Road", "why": "Asked"})
    surveyed = add_survey(team, "before", "2/3/2026", findings="A crack over the door.")
    for url in (f"{team.url}monitoring/vibration", shaken.request["PATH_INFO"], surveyed.request["PATH_INFO"]):
        page.goto(url)
        check_both_widths(page)

    page.set_viewport_size(PHONE)
    page.goto(shaken.request["PATH_INFO"])
    chart = page.get_by_role("img", name="Peak particle velocity")
    frame = chart.bounding_box()
    for text in chart.locator("text").all():
        box = text.bounding_box()
        assert box["height"] >= 11
        assert box["x"] + box["width"] <= frame["x"] + frame["width"]
