from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from roster.base import broker
from roster.models.plans import SavedPlan
from roster.models.results import JobProgress, JobResult, StoredRoster
from roster.models.rosters import Period
from roster.models.shaped import shaped, shaped_or_null
from roster.models.snapshots import JobSnapshot
from roster.models.status import LONGEST_PROCESS_NAME, Process
from scheduler import Roster

LULL = timedelta(seconds=3)  # a free worker takes a job, and a busy one is heard from, well within this


class JobQuerySet(models.QuerySet["Job"]):
    def in_queue(self, queue: str) -> "JobQuerySet":
        return self.filter(kind__in=Job.QUICK) if queue == broker.QUICK else self.exclude(kind__in=Job.QUICK)

    def with_owner(self) -> "JobQuerySet":
        """`owner` is the real unit's id, for a scenario too. Staffing plans share the owner None."""
        return self.annotate(owner=Coalesce("period__unit__scenario_of__unit", "period__unit"))


class Job(models.Model):
    class Kind(models.TextChoices):
        GENERATE = "generate", _("Generate")
        NEAREST = "nearest", _("Nearest")  # the roster that bends the musts least
        REPAIR = "repair", _("Repair")
        EXPLAIN = "explain", _("Explain")  # what it would take to grant a wish
        HIRES = "hires", _("Hires")
        EASE = "ease", _("Ease")  # what easing an earlier goal would gain
        PLAN = "plan", _("Plan")

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        CANCELLED = "cancelled"
        FAILED = "failed"

    REPAIRING = (Kind.REPAIR, Kind.EXPLAIN)
    WITH_OWN_PAGE = (Kind.HIRES, Kind.EASE)  # each is also the name of its route
    QUICK = (*REPAIRING, Kind.PLAN)
    ACTIVE = (State.QUEUED, State.RUNNING)
    ENDED = (State.DONE, State.CANCELLED, State.FAILED)

    kind = models.CharField(max_length=10, choices=Kind)
    period = models.ForeignKey(Period, models.CASCADE, null=True, related_name="jobs")
    plan = models.ForeignKey(SavedPlan, models.CASCADE, null=True, related_name="jobs")  # in place of a period
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    snapshot = shaped(JobSnapshot)
    base_revision = models.PositiveIntegerField()
    time_limit = models.PositiveIntegerField()

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)  # a worker owns the row only for its own attempt
    failures = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=LONGEST_PROCESS_NAME, blank=True)
    stop_requested = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    queued_at = models.DateTimeField(default=timezone.now)  # again for each attempt
    woken_at = models.DateTimeField(null=True)  # when a message for it last reached the broker
    started_at = models.DateTimeField(null=True, db_index=True)  # of its latest attempt
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    seconds = models.FloatField(default=0)  # of searching, over all attempts
    progress = shaped(JobProgress, default=dict)
    best: Roster | None = shaped_or_null(StoredRoster)  # the best so far
    result = shaped(JobResult, default=dict)
    error = models.TextField(blank=True)  # for the operator, never for the page

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["period"], condition=models.Q(state__in=["queued", "running"]), name="one_active_job_a_period"
            )
        ]

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def queue(self) -> str:
        return broker.QUICK if self.kind in self.QUICK else broker.SOLVES

    @property
    def seconds_queued(self) -> float:
        return (timezone.now() - self.queued_at).total_seconds()

    @property
    def hindrance(self) -> str:
        """Why an active job is not being worked on, as far as can be seen; blank while it is."""
        now = timezone.now()
        if self.state == self.State.RUNNING:
            # She is told well before the job is given to another worker.
            patience = min(2 * LULL, 0.4 * settings.SILENCE)
            return "silence" if self.heartbeat_at and self.heartbeat_at < now - patience else ""
        if not self.woken_at and (not self.attempt or self.queued_at < now - LULL):
            return "no broker"
        if not Process.objects.alive().filter(role=self.queue).exists():
            return "no worker"
        return "turn"

    @property
    def status(self) -> str:
        """The engine's verdict, once there is one."""
        return self.result.get("status", "")
