"""The ways in which a live form can show a wrong figure or lose work. C.2.14 gives 82 dB at 10 m and 62 at 100 m."""

import pytest
from playwright.sync_api import expect

from calculator.assessment.document.model import Activity, Document, Item
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.models import Sheet
from tests.browser.driving import (
    PHONE,
    SHEET_URL,
    add_custom,
    add_row,
    check_both_widths,
    expect_total,
    field,
    fill,
    hold_edits,
    press,
    row,
    set_hours,
    settle,
)


@pytest.fixture
def sheet(page):
    page.goto("/")
    add_row(page, "C.2.14", distance=100)
    return page


def expect_outdated(page):
    expect(page.locator(".headline").get_by_text("out of date")).to_be_visible()


def test_an_answer_leaves_the_caret_alone(sheet):
    field(sheet, "Distance").fill("")
    expect_total(sheet, None)
    for key in ("1", "5", "ArrowLeft", "2"):
        sheet.keyboard.press(key)
        settle(sheet)
    expect(field(sheet, "Distance")).to_have_value("125")
    expect_total(sheet, 60)


def test_a_slow_answer_never_passes_for_the_latest(sheet):
    next_post = hold_edits(sheet)
    fill(sheet, distance=10)
    expect_outdated(sheet)
    older = next_post()
    fill(sheet, distance=50)
    older.continue_()
    latest = next_post()
    expect_outdated(sheet)
    latest.continue_()
    expect_total(sheet, 68)


def test_typing_outlives_a_redraw(sheet):
    next_post = hold_edits(sheet)
    sheet.get_by_role("button", name="Duplicate").click()
    duplicating = next_post()
    fill(sheet, distance=1)
    duplicating.continue_()
    expect(sheet.locator(".row")).to_have_count(2)
    sheet.keyboard.type("0")
    expect(field(row(sheet, 0), "Distance")).to_have_value("10")


@pytest.mark.parametrize(
    ("status", "words"), [(400, "out of date"), (401, "signed out"), (403, "no longer"), (200, "not answering")]
)
def test_a_refusal_or_a_stray_page_shows_a_banner_and_loses_nothing(sheet, status, words):
    sheet.route(SHEET_URL, lambda route: route.fulfill(status=status, body="<h1>Sign in to the Wi-Fi</h1>"))
    fill(sheet, distance=10)
    expect(sheet.get_by_role("alert")).to_contain_text(words)
    expect_outdated(sheet)
    expect(sheet.get_by_text("Wi-Fi")).to_have_count(0)
    sheet.unroute(SHEET_URL)
    fill(sheet, quantity=2)
    expect_total(sheet, 85)
    expect(sheet.get_by_role("alert")).to_be_hidden()


def test_going_offline_is_said_and_then_mended(sheet):
    sheet.context.set_offline(True)
    fill(sheet, distance=10)
    expect(sheet.get_by_role("alert")).to_contain_text("offline")
    expect(sheet.locator("#saved")).to_have_text("Not saved")
    expect_outdated(sheet)
    sheet.context.set_offline(False)
    expect_total(sheet, 82)


def test_a_lost_answer_times_out_and_its_action_is_done_once(sheet):
    assert sheet.evaluate("htmx.config.timeout") > 0
    sheet.evaluate("htmx.config.timeout = 300")
    sheet.route(SHEET_URL, lambda route: route.fetch(), times=1)
    sheet.get_by_role("button", name="Duplicate").click()
    expect(sheet.get_by_role("alert")).to_contain_text("not answering")
    sheet.evaluate("htmx.config.timeout = 15000")
    expect_total(sheet, 65)


def test_lost_advice_is_asked_for_again(sheet):
    sheet.route("**/advice*", lambda route: route.abort(), times=1)
    fill(sheet, distance=10)
    expect_total(sheet, 82)


