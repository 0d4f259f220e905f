"""Each drill is run on the deployed set-up and on the embedded one, whose servers are two SQLite files."""

import sqlite3
from contextlib import ExitStack, closing, contextmanager

import psycopg
import pytest

from harness.servers import PostgreSQL, Redis
from harness.sites import Deployed, Embedded, connected_to
from harness.waiting import eventually
from roster.models.jobs import Job
from roster.models.status import Process
from tests.running_site import Ward


class DeployedFaults(Deployed):
    def __init__(self, home, postgres, redis):
        super().__init__(home, postgres.url, redis.url)
        self.postgres, self.redis = postgres, redis

    @contextmanager
    def broker_away(self):
        self.redis.crash()
        try:
            yield
        finally:
            self.redis.start()

    def empty_broker(self):
        with self.broker_away():
            pass

    @contextmanager
    def stuck_at(self, table):
        """Holds up whoever writes to the table. Yields a count of those who are waiting for any lock."""
        with psycopg.connect(self.database_url) as holder, psycopg.connect(self.database_url, autocommit=True) as other:
            holder.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield lambda: other.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[0]


class EmbeddedFaults(Embedded):
    def _open(self, name, timeout=20):
        return closing(sqlite3.connect(self.home / f"{name}.sqlite3", timeout, isolation_level=None))

    @contextmanager
    def broker_away(self):
        with self._open("broker") as broker:
            broker.execute("BEGIN EXCLUSIVE")
            yield

    def empty_broker(self):
        with self._open("broker") as broker:
            broker.execute("DELETE FROM kombu_message")

    @contextmanager
    def stuck_at(self, table):
        """A write to the table never ends. Yields a test of whether one has begun."""
        endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"

        def is_stuck():
            with self._open("wardroster", timeout=3) as probe:
                try:
                    probe.execute("BEGIN IMMEDIATE")
                except sqlite3.OperationalError:
                    return True
            return False

        with self._open("wardroster") as database:
            database.execute(f"CREATE TRIGGER stuck AFTER INSERT ON {table} BEGIN SELECT ({endless}); END")
            yield is_stuck
            database.execute("DROP TRIGGER stuck")


@pytest.fixture(scope="module", params=["deployed", "embedded"])
def running(request, own_databases, tmp_path_factory):
    home = tmp_path_factory.mktemp(request.param) / "home"
    with ExitStack() as stack:
        if request.param == "deployed":
            site = DeployedFaults(home, stack.enter_context(PostgreSQL()), stack.enter_context(Redis()))
        else:
            site = EmbeddedFaults(home)
        site.environment["WARDROSTER_SILENCE_SECONDS"] = "8"  # many drills wait for it
        stack.enter_context(site)
        stack.enter_context(connected_to(site.database_url))
        yield site


@pytest.fixture
def site(running):
    """With all of its processes up, and no job left over from another drill."""
    running.start()
    eventually(lambda: len(pids_present(running)) == (4 if isinstance(running, Deployed) else 3))
    yield running
    Job.objects.filter(state__in=Job.ACTIVE).update(state=Job.State.CANCELLED)


@pytest.fixture
def ward(site):
    return Ward(site)


def pid_in(process_name):
    return int(process_name.rpartition(":")[2])


def pids_present(site, **which):
    """Of the workers and the ticker."""
    return {pid_in(each.name) for each in Process.objects.alive().filter(**which)} & {p.pid for p in site.family()}
