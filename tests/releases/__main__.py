"""Stores a small site with one of everything, as this release's code keeps it. It needs PostgreSQL's programs."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from calculator.config.serve import set_up
from tests.releases import FOLDER, PASSWORD, RELEASED, UNFINISHED
from tests.releases.storing import store_postgres, store_results, write_packed

COMMAND = [sys.executable, "-c", "import sys, calculator.cli; sys.exit(calculator.cli.main())"]


def fill(folder):
    from django.contrib.auth.models import User
    from django.test import Client

    from calculator.assessment.noise.library_entries import attach_entries
    from calculator.exchange.exporting.document_json import read_json
    from calculator.worksheet.draft.from_document import draft_of
    from calculator.worksheet.models import Sheet
    from equipment_library.catalogue import packaged_catalogue
    from equipment_library.models import Equipment
    from tests.releases.whole_project import whole_project
    from tests.tabs import Tab

    whole_project()
    for user in User.objects.all():
        user.set_password(PASSWORD)
        user.save()
    for path in folder.glob("*.json"):
        draft = draft_of(attach_entries(read_json(path.read_bytes()), packaged_catalogue()))
        Sheet.objects.create(owner="0" * 64, frozen=True, title=path.stem, draft=draft.values, revision=1)
    tab = Tab(Client()).fill(UNFINISHED)
    Sheet.objects.filter(pk=tab.id).update(title="unfinished")
    tab.client.post(f"/sheets/{tab.id}/import", {"pasted": "Name,LAeq at 10 m,Distance (m)\nPump,57,10"})
    # The published entries are loaded again at start-up, so they need not be kept.
    Equipment.objects.all().delete()
    Equipment.objects.create(ref="SAMPLE.1", equipment="Sample chipper", lp_10m=88)


def store(version, data_dir):
    folder = FOLDER / str(version)
    os.environ["WORKSNOISE_DATA_DIR"] = data_dir
    os.environ.pop("DATABASE_URL", None)
    set_up()
    from django.db import connection
    from django.test.utils import setup_test_environment

    from calculator.config.backup import back_up

    setup_test_environment()
    fill(folder)
    back_up(folder / "backup.zip")
    (folder / "backup.zip").chmod(0o644)
    connection.cursor().execute("VACUUM")
    connection.close()
    write_packed(folder / "database.sqlite3.gz", (Path(data_dir) / "worksnoise.sqlite3").read_bytes())
    for name in ("export.csv", "export.xlsx"):
        subprocess.run([*COMMAND, "export", folder / "nzs6803.json", "--out", folder / name], check=True)
    store_results(version, COMMAND)
    store_postgres(version, COMMAND)


number = int(sys.argv[1])
if number in RELEASED:
    sys.exit(f"Release {number} is out, so what it stored is never replaced.")
if not list((FOLDER / str(number)).glob("*.json")):
    sys.exit(f"Put the documents of release {number} in {FOLDER / str(number)} first.")
with tempfile.TemporaryDirectory() as scratch:
    store(number, scratch)
