"""What a process checks before it starts."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from roster.base import broker


def require_database() -> None:
    """Ends the program unless the database answers, and has been migrated for this version."""
    with plain_database_faults():
        executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise SystemExit("The database is not ready for this version of Wardroster. Run: wardroster migrate")
    connection.close()


def require_broker() -> None:
    if fault := broker.fault():
        raise SystemExit(f"REDIS_URL: the broker does not answer: {fault}")


@contextmanager
def plain_database_faults() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        if type(error) not in (DatabaseError, OperationalError) and connection.connection is not None:
            raise  # a fault of ours, which needs its traceback
        cause = str(error).strip().partition("\n")[0]
        raise SystemExit(f"DATABASE_URL: the database cannot be used: {cause}") from None
