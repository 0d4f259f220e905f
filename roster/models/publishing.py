from django.conf import settings
from django.db import models
from django.urls import reverse

from roster.models.rosters import Period
from roster.models.units import Membership


class Version(models.Model):
    """A published roster. It is never changed."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    cells = models.JSONField()  # StoredCells
    entries = models.JSONField()  # of [membership's id, date, entry], for the cells that hold more than a shift
    snapshot = models.JSONField()  # the shift times and the rules that it was made with
    ledger = models.JSONField()  # what it gave each nurse against her share, worked out once: see scheduler.ledger
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    published_at = models.DateTimeField(auto_now_add=True)
    is_swap = models.BooleanField(default=False)
    override_reason = models.TextField(blank=True)  # why it went out though it broke musts

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_version_a_number")]

    def get_absolute_url(self) -> str:
        return reverse("version", args=[self.period.unit_id, self.period_id, self.number])


class Receipt(models.Model):
    """What a version changed for one nurse, and whether she has said that she saw it."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="receipts")
    member = models.ForeignKey(Membership, models.CASCADE, related_name="receipts")
    changes = models.JSONField()  # lines of text; none in a period's first version
    acknowledged_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
