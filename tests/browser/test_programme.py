"""From the chart to a night's plan, an address and an offer, on a laptop and a phone."""

from playwright.sync_api import expect

from tests.browser.driving import check_both_widths
from tests.builders import hours
from tests.teams import Team

ORIGIN = {"latitude": -36.9, "longitude": 174.7}


def street_with_two_jobs():
    team = Team()
    team.project.origin_data = ORIGIN
    team.project.save()
    for number in range(30):
        position = (number // 2 * 22, 25 if number % 2 else -40)
        team.project.addresses.create(name=f"{number + 1} Test Road", facts={"position": position})
    team.project.addresses_changed()
    team.set_terms({"respite.most_in_a_row": "4", "respite.relocation_db": "60"})
    for x_m, first_day, last_day in ((0, "2027-05-03", "2027-05-07"), (150, "2027-05-06", "2027-06-11")):
        activity = {
            "hours": hours("21:00", "05:00", first_day, last_day),
            "zone": {"points": [[x_m, 0], [x_m + 60, 0]]},
            "items": [{"name": "Pump", "lp_10m": 66}],
        }
        team.submitted(data={"receivers": [{}], "activities": [activity], "plan": {"origin": ORIGIN}})
    return team


def test_a_night_an_address_and_an_offer(page, live_server):
    team = street_with_two_jobs()
    session = team.manager.cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    page.goto(team.url)
    page.get_by_role("link", name="Programme", exact=True).click()
    check_both_widths(page)
    page.get_by_role("link", name="Th 6 May").click()
    expect(page.locator("svg.chart")).to_contain_text("Schedule 1Schedule 2")
    check_both_widths(page)
    page.get_by_role("link", name="2 Test Road", exact=True).click()
    page.get_by_text("Record an offer").click()
    page.get_by_label("What was offered").fill("Two nights in a motel")
    page.get_by_role("button", name="Record the offer").click()
    page.get_by_text("Record their answer").click()
    check_both_widths(page)
    page.get_by_label("Their answer").select_option("Accepted")
    page.get_by_role("button", name="Record the answer").click()
    expect(page.locator(".offer")).to_contain_text("Respite: accepted")
