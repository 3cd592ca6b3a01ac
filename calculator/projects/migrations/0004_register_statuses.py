"""Give each Schedule in the register the status of its latest revision. No revision is changed."""

import json

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()


def fill_register(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    for schedule in apps.get_model("projects", "Schedule").objects.filter(revision_count__gt=0).iterator():
        revision = schedule.revisions.get(number=schedule.revision_count)
        try:
            content = json.loads(revision.text)
            tone = content["verdict"]["tone"]
            schedule.verdict_status = "not_judged" if tone == "open" else tone
            if tone == "within" and schedule.verdict.startswith("No limit applies"):
                schedule.verdict_status = "no_limit"
            # The register had the verdict on the proposed terms, and the Schedule the one on the agreed terms.
            if not content["terms_agreed"] and tone == "over":
                schedule.verdict = content["verdict"]["text"]
            known = {_folded(receiver["name"]) for receiver in content["terms"]["receivers"]}
            present = {_folded(receiver.get("name", "")) for receiver in content["document"].get("receivers", ())}
        except (ValueError, KeyError, TypeError):
            # An altered record must not stop an upgrade. Its own page says that it was altered.
            continue
        if known - present:
            schedule.verdict += f" (neighbours: {len(known & present)} of {len(known)} assessed)"
            if tone == "within":
                schedule.verdict_status = "check"
        schedule.save(update_fields=["verdict_status", "verdict"])


class Migration(migrations.Migration):
    dependencies = [("projects", "0003_declined_terms_and_register")]

    operations = [migrations.RunPython(fill_register, migrations.RunPython.noop)]
