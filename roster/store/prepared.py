"""For the few queries that nearly every request makes. Writing one's SQL costs several times as much as running it."""

import copy
from collections.abc import Callable
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, Expression, Field, QuerySet


class Given(Expression):
    """Stands for a value that each use of the query gives by that name. It is an id, unless `kind` says otherwise."""

    def __init__(self, name: str, kind: type[Field] = BigIntegerField) -> None:
        super().__init__(output_field=kind())
        self.name = name

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", (self,)


class Prepared:
    """A query whose SQL is written once, on its first use. A call gives its rows, as the queryset would."""

    def __init__(self, build: Callable[[], QuerySet[Any, Any]]) -> None:
        self._build = build
        self._written: dict[str, tuple[Any, ...]] = {}  # by the kind of database

    def __call__(self, **values: Any) -> list[Any]:
        if any(isinstance(value, int) and value > BigIntegerField.MAX_BIGINT for value in values.values()):
            return []  # no row has such an id, and the database would refuse to look

        connection = connections[DEFAULT_DB_ALIAS]
        if connection.vendor not in self._written:
            queryset = self._build()
            compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
            self._written[connection.vendor] = (queryset, compiler, *compiler.as_sql())
        queryset, compiler, sql, parameters = self._written[connection.vendor]

        filled = [
            each.output_field.get_db_prep_value(values[each.name], connection) if isinstance(each, Given) else each
            for each in parameters
        ]
        ready = copy.copy(compiler)
        ready.connection = connection  # each thread has its own
        ready.as_sql = lambda: (sql, filled)
        rows = queryset.all()
        rows.query.get_compiler = lambda *details, **more: ready
        return list(rows)
