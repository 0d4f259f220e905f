import gzip
import json

import pytest
from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor

from harness.servers import new_database
from roster.actions.backups import restoring
from roster.actions.backups.tables import tables_after
from roster.models.units import Person
from tests.stored import Database
from tests.test_old_versions import RELEASES


def test_a_site_moves_from_sqlite_to_postgresql_and_back_with_every_table(servers, tmp_path):
    first = Database(tmp_path / "first").lived_in().do("backup", tmp_path / "sqlite.backup")
    with new_database(servers[0]) as url:
        moved = Database(tmp_path / "moved", url).do("migrate").do("restore", tmp_path / "sqlite.backup")
        assert moved.tables() == first.tables()
        moved.do("backup", tmp_path / "postgresql.backup")
        with moved.connected():
            assert Person.objects.create(name="New").pk > first.tables()["roster_person"][-1]["id"]

        (cut := tmp_path / "cut.backup").write_bytes((tmp_path / "postgresql.backup").read_bytes()[:-200])
        before = moved.tables()
        assert "damaged" in moved.run("restore", "--replace", cut).stderr
        assert moved.tables() == before
        assert moved.do("restore", "--replace", tmp_path / "postgresql.backup").tables() == first.tables()
    assert Database(tmp_path / "back").do("restore", tmp_path / "postgresql.backup").tables() == first.tables()


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_rows_migrate_on_postgresql_as_they_do_on_sqlite(servers, release, tmp_path):
    on_sqlite = Database(tmp_path / "sqlite").do("restore", release / "site.backup")
    with new_database(servers[0]) as url:
        restored = Database(tmp_path / "postgresql", url).do("restore", release / "site.backup")
        assert restored.tables() == on_sqlite.tables()


def test_the_first_releases_site_is_upgraded_in_place_on_postgresql(servers, tmp_path):
    """A restore migrates in one transaction, and `migrate` in several."""
    backup = RELEASES[0] / "site.backup"
    with new_database(servers[0]) as url, gzip.open(backup, "rt") as file:
        database = Database(tmp_path / "postgresql", url)
        with database.connected(), transaction.atomic():
            lines = map(json.loads, file)
            migrations = restoring._migrations_in(lines, backup)
            executor = MigrationExecutor(connections["default"])
            executor.migrate(restoring._latest(executor.loader, migrations))
            restoring._fill(tables_after(migrations), lines, backup)

        assert "migrate" in database.run("tick").stderr
        upgraded = database.do("migrate").tables()
    expected = Database(tmp_path / "sqlite").do("restore", backup).tables()
    assert [table for table in expected if table.startswith("roster_") and upgraded[table] != expected[table]] == []
