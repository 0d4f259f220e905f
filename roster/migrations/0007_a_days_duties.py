"""A day can hold several duties, and being in charge becomes the position with the number 1."""

from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def keep_who_is_in_charge(apps: Any, schema_editor: Any) -> None:
    for model in ("Cell", "PublishedDuty"):
        apps.get_model("roster", model).objects.filter(in_charge=True).update(position=1)


def settle_checks(apps: Any, schema_editor: Any) -> None:
    """PostgreSQL alters no table whose rows wait to be checked, as they do when a backup is restored."""
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0006_dates_and_audit_trail"),
    ]

    operations = [
        migrations.RunPython(settle_checks),
        migrations.CreateModel(
            name="Combination",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("since", models.DateField(null=True)),
                ("until", models.DateField(null=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("archived", models.BooleanField(default=False)),
                ("number", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=120)),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="cell",
            name="one_cell_a_day",
        ),
        migrations.RemoveConstraint(
            model_name="knownday",
            name="one_known_day",
        ),
        migrations.RemoveConstraint(
            model_name="otherwork",
            name="one_other_work_a_day",
        ),
        migrations.AddField(
            model_name="cell",
            name="call_outs",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="cell",
            name="number",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="cell",
            name="position",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="cell",
            name="reason",
            field=models.CharField(blank=True, max_length=12),
        ),
        migrations.AddField(
            model_name="cell",
            name="times",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="knownday",
            name="call_outs",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="knownday",
            name="number",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="knownday",
            name="position",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="knownday",
            name="reason",
            field=models.CharField(blank=True, max_length=12),
        ),
        migrations.AddField(
            model_name="knownday",
            name="times",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="otherwork",
            name="on_call",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="has_usual_times",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="is_at_home",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="is_call_out",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="position",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="shift",
            name="by_hand",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="shift",
            name="counts_toward_cover",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="shift",
            name="on_call",
            field=models.CharField(
                blank=True,
                choices=[
                    ("home", "On call at home: it is rest, and no hours"),
                    ("site", "On call on site: it is working time"),
                ],
                max_length=4,
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="hands_out_uncovered",
            field=models.BooleanField(default=True),
        ),
        migrations.AddIndex(
            model_name="otherwork",
            index=models.Index(fields=["member", "date"], name="other_work_by_day"),
        ),
        migrations.AddConstraint(
            model_name="cell",
            constraint=models.UniqueConstraint(fields=("period", "member", "date", "number"), name="one_cell_a_number"),
        ),
        migrations.AddConstraint(
            model_name="knownday",
            constraint=models.UniqueConstraint(fields=("member", "date", "number"), name="one_known_day_a_number"),
        ),
        migrations.AddField(
            model_name="combination",
            name="shifts",
            field=models.ManyToManyField(related_name="combinations", to="roster.shift"),
        ),
        migrations.AddField(
            model_name="combination",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="combinations", to="roster.unit"
            ),
        ),
        migrations.AddField(
            model_name="position",
            name="skill",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="positions",
                to="roster.skill",
            ),
        ),
        migrations.AddField(
            model_name="position",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="positions", to="roster.unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("unit", "number"), name="one_position_a_number"),
        ),
        migrations.RunPython(keep_who_is_in_charge),
        migrations.RunPython(settle_checks),
        migrations.RemoveField("cell", "in_charge"),
        migrations.RemoveField("publishedduty", "in_charge"),
    ]
