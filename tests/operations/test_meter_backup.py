"""A backup holds every table of a project, with its logs, photos and certificates byte for byte."""

from tests.operations.test_backup import query
from tests.releases import VERSIONS, unpack_database

TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND (name LIKE 'projects%' OR name LIKE 'worksheet%')"


def test_they_come_back_from_a_backup(tmp_path, worksnoise):
    unpack_database(VERSIONS[-1], tmp_path / "site")
    worksnoise("site", "backup", tmp_path / "backup.zip")
    worksnoise("again", "restore", tmp_path / "backup.zip")
    tables = query(tmp_path / "site", TABLES)
    assert len(tables) > 30
    for (table,) in tables:
        columns = [f'"{column[1]}"' for column in query(tmp_path / "site", f"PRAGMA table_info({table})")]
        sql = f"SELECT {', '.join(columns)} FROM {table} ORDER BY 1"
        assert query(tmp_path / "again", sql) == query(tmp_path / "site", sql), table
