"""Starting, stopping and rescuing jobs."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from roster.accounts.models import User
from roster.jobs import broker
from roster.jobs.models import Job
from roster.plans.models import SavedPlan
from roster.refusal import Refusal
from roster.rosters.drafts import as_roster, draft_cells, locked
from roster.rosters.models import Period
from roster.wards.building import build_ward
from roster.wards.snapshots import take_snapshot

RUN_JOB = "wardroster.run_job"
SILENCE = timedelta(seconds=15)  # with no heartbeat or no taker for this long, something was lost
MOST_ATTEMPTS = 3
PLAN_SECONDS = 30


@transaction.atomic
def start_job(
    *, period: Period, kind: Job.Kind, time_limit: int, user: User, wish: tuple[str, str] | None = None
) -> Job:
    """Queues a job. If one of its kind is under way, that one is returned, so a double click is harmless."""
    period = locked(period)
    if active := period.jobs.filter(state__in=Job.ACTIVE).first():
        if active.kind != kind:
            raise Refusal("Another search is under way for this period. Wait for it, or stop it.")
        return active
    if kind in Job.MENDING and not period.revision:
        raise Refusal("The period has no draft to change.")
    ward = build_ward(period)
    draft = as_roster(period, ward, draft_cells(period)) if period.revision else None
    job = Job.objects.create(
        kind=kind,
        period=period,
        requested_by=user,
        snapshot=take_snapshot(period.unit, ward) | {"draft": draft, "wish": wish},
        base_revision=period.revision,
        time_limit=time_limit,
    )
    transaction.on_commit(lambda: _wake_worker(job.pk, kind))
    return job


@transaction.atomic
def start_plan_job(*, saved: SavedPlan, user: User) -> Job:
    """One for an older revision of the plan is of no more use."""
    saved = SavedPlan.objects.select_for_update(no_key=True).get(pk=saved.pk)
    saved.jobs.exclude(base_revision=saved.revision).delete()
    if active := saved.jobs.filter(state__in=Job.ACTIVE).first():
        return active
    job = saved.jobs.create(
        kind=Job.Kind.PLAN,
        requested_by=user,
        snapshot=saved.data,
        base_revision=saved.revision,
        time_limit=PLAN_SECONDS,
    )
    transaction.on_commit(lambda: _wake_worker(job.pk, job.kind))
    return job


def stop_job(*, job: Job) -> None:
    """Ends the search and keeps its best roster. With nothing to keep and no worker, it cancels."""
    if not Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, best__isnull=True).update(
        state=Job.State.CANCELLED, finished_at=timezone.now()
    ):
        Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).update(stop_requested=True)


def cancel_job(*, job: Job) -> None:
    """Takes effect at once. The worker finds that the row is no longer its own, and kills the solver."""
    Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).update(state=Job.State.CANCELLED, finished_at=timezone.now())


def sweep_jobs() -> None:
    """Re-queues the jobs that lost their worker, and sends again for those that lost their message."""
    now = timezone.now()
    abandoned = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=now - SILENCE)
    abandoned.filter(attempt__gte=MOST_ATTEMPTS).update(
        state=Job.State.FAILED, finished_at=now, error=f"Its worker vanished {MOST_ATTEMPTS} times."
    )
    abandoned.update(state=Job.State.QUEUED, woken_at=None)
    unanswered = Job.objects.filter(Q(woken_at=None) | Q(woken_at__lt=now - SILENCE), state=Job.State.QUEUED)
    for job_id, kind in unanswered.values_list("pk", "kind"):
        if not _wake_worker(job_id, kind):
            break


def _wake_worker(job_id: int, kind: str) -> bool:
    if sent := broker.wake(RUN_JOB, job_id, broker.QUICK if kind in Job.QUICK else broker.SOLVES):
        Job.objects.filter(pk=job_id).update(woken_at=timezone.now())
    return sent
