"""Each wait gives up after 60 seconds, which is the time within which a job must end or resume."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http.client import HTTPException
from itertools import count

import psutil
import pytest
from django.db import connection

from harness.sites import Deployed
from harness.waiting import eventually
from roster.models.publishing import Receipt
from roster.models.wishes import Sheet
from roster.store.drafts import read_draft
from tests.drill.conftest import pid_in, pids_present
from tests.roster.conftest import member
from tests.running_site import Ward


def assert_one_roster(ward):
    job = ward.finished()
    assert (job.state, ward.period.jobs.count(), ward.period.proposals.count(), ward.revision) == ("done", 1, 1, 1)
    assert "Best found" in (page := ward.page()) or "Proven best" in page


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


class Traffic:
    """A nurse and a head nurse who keep saving, and send again what got no answer, as their pages do."""

    def __init__(self, ward):
        self.ward, self.nurse, self.ana = ward, ward.nurse("Ana"), member(ward.unit, "Ana")
        self.cell, self.saved, self.refused, self.enough = ward.change("Bo", 0, "D"), 0, 0, threading.Event()

    def run(self):
        for number in count(1):
            edit = {"revision": number - 1, "changes": [self.cell | {"note": str(number)}]}
            self._until_saved(self.ward.head, self.ward.url("draft"), edit)
            self._until_saved(self.nurse, self.ward.url("sheet", self.ana), {"days": {}, "note": str(number)})
            self.saved = number
            if self.enough.wait(0.1):
                return

    def _until_saved(self, visitor, path, message):
        def is_saved():
            try:
                status = visitor.send_json(path, message).status
            except (OSError, HTTPException):
                status = 503
            assert status in (200, 503)
            self.refused += status == 503
            return status == 200

        eventually(is_saved)

    def goes_on(self):
        before = self.saved
        eventually(lambda: self.saved > before + 1 or (self.ended.done() and self.ended.result()))


@contextmanager
def traffic(site):
    """Afterwards, each save that was acknowledged is there, and is there once."""
    ward = Ward(site)
    people = Traffic(ward)
    with ThreadPoolExecutor() as pool:
        people.ended = pool.submit(people.run)
        try:
            people.goes_on()
            yield people
            people.goes_on()
        finally:
            people.enough.set()
        people.ended.result()
    notes = [edit.changes[0].after.note for edit in ward.period.edits.all()]
    assert notes == [str(number) for number in range(1, people.saved + 1)]
    assert [entry.note for entry in read_draft(ward.period).values()] == [str(people.saved)]
    assert Sheet.objects.get(member=people.ana).note == str(people.saved)


@pytest.mark.parametrize("victim", ["the worker and its solver", "the worker alone", "the solver alone"])
def test_a_kill_in_mid_solve(site, victim):
    ward = Ward.hard(site)
    ward.generate(900)
    worker = psutil.Process(pid_in(ward.searching().worker))
    solver = worker.children(recursive=True)
    with traffic(site):
        if victim == "the solver alone":
            site.kill(worker.children()[0].pid, with_children=False)
        else:
            site.kill(worker.pid, with_children=victim != "the worker alone")
            eventually(lambda: "The search was interrupted" in ward.page())
        assert ward.searching(attempt=2).failures == 1
    eventually(lambda: all(map(is_gone, solver)))
    ward.stop()
    assert_one_roster(ward)


@pytest.mark.parametrize("with_its_solver", [False, True])
def test_a_worker_that_is_told_to_end_hands_its_search_on(site, with_its_solver):
    ward = Ward.hard(site)
    ward.generate(900)
    worker = psutil.Process(pid_in(ward.searching().worker))
    for process in [worker, *worker.children() * with_its_solver]:
        process.terminate()
    assert ward.searching(attempt=2).failures == 0
    ward.stop()
    assert_one_roster(ward)


def test_a_worker_that_freezes_and_wakes_does_not_finish_what_another_took(site):
    if not isinstance(site, Deployed):
        pytest.skip("the embedded set-up has one worker for searches")
    ward = Ward.hard(site)
    ward.generate(900)
    frozen = psutil.Process(pid_in(ward.searching().worker))
    frozen.suspend()
    try:
        ward.searching(attempt=2)
    finally:
        frozen.resume()
    eventually(lambda: not frozen.children())
    ward.stop()
    assert_one_roster(ward)


def test_the_broker_restarts_empty(site, ward):
    workers = [psutil.Process(pid) for pid in pids_present(site, role="solves")]
    busy = [Ward.hard(site) for _ in workers]
    for each in busy:
        each.generate(900)
        each.searching()
    ward.generate()
    assert "Waiting for its turn" in ward.page()
    with traffic(site):
        site.empty_broker()
    for each in busy:
        each.stop()
    for each in (*busy, ward):
        assert_one_roster(each)
    assert [each.job.attempt for each in busy] == [1] * len(busy)

    afterwards = Ward(site)
    afterwards.generate()
    assert_one_roster(afterwards)


def test_the_broker_loses_a_message_that_no_worker_has_taken(site, ward):
    for pid in pids_present(site, role="solves"):
        site.kill(pid)
    ward.generate()
    site.empty_broker()
    site.start()
    assert_one_roster(ward)


def test_the_broker_is_away_when_she_presses_generate(site, ward):
    with traffic(site) as people, site.broker_away():
        ward.generate()
        ward.generate()
        assert "cannot reach its queue" in ward.page()
        people.goes_on()
        assert ward.job.state == "queued"
    assert_one_roster(ward)


def test_postgresql_restarts(site):
    if not isinstance(site, Deployed):
        pytest.skip("SQLite has no server")
    ward = Ward.hard(site)
    ward.generate(900)
    before, address = ward.searching(), ward.url("period")
    with traffic(site) as people:
        connection.close()
        site.postgres.crash()
        try:
            eventually(lambda: people.refused > 20)
            answer = ward.head.get(address)
            assert (answer.status, "cannot reach its database" in answer.text) == (503, True)
            assert ward.head.get("/healthz").status == 503
        finally:
            site.postgres.start()
    eventually(lambda: ward.searching().seconds > before.seconds + 5)
    ward.stop()
    assert_one_roster(ward)
    assert [name for name, process in site.processes.items() if process.poll() is not None] == []


def test_a_job_is_delivered_twice(site, ward):
    ward.generate()
    again = "from roster.base import broker; assert all([broker.wake('solves') for _ in range(4)])"
    for _ in range(2):  # while it may be running, and once it has ended
        assert site.run("wardroster", "shell", "--command", again).returncode == 0
        assert_one_roster(ward)
    afterwards = Ward(site)
    afterwards.generate()
    assert_one_roster(afterwards)
    assert (ward.job.attempt, ward.period.proposals.count()) == (1, 1)


def test_the_web_process_is_killed_during_a_publish(site, ward):
    ward.fill()
    ana, address = ward.nurse("Ana").user, ward.url("publish")
    with ThreadPoolExecutor() as pool, site.stuck_at("roster_notice") as is_stuck:  # after the version is written
        publishing = pool.submit(ward.head.post, address, revision=1)
        eventually(is_stuck)
        site.kill(site.processes["web"].pid)
        assert isinstance(publishing.exception(), OSError | HTTPException)
    site.start()
    assert (ward.period.versions.count(), ana.notices.count(), ward.revision) == (0, 0, 1)
    assert "Nothing is published" in ward.head.get(ward.url("versions")).text
    ward.head.post(address, revision=1).checked()
    receipts = Receipt.objects.filter(version__period=ward.period)
    assert (ward.period.versions.count(), ana.notices.count(), receipts.count()) == (1, 1, 4)


def test_everything_is_killed_at_once(site):
    ward = Ward.hard(site)
    ward.generate(900)
    ward.searching()
    with traffic(site):
        for process in site.processes.values():
            site.kill(process.pid)
        site.start()
    ward.searching(attempt=2)
    ward.stop()
    assert_one_roster(ward)
