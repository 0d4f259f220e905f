"""Jobs with a real solver process and the real embedded broker."""

from datetime import timedelta

import pytest
from django.db.models.query import QuerySet
from django.utils import timezone

from roster.actions import jobs as actions
from roster.actions.periods import delete_period
from roster.actions.plans import create_plan, delete_plan
from roster.actions.scenarios.copying import copy_period
from roster.actions.units import delete_unit
from roster.base import broker
from roster.bridge.loading import create_unit_from_ward
from roster.models.jobs import Job
from roster.models.rosters import Proposal
from roster.models.status import Process
from roster.models.units import Role
from roster.worker import solver_process, turns
from roster.worker.running import run_job, work_through
from tests.conftest import NOON
from tests.roster.conftest import COVER, generate, join, messages_for_workers, page, press_generate, url
from tests.wards import example_plan, hard_ward, make_ward

LONG_AGO = NOON - timedelta(minutes=5)
WAKE = [[broker.SOLVES]]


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
        press_generate(head, period)
        assert messages_for_workers() == []
    assert messages_for_workers() == WAKE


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
    assert (Job.objects.get().state, messages_for_workers()) == ("queued", WAKE)
    run_job(job.pk)
    assert Job.objects.get().status == "optimal"


def test_the_sweeper_sends_again_for_a_lost_message_but_not_at_every_tick(head, period):
    press_generate(head, period)
    Job.objects.update(woken_at=LONG_AGO)
    messages_for_workers()
    actions.sweep_jobs()
    actions.sweep_jobs()
    assert messages_for_workers() == WAKE


def test_a_job_that_keeps_killing_workers_fails(head, period):
    press_generate(head, period)
    Job.objects.update(state="running", failures=actions.MOST_FAILURES - 1, heartbeat_at=LONG_AGO)
    actions.sweep_jobs()
    assert Job.objects.get().state == "failed"


def test_a_solver_that_crashes_is_tried_again_then_fails_in_plain_words(head, period, monkeypatch):
    monkeypatch.setattr(solver_process, "python_running", lambda module: ["sh", "-c", "echo Traceback >&2; exit 3"])
    job, states = press_generate(head, period), []
    for _ in range(actions.MOST_FAILURES):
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


def another_units_job():
    period = create_unit_from_ward(ward=make_ward(COVER, nurses=3))
    return press_generate(join(period.unit, Role.HEAD), period)


def test_units_take_turns_and_scenarios_count_as_their_unit(head, period):
    hers = [press_generate(head, each) for each in (period, *(copy_period(period=period, name=n) for n in "AB"))]
    others = [another_units_job(), another_units_job()]
    work_through(broker.SOLVES)
    assert list(Job.objects.filter(state="done").order_by("started_at")) == [hers[0], *others, *hers[1:]]


def test_a_long_search_steps_aside_for_another_unit_and_carries_on_from_its_best(slow_job, monkeypatch):
    job, client = slow_job
    monkeypatch.setattr(turns, "TURN_SECONDS", 0)
    waiting = another_units_job()
    Job.objects.filter(pk=waiting.pk).update(queued_at=LONG_AGO)
    run_job(job.pk)
    job.refresh_from_db()
    assert (job.state, job.failures, bool(job.best), turns.next_job(broker.SOLVES)) == ("queued", 0, True, waiting.pk)
    assert "Paused, until its next turn" in page(client, job.period)
    actions.stop_job(job=job)
    work_through(broker.SOLVES)
    assert list(Job.objects.values_list("state", "period__revision")) == [("done", 1)] * 2


def test_it_does_not_step_aside_for_its_own_unit_or_with_nothing_to_keep(slow_job):
    job, client = slow_job
    press_generate(client, copy_period(period=job.period, name="More"))
    Job.objects.update(queued_at=LONG_AGO)
    Job.objects.filter(pk=job.pk).update(state="running", started_at=timezone.now())
    job.best = {"1": []}
    assert not turns.should_step_aside(job, 100)
    Job.objects.filter(pk=another_units_job().pk).update(queued_at=LONG_AGO)
    assert [turns.should_step_aside(job, seconds) for seconds in (10, 100)] == [False, True]
    job.best = None
    assert not turns.should_step_aside(job, 100)


def test_a_unit_cannot_queue_without_end(head, period, monkeypatch):
    monkeypatch.setattr(actions, "MOST_ACTIVE", 1)
    press_generate(head, copy_period(period=period, name="More"))
    assert (
        "searches under way already"
        in head.post(url("generate", period.unit, period), {"time_limit": 10}, follow=True).text
    )
    assert another_units_job().period != period
    assert Job.objects.count() == 2


def test_a_search_that_passes_its_memory_is_ended_and_not_tried_again(slow_job, settings):
    job, client = slow_job
    settings.SOLVER_MEMORY_MB = 10
    run_job(job.pk)
    job.refresh_from_db()
    assert (job.is_active, job.attempt) == (False, 1)
    assert "WARDROSTER_SOLVER_MEMORY_MB" in job.error
    assert "more memory than this site allows" in page(client, job.period)


def test_the_page_says_why_a_job_waits(head, period):
    press_generate(head, period)
    assert "cannot reach its queue" in page(head, period)
    Job.objects.update(woken_at=timezone.now())
    assert "No worker is running" in page(head, period)
    Process.objects.create(name="here:1", role=broker.SOLVES, started_at=LONG_AGO, seen_at=timezone.now())
    assert "Your request is saved" not in page(head, period)
    Job.objects.update(state="running", heartbeat_at=LONG_AGO)
    assert "The search was interrupted" in page(head, period)


def run_and_at_its_end(monkeypatch, job, deed):
    """Runs the job, and does something just as the solver's result arrives."""
    listen = solver_process.SolverProcess.listen

    def listening(solver, seconds):
        news = listen(solver, seconds)
        if "result" in news:
            deed()
        return news

    monkeypatch.setattr(solver_process.SolverProcess, "listen", listening)
    run_job(job.pk)


@pytest.mark.parametrize("deleted", ["period", "unit", "plan"])
def test_a_search_ends_quietly_if_what_it_is_for_is_deleted(head, period, monkeypatch, caplog, deleted):
    if deleted == "plan":
        job = actions.start_plan_job(saved=create_plan(plan=example_plan()), user=head.user)
    else:
        job = press_generate(head, period)
    deeds = {
        "period": lambda: delete_period(period=period),
        "unit": lambda: delete_unit(unit=period.unit),
        "plan": lambda: delete_plan(saved=job.plan),
    }
    run_and_at_its_end(monkeypatch, job, deeds[deleted])
    assert (Job.objects.count(), Proposal.objects.count(), "Traceback" in caplog.text) == (0, 0, False)


def test_a_search_outlives_the_account_that_started_it(head, period, monkeypatch):
    run_and_at_its_end(monkeypatch, press_generate(head, period), head.user.delete)
    assert Job.objects.values_list("state", "failures", "period__revision").get() == ("done", 0, 1)
