from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from roster.models.units import Membership
from scheduler import words
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import Words, say

# The usual kinds, by what is stored. A ward file can bring others.
KINDS = {
    "Annual": say("Annual"),
    "Sick": say("Sick"),
    "Study": say("Study"),
    "Parental": say("Parental"),
    "Compassionate": say("Compassionate"),
    "Unpaid": say("Unpaid"),
    "Other": say("Other"),
}


class LeaveQuerySet(models.QuerySet["Leave"]):
    def approved(self) -> "LeaveQuerySet":
        return self.filter(state=Leave.State.APPROVED)

    def standing(self) -> "LeaveQuerySet":
        """Approved, or still waiting for an answer."""
        return self.filter(state__in=[Leave.State.APPROVED, Leave.State.REQUESTED])


class Leave(models.Model):
    class State(models.TextChoices):
        REQUESTED = "requested", _("Waiting")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")  # by her
        CANCELLED = "cancelled", _("Cancelled")  # by the head nurse, who had approved it

    member = models.ForeignKey(Membership, models.CASCADE, related_name="leave")
    first = models.DateField()
    last = models.DateField()
    kind = models.CharField(max_length=LONGEST_NAME, blank=True)
    reason = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.APPROVED)
    answer = models.TextField(blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")

    objects = LeaveQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.in_words)

    @property
    def in_words(self) -> Words:
        return words.span_and_year(self.first, self.last)

    @property
    def kind_title(self) -> Words:
        return KINDS.get(self.kind, self.kind)

    @property
    def is_from_a_sheet(self) -> bool:
        """A form always gives a kind, and a ward file names nobody who recorded it."""
        return not self.kind and self.decided_by_id is not None

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def can_be_withdrawn(self) -> bool:
        is_ahead = self.first > self.member.unit.today()
        return self.state == self.State.REQUESTED or (self.state == self.State.APPROVED and is_ahead)
