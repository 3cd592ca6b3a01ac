"""A survey on a phone, through a dropped signal."""

from playwright.sync_api import expect

from calculator.projects.monitoring_models import Reading
from tests.browser.driving import PHONE
from tests.browser.test_schedule import check, click, sign_in
from tests.on_site import accept, add_addresses, stop_the_calendar, work
from tests.teams import Team, png


def enter(page, address, time, level_db):
    page.get_by_label("Address").fill(address)
    page.get_by_label("Date").fill("2/3/2027")
    page.get_by_label("Start time").fill(time)
    page.get_by_label("Average").fill(level_db)


def test_a_dropped_signal_loses_nothing(new_page, live_server, monkeypatch):
    stop_the_calendar(monkeypatch)
    team = Team()
    add_addresses(team)
    accept(team, team.submitted(data=work()))
    page = new_page(viewport=PHONE)
    page.goto(f"{team.url}monitoring/survey?schedule=1")
    sign_in(page, "manager")
    enter(page, "1 Test Road", "2am", "66")
    page.get_by_label("Where the meter stood").select_option("free_field")
    expect(page.locator("#outcome")).to_contain_text("69.0 dB")
    check(page, "Record a survey")

    page.context.set_offline(True)
    photos = [{"name": f"{hue}.png", "mimeType": "image/png", "buffer": png(hue).read()} for hue in ("red", "blue")]
    page.get_by_label("Photos").set_input_files(photos)
    click(page, "Save the reading")
    expect(page.get_by_text("1 Test Road 2am is kept on this device")).to_be_visible()
    enter(page, "2 Tset Road", "3am", "55")
    click(page, "Save the reading")
    expect(page.get_by_text("2 Tset Road 3am is kept on this device")).to_be_visible()
    assert not Reading.objects.exists()

    # The page is closed, and the signal returns.
    page.goto("about:blank")
    page.context.set_offline(False)
    page.goto(f"{team.url}monitoring/survey")
    expect(page.get_by_text("Reading 1 is saved")).to_be_visible()
    assert Reading.objects.get().attachments.count() == 2
    click(page, "Open it")
    expect(page.locator("#faults")).to_contain_text("not among the project’s neighbours")
    page.get_by_label("Address").fill("2 Test Road")
    page.context.set_offline(True)
    click(page, "Save the reading")
    expect(page.get_by_text("2 Test Road 3am is kept on this device")).to_be_visible()
    page.get_by_label("Address").fill("The next one")
    page.context.set_offline(False)
    page.get_by_role("link", name="Reading 2 is saved").click()
    check(page, "Reading 2")
    click(page, "Monitoring")
    check(page, "Predicted against measured")
    page.goto(f"{team.url}monitoring/kits")
    check(page, "Meter kits")
