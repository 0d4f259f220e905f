import gzip
import json
import sys
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from roster.actions.backups.checks import checked_afterwards
from roster.actions.backups.tables import BATCH, FORMAT, VERSION, Migration, columns_of, set_last_id, tables_after
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.status import Process
from roster.models.units import Unit
from roster.store.bulk import insert_rows

_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, ValueError, TypeError, KeyError, StopIteration, ValidationError)


def restore_backup(path: Path, *, replace: bool) -> int:
    """Builds the tables as they were then, fills them, and migrates them: all of it or none. Returns the rows."""
    with gzip.open(sys.stdin.buffer if str(path) == "-" else path, "rt", encoding="ascii") as file:
        lines = map(json.loads, file)
        migrations = _migrations_in(lines, path)
        _check_site(replace)
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_tables()
            executor = MigrationExecutor(connection)
            executor.migrate(_latest(executor.loader, migrations))
            try:
                tables = tables_after(migrations)
                with checked_afterwards(list(tables)):
                    rows = _fill(tables, lines, path)
            except _DAMAGE:
                raise Refusal(f"{path}: is damaged or cut short. Nothing was changed.") from None
            except (DataError, IntegrityError) as error:
                raise Refusal(f"{path}: its rows do not fit together: {error} Nothing was changed.") from None
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            Process.objects.all().delete()  # they served the old database
    return rows


def _migrations_in(lines: Iterator[Any], path: Path) -> set[Migration]:
    try:
        header = next(lines)
        migrations = {(app, name) for app, name in header["migrations"]}
        is_ours = header["format"] == FORMAT and migrations
        is_newer = header["version"] > VERSION
    except _DAMAGE:
        is_ours = False

    if not is_ours:
        raise Refusal(f"{path}: is not a backup that `wardroster backup` made.")
    if is_newer or migrations - set(MigrationLoader(None).graph.nodes):
        raise Refusal(f"{path}: was made by a newer Wardroster. Upgrade this one first.")
    return migrations


def _check_site(replace: bool) -> None:
    present = connection.introspection.table_names()
    if present and not any(app == "roster" for app, _ in MigrationLoader(connection).applied_migrations):
        raise Refusal("This database has tables that are not Wardroster's. Check DATABASE_URL.")
    if (Process._meta.db_table in present and Process.objects.alive().exists()) or _is_in_use():
        raise Refusal("The site is running. Stop it, wait 15 seconds, and try again.")
    if not replace and any(model._meta.db_table in present and model.objects.exists() for model in (User, Unit)):
        raise Refusal("This database has users or units. To delete them and restore over them, add --replace.")


def _is_in_use() -> bool:
    """Finds a web process too, which has no heartbeat. On SQLite, one never runs without its workers."""
    if connection.vendor != "postgresql" or settings.IS_POOLED:  # a pooler keeps idle connections of its own
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity"
            " WHERE datname = current_database() AND application_name = current_setting('application_name')"
        )
        return cursor.fetchone()[0] > 1


def _drop_tables() -> None:
    quoted = connection.ops.quote_name
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            if table.startswith(prefixes):
                cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": quoted(table)})


def _latest(loader: MigrationLoader, migrations: set[Migration]) -> list[Migration]:
    """The last of each app."""
    return [
        each
        for each in sorted(migrations)
        if not any(
            child.key in migrations and child.key[0] == each[0] for child in loader.graph.node_map[each].children
        )
    ]


def _fill(tables: dict[str, type[models.Model]], lines: Iterator[Any], path: Path) -> int:
    total = 0
    for heading in lines:
        table = heading["table"]
        count = heading["rows"]
        model = tables.pop(table)
        names = [columns_of(model)[name].name for name in heading["columns"]]
        for start in range(0, count, BATCH):
            batch = list(islice(lines, min(BATCH, count - start)))
            if len(batch) < min(BATCH, count - start):
                raise EOFError
            try:
                insert_rows(model, names, batch)
            except DataError as error:
                place = f"{table}, rows {start + 1} to {start + len(batch)}"
                raise Refusal(f"{path}: {place}: {str(error).splitlines()[0]}. Nothing was changed.") from None
        if heading["last_id"]:
            set_last_id(table, heading["last_id"])
        total += count

    if tables:
        raise EOFError
    return total
