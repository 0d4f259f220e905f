from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("roster", "0003_languages")]

    operations = [
        migrations.RemoveField("letter", "woken_at"),
        migrations.AddField("letter", "failed_at", models.DateTimeField(null=True)),
        migrations.AddField("letter", "expires_at", models.DateTimeField(null=True)),
        migrations.AlterField("letter", "error", models.CharField(blank=True, max_length=500)),
        migrations.AddField(
            "letter",
            "invitation",
            models.ForeignKey(null=True, on_delete=models.CASCADE, related_name="letters", to="roster.invitation"),
        ),
    ]
