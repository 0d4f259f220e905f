"""What each released version stored must open whole. `make fixtures` adds a release's folder. Change none."""

import csv
import gzip
import json
import sqlite3
from contextlib import closing

import pytest
from django.test import Client

from roster.bridge.building import ward_for_file
from roster.models.accounts import User
from roster.models.rosters import Period
from roster.store.duties import Published
from scheduler import load_ward, solve
from scheduler.formats.files import load_plan
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from tests.roster.conftest import page, url
from tests.stored import Database
from tests.wards import ROOT

RELEASES = sorted((ROOT / "tests" / "fixtures").iterdir())

pytestmark = pytest.mark.usefixtures("own_databases")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def unpacked(release, folder):
    database = Database(folder)
    (folder / "wardroster.sqlite3").write_bytes(gzip.decompress((release / "wardroster.sqlite3.gz").read_bytes()))
    return database


def opened_from(release, folder):
    """Its database, migrated; and its backup, restored."""
    migrated = unpacked(release, folder / "old").do("migrate")
    return migrated, Database(folder / "restored").do("restore", release / "site.backup")


def query(database, sql):
    with closing(sqlite3.connect(database.home / "wardroster.sqlite3")) as connection:
        return connection.execute(sql).fetchall()


def columns(database):
    sql = "SELECT t.name, c.name, c.type, c.'notnull' FROM sqlite_master t, pragma_table_info(t.name) c"
    return set(query(database, f"{sql} WHERE t.type = 'table'"))


def keys(database, table):
    ((key,),) = query(database, f"SELECT name FROM pragma_table_info('{table}') WHERE pk")
    return query(database, f"SELECT {key} FROM {table} ORDER BY 1")


def renamed(table):
    return table.replace("rulechange", "auditentry")


def test_its_database_migrates_to_todays_tables_with_every_row(release, tmp_path):
    old, new = unpacked(release, tmp_path / "old"), Database(tmp_path / "new").do("migrate")
    tables = {table for table, *_ in columns(old) if table.startswith("roster_")}
    before = {table: keys(old, table) for table in tables}
    assert columns(old.do("migrate").do("makemigrations", "--check")) == columns(new)
    assert {table: keys(old, renamed(table)) for table in tables} == before


def test_its_files_open_and_lose_nothing(release):
    for path in release.glob("*.json"):
        kind, load = (PLAN_FILE, load_plan) if path.stem == "plan" else (WARD_FILE, load_ward)
        assert kind.data(load(path)) | {"version": 0} == json.loads(path.read_text()) | {"version": 0}, path
    assert solve(load_ward(release / "ward.json"), time_limit=60).status == "optimal"


def test_the_second_releases_database_and_backup_open_with_what_was_in_them(tmp_path, clock):
    release = ROOT / "tests" / "fixtures" / "0.2.0"
    migrated, restored = opened_from(release, tmp_path)
    assert migrated.tables() == restored.tables()  # which reads every stored value
    with migrated.connected():
        period, client = Period.objects.earliest("pk"), Client()
        unit = period.unit
        assert ward_for_file(period) == load_ward(release / "ward.json")

        client.force_login(User.objects.get(username="root"))
        for route in ("period", "wishes-overview", "ward-grid"):
            assert "Zoë Quill" in page(client, url(route, unit, period)), route
        for route in ("hours", "payroll", "leave", "rates", "audit-trail"):
            assert "Zoë Quill" in page(client, url(route, unit)), route
        paid = csv.DictReader(client.get(url("payroll-csv", unit)).text.splitlines())
        assert [(row["signed_off"], row["worked_hours"]) for row in paid] == [
            ("yes", h) for h in ("24", "23", "8", "8")
        ]
        lines = ["".join(code or "." for code in line) for line in Published(period.versions.last()).roster.values()]
        assert lines == ["D......", ".DDD...", "....DD.", "......D"]
