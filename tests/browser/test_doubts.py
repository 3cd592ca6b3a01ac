"""Milling that is amber until its question is answered. tests/milling.py works out its figures."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    LAPTOP,
    PHONE,
    add_row,
    check_axe,
    check_no_sideways_scroll,
    expect_total,
    field,
    fill,
    hold_edits,
    press,
    row,
    set_hours,
    settle,
    unfold,
)

BOTH_WIDTHS = pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])


def enter_milling(page):
    page.goto("/")
    add_row(page, "C.5.7", type="Slow", distance=20, site_length=300)
    set_hours(page, "2027-03-01", "2027-03-01", "08:00", "17:00")
    unfold(page, "Days, holidays and duration")
    page.locator('[name="doc.options.duration"]').select_option("long")
    expect_verdict(page, "check", 67)
    return page.locator(".doubt")


def expect_verdict(page, tone, level_db):
    expect_total(page, level_db)
    expect(page.locator(".headline .callout")).to_have_class(f"callout {tone}")


@BOTH_WIDTHS
def test_amber_to_green_by_confirming(new_page, size):
    page = new_page(viewport=size)
    question = enter_milling(page)
    headline = page.locator(".headline .mark")
    expect(headline).to_contain_text(re.compile("check", re.IGNORECASE))
    assert "?" in headline.evaluate("mark => getComputedStyle(mark, '::before').content")
    page.get_by_role("link", name="Go to the question").click()
    expect(question).to_be_focused()
    expect(question).to_be_in_viewport(ratio=1)
    check_no_sideways_scroll(page)
    check_axe(page)

    question.locator(".confirming button").click()
    expect(page.locator("#notice")).to_contain_text("Say in a few words")
    expect(field(question, "How do you know")).to_be_focused()
    page.keyboard.type("A shallow cut, timed on site")
    page.keyboard.press("Enter")
    expect_verdict(page, "within", 67)
    page.reload()
    expect(row(page, 0).locator(".answered")).to_contain_text("Confirmed: “A shallow cut, timed on site”")
    check_axe(page)
    fill(row(page, 0), site_length=400)
    expect_verdict(page, "check", 67)


@BOTH_WIDTHS
def test_amber_to_red_by_taking_the_cautious_value(new_page, size):
    page = new_page(viewport=size)
    question = enter_milling(page)
    expect(question).to_contain_text(re.compile("74 dB.*67 dB", re.DOTALL))
    question.get_by_role("button").first.click()
    expect_verdict(page, "over", 74)
    expect(field(row(page, 0), "Site length")).to_have_value("50")
    expect(question).to_have_count(0)
    check_no_sideways_scroll(page)
    check_axe(page)
    press(page, "Undo", within=page.locator("#notice"))
    expect_verdict(page, "check", 67)


def test_a_reason_keeps_its_text_and_caret_when_the_figures_are_swapped(page):
    question = enter_milling(page)
    next_post = hold_edits(page)
    fill(row(page, 0), distance=16)
    held = next_post()
    reason = field(question, "How do you know")
    reason.press_sequentially("Timed site")
    for _ in "site":
        page.keyboard.press("ArrowLeft")
    held.continue_()
    # 80.92 dB at 16 m, and 69.37 over 300 m.
    expect(question).to_contain_text("69 dB")
    page.keyboard.type("on ")
    next_post().continue_()
    page.unroute_all(behavior="ignoreErrors")
    settle(page)
    expect(reason).to_have_value("Timed on site")
    page.reload()
    expect(reason).to_have_value("Timed on site")


def test_a_doubt_that_cannot_change_the_verdict_is_under_details(page):
    enter_milling(page)
    fill(row(page, 0), distance=100)
    expect_verdict(page, "within", 60)
    expect(page.locator(".answered")).to_be_hidden()
    unfold(row(page, 0), "Details")
    expect(page.locator(".answered")).to_be_visible()


def test_the_headline_turns_to_a_question_in_another_activity(page):
    question = enter_milling(page)
    press(page, "Another activity")
    expect(question).to_have_count(0)
    press(page, "Go to the question in")
    expect(question).to_be_focused()


def test_the_plan_marks_a_neighbour_in_doubt_and_leads_back_to_the_question(page):
    question = enter_milling(page)
    press(page, "Site plan")
    page.locator('[name="r1.place"]').fill("0, 20")
    settle(page)
    expect(page.locator(".handle--neighbour.check")).to_contain_text("?")
    check_axe(page)
    press(page, "Go to the question")
    expect(question).to_be_focused()
