"""A management plan is issued, returned, reissued and certified."""

from playwright.sync_api import expect

from tests.browser.test_schedule import check, click, sign_in
from tests.on_site import add_addresses
from tests.teams import Team, pdf_text


def test_issued_returned_reissued_and_certified(new_page):
    team = Team()
    add_addresses(team)
    team.set_terms({"conditions": "Monitor the first night."})
    url = f"{team.url}management-plan"
    manager, council = new_page(), new_page()
    council.goto(url)
    sign_in(council, "council")
    expect(council.get_by_text("No version has been issued yet")).to_be_visible()

    manager.goto(url)
    sign_in(manager, "manager")
    check(manager, "working copy")
    marked = manager.locator(".starting-text")
    for left in reversed(range(marked.count())):
        click(manager, "Accept these words")
        expect(marked).to_have_count(left)
        manager.wait_for_load_state()
    manager.get_by_label("Monitor the first night.").select_option("monitoring")
    click(manager, "Save the conditions")
    expect(manager.get_by_text("Saved.", exact=True)).to_be_visible()
    manager.get_by_text("Peer review of this version").click()
    manager.get_by_label("Peer reviewer").fill("Test reviewer")
    manager.get_by_label("Date of the review").fill("2/3/2026")
    manager.get_by_label("Findings").fill("Nothing to change.")
    click(manager, "Issue to the council")
    check(manager, "Version 1: with the council")

    council.goto(url)
    council.get_by_label("Comment").fill("Say how tall the hoarding is.")
    click(council, "Ask for changes")
    check(council, "Version 1: changes asked for")

    click(manager, "Open the working copy")
    expect(manager.get_by_text("Say how tall the hoarding is.")).to_be_visible()
    manager.locator("#mitigation").get_by_role("link", name="Rewrite").click()
    words = manager.get_by_label("The section’s words")
    words.fill(f"{words.input_value()} The hoarding is 3 m tall.")
    check(manager, "Mitigation")
    click(manager, "Save these words")
    click(manager, "Issue to the council")
    expect(manager.get_by_role("heading", name="Version 2: with the council")).to_be_visible()

    council.goto(url)
    check(council, "What changed since version 1")
    expect(council.locator("ins")).to_have_text("The hoarding is 3 m tall.")
    click(council, "Certify")
    check(council, "Version 2: certified by the council")
    with council.expect_download() as started:
        click(council, "PDF")
    assert "The hoarding is 3 m tall." in pdf_text(started.value.path().read_bytes())
