"""Drops the columns whose facts have moved."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("roster", "0003_fill_new_tables")]

    operations = [
        migrations.RemoveField("cell", "in_charge"),
        migrations.RemoveField("version", "snapshot"),
        migrations.AlterField(
            "version",
            "shared",
            models.ForeignKey(on_delete=models.RESTRICT, related_name="versions", to="roster.sharedsnapshot"),
        ),
    ]
