from typing import Any

from django.db import models

from roster.models.shaped import shaped
from roster.models.units import Unit

Originals = dict[str, dict[str, int]]  # by subject, the real id for each of the copy's ids
State = dict[str, dict[str, dict[str, Any]]]  # by subject and id, the columns that a scenario can change


class Scenario(models.Model):
    """A period's copy, in a hidden unit of its own, so that the usual pages can change and solve it."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="scenario")
    originals = shaped(Originals)
    copied = shaped(State)  # what the copy held at first
    real_revision = models.PositiveIntegerField()  # of the real draft, when it was copied
    first_revision = models.PositiveIntegerField()  # of the copy's own draft, then

    def __str__(self) -> str:
        return str(self.unit)
