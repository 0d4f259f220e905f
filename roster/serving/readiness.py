"""What a process checks before it starts."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from roster.base import broker
from roster.base.disk import disk_fault


def require_database() -> None:
    """Ends the program unless the database answers, has been migrated for this version, and can be written."""
    with plain_database_faults():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise SystemExit("The database is not ready for this version of Wardroster. Run: wardroster migrate")
        with connection.cursor() as cursor:
            cursor.execute("UPDATE django_migrations SET name = name WHERE 0 = 1")  # fails if it is read-only
    connection.close()


def require_broker() -> None:
    if fault := broker.fault():
        place = "REDIS_URL" if settings.REDIS_URL else settings.EMBEDDED_BROKER
        raise SystemExit(f"{place}: the broker does not answer: {fault}")


@contextmanager
def plain_database_faults() -> Iterator[None]:
    """Ends the program in one line, if it is the disk or the database that fails."""
    try:
        yield
    except Exception as error:
        if fault := disk_fault(error):
            raise SystemExit(str(fault)) from None
        if not isinstance(error, DatabaseError):
            raise
        if type(error) not in (DatabaseError, OperationalError) and connection.connection is not None:
            raise  # a fault of ours, which needs its traceback
        place = "DATABASE_URL" if os.environ.get("DATABASE_URL", "").strip() else connection.settings_dict["NAME"]
        cause = str(error).strip().partition("\n")[0]
        raise SystemExit(f"{place}: the database cannot be used: {cause}") from None
