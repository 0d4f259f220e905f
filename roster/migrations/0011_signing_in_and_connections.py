import hashlib
import json
import uuid
import zlib
from typing import Any

import django.db.models.deletion
from django.conf import settings
from django.core.signing import b64_decode
from django.db import migrations, models


def share_snapshots(apps: Any, editor: Any) -> None:
    versions = apps.get_model("roster", "Version").objects
    snapshots = apps.get_model("roster", "SharedSnapshot").objects
    for pk in list(versions.values_list("pk", flat=True)):
        period, snapshot = versions.values_list("period", "snapshot").get(pk=pk)
        digest = hashlib.sha256(json.dumps(snapshot, sort_keys=True).encode()).hexdigest()
        shared, _ = snapshots.get_or_create(period_id=period, digest=digest, defaults={"snapshot": snapshot})
        versions.filter(pk=pk).update(shared=shared)


def move_sessions(apps: Any, editor: Any) -> None:
    """Nobody is signed out. A session's signature is checked when it is used, by whichever key the site then has."""
    accounts = {str(pk) for pk in apps.get_model("roster", "User").objects.values_list("pk", flat=True)}
    old = apps.get_model("sessions", "Session").objects
    new = apps.get_model("roster", "Session")
    for row in old.values():
        if (account := _account_in(row["session_data"])) in accounts:
            new.objects.create(user_id=account, **row)
    old.all().delete()
    if editor.connection.vendor == "postgresql":  # it will not alter a table that has checks waiting
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")


def _account_in(signed: str) -> str | None:
    text = signed.partition(":")[0]
    try:
        data = b64_decode(text.removeprefix(".").encode())
        return json.loads(zlib.decompress(data) if text.startswith(".") else data).get("_auth_user_id")
    except (ValueError, zlib.error):
        return None


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0010_alerts_and_devices"),
        ("sessions", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("message_id", models.UUIDField(default=uuid.uuid4)),
                ("event", models.CharField(max_length=20)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("tries", models.PositiveIntegerField(default=0)),
                ("delivered_at", models.DateTimeField(null=True)),
                ("error", models.CharField(blank=True, max_length=500)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("url", models.CharField(max_length=500, unique=True)),
                ("events", models.JSONField()),
                ("secret", models.CharField(max_length=60)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="site",
            name="backed_up_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="site",
            name="backup_error",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="site",
            name="edit_days",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="site",
            name="job_days",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="site",
            name="managers_need_factor",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="site",
            name="notice_days",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="site",
            name="proposal_days",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="is_service",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="letter",
            name="channel",
            field=models.CharField(
                choices=[
                    ("mail", "The mail server"),
                    ("text", "The gateway for texts"),
                    ("apple", "Apple's push service"),
                    ("google", "Google's push service"),
                    ("microsoft", "Microsoft's push service"),
                    ("mozilla", "Mozilla's push service"),
                    ("webhook", "A webhook's receiver"),
                ],
                default="mail",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="delivery",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="letter", to="roster.delivery"
            ),
        ),
        migrations.CreateModel(
            name="Factor",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("app", "Authenticator app"), ("passkey", "Passkey"), ("recovery", "Recovery code")],
                        max_length=8,
                    ),
                ),
                ("system", models.CharField(blank=True, max_length=20)),
                ("passkey_id", models.TextField(blank=True)),
                ("secret", models.TextField()),
                ("counter", models.PositiveBigIntegerField(default=0)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="factors", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                (
                    "session_key",
                    models.CharField(max_length=40, primary_key=True, serialize=False, verbose_name="session key"),
                ),
                ("session_data", models.TextField(verbose_name="session data")),
                ("expire_date", models.DateTimeField(db_index=True, verbose_name="expire date")),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sessions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "session",
                "verbose_name_plural": "sessions",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SharedSnapshot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
                ("snapshot", models.JSONField()),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="snapshots", to="roster.period"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="version",
            name="shared",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="versions",
                to="roster.sharedsnapshot",
            ),
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=120)),
                ("secret_hash", models.CharField(max_length=64, unique=True)),
                ("is_read_only", models.BooleanField(default=False)),
                ("units", models.JSONField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("expires_at", models.DateTimeField()),
                ("used_at", models.DateTimeField(null=True)),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="delivery",
            name="webhook",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="deliveries", to="roster.webhook"
            ),
        ),
        migrations.CreateModel(
            name="Identity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issuer", models.TextField()),
                ("subject", models.CharField(max_length=255)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="identities",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("issuer", "subject"), name="one_account_an_identity"),
                    models.UniqueConstraint(fields=("issuer", "user"), name="one_identity_an_account"),
                ],
            },
        ),
        migrations.RunPython(share_snapshots),
        migrations.RunPython(move_sessions),
        migrations.RemoveField(
            model_name="version",
            name="snapshot",
        ),
        migrations.AlterField(
            model_name="version",
            name="shared",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.RESTRICT, related_name="versions", to="roster.sharedsnapshot"
            ),
        ),
    ]
