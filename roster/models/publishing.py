import hashlib
import json
from typing import Annotated, Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from roster.models.entries import PlacedEntries, StoredCells
from roster.models.rosters import Period
from roster.models.shaped import BY_NAME, shaped, shaped_or_null
from roster.models.snapshots import Snapshot
from roster.models.texts import StoredText, text_column
from roster.models.units import Membership, Shift
from scheduler.ledger import Portion
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.pay import PayRules

StoredLedger = dict[str, dict[str, Annotated[Portion, BY_NAME]]]  # by membership's id and subject


class SharedSnapshot(models.Model):
    """Stored once, for all of a period's versions that have it."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="snapshots")
    digest = models.CharField(max_length=64)  # by which an equal one is found. Anonymising blanks it.
    snapshot = shaped(Snapshot)


def digest_of(snapshot: Snapshot) -> str:
    facts = snapshot.model_dump(mode="json", exclude_unset=True)
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


class WithSnapshots(models.Manager["Version"]):
    def get_queryset(self) -> models.QuerySet["Version"]:
        return super().get_queryset().select_related("shared")


class Version(models.Model):
    """A published roster. Only anonymising changes one."""

    LARGE = ("cells", "entries", "ledger", "shared__snapshot")  # which a list does without

    period = models.ForeignKey(Period, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    cells = shaped(StoredCells)
    entries = shaped(PlacedEntries)  # of the cells that hold more than shifts
    shared = models.ForeignKey(SharedSnapshot, models.RESTRICT, related_name="versions")
    ledger = shaped(StoredLedger)  # what it gave each nurse against her share, worked out once
    pay = shaped_or_null(PayRules)  # that it was made with. An early version has none.
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    published_at = models.DateTimeField(auto_now_add=True)
    is_swap = models.BooleanField(default=False)
    override_reason = models.TextField(blank=True)  # why it went out though it broke musts
    correction_reason = models.TextField(blank=True)  # why it changed days that had passed

    objects = WithSnapshots()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_version_a_number")]

    def save(self, *args: Any, **kwargs: Any) -> None:
        """A snapshot that is not saved yet gives way to an equal one."""
        if self.shared_id is None:
            digest = digest_of(self.snapshot)
            snapshots = self.period.snapshots
            self.shared = snapshots.filter(digest=digest).first() or snapshots.create(
                digest=digest, snapshot=self.snapshot
            )
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("version", args=[self.period.unit_id, self.period_id, self.number])

    @property
    def snapshot(self) -> Snapshot:
        """The shift times and the rules that it was made with."""
        return self.shared.snapshot


class Approval(models.Model):
    """A request to publish a roster that breaks the union's locked rules, or that needs a second person, or both."""

    class State(models.TextChoices):
        ASKED = "asked"
        APPROVED = "approved"
        DECLINED = "declined"

    period = models.OneToOneField(Period, models.CASCADE, related_name="approval")
    revision = models.PositiveIntegerField()
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    reason = models.TextField()
    breaches = text_column()  # a line for each
    breach_keys = shaped(list[str])  # by which they are known again. With none, it needs no admin.
    fingerprint = models.CharField(max_length=32, blank=True)  # of all that her reason was for
    state = models.CharField(max_length=8, choices=State, default=State.ASKED)
    answer = models.TextField(blank=True)


class PublishedDuty(models.Model):
    """One duty of a period's latest version, as an interval. It can always be made again from that version."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="duties")
    member = models.ForeignKey(Membership, models.CASCADE, related_name="duties", db_index=False)
    date = models.DateField()
    shift = models.ForeignKey(Shift, models.RESTRICT, null=True, related_name="+")  # none for a study day
    title = models.CharField(max_length=LONGEST_NAME)
    start = models.DateTimeField()
    end = models.DateTimeField()
    paid_hours = models.FloatField(null=True)
    position = models.PositiveSmallIntegerField(null=True)  # its number in the unit
    is_at_home = models.BooleanField(default=False)  # on call
    is_call_out = models.BooleanField(default=False)
    has_usual_times = models.BooleanField(default=True)  # those that its shift has that day

    class Meta:
        ordering = ["start", "pk"]
        indexes = [models.Index(fields=["member", "date"], name="duties_by_day")]


class Receipt(models.Model):
    """What a version changed for one nurse, and whether she has said that she saw it."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="receipts")
    member = models.ForeignKey(Membership, models.CASCADE, related_name="receipts")
    changes = shaped(list[StoredText])  # none in a period's first version
    acknowledged_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
