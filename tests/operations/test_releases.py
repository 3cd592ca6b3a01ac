"""What was stored with any release opens, whole, in this one."""

import base64
import csv
import hashlib
import io
import json
import re
import sqlite3
import uuid
import zipfile
from contextlib import closing
from html import unescape
from urllib.parse import urljoin

import psycopg
import pytest
from django.apps import apps
from pypdf import PdfReader

from calculator.assessment import assess
from calculator.exchange.exporting.document_json import read_json
from tests.releases import FOLDER, PASSWORD, RELEASED, UNFINISHED, VERSIONS, load_postgres, unpack_database
from tests.servers import Visitor, serving, total_in, value_in

# The first activity at the first neighbour.
LEVELS_DB = {
    "nzs6803": 71,  # The calculator screen in the NZTA guide.
    "bs5228": 64,  # BS 5228-1 example 2.
    "fta": 95,  # 101 and 88 dB at 50 ft, each 6 dB less at 100 ft.
    "hk": 70,  # 112 three times is 117 by Table 4; less 50 by Table 5; plus 3. The pump adds nothing.
    "street": 63,  # 80 dB at 10 m is 20 less at 100 m; plus 3.
}
DOCUMENTS = sorted(FOLDER.glob("[0-9]*/*.json"))
ROLES = ("contractor", "manager", "council")


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part or (isinstance(whole, list) and set(whole) == {part})


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_document(path):
    text = path.read_bytes()
    result = assess(read_json(text))
    assert result.results[0].laeq == pytest.approx(LEVELS_DB[path.stem], abs=0.5)
    assert holds(result.document.model_dump(mode="json"), json.loads(text))


def test_the_newest_release_has_a_row_in_every_table():
    """If this fails, add one in tests/releases/whole_project.py, and store the release again."""
    with zipfile.ZipFile(FOLDER / f"{VERSIONS[-1]}/backup.zip") as archive:
        counts = json.loads(archive.read("manifest.json"))["rows"]
    tables = []
    for app in ("projects", "worksheet", "equipment_library"):
        tables += [model._meta.db_table for model in apps.get_app_config(app).get_models(include_auto_created=True)]
    assert [table for table in tables if not counts.get(table)] == []


def rows_in(backup):
    tables = {}
    with zipfile.ZipFile(backup) as archive:
        for name in archive.namelist():
            if name.startswith(("projects_", "worksheet_", "auth_user.")):
                tables[name.removesuffix(".jsonl")] = [json.loads(line) for line in archive.open(name)]
    return tables


def stored_sites():
    """Until a release is out, today's code wrote all its forms, and one is enough."""
    sites = []
    for version in VERSIONS:
        forms = ("sqlite", "postgresql", "backup") if version in RELEASED else ("sqlite",)
        sites += [(version, form) for form in forms]
    return sites


@pytest.mark.parametrize(("version", "form"), stored_sites())
def test_a_stored_site(version, form, tmp_path, worksnoise, request):
    stored = rows_in(FOLDER / f"{version}/backup.zip")
    database = {}
    if form == "sqlite":
        unpack_database(version, tmp_path / "site")
    elif form == "postgresql":
        (tmp_path / "site").mkdir()
        database["DATABASE_URL"] = request.getfixturevalue("postgres").url
        load_postgres(version, database["DATABASE_URL"])
    else:
        worksnoise("site", "restore", FOLDER / f"{version}/backup.zip")

    with serving(tmp_path / "site", **database) as server:
        check_links(Visitor(server.url), stored)
        manager = signed_in(server, stored, "manager")
        check_revisions(manager, stored)
        check_files(manager, stored)
        if version == 1:
            check_that_neighbours_became_addresses(manager, stored, tmp_path / "site", database)
        # The oldest has the furthest to come, and the newest has the most pages.
        if (version, form) in ((1, "postgresql"), (VERSIONS[-1], "sqlite")):
            for role in ROLES:
                visitor = manager if role == "manager" else signed_in(server, stored, role)
                assert len(open_every_kind_of_page(visitor)) > 15


def signed_in(server, stored, role):
    [email] = [user["email"] for user in stored["auth_user"] if user["email"].startswith(role)]
    visitor = Visitor(server.url)
    visitor.sign_in(email, PASSWORD)
    return visitor


