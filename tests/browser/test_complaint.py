"""A manager on a phone goes from a complaint, through a reading and its action, to the council's report."""

from playwright.sync_api import expect

from tests.browser.driving import PHONE
from tests.browser.test_schedule import check, click, sign_in
from tests.on_site import accept, add_addresses, stop_the_calendar, work
from tests.teams import Team, pdf_text


def test_from_a_complaint_to_the_monthly_report(new_page, live_server, monkeypatch):
    stop_the_calendar(monkeypatch)
    team = Team()
    add_addresses(team)
    schedule = accept(team, team.submitted(data=work()))
    page = new_page(viewport=PHONE)
    page.goto(live_server.url + schedule.get_absolute_url())
    sign_in(page, "manager")
    click(page, "Letters delivered today")
    check(page, "Letter drop 1")

    click(page, "Complaints")
    click(page, "Log a complaint")
    page.get_by_label("Date").fill("4/3/2027")
    page.get_by_label("Time").fill("2am")
    page.get_by_label("Address").fill("1 Test Road")
    page.get_by_label("What was reported").fill("Mrs Quillfeather was woken by the paver.")
    page.get_by_label("Their name").fill("Zelda Quillfeather")
    page.get_by_label("Their phone").fill("021 555 0199")
    check(page, "Log a complaint")
    click(page, "Log it")
    check(page, "At that place and time")
    expect(page.get_by_text("Predicted here, from this Schedule alone: 60 dB")).to_be_visible()
    expect(page.get_by_text("Letters for Schedule 1")).to_be_visible()
    complaint_url = page.url

    click(page, "Record a survey")
    expect(page.get_by_label("Address")).to_have_value("1 Test Road")
    page.get_by_label("Start time").fill("02:30")
    page.get_by_label("Average, LAeq").fill("67")
    click(page, "Save the reading")
    check(page, "Action for the manager")
    page.get_by_label("What was done").fill("Put a screen round the paver.")
    click(page, "Close the action")
    check(page, "Closed action")

    page.goto(complaint_url)
    expect(page.get_by_text("67.0 dB LAeq at 1 Test Road")).to_be_visible()
    page.get_by_label("How it was closed").fill("Told Zelda about the screen.")
    click(page, "Save")
    check(page, "Closed")
    click(page, "Complaints")
    check(page, "Complaints and contacts")
    page.locator("summary", has_text="More").click()
    click(page, "Monthly report")
    check(page, "Monthly report for the council")
    with page.expect_download() as started:
        click(page, "Download as PDF")
    report = pdf_text(started.value.path().read_bytes())
    for words in ("67.0 dB LAeq", "22 dB", "Put a screen round the paver.", "was woken by the paver", "1 letter drop"):
        assert words in report
    for secret in ("Zelda", "Quillfeather", "0199"):
        assert secret not in report


def test_typing_outlives_a_reload_until_it_is_saved(page):
    team = Team()
    add_addresses(team)
    survey = {"address": "1 Test Road", "day": "2/3/2026", "time": "2am", "minutes": 15, "position": "facade"}
    team.contractor.post(f"{team.url}monitoring/survey", {**survey, "laeq_db": 60})
    page.goto(team.url)
    sign_in(page, "manager")
    put_back = page.get_by_text("It has been put back")
    complaint = {"Date": "2/3/2026", "Time": "2am", "Address": "1 Test Road", "What was reported": "Banging."}
    for path, typed, button in (
        ("complaints/new", complaint, "Log it"),
        ("complaints/1", {"How it was closed": "Padded the tailgate."}, "Save"),
        ("monitoring/readings/1/correct", {"Average, LAeq": "61", "Reason": "Misread."}, "Save the reading"),
        ("monitoring/readings/1", {"What was done": "Moved the pump."}, "Close the action"),
    ):
        page.goto(team.url + path)
        for label, text in typed.items():
            page.get_by_label(label).first.fill(text)
        page.reload()
        expect(put_back).to_be_visible()
        for label, text in typed.items():
            expect(page.get_by_label(label).first).to_have_value(text)
        click(page, button)
        expect(page.locator(".callout.success")).to_be_visible()
        page.wait_for_load_state()
        page.goto(team.url + path)
        expect(put_back).to_have_count(0)
