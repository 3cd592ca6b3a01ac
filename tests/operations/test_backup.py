"""Backup and restore, through the command."""

import hashlib
import json
import sqlite3
import zipfile
from contextlib import closing

import psycopg

from tests.releases import unpack_database
from tests.servers import Visitor, serving
from tests.tabs import DISTANCE

REVISIONS = "SELECT fingerprint, text FROM projects_revision ORDER BY id"
NIGHTS = "SELECT day, moved_to, activities, note FROM projects_night ORDER BY id"
A_NIGHT = """
    INSERT INTO projects_night
    (schedule_id, revision_number, day, worked, activities, moved_to, start, "end", outside, note)
    SELECT id, 1, '2001-03-02', 0, '[0]', '2001-03-08', '', '', '', 'Rain' FROM projects_schedule LIMIT 1
"""
PICTURES = "SELECT key, content FROM worksheet_picture"


def query(folder, sql):
    with closing(sqlite3.connect(folder / "worksnoise.sqlite3")) as connection, connection:
        return connection.execute(sql).fetchall()


def rows_in(path):
    with zipfile.ZipFile(path) as archive:
        names = (name for name in archive.namelist() if name.endswith(".jsonl"))
        return {
            name: sorted(json.dumps(json.loads(line), sort_keys=True) for line in archive.open(name)) for name in names
        }


def test_everything_moves_from_sqlite_to_postgresql_and_back(tmp_path, postgres, worksnoise):
    on_postgres = {"DATABASE_URL": postgres.url}
    unpack_database(1, tmp_path / "laptop")
    account = json.loads(worksnoise("laptop", "demo", "--json"))["accounts"][0]
    revisions = query(tmp_path / "laptop", REVISIONS)
    assert len(revisions) > 3
    query(tmp_path / "laptop", A_NIGHT)
    nights = query(tmp_path / "laptop", NIGHTS)
    assert nights

    worksnoise("laptop", "backup", tmp_path / "first.zip")
    worksnoise("server", "restore", tmp_path / "first.zip", **on_postgres)
    with psycopg.connect(postgres.url) as connection:
        assert connection.execute(REVISIONS).fetchall() == revisions
        pictures = connection.execute(PICTURES).fetchall()
    assert all(hashlib.sha256(text.encode()).hexdigest() == fingerprint for fingerprint, text in revisions)
    assert pictures
    assert all(hashlib.sha256(content).hexdigest() == key for key, content in pictures)

    worksnoise("server", "backup", tmp_path / "second.zip", **on_postgres)
    assert rows_in(tmp_path / "second.zip") == rows_in(tmp_path / "first.zip")
    worksnoise("again", "restore", tmp_path / "second.zip")
    assert query(tmp_path / "again", REVISIONS) == revisions
    assert query(tmp_path / "again", NIGHTS) == nights

    # New rows must not be given the numbers of restored ones.
    worksnoise("server", "demo", **on_postgres)
    with serving(tmp_path / "server", **on_postgres) as server:
        visitor = Visitor(server.url)
        assert "sample" in visitor.sign_in(account["email"], account["password"]).lower()
        visitor.open_sheet()
        assert 'data-revision="1"' in visitor.edit(DISTANCE, "60")
    assert "--overwrite" in worksnoise("server", "restore", tmp_path / "first.zip", succeeds=False, **on_postgres)
    worksnoise("server", "restore", tmp_path / "first.zip", "--overwrite", **on_postgres)
    with psycopg.connect(postgres.url) as connection:
        assert connection.execute(REVISIONS).fetchall() == revisions


def test_what_is_refused_changes_nothing(tmp_path, worksnoise):
    site, backup = tmp_path / "site", tmp_path / "backup.zip"
    unpack_database(1, site)
    before = query(site, REVISIONS)
    worksnoise("site", "backup", backup)

    def altered(name, change):
        with zipfile.ZipFile(backup) as source, zipfile.ZipFile(tmp_path / "altered.zip", "w") as copy:
            for each in source.namelist():
                copy.writestr(each, change(source.read(each)) if each == name else source.read(each))
        return worksnoise("site", "restore", tmp_path / "altered.zip", "--overwrite", succeeds=False)

    assert "--overwrite" in worksnoise("site", "restore", backup, succeeds=False)
    assert "damaged" in altered("projects_revision.jsonl", lambda content: content.split(b"\n", 1)[1])
    assert "later WorksNoise" in altered("manifest.json", lambda content: content.replace(b"0002_cache", b"0099_later"))
    assert "not a backup" in worksnoise("site", "backup", site / "worksnoise.sqlite3", succeeds=False)
    assert "no WorksNoise database" in worksnoise("empty", "backup", backup, succeeds=False)
    assert query(site, REVISIONS) == before
    assert len(rows_in(backup)["projects_revision.jsonl"]) == len(before)
