from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0002_cache_table"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="declined_data",
            field=models.JSONField(default=dict, help_text="The relaxed terms that the council refused, and why."),
        ),
        migrations.AddField(
            model_name="schedule",
            name="called_in",
            field=models.BooleanField(
                default=False, help_text="The council asked for it, and has not accepted it since."
            ),
        ),
        migrations.AddField(
            model_name="schedule",
            name="confirmed_doubts",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="schedule",
            name="lafmax_at_least_db",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="schedule",
            name="open_doubts",
            field=models.PositiveIntegerField(help_text="Null if its revision was frozen without doubts.", null=True),
        ),
        migrations.AddField(
            model_name="schedule",
            name="verdict_status",
            field=models.CharField(blank=True, max_length=10),
        ),
        migrations.AlterField(
            model_name="schedule",
            name="verdict",
            field=models.TextField(blank=True),
        ),
    ]