def test_a_rotated_csrf_token_is_followed(sheet, live_server):
    sheet.context.add_cookies([{"name": "csrftoken", "value": "a" * 32, "url": live_server.url}])
    fill(sheet, distance=10)
    expect_total(sheet, 82)
    sheet.get_by_role("button", name="Share").click()
    expect(sheet.get_by_label("Link to this copy")).to_be_visible()


def test_reload_and_back_keep_the_inputs_with_their_figures(page):
    page.goto("/example")
    fill(row(page, 0), type="Stationary", distance=10)
    expect_total(page, 85)
    page.reload()
    expect_total(page, 85)
    fill(row(page, 0), quantity=2)
    page.get_by_role("link", name="Method").click()
    page.wait_for_url("**/method/")
    page.go_back()
    expect_total(page, 88)
    expect(field(row(page, 0), "Quantity")).to_have_value("2")


def test_a_tab_closed_while_offline_loses_nothing(sheet):
    context = sheet.context
    context.set_offline(True)
    fill(sheet, distance=10)
    expect(sheet.get_by_role("alert")).to_be_visible()
    sheet.close()
    context.set_offline(False)
    later = context.new_page()
    later.goto("/")
    expect_total(later, 82)
    expect(field(later, "Distance")).to_have_value("10")


def test_two_tabs_keep_both_sets_of_changes(sheet):
    other = sheet.context.new_page()
    other.goto(sheet.url)
    fill(other, distance=10)
    expect_total(other, 82)
    fill(sheet, quantity=2)
    expect_total(sheet, 85)
    expect(field(sheet, "Distance")).to_have_value("10")
    expect(sheet.locator("#notice")).to_contain_text("another tab")


def test_the_largest_sheet_recalculates_and_refuses_one_more_row(sheet):
    pumps = Activity(items=(Item(name="Pump", lp_10m=60, distance_m=100),) * 100)
    Sheet.objects.update(draft=draft_of(Document(activities=(pumps,) * 10)).values)
    sheet.reload()
    # 60 − 20 + 3 + 10 log 100, and then one pump makes as much noise as the other 99.
    expect_total(sheet, 63)
    sheet.locator(".field--quantity input").last.fill("101")
    expect_total(sheet, 66)
    press(sheet, "Custom equipment", sheet.locator(".adding"))
    expect(sheet.locator("#notice")).to_contain_text("at most 1,000")


def test_typing_is_kept_when_the_script_fails_to_load(page):
    page.route("**/sheet.js", lambda route: route.abort())
    page.goto("/example")
    fill(row(page, 0), type="Stationary", distance=10)
    page.keyboard.press("Enter")
    expect_total(page, 85)


def test_one_distance_for_every_row_keeps_its_place_on_a_phone(page):
    page.set_viewport_size(PHONE)
    page.goto("/")
    press(page, "Mill and pave")
    every = page.locator("#every")
    every.fill("40")
    before = every.bounding_box()["y"]
    every.press("Enter")
    expect(field(row(page, 0), "Distance")).to_have_value("40")
    settle(page)
    assert abs(every.bounding_box()["y"] - before) < 30


def test_one_distance_for_every_row_is_taken_by_enter_without_javascript(new_page):
    page = new_page(java_script_enabled=False)
    page.goto("/example")
    page.locator("#every").fill("40")
    page.keyboard.press("Enter")
    for index in range(3):
        expect(field(row(page, index), "Distance")).to_have_value("40")


def test_an_unticked_change_is_not_made(page):
    page.goto("/")
    for name in ("Saw", "Pump"):
        add_custom(page, name=name, level=67, distance=10)
    set_hours(page, "2027-03-01", "2027-03-01", "21:00", "05:00")
    expect_total(page, 73)
    several = page.locator(".several")
    for box in several.locator(".tick").filter(has_not_text="screen").all():
        box.get_by_role("checkbox").uncheck()
    expect(several.get_by_text("With all of them")).to_be_hidden()
    check_both_widths(page)
    press(page, "Apply the ticked changes")
    # Two screens of 10 dB, and no time off.
    expect_total(page, 63)
