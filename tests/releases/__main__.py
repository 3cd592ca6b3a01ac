"""Stores a small database, and a backup of it, with this release's code."""

import gzip
import io
import os
import sys
import tempfile
from pathlib import Path

from PIL import Image

from calculator.config.serve import set_up
from tests.releases import FOLDER, PASSWORD, UNFINISHED


def fill(folder):
    from django.contrib.auth.models import User

    from calculator.assessment.document.plan import Image as PlanImage
    from calculator.assessment.document.starters import EXAMPLE
    from calculator.assessment.noise.library_entries import attach_entries
    from calculator.exchange.exporting.document_json import read_json
    from calculator.exchange.importing.images import read_image
    from calculator.projects.demo import make_demo
    from calculator.projects.models import Member, Role, Schedule
    from calculator.projects.schedules import workflow
    from calculator.worksheet.draft.from_document import draft_of
    from calculator.worksheet.editing.plan_actions import IMAGE
    from calculator.worksheet.models import Picture, Sheet
    from equipment_library.catalogue import packaged_catalogue
    from equipment_library.models import Equipment

    make_demo()
    for user in User.objects.all():
        user.set_password(PASSWORD)
        user.save()
    drafts = {
        path.stem: draft_of(attach_entries(read_json(path.read_bytes()), packaged_catalogue()))
        for path in folder.glob("*.json")
    }
    for name, draft in drafts.items():
        Sheet.objects.create(owner="0" * 64, frozen=True, title=name, draft=draft.values, revision=1)
    typed = draft_of(attach_entries(EXAMPLE, packaged_catalogue())).values | UNFINISHED
    Sheet.objects.create(owner="0" * 64, title="unfinished", draft=typed, revision=1)

    png = io.BytesIO()
    Image.new("RGB", (60, 40), "tan").save(png, "png")
    key = Picture.keep(read_image(png.getvalue())).key
    drafts["nzs6803"][IMAGE] = PlanImage(key=key, width_px=60, height_px=40, width_m=120).model_dump_json()
    contractor, details = Member.objects.get(role=Role.CONTRACTOR), Schedule.objects.get(number=1).details
    schedule = workflow.start_schedule(contractor, drafts["nzs6803"])
    schedule.details = details | {"why_night": "Traffic is light."}
    schedule.save()
    workflow.submit(schedule, contractor)
    # The published entries are loaded again at start-up, so they need not be kept.
    Equipment.objects.all().delete()
    Equipment.objects.create(ref="SAMPLE.1", equipment="Sample chipper", lp_10m=88)


def store(folder, data_dir):
    os.environ["WORKSNOISE_DATA_DIR"] = data_dir
    os.environ.pop("DATABASE_URL", None)
    set_up()
    from django.db import connection

    from calculator.config.backup import back_up

    fill(folder)
    back_up(folder / "backup.zip")
    connection.cursor().execute("VACUUM")
    connection.close()
    (folder / "database.sqlite3.gz").write_bytes(gzip.compress((Path(data_dir) / "worksnoise.sqlite3").read_bytes()))


target = FOLDER / sys.argv[1]
if (target / "backup.zip").exists():
    sys.exit(f"{target} is already stored. Never replace a released version.")
with tempfile.TemporaryDirectory() as scratch:
    store(target, scratch)
