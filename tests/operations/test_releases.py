"""What was stored with any release opens, whole, in this one."""

import csv
import hashlib
import io
import json
import sqlite3
import uuid
import zipfile
from contextlib import closing
from html import unescape

import pytest
from pypdf import PdfReader

from calculator.assessment import assess
from calculator.exchange.exporting.document_json import read_json
from tests.releases import FOLDER, PASSWORD, UNFINISHED, VERSIONS, unpack_database
from tests.servers import Visitor, serving, total_in, value_in

# The first activity at the first neighbour.
LEVELS_DB = {
    "nzs6803": 71,  # The calculator screen in the NZTA guide.
    "bs5228": 64,  # BS 5228-1 example 2.
    "fta": 95,  # 101 and 88 dB at 50 ft, each 6 dB less at 100 ft.
    "hk": 70,  # 112 three times is 117 by Table 4; less 50 by Table 5; plus 3. The pump adds nothing.
}


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part or (isinstance(whole, list) and set(whole) == {part})


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("name", LEVELS_DB)
def test_a_document(version, name):
    text = (FOLDER / f"{version}/{name}.json").read_bytes()
    result = assess(read_json(text))
    assert result.results[0].laeq == pytest.approx(LEVELS_DB[name], abs=0.5)
    assert holds(result.document.model_dump(mode="json"), json.loads(text))


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("form", ["database", "backup"])
def test_a_stored_site(version, form, tmp_path, worksnoise):
    unpack_database(version, tmp_path / "as it was")
    with closing(sqlite3.connect(tmp_path / "as it was/worksnoise.sqlite3")) as old:
        sheets = {
            title: f"/sheets/{uuid.UUID(key)}/" for title, key in old.execute("SELECT title, id FROM worksheet_sheet")
        }
        revisions = old.execute("SELECT schedule_id, number, fingerprint, text FROM projects_revision").fetchall()
        projects = old.execute("SELECT DISTINCT project_id FROM projects_schedule").fetchall()
        terms = dict(old.execute("SELECT id, terms_data FROM projects_project"))
        [(email,)] = old.execute("SELECT email FROM auth_user WHERE email LIKE 'manager%'")
    if form == "database":
        unpack_database(version, tmp_path / "site")
    else:
        worksnoise("site", "restore", FOLDER / f"{version}/backup.zip")

    with serving(tmp_path / "site") as server:
        visitor = Visitor(server.url)
        assert {name: int(total_in(visitor.get(sheets[name]))) for name in LEVELS_DB} == LEVELS_DB
        assert {key: value_in(visitor.get(sheets["unfinished"]), key) for key in UNFINISHED} == UNFINISHED
        assert "Sample chipper" in visitor.get("/library/SAMPLE.1/")
        visitor.sign_in(email, PASSWORD)
        assert len(revisions) > 3
        for schedule, number, fingerprint, text in revisions:
            assert hashlib.sha256(text.encode()).hexdigest() == fingerprint
            url = f"/schedules/{uuid.UUID(schedule)}/{number}/"
            page = unescape(visitor.get(url))
            assert fingerprint in page
            assert json.loads(text)["verdict"]["text"] in page
            assert "No known correction" not in page
        for (project,) in projects:
            exported = visitor.fetch(f"/projects/{uuid.UUID(project)}/register.csv").decode("utf-8-sig")
            for row in csv.DictReader(io.StringIO(exported)):
                assert (row["Verdict"] == "over") == row["Prediction"].startswith("Over")
                assert bool(row["Verdict"]) == bool(row["Revision"])
        for (project,) in projects:
            page = unescape(visitor.get(f"/projects/{uuid.UUID(project)}/addresses"))
            assert all(receiver["name"] in page for receiver in json.loads(terms[project])["receivers"])
            terms_page = unescape(visitor.get(f"/projects/{uuid.UUID(project)}/terms"))
            # The council had not agreed that it is industrial, so that still waits.
            assert "Neighbour “Sample Timber Yard”" in terms_page
        with closing(sqlite3.connect(tmp_path / "site/worksnoise.sqlite3")) as new:
            names = {str(uuid.UUID(key)): name for key, name in new.execute("SELECT id, name FROM projects_address")}
            drafts = new.execute(
                "SELECT draft FROM worksheet_sheet WHERE id IN (SELECT sheet_id FROM projects_schedule)"
            )
            first_ids = {json.loads(draft).get("r1.address_id") for (draft,) in drafts}
        assert "12 Sample Street" in {names.get(address_id) for address_id in first_ids}
        report = PdfReader(io.BytesIO(visitor.fetch(f"{url}schedule.pdf")))
        assert "Excavation at House" in report.pages[0].extract_text()


@pytest.mark.parametrize("version", VERSIONS)
def test_sqlite_is_backed_up_once_before_its_upgrade(version, tmp_path, worksnoise):
    unpack_database(version, tmp_path / "site")
    with closing(sqlite3.connect(tmp_path / "site/worksnoise.sqlite3")) as old:
        migrations = sorted(old.execute("SELECT app, name FROM django_migrations"))
        [(sheet_count,)] = old.execute("SELECT count(*) FROM worksheet_sheet")
    for _ in range(2):
        worksnoise("site", "clear-sheets", "--dry-run")
    (path,) = (tmp_path / "site").glob("before-upgrade-*.zip")
    with zipfile.ZipFile(path) as archive:
        manifest = json.loads(archive.read("manifest.json"))
    assert [tuple(migration) for migration in manifest["migrations"]] == migrations
    assert manifest["rows"]["worksheet_sheet"] == sheet_count
