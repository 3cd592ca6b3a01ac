"""What is stored of a release through its own command, whichever release that is."""

import gzip
import json
import os
import subprocess

import psycopg

from tests.postgres import programs, running_postgres
from tests.releases import FOLDER


def write_packed(path, content):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(gzip.compress(content, mtime=0))


def store_results(version, command):
    results = {}
    for path in sorted((FOLDER / str(version)).glob("*.json")):
        printed = subprocess.run([*command, "calc", path, "--format", "json"], capture_output=True, check=True).stdout
        results[path.stem] = json.loads(printed)
    write_packed(FOLDER / f"results/{version}.json.gz", json.dumps(results, ensure_ascii=False).encode())


def store_postgres(version, command):
    with running_postgres() as server:
        environment = {**os.environ, "DATABASE_URL": server.url}
        subprocess.run([*command, "restore", FOLDER / f"{version}/backup.zip"], env=environment, check=True)
        with psycopg.connect(server.url) as connection:
            # The published entries are loaded again at start-up.
            connection.execute("DELETE FROM equipment_library_equipment WHERE source <> 'local'")
        dump = [programs() / "pg_dump", "--inserts", "--no-owner", "--no-privileges", server.url]
        lines = subprocess.run(dump, capture_output=True, check=True).stdout.splitlines(keepends=True)
    # Without what only psql, or only this version of PostgreSQL, understands.
    kept = [
        line for line in lines if not line.startswith((b"\\restrict ", b"\\unrestrict ", b"SET transaction_timeout"))
    ]
    write_packed(FOLDER / f"postgresql/{version}.sql.gz", b"".join(kept))
