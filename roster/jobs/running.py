"""What a worker does with a job: claim it, watch its solver, and save the outcome."""

import logging
import threading
import time
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from roster.jobs.actions import MOST_ATTEMPTS
from roster.jobs.models import Job
from roster.jobs.solver_process import SolverProcess
from roster.rosters.actions import propose_result
from roster.rosters.drafts import locked
from roster.wards.snapshots import snapshot_ward
from scheduler.formats.json_files import WARD_FILE

HEARTBEAT_SECONDS = 0.5
GRACE_SECONDS = 1.5  # for a solver that was told to stop, before it is killed
OVERRUN_SECONDS = 5.0  # past the time limit, which does not count the solver's start-up

log = logging.getLogger(__name__)
shutting_down = threading.Event()


def run_job(job_id: int) -> None:
    """Does nothing if another worker has the job, or had it."""
    attempt = Job.objects.filter(pk=job_id).values_list("attempt", flat=True).first()
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED, attempt=attempt or 0)
    if attempt is None or not queued.update(
        state=Job.State.RUNNING, attempt=F("attempt") + 1, heartbeat_at=timezone.now()
    ):
        return
    mine = Job.objects.filter(pk=job_id, state=Job.State.RUNNING, attempt=attempt + 1)
    try:
        if job := mine.first():
            _solve(job, mine)
    except Exception as error:
        log.exception("Job %s failed on attempt %s", job_id, attempt + 1)
        if attempt + 1 < MOST_ATTEMPTS:
            mine.update(state=Job.State.QUEUED, woken_at=None, error=str(error))
        else:
            mine.update(state=Job.State.FAILED, finished_at=timezone.now(), error=str(error))


def _solve(job: Job, mine: QuerySet[Job]) -> None:
    """Returns early, with nothing saved, if the job is cancelled or given to another worker."""
    seconds_left = max(1.0, job.time_limit - job.seconds)
    request = {"kind": job.kind, "time_limit": seconds_left, **_input_of(job)}
    began, earlier = time.monotonic(), job.seconds
    kill_at = began + seconds_left + OVERRUN_SECONDS
    with SolverProcess(request) as solver:
        while time.monotonic() < kill_at:
            news = solver.listen(HEARTBEAT_SECONDS)
            job.seconds = earlier + time.monotonic() - began
            job.best = news.get("best", job.best)
            job.progress |= news.get("progress", {})
            if "result" in news:
                return _finish(job, mine, news["result"])
            changes = {"best": job.best} if "best" in news else {}
            if not mine.update(heartbeat_at=timezone.now(), seconds=job.seconds, progress=job.progress, **changes):
                return None
            if shutting_down.is_set():
                mine.update(state=Job.State.QUEUED, woken_at=None)  # for the next worker, from the best so far
                return None
            if not solver.is_stopping and mine.filter(stop_requested=True).exists():
                solver.stop()
                kill_at = min(kill_at, time.monotonic() + GRACE_SECONDS)
    return _finish(job, mine, {"status": "feasible" if job.best else "unknown"})


def _input_of(job: Job) -> dict[str, Any]:
    if job.kind == Job.Kind.PLAN:
        return {"plan": job.snapshot}
    return {
        "ward": WARD_FILE.data(snapshot_ward(job.snapshot)),
        "best": job.best,
        "draft": job.snapshot["draft"],
        "wish": job.snapshot["wish"],
        "now": timezone.now().isoformat(),
    }


@transaction.atomic
def _finish(job: Job, mine: QuerySet[Job], result: dict[str, Any]) -> None:
    period = job.period and locked(job.period)
    done = {"state": Job.State.DONE, "finished_at": timezone.now(), "seconds": job.seconds}
    if mine.update(result=result, progress=job.progress, **done) and period and job.best:
        propose_result(job=job, period=period, roster=job.best)
