"""Putting many rows into a table, without making a model's object of each."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models


def insert_rows(model: type[models.Model], names: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """A column that is not named gets no default. A value is its field's own, or as a backup has it."""
    if not rows:
        return
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    columns = zip(fields, zip(*rows, strict=True), strict=True)
    ready = zip(*(map(_preparer(field), values) for field, values in columns), strict=True)

    quoted = connection.ops.quote_name
    target = f"{quoted(model._meta.db_table)} ({', '.join(quoted(field.column) for field in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", list(ready))
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in ready:
                copy.write_row(row)


def _preparer(field: Any) -> Callable[[Any], Any]:
    """Checks a value and gives it as the database takes it. Most columns have the same few, over and over."""
    database = connections[DEFAULT_DB_ALIAS]
    if isinstance(field, models.JSONField):
        return lambda value: None if value is None else json.dumps(value)
    if isinstance(field, models.AutoField):
        return int
    prepared = cache(lambda value, fold: field.get_db_prep_save(field.to_python(value), database))
    return lambda value: prepared(value, getattr(value, "fold", 0))  # the hour that a clock repeats compares as equal
