from playwright.sync_api import expect

from tests.browser.driving import PHONE, check_both_widths
from tests.teams import Team


def test_a_new_projects_home_page_fits_a_phone_with_its_menu_open(page, live_server):
    team = Team()
    cookies = [
        {"name": name, "value": cookie.value, "url": live_server.url} for name, cookie in team.manager.cookies.items()
    ]
    page.context.add_cookies(cookies)
    page.goto(team.url)
    expect(page.get_by_role("link", name="Answer the Tier 2 screening")).to_be_visible()
    page.locator("summary", has_text="Set-up").click()
    check_both_widths(page)

    page.set_viewport_size(PHONE)
    navigation = page.get_by_role("navigation", name="Project", exact=True)
    tab_height_px = navigation.get_by_role("link", name="Schedules").bounding_box()["height"]
    assert navigation.bounding_box()["height"] < 2.5 * tab_height_px
    assert navigation.locator(".menu > div").bounding_box()["x"] >= 0
    navigation.get_by_role("link", name="History").click()
    expect(page.get_by_text("started the project")).to_be_visible()
