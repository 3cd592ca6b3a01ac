"""A project's whole record, as a zip."""

import csv
import errno
import hashlib
import io
import json
import re
import tracemalloc
import zipfile
from html import unescape
from urllib.parse import unquote

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import models

from calculator.assessment import assess
from calculator.exchange.exporting.document_json import read_json
from calculator.projects.models import Revision
from calculator.projects.record.names import Paths, file_name
from calculator.projects.team.new_project import start_project
from calculator.worksheet.models import Picture
from tests.releases.whole_project import LOG, whole_project
from tests.tabs import text_of
from tests.teams import pdf_text

# Every model of a project is in one of these two.
HELD = {
    "Project": "Project/Conditions and limits.json",
    "ComplaintDeadline": "Project/Conditions and limits.json",
    "MonitoringSettings": "Project/Conditions and limits.json",
    "Member": "Project/People.csv",
    "Measurement": "Project/Measured equipment.csv",
    "Event": "Project/History.csv",
    "Address": "Neighbours/Addresses.csv",
    "SensitiveTime": "Neighbours/Sensitive times.csv",
    "Offer": "Neighbours/Offers.csv",
    "Contact": "Neighbours/Complaints and contacts.csv",
    "ContactChange": "Neighbours/Changes to complaints.csv",
    "Schedule": "Schedules/Register.csv",
    "Revision": "Schedules/001 Night paving/Revision 2/Frozen text.json",
    "Night": "Schedules/001 Night paving/Nights.csv",
    "ManagementPlan": "Management plan/Working copy/Words.json",
    "PlanVersion": "Management plan/Version 1/Frozen text.json",
    "TypicalActivity": "Management plan/Typical activities/01 Surfacing/Document.json",
    "Attachment": "Monitoring/Uploads.csv",
    "Kit": "Monitoring/Meter kits.csv",
    "Certificate": "Monitoring/Calibrations.csv",
    "Reading": "Monitoring/Readings.csv",
    "ReadingChange": "Monitoring/Changes to readings.csv",
    "Action": "Monitoring/Actions.csv",
    "MeterFile": "Monitoring/Readings/0002/Working.json",
    "SurveyedBuilding": "Monitoring/Condition surveys.csv",
    "ConditionSurvey": "Monitoring/Condition surveys.csv",
}
LEFT_OUT = {
    "Invitation": "It lets a person in.",
    "StoredFootprint": "It is worked out from the revisions.",
}
# Texts of those models that are no part of the record: private links, and what only the software reads.
TEXTS_LEFT_OUT = {
    "Project": {"addresses_code"},
    "Schedule": {"link_token", "crew_token", "verdict_status"},
    "Event": {"state"},
    "Address": {"key", "search_text", "street_order"},
    "Contact": {"first_code"},
    "ContactChange": {"field"},
    "Attachment": {"media_type"},
    "Reading": {"key", "verdict_status"},
}


def record_of(team):
    response = team.manager.get(f"{team.url}record.zip")
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def words_in(files):
    """Every cell, and every other text file whole."""
    words = []
    for name, content in files.items():
        if name.endswith(".csv"):
            for row in rows_of(content):
                words += row.values()
        elif name.endswith((".json", ".txt", ".html")):
            words.append(content.decode())
    return "\n".join(words)


def test_every_model_is_held_or_left_out_on_purpose():
    assert {model.__name__ for model in apps.get_app_config("projects").get_models()} == {*HELD, *LEFT_OUT}


def test_a_whole_project(library):
    """One test, because building the project and its record takes seconds."""
    team = whole_project()
    other = start_project(team.manager.user, "Another’s").project
    other.addresses.create(name="9 Elsewhere Road")
    other.attachments.create(name="elsewhere.txt", content=b"Elsewhere")
    files = record_of(team)
    other.delete()

    _check_that_nothing_is_lost(files)
    _check_that_nothing_private_is_given(files, team)
    _check_the_index(files)
    folder = "Schedules/001 Night paving"
    revision = Revision.objects.get(schedule__number=1, number=2)
    report = pdf_text(files[f"{folder}/Revision 2/Schedule.pdf"])
    assert revision.fingerprint in report
    assert "Send the first night’s readings." in report
    assert "1 Test Road" in pdf_text(files[f"{folder}/Revision 2/Letters.pdf"])
    assert "No margin here." in pdf_text(files["Project/Conditions and limits.pdf"])
    assert "Certified as it is." in pdf_text(files["Management plan/Version 1/Management plan.pdf"])
    assert "not yet issued" in pdf_text(files["Management plan/Working copy/Draft.pdf"])
    assert "Draft: not yet submitted" in pdf_text(files["Schedules/003 Line marking/Draft/Draft.pdf"])
    assert b"about fifty" in files["Schedules/004 Half an idea/Draft/As typed.json"]
    # 47 dB at 10 m, and 3 dB for the façade.
    document = read_json(files["Schedules/002 Breaking rock/Revision 1/Document.json"])
    assert assess(document).results[0].laeq == pytest.approx(50)
    assert files["Monitoring/Readings/0002/night.csv"] == LOG
    # The one minute at 80 dB is excluded.
    quarters = rows_of(files["Monitoring/Readings/0002/Quarter-hours.csv"])
    assert [float(row["Corrected LAeq (dB)"]) for row in quarters] == [50, 40]
    assert rows_of(files["Monitoring/Calibrations.csv"])[0]["File"] == "Monitoring/Certificates/meter.pdf"


