"""Made-up meter files, and putting them through the pages."""

from datetime import datetime, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.assessment.formatting import address_key

MONDAY = datetime(2026, 3, 16)


def table(levels_db, start=MONDAY + timedelta(hours=22), spelling="%Y-%m-%d %H:%M:%S"):
    """A row a minute. None leaves a gap."""
    lines = ["Start time,LAeq"]
    for minute, level_db in enumerate(levels_db):
        if level_db is not None:
            lines.append(f"{start + timedelta(minutes=minute):{spelling}},{level_db}")
    return "\n".join(lines).encode()


def upload(team, content, name="night.csv"):
    return team.contractor.post(f"{team.url}monitoring/files", {"file": SimpleUploadedFile(name, content)}, follow=True)


def address_of(team):
    return team.project.addresses.get_or_create(name="1 Test Road")[0].pk


def add_file(team, preview, **fields):
    fields = {"add": "", "address": address_of(team), "free_field": "0", **fields}
    return team.contractor.post(preview.request["PATH_INFO"], fields, follow=True)


def exclude(team, page, start, end, reason="A siren", day="16/3/2026"):
    fields = {"first_day": day, "last_day": day, "first_clock": start, "last_clock": end, "reason": reason}
    return team.contractor.post(page.request["PATH_INFO"], {"exclude": "", **fields}, follow=True)


def add_vibration(team, **fields):
    usual = {"day": "16/3/2026", "clock": "10:00", "where": "foundation", "kind": "transient"}
    fields = {"address": address_of(team), "din_building": "dwelling", **usual, **fields}
    return team.contractor.post(f"{team.url}monitoring/vibration", fields, follow=True)


def add_survey(team, stage, day, building="1 Test Road", **fields):
    fields = {
        "survey": "",
        "building": address_key(building),
        "stage": stage,
        "day": day,
        "surveyor": "Test surveyor",
        **fields,
    }
    return team.contractor.post(f"{team.url}monitoring/condition-surveys", fields, follow=True)


def meter_places(team):
    """The address of one of each page and file."""
    log = add_file(team, upload(team, table([40] * 15), "added.csv"))
    preview = upload(team, table([41] * 15), "waiting.csv")
    team.project.surveyed_buildings.create(name="1 Test Road")
    condition = add_survey(team, "before", "2/3/2026", report=SimpleUploadedFile("before.pdf", b"%PDF-1.4"))
    files = team.project.attachments
    return {
        "log": log.request["PATH_INFO"],
        "meter_preview": preview.request["PATH_INFO"],
        "vibration": add_vibration(team, vertical_ppv="1").request["PATH_INFO"],
        "condition": condition.request["PATH_INFO"],
        "log_original": files.get(name="added.csv").get_absolute_url(),
        "waiting_original": files.get(name="waiting.csv").get_absolute_url(),
        "condition_report": files.get(name="before.pdf").get_absolute_url(),
    }
