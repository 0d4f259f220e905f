from harness.servers import new_database
from roster.models.units import Person
from tests.stored import Database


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
