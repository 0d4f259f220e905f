"""The tables and columns that 0.2.0 adds. The log of rules becomes the audit trail."""

import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

import roster.models.site

# Columns of English text that come to hold sentences as JSON. What they hold now becomes a JSON string.
TEXTS = [
    ("notice", "title", models.JSONField()),
    ("notice", "detail", models.JSONField(blank=True, default=str)),
    ("edit", "label", models.JSONField()),
    ("proposal", "title", models.JSONField()),
    ("rulechange", "before", models.JSONField(blank=True, default=str)),
    ("rulechange", "after", models.JSONField(blank=True, default=str)),
]


def quote_texts(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    is_postgresql = editor.connection.vendor == "postgresql"
    for model, field, _ in TEXTS:
        column = editor.quote_name(field)
        quoted = f"to_json({column})::text" if is_postgresql else f"json_quote({column})"
        editor.execute(f"UPDATE roster_{model} SET {column} = {quoted}")
    if is_postgresql:  # it will not alter a table that has checks waiting
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")


class Migration(migrations.Migration):
    dependencies = [("roster", "0001_initial")]

    operations = [
        *(migrations.AlterField(model, field, models.TextField()) for model, field, _ in TEXTS),
        migrations.RunPython(quote_texts),
        *(migrations.AlterField(model, field, column) for model, field, column in TEXTS),
        migrations.RenameModel("RuleChange", "AuditEntry"),
        migrations.RenameField("auditentry", "rule_name", "name"),
        migrations.CreateModel(
            name="AlertChoices",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("muted", models.JSONField(blank=True, default=list)),
                ("quiet_from", models.TimeField(null=True)),
                ("quiet_until", models.TimeField(null=True)),
                ("wants_texts", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Approval",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                ("reason", models.TextField()),
                ("breaches", models.JSONField()),
                ("breach_keys", models.JSONField()),
                ("fingerprint", models.CharField(blank=True, max_length=32)),
                (
                    "state",
                    models.CharField(
                        choices=[("asked", "Asked"), ("approved", "Approved"), ("declined", "Declined")],
                        default="asked",
                        max_length=8,
                    ),
                ),
                ("answer", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="BalanceEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                (
                    "kind",
                    models.CharField(
                        choices=[("adjustment", "Adjustment"), ("pay_out", "Paid out"), ("opening", "Opening figure")],
                        max_length=10,
                    ),
                ),
                ("hours", models.FloatField()),
                ("reason", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Census",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("patients", models.PositiveSmallIntegerField()),
            ],
            options={
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("start", models.TimeField(null=True)),
                ("end", models.TimeField()),
                ("minutes", models.PositiveIntegerField()),
                ("note", models.TextField(blank=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("requested", "Waiting"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=10,
                    ),
                ),
                ("answer", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["date", "pk"],
            },
        ),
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
            name="Device",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=20)),
                ("token", models.CharField(max_length=32, unique=True)),
                ("endpoint", models.CharField(max_length=2000, unique=True)),
                ("public_key", models.CharField(max_length=100)),
                ("auth_secret", models.CharField(max_length=100)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Entitlement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=120)),
                ("year", models.PositiveSmallIntegerField()),
                ("amount", models.FloatField(null=True)),
                ("weekly_hours", models.FloatField()),
                ("carried", models.FloatField(null=True)),
            ],
            options={
                "ordering": ["year"],
            },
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
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="FreeTime",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("is_night", models.BooleanField()),
            ],
            options={
                "ordering": ["date", "is_night"],
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("shift_group", "group of shifts"), ("date_group", "group of dates")], max_length=11
                    ),
                ),
                ("name", models.CharField(max_length=119)),
                ("dates", models.JSONField(blank=True, default=list)),
                ("archived", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="HeldEdit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("part", models.CharField(choices=[("duty", "Duty"), ("note", "Note")], max_length=4)),
                ("wanted", models.JSONField()),
            ],
            options={
                "ordering": ["member_id", "date", "part"],
            },
        ),
        migrations.CreateModel(
            name="Identity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issuer", models.TextField()),
                ("subject", models.CharField(max_length=255)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="LeaveLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("most", models.PositiveSmallIntegerField()),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="LeaveType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=120, unique=True)),
                ("name", models.CharField(blank=True, max_length=120)),
                ("mark", models.CharField(blank=True, max_length=3)),
                ("terms", models.JSONField(default=dict)),
                ("allowance", models.JSONField(null=True)),
                ("is_planned", models.BooleanField(default=True)),
                ("is_offered", models.BooleanField(default=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Offer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "answer",
                    models.CharField(
                        choices=[("awaited", "Awaited"), ("none", "None"), ("declined", "Declined")],
                        default="awaited",
                        max_length=8,
                    ),
                ),
                ("at", models.DateTimeField(auto_now=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("host_date", models.DateField(db_index=True)),
                ("position", models.PositiveSmallIntegerField(null=True)),
                ("is_move", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["start", "pk"],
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
        migrations.CreateModel(
            name="PublishedDuty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("title", models.CharField(max_length=120)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("paid_hours", models.FloatField(null=True)),
                ("has_usual_times", models.BooleanField(default=True)),
                ("is_at_home", models.BooleanField(default=False)),
                ("is_call_out", models.BooleanField(default=False)),
                ("position", models.PositiveSmallIntegerField(null=True)),
            ],
            options={
                "ordering": ["start", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Rate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("starts", models.DateField(null=True)),
                ("hourly", models.FloatField()),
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
            ],
        ),
        migrations.CreateModel(
            name="SignOff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first", models.DateField()),
                ("last", models.DateField()),
                ("signed_at", models.DateTimeField(auto_now_add=True)),
                ("unit_name", models.CharField(max_length=120)),
                ("people", models.JSONField()),
                ("leave_types", models.JSONField()),
                ("lines", models.JSONField()),
                ("cost", models.FloatField(null=True)),
                ("is_restated", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["first"],
            },
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("calendar_domain", models.CharField(max_length=60)),
                ("tier_hours", models.PositiveSmallIntegerField(default=12)),
                ("tiers", models.JSONField(default=roster.models.site.every_tier)),
                ("backed_up_at", models.DateTimeField(null=True)),
                ("backup_error", models.TextField(blank=True)),
                ("edit_days", models.PositiveSmallIntegerField(null=True)),
                ("job_days", models.PositiveSmallIntegerField(null=True)),
                ("managers_need_factor", models.BooleanField(default=False)),
                ("notice_days", models.PositiveSmallIntegerField(null=True)),
                ("proposal_days", models.PositiveSmallIntegerField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first", models.DateField()),
                ("last", models.DateField()),
                ("due", models.FloatField()),
                ("worked", models.FloatField()),
                ("credited", models.FloatField()),
                ("paid", models.FloatField()),
                ("closing", models.FloatField()),
            ],
            options={
                "ordering": ["last"],
            },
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
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Turn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("kind", models.CharField(choices=[("call_off", "Call Off"), ("float", "Float")], max_length=8)),
                ("is_voluntary", models.BooleanField(default=False)),
                ("is_taken", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Vacancy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(db_index=True)),
                ("position", models.PositiveSmallIntegerField(null=True)),
                (
                    "severity",
                    models.PositiveSmallIntegerField(choices=[(1, "Mild"), (2, "Serious"), (3, "Worst")], default=1),
                ),
                ("tiers", models.JSONField(default=list)),
                ("widens_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("filled", "Filled"), ("withdrawn", "Withdrawn")],
                        default="open",
                        max_length=10,
                    ),
                ),
            ],
            options={
                "ordering": ["start", "pk"],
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
        migrations.RemoveConstraint(
            model_name="cell",
            name="one_cell_a_day",
        ),
        migrations.RemoveConstraint(
            model_name="contract",
            name="one_contract_a_name",
        ),
        migrations.RemoveConstraint(
            model_name="knownday",
            name="one_known_day",
        ),
        migrations.RemoveConstraint(
            model_name="otherwork",
            name="one_other_work_a_day",
        ),
        migrations.RemoveConstraint(
            model_name="rule",
            name="one_rule_a_name",
        ),
        migrations.RemoveConstraint(
            model_name="skill",
            name="one_skill_a_name",
        ),
        migrations.RemoveField(
            model_name="letter",
            name="woken_at",
        ),
        migrations.AddField(
            model_name="auditentry",
            name="holds_from",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="member",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="audit_trail",
                to="roster.membership",
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="reason",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="subject",
            field=models.CharField(
                choices=[
                    ("people", "People"),
                    ("terms", "Terms"),
                    ("roles", "Roles"),
                    ("leave", "Leave"),
                    ("hours", "Hours"),
                    ("money", "Rates and costs"),
                    ("vacancies", "Vacancies and moves"),
                    ("shifts", "Shifts"),
                    ("cover", "Cover"),
                    ("rules", "Rules"),
                    ("setup", "Set-up"),
                    ("overrides", "Overrides"),
                    ("corrections", "Corrections"),
                    ("exports", "Exports"),
                ],
                default="rules",
                max_length=12,
            ),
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
            model_name="contract",
            name="archived",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="contract",
            name="history",
            field=models.JSONField(blank=True, default=list),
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
            model_name="leave",
            name="hours",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="leave",
            name="is_half",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="leave",
            name="lost",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="leave",
            name="terms",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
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
            name="expires_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="letter",
            name="failed_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="letter",
            name="invitation",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="letters", to="roster.invitation"
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="notice",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.notice"
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="expiries",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="membership",
            name="expiries_told",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="membership",
            name="history",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="membership",
            name="is_bank",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="otherwork",
            name="on_call",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="period",
            name="copied_placements",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="person",
            name="phone",
            field=models.CharField(blank=True, max_length=30),
        ),
        migrations.AddField(
            model_name="proposal",
            name="study_days",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="rule",
            name="archived",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="rule",
            name="history",
            field=models.JSONField(blank=True, default=list),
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
            name="history",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="shift",
            name="night",
            field=models.BooleanField(blank=True, null=True),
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
            model_name="skill",
            name="archived",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="swap",
            name="is_for_anyone",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="unit",
            name="costs",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="unit",
            name="hands_out_uncovered",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="unit",
            name="heads_see_money",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="unit",
            name="holiday_days",
            field=models.CharField(
                choices=[
                    ("actual", "The day itself"),
                    ("observed", "The weekday that stands in for it"),
                    ("both", "Both days"),
                ],
                default="both",
                max_length=8,
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="hours_from",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="unit",
            name="kind",
            field=models.CharField(
                choices=[
                    ("ward", "A ward, theatre or clinic"),
                    ("pool", "A float pool, which is rostered onto the wards' vacancies"),
                    ("bank", "A bank, whose nurses book vacancies themselves"),
                ],
                default="ward",
                max_length=4,
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="language",
            field=models.CharField(default="en-gb", max_length=20),
        ),
        migrations.AddField(
            model_name="unit",
            name="needs_second_approval",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="unit",
            name="presets_seen",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="unit",
            name="removed_holidays",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="user",
            name="is_service",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="user",
            name="language",
            field=models.CharField(blank=True, max_length=20),
        ),
        migrations.AddField(
            model_name="user",
            name="site_role",
            field=models.CharField(
                blank=True, choices=[("coordinator", "Coordinator"), ("director", "Director")], max_length=12
            ),
        ),
        migrations.AddField(
            model_name="version",
            name="correction_reason",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="version",
            name="pay",
            field=models.JSONField(null=True),
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="unit",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="audit_trail", to="roster.unit"
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="kind",
            field=models.CharField(
                choices=[
                    ("generate", "Generate"),
                    ("nearest", "Nearest"),
                    ("repair", "Repair"),
                    ("explain", "Explain"),
                    ("hires", "Hires"),
                    ("ease", "Ease"),
                    ("plan", "Plan"),
                ],
                max_length=10,
            ),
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
            model_name="letter",
            name="error",
            field=models.CharField(blank=True, max_length=500),
        ),
        migrations.AlterField(
            model_name="letter",
            name="to",
            field=models.CharField(max_length=254),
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
        migrations.AddIndex(
            model_name="otherwork",
            index=models.Index(fields=["member", "date"], name="other_work_by_day"),
        ),
        migrations.AddConstraint(
            model_name="cell",
            constraint=models.UniqueConstraint(fields=("period", "member", "date", "number"), name="one_cell_a_number"),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "name"), name="one_contract_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="knownday",
            constraint=models.UniqueConstraint(fields=("member", "date", "number"), name="one_known_day_a_number"),
        ),
        migrations.AddConstraint(
            model_name="rule",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "name"), name="one_rule_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="skill",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "name"), name="one_skill_a_name"
            ),
        ),
        migrations.AddField(
            model_name="alertchoices",
            name="user",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="approval",
            name="asked_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="approval",
            name="period",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="approval", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="balanceentry",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="balance_entries", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="census",
            name="shift",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="censuses", to="roster.shift"
            ),
        ),
        migrations.AddField(
            model_name="claim",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="claims", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="claim",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="claims", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="claim",
            name="shift",
            field=models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="roster.shift"),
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
            model_name="letter",
            name="delivery",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="letter", to="roster.delivery"
            ),
        ),
        migrations.AddField(
            model_name="device",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="devices", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="device",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="roster.device",
            ),
        ),
        migrations.AddField(
            model_name="entitlement",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="entitlements", to="roster.person"
            ),
        ),
        migrations.AddField(
            model_name="factor",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="factors", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="freetime",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="free_times", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="group",
            name="shifts",
            field=models.ManyToManyField(blank=True, related_name="groups", to="roster.shift"),
        ),
        migrations.AddField(
            model_name="group",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="groups", to="roster.unit"
            ),
        ),
        migrations.AddField(
            model_name="heldedit",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="heldedit",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="held_edits", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="heldedit",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="identity",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="identities", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="leavelimit",
            name="skill",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.skill"
            ),
        ),
        migrations.AddField(
            model_name="leavelimit",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="leave_limits", to="roster.unit"
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="offers", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="noted_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="placement",
            name="host_shift",
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.shift"),
        ),
        migrations.AddField(
            model_name="placement",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="placements", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="placement",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="placements", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="placement",
            name="shift",
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.shift"),
        ),
        migrations.AddField(
            model_name="position",
            name="host",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="served_by", to="roster.unit"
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
        migrations.AddField(
            model_name="publishedduty",
            name="member",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="duties",
                to="roster.membership",
            ),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="duties", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="publishedduty",
            name="shift",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="roster.shift"
            ),
        ),
        migrations.AddField(
            model_name="rate",
            name="member",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="rates", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="rate",
            name="skill",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="rates", to="roster.skill"
            ),
        ),
        migrations.AddField(
            model_name="rate",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="rates", to="roster.unit"
            ),
        ),
        migrations.AddField(
            model_name="session",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="sessions",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="sharedsnapshot",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="snapshots", to="roster.period"
            ),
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
        migrations.AddField(
            model_name="signoff",
            name="signed_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="signoff",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="sign_offs", to="roster.unit"
            ),
        ),
        migrations.AddField(
            model_name="statement",
            name="member",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="statements",
                to="roster.membership",
            ),
        ),
        migrations.AddField(
            model_name="token",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="turn",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="turns", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="vacancy",
            name="absent",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="vacancy",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="vacancies", to="roster.period"
            ),
        ),
        migrations.AddField(
            model_name="vacancy",
            name="shift",
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="roster.shift"),
        ),
        migrations.AddField(
            model_name="vacancy",
            name="skill",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="roster.skill"
            ),
        ),
        migrations.AddField(
            model_name="vacancy",
            name="taker",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="roster.membership"
            ),
        ),
        migrations.AddField(
            model_name="placement",
            name="vacancy",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="placements", to="roster.vacancy"
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="vacancy",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="offers", to="roster.vacancy"
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="webhook",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="deliveries", to="roster.webhook"
            ),
        ),
        migrations.AddConstraint(
            model_name="census",
            constraint=models.UniqueConstraint(fields=("shift", "date"), name="one_census_a_shift"),
        ),
        migrations.AddConstraint(
            model_name="entitlement",
            constraint=models.UniqueConstraint(fields=("person", "kind", "year"), name="one_entitlement_a_year"),
        ),
        migrations.AddConstraint(
            model_name="freetime",
            constraint=models.UniqueConstraint(fields=("member", "date", "is_night"), name="one_free_time"),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "kind", "name"), name="one_group_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="heldedit",
            constraint=models.UniqueConstraint(
                fields=("period", "user", "member", "date", "part"), name="one_held_edit_a_part"
            ),
        ),
        migrations.AddConstraint(
            model_name="identity",
            constraint=models.UniqueConstraint(fields=("issuer", "subject"), name="one_account_an_identity"),
        ),
        migrations.AddConstraint(
            model_name="identity",
            constraint=models.UniqueConstraint(fields=("issuer", "user"), name="one_identity_an_account"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("unit", "number"), name="one_position_a_number"),
        ),
        migrations.AddIndex(
            model_name="publishedduty",
            index=models.Index(fields=["member", "date"], name="duties_by_day"),
        ),
        migrations.AddConstraint(
            model_name="signoff",
            constraint=models.UniqueConstraint(fields=("unit", "first"), name="one_sign_off_a_period"),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(fields=("member", "last"), name="one_statement_a_day"),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.UniqueConstraint(fields=("member", "date", "kind"), name="one_turn_a_day"),
        ),
        migrations.AddConstraint(
            model_name="offer",
            constraint=models.UniqueConstraint(fields=("vacancy", "member"), name="one_offer_a_member"),
        ),
    ]
