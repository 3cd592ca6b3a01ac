"""What a user does on the calculator page, for the browser tests to share."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 700}
SHEET_URL = re.compile(r"/sheets/[0-9a-f-]{36}/(\?.*)?$")


def settle(page):
    """Waits until every edit is answered and the advice has caught up."""
    expect(page.locator("#sheet:not(.is-outdated, .advice-outdated)")).to_be_attached()


def field(scope, label):
    """The visible input whose accessible name starts with this."""
    return scope.get_by_label(re.compile(rf"^{re.escape(label)}")).locator("visible=true")


def fill(scope, **values):
    """Fills inputs by label: `site_length=20` is "Site length". A list takes the words of its choice."""
    for name, value in values.items():
        control = field(scope, name.replace("_", " ").capitalize())
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(str(value))


def press(page, name, within=None):
    (within or page).get_by_role("button", name=name).first.click()
    settle(page)


def unfold(scope, words):
    scope.locator("details:not([open]) > summary", has_text=words).click()


def row(page, index):
    return page.locator(".row").nth(index)


def _fill_new_row(page, add, values):
    added = row(page, page.locator(".row").count())
    add()
    expect(added).to_be_visible()
    fill(added, **values)
    settle(page)
    return added


def add_row(page, query, **values):
    """Adds the library's best match."""
    page.locator("#q").fill(query)
    return _fill_new_row(page, lambda: page.locator("#q").press("Enter"), values)


def add_custom(page, **values):
    return _fill_new_row(page, lambda: press(page, "Custom equipment"), values)


def set_hours(page, first_day, last_day, start, end):
    fill(page.locator(".when"), first_day=first_day, last_day=last_day, start_time=start, finish_time=end)
    settle(page)


def expect_total(page, level_db):
    settle(page)
    expect(page.locator("#total")).to_have_text("–" if level_db is None else f"{level_db} dB")


def download(page, name):
    """The bytes of an export."""
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value.path().read_bytes()


def hold_edits(page):
    """Keeps the page's posts from the server, and returns a function that waits for the next one's route."""
    held = []
    page.route(SHEET_URL, lambda route: held.append(route) if route.request.method == "POST" else route.continue_())

    def next_post():
        for _ in range(2000):
            if held:
                return held.pop(0)
            page.wait_for_timeout(10)
        raise AssertionError("The page posted nothing.")

    return next_post


def check_axe(page):
    # Preloading copies imported style sheets into the page, which its content security policy forbids.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    assert not results.violations_count, results.generate_report()


def check_no_sideways_scroll(page):
    extra_px = page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
    assert extra_px <= 0, f"{page.url} is {extra_px} px wider than the window."


def check_both_widths(page):
    for size in (PHONE, LAPTOP):
        page.set_viewport_size(size)
        check_no_sideways_scroll(page)
        check_axe(page)
