import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0003_languages"),
    ]

    operations = [
        migrations.AddField("proposal", "study_days", models.JSONField(default=list)),
        migrations.RemoveField("letter", "woken_at"),
        migrations.AddField("letter", "failed_at", models.DateTimeField(null=True)),
        migrations.AddField("letter", "expires_at", models.DateTimeField(null=True)),
        migrations.AlterField("letter", "error", models.CharField(blank=True, max_length=500)),
        migrations.AddField(
            "letter",
            "invitation",
            models.ForeignKey(null=True, on_delete=models.CASCADE, related_name="letters", to="roster.invitation"),
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("calendar_domain", models.CharField(max_length=60)),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("sent_at", models.DateTimeField(db_index=True)),
                ("location", models.TextField(blank=True)),
                ("messages", models.JSONField(default=list)),
            ],
        ),
        migrations.AddField(
            model_name="edit",
            name="command_number",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="edit",
            name="page",
            field=models.CharField(blank=True, max_length=32),
        ),
        migrations.AddField(
            model_name="swap",
            name="is_for_anyone",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="leave",
            name="state",
            field=models.CharField(
                choices=[
                    ("requested", "Waiting"),
                    ("approved", "Approved"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("cancelled", "Cancelled"),
                ],
                default="approved",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="swap",
            name="state",
            field=models.CharField(
                choices=[
                    ("offered", "Waiting for a colleague"),
                    ("accepted", "Waiting for the head nurse"),
                    ("done", "Done"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("lapsed", "Lapsed: the roster changed"),
                    ("expired", "Lapsed: the shift has begun"),
                ],
                default="offered",
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="HeldEdit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("part", models.CharField(choices=[("duty", "Duty"), ("note", "Note")], max_length=4)),
                ("wanted", models.JSONField()),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.membership"
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="held_edits", to="roster.period"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["member_id", "date", "part"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("period", "user", "member", "date", "part"), name="one_held_edit_a_part"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PublishedDuty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("title", models.CharField(max_length=120)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("paid_hours", models.FloatField(null=True)),
                ("in_charge", models.BooleanField(default=False)),
                (
                    "member",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="duties",
                        to="roster.membership",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="duties", to="roster.period"
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="roster.shift"
                    ),
                ),
            ],
            options={
                "ordering": ["start", "pk"],
                "indexes": [models.Index(fields=["member", "date"], name="duties_by_day")],
            },
        ),
    ]
