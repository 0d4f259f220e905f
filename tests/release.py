"""Keeps what this version stores, in a new folder of `fixtures/`: `make fixtures`. It is no part of the tests."""

import gzip
import sqlite3
import tomllib
from contextlib import closing

from roster.bridge.building import ward_for_file
from roster.models.rosters import Period
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from tests.random_wards import VARIANTS, busy_ward, changing_ward, hosting_ward, priced_ward, random_ward
from tests.stored import Database
from tests.wards import ROOT, example_plan

VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def ward_with_every_rule():
    rules = [WARD_FILE.data(random_ward(seed, [(3, 4)] * 2))["rules"][0] for seed in range(len(VARIANTS))]
    named = [rule | {"name": f"Rule {number}"} for number, rule in enumerate(rules, 1)]
    return WARD_FILE.read(WARD_FILE.data(random_ward(0, [(3, 4)] * 2)) | {"rules": named}, "every rule")


def test_keep_them(own_databases, clock, tmp_path):
    folder = ROOT / "tests" / "fixtures" / VERSION
    folder.mkdir()  # a release's own are never made again

    database = Database(tmp_path).lived_in().do("backup", folder / "site.backup")
    with database.connected():
        wards = {"ward": ward_for_file(Period.objects.earliest("pk")), "every-rule": ward_with_every_rule()}
    wards |= {"changes": changing_ward(1), "costs": priced_ward(1), "duties": busy_ward(1), "guests": hosting_ward(1)}
    for name, ward in wards.items():
        (folder / f"{name}.json").write_text(WARD_FILE.format(ward), encoding="utf-8")
    (folder / "plan.json").write_text(PLAN_FILE.format(example_plan()), encoding="utf-8")

    with closing(sqlite3.connect(tmp_path / "wardroster.sqlite3")) as connection:
        connection.execute("VACUUM INTO ?", [str(tmp_path / "whole.sqlite3")])
    (folder / "wardroster.sqlite3.gz").write_bytes(gzip.compress((tmp_path / "whole.sqlite3").read_bytes()))
