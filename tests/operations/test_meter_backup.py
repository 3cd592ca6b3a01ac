"""A backup holds meters' files and condition surveys, byte for byte."""

from tests.operations.test_backup import query
from tests.releases import unpack_database

ROWS = (
    """INSERT INTO projects_attachment (id, project_id, name, media_type, content, uploaded_by, at, personal)
    SELECT id, id, 'log.csv', 'text/csv', x'fffe0041', 'Test', '2026-03-16 00:00:00', 0
    FROM projects_project LIMIT 1""",
    """INSERT INTO projects_meterfile (id, project_id, original_id, digest, recognised, levels, exclusions, version)
    SELECT id, project_id, id, '', '{}', x'504b00ff', '[{"reason": "Rain"}]', 1 FROM projects_attachment LIMIT 1""",
    """INSERT INTO projects_surveyedbuilding (project_id, name, why)
    SELECT id, '1 Test Road', 'Asked' FROM projects_project LIMIT 1""",
    """INSERT INTO projects_conditionsurvey
    (building_id, stage, day, surveyor, findings, verified, report_id, withdrawn_because)
    SELECT b.id, 'before', '2026-03-02', 'Test', 'A crack', 1, a.id, ''
    FROM projects_surveyedbuilding b, projects_attachment a LIMIT 1""",
)


def test_they_come_back_from_a_backup(tmp_path, worksnoise):
    unpack_database(1, tmp_path / "site")
    worksnoise("site", "demo")
    for sql in ROWS:
        query(tmp_path / "site", sql)
    worksnoise("site", "backup", tmp_path / "backup.zip")
    worksnoise("again", "restore", tmp_path / "backup.zip")
    for table in ("attachment", "meterfile", "surveyedbuilding", "conditionsurvey"):
        sql = f"SELECT * FROM projects_{table} ORDER BY id"
        assert query(tmp_path / "again", sql) == query(tmp_path / "site", sql) != []
