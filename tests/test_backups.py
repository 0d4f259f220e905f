import gzip
import json
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from django.utils import timezone

from harness.sites import MANAGE, bare_environment
from roster.models.status import Process
from roster.models.units import Person
from tests.stored import Database

pytestmark = pytest.mark.usefixtures("own_databases")


@pytest.fixture(scope="module")
def site(own_databases, tmp_path_factory):
    site = Database(tmp_path_factory.mktemp("site")).lived_in()
    with site.connected():
        site.deleted_id = (person := Person.objects.create(name="Gone")).pk
        person.delete()
    site.backup = site.home / "site.backup"
    return site.do("backup", site.backup)


@pytest.fixture
def copy(site, tmp_path):
    shutil.copytree(site.home, tmp_path / "copy")
    return Database(tmp_path / "copy")


def test_every_table_comes_back_and_no_id_is_given_again(site, tmp_path):
    tables, restored = site.tables(), Database(tmp_path).do("restore", site.backup)
    empty = {name for name, rows in tables.items() if not rows and name.startswith("roster_")}
    assert empty == {"roster_user_groups", "roster_user_user_permissions"}
    assert restored.tables() == tables
    with restored.connected():
        assert Person.objects.create(name="New").pk == site.deleted_id + 1
    assert site.backup.stat().st_mode & 0o077 == 0


def test_it_reads_a_backup_from_a_pipe(site, tmp_path):
    environment = bare_environment() | {"WARDROSTER_HOME": str(tmp_path)}
    subprocess.run([*MANAGE, "restore", "-"], input=site.backup.read_bytes(), env=environment, check=True)
    assert Database(tmp_path).tables() == site.tables()


def test_it_replaces_a_site_only_when_told_to_and_never_a_running_one(site, copy):
    with copy.connected():
        Person.objects.create(name="Later")
    assert "--replace" in copy.run("restore", site.backup).stderr
    assert copy.tables() != site.tables()
    assert copy.do("restore", "--replace", site.backup).tables() == site.tables()
    with copy.connected():
        Process.objects.create(name="here:2", role="tick", started_at=timezone.now(), seen_at=timezone.now())
    assert "The site is running" in copy.run("restore", "--replace", site.backup).stderr


def test_it_leaves_another_programs_database_alone_and_names_a_damaged_one(site, tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "wardroster.sqlite3")) as other:
        other.execute("CREATE TABLE auth_user (name)")
        assert "not Wardroster's" in Database(tmp_path).run("restore", "--replace", site.backup).stderr
        assert other.execute("SELECT count(*) FROM auth_user").fetchone() == (0,)
    path.write_bytes(b"x" * 5000)
    (line,) = Database(tmp_path).run("restore", "--replace", site.backup).stderr.splitlines()
    assert line.endswith("file is not a database")


def with_lines(change):
    return lambda data: gzip.compress(b"\n".join(change(gzip.decompress(data).splitlines())))


def newer(lines):
    header = json.loads(lines[0])
    return [json.dumps(header | {"migrations": [*header["migrations"], ["roster", "9999_later"]]}).encode(), *lines[1:]]


def without_units(lines):
    place = next(n for n, line in enumerate(lines) if line.startswith(b'{"table":"roster_unit"'))
    heading = json.loads(lines[place])
    return [*lines[:place], json.dumps(heading | {"rows": 0}).encode(), *lines[place + 1 + heading["rows"] :]]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "is not a backup"),
        (lambda data: b"nurse,2027-01-18", "is not a backup"),
        (lambda data: data[: len(data) // 2], "damaged or cut short"),
        (lambda data: data[:-6] + b"\0\0" + data[-4:], "damaged or cut short"),
        (with_lines(lambda lines: lines[:-1]), "damaged or cut short"),
        (with_lines(newer), "newer Wardroster"),
        (with_lines(without_units), "do not fit together"),
    ],
)
def test_a_bad_backup_is_refused_and_changes_nothing(site, copy, damage, cause):
    (bad := copy.home / "bad.backup").write_bytes(damage(site.backup.read_bytes()))
    done = copy.run("restore", "--replace", bad)
    assert (done.returncode, cause in done.stderr, str(bad) in done.stderr) == (2, True, True), done.stderr
    assert copy.tables() == site.tables()


def test_a_backup_overwrites_nothing_and_leaves_no_half_file(site, tmp_path):
    assert "exists already" in site.run("backup", site.backup).stderr
    assert "cannot be written" in site.run("backup", tmp_path / "nowhere" / "file").stderr
    assert "no such folder" in site.run("backup", f"{tmp_path}/nowhere/").stderr
    (folder := tmp_path / "backups").mkdir()
    assert "The database is empty" in Database(tmp_path).run("backup", folder).stderr
    site.do("backup", folder)
    assert [path.suffix for path in folder.iterdir()] == [".backup"]
