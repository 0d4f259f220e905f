"""Each fact that 0.1.0 stored arrives, in the shape that it has now."""

import json
import sqlite3
from contextlib import closing
from datetime import timedelta
from operator import attrgetter

import pytest
from django.test import Client

from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.judged import JudgedDraft
from roster.bridge.snapshots import snapshot_ward
from roster.models.accounts import User
from roster.models.leave import Leave
from roster.models.publishing import Version
from roster.models.units import Membership, Person, Unit
from roster.reports.calendar_feed import calendar_of
from roster.store.duties import Published
from roster.store.leave import leave_types
from scheduler import load_ward
from tests.roster.books import next_period
from tests.roster.conftest import page, url
from tests.test_old_versions import opened_from, query, renamed, unpacked
from tests.wards import ROOT

RELEASE = ROOT / "tests" / "fixtures" / "0.1.0"

pytestmark = pytest.mark.usefixtures("own_databases")


@pytest.fixture(scope="module")
def opened(own_databases, tmp_path_factory):
    return opened_from(RELEASE, tmp_path_factory.mktemp("opened"))


def test_its_english_texts_arrive_as_they_were(tmp_path):
    texts = {"notice": "title, detail", "edit": "label", "proposal": "title", "rulechange": "before, after"}
    database = unpacked(RELEASE, tmp_path)

    def stored(name_of):
        queries = (f"SELECT {names} FROM roster_{name_of(table)}" for table, names in texts.items())
        return [text for sql in queries for row in query(database, sql) for text in row]

    before = stored(str)
    logged = query(database, "SELECT unit_id, user_id, at, rule_name FROM roster_rulechange")
    database.do("migrate")
    assert [json.loads(text) for text in stored(renamed)] == before != []
    assert query(database, "SELECT unit_id, user_id, at, name FROM roster_auditentry") == logged != []


def test_its_database_and_its_backup_open_with_what_was_in_them(opened, clock):
    for database in opened:
        with database.connected():
            unit, client = Unit.objects.get(scenario_of=None), Client()
            period, scenario = unit.periods.get(), Unit.objects.exclude(scenario_of=None).get().scenario
            ward = ward_for_file(period)
            assert ward.model_copy(update={"answers": ()}) == load_ward(RELEASE / "ward.json")
            assert [(answer.text, answer.meaning) for answer in ward.answers] == [("zozo", "S-4711")]
            lines = [
                ["".join(code or "." for code in line) for line in Published(v).roster.values()]
                for v in Version.objects.all()
            ]
            assert lines == [["DD.....", "..DD...", "....DD.", "......D"], ["D......", ".DDD...", "....DD.", "......D"]]
            assert [len(snapshot_ward(job.snapshot).nurses) for job in period.jobs.all()] == [4]

            client.force_login(User.objects.get(username="root"))
            for route in ("period", "wishes-overview", "ward-grid", "scenarios"):
                assert "Zoë Quill" in page(client, url(route, unit, period)), route
            # As 0.1.0 gave them: her regular, overtime, night, weekend, holiday and leave hours, and the levels.
            hours = [line.split(",")[5:11] for line in client.get(url("planned-hours", unit, period)).text.splitlines()]
            assert list(map(" ".join, hours[1:])) == ["8 0 0 0 0 2.68", "24 0 0 0 8 0", "23 0 0 8 0 0", "8 0 0 8 0 0"]
            assert (JudgedDraft(period).score.levels, JudgedDraft(period).score.is_legal) == ((3, 0), True)
            assert "Published as version 2" in page(client, period)
            assert "Changed 1 cell" in page(client, url("edit-log", unit, period))
            assert "These become real" in page(client, url("adopt-scenario", unit, period, scenario))
            assert "Proven best" in page(client, url("plan", 1))


def test_its_duties_fill_the_table_and_keep_their_calendar_ids(opened, clock):
    facts = attrgetter("date", "title", "start", "end", "paid_hours", "position")
    for database in opened:
        with database.connected():
            latest = Published(Version.objects.last())
            for member in Membership.objects.filter(pk__in=latest.members):
                assert list(map(facts, member.duties.all())) == list(map(facts, latest.duties(member.pk))) != []
            assert b"UID:2026-12-28-1@wardroster\r\n" in calendar_of(Person.objects.get(memberships=1))


def test_its_free_text_leave_gets_types_and_its_balances_start_after_what_it_published(tmp_path, clock):
    database = unpacked(RELEASE, tmp_path)
    with closing(sqlite3.connect(database.home / "wardroster.sqlite3")) as connection, connection:
        connection.execute("UPDATE roster_leave SET kind = 'unpaid leave'")
    with database.do("migrate").connected():
        unit = Unit.objects.get(scenario_of=None)
        brought = leave_types()["unpaid leave"]
        assert (brought.is_offered, brought.terms.paid, Leave.objects.first().terms.paid) == (False, False, False)
        assert unit.hours_from == unit.periods.get().end + timedelta(days=1)
        assert {nurse.hours_balance for nurse in build_ward(next_period(unit.periods.get())).nurses} == {None}


def test_its_versions_keep_their_snapshots_and_share_equal_ones_and_nobody_is_signed_out(tmp_path):
    database = unpacked(RELEASE, tmp_path)
    snapshots = query(database, "SELECT id, snapshot FROM roster_version ORDER BY id")
    sessions = query(database, "SELECT session_key, session_data FROM django_session ORDER BY 1")
    database.do("migrate")

    joined = "roster_version v JOIN roster_sharedsnapshot s ON s.id = v.shared_id"
    arrived = query(database, f"SELECT v.id, s.snapshot FROM {joined} ORDER BY 1")
    assert [(pk, json.loads(text)) for pk, text in arrived] == [(pk, json.loads(text)) for pk, text in snapshots]
    assert query(database, "SELECT count(*) FROM roster_sharedsnapshot") == [(1,)] != [(len(snapshots),)]
    with_owners = "SELECT session_key, session_data FROM roster_session WHERE user_id IS NOT NULL ORDER BY 1"
    assert query(database, with_owners) == sessions != []
    assert query(database, "SELECT job_days, proposal_days, edit_days, notice_days FROM roster_site") == [(None,) * 4]
