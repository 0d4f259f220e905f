"""Whose job is next. Units take turns, so that none can starve the others."""

from datetime import datetime, timedelta

from django.db.models import Count, F, Max, Q
from django.utils import timezone

from roster.models.jobs import LULL, Job

TURN_SECONDS = 60.0  # after this, a search with a roster steps aside for a unit that is waiting
MEMORY = timedelta(hours=1)  # of who was served

Rank = tuple[int, datetime]  # the workers that a unit has now, and when it last got one


def next_job(queue: str) -> int | None:
    """The oldest job of the unit with the fewest workers, and of those the one that was served longest ago."""
    waiting = _waiting(queue, timezone.now())
    ranks = _Ranks(queue)
    return min(waiting, key=lambda pk: ranks.of(waiting[pk]), default=None)


def should_step_aside(job: Job, seconds_run: float) -> bool:
    """Only a search that can carry on from a roster does, and only if no worker is free for the other."""
    if job.kind != Job.Kind.GENERATE or not job.best or seconds_run < TURN_SECONDS:
        return False
    if job.time_limit - job.seconds < TURN_SECONDS / 4 or not (waiting := _waiting(job.queue, timezone.now() - LULL)):
        return False
    ranks = _Ranks(job.queue)
    workers, served = ranks.of(_owners(Q(pk=job.pk)).get(job.pk))
    return min(map(ranks.of, waiting.values())) < (workers - 1, served)


def _waiting(queue: str, since: datetime) -> dict[int, int | None]:
    return _owners(Q(pk__in=Job.objects.in_queue(queue).filter(state=Job.State.QUEUED, queued_at__lte=since)))


def _owners(which: Q) -> dict[int, int | None]:
    return dict(Job.objects.filter(which).with_owner().order_by("queued_at", "pk").values_list("pk", F("owner")))


class _Ranks:
    def __init__(self, queue: str) -> None:
        self._long_ago = timezone.now() - MEMORY
        served = Job.objects.in_queue(queue).filter(started_at__gt=self._long_ago).with_owner().order_by()
        running = Count("pk", filter=Q(state=Job.State.RUNNING))
        rows = served.values_list(F("owner")).annotate(workers=running, last=Max("started_at"))
        self._ranks: dict[int | None, Rank] = {owner: (workers, last) for owner, workers, last in rows}

    def of(self, owner: int | None) -> Rank:
        return self._ranks.get(owner, (0, self._long_ago))