def _check_that_nothing_is_lost(files):
    words = words_in(files)
    assert set(HELD.values()) <= set(files)
    for name in HELD:
        model = apps.get_model("projects", name)
        assert model.objects.exists(), f"The whole project needs a {name}."
        for field in model._meta.concrete_fields:
            if not isinstance(field, models.CharField | models.TextField) or field.name in TEXTS_LEFT_OUT.get(name, ()):
                continue
            labels = dict(field.choices or ())
            for text in model.objects.values_list(field.name, flat=True):
                assert text in words or labels.get(text, text) in words, f"{name}.{field.name}"
    for model in (apps.get_model("projects.Attachment"), Picture):
        for content in model.objects.values_list("content", flat=True):
            assert bytes(content) in files.values()


def _check_that_nothing_private_is_given(files, team):
    schedule = team.project.schedules.get(number=1)
    private = [schedule.link_token, schedule.crew_token, team.project.invitations.get().token, "Elsewhere"]
    private += User.objects.values_list("password", flat=True)
    for name, content in files.items():
        is_printed = name.endswith(".pdf") and not name.startswith("Monitoring")
        text = pdf_text(content).replace(" ", "") if is_printed else content.decode(errors="replace")
        assert [secret for secret in private if secret in text] == [], name


def _check_the_index(files):
    index = files["Index.html"].decode()
    linked = {unquote(unescape(href)) for href in re.findall(r'href="([^"]+)"', index)}
    assert linked == set(files) - {"Index.html"}
    sums = {}
    for line in files["SHA256SUMS.txt"].decode().splitlines():
        digest, name = line.split("  ", 1)
        sums[name] = digest
        assert hashlib.sha256(files[name]).hexdigest() == digest
        assert digest in index or name == "Index.html"
    assert set(sums) == set(files) - {"SHA256SUMS.txt"}
    fingerprints = []
    for model in (Revision, apps.get_model("projects.PlanVersion")):
        fingerprints += model.objects.values_list("fingerprint", flat=True)
    assert sorted(sums[name] for name in sums if name.endswith("Frozen text.json")) == sorted(fingerprints)
    assert index.count("It matches its fingerprint.") == 4
    assert "This holds personal details" in index
    unfinished = "Schedules/004 Half an idea/Draft"
    assert re.findall(r"<li><b>(.*?)</b>", index) == [f"{unfinished}/Document.json", f"{unfinished}/Draft.pdf"]


def test_a_damaged_revision_is_named_and_loses_nothing_else(team):
    damaged = team.submitted()
    team.submitted()
    damaged.revisions.update(text='{"cut sho')
    files = record_of(team)
    index = files["Index.html"].decode()
    assert files["Schedules/001 Night paving/Revision 1/Frozen text.json"] == b'{"cut sho'
    assert "Do not rely on Schedules/001 Night paving/Revision 1/Frozen text.json" in index
    assert "<b>Schedules/001 Night paving/Revision 1</b>: It could not be made." in index
    assert "Schedules/002 Night paving/Revision 1/Schedule.pdf" in files


def test_users_text_stays_text(team):
    team.set_terms({"name": "<script>alert(1)</script>"})
    team.project.addresses.create(name="=1+1", notes="@SUM(A1)\n" + "long " * 8000)
    team.save(team.draft(), title='../..\\a: "b"?')
    for name in ("Photo.JPG", "photo.jpg", "../../x.csv", "50% #1.txt"):
        team.project.attachments.create(name=name, content=name.encode())
    files = record_of(team)
    assert b"<script>" not in files["Index.html"]
    assert b'href="Monitoring/Other%20files/50%25%20%231.txt"' in files["Index.html"]
    [address] = rows_of(files["Neighbours/Addresses.csv"])
    assert "'=1+1" in address.values()
    assert address["Contact notes"] == "'@SUM(A1)\n" + "long " * 8000
    assert json.loads(files["Schedules/001 .. .. a b/Draft/As typed.json"])
    assert files["Monitoring/Other files/Photo.JPG"] == b"Photo.JPG"
    assert files["Monitoring/Other files/photo (2).jpg"] == b"photo.jpg"
    assert files["Monitoring/Other files/x.csv"] == b"../../x.csv"


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("CON.txt", "_CON.txt"),
        ("nul", "_nul"),
        ("com1.tar.gz", "_com1.tar.gz"),
        ("console.txt", "console.txt"),
        ("..", "Unnamed"),
        (".csv", "Unnamed.csv"),
        ("Tōtara  log. ", "Tōtara log"),
        ("a\u202efdp\n.exe", "a fdp.exe"),
        ("音" * 190 + ".xlsx", "音" * 50 + ".xlsx"),
    ],
)
def test_a_name_that_windows_can_unpack(typed, name):
    assert file_name(typed) == name


def test_no_path_is_given_twice():
    paths = Paths()
    given = [paths.unused(path) for path in ("a/b (2).txt", "a/b.txt", "a/B.txt", "a.b/c", "a.b/c")]
    assert given == ["a/b (2).txt", "a/b.txt", "a/B (3).txt", "a.b/c", "a.b/c (2)"]


def test_one_file_is_in_memory_at_a_time(team):
    size = 2 << 20
    for number in range(20):
        team.project.attachments.create(name=f"{number}.jpg", content=bytes(size))
    record_of(team)
    tracemalloc.start()
    response = team.manager.get(f"{team.url}record.zip")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(response.getvalue()) > 20 * size
    assert peak < 5 * size


def test_a_full_disk_gives_its_cause_and_no_zip(team, monkeypatch):
    class FullDisk(io.BytesIO):
        def write(self, content):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.TemporaryFile", FullDisk)
    page = team.manager.get(f"{team.url}record.zip", follow=True)
    assert "could not write the record (No space left on device)" in text_of(page)


def test_only_a_manager_is_offered_it(team):
    pages = [client.get(f"{team.url}history") for client in (team.contractor, team.manager, team.council)]
    assert [b"record.zip" in page.content for page in pages] == [False, True, False]
