import gzip
import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from roster.actions.backups.tables import BATCH, FORMAT, VERSION, as_json, columns_of, last_id, tables_after
from roster.base.disk import NO_ROOM
from roster.base.refusal import Refusal
from roster.store.locks import at_one_moment


def write_backup(path: Path) -> int:
    """Returns the number of rows. The file appears whole or not at all, and only its owner can read it."""
    rows = 0
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as draft:
        try:
            with gzip.open(draft, "wt", compresslevel=5, encoding="ascii") as file, at_one_moment():
                for line in _lines():
                    rows += isinstance(line, tuple)
                    print(json.dumps(line, default=as_json, separators=(",", ":")), file=file)
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).replace(path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    return rows


def why_not_written(path: Path, error: OSError) -> str:
    cause = "the disk is full" if error.errno in NO_ROOM else error.strerror
    return f"{path}: cannot be written: {cause}"


def _lines() -> Iterator[Any]:
    loader = MigrationLoader(connection)
    if not loader.applied_migrations:
        raise Refusal("The database is empty. Check DATABASE_URL and WARDROSTER_HOME.")
    if set(loader.applied_migrations) - set(loader.graph.nodes):
        raise Refusal("The database is of a newer Wardroster than this one. Back it up with that.")

    migrations = sorted(loader.applied_migrations)
    yield {"format": FORMAT, "version": VERSION, "made_at": timezone.now(), "migrations": migrations}
    for table, model in tables_after(migrations).items():
        columns = list(columns_of(model))
        rows = model._base_manager.order_by("pk")
        yield {"table": table, "columns": columns, "rows": rows.count(), "last_id": last_id(model)}
        yield from rows.values_list(*columns).iterator(BATCH)
