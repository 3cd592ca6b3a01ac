"""A foreman's list, on a phone whose language puts the month first."""

import math
import re

from playwright.sync_api import expect

from tests.browser.driving import PHONE, check_both_widths, expect_total, field, fill, press, row, settle


def test_from_a_pasted_list_of_names_to_a_verdict_on_a_phone(new_page):
    page = new_page(viewport=PHONE, locale="en-US", has_touch=True)
    page.goto("/new")
    page.get_by_role("button", name="Import").click()
    field(page, "Or paste cells").fill("2x 13t digger, 6 wheeler, plate compactor and a thingamajig")
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_role("group", name="2 × 13t digger").first).to_contain_text("xcavator")
    expect(page.get_by_role("button", name="Add to the sheet")).to_have_count(0)
    check_both_widths(page)
    page.set_viewport_size(PHONE)
    page.get_by_role("group", name="thingamajig").get_by_label("Leave the row out").check()
    press(page, "Add to the sheet")

    expect(page.locator(".row")).to_have_count(3)
    expect(row(page, 1)).to_contain_text(re.compile(r"6 wheeler\s+Library: "))
    field(page, "One distance for every row").fill("100")
    page.locator("#set-every").click()
    settle(page)
    field(row(page, 2), "Quantity").tap()
    page.keyboard.type("3")
    expect(field(row(page, 2), "Quantity")).to_have_value("3")

    # At 100 m each is 20 dB below its level at 10 m, and the façade adds 3.
    energy = 0
    for index, quantity in enumerate((2, 1, 3)):
        level_db = float(re.search(r"([\d.]+) dB at 10", row(page, index).locator(".what").inner_text())[1])
        energy += quantity * 10 ** ((level_db - 17) / 10)
    expect_total(page, round(10 * math.log10(energy)))

    fill(page, name_or_address="12 Example Street")
    press(page, "Tonight")
    expect(field(page, "First day")).to_have_value(re.compile(r"\w{3} \d\d? \w{3} 20\d\d"))
    expect(page.locator(".headline")).to_contain_text("12 Example Street")
    expect(page.locator(".headline")).to_contain_text("Over the limits")
    expect(page.locator(".verdict").get_by_role("button", name="Make a Schedule")).to_be_visible()
    check_both_widths(page)
