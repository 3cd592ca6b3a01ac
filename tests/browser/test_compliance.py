"""Planning night works. By the guide's Table 1, short works may make 45 dB at a home and 85 dB at a shop."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import add_row, check_both_widths, expect_total, field, fill, press, set_hours, unfold


@pytest.fixture
def night(page):
    """79 − 20 log(100 / 10) + 3 = 62 dB, from Monday night to Friday morning."""
    page.goto("/")
    add_row(page, "C.2.14", distance=100)
    set_hours(page, "2027-03-01", "2027-03-04", "21:00", "05:00")
    return page


def test_night_works_for_three_neighbours(night):
    page, headline = night, night.locator(".headline")
    expect(headline).to_contain_text("Over the limits by up to 17 dB")
    for name, use, distance in [("Dairy", "Commercial", 10), ("Marae", "Home, school, marae or hospital", 50)]:
        press(page, "Another neighbour")
        expect_total(page, None)
        fill(page.locator(".neighbour"), name=name, kind_of_building=use)
        fill(page.locator(".row"), distance=distance)
    expect(page.locator(".matrix tbody tr")).to_have_text(
        [re.compile(r"Marae68 dB.*23"), re.compile(r"62 dB.*17"), re.compile(r"Dairy82 dB.*3")]
    )
    unfold(page.locator(".row"), "Details")
    fill(page, screened_by="Completely hidden (10 dB)")
    expect_total(page, 58)
    expect(page.locator(".cell b")).to_have_text(["62 dB", "58 dB", "82 dB"])
    check_both_widths(page)
    dairy = page.locator(".cell").last
    dairy.press("Enter")
    expect_total(page, 82)
    expect(dairy).to_be_focused()
    expect(headline).to_contain_text("over elsewhere")


def test_a_suggestion_is_applied_and_undone(night):
    press(night, re.compile("Apply.*Hide"))
    expect_total(night, 52)
    press(night, "Undo", night.locator("#notice"))
    expect_total(night, 62)
    press(night, "Apply", night.locator(".help"))
    expect(night.locator(".headline")).to_contain_text("Within the limits")
    expect(field(night, "Start time")).not_to_have_value("21:00")


def test_project_limits_replace_the_standards_and_give_their_reason(night):
    unfold(night, "Project limits")
    night.get_by_label(re.compile(r"^LAeq limit.*Weekday.*20:00.*06:30", re.I)).fill("65")
    expect(night.locator(".headline")).to_contain_text("No verdict yet")
    fill(night, where_the_project_limits_come_from="Condition CNV.4")
    expect(night.locator(".headline")).to_contain_text("Within the limits")
    expect(night.locator(".verdict")).to_contain_text("Condition CNV.4")
    expect_total(night, 62)
    check_both_widths(night)


def test_an_end_before_the_start_gets_a_message_and_no_verdict(night):
    fill(night, last_day="2027-02-01")
    expect(field(night, "Last day")).to_have_attribute("aria-invalid", "true")
    expect(night.locator(".headline")).to_contain_text("No verdict yet")
    expect(night.locator(".periods")).to_have_count(0)


def test_setbacks(night):
    unfold(night, "Setback distances")
    # 82 dB at 10 m rounds to 45 dB once it is under 45.5, past 10 × 10^(36.5 / 20) = 668.3 m.
    expect(night.locator("table.setbacks")).to_contain_text("669 m")
    expect(night.locator("#setbacks svg")).to_be_visible()
    # A change made while they are folded away must be there when they are unfolded: 668.3 × √2 = 945.2 m.
    night.locator("#setbacks summary").click()
    fill(night.locator(".row"), quantity=2)
    expect_total(night, 65)
    expect(night.locator("table.setbacks")).to_have_count(0)
    unfold(night, "Setback distances")
    expect(night.locator("table.setbacks")).to_contain_text("946 m")


def test_with_no_dates_the_week_shows_when_work_could_go_on(page):
    page.goto("/")
    add_row(page, "C.2.14", distance=100)
    expect(page.locator(".week tr")).to_have_text(
        [re.compile(words, re.S) for words in ("Weekdays.*07:30.*20:00", "Saturday.*07:30.*18:00", "never", "never")]
    )


def test_a_starter_needs_only_a_distance(page):
    page.goto("/")
    press(page, "Mill and pave")
    expect(page.get_by_text("only a starting point")).to_be_visible()
    expect_total(page, None)
    page.keyboard.type("40\n")
    expect(page.locator(".level b")).to_have_count(page.locator(".row").count())
    expect(page.locator(".partial")).to_have_count(0)


def test_the_limit_and_the_best_advice_stay_in_view_while_the_hours_are_typed(page):
    page.goto("/")
    press(page, "Mill and pave")
    page.locator("#every").fill("40")
    press(page, "Set")
    set_hours(page, "2027-03-01", "2027-03-01", "21:00", "05:00")
    page.evaluate("scrollTo(0, document.querySelector('.when').offsetTop - 400)")
    top = page.locator(".headline").bounding_box()
    assert page.locator(".periods").bounding_box()["y"] >= top["y"] + top["height"] - 1
    expect(page.locator(".help li").first).to_be_in_viewport(ratio=1)
