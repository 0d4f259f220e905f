"""Starting, stopping and rescuing jobs."""

from datetime import date, datetime, time

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from roster.base import broker
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.snapshots import take_snapshot
from roster.models.accounts import User
from roster.models.jobs import Job
from roster.models.plans import SavedPlan
from roster.models.rosters import Period
from roster.models.snapshots import JobSnapshot, WishedDay
from roster.store.drafts import as_roster, draft_cells
from roster.store.duties import Published
from roster.store.locks import locked_period, locked_plan
from roster.store.record import record_of
from scheduler.asking import too_many_options
from scheduler.words import say

MOST_FAILURES = 3
MOST_ACTIVE = 12  # for a unit and its scenarios
PLAN_SECONDS = 30
LONGEST_SEARCH = 15 * 60
OPEN_ENDED_SECONDS = 120  # within which the engine ends a search that has no limit of its own


@transaction.atomic
def start_job(
    *,
    period: Period,
    kind: Job.Kind,
    time_limit: int | None,
    user: User,
    wish: WishedDay | None = None,
    first_day: date | None = None,
    is_afresh: bool = False,
) -> Job:
    """Queues a job. If one of its kind is under way, that one is returned, so a double click is harmless.

    A new roster keeps the draft's days before `first_day`, and unless `is_afresh` prefers what nurses were told.
    With no time limit, it searches for as long as it gains.
    """
    period = locked_period(period)
    if active := period.jobs.filter(state__in=Job.ACTIVE).first():
        if active.kind != kind:
            raise Refusal(say("Another search is under way for this period. Wait for it, or stop it."))
        return active
    if period.unit.is_bank:
        raise Refusal(say("A bank's nurses book their shifts themselves, so nothing is generated for it."))
    if kind in (*Job.REPAIRING, Job.Kind.EASE) and not period.revision:
        raise Refusal(say("The period has no draft to change."))

    owner = period.unit.scenario_of.unit_id if period.unit.scenario_of else period.unit_id
    if Job.objects.with_owner().filter(Q(owner=owner), state__in=Job.ACTIVE).count() >= MOST_ACTIVE:
        raise Refusal(
            say(
                "The unit has {most_active} searches under way already. Wait for one to end, or stop it.",
                most_active=MOST_ACTIVE,
            )
        )

    ward = build_ward(period)
    if excess := too_many_options(ward):
        raise Refusal(excess)

    draft = as_roster(period, ward, draft_cells(period)) if period.revision else None
    version = period.versions.last()
    snapshot = JobSnapshot(
        **dict(take_snapshot(period.unit, ward)),
        draft=draft,
        wish=wish,
        told=as_roster(period, ward, Published(version).cells) if version else None,
        cut_off=_cut_off(period, first_day) if draft else None,
        is_afresh=is_afresh,
        stops_by_itself=time_limit is None and kind == Job.Kind.GENERATE,
    )
    job = Job.objects.create(
        kind=kind,
        period=period,
        requested_by=user,
        snapshot=snapshot,
        base_revision=period.revision,
        time_limit=time_limit or OPEN_ENDED_SECONDS,
    )
    transaction.on_commit(lambda: _wake_worker(job))
    return job


def _cut_off(period: Period, first_day: date | None) -> datetime | None:
    """A scenario has the past of its real period."""
    moments = []
    if record_of(period.unit.scenario_of or period):
        moments.append(timezone.now())
    if first_day and first_day > period.start:
        moments.append(datetime.combine(first_day, time(), period.unit.zone))
    return max(moments, default=None)


@transaction.atomic
def start_plan_job(*, saved: SavedPlan, user: User) -> Job:
    """One for an older revision of the plan is of no more use."""
    saved = locked_plan(saved)
    saved.jobs.exclude(base_revision=saved.revision).delete()
    if active := saved.jobs.filter(state__in=Job.ACTIVE).first():
        return active

    job = saved.jobs.create(
        kind=Job.Kind.PLAN,
        requested_by=user,
        snapshot=JobSnapshot(plan=saved.plan),
        base_revision=saved.revision,
        time_limit=PLAN_SECONDS,
    )
    transaction.on_commit(lambda: _wake_worker(job))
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


def hand_back(jobs: QuerySet[Job]) -> None:
    """Queues running jobs again. Each carries on from its best roster."""
    jobs.update(state=Job.State.QUEUED, queued_at=timezone.now(), woken_at=None)


def count_failure(jobs: QuerySet[Job], error: str) -> None:
    """Queues running jobs again, unless they have failed too often."""
    failure = {"failures": F("failures") + 1, "error": error.replace("\0", "")}
    jobs.filter(failures__gte=MOST_FAILURES - 1).update(state=Job.State.FAILED, finished_at=timezone.now(), **failure)
    jobs.update(state=Job.State.QUEUED, queued_at=timezone.now(), woken_at=None, **failure)


def sweep_jobs() -> None:
    """Re-queues the jobs that lost their worker, and sends again for those that lost their message."""
    # Heartbeats are on the database's clock, as the machines' own may differ.
    abandoned = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=Now() - settings.SILENCE)
    if abandoned.exists():
        count_failure(abandoned, "Its worker vanished.")
    long_ago = timezone.now() - settings.SILENCE
    unanswered = Job.objects.filter(Q(woken_at=None) | Q(woken_at__lt=long_ago), state=Job.State.QUEUED)
    if not all(_wake_worker(job) for job in unanswered.only("kind")):
        unanswered.update(woken_at=None)


def _wake_worker(job: Job) -> bool:
    if sent := broker.wake(job.queue):
        Job.objects.filter(pk=job.pk).update(woken_at=timezone.now())
    return sent
