"""Jobs with a real solver process and the real embedded broker."""

from datetime import timedelta

import pytest
from django.db.models.query import QuerySet
from django.utils import timezone

from roster.jobs import actions, broker, solver_process
from roster.jobs.models import Job
from roster.jobs.running import run_job
from roster.rosters.models import Proposal
from roster.units.models import Role
from roster.wards.loading import create_unit_from_ward
from tests.roster.conftest import generate, join, page, press_generate
from tests.wards import hard_ward

LONG_AGO = timezone.now() - timedelta(minutes=5)


def messages_for_workers():
    """Takes what waits in the queue of solves."""
    with broker.app.connection_for_read() as connection:
        queue = connection.SimpleQueue(broker.app.amqp.queues[broker.SOLVES])
        taken = [queue.get_nowait() for _ in range(queue.qsize())]
        for message in taken:
            message.ack()
    return [message.payload[0] for message in taken]


@pytest.fixture
def slow_job():
    """A search that takes a while, and the client of the head nurse who started it."""
    period = create_unit_from_ward(ward=hard_ward())
    client = join(period.unit, Role.HEAD)
    return press_generate(client, period, seconds=900), client


def run_and_press(monkeypatch, job, client, button):
    """Runs the job, and presses a button as soon as a roster has been saved."""
    update = QuerySet.update

    def watching(rows, **fields):
        changed = update(rows, **fields)
        if "best" in fields:
            monkeypatch.undo()
            assert "The best roster so far" in page(client, job.period)
            client.post(f"{job.period.get_absolute_url()}jobs/{job.pk}/{button}/")
        return changed

    monkeypatch.setattr(QuerySet, "update", watching)
    run_job(job.pk)
    job.refresh_from_db()


def test_the_worker_is_woken_after_the_commit(head, period, django_capture_on_commit_callbacks):
    messages_for_workers()
    with django_capture_on_commit_callbacks(execute=True):
        job = press_generate(head, period)
        assert messages_for_workers() == []
    assert messages_for_workers() == [[job.pk]]


def test_a_job_delivered_twice_is_solved_once(head, period):
    job = generate(head, period)
    run_job(job.pk)
    assert (Job.objects.get().attempt, Proposal.objects.count()) == (1, 1)


def test_stop_keeps_the_best_so_far(slow_job, monkeypatch):
    job, client = slow_job
    run_and_press(monkeypatch, job, client, "stop")
    assert (job.state, job.status, job.period.revision) == ("done", "feasible", 1)
    text = page(client, job.period)
    assert "Best found" in text
    assert "was stopped" in text


def test_cancel_keeps_nothing(slow_job, monkeypatch):
    job, client = slow_job
    run_and_press(monkeypatch, job, client, "cancel")
    assert (job.state, job.period.revision) == ("cancelled", 0)
    assert "The search was cancelled" in page(client, job.period)


@pytest.mark.parametrize("button", ["stop", "cancel"])
def test_a_job_that_is_still_waiting_is_never_started(head, period, button):
    job = press_generate(head, period)
    head.post(f"{period.get_absolute_url()}jobs/{job.pk}/{button}/")
    run_job(job.pk)
    assert Job.objects.values_list("state", "attempt").get() == ("cancelled", 0)


def test_the_sweeper_requeues_a_job_that_lost_its_worker(head, period):
    job = press_generate(head, period)
    Job.objects.update(state="running", attempt=1, heartbeat_at=timezone.now(), woken_at=LONG_AGO)
    messages_for_workers()
    actions.sweep_jobs()
    assert (Job.objects.get().state, messages_for_workers()) == ("running", [])

    Job.objects.update(heartbeat_at=LONG_AGO)
    actions.sweep_jobs()
    assert (Job.objects.get().state, messages_for_workers()) == ("queued", [[job.pk]])
    run_job(job.pk)
    assert Job.objects.get().status == "optimal"


def test_the_sweeper_sends_again_for_a_lost_message_but_not_at_every_tick(head, period):
    job = press_generate(head, period)
    Job.objects.update(woken_at=LONG_AGO)
    messages_for_workers()
    actions.sweep_jobs()
    actions.sweep_jobs()
    assert messages_for_workers() == [[job.pk]]


def test_a_job_that_keeps_killing_workers_fails(head, period):
    press_generate(head, period)
    Job.objects.update(state="running", attempt=actions.MOST_ATTEMPTS, heartbeat_at=LONG_AGO)
    actions.sweep_jobs()
    assert Job.objects.get().state == "failed"


def test_a_solver_that_crashes_is_tried_again_then_fails_in_plain_words(head, period, monkeypatch):
    monkeypatch.setattr(solver_process, "python_running", lambda module: ["sh", "-c", "echo Traceback >&2; exit 3"])
    job, states = press_generate(head, period), []
    for _ in range(actions.MOST_ATTEMPTS):
        run_job(job.pk)
        states.append(Job.objects.get().state)
    assert states == ["queued", "queued", "failed"]
    assert "ended with code 3" in Job.objects.get().error
    text = page(head, period)
    assert "The search failed" in text
    assert "Traceback" not in text


def test_the_progress_of_a_finished_job_sends_the_page_to_the_result(head, period):
    job = generate(head, period)
    response = head.get(f"{period.get_absolute_url()}jobs/{job.pk}/", headers={"HX-Request": "true"})
    assert response["HX-Redirect"] == period.get_absolute_url()
