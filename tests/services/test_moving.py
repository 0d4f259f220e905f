import pytest

from harness.servers import new_database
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
