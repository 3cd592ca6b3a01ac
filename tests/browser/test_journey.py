"""From an empty page to an export. Levels are the guide's, or L10 − 20 log(d / 10) + 3 by hand."""

import csv
import io
import re

from playwright.sync_api import expect

from tests.browser.driving import (
    add_custom,
    add_row,
    download,
    expect_total,
    field,
    fill,
    press,
    row,
    settle,
    unfold,
)


def test_the_example_shows_the_guides_figures_and_working(page):
    page.goto("/example")
    expect(page.locator(".level b")).to_have_text(["70 dB", "58 dB", "52 dB"])
    expect_total(page, 71)
    unfold(row(page, 1), "Details")
    # 73 − 20 log(80 / 10) + 3
    expect(row(page, 1).locator(".working")).to_be_visible()
    expect(row(page, 1).locator(".working")).to_contain_text(re.compile(r"73\.00.*−\s18\.06.*3\.00.*= 57\.94", re.S))
    expect(row(page, 1).locator(".working")).to_contain_text("guide equation 2")


def test_search_add_type_and_export(page):
    page.goto("/")
    page.locator("#q").press_sequentially("c2.14")
    press(page, re.compile(r"Tracked excavator C\.2\.14"))
    expect(field(page, "Distance")).to_be_focused()
    expect_total(page, None)
    page.keyboard.type("100")
    expect_total(page, 62)
    add_custom(page, name="=1+1", level=79, distance=100)
    expect_total(page, 65)
    exported = download(page, "CSV")
    assert exported.startswith(b"\xef\xbb\xbf")
    cells = set()
    for line in csv.reader(io.StringIO(exported.decode("utf-8-sig"))):
        cells.update(line)
    assert "C.2.14" in cells
    assert "=1+1" not in cells
    assert any(cell.startswith("65.0") for cell in cells)


def test_custom_equipment_in_its_three_kinds(page):
    page.goto("/")
    pump = add_custom(page, name="Pump", level=90, distance=100)
    expect_total(page, 73)
    expect(field(pump, "Measured at")).to_have_count(0)
    fill(pump, kind_of_level="Sound power")
    expect_total(page, 73 - 28)
    fill(pump, kind_of_level="Level at another distance")
    expect_total(page, None)
    fill(pump, measured_at=1)
    expect_total(page, 73 - 20)


def test_only_the_fields_that_a_type_uses_are_live(page):
    page.goto("/example")
    for index, (length, speed) in enumerate([(1, 0), (0, 0), (0, 1)]):
        expect(field(row(page, index), "Site length")).to_have_count(length)
        expect(field(row(page, index), "Speed")).to_have_count(speed)
    passes = page.get_by_role("textbox", name="Quantity, passes per hour")
    expect(passes).to_have_count(1)
    fill(row(page, 0), site_length="words", type="Stationary")
    settle(page)
    expect(row(page, 0).locator(".level b")).to_have_text("71 dB")
    fill(row(page, 0), type="Fast")
    expect(passes).to_have_count(2)
    expect(page.locator(".headline")).to_contain_text("leaves out 1 unfinished row")


def test_duplicate_switch_off_remove_and_undo(page):
    page.goto("/")
    add_row(page, "C.2.14", distance=100)
    press(page, "Duplicate")
    expect_total(page, 65)
    row(page, 1).get_by_role("checkbox").uncheck()
    expect_total(page, 62)
    expect(row(page, 1)).to_contain_text("switched off")
    row(page, 1).get_by_role("checkbox").check()
    press(page, "Remove", row(page, 0))
    expect_total(page, 62)
    press(page, "Undo", page.locator("#notice"))
    expect_total(page, 65)


def test_a_double_click_on_remove_can_still_be_undone(page):
    page.goto("/example")
    row(page, 2).get_by_role("button", name="Remove").evaluate("button => { button.click(); button.click(); }")
    settle(page)
    press(page, "Undo", page.locator("#notice"))
    expect(page.locator(".row")).to_have_count(3)


def test_a_shared_copy_is_frozen_and_can_be_copied(page, new_page):
    page.goto("/")
    add_row(page, "C.2.14", distance=100)
    own = page.url
    page.get_by_role("button", name="Share").click()
    link = page.get_by_label("Link to this copy").input_value()
    page.goto(own)
    fill(page, distance=10)
    expect_total(page, 82)

    reader = new_page()
    reader.goto(link)
    expect_total(reader, 62)
    expect(field(reader, "Distance")).to_be_disabled()
    reader.get_by_role("button", name="Edit a copy").click()
    expect(reader.locator("#q")).to_be_visible()
    fill(reader, distance=50)
    expect_total(reader, 68)
    reader.goto(link)
    expect_total(reader, 62)


def test_typing_is_forgiving(page):
    page.goto("/")
    digger = add_row(page, "C.2.14")
    for distance, time, level_db in [("50 m", "100", 68), ("12,5", "100", 80), (" 100 ", "60%", 60)]:
        fill(digger, distance=distance, time=time)
        expect_total(page, level_db)


def test_bad_input_gets_a_message_and_never_a_figure(page):
    page.goto("/")
    digger = add_row(page, "C.2.14", distance=100)
    bad_distances = [("Distance", text) for text in ("0 m", "-5", "far", "NaN", "1e999")]
    for label, text in [*bad_distances, ("Time", "120 %")]:
        field(digger, label).fill(text)
        expect_total(page, None)
        expect(field(digger, label)).to_have_attribute("aria-invalid", "true")
        expect(field(digger, label)).to_have_accessible_description(re.compile(label))
        expect(field(digger, label)).to_have_value(text)
        field(digger, label).fill("100")
        expect_total(page, 62)
        expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_the_keyboard_alone_is_enough(page):
    def tab_to(target):
        for _ in range(40):
            page.keyboard.press("Tab")
            if target.evaluate("target => target === document.activeElement"):
                return
        raise AssertionError(f"Tab never reaches {target}.")

    page.goto("/")
    tab_to(page.locator("#q"))
    page.keyboard.insert_text("C.2.14")
    expect(page.locator(".matches")).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(field(page, "Distance")).to_be_focused()
    page.keyboard.type("100\n")
    expect_total(page, 62)
    tab_to(page.get_by_role("button", name="Remove"))
    page.keyboard.press("Enter")
    expect(page.locator("#offer")).to_be_focused()
    page.keyboard.press("Enter")
    expect_total(page, 62)


def test_it_works_without_javascript(new_page):
    page = new_page(java_script_enabled=False)
    page.goto("/")
    page.locator("#q").fill("C.2.14")
    page.locator("#q").press("Enter")
    press(page, re.compile(r"Tracked excavator C\.2\.14"))
    field(page, "Distance").fill("100")
    press(page, "Calculate")
    expect_total(page, 62)
    field(page, "Distance").fill("10")
    assert b"82.0" in download(page, "CSV")
