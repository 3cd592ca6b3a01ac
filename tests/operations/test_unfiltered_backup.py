"""SQLite kept text that PostgreSQL refuses, before there was a filter."""

import hashlib
import json
import sqlite3
from contextlib import closing

import psycopg

from tests.releases import unpack_database

REVISIONS = "SELECT fingerprint, text FROM projects_revision ORDER BY id"


def test_it_restores_into_postgresql_with_the_same_fingerprints(tmp_path, postgres, worksnoise):
    unpack_database(1, tmp_path / "laptop")
    with closing(sqlite3.connect(tmp_path / "laptop" / "worksnoise.sqlite3")) as database, database:
        applied = [["a\x00b", 1], ["c\ud800d", 2], ["Tōtara 🚜", 3]]
        history = {"a\x00": ["\udfff"]}
        database.execute(
            "UPDATE worksheet_sheet SET title = ?, applied = ?, history = ?",
            ["a\x00b", json.dumps(applied), json.dumps(history)],
        )
        for number, text in database.execute("SELECT id, text FROM projects_revision").fetchall():
            text = json.dumps({**json.loads(text), "project": "a\x00b\uffff"}, ensure_ascii=False)
            fingerprint = hashlib.sha256(text.encode()).hexdigest()
            database.execute(
                "UPDATE projects_revision SET text = ?, fingerprint = ? WHERE id = ?", [text, fingerprint, number]
            )
        revisions = database.execute(REVISIONS).fetchall()
    assert revisions

    worksnoise("laptop", "backup", tmp_path / "backup.zip")
    worksnoise("server", "restore", tmp_path / "backup.zip", DATABASE_URL=postgres.url)
    with psycopg.connect(postgres.url) as connection:
        assert connection.execute(REVISIONS).fetchall() == revisions
        sheet = connection.execute("SELECT title, applied, history FROM worksheet_sheet").fetchone()
    assert sheet == ("a\ufffdb", [["a\ufffdb", 1], ["c\ufffdd", 2], ["Tōtara 🚜", 3]], {"a\ufffd": ["\ufffd"]})
