"""Drawing a work zone, and a plan with a street of houses."""


from playwright.sync_api import expect

from tests.browser import driving
from tests.browser.driving import expect_total, field, press, settle
from tests.browser.test_site_plan import open_plan


def test_draw_a_zone_as_a_line_and_as_an_area_then_remove_it(page):
    open_plan(page)
    zone = page.get_by_role("group", name="Work zone")
    expect(zone.get_by_role("checkbox")).to_have_count(0)
    page.get_by_role("button", name="Draw the work zone").click()
    bar = page.locator(".scale-bar")
    bar_px, bar_m = bar.bounding_box()["width"], int(bar.inner_text().split()[0])
    plan = page.locator("#map")
    plan.click(position={"x": 200, "y": 300})
    plan.hover(position={"x": 500, "y": 300})
    expect(page.locator("#tool-size")).to_have_text(f"{300 * bar_m / bar_px:.0f} m")
    plan.click(position={"x": 500, "y": 300})
    page.get_by_role("button", name="Done").click()
    expect(zone).to_contain_text(f"{300 * bar_m / bar_px:.0f} m long")
    expect(page.get_by_role("group", name="Pump")).to_contain_text("Follows the work zone")

    page.get_by_role("button", name="Draw the work zone").click()
    for x, y in ((200, 300), (500, 300), (500, 150), (201, 301)):
        plan.click(position={"x": x, "y": y})
    expect(zone.get_by_label("is an area")).to_be_checked()
    expect(zone).to_contain_text("m²")

    zone.get_by_role("textbox").fill("0, 0; 60, 0; 60, -40; 0, -40")
    field(page.get_by_role("group", name="Neighbour 1"), "Coordinates").fill("30, 100")
    expect(zone).to_contain_text("2,400 m²")
    expect_total(page, 63)
    driving.check_both_widths(page)

    press(page, "Remove the work zone")
    expect(page.locator(".line--zone")).to_have_count(0)
    press(page, "Undo")
    expect(zone).to_contain_text("2,400 m²")


