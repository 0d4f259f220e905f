"""What a worker does with a job: claim it, watch its solver, and save the outcome."""

import logging
import time
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now
from django.utils import timezone

from roster.actions.jobs import count_failure, hand_back
from roster.actions.proposals import propose_result
from roster.base.measures import SEARCHES
from roster.base.refusal import Refusal
from roster.models.jobs import Job
from roster.store.locks import locked_period
from roster.worker import turns
from roster.worker.inputs import input_of
from roster.worker.patience import patiently, shutting_down
from roster.worker.presence import process_name
from roster.worker.solver_process import News, SolverProcess

HEARTBEAT_SECONDS = 0.5
GRACE_SECONDS = 1.5  # for a solver that was told to stop, before it is killed
OVERRUN_SECONDS = 5.0  # past the time limit, which does not count the solver's start-up

log = logging.getLogger(__name__)


def work_through(queue: str) -> None:
    """Until no job is left."""
    while not shutting_down.is_set() and (job_id := turns.next_job(queue)):
        run_job(job_id)


def run_job(job_id: int) -> None:
    """Does nothing if another worker has the job, or had it."""
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    if (job := queued.select_related("period").first()) is None:
        return

    claim = {"attempt": job.attempt + 1, "worker": process_name(), "started_at": timezone.now(), "heartbeat_at": Now()}
    if not queued.filter(attempt=job.attempt).update(state=Job.State.RUNNING, **claim):
        return

    attempt = _Attempt(job)
    log.info("Job %s (%s) starts attempt %s", job_id, job.kind, job.attempt + 1)
    try:
        attempt.solve()
    except Exception as error:
        if shutting_down.wait(0.1):  # a supervisor's signal reaches the solver too
            hand_back(attempt.mine)
        else:
            log.exception("Job %s failed on attempt %s", job_id, job.attempt + 1)
            count_failure(attempt.mine, str(error))
            SEARCHES.note(job.kind, "failed", seconds=job.seconds)


class _Attempt:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.mine = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempt=job.attempt + 1)

    def solve(self) -> None:
        """Returns early, with nothing saved, if the job is cancelled, deleted or given to another worker."""
        job = self.job
        seconds_left = max(1.0, self.job.time_limit - self.job.seconds)
        is_open_ended = job.snapshot.stops_by_itself and not job.best  # one that carries on was still gaining
        request = {"kind": job.kind, "time_limit": None if is_open_ended else seconds_left, **input_of(job)}
        request["search"] = {"cores": settings.SOLVER_CORES}
        began = time.monotonic()
        earlier = job.seconds
        kill_at = began + seconds_left + OVERRUN_SECONDS
        cause = {}
        with SolverProcess(request) as solver:
            while True:
                news = solver.listen(HEARTBEAT_SECONDS)
                job.seconds = earlier + time.monotonic() - began
                job.best = news.get("best", job.best)
                job.progress |= news.get("progress", {})
                if "result" in news:
                    return patiently(self._finish, news["result"])
                if solver.megabytes > settings.SOLVER_MEMORY_MB:
                    cause = {"out_of_memory": True}
                if cause or time.monotonic() > kill_at:
                    break
                if not patiently(self._beat, news, time.monotonic() - began):
                    return None
                if job.stop_requested and not solver.is_stopping:
                    solver.stop()
                    kill_at = min(kill_at, time.monotonic() + GRACE_SECONDS)
        return patiently(self._finish, {"status": "feasible" if job.best else "unknown", **cause})

    def _beat(self, news: News, seconds_run: float) -> bool:
        """Saves the progress, and says whether to go on."""
        job = self.job
        changes = {"best": job.best} if "best" in news else {}
        if not self.mine.update(heartbeat_at=Now(), seconds=job.seconds, progress=job.progress, **changes):
            return False
        job.stop_requested = self.mine.filter(stop_requested=True).exists()
        if shutting_down.is_set() or (not job.stop_requested and turns.should_step_aside(job, seconds_run)):
            hand_back(self.mine)
            return False
        return True

    @transaction.atomic
    def _finish(self, result: dict[str, Any]) -> None:
        job = self.job
        try:
            period = job.period and locked_period(job.period)
        except Refusal:  # it has been deleted, and the job with it
            return

        ending = {"state": Job.State.DONE, "finished_at": timezone.now(), "seconds": job.seconds}
        if result.get("out_of_memory"):
            ending["error"] = f"It passed WARDROSTER_SOLVER_MEMORY_MB, which is {settings.SOLVER_MEMORY_MB}."
            ending["state"] = Job.State.DONE if job.best else Job.State.FAILED
        if self.mine.update(result=result, progress=job.progress, **ending) and period and job.best:
            job.refresh_from_db(fields=["requested_by"])  # her account may have been deleted meanwhile
            propose_result(job=job, period=period, roster=job.best)
        log.info("Job %s ends after %.1f s: %s", job.pk, job.seconds, result.get("status"))
        SEARCHES.note(job.kind, result.get("status", "done"), seconds=job.seconds)
