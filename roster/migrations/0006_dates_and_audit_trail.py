"""Facts gain a history, and the log of rules becomes the audit trail."""

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0005_fill_duties"),
    ]

    operations = [
        migrations.RenameModel("RuleChange", "AuditEntry"),
        migrations.RenameField("auditentry", "rule_name", "name"),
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
        migrations.RemoveConstraint(
            model_name="contract",
            name="one_contract_a_name",
        ),
        migrations.RemoveConstraint(
            model_name="group",
            name="one_group_a_name",
        ),
        migrations.RemoveConstraint(
            model_name="rule",
            name="one_rule_a_name",
        ),
        migrations.RemoveConstraint(
            model_name="skill",
            name="one_skill_a_name",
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
            model_name="group",
            name="archived",
            field=models.BooleanField(default=False),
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
            name="history",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="skill",
            name="archived",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="version",
            name="correction_reason",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="unit",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="audit_trail", to="roster.unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "name"), name="one_contract_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("unit", "kind", "name"), name="one_group_a_name"
            ),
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
    ]
