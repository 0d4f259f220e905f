"""What writing and restoring share. A backup is gzipped JSON, one value to a line: see docs/operating.md."""

import base64
from collections.abc import Iterable
from datetime import date, time
from typing import Any
from uuid import UUID

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

FORMAT = "wardroster-backup"
VERSION = 1
BATCH = 2000

Migration = tuple[str, str]


def tables_after(migrations: Iterable[Migration]) -> dict[str, type[models.Model]]:
    """The models as those migrations leave them, and not as the code has them now."""
    state = MigrationLoader(None).project_state(sorted(migrations))
    found = {model._meta.db_table: model for model in state.apps.get_models(include_auto_created=True)}
    return dict(sorted(found.items()))


def columns_of(model: type[models.Model]) -> dict[str, Any]:
    return {field.attname: field for field in model._meta.concrete_fields}


def as_json(value: Any) -> str:
    """For the values that JSON lacks."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, UUID):
        return str(value)
    return base64.b64encode(value).decode()


def last_id(model: type[models.Model]) -> int:
    """The highest id ever given. Logs and snapshots refer to deleted rows, whose ids must not come back."""
    if not isinstance(model._meta.pk, models.AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", [model._meta.db_table])
        return cursor.fetchone()[0] or 0


def set_last_id(table: str, number: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, number])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, number])
