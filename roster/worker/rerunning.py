"""Runs again the search that a published roster came from."""

from roster.base.refusal import Refusal
from roster.models.jobs import Job
from roster.models.publishing import Version
from roster.worker.inputs import input_of
from roster.worker.solver_process import SolverProcess
from scheduler.words import say

LISTENING_SECONDS = 1.0


def search_behind(version: Version) -> Job:
    """The last whose roster went into the draft before that version was published."""
    taken = version.period.jobs.filter(kind=Job.Kind.GENERATE, proposal__became_revision__isnull=False)
    job = taken.filter(finished_at__lte=version.published_at).order_by("proposal__became_revision").last()
    if job is None:
        raise Refusal(say("No generated roster went into this version, or its search is no longer kept."))
    if not job.result.get("rerun"):
        raise Refusal(say("Its search cannot be run again: the clock had a part in what it found."))
    return job


def gives_the_same_roster(job: Job) -> bool:
    """From the job's own snapshot. Nothing is saved."""
    request = {"kind": job.kind, **input_of(job), "best": None, "time_limit": None, "search": job.result["rerun"]}
    with SolverProcess(request) as solver:
        while "result" not in (news := solver.listen(LISTENING_SECONDS)):
            pass
    return "best" in news and job.snapshot.cells_of(news["best"]) == job.proposal.cells
