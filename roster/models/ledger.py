from django.db import models

from roster.models.shaped import shaped
from roster.models.units import Membership
from scheduler.parts.staff import Owed


class OpeningBalance(models.Model):
    """What a ward file said that she was owed. It counts like a roster that ended on that day."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="opening_balance")
    date = models.DateField()
    owed = shaped(Owed)
