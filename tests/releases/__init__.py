"""What users could have stored with each release. Every later release must open all of it.

A release's folder never changes once it is in `RELEASED`. Until then, `python -m tests.releases N` stores it afresh
from its documents. `postgresql/N.sql.gz` is the same site as that release kept it in PostgreSQL, and
`results/N.json.gz` holds what its `calc --format json` printed for each document.
"""

import gzip
import json
from pathlib import Path

import psycopg

FOLDER = Path(__file__).parent
VERSIONS = sorted(int(folder.name) for folder in FOLDER.iterdir() if folder.name.isdecimal())
RELEASED = (1,)
PASSWORD = "a sample password"
UNFINISHED = {"i3.distance_m@r1": "about fifty", "i4.distance_m@r1": "200 ft", "doc.title": "Half done"}


def unpack_database(version, folder):
    folder.mkdir()
    (folder / "worksnoise.sqlite3").write_bytes(
        gzip.decompress((FOLDER / f"{version}/database.sqlite3.gz").read_bytes())
    )


def load_postgres(version, url):
    with psycopg.connect(url) as connection:
        connection.execute(gzip.decompress((FOLDER / f"postgresql/{version}.sql.gz").read_bytes()))


def results_of(version):
    return json.loads(gzip.decompress((FOLDER / f"results/{version}.json.gz").read_bytes()))
