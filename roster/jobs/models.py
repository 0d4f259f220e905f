from django.conf import settings
from django.db import models

from roster.plans.models import SavedPlan
from roster.rosters.models import Period


class Job(models.Model):
    class Kind(models.TextChoices):
        GENERATE = "generate"
        NEAREST = "nearest"  # the roster that bends the musts least
        REPAIR = "repair"
        EXPLAIN = "explain"  # what it would take to grant a wish
        HIRES = "hires"
        PLAN = "plan"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        CANCELLED = "cancelled"
        FAILED = "failed"

    MENDING = (Kind.REPAIR, Kind.EXPLAIN)
    QUICK = (*MENDING, Kind.PLAN)
    ACTIVE = (State.QUEUED, State.RUNNING)
    ENDED = (State.DONE, State.CANCELLED, State.FAILED)

    kind = models.CharField(max_length=10, choices=Kind)
    period = models.ForeignKey(Period, models.CASCADE, null=True, related_name="jobs")
    plan = models.ForeignKey(SavedPlan, models.CASCADE, null=True, related_name="jobs")  # in place of a period
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    snapshot = models.JSONField()  # see roster.wards.snapshots; or a plan file
    base_revision = models.PositiveIntegerField()
    time_limit = models.PositiveIntegerField()

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveSmallIntegerField(default=0)  # a worker owns the row only for its own attempt
    stop_requested = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    woken_at = models.DateTimeField(null=True)  # when a message for it last reached the broker
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    seconds = models.FloatField(default=0)  # of searching, over all attempts
    progress = models.JSONField(default=dict)  # the activity, and how the goals stand
    best = models.JSONField(null=True)  # the best roster so far, by shift code
    result = models.JSONField(default=dict)  # the engine's result as JSON
    error = models.TextField(blank=True)  # for the operator, never for the page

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
    def status(self) -> str:
        """The engine's verdict, once there is one."""
        return self.result.get("status", "")
