from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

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
    dependencies = [("roster", "0002_groups_holidays_and_nights")]

    operations = [
        migrations.AddField("user", "language", models.CharField(blank=True, max_length=20)),
        migrations.AddField("unit", "language", models.CharField(default="en-gb", max_length=20)),
        *(migrations.AlterField(model, field, models.TextField()) for model, field, _ in TEXTS),
        migrations.RunPython(quote_texts),
        *(migrations.AlterField(model, field, column) for model, field, column in TEXTS),
    ]
