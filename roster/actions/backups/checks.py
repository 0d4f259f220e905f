"""Leaving a database's checks until its tables are filled."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

_CONSTRAINTS = """
    SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
           format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY(%s::text[]::regclass[])
"""
_INDEXES = """
    SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid)
    FROM pg_index WHERE NOT indisunique AND indrelid = ANY(%s::text[]::regclass[])
"""


@contextmanager
def checked_afterwards(tables: list[str]) -> Iterator[None]:
    """PostgreSQL checks a whole foreign key, and builds a whole index, far faster than it does row by row."""
    if connection.vendor != "postgresql":
        yield
        connection.check_constraints()
        return

    with connection.cursor() as cursor:
        steps = []
        for query in (_INDEXES, _CONSTRAINTS):
            cursor.execute(query, [tables])
            steps += cursor.fetchall()
        for drop, _ in steps:
            cursor.execute(drop)
        yield
        for _, add in steps:
            cursor.execute(add)
        cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, tables))}")
