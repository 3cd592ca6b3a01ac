"""Drawing a work zone, and a plan with a street of houses."""

from playwright.sync_api import expect

from calculator.assessment import parse_document
from calculator.assessment.noise.library_entries import attach_entries
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.models import Sheet
from equipment_library.catalogue import packaged_catalogue
from tests.browser import driving
from tests.browser.driving import expect_total, field, press
from tests.browser.test_site_plan import open_plan
from tests.plans import street


def open_street(page, data):
    open_plan(page)
    draft = draft_of(attach_entries(parse_document(data), packaged_catalogue()))
    Sheet.objects.update(draft=draft.values)
    page.reload()
    expect(page.locator(".scale-bar")).to_be_visible()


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


def test_a_tap_selects_a_house_of_a_street(new_page):
    page = new_page(has_touch=True)
    open_street(page, street(300))
    expect(page.locator(".thing--neighbour")).to_have_count(1)
    # It opens on the worst house, so one label serves for both.
    expect(page.locator(".pin-label", has_text="Street")).to_have_count(1)
    page.locator("#map").scroll_into_view_if_needed()
    # The zone's first two corners are at 0, 0 and 400, 0, and this house is at 110, −56.
    start, bend = (page.locator(".handle--corner").nth(index).bounding_box() for index in (0, 1))
    pixels_per_m = (bend["x"] - start["x"]) / 400
    page.touchscreen.tap(start["x"] + 6 + 110 * pixels_per_m, start["y"] + 6 + 56 * pixels_per_m)
    expect(page.locator(".thing--neighbour input")).to_have_value("6 Street 4")
    expect(page.locator(".pin-label", has_text="Street")).to_have_count(2)
    driving.check_both_widths(page)
