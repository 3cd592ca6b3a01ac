"""One Schedule through all three roles. Levels are L10 − 20 log(d / 10) + 3 by hand; the night limit is 45 dB."""

import re
from datetime import date, timedelta

from playwright.sync_api import expect

from tests.browser.driving import (
    PHONE,
    add_row,
    check_axe,
    check_no_sideways_scroll,
    expect_total,
    fill,
    row,
    set_hours,
    settle,
)
from tests.builders import document
from tests.teams import DAY, PASSWORD, Team, pdf_text, png


def click(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def check(page, heading):
    """The page has arrived, is accessible and fits a phone."""
    expect(page.get_by_role("heading", name=heading).first).to_be_visible()
    page.wait_for_load_state()
    size = page.viewport_size
    check_axe(page)
    page.set_viewport_size(PHONE)
    check_no_sideways_scroll(page)
    page.set_viewport_size(size)


def sign_up(page, name):
    page.get_by_label("Your name").fill(f"Test {name}")
    page.get_by_label("Email").fill(f"{name}@example.com")
    page.get_by_label("Password").fill(PASSWORD)
    click(page, "Sign up")


def sign_in(page, name):
    page.get_by_label("Email").fill(f"{name}@example.com")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def join(page, manager, role, name):
    click(manager, f"+ {role}")
    page.goto(manager.get_by_label(f"Link for the role of {role.lower()}").input_value())
    click(page, "Make an account")
    sign_up(page, name)
    click(page, "Join as")
    expect(page.get_by_text(f"Your role: {role.lower()}")).to_be_visible()


def open_what_waits(page):
    page.goto("/projects/")
    click(page, "1. Night paving")


def decide(page, button, comment, status):
    page.get_by_label("Comment or conditions").fill(comment)
    click(page, button)
    expect(page.locator("h1 .tag")).to_have_text(status)


def test_a_schedule_is_returned_revised_and_accepted(new_page):
    manager, contractor, officer = new_page(), new_page(), new_page(viewport=PHONE)
    manager.goto("/accounts/signup/")
    sign_up(manager, "manager")
    manager.get_by_label("Name of the project").fill("Ōtāhuhu bypass")
    click(manager, "Start the project")
    manager.locator("summary", has_text="Set-up").click()
    click(manager, "People")
    join(contractor, manager, "Contractor", "contractor")
    join(officer, manager, "Council officer", "officer")

    contractor.goto("/")
    add_row(contractor, "C.2.14", distance=100)
    day = str(date.today() + timedelta(60))
    set_hours(contractor, day, day, "21:00", "05:00")
    expect_total(contractor, 62)
    click(contractor, "Make a Schedule")
    click(contractor, "Ōtāhuhu bypass")
    contractor.get_by_label("Name of the work").fill("Night paving")
    click(contractor, "Submit to the manager")
    expect(contractor.get_by_role("alert")).to_contain_text("Some of the work is at night, so say why.")
    check(contractor, "Schedule 1: Night paving")
    for label in ("What will be done", "Why it must", "Communication", "Monitoring", "Whom neighbours"):
        contractor.get_by_label(label).fill(f"{label}, in a few words.")
    contractor.get_by_label("Location", exact=True).fill("Test Road")
    contractor.get_by_label("Reversing alarms").check()
    contractor.get_by_label("Location plan").set_input_files(
        {"name": "plan.png", "mimeType": "image/png", "buffer": png().read()}
    )
    with contractor.expect_download() as preview:
        click(contractor, "Preview the PDF")
    assert "Draft: not yet submitted" in pdf_text(preview.value.path().read_bytes())
    contractor.get_by_label("Monitoring").fill("The first night.")
    click(contractor, "Submit to the manager")
    expect(contractor.locator("h1 .tag")).to_have_text("With the manager")

    open_what_waits(manager)
    expect(manager.get_by_text("Over the limits by up to 17 dB:")).to_be_visible()
    decide(manager, "Return it", "Screen the excavator.", "Returned")

    open_what_waits(contractor)
    expect(contractor.get_by_text("Screen the excavator.")).to_be_visible()
    click(contractor, "Edit plant")
    settle(contractor)
    row(contractor, 0).get_by_text("Details").click()
    fill(row(contractor, 0), screened_by="Completely hidden (10 dB)")
    expect_total(contractor, 52)
    click(contractor, "Back to the Schedule")
    click(contractor, "Submit to the manager")
    expect(contractor.get_by_text("Revision 2 of 2")).to_be_visible()

    open_what_waits(manager)
    decide(manager, "Send to the council", "Screened as asked.", "With the council")

    open_what_waits(officer)
    expect(officer.locator(".callout").get_by_text("Over the limits by up to 7 dB:")).to_be_visible()
    expect(officer.get_by_text("figures agree with a fresh calculation")).to_be_visible()
    expect(officer.get_by_role("row", name=re.compile(r"screened by up to 10 dB\. 10\.0 dB"))).to_be_visible()
    expect(officer.get_by_role("row", name=re.compile(r"^Result.* 62\.0 dB 52\.0 dB"))).to_be_visible()
    expect(officer.get_by_alt_text("Location plan")).to_have_js_property("naturalWidth", 40)
    officer.get_by_text("every row, term by term").click()
    check(officer, "What changed since revision 1")
    decide(officer, "Accept", "Finish by 03:00.", "Accepted by the council")
    officer.get_by_text("Download").click()
    with officer.expect_download() as started:
        click(officer, "Schedule, PDF")
    assert "Finish by 03:00." in pdf_text(started.value.path().read_bytes())

    visitor = new_page()
    visitor.goto(officer.get_by_role("textbox", name="Read-only link").input_value())
    click(visitor, "Try it myself")
    expect_total(visitor, 52)


def test_what_was_typed_survives_being_signed_out(page):
    team = Team()
    schedule = team.submitted()
    page.goto(schedule.get_absolute_url())
    sign_in(page, "manager")
    page.get_by_label("Comment or conditions").fill("A long and careful reply.")
    page.context.clear_cookies(name="sessionid")
    click(page, "Return it")
    sign_in(page, "manager")
    expect(page.get_by_label("Comment or conditions")).to_have_value("A long and careful reply.")
    click(page, "Return it")
    expect(page.locator("h1 .tag")).to_have_text("Returned")


def test_own_hours_are_entered_then_agreed_while_a_margin_is_declined(new_page):
    team = Team()
    manager, officer = new_page(), new_page(viewport=PHONE)
    manager.goto(f"{team.url}terms")
    sign_in(manager, "manager")
    manager.get_by_label("The council sees a Schedule").fill("5")
    manager.get_by_text("Limits from the conditions").click()
    manager.get_by_label("Where the project limits come from").fill("Rule 4")
    manager.get_by_text("Add hours 1").click()
    hours = manager.get_by_role("group", name="Hours 1", exact=True).last
    hours.get_by_label("Mon", exact=True).check()
    for label, text in (("From", "06:30"), ("To", "22:30"), ("LAeq limit (dB)", "65")):
        hours.get_by_label(label, exact=True).fill(text)
    click(manager, "Save")
    expect(manager.locator(".limit-week")).to_contain_text("06:30–22:30 65 dB LAeq (project)")
    check(manager, "Not yet agreed by the council")

    officer.goto(f"{team.url}terms")
    sign_in(officer, "council")
    officer.get_by_text("Decline… The margin").click()
    officer.get_by_label("Why it is declined").first.fill("The hospital is too near.")
    check(officer, "Not yet agreed by the council")
    click(officer, "Decline this term")
    check(officer, "Declined by the council")
    click(officer, "Agree Limits with their own hours")
    expect(officer.get_by_text("Your agreement is recorded.")).to_be_visible()
    team.project.refresh_from_db()
    assert (team.project.in_force.margin_db, len(team.project.in_force.limits.bands)) == (0, 1)


def test_an_amber_schedule_is_accessible_and_says_so_in_words(page):
    team = Team()
    paver = {"ref": "C.5.31", "name": "Paver", "movement": "fast", "speed_kmh": 5, "quantity": 4, "distance_m": 18}
    data = document(paver, hours=DAY)
    submitted, draft = team.submitted(data=data), team.draft(data=data)
    page.goto(team.url)
    sign_in(page, "manager")
    for url, heading in (
        (team.url, "Test project"),
        (submitted.get_absolute_url(), "Commitments"),
        (draft.get_absolute_url(), "Commitments"),
    ):
        page.goto(url)
        check(page, heading)
        expect(page.locator(".check > .mark:visible")).to_contain_text("Check before relying on it")