def check_links(stranger, stored):
    """Those that were sent to people with no account."""
    sheets = {sheet["title"]: sheet for sheet in stored["worksheet_sheet"]}
    shared = [sheet for sheet in sheets.values() if sheet["frozen"]]
    assert len(shared) >= 4
    for sheet in shared:
        assert int(total_in(stranger.get(f"/sheets/{sheet['id']}/"))) == LEVELS_DB[sheet["title"]]
    unfinished = stranger.get(f"/sheets/{sheets['unfinished']['id']}/")
    assert {key: value_in(unfinished, key) for key in UNFINISHED} == UNFINISHED
    assert "Sample chipper" in stranger.get("/library/SAMPLE.1/")
    schedules = {schedule["id"]: schedule for schedule in stored["projects_schedule"]}
    for revision in stored["projects_revision"]:
        link = f"/check/{schedules[revision['schedule_id']]['link_token']}/{revision['number']}/"
        assert hashlib.sha256(stranger.fetch(f"{link}frozen.json")).hexdigest() == revision["fingerprint"]
    assert revision["fingerprint"] in stranger.get(link)
    for schedule in schedules.values():
        if schedule.get("crew_token"):
            assert schedule["title"] in stranger.get(f"/crew/{schedule['crew_token']}/")


def check_revisions(manager, stored):
    assert len(stored["projects_revision"]) >= 3
    for revision in stored["projects_revision"]:
        url = f"/schedules/{revision['schedule_id']}/{revision['number']}/"
        page = unescape(manager.get(url))
        content = json.loads(revision["text"])
        assert revision["fingerprint"] in page
        assert content["verdict"]["text"] in page
        assert "No known correction" not in page
    report = PdfReader(io.BytesIO(manager.fetch(f"{url}schedule.pdf")))
    assert content["verdict"]["text"][:30] in report.pages[0].extract_text()
    for project in stored["projects_project"]:
        exported = manager.fetch(f"/projects/{project['id']}/register.csv").decode("utf-8-sig")
        for row in csv.DictReader(io.StringIO(exported)):
            assert (row["Verdict"] == "over") == row["Prediction"].startswith("Over")
            assert bool(row["Verdict"]) == bool(row["Revision"])


def check_files(manager, stored):
    for version in stored.get("projects_planversion", ()):
        url = f"/projects/{version['project_id']}/management-plan/versions/{version['number']}"
        assert hashlib.sha256(manager.fetch(f"{url}.json")).hexdigest() == version["fingerprint"]
        for name, key in json.loads(version["text"])["images"].items():
            assert hashlib.sha256(manager.fetch(f"{url}/picture.{name}")).hexdigest() == key
    for file in stored.get("projects_attachment", ()):
        content = manager.fetch(f"/projects/{file['project_id']}/attachments/{file['id']}")
        assert content == base64.b64decode(file["content"])


def check_that_neighbours_became_addresses(manager, stored, folder, database):
    [project] = stored["projects_project"]
    page = unescape(manager.get(f"/projects/{project['id']}/addresses"))
    assert all(receiver["name"] in page for receiver in project["terms_data"]["receivers"])
    # The council had not agreed that it is industrial, so that still waits.
    assert "Neighbour “Sample Timber Yard”" in unescape(manager.get(f"/projects/{project['id']}/terms"))
    new = psycopg.connect(database["DATABASE_URL"]) if database else sqlite3.connect(folder / "worksnoise.sqlite3")
    with closing(new):
        names = {str(uuid.UUID(str(key))): name for key, name in new.execute("SELECT id, name FROM projects_address")}
        drafts = new.execute(
            "SELECT CAST(draft AS text) FROM worksheet_sheet WHERE id IN (SELECT sheet_id FROM projects_schedule)"
        )
        first_ids = {json.loads(draft).get("r1.address_id") for (draft,) in drafts}
    assert "12 Sample Street" in {names.get(address_id) for address_id in first_ids}


def kind_of_page(url):
    """One page stands for all of its kind. Downloads count as one kind, because they are slow."""
    path = url.partition("?")[0]
    if "." in path and not path.endswith("record.zip"):
        return "download"
    return re.sub(r"[0-9a-f-]{36}|\d+|(?<=sections/)\w+", "*", path)


def open_every_kind_of_page(visitor, kind_of=kind_of_page):
    """Follows the links in a person's projects. A page that fails raises an error."""
    opened = {}
    waiting = ["/projects/"]
    while waiting:
        url = waiting.pop()
        if kind_of(url) in opened:
            continue
        opened[kind_of(url)] = url
        with visitor.opener.open(visitor.url + url, timeout=120) as response:
            content = response.read()
            here = response.url.removeprefix(visitor.url)
        if url.endswith("record.zip"):
            assert b"could not be made" not in zipfile.ZipFile(io.BytesIO(content)).read("Index.html")
        elif content[:100].lstrip().lower().startswith(b"<!doctype html"):
            for link in re.findall(r'(?:<a [^>]*href|<img [^>]*src|hx-get)="([^"#]+)', content.decode()):
                target = urljoin(here, unescape(link))
                if target.startswith(("/projects/", "/schedules/", "/sheets/", "/crew/")):
                    waiting.append(target)
    return list(opened.values())


def test_sqlite_is_backed_up_once_before_its_upgrade(tmp_path, worksnoise):
    unpack_database(1, tmp_path / "site")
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
