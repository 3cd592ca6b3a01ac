import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0004_register_statuses"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="addresses_code",
            field=models.CharField(blank=True, help_text="New whenever an address changes.", max_length=64),
        ),
        migrations.AddField(
            model_name="project",
            name="origin_data",
            field=models.JSONField(default=dict, help_text="Where on Earth its addresses' 0, 0 is, if that is known."),
        ),
        migrations.CreateModel(
            name="Address",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200)),
                ("source_id", models.TextField(blank=True, help_text="Its id in the file that it came from.")),
                (
                    "facts",
                    models.JSONField(
                        default=dict, help_text="What is known of it, as the fields of a document's receiver."
                    ),
                ),
                (
                    "agreed_facts",
                    models.JSONField(
                        default=dict, help_text="The facts that raise limits, as the council agreed them."
                    ),
                ),
                ("notes", models.TextField(blank=True, help_text="For the contractor and the manager alone.")),
                ("retired", models.BooleanField(default=False)),
                ("key", models.TextField()),
                ("search_text", models.TextField()),
                ("street_order", models.TextField()),
                (
                    "classed",
                    models.BooleanField(
                        default=False, help_text="It is, or was agreed to be, other than a plain home."
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="addresses", to="projects.project"
                    ),
                ),
            ],
            options={
                "ordering": ["street_order", "id"],
            },
        ),
        migrations.CreateModel(
            name="SensitiveTime",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("start", models.TimeField(null=True)),
                ("end", models.TimeField(help_text="If it is before the start, it is on the next day.", null=True)),
                ("what", models.CharField(max_length=200)),
                (
                    "address",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sensitive_times",
                        to="projects.address",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "id"],
            },
        ),
    ]
