"""Move each project's neighbours out of its terms, and give their ids to the neighbours in its sheets."""

from typing import Any

from django.db import migrations

from calculator.assessment.formatting import address_key, folded
from calculator.projects.address_models import derived
from calculator.projects.project_terms import limit_facts

# All that a project could say of a neighbour. The rest was stored with its default, and was each Schedule's to set.
_FACTS = (
    "use",
    "background_db",
    "ambient_db",
    "near_main_road",
    "ambient_ldn_db",
    "area_rating",
    "area_type",
    "influence",
    "reverberation_db",
)


def _move_neighbours(apps: Any, schema_editor: Any) -> None:
    for project in apps.get_model("projects", "Project").objects.all():
        agreed = {folded(receiver["name"]): receiver for receiver in project.agreed_data.get("receivers", ())}
        ids_by_name = {}
        for receiver in project.terms_data.get("receivers", ()):
            name = receiver["name"]
            facts = {fact: receiver[fact] for fact in _FACTS if receiver.get(fact) is not None}
            agreed_facts = limit_facts(agreed.get(folded(name), {}))
            address = project.addresses.create(
                name=name, facts=facts, agreed_facts=agreed_facts, **derived(name, facts, agreed_facts)
            )
            ids_by_name[folded(name)] = str(address.id)
            refusal = project.declined_data.pop(f"neighbour:{folded(name)}", None)
            if refusal:
                project.declined_data[f"neighbour:{address.id}"] = refusal
        project.terms_data["receivers"] = []
        project.agreed_data["receivers"] = []
        project.save()
        for schedule in project.schedules.select_related("sheet"):
            _identify_neighbours(schedule.sheet, ids_by_name)


def _identify_neighbours(sheet: Any, ids_by_name: dict[str, str]) -> None:
    ids_by_key = {address_key(name): address_id for name, address_id in ids_by_name.items()}
    for part in sheet.draft.get("doc:receivers", "").split():
        name = sheet.draft.get(f"{part}.name", "")
        address_id = ids_by_name.get(folded(name)) or ids_by_key.get(address_key(name))
        if address_id:
            sheet.draft[f"{part}.address_id"] = address_id
    sheet.save(update_fields=["draft"])


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0005_addresses"),
    ]

    operations = [
        migrations.RunPython(_move_neighbours),
    ]
