from django.conf import settings
from django.db import models
from django.db.models.functions import Now

TICKER = "tick"
LONGEST_PROCESS_NAME = 100


class ProcessQuerySet(models.QuerySet["Process"]):
    def alive(self) -> "ProcessQuerySet":
        return self.filter(seen_at__gt=Now() - settings.SILENCE)


class Process(models.Model):
    """A worker or a ticker, which says every few seconds that it is there."""

    name = models.CharField(max_length=LONGEST_PROCESS_NAME, unique=True)  # host:pid
    role = models.CharField(max_length=10)  # its queue, or TICKER
    started_at = models.DateTimeField()
    seen_at = models.DateTimeField()  # on the database's clock

    objects = ProcessQuerySet.as_manager()

    class Meta:
        ordering = ["role", "started_at"]
